"""Raw records and vehicles both have arrays per vehicle beside arrays per axle."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import NDArray

from spanlife.core.arrays import Flags, Floats, Integers

PER_AXLE = ("axle_load", "axle_spacing")
#: Only some formats have these fields. They are None where no vehicle has them.
LATERAL, LEFT_SHARE = "lateral", "axle_left_share"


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
    lateral: Floats | None
    axle_left_share: Floats | None

    def __len__(self) -> int:
        return len(self.axle_start) - 1

    @property
    def axles(self) -> Integers:
        """The number of axles of each vehicle."""
        return np.diff(self.axle_start)

    @property
    def vehicle_fields(self) -> tuple[str, ...]:
        """The names of the arrays that have an entry for each vehicle."""
        return self.COLUMNS if self.lateral is None else (*self.COLUMNS, LATERAL)

    @property
    def axle_fields(self) -> tuple[str, ...]:
        """The names of the arrays that have an entry for each axle."""
        return PER_AXLE if self.axle_left_share is None else (*PER_AXLE, LEFT_SHARE)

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
        changed = {name: getattr(self, name)[which] for name in self.vehicle_fields}
        changed |= {name: getattr(self, name)[axles] for name in self.axle_fields}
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
        for name, like in ((LATERAL, "time"), (LEFT_SHARE, "axle_load")):
            arrays = [(getattr(part, name), len(getattr(part, like))) for part in parts]
            if any(own is not None for own, _ in arrays):
                joined[name] = np.concatenate(
                    [np.full(n, np.nan) if own is None else own for own, n in arrays]
                )
        return parts[0].but(axle_start=offsets(np.concatenate([part.axles for part in parts])), **joined)
