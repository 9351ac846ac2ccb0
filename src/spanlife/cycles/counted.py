"""A counting of a history gives cycles."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

import numpy as np

from spanlife.core.arrays import Floats


@dataclass(frozen=True)
class Cycles:
    """One entry per cycle (count 1) or half cycle (count 0.5), in the unit of the counted series."""

    ranges: Floats
    means: Floats
    counts: Floats
    #: The concurrent effect, if one was followed: its values at the moments of `lows` and of `highs`.
    concurrent_lows: Floats | None = None
    concurrent_highs: Floats | None = None

    def __len__(self) -> int:
        return len(self.ranges)

    @property
    def lows(self) -> Floats:
        return self.means - self.ranges / 2

    @property
    def highs(self) -> Floats:
        return self.means + self.ranges / 2

    # The first release's names for the concurrent values.
    companion_lows = property(lambda self: self.concurrent_lows)
    companion_highs = property(lambda self: self.concurrent_highs)

    @classmethod
    def join(cls, parts: Iterable[Self]) -> Self:
        """The cycles of all `parts`, in their order."""
        parts = [part for part in parts if len(part) or part.concurrent_lows is not None]
        if not parts:
            return cls(np.empty(0), np.empty(0), np.empty(0))
        if len(parts) == 1:
            return parts[0]
        names = [name for name, values in vars(parts[0]).items() if values is not None]
        return cls(**{name: np.concatenate([getattr(part, name) for part in parts]) for name in names})
