"""When each lane had records: a digest by quarters of an hour, small enough to hold for decades."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from spanlife.traffic.records.intervals import Intervals, union

#: A gap of at least this length, s, is known exactly, since it cannot lie inside one cell.
CELL = 900.0


@dataclass(frozen=True)
class Activity:
    """One entry per quarter of an hour and stream (a number for a lane) with records, in order of time."""

    stream: NDArray[np.int64]
    first: NDArray[np.float64]
    last: NDArray[np.float64]
    count: NDArray[np.int64]
    trucks: NDArray[np.int64]

    @staticmethod
    def of(
        time: NDArray[np.float64], stream: NDArray[Any], trucks: NDArray[np.bool_] | None = None
    ) -> "Activity":
        return _digest(stream, time, time, None, trucks)

    @staticmethod
    def merge(parts: list["Activity"]) -> "Activity":
        if len(parts) == 1:
            return parts[0]
        return _digest(
            *(np.concatenate(arrays) for arrays in zip(*(vars(p).values() for p in parts), strict=True))
        )

    def join(self, parts: list["Activity"]) -> None:
        """Add this to `parts`, and merge them once they have grown, as they do from unsorted records."""
        parts.append(self)
        if len(parts) % 4 == 0 and sum(len(part.first) for part in parts[1:]) > 500_000 + len(parts[0].first):
            parts[:] = [Activity.merge(parts)]

    def where(self, mask: NDArray[np.bool_]) -> "Activity":
        return Activity(*(values[mask] for values in vars(self).values()))

    def busy(self, step: float = 0.0) -> Intervals:
        """From the first record to the last of each cell; a time stamp stands for `step` seconds."""
        return union(np.column_stack([self.first, self.last + step]))

    def inside(self, intervals: Intervals) -> NDArray[np.int64]:
        """The records of the cells that start in each interval."""
        order = np.argsort(self.first, kind="stable")
        running = np.append(0, np.cumsum(self.count[order]))
        return np.diff(running[np.searchsorted(self.first[order], intervals)])[:, 0]


def _digest(
    stream: NDArray[Any], first: NDArray[Any], last: NDArray[Any], count: Any, trucks: Any
) -> Activity:
    if not len(first):
        nothing = np.zeros(0, np.int64)
        return Activity(nothing, first, last, nothing, nothing)
    streams = np.arange(stream.min(), stream.max() + 1)
    cell = first / CELL
    key = np.floor(cell, out=cell).astype(np.int64)
    key -= key.min()
    if len(streams) > 8:
        present = np.bincount(stream) > 0
        streams, position = np.flatnonzero(present), (np.cumsum(present) - 1)[stream]
    else:
        position = stream - stream.min()
    key *= len(streams)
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
    return Activity(streams[keys % len(streams)], earliest, latest, counts, heavy).where(counts > 0)
