"""The three-parameter Weibull distribution that describes the scatter in `weibull` and `stussi`."""

from collections.abc import Callable
from dataclasses import dataclass
from math import gamma

import numpy as np
from scipy.special import chdtri

from spanlife.core.arrays import Flags, Floats
from spanlife.core.caveat import Caveat
from spanlife.resistance.estimate import Unfit

#: Near a shape of 1 the likelihood peaks with the threshold on the smallest value, whatever the data.
#: Beyond 50 the distribution hardly changes any more: it tends to Gumbel's.
SHAPES = (1.5, 50.0)
#: The shape at which the distribution is symmetric, and nearly normal.
_SYMMETRIC = 3.6


@dataclass(frozen=True)
class Weibull:
    """p = 1 − exp(−((v − a)/b)^c) for v ≥ a."""

    a: float
    b: float
    c: float

    def quantile(self, probability: float) -> float:
        return float(self.a + self.b * (-np.log1p(-probability)) ** (1 / self.c))

    def hazard(self, values: Floats) -> Floats:
        """The cumulative hazard, −ln(1 − p)."""
        with np.errstate(over="ignore"):
            return np.minimum((np.maximum(values - self.a, 0) / self.b) ** self.c, 1e300)

    def cdf(self, values: Floats) -> Floats:
        return -np.expm1(-self.hazard(values))

    def pdf(self, values: Floats) -> Floats:
        hazard = self.hazard(values)
        return self.c * (hazard * np.exp(-hazard)) / np.where(values > self.a, values - self.a, 1)

    def log_likelihood(self, values: Floats, censored: Flags) -> float:
        """Σ ln f over the failures and Σ ln(1 − p) over the censored values; NaN if a failure is below a."""
        densities = self.pdf(values[~censored])
        if densities.min() <= 0:
            return np.nan
        return float(np.log(densities).sum() - self.hazard(values[censored]).sum())


def require_five(failures: int) -> None:
    if failures < 5:
        raise Unfit(
            f"This model has five parameters, and {failures} failures leave nothing to measure its scatter. "
            "Test at least five specimens to failure, or use least_squares."
        )


def with_least_scatter(values: Floats, least: float) -> Weibull | None:
    """Where the values scatter less than `least`, a symmetric distribution with that standard deviation."""
    if values.std() >= least:
        return None
    first, second = gamma(1 + 1 / _SYMMETRIC), gamma(1 + 2 / _SYMMETRIC)
    scale = least / (second - first**2) ** 0.5
    return Weibull(float(values.mean() - scale * first), scale, _SYMMETRIC)


def by_moments(values: Floats, lowest: float = -np.inf) -> Weibull:
    """Match the probability-weighted moments M_s = E[v·(1 − p)^s] for s = 0, 1, 2 (Greenwood et al. 1979).

    Where that needs a shape outside SHAPES or a threshold below `lowest`, only the first two are matched.
    """
    count = len(values)
    above = np.arange(count)[::-1]
    centred = np.sort(values) - values.mean()
    first = 2 * float(above @ centred) / (count * (count - 1))
    second = 3 * float((above * (above - 1)) @ centred) / (count * (count - 1) * (count - 2))
    shapes = np.geomspace(*SHAPES, 2000)
    halved, thirded = 2 ** (-1 / shapes) - 1, 3 ** (-1 / shapes) - 1
    shape = min(
        float(np.interp(second / first, thirded / halved, shapes)),
        float(np.interp(values.mean() - lowest, first / halved, shapes)),
    )
    mean_excess = first / (2 ** (-1 / shape) - 1)
    return Weibull(max(float(values.mean() - mean_excess), lowest), mean_excess / gamma(1 + 1 / shape), shape)


def by_likelihood(values: Floats, censored: Flags, lowest: float = -np.inf) -> Weibull:
    """Maximum likelihood, where a censored value is only known to be exceeded, and a ≥ `lowest`."""
    smallest = values[~censored].min()

    def profile(ln_gaps: Floats) -> tuple[Floats, Floats, Floats]:
        sample = ProfileLikelihood(values, censored, smallest - np.exp(ln_gaps))
        shapes = sample.best_shapes()
        return shapes, *sample.profile(shapes)

    ln_gap = grid_minimum(lambda ln_gaps: -profile(ln_gaps)[2], *_gap_range(values[~censored], lowest))
    shape, scale, _ = profile(np.array([ln_gap]))
    return Weibull(max(float(smallest - np.exp(ln_gap)), lowest), float(scale[0]), float(shape[0]))


