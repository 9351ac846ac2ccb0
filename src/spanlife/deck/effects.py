"""What the traffic does to each girder: cycles of moment at midspan, and of shear with its torsion."""

from dataclasses import asdict, dataclass
from typing import Any, Self

import numpy as np

from spanlife.core.arrays import Floats
from spanlife.cycles.daily import DailyCycles


@dataclass(frozen=True)
class EffectCycles:
    """Cycles of the traffic's load effect, with the dynamic factor and without dead load.

    `ends` has a column per cycle. Its rows are the effect at the cycle's upper and lower end (kNm or kN)
    and, for shear, the torques at those two instants (kNm). `counts` need not be whole numbers.
    """

    ends: Floats
    counts: Floats
    #: The extremes of the effect in the whole record.
    lowest: float
    highest: float
    #: The ranges of the effect day by day, if they were kept.
    daily: DailyCycles | None = None

    @classmethod
    def of(cls, ends: Any, counts: Any) -> Self:
        ends = np.array(ends, dtype=float)
        extremes = float(ends[:2].min(initial=0)), float(ends[:2].max(initial=0))
        return cls(ends, np.array(counts, dtype=float), *extremes)

    @classmethod
    def from_dict(cls, stored: dict[str, Any]) -> Self:
        daily = stored["daily"] and DailyCycles.from_dict(stored["daily"])
        return cls(stored["ends"], stored["counts"], stored["lowest"], stored["highest"], daily)

    @property
    def ranges(self) -> Floats:
        return np.abs(self.ends[0] - self.ends[1])


@dataclass(frozen=True)
class GirderEffects:
    """`shears` are at the stirrups' section near the left and the right support; none without stirrups.

    At both, shear and torque have the sign that they have near the left one.
    """

    moment: EffectCycles
    shears: tuple[EffectCycles, ...] = ()
    #: The same for the heaviest 1% of the trucks, the next 9% and all other vehicles, each crossing alone.
    by_weight: tuple["GirderEffects", ...] = ()

    @classmethod
    def from_dict(cls, stored: dict[str, Any]) -> Self:
        shears, groups = (
            map(EffectCycles.from_dict, stored["shears"]),
            map(cls.from_dict, stored["by_weight"]),
        )
        return cls(EffectCycles.from_dict(stored["moment"]), tuple(shears), tuple(groups))

    @property
    def sections(self) -> tuple[EffectCycles, ...]:
        return (self.moment, *self.shears)


@dataclass(frozen=True)
class DeckEffects:
    span: float
    girders: tuple[GirderEffects, ...]

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_dict(cls, stored: dict[str, Any]) -> Self:
        return cls(stored["span"], tuple(map(GirderEffects.from_dict, stored["girders"])))
