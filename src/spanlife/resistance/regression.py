"""The least-squares line through a series' failures, from which every method starts."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import chdtri, stdtr

from spanlife.core.arrays import Floats
from spanlife.resistance.estimate import MIN_SIGMA
from spanlife.resistance.specimens import FatigueTests

#: Failures show a slope if its one-sided p-value is below this. Only then does the 5% bound fall with life.
SLOPE_SIGNIFICANCE = 0.05


@dataclass(frozen=True)
class Line:
    """ln N = beta0 + beta1·ln S, fitted to `count` failures whose ln S have the mean `centre`.

    `sigma` is the standard deviation of ln N, with `freedom` degrees of freedom and at least MIN_SIGMA.
    `spread` is Sxx, the sum of squares of ln S about its mean; it is infinite where the slope is fixed.
    """

    beta0: float
    beta1: float
    sigma: float
    count: int
    freedom: int
    centre: float
    spread: float

    def leverage(self, ln_stress: ArrayLike) -> Floats:
        """The variance of the mean line at a stress, in units of sigma²."""
        return 1 / self.count + (np.asarray(ln_stress) - self.centre) ** 2 / self.spread

    @property
    def sigma_interval(self) -> tuple[float, float]:
        """The 95% interval of σ, from the χ² distribution."""
        lower, upper = self.sigma * np.sqrt(self.freedom / chdtri(self.freedom, [0.025, 0.975]))
        return max(float(lower), MIN_SIGMA), float(upper)

    @property
    def slope_p_value(self) -> float:
        """One-sided, against the hypothesis that life does not fall with stress."""
        return float(stdtr(self.freedom, self.beta1 * np.sqrt(self.spread) / self.sigma))


def regress(tests: FatigueTests, slope: float | None = None) -> Line:
    """Least squares of ln N on ln S over the failures (D'Angelo et al., Eq. 2 and 3)."""
    failures = tests.failures
    x, y = failures.ln_stress, failures.ln_cycles
    dx, dy = x - x.mean(), y - y.mean()
    spread = float(dx @ dx) if slope is None else np.inf
    beta1 = float(dx @ dy) / spread if slope is None else -slope
    freedom = len(x) - (2 if slope is None else 1)
    sigma = max(float(np.sqrt(np.sum((dy - beta1 * dx) ** 2) / freedom)), MIN_SIGMA)
    return Line(float(y.mean() - beta1 * x.mean()), beta1, sigma, len(x), freedom, float(x.mean()), spread)


def own_line(tests: FatigueTests) -> Line | None:
    """The line that the failures give by themselves, retests aside; None without three on two levels."""
    failures = tests.without_retests.failures
    return regress(failures) if len(failures) >= 3 and failures.levels >= 2 else None
