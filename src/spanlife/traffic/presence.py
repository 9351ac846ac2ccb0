"""Trucks that share a span are counted, chunk by chunk."""

import numpy as np

from spanlife.core.arrays import Floats
from spanlife.core.caveat import Caveat
from spanlife.core.table_spec import Row
from spanlife.traffic.faults import Fault
from spanlife.traffic.vehicles import Vehicles

#: No more trucks than this enter all lanes while one passes the end of the span.
_MOST_AT_ONCE = 50
#: Rounded times and speeds make up to this share of the trucks seem to overlap.
_FEW_OVERLAPS = 0.02
#: A corrupt speed, m/s, counts as at least this, which keeps the times finite.
_STANDSTILL = 1e-3


class MultiplePresence:
    """Counts the trucks that meet another on a simple span (Carneiro et al. 2021, section 4).

    Two trucks are side by side if they are in different lanes of one direction, and the second's front
    axle is less than half the first's wheelbase behind. `resolution` is the step of the time stamps, s.
    """

    def __init__(self, span: float, resolution: float, truck_weight: float = 0.0) -> None:
        self.span, self._resolution, self._truck_weight = span, resolution, truck_weight
        self.trucks = 0
        self._counts = np.zeros(3, np.int64)
        # The trucks that may still meet one of the next chunk, and what is known of them.
        self._open: Floats = np.zeros((5, 0))
        self._flags = np.zeros((3, 0), bool)

    def add(self, vehicles: Vehicles) -> None:
        trucks = vehicles.gross > self._truck_weight
        if not (count := int(np.count_nonzero(trucks))):
            return
        self.trucks += count
        speed = np.maximum(vehicles.speed, _STANDSTILL)
        passing = vehicles.wheelbase / speed
        leaves = vehicles.time + passing + self.span / speed
        new = (vehicles.time, passing, leaves, vehicles.lane.astype(float), vehicles.direction.astype(float))
        chosen = slice(None) if count == len(vehicles) else trucks
        columns = [np.append(before, values[chosen]) for before, values in zip(self._open, new, strict=True)]
        flags = np.hstack([self._flags, np.zeros((3, count), bool)])
        time, passing, leaves, lane, direction = columns
        multiple, abreast, inside = flags
        multiple[1:] |= time[1:] < np.maximum.accumulate(leaves)[:-1]
        multiple[:-1] |= time[1:] < leaves[:-1]
        first = np.arange(len(time))
        for lag in range(1, _MOST_AT_ONCE):
            first = first[first + lag < len(time)]
            first = first[time[first + lag] - time[first] <= passing[first]]
            if not len(first):
                break
            second = first + lag
            behind, same_lane = time[second] - time[first], lane[first] == lane[second]
            beside = ~same_lane & (direction[first] == direction[second])
            beside &= (behind < passing[first] / 2) | (behind == 0)
            abreast[first[beside]] = abreast[second[beside]] = True
            inside[second[same_lane & (behind + self._resolution < passing[first])]] = True
        done = int(np.argmax(leaves >= time[-1]))
        self._counts += [np.count_nonzero(row[:done]) for row in flags]
        self._open, self._flags = np.array([values[done:] for values in columns]), flags[:, done:]

    def row(self) -> Row:
        multiple, abreast, _ = (self._counts + self._flags.sum(axis=1)) / max(self.trucks, 1)
        return {
            "span": self.span,
            "trucks": self.trucks,
            "multiple_presence": multiple,
            "side_by_side": abreast,
        }

    def faults(self) -> list[Fault]:
        count = int(self._counts[2] + self._flags[2].sum())
        text = (
            f"{count:,} trucks stand inside the one before them in their lane, so their loads add up. The "
            "files may hold two sites, two versions of the same records, or a wrong clock or lane."
        )
        caveat = Caveat.warning("overlapping_trucks", text) if count > _FEW_OVERLAPS * self.trucks else None
        return [Fault("trucks that overlap in a lane", count, "kept", "", caveat)] if count else []
