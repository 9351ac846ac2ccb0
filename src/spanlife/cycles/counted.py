"""Counted cycles: what the crossing hands to the damage stage."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Cycles:
    """One entry per cycle (count 1) or half cycle (count 0.5), in the unit of the counted series."""

    ranges: Floats
    means: Floats
    counts: Floats
    #: Where a second series was carried along: its values at the moments of `lows` and of `highs`.
    companion_lows: Floats | None = None
    companion_highs: Floats | None = None

    def __len__(self) -> int:
        return len(self.ranges)

    @property
    def lows(self) -> Floats:
        return self.means - self.ranges / 2

    @property
    def highs(self) -> Floats:
        return self.means + self.ranges / 2

    @classmethod
    def join(cls, parts: Iterable[Self]) -> Self:
        """The cycles of all `parts`, in their order."""
        parts = [part for part in parts if len(part) or part.companion_lows is not None]
        if not parts:
            return cls(np.empty(0), np.empty(0), np.empty(0))
        if len(parts) == 1:
            return parts[0]
        names = [name for name, values in vars(parts[0]).items() if values is not None]
        return cls(**{name: np.concatenate([getattr(part, name) for part in parts]) for name in names})
