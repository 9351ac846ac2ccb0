"""Vehicles are counted as they pass the filters."""

from dataclasses import dataclass, field

import numpy as np

from spanlife.core.arrays import Flags
from spanlife.traffic.dropped_damage import WeightCount
from spanlife.traffic.filters import FilterChain
from spanlife.traffic.records.lane_activity import LaneActivity
from spanlife.traffic.unweighed import UnweighedVehicles
from spanlife.traffic.vehicles import Vehicles


@dataclass
class VehicleCount:
    """The count runs over all chunks. `trucks` are the possible vehicles above `truck_weight`, kN."""

    filters: FilterChain
    truck_weight: float
    kept: int = 0
    trucks: int = 0
    kept_trucks: int = 0
    parts: list[LaneActivity] = field(default_factory=list)
    kept_weights: WeightCount = field(default_factory=WeightCount)
    unweighed: UnweighedVehicles = field(default_factory=UnweighedVehicles)

    @property
    def all_trucks(self) -> int:
        """ADTT counts the trucks that passed unweighed too."""
        return self.trucks + self.unweighed.trucks

    @property
    def unweighed_factor(self) -> float:
        """The weighed trucks' damage is multiplied by this, to stand for that of all."""
        return self.all_trucks / self.trucks if self.trucks else 1.0

    def keep(self, vehicles: Vehicles, has_gross: Flags) -> Vehicles:
        """Count a chunk, and give the vehicles that pass the filters."""
        possible, kept = self.filters.apply(vehicles, has_gross)
        trucks = possible & (vehicles.gross > self.truck_weight)
        self.parts.append(LaneActivity.of(vehicles.time, vehicles.lane, trucks))
        self.kept += int(np.count_nonzero(kept))
        self.trucks += int(np.count_nonzero(trucks))
        self.kept_trucks += int(np.count_nonzero(trucks & kept))
        self.unweighed.add(vehicles, possible, trucks)
        vehicles = vehicles.take(kept)
        self.kept_weights.add(vehicles, vehicles.gross)
        return vehicles

    def activity(self) -> LaneActivity:
        """Give the records and trucks in each of the deck's lanes, by quarters of an hour."""
        self.parts = [LaneActivity.merge(self.parts)]
        return self.parts[0]

    def trucks_in(self, lane: int) -> int:
        activity = self.activity()
        return int(activity.trucks[activity.lane == lane].sum()) + self.unweighed.trucks_in(lane)
