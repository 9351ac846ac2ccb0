"""How much service a record of cycles stands for, and the one step from its damage to a year's."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any, NamedTuple, Self

from spanlife.core.caveat import Caveat
from spanlife.core.units import DAYS_PER_YEAR


class AnnualScale(NamedTuple):
    """At this `adtt`, a year does `factor` times the recorded damage."""

    adtt: float | None
    factor: float


@dataclass(frozen=True)
class Exposure:
    """A record covers `days` of service. If it is one of traffic, it has `vehicles` and `adtt` trucks a day.

    >>> Exposure(days=7, adtt=1000, vehicles=7000).annual_scales([1400])
    [AnnualScale(adtt=1400, factor=73.05)]
    """

    days: float
    adtt: float | None = None
    vehicles: int | None = None
    #: All the trucks that passed, over those that were weighed. The others caused no recorded cycles.
    unweighed_factor: float = 1.0
    #: Whether the traffic was generated. Its ADTT then says nothing of the real road's.
    synthetic: bool = False

    def annual_scales(self, adtts: Sequence[float] = ()) -> list[AnnualScale]:
        """One scale for each of `adtts`, or one for the record as it is; none if there is an `obstacle`."""
        if self.obstacle(adtts):
            return []
        as_recorded = DAYS_PER_YEAR / self.days * self.unweighed_factor
        if not adtts or self.adtt is None:
            return [AnnualScale(self.adtt, as_recorded)]
        return [AnnualScale(adtt, as_recorded * adtt / self.adtt) for adtt in adtts]

    def obstacle(self, adtts: Sequence[float] = ()) -> Caveat | None:
        """Why the record gives no annual damage, if it gives none."""
        if self.vehicles == 0:
            return Caveat.doubt(
                "no_vehicles",
                "The traffic has no vehicles, so it gives no life. Check its files and filters.",
            )
        if not self.days > 0:
            return Caveat.doubt(
                "no_duration",
                "The record covers no time, so it gives no annual damage. Check its files and filters.",
            )
        if adtts and self.adtt == 0:
            return Caveat.doubt(
                "no_trucks",
                "adtt: the traffic has no truck, so it cannot be scaled to an ADTT. "
                "Check its filters and its truck_weight, or leave adtt out.",
            )
        return None

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> Self:
        return cls(**stored)
