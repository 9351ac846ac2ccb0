"""A spectrum of ranges, and its compression with a guaranteed bound on the error in damage."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

import numpy as np

from spanlife.core.arrays import Floats
from spanlife.core.table_spec import Row

#: The largest relative change in damage that compression may cause.
TOLERANCE = 9e-4
#: A group of ranges, and the range that closes it, may use these parts of the tolerance.
GROUP_ALLOWANCE, CLOSING_ALLOWANCE = 0.89, 0.1
#: A long record is compressed block by block, and then as a whole. The two steps share the tolerance.
BLOCK_ALLOWANCE, WHOLE_ALLOWANCE = 0.33, 0.66
#: A block holds this many cycles over the tolerance, so that compression leaves a few hundredths of it.
BLOCK_SIZE = 1000


@dataclass(frozen=True)
class Spectrum:
    """`counts[i]` cycles of the range `ranges[i]` (kNm, kN or MPa)."""

    ranges: Floats
    counts: Floats

    def __len__(self) -> int:
        return len(self.ranges)

    @property
    def largest(self) -> float:
        return float(self.ranges.max(initial=0.0))

    def power_sum(self, exponent: float) -> float:
        """Σ count · range^exponent."""
        powers = self.ranges * self.ranges * self.ranges if exponent == 3 else self.ranges**exponent
        return float(np.sum(self.counts * powers))

    @classmethod
    def join(cls, parts: Iterable[Self]) -> Self:
        """The entries of all `parts`, in their order."""
        parts = [cls(np.empty(0), np.empty(0)), *parts]
        return cls(
            np.concatenate([one.ranges for one in parts]), np.concatenate([one.counts for one in parts])
        )

    def compressed(self, tolerance: float = TOLERANCE) -> Self:
        """Fewer entries, from the largest range down, whose damage is within `tolerance` of this one's.

        Neighbouring ranges are merged at their mean only while their count is below `tolerance` times the
        count of all larger ranges. That bounds the error for every damage that grows with the range:
        any slope, knee, cut-off or stress factor. The largest ranges stay as they are.
        """
        ranges, counts = _descending(self.ranges, self.counts)
        if not len(ranges):
            return type(self)(ranges, counts)
        # Groups end where the running count passes the next step of a geometric series. The range that
        # passes it may stand for many cycles: it joins the next group only if it is a tenth of the allowance.
        total = np.cumsum(counts)
        step = np.log1p(GROUP_ALLOWANCE * tolerance)
        limits = total[0] * np.exp(step * np.arange(np.log(total[-1] / total[0]) / step))
        passing = ranges[np.minimum(np.searchsorted(total, limits, "right"), len(ranges) - 1)]
        ascending = np.ascontiguousarray(ranges[::-1])
        starts, ends = (len(ranges) - np.searchsorted(ascending, passing, side) for side in ("right", "left"))
        above = np.where(starts > 0, total[starts - 1], 0.0)
        heavy = total[ends - 1] - above > CLOSING_ALLOWANCE * tolerance * above
        opens = np.zeros(len(ranges) + 1, dtype=bool)
        opens[0] = opens[starts] = opens[ends[heavy]] = True
        first = np.flatnonzero(opens[:-1])
        merged = np.add.reduceat(counts, first)
        means = np.add.reduceat(np.multiply(counts, ranges, out=total), first) / merged
        return type(self)(np.clip(means, ranges[np.r_[first[1:] - 1, -1]], ranges[first]), merged)


def _descending(ranges: Floats, counts: Floats) -> tuple[Floats, Floats]:
    """The entries that have a count, from the largest range down."""
    if np.count_nonzero(counts == 1) + np.count_nonzero(counts == 0.5) == len(counts):
        from spanlife.cycles.sorting import (
            sorted_cycles,  # the stages that only read spectra do without numba
        )

        ranges, counts = sorted_cycles(ranges, counts)
        return ranges[::-1], counts[::-1]
    order = np.argsort(ranges)[::-1]
    order = order[counts[order] > 0]
    return ranges[order], counts[order]


class SpectrumBuilder:
    """Gathers a compressed spectrum in little memory. How the cycles are divided changes no bit of it.

    With `keep`, it also holds on to all the cycles, for `uncompressed`.
    """

    def __init__(self, tolerance: float = TOLERANCE, keep: bool = False) -> None:
        self._kept: list[Spectrum] | None = [] if keep else None
        self._tolerance = tolerance
        self._block = np.empty((2, round(BLOCK_SIZE / tolerance)))
        self._filled = 0
        self._parts: list[Spectrum] = []

    def add(self, ranges: Floats, counts: Floats) -> None:
        while len(ranges):
            taken = min(len(ranges), self._block.shape[1] - self._filled)
            self._block[0, self._filled : self._filled + taken] = ranges[:taken]
            self._block[1, self._filled : self._filled + taken] = counts[:taken]
            self._filled += taken
            ranges, counts = ranges[taken:], counts[taken:]
            if self._filled == self._block.shape[1]:
                self._parts.append(Spectrum(*self._block).compressed(BLOCK_ALLOWANCE * self._tolerance))
                self._filled = 0
                if self._kept is not None:
                    self._kept.append(Spectrum(*self._block))
                    self._block = np.empty_like(self._block)

    def spectrum(self) -> Spectrum:
        rest = Spectrum(*self._block[:, : self._filled])
        if not self._parts:
            return rest.compressed(self._tolerance)
        return Spectrum.join([*self._parts, rest]).compressed(self._tolerance * WHOLE_ALLOWANCE)

    def uncompressed(self, size: int) -> list[Spectrum]:
        """The kept cycles in their order, in parts of at most `size`."""
        assert self._kept is not None
        blocks = [*self._kept, Spectrum(*self._block[:, : self._filled])]
        return [
            Spectrum(block.ranges[at : at + size], block.counts[at : at + size])
            for block in blocks
            for at in range(0, len(block), size)
        ]


def exceedance(spectrum: Spectrum, points: int = 80) -> Spectrum:
    """For a plot: about `points` of the ranges, descending, each with the count of cycles at or above it."""
    order = np.argsort(-spectrum.ranges, kind="stable")
    ranges, above = spectrum.ranges[order], np.cumsum(spectrum.counts[order])
    if len(ranges) <= points:
        return Spectrum(ranges, above)
    by_count = np.searchsorted(above, np.geomspace(above[0], above[-1], points // 2))
    by_range = np.searchsorted(-ranges, -np.linspace(ranges[0], ranges[-1], points // 2))
    chosen = np.flatnonzero(np.bincount(np.minimum(np.r_[by_count, by_range], len(ranges) - 1)))
    return Spectrum(ranges[chosen], above[chosen])


def spectrum_rows(spectrum: Spectrum, unit: str) -> list[Row]:
    """The rows of the table `spectra`."""
    steps = exceedance(spectrum)
    return [
        {"range": size, "unit": unit, "exceedances": count}
        for size, count in zip(steps.ranges.tolist(), steps.counts.tolist(), strict=True)
    ]
