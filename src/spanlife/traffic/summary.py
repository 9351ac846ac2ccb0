"""The summary tells the later stages what they need to know of a traffic, besides its vehicles."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any, Self

from spanlife.core.caveat import Caveat
from spanlife.core.exposure import Exposure

#: Carneiro et al. 2021, section 3.2, count a vehicle above this, kN, as a truck.
TRUCK_WEIGHT = 62
#: EN 1993-2, 9.5.2, counts the lorries above this, kN.
LORRY_WEIGHT = 100


@dataclass(frozen=True)
class LaneTraffic:
    """One lane of the deck in which kept vehicles drive."""

    #: The lane's number across the deck, from 1.
    number: int
    #: The lane's part of all trucks, 0 to 1.
    truck_share: float
    #: The numbers that the files give this lane. They differ from `number` where lanes were renumbered.
    recorded_as: tuple[int, ...] = ()
    #: The kept vehicles above LORRY_WEIGHT, and the fifth-power mean of their gross weights, kN.
    lorries: int = 0
    lorry_weight: float = 0.0


@dataclass(frozen=True)
class TrafficSummary:
    """A traffic's lanes and recorded time, and the caveats that must accompany every life from it."""

    lane_traffic: tuple[LaneTraffic, ...]
    #: False where times or speeds are too coarse to tell which vehicles share the bridge.
    timed: bool
    exposure: Exposure
    caveats: tuple[Caveat, ...] = ()
    #: ADTT counts the vehicles above this gross weight, kN.
    truck_weight: float = TRUCK_WEIGHT

    @property
    def lanes(self) -> list[int]:
        """The numbers of the lanes in which vehicles drive, in order."""
        return [lane.number for lane in self.lane_traffic]

    def to_dict(self) -> dict[str, Any]:
        return {
            "lane_traffic": [asdict(lane) for lane in self.lane_traffic],
            "timed": self.timed,
            "truck_weight": self.truck_weight,
            "exposure": self.exposure.to_dict(),
            "caveats": [caveat.to_dict() for caveat in self.caveats],
        }

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> Self:
        lanes = (
            LaneTraffic(**lane | {"recorded_as": tuple(lane["recorded_as"])})
            for lane in stored["lane_traffic"]
        )
        caveats = tuple(map(Caveat.from_dict, stored["caveats"]))
        exposure = Exposure.from_dict(stored["exposure"])
        return cls(tuple(lanes), stored["timed"], exposure, caveats, stored["truck_weight"])
