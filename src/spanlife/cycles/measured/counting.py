"""Rainflow counting of a history in pieces, so that each file can be counted by itself.

The four-point rule takes out every cycle that a piece closes. What it leaves is the piece's residue, and
counting the joined residues of two pieces gives just the cycles that were cut between them. A residue that
nothing follows counts as half cycles, as in ASTM E1049.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from spanlife.core.arrays import Floats
from spanlife.core.compiling import ONE, compiled, int64, uint64
from spanlife.cycles.spectrum import Spectrum

#: Ranges share a bin if their doubles differ only in the last 43 bits, and so by less than 0.2%.
DROPPED_BITS = 43
#: The first and the last bin take in all ranges beyond these, MPa.
SMALLEST, LARGEST = 2.0**-8, 2.0**14
_FIRST, _LAST = np.array([SMALLEST, LARGEST]).view(np.int64) >> DROPPED_BITS


@dataclass(frozen=True)
class Count:
    """The cycles of a piece of history.

    `bins` holds the closed cycles: in its rows, each bin's count and sum of ranges. `ends` holds the residue,
    or, if the piece has gaps, the residues before the first and after the last.
    """

    bins: Floats
    ends: tuple[Floats, ...]

    @classmethod
    def of(cls, stretches: Sequence[Floats]) -> Self:
        """Count stretches of finite values, with a gap between each two."""
        ranges, residues = zip(*map(closed_cycles, stretches), strict=True)
        return cls._closing(_binned(np.concatenate(ranges), 1.0), residues)

    def followed_by(self, later: Self, gap: bool) -> Self:
        """The count of both pieces. No cycle is counted across a `gap`."""
        if gap:
            return self._closing(self.bins + later.bins, self.ends + later.ends)
        ranges, residue = closed_cycles(np.concatenate([self.ends[-1], later.ends[0]]))
        bins = self.bins + later.bins + _binned(ranges, 1.0)
        return self._closing(bins, (*self.ends[:-1], residue, *later.ends[1:]))

    @classmethod
    def _closing(cls, bins: Floats, residues: Sequence[Floats]) -> Self:
        if len(residues) <= 2:
            return cls(bins, tuple(residues))
        return cls(bins + _half_cycles(residues[1:-1]), (residues[0], residues[-1]))

    def spectrum(self) -> Spectrum:
        """All cycles, from the largest down, if the history ends here. A bin stands at its mean range."""
        return _spectrum(self.bins + _half_cycles(self.ends))

    def to_dict(self) -> dict[str, Any]:
        return vars(_spectrum(self.bins)) | {"ends": list(self.ends)}

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> Self:
        return cls(_binned(stored["ranges"], stored["counts"]), tuple(stored["ends"]))


def _binned(ranges: Floats, counts: Floats | float) -> Floats:
    bins = np.zeros((2, _LAST - _FIRST + 1))
    ranges = np.ascontiguousarray(ranges)
    _add_to_bins(ranges, ranges.view(np.int64), np.ones(len(ranges)) * counts, bins)
    return bins


def _half_cycles(residues: Sequence[Floats]) -> Floats:
    return _binned(np.concatenate([np.abs(np.diff(residue)) for residue in residues]), 0.5)


def _spectrum(bins: Floats) -> Spectrum:
    counts, sums = bins[:, bins[0] > 0][:, ::-1]
    return Spectrum(sums / counts, counts.copy())


def closed_cycles(values: Floats) -> tuple[Floats, Floats]:
    """The ranges of the cycles that close within `values`, and the residue.

    >>> closed_cycles(np.array([-2.0, 1, -3, 5, -1, 3, -4, 4, -2]))
    (array([4.]), array([-2.,  1., -3.,  5., -4.,  4., -2.]))
    """
    points, ranges = np.empty(len(values) + 1), np.empty(len(values) // 2)
    left, closed = _four_point(points, _turning_points(np.ascontiguousarray(values), points), ranges)
    return ranges[:closed], points[:left].copy()


@compiled
def _turning_points(values: Floats, points: Floats) -> int:
    """Put the ends and the reversals into `points`, and return their number. Noise would defeat a branch."""
    if not len(values):
        return 0
    points[0], last, direction = values[0], uint64(0), 0
    for index in range(1, len(values)):
        value, before = values[uint64(index)], values[uint64(index - 1)]
        sign = int64(value > before) - int64(value < before)
        last += uint64((sign != 0) & (sign != direction))
        direction = sign if sign else direction
        points[last] = value
    return int64(last) + 1


@compiled
def _four_point(points: Floats, count: int, ranges: Floats) -> tuple[int, int]:
    """Take out each range that neither neighbour is shorter than. Returns the points left, and the cycles."""
    depth, closed = 0, uint64(0)
    for index in range(count):
        new = points[uint64(index)]
        while depth >= 3:
            a, b, c = points[uint64(depth - 3)], points[uint64(depth - 2)], points[uint64(depth - 1)]
            inner = abs(c - b)
            if (inner > abs(new - c)) | (inner > abs(b - a)):
                break
            ranges[closed] = inner
            closed += ONE
            depth -= 2
        points[uint64(depth)] = new
        depth += 1
    return depth, int64(closed)


@compiled
def _add_to_bins(ranges: Floats, bits: np.ndarray, counts: Floats, bins: Floats) -> None:
    for index in range(len(ranges)):
        number = uint64(min(max(bits[index] >> DROPPED_BITS, _FIRST), _LAST) - _FIRST)
        bins[0, number] += counts[index]
        bins[1, number] += counts[index] * ranges[index]
