"""The limit state's two distributions map ln(value) to a standard normal variable u, and back."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammaln, log_ndtr, ndtri_exp

from spanlife.core.arrays import Floats
from spanlife.reliability.roots import bisect


@dataclass(frozen=True)
class Lognormal:
    """`mu` and `sigma` are the mean and standard deviation of ln(value)."""

    mu: float
    sigma: float

    @classmethod
    def from_moments(cls, mean: float, std: float) -> Self:
        variance = float(np.logaddexp(0, 2 * (math.log(std) - math.log(mean)))) if std else 0.0
        return cls(math.log(mean) - variance / 2, math.sqrt(variance))

    @property
    def mean(self) -> float:
        with np.errstate(over="ignore"):
            return float(np.exp(self.mu + self.sigma**2 / 2))

    @property
    def std(self) -> float:
        with np.errstate(over="ignore"):
            return self.mean * float(np.sqrt(np.expm1(self.sigma**2)))

    def ln_value(self, u: ArrayLike) -> Floats:
        return self.mu + self.sigma * np.asarray(u)

    def slope(self, u: ArrayLike) -> Floats:
        """The derivative of `ln_value`."""
        return np.full(np.shape(u), self.sigma)

    def standard(self, ln_value: ArrayLike) -> Floats:
        return (np.asarray(ln_value) - self.mu) / self.sigma

    def ln_below(self, ln_value: ArrayLike) -> Floats:
        """The log of the probability of lying below a value."""
        return log_ndtr(self.standard(ln_value))

    def ln_above(self, ln_value: ArrayLike) -> Floats:
        return log_ndtr(-self.standard(ln_value))


@dataclass(frozen=True)
class Weibull:
    """F(x) = 1 − exp(−(x / scale)^shape) (Carneiro et al. 2021, Eq. 4 and 5, with no lower limit)."""

    shape: float
    scale: float

    @classmethod
    def from_moments(cls, mean: float, std: float) -> Self:
        """The shape from the coefficient of variation (Eq. 8), then the scale from the mean (Eq. 6)."""
        wanted = math.log1p((std / mean) ** 2)
        ln_inverse = bisect(lambda x: _ln_moment_ratio(np.exp(x)) - wanted, -20.0, 8.0)
        shape = math.exp(-ln_inverse)
        return cls(shape, mean * math.exp(-math.lgamma(1 + 1 / shape)))

    @property
    def mean(self) -> float:
        """Eq. 6."""
        return self.scale * math.gamma(1 + 1 / self.shape)

    @property
    def std(self) -> float:
        """Eq. 7."""
        return self.mean * math.sqrt(math.expm1(_ln_moment_ratio(1 / self.shape)))

    def ln_value(self, u: ArrayLike) -> Floats:
        return math.log(self.scale) + _ln_hazard(np.asarray(u)) / self.shape

    def slope(self, u: ArrayLike) -> Floats:
        """The derivative of `ln_value`."""
        u = np.asarray(u)
        return np.exp(-(u**2 + math.log(2 * math.pi)) / 2 - log_ndtr(-u) - _ln_hazard(u)) / self.shape

    def standard(self, ln_value: ArrayLike) -> Floats:
        below = self.ln_below(ln_value)
        return np.where(below < -1, ndtri_exp(below), -ndtri_exp(self.ln_above(ln_value)))

    def ln_below(self, ln_value: ArrayLike) -> Floats:
        """The log of the probability of lying below a value."""
        power = self.shape * (np.asarray(ln_value) - math.log(self.scale))
        return np.where(power < -30, power, np.log(-np.expm1(-np.exp(np.clip(power, -30, 30)))))

    def ln_above(self, ln_value: ArrayLike) -> Floats:
        return -np.exp(np.minimum(self.shape * (np.asarray(ln_value) - math.log(self.scale)), 30))


Capacity = Lognormal | Weibull


def _ln_moment_ratio(inverse_shape: Floats | float) -> Floats:
    """ln(1 + CV²) of a Weibull distribution."""
    return gammaln(1 + 2 * inverse_shape) - 2 * gammaln(1 + inverse_shape)


def _ln_hazard(u: Floats) -> Floats:
    """ln(−ln(1 − Φ(u))), which is ln Φ(u) far down."""
    return np.where(u < -8, log_ndtr(u), np.log(-log_ndtr(-np.maximum(u, -8))))
