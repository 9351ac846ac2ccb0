"""Code curves against the tests: where they are unsafe, and how high a curve of a given shape may lie."""

from dataclasses import dataclass

import numpy as np

from spanlife.core.arrays import Floats
from spanlife.resistance.curve import SNCurve
from spanlife.resistance.fitted import Fit
from spanlife.resistance.specimens import FatigueTests

#: Curves are compared out to this life, where EN 1993-1-9 has its cut-off.
LONGEST_LIFE = 1e8


@dataclass(frozen=True)
class Comparison:
    """A curve against a fit's 5% curve. An excess is in percent of the fitted stress; negative is a margin.

    `excess` is the largest over the lives at which tests failed, and lies at `excess_cycles`.
    `extrapolated_excess` is the largest from there to LONGEST_LIFE, and NaN if the fit has no stress there.
    `stretches` are the ranges of life, tested or extrapolated, over which the curve lies above the fit's.
    """

    excess: float
    excess_cycles: float
    extrapolated_excess: float
    stretches: list[tuple[float, float]]


@dataclass(frozen=True)
class Proposed:
    """The highest curve of a shape. It touches the 5% curve at a life that may lie beyond the failures."""

    curve: SNCurve
    touches_at: float
    extrapolated: bool


def failures_below(curve: SNCurve, tests: FatigueTests) -> int:
    """How many specimens failed sooner than the curve allows. Retests, being damaged, do not count."""
    failures = tests.without_retests.failures
    return int(np.sum(failures.cycles < curve.cycles(failures.stress) * (1 - 1e-9)))


def compare(fit: Fit, curves: list[SNCurve]) -> list[Comparison]:
    """One Comparison per curve, for a fit that is not unfit."""
    first, last = fit.failed_lives
    end = max(last, LONGEST_LIFE)
    corners = [life for curve in curves for life in (*curve.knee_cycles, curve.cutoff_cycles or last)]
    lives = np.unique(
        [*np.geomspace(first, last, 65), *np.geomspace(last, end, 25), *np.clip(corners, first, end)]
    )
    fitted, tested = fit.stress(lives, 0.05), lives <= last
    comparisons = []
    for curve in curves:
        ratio = curve.stress(lives) / fitted
        excess, worst = 100 * (ratio - 1), int(np.argmax(ratio[tested]))
        beyond = excess[~tested & np.isfinite(excess)]
        comparisons.append(
            Comparison(
                excess=float(excess[worst]),
                excess_cycles=float(lives[worst]),
                extrapolated_excess=float(beyond.max()) if len(beyond) else np.nan,
                stretches=_stretches(lives, np.log(ratio)),
            )
        )
    return comparisons


def propose(fit: Fit, knee_cycles: float, slope: float) -> Proposed | None:
    """The highest curve with N*, k1 and k2 = 2·k1 − 1 that the tests support (after TNO 2016, Section 5).

    It lies on or below the fit's 5% curve over the lives at which tests failed, and on to N* where that is
    outside them: Δσ_Rsk itself must not exceed the 5% stress. None if the fit has no stress at such a life.
    """
    if fit.model is None:
        return None
    first, last = fit.failed_lives
    shape = SNCurve(1.0, knee_cycles, (slope, 2 * slope - 1), (knee_cycles,), source=f"{fit.method} fit")
    lives = np.union1d(
        np.geomspace(min(first, knee_cycles), max(last, knee_cycles), 129), [knee_cycles, first, last]
    )
    heights = fit.stress(lives, 0.05) / shape.stress(lives)
    if np.isnan(heights).any():
        return None
    at = int(np.argmin(heights))
    return Proposed(shape.scaled(float(heights[at])), float(lives[at]), not first <= lives[at] <= last)


def _stretches(lives: Floats, ln_ratio: Floats) -> list[tuple[float, float]]:
    """Where `ln_ratio` is positive. Where the fit has no positive stress left, any curve is above it."""
    ln_ratio = np.nan_to_num(ln_ratio, nan=1.0) - 1e-9
    above, y = ln_ratio > 0, np.log(lives)
    before = np.flatnonzero(above[:-1] != above[1:])
    share = ln_ratio[before] / (ln_ratio[before] - ln_ratio[before + 1])
    crossings = np.exp(y[before] + share * (y[before + 1] - y[before]))
    ends = np.concatenate([lives[:1][above[:1]], crossings, lives[-1:][above[-1:]]]).tolist()
    return list(zip(ends[::2], ends[1::2], strict=True))
