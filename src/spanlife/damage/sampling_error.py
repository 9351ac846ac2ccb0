"""A record is a sample of a year's loading, so the annual damage has a sampling error.

The damage is taken per truck, so that a quiet Sunday does not count as scatter.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.special import ndtri, stdtrit

from spanlife.core.arrays import Floats
from spanlife.core.caveat import Caveat
from spanlife.core.units import DAYS_PER_WEEK
from spanlife.cycles.daily import DailyCycles
from spanlife.cycles.loading import Loading
from spanlife.damage.miner import damages
from spanlife.resistance.curve import SNCurve

#: Each end of the 90% interval leaves out this probability.
TAIL = 0.05
#: With this many resamples, the interval's width is steady to about 3%.
RESAMPLES = 2000
#: Fewer days than this have too few different resamples. They take Student's t instead.
FEWEST_RESAMPLED = 5
#: Days are numbered from 1 January 1970, a Thursday.
FIRST_MONDAY, WORKING_DAYS = 4, 5
#: A record that is shorter than its calendar days by more than this (days) has incomplete ones.
MISSING_PART = 0.1
#: The half-width of an interval, and its degrees of freedom.
Estimate = tuple[float, float]


@dataclass(frozen=True)
class SamplingError:
    """With 90% confidence, the true annual damage is `low` to `high` times the record's."""

    low: float
    high: float
    #: This many further days of recording would halve the interval.
    more_days: float

    def doubt(self, criterion: str) -> Caveat:
        """The doubt on a `criterion` that is met, but would not be at `high` times the damage."""
        return Caveat.doubt(
            "sampling_error",
            f"The {criterion} passes by less than the sampling error of the record, whose damage may be "
            f"{self.high - 1:.0%} too low. Use a longer record, or raise a fleet's `days`: "
            f"{self.more_days:.0f} more days would halve the error.",
        )


def sampling_error(
    loading: Loading, curve: SNCurve, stress_factor: float, scaled_to_adtt: bool
) -> SamplingError:
    """The error of the damage on `curve`, where a range times `stress_factor` is in MPa.

    A record of a few days, or one that is not known by day, is at least as uncertain as if its cycles came
    at random. Unless it is `scaled_to_adtt`, the number of recorded trucks is a sample too.
    """
    exposure, spectrum = loading.exposure, loading.spectrum
    each = damages(spectrum, curve, stress_factor)
    if not each.sum() > 0:
        return SamplingError(1.0, 1.0, 0.0)
    of_days, sizes = _daily_damage(loading, curve, stress_factor)
    below, above = _interval(of_days, sizes) if len(sizes) > 1 and of_days.any() else (0.0, 0.0)
    if len(sizes) < FEWEST_RESAMPLED or not of_days.any():
        of_cycles = _student(np.inf) * float(np.sqrt(np.sum(each**2 / spectrum.counts)) / each.sum())
        below, above = max(below, of_cycles), max(above, of_cycles)
    if loading.daily and exposure.adtt and not (scaled_to_adtt or exposure.synthetic) and len(sizes) > 1:
        of_count = _count_error(loading.daily, exposure.days)
        below, above = (_combined((side, len(sizes) - 1), of_count) for side in (below, above))
    return SamplingError(max(1 - below, 0.0), 1 + above, exposure.days * (_lengthening(len(sizes)) - 1))


def _count_error(daily: DailyCycles, recorded_days: float) -> Estimate:
    """The error of the number of trucks, as a part of it.

    Working days should be alike, so their scatter stands for that of every day. Without two of them, the
    trucks are taken to come at random.
    """
    sizes = daily.sizes
    alike = (sizes > 0) & ((daily.days - FIRST_MONDAY) % DAYS_PER_WEEK < WORKING_DAYS)
    if recorded_days < np.count_nonzero(sizes) - MISSING_PART:
        alike[[0, -1]] = False  # the record starts and ends within a day
    working = sizes[alike]
    if len(working) < 2:
        return _student(np.inf) / float(np.sqrt(sizes.sum())), np.inf
    error = working.std(ddof=1) / working.mean() * np.sqrt(np.sum(sizes**2)) / sizes.sum()
    return _student(len(working) - 1) * float(error), len(working) - 1


def _combined(*estimates: Estimate) -> float:
    """The half-width for a sum of independent errors, with Welch and Satterthwaite's degrees of freedom."""
    variances = np.array([(width / _student(freedom)) ** 2 for width, freedom in estimates])
    spread = np.sum(variances**2 / [freedom for _, freedom in estimates])
    return _student(variances.sum() ** 2 / spread if spread else np.inf) * float(np.sqrt(variances.sum()))


def _student(freedom: float) -> float:
    """Student's t at the interval's end. With infinite degrees of `freedom` it is the normal's."""
    return float(stdtrit(freedom, 1 - TAIL) if freedom < np.inf else ndtri(1 - TAIL))


def _daily_damage(loading: Loading, curve: SNCurve, stress_factor: float) -> tuple[Floats, Floats]:
    """The damage and the size of each day that has a size."""
    if loading.daily is None:
        return np.empty(0), np.empty(0)
    daily, recorded = loading.daily, loading.daily.sizes > 0
    of_days = (daily.counts / curve.cycles(daily.ranges * stress_factor)).sum(axis=1)
    return of_days[recorded], daily.sizes[recorded]


def _interval(of_days: Floats, sizes: Floats) -> tuple[float, float]:
    """How far the interval reaches below and above the damage, as parts of it, by the studentised bootstrap.

    A day's variance grows with its size, so the days' residuals over the root of their sizes are resampled.
    """
    rate, roots, days = of_days.sum() / sizes.sum(), np.sqrt(sizes), len(sizes)
    residuals = (of_days / rate - sizes) / roots
    error = float(np.sqrt(np.sum(residuals**2) / (days - 1) / sizes.sum()))
    if days < FEWEST_RESAMPLED:
        return (error * _student(days - 1),) * 2
    drawn = (residuals - residuals.mean())[_resamples(days)]
    shift = np.einsum("rd,d->r", drawn, roots) / np.sqrt(sizes.sum())
    variance = (np.einsum("rd,rd->r", drawn, drawn) - shift**2) / (days - 1)
    studentised = np.sort(shift[variance > 0] / np.sqrt(variance[variance > 0]))
    if not len(studentised):
        return 0.0, 0.0
    outside = int(TAIL * len(studentised))
    return error * max(float(studentised[-1 - outside]), 0.0), error * max(-float(studentised[outside]), 0.0)


@cache
def _resamples(days: int) -> np.ndarray:
    """The days of each resample. They are the same in every study, so that no seed moves a verdict."""
    return np.random.default_rng(days).integers(days, size=(RESAMPLES, days))


@cache
def _lengthening(days: int) -> float:
    """The factor on a record's length that halves t/√days. It nears 4 as Student's t nears the normal."""
    if days < FEWEST_RESAMPLED:
        return 4.0
    longer = np.arange(days, 4 * days + 1)
    widths = stdtrit(longer - 1, 1 - TAIL) / np.sqrt(longer)
    return float(longer[np.argmax(widths <= widths[0] / 2)] / days)