def intervals(
    estimate: Weibull, values: Floats, censored: Flags, lowest: float = -np.inf
) -> dict[str, tuple[float, float]]:
    """95% profile-likelihood intervals of a, b and c, found on a grid and widened to hold the estimate."""
    ln_gaps = np.linspace(*_gap_range(values[~censored], lowest), 120)
    thresholds = np.maximum(values[~censored].min() - np.exp(ln_gaps), lowest)
    sample = ProfileLikelihood(values, censored, thresholds)
    # The shape's standard error is about 0.8·c/√n for a given threshold.
    steps = np.exp(np.linspace(-2, 2, 21) / np.sqrt(sample.failures))
    shapes = np.clip(steps[:, None] * sample.best_shapes(), *SHAPES)
    scales, log_likelihoods = np.array([sample.profile(row) for row in shapes]).transpose(1, 0, 2)
    room = log_likelihoods - log_likelihoods.max() + chdtri(1, 0.05) / 2
    inside = room >= 0
    stretch = np.exp(np.sqrt(2 * room[inside] / sample.failures) / shapes[inside])
    allowed = {
        "a": thresholds[inside.any(axis=0)],
        "b": np.concatenate([scales[inside] / stretch, scales[inside] * stretch]),
        "c": shapes[inside],
    }
    return {name: span(allowed[name], value) for name, value in vars(estimate).items()}


def shape_weaknesses(estimate: Weibull, shapes: tuple[float, float]) -> list[Caveat]:
    """Why the failures do not determine the distribution, given the interval of its shape."""
    if shapes[1] < SHAPES[1] and estimate.c > SHAPES[0]:
        return []
    text = (
        "The failures are too few to show the shape of the scatter's lower tail, and the 5% curve makes no "
        "allowance for that. Several dozen failures would show it."
    )
    return [Caveat.note("scatter_shape_open", text)]


def span(*values: Floats | float | tuple[float, float]) -> tuple[float, float]:
    joined = np.hstack(values)
    return float(joined.min()), float(joined.max())


def grid_minimum(function: Callable[[Floats], Floats], low: float, high: float) -> float:
    """The global minimum of a vectorised function, by ever finer grids. It is exact on a bound."""
    for _ in range(5):
        grid = np.linspace(low, high, 41)
        best = int(np.argmin(function(grid)))
        low, high = grid[max(best - 1, 0)], grid[min(best + 1, 40)]
    return float(grid[best])


def _gap_range(failed: Floats, lowest: float) -> tuple[float, float]:
    """The range of ln(smallest value − a) that the shapes in SHAPES can need."""
    widest = min(2 * SHAPES[1] * failed.std(), failed.min() - lowest)
    return float(np.log(min(failed.std() / len(failed), widest) / 100)), float(np.log(widest))


class ProfileLikelihood:
    """The likelihood of one sample for many thresholds: `Weibull.log_likelihood` at the best scale."""

    def __init__(self, values: Floats, censored: Flags, thresholds: Floats) -> None:
        self.failures = int((~censored).sum())
        self.largest = values.max() - thresholds
        # Relative to the largest, so that no power overflows. A value below the threshold counts for nothing.
        self.logs = np.log(np.maximum((values - thresholds[:, None]) / self.largest[:, None], 1e-100))
        self.mean_log = self.logs[:, ~censored].mean(axis=1)

    def best_shapes(self) -> Floats:
        shapes = np.full(len(self.largest), SHAPES[0])
        # The score is a falling, nearly convex function of the shape, so Newton's steps rise to its root.
        for _ in range(30):
            weights = np.exp(shapes[:, None] * self.logs)
            total = weights.sum(axis=1)
            mean = (weights * self.logs).sum(axis=1) / total
            variance = (weights * self.logs**2).sum(axis=1) / total - mean**2
            step = (1 / shapes + self.mean_log - mean) / (1 / shapes**2 + variance)
            shapes, before = np.clip(shapes + step, *SHAPES), shapes
            if np.abs(shapes - before).max() < 1e-7:
                break
        return shapes

    def profile(self, shapes: Floats) -> tuple[Floats, Floats]:
        """The best scale and its log-likelihood, for one shape per threshold."""
        power = np.exp(shapes[:, None] * self.logs).sum(axis=1) / self.failures
        per_failure = np.log(shapes / (power * self.largest)) + (shapes - 1) * self.mean_log - 1
        return self.largest * power ** (1 / shapes), self.failures * per_failure
