"""Each lane's records are counted by quarters of an hour, which is small enough to hold for decades."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from spanlife.core.arrays import Flags, Floats, Integers
from spanlife.traffic.records.intervals import Intervals, union

#: A gap of at least this length, s, is known exactly, since it cannot lie inside one cell.
CELL = 900.0
#: Parts are merged when they have gained this many entries, about 20 MB.
_MOST_ENTRIES = 500_000


@dataclass(frozen=True)
class LaneActivity:
    """There is an entry for each cell (a quarter of an hour) and lane with records, in order of time."""

    lane: Integers
    first: Floats
    last: Floats
    count: Integers
    trucks: Integers

    @staticmethod
    def of(time: Floats, lane: NDArray[Any], trucks: Flags | None = None) -> "LaneActivity":
        return _by_quarter_hour(lane, time, time, None, trucks)

    @staticmethod
    def merge(parts: list["LaneActivity"]) -> "LaneActivity":
        if len(parts) == 1:
            return parts[0]
        return _by_quarter_hour(
            *(np.concatenate(arrays) for arrays in zip(*(vars(p).values() for p in parts), strict=True))
        )

    def join(self, parts: list["LaneActivity"]) -> None:
        """Add this to `parts`, and merge them once they have grown, as they do from unsorted records."""
        parts.append(self)
        if len(parts) % 4 == 0 and sum(len(part.first) for part in parts[1:]) > _MOST_ENTRIES + len(
            parts[0].first
        ):
            parts[:] = [LaneActivity.merge(parts)]

    def where(self, mask: Flags) -> "LaneActivity":
        return LaneActivity(*(values[mask] for values in vars(self).values()))

    def busy(self, step: float = 0.0) -> Intervals:
        """Give the time from each cell's first record to its last. A stamp stands for `step` seconds."""
        return union(np.column_stack([self.first, self.last + step]))

    def inside(self, intervals: Intervals) -> Integers:
        """Count the records of the cells that start in each interval."""
        order = np.argsort(self.first, kind="stable")
        running = np.append(0, np.cumsum(self.count[order]))
        return np.diff(running[np.searchsorted(self.first[order], intervals)])[:, 0]


def _by_quarter_hour(
    lane: NDArray[Any], first: NDArray[Any], last: NDArray[Any], count: Any, trucks: Any
) -> LaneActivity:
    if not len(first):
        nothing = np.zeros(0, np.int64)
        return LaneActivity(nothing, first, last, nothing, nothing)
    lanes = np.arange(lane.min(), lane.max() + 1)
    cell = first / CELL
    key = np.floor(cell, out=cell).astype(np.int64)
    key -= key.min()
    if len(lanes) > 8:
        present = np.bincount(lane) > 0
        lanes, position = np.flatnonzero(present), (np.cumsum(present) - 1)[lane]
    else:
        position = lane - lane.min()
    key *= len(lanes)
    key += position
    if (size := key.max() + 1) < 4 * len(key):
        keys = np.arange(size)
    else:
        keys, key = np.unique(key, return_inverse=True)
    earliest, latest = np.full(len(keys), np.inf), np.full(len(keys), -np.inf)
    np.minimum.at(earliest, key, first)
    np.maximum.at(latest, key, last)
    counts = np.bincount(key, count).astype(np.int64)
    heavy = counts if trucks is None else np.bincount(key, trucks).astype(np.int64)
    return LaneActivity(lanes[keys % len(lanes)], earliest, latest, counts, heavy).where(counts > 0)
