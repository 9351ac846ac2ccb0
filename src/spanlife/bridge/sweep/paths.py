"""On an influence surface, each vehicle or wheel gets the line of its own path, as if that were a lane."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from spanlife.bridge.influence.lines import InfluenceLine
from spanlife.bridge.influence.surface import SurfaceLines
from spanlife.core.arrays import Flags, Floats, Integers
from spanlife.core.errors import InputError
from spanlife.traffic.axles import offsets
from spanlife.traffic.vehicles import Vehicles

#: Places across a lane are rounded to this step (m), a twentieth of a tyre's width.
LATERAL_STEP = 0.02
#: The scatter stops at this many standard deviations, so that a longer record needs no wider surface.
WIDEST_SCATTER = 3.0
#: A vehicle this many steps beside its lane's centre (40 m) is off any deck.
MOST_STEPS = 2000
#: The lane of a vehicle whose wheels have paths of their own.
BY_WHEEL = -1
#: The most paths that a lane's number can tell apart.
MOST_PATHS = np.iinfo(np.int16).max - 1


@dataclass(frozen=True)
class Placed:
    """The lanes of these `vehicles` are numbers of paths, and an axle with unequal wheels is two axles."""

    vehicles: Vehicles
    axle_path: NDArray[np.int16]


class WheelPaths:
    """Places a traffic's vehicles on a surface. `lines` grows by the paths that they use."""

    def __init__(self, lanes: SurfaceLines, reversed_lanes: list[int] | None) -> None:
        self.lines: dict[int, InfluenceLine] = {}
        self._lanes, self._reversed_lanes = lanes, reversed_lanes
        self._numbers: dict[int, int] = {}
        self._random = np.random.default_rng(lanes.seed)

    def place(self, vehicles: Vehicles) -> Placed:
        """Place further vehicles. How the traffic is divided changes no vehicle's place."""
        direction = vehicles.direction
        if self._reversed_lanes is not None:
            direction = np.where(np.isin(vehicles.lane, self._reversed_lanes), -1, 1).astype(np.int8)
        steps = np.rint(np.clip(self._offsets(vehicles) / LATERAL_STEP, -MOST_STEPS, MOST_STEPS)).astype(
            np.int64
        )
        # A path's code holds its lane, its step and its side.
        codes = 3 * (vehicles.lane.astype(np.int64) * (2 * MOST_STEPS + 1) + steps + MOST_STEPS) + 1
        if vehicles.axle_left_share is None:
            placed = vehicles.but(lane=self._paths(codes), direction=direction)
            return Placed(placed, np.zeros(len(vehicles.axle_load), np.int16))
        return self._by_wheel(
            vehicles.but(direction=direction), codes, np.nan_to_num(vehicles.axle_left_share, nan=0.5)
        )

    def _offsets(self, vehicles: Vehicles) -> Floats:
        drawn = np.zeros(len(vehicles))
        if self._lanes.scatter:
            normal = self._random.standard_normal(len(vehicles))
            drawn = self._lanes.scatter * normal.clip(-WIDEST_SCATTER, WIDEST_SCATTER)
        return (
            drawn
            if vehicles.lateral is None
            else np.where(np.isnan(vehicles.lateral), drawn, vehicles.lateral)
        )

    def _by_wheel(self, vehicles: Vehicles, codes: Integers, left_share: Floats) -> Placed:
        """Seen from above, x runs to the right and y upward: a driver from the left has the larger
        y on the left.
        """
        unequal: Flags = vehicles.owners(left_share != 0.5)
        owner = np.repeat(np.arange(len(vehicles)), vehicles.axles)
        axle = np.repeat(np.arange(len(owner)), 1 + unequal[owner])
        owner, is_right = owner[axle], np.diff(axle, prepend=-1) == 0
        share = np.where(unequal[owner], np.where(is_right, 1 - left_share[axle], left_share[axle]), 1.0)
        side = np.where(is_right, -1, 1) * vehicles.direction[owner] * unequal[owner]
        paths, start = self._paths(codes[owner] + side), offsets(vehicles.axles * (1 + unequal))
        placed = vehicles.but(
            lane=np.where(unequal, BY_WHEEL, paths[start[:-1]]).astype(np.int16),
            axle_start=start,
            axle_load=vehicles.axle_load[axle] * share,
            axle_spacing=np.where(is_right, 0.0, vehicles.axle_spacing[axle]),
            axle_left_share=None,
        )
        return Placed(placed, paths)

    def _paths(self, codes: Integers) -> NDArray[np.int16]:
        lowest = int(codes.min())
        used = np.bincount(codes - lowest) > 0
        numbers = np.zeros(len(used), np.int16)
        for index in np.flatnonzero(used).tolist():
            numbers[index] = self._number(index + lowest)
        return numbers[codes - lowest]

    def _number(self, code: int) -> int:
        if code not in self._numbers:
            place, side = divmod(code, 3)
            lane, step = divmod(place, 2 * MOST_STEPS + 1)
            if lane not in self._lanes:
                raise InputError(missing_centre(lane))
            if len(self.lines) >= MOST_PATHS:
                raise InputError(
                    f"The wheels run on more than {MOST_PATHS:,} paths. Check the lateral positions' unit."
                )
            self._numbers[code] = len(self.lines)
            self.lines[self._numbers[code]] = self._lanes.line(
                lane, (step - MOST_STEPS) * LATERAL_STEP, side - 1
            )
        return self._numbers[code]


def missing_centre(lane: int) -> str:
    return (
        f"The traffic has vehicles in lane {lane}, which has no place on the surface. Add its y to "
        "lane_centres, or give it a share of 0 in lane_shares if it does not load the detail."
    )
