"""The truck that causes a record's largest range is placed on the influence line, for a checker to see."""

from collections.abc import Iterable

import numpy as np

from spanlife.bridge.influence.lines import InfluenceLine, Lines
from spanlife.bridge.settings import BridgeOptions
from spanlife.bridge.sweep.history import Sweep
from spanlife.core.table_spec import Row
from spanlife.traffic.vehicles import Vehicles

#: An axle stands this far (m) to either side of a vertex, so that both sides of a jump are tried.
BESIDE = 1e-6


class WorstTruck:
    """Each vehicle crosses alone. Of those with the same range, the first is kept."""

    def __init__(self, lines: Lines, bridge: BridgeOptions) -> None:
        self._lines, self._bridge = lines, bridge
        self._sweep = Sweep(lines, bridge, alone=True)
        self._truck: Vehicles | None = None
        self._range = 0.0

    def add(self, chunk: Vehicles) -> None:
        """Cross further vehicles."""
        for histories in (
            lambda: self._sweep.feed(chunk, np.arange(len(chunk), dtype=np.int32)),
            self._sweep.finish,
        ):
            for history in histories():
                starts = np.r_[0, history.ends[:-1]]  # each vehicle's values end with the empty bridge's zero
                ranges = np.maximum.reduceat(history.values, starts) - np.minimum.reduceat(
                    history.values, starts
                )
                if ranges[worst := int(np.argmax(ranges))] > self._range:
                    self._range, self._truck = float(ranges[worst]), chunk.take(history.labels[[worst]])

    def rows(self) -> Iterable[Row]:
        """A row for each axle, from the front, where the truck's effect is greatest in magnitude."""
        if (truck := self._truck) is None:
            return []
        lane, reversed_lanes = int(truck.lane[0]), self._bridge.reversed_lanes
        from_right = bool(truck.direction[0] < 0) if reversed_lanes is None else lane in reversed_lanes
        line = self._lines if isinstance(self._lines, InfluenceLine) else self._lines[lane]
        offsets = np.cumsum(np.r_[0.0, truck.axle_spacing[1:]]) * (1 if from_right else -1)
        vertices = line.sampled()[0]
        fronts = (np.r_[vertices - BESIDE, vertices + BESIDE][:, None] - offsets).ravel()
        effects = sum(
            load * line(fronts + offset) for load, offset in zip(truck.axle_load, offsets, strict=True)
        )
        positions = fronts[np.argmax(np.abs(effects))] + offsets
        whole = {"lane": lane, "enters_at": "right" if from_right else "left", "effect_range": self._range}
        return [
            whole
            | {"axle": index + 1, "load": float(load), "position": float(at), "ordinate": float(line(at))}
            for index, (load, at) in enumerate(zip(truck.axle_load, positions, strict=True))
        ]
