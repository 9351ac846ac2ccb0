"""A record's cycles are also kept day by day, in coarse bins, to tell how much its damage varies."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from spanlife.core.arrays import Floats, Integers

#: A bin holds the ranges whose doubles differ only in their last 48 bits: 16 bins to each doubling.
DROPPED_BITS = 48
#: Ranges more than eight doublings below the largest do no damage worth counting, and share the lowest bin.
BINS = 8 * 16


def bin_numbers(ranges: Floats) -> Integers:
    """The bins of ranges that are not negative. A larger range never has a smaller number."""
    return np.ascontiguousarray(ranges, dtype=float).view(np.int64) >> DROPPED_BITS


@dataclass(frozen=True)
class DailyCycles:
    """`counts[d, b]` cycles of the day `days[d]` lie in the bin whose number is `b` below `top`."""

    days: Integers
    #: Each day's number of trucks.
    sizes: Floats
    counts: Floats
    top: int

    @property
    def ranges(self) -> Floats:
        """The middle of each bin."""
        numbers = np.maximum(self.top - np.arange(BINS, dtype=np.int64), 0)
        return ((numbers << DROPPED_BITS) + (1 << DROPPED_BITS - 1)).view(float)

    @classmethod
    def of_day(cls, day: int, ranges: Floats, counts: Floats) -> Self:
        """The cycles of one day, or of a part of it."""
        numbers = bin_numbers(ranges)
        top = int(numbers.max(initial=0))
        binned = np.bincount(
            np.minimum(np.subtract(top, numbers, out=numbers), BINS - 1, out=numbers), counts, BINS
        )
        return cls(np.array([day]), np.zeros(1), binned[None].astype(float), top)

    @classmethod
    def join(cls, parts: Iterable[Self]) -> Self:
        """All the parts together. Those of one day add up."""
        parts = [cls(np.empty(0, np.int64), np.empty(0), np.empty((0, BINS)), 0), *parts]
        days, rows = np.unique(np.concatenate([part.days for part in parts]), return_inverse=True)
        tops = np.repeat([part.top for part in parts], [len(part.days) for part in parts])
        top = int(tops.max(initial=0))
        cells = rows[:, None] * BINS + np.minimum((top - tops)[:, None] + np.arange(BINS), BINS - 1)
        counts = np.bincount(cells.ravel(), np.concatenate([part.counts for part in parts]).ravel())
        sizes = np.bincount(rows, np.concatenate([part.sizes for part in parts]))
        return cls(days, sizes.astype(float), counts.astype(float).reshape(-1, BINS), top)

    def to_dict(self) -> dict[str, Any]:
        return dict(vars(self))

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> Self:
        return cls(**stored)


class DailyTally:
    """Gathers `DailyCycles` from pieces of a record."""

    def __init__(self) -> None:
        self._parts: list[DailyCycles] = []
        self._sizes: dict[int, float] = defaultdict(float)

    def add(self, day: int, ranges: Floats, counts: Floats) -> None:
        """Add cycles to the day of this number."""
        self._parts.append(DailyCycles.of_day(day, ranges, counts))

    def add_size(self, day: int, size: float) -> None:
        """Add trucks to the day of this number."""
        self._sizes[day] += size

    def daily(self) -> DailyCycles:
        days, sizes = np.array(list(self._sizes), np.int64), np.array(list(self._sizes.values()))
        return DailyCycles.join([*self._parts, DailyCycles(days, sizes, np.zeros((len(days), BINS)), 0)])
