"""A station writes zeros for a vehicle that it saw but could not weigh. Such trucks still count.

An unweighed vehicle is a truck as often as the weighed ones with as many axles are.
"""

import numpy as np

from spanlife.core.arrays import Flags, Floats
from spanlife.core.caveat import Caveat
from spanlife.traffic.dropped_damage import MOST_DROPPED
from spanlife.traffic.faults import Fault
from spanlife.traffic.implausible import MAX_GROSS
from spanlife.traffic.records.batch import MAX_LANE
from spanlife.traffic.vehicles import Vehicles

#: Vehicles are grouped by their number of axles, and the last group takes in all above it.
_GROUPS = 10
#: A vehicle with two axles less than this far apart, m, is a car or a van. It goes into group 0.
_SHORTEST_TRUCK = 3.3
#: The weighed trucks stand for the others only while they are at least this share of all.
_LEAST_WEIGHED = 0.5
#: Scaling by less than this share is not worth a warning.
_FEW_TRUCKS = 0.01


class UnweighedVehicles:
    """Counts the vehicles without any load, beside the weighed vehicles of their kind."""

    def __init__(self) -> None:
        self._unweighed = np.zeros((MAX_LANE + 1, _GROUPS), np.int64)
        #: For each group: the weighed vehicles, the trucks among them, and their cubed weights in 10 kN.
        self._weighed = np.zeros((3, _GROUPS), np.int64)

    def add(self, vehicles: Vehicles, possible: Flags, trucks: Flags) -> None:
        group = np.minimum(vehicles.axles, _GROUPS - 1)
        last_spacing = vehicles.axle_spacing[vehicles.axle_start[1:] - 1]
        group[(group == 1) | ((group == 2) & (last_spacing > 0) & (last_spacing < _SHORTEST_TRUCK))] = 0
        tens = np.round(vehicles.gross.clip(0, MAX_GROSS) / 10) * trucks
        cubes = tens * tens * tens
        for row, amounts in enumerate((possible, trucks, cubes)):
            self._weighed[row] += np.bincount(group, amounts, _GROUPS).astype(np.int64)
        if not possible.all():
            # Some stations write -1 for 0. Loads that differ come from a weighing, though a failed one.
            most, least = (vehicles.over_axles(one, vehicles.axle_load) for one in (np.maximum, np.minimum))
            unweighed = (most <= 0) & (most == least)
            np.add.at(self._unweighed, (vehicles.lane[unweighed], group[unweighed]), 1)

    @property
    def count(self) -> int:
        return int(self._unweighed.sum())

    @property
    def trucks(self) -> int:
        return int(self._trucks_by_lane().sum())

    def trucks_in(self, lane: int) -> int:
        return int(self._trucks_by_lane()[lane])

    def _trucks_by_lane(self) -> Floats:
        return np.round(self._unweighed @ self._truck_shares())

    def _truck_shares(self) -> Floats:
        vehicles, trucks, _ = self._weighed
        shares = np.where(vehicles > 0, trucks / np.maximum(vehicles, 1), 1.0)
        shares[0] = 0
        return shares

    def faults(self) -> list[Fault]:
        if not self.count:
            return []
        action = f"{self.trucks:,} counted as trucks in ADTT"
        return [Fault("passed unweighed", self.count, action, "", self._caveat() if self.trucks else None)]

    def _caveat(self) -> Caveat:
        _, trucks, cubes = self._weighed
        factor = 1 + self.trucks / max(trucks.sum(), 1)
        text = (
            f"{self.trucks:,} trucks passed unweighed. They count in ADTT, and the damage of the "
            f"{trucks.sum():,} weighed ones is multiplied by {factor:.3g}."
        )
        if 1 / factor < _LEAST_WEIGHED:
            cure = "Too few were weighed to stand for all: put the faulty periods in `leave_out`."
            return Caveat.doubt("trucks_unweighed", f"{text} {cure}")
        mean_cubes = cubes / np.maximum(trucks, 1)
        mean_cubes[trucks == 0] = mean_cubes.max()
        by_kind = 1 + self._unweighed.sum(axis=0) * self._truck_shares() @ mean_cubes / max(cubes.sum(), 1)
        if 1 - factor / by_kind > MOST_DROPPED:
            cure = (
                f"To judge by their axles they were heavier than those, and need a factor of {by_kind:.3g}: "
                "put the faulty periods in `leave_out`, or allow for it in `stress_per_effect`."
            )
            return Caveat.doubt("trucks_unweighed", f"{text} {cure}")
        return (Caveat.warning if factor > 1 + _FEW_TRUCKS else Caveat.note)("trucks_unweighed", text)
