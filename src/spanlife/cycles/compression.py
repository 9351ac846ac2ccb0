"""In a detail that is not welded, compression closes a crack and does less damage (EN 1993-1-9, 7.2.1)."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from spanlife.core.arrays import Floats
from spanlife.cycles.counted import Cycles

#: This much of a range's compressive part counts.
COMPRESSION_COUNTS = 0.6

#: A rule gives the ranges with which cycles enter Miner's sum.
RangeRule = Callable[[Cycles], Floats]


def whole_ranges(cycles: Cycles) -> Floats:
    """The rule for a welded detail, which its residual stress keeps in tension."""
    return cycles.ranges


@dataclass(frozen=True)
class ReducedCompression:
    """The detail's stress is `permanent_stress` plus the load effect times `tension_per_effect`, in MPa.

    >>> from_minus_20_to_30 = Cycles(np.array([50.0]), np.array([25.0]), np.ones(1))
    >>> ReducedCompression(permanent_stress=-20, tension_per_effect=1)(from_minus_20_to_30)
    array([42.])
    """

    permanent_stress: float
    tension_per_effect: float

    def __call__(self, cycles: Cycles) -> Floats:
        mean = self.permanent_stress + cycles.means * self.tension_per_effect
        compressive = np.clip(cycles.ranges / 2 - mean / abs(self.tension_per_effect), 0, cycles.ranges)
        return cycles.ranges - (1 - COMPRESSION_COUNTS) * compressive
