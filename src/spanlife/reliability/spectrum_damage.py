"""Cumulative sums give Miner's sum of one spectrum for many stress factors and curves at once."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from spanlife.core.arrays import Floats
from spanlife.resistance.curve import SNCurve

#: The exponents at which Σ n·range^m is tabulated. Interpolation changes it by less than 0.1%.
_EXPONENTS = np.sinh(np.linspace(0, 4.5, 256)) * 2
#: Where a range passes the cut-off, the damage jumps. A jump of less than this share counts as smooth.
SMALL_JUMP = 0.02


class SpectrumDamage:
    """`counts[i]` cycles of the stress range `ranges[i]` in MPa."""

    def __init__(self, ranges: Floats, counts: Floats) -> None:
        order = np.argsort(ranges)
        order = order[(ranges[order] > 0) & (counts[order] > 0)]
        self._ln_ranges, self._ln_counts = np.log(ranges[order]), np.log(counts[order])

    def __len__(self) -> int:
        return len(self._ln_ranges)

    def on_curve(self, curve: SNCurve) -> "CurveDamage":
        return CurveDamage(self._ln_ranges, self._ln_counts, curve)

    def on_lines(self, beta0: Floats, slope: Floats, ln_knee: Floats | None, ln_factor: Floats) -> Floats:
        """ln Σ n/N on one line ln N = beta0 − slope·ln S per entry, with Haibach's slope below its knee."""
        if not len(self):
            return np.full_like(ln_factor, -np.inf)
        if ln_knee is None:
            return _between(self._above, slope, 0) + slope * ln_factor - beta0
        knee, lower_slope = ln_knee - ln_factor, np.maximum(2 * slope - 1, slope)
        first = np.searchsorted(self._ln_ranges, knee)
        above = np.where(
            first < len(self), _between(self._above, slope, np.minimum(first, len(self) - 1)), -np.inf
        )
        below = _between(self._below, lower_slope, first - 1) - (lower_slope - slope) * knee
        return np.logaddexp(above, np.where(first > 0, below, -np.inf)) + slope * ln_factor - beta0

    @cached_property
    def _above(self) -> Floats:
        """ln Σ n·range^m over each range and all larger ones, shape (exponents, ranges)."""
        return self._running(slice(None, None, -1))

    @cached_property
    def _below(self) -> Floats:
        """The same over each range and all smaller ones."""
        return self._running(slice(None))

    def _running(self, order: slice) -> Floats:
        top = self._ln_ranges[-1] * _EXPONENTS[:, None]
        terms = np.exp(np.maximum(self._ln_counts + np.outer(_EXPONENTS, self._ln_ranges) - top, -700))
        return np.log(np.cumsum(terms[:, order], axis=1))[:, order] + top


class CurveDamage:
    """One spectrum, with its ranges in rising order, does damage on one curve."""

    def __init__(self, ln_ranges: Floats, ln_counts: Floats, curve: SNCurve) -> None:
        self.curve, self._ln_ranges = curve, ln_ranges
        lowest, self._slopes, self._ln_k = curve.segments()
        with np.errstate(divide="ignore"):
            self._ln_lowest = np.log(lowest)
        self._top = ln_ranges[-1] if len(ln_ranges) else 0.0
        terms = np.exp(ln_counts + self._slopes[:, None] * (ln_ranges - self._top))
        #: For each segment's slope m, Σ n·(range / largest)^m over the 0, 1, 2, ... largest ranges.
        self._sums = np.cumsum(np.column_stack([np.zeros(len(terms)), terms[:, ::-1]]), axis=1)
        counts = np.exp(ln_counts[::-1])
        jumping = (counts > SMALL_JUMP * np.cumsum(counts)) & (curve.cutoff_cycles is not None)
        #: The factors on stress (logs) at which the damage jumps.
        self.ln_jumps = self._ln_lowest[-1] - ln_ranges[::-1][jumping]

    def ln_sum(self, ln_factor: Floats) -> Floats:
        """ln Σ n/N with every range multiplied by exp(`ln_factor`); −inf if all fall below the cut-off."""
        total, above = np.full_like(ln_factor, -np.inf), np.zeros(len(ln_factor), int)
        segments = zip(self._ln_lowest, self._slopes, self._ln_k, self._sums, strict=True)
        with np.errstate(divide="ignore"):
            for ln_lowest, slope, ln_k, sums in segments:
                reached = len(sums) - 1 - np.searchsorted(self._ln_ranges, ln_lowest - ln_factor - 1e-12)
                part = np.log(sums[reached] - sums[above]) + slope * (self._top + ln_factor) - ln_k
                total, above = np.logaddexp(total, part), reached
        return total


def _between(table: Floats, exponent: Floats, column: NDArray[np.intp] | int) -> Floats:
    """Linear in the exponent, also beyond the table, where the largest range alone counts."""
    row = np.clip(np.searchsorted(_EXPONENTS, exponent) - 1, 0, len(_EXPONENTS) - 2)
    part = (exponent - _EXPONENTS[row]) / (_EXPONENTS[row + 1] - _EXPONENTS[row])
    return (1 - part) * table[row, column] + part * table[row + 1, column]
