"""Miner's sum of one spectrum for many stress factors and curves at once, by cumulative sums."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from spanlife.core.arrays import Floats
from spanlife.resistance.curve import SNCurve

#: The exponents at which Σ n·range^m is tabulated. Interpolation changes it by less than 0.1%.
_EXPONENTS = np.sinh(np.linspace(0, 4.5, 256)) * 2


class SpectrumDamage:
    """`counts[i]` cycles of the stress range `ranges[i]` in MPa."""

    def __init__(self, ranges: Floats, counts: Floats) -> None:
        order = np.argsort(ranges)
        order = order[(ranges[order] > 0) & (counts[order] > 0)]
        self._ln_ranges, self._ln_counts = np.log(ranges[order]), np.log(counts[order])

    def __len__(self) -> int:
        return len(self._ln_ranges)

    def on_curve(self, curve: SNCurve, ln_factor: Floats) -> Floats:
        """ln Σ n/N with every range multiplied by exp(`ln_factor`); −inf if all fall below the cut-off."""
        if not len(self):
            return np.full_like(ln_factor, -np.inf)
        top = self._ln_ranges[-1]
        total, above = np.full_like(ln_factor, -np.inf), np.zeros(len(ln_factor), int)
        with np.errstate(divide="ignore"):
            for lowest, slope, ln_k in zip(*curve.segments(), strict=True):
                sums = np.cumsum(
                    np.append(0, np.exp(self._ln_counts + slope * (self._ln_ranges - top))[::-1])
                )
                reached = len(self) - np.searchsorted(self._ln_ranges, np.log(lowest) - ln_factor - 1e-12)
                part = np.log(sums[reached] - sums[above]) + slope * (top + ln_factor) - ln_k
                total, above = np.logaddexp(total, part), reached
        return total

    def on_lines(self, beta0: Floats, slope: Floats, ln_knee: Floats | None, ln_factor: Floats) -> Floats:
        """The same for one line ln N = beta0 − slope·ln S per entry, with Haibach's slope below its knee."""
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


def _between(table: Floats, exponent: Floats, column: NDArray[np.intp] | int) -> Floats:
    """Linear in the exponent, also beyond the table, where the largest range alone counts."""
    row = np.clip(np.searchsorted(_EXPONENTS, exponent) - 1, 0, len(_EXPONENTS) - 2)
    part = (exponent - _EXPONENTS[row]) / (_EXPONENTS[row + 1] - _EXPONENTS[row])
    return (1 - part) * table[row, column] + part * table[row + 1, column]
