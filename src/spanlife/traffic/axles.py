"""Raw records and vehicles both have arrays per vehicle beside arrays per axle."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import NDArray

from spanlife.core.arrays import Flags, Integers

PER_AXLE = ("axle_load", "axle_spacing")


def offsets(counts: NDArray[Any] | Sequence[int]) -> Integers:
    """Give where each vehicle's axles start, and where the last one's end."""
    start = np.zeros(len(counts) + 1, np.int64)
    np.cumsum(counts, out=start[1:])
    return start


class AxleArrays:
    """Methods for a dataclass in which vehicle i has the axles ``axle_start[i]:axle_start[i + 1]``."""

    #: The fields with one entry per vehicle.
    COLUMNS: ClassVar[tuple[str, ...]]
    #: The fields that are indexes, and the field with the names that each refers to.
    NAMED: ClassVar[dict[str, str]]
    axle_start: Integers

    def __len__(self) -> int:
        return len(self.axle_start) - 1

    @property
    def axles(self) -> Integers:
        """The number of axles of each vehicle."""
        return np.diff(self.axle_start)

    def over_axles(self, operation: np.ufunc, values: NDArray[Any]) -> NDArray[Any]:
        """Give one value per vehicle from one per axle; `operation` is np.add, np.maximum or the like."""
        return operation.reduceat(values, self.axle_start[:-1])

    def owners(self, axles: Flags) -> Flags:
        """Mark the vehicles that have one of the marked axles."""
        marked = np.zeros(len(self), bool)
        marked[np.searchsorted(self.axle_start, np.flatnonzero(axles), side="right") - 1] = True
        return marked

    def take(self, which: NDArray[Any] | slice) -> Self:
        """Give the vehicles that a mask, a slice or an array of positions selects."""
        axles: Any
        if isinstance(which, slice) and which.step is None:
            first, stop, _ = which.indices(len(self))
            start = self.axle_start[first : max(first, stop) + 1]
            axles, start = slice(start[0], start[-1]), start - start[0]
        elif not isinstance(which, slice) and which.dtype == bool:
            if which.all():
                return self
            counts = self.axles
            axles, start = np.repeat(which, counts), offsets(counts[which])
        else:
            begins = self.axle_start[:-1][which]
            counts = self.axle_start[1:][which] - begins
            start = offsets(counts)
            axles = np.repeat(begins - start[:-1], counts)
            axles += np.arange(start[-1])
        changed = {name: getattr(self, name)[which] for name in self.COLUMNS}
        changed |= {name: getattr(self, name)[axles] for name in PER_AXLE}
        return self.but(axle_start=start, **changed)

    def but(self, **changes: Any) -> Self:
        """Give a copy with some fields replaced."""
        return replace(self, **changes)  # type: ignore[type-var]

    def renamed(self, column: str, names: tuple[str, ...]) -> Self:
        """Give the same vehicles, with `column` indexing `names`, which must include those in use."""
        own, index = getattr(self, self.NAMED[column]), getattr(self, column)
        if own == names:
            return self
        position = {name: i for i, name in enumerate(names)}
        lookup = np.array([position.get(name, 0) for name in own], index.dtype)
        return self.but(**{column: lookup[index], self.NAMED[column]: names})

    @classmethod
    def concatenate(cls, parts: Sequence[Self]) -> Self:
        """Join the vehicles of one part or more, in the order given."""
        if len(parts) == 1:
            return parts[0]
        for column, field in cls.NAMED.items():
            names = tuple(dict.fromkeys(name for part in parts for name in getattr(part, field)))
            parts = [part.renamed(column, names) for part in parts]
        joined = {
            name: np.concatenate([getattr(part, name) for part in parts]) for name in cls.COLUMNS + PER_AXLE
        }
        return parts[0].but(axle_start=offsets(np.concatenate([part.axles for part in parts])), **joined)
