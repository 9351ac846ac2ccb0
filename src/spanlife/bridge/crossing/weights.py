"""The vehicles cross one at a time, so that each cycle can be put down to the weight of one of them."""

from collections.abc import Iterable

import numpy as np

from spanlife.bridge.crossing.counters import Rainflow, noise_gate, owners
from spanlife.bridge.influence.lines import Lines
from spanlife.bridge.settings import BridgeOptions
from spanlife.bridge.sweep.history import History, Sweep
from spanlife.cycles.by_weight import CyclesByWeight
from spanlife.cycles.compression import RangeRule, whole_ranges
from spanlife.cycles.counted import Cycles
from spanlife.cycles.daily import bin_numbers
from spanlife.traffic.vehicles import Vehicles

#: The weight classes are 2% wide, from this weight (kN) down to about 30 kN. The end classes are open.
HEAVIEST, CLASS_WIDTH, CLASSES = 5000.0, 0.02, 256
#: The ranges are merged in bins of about 4%, over 16 doublings below this many times the gate for noise.
RANGE_BINS, GATES_TO_LARGEST = 256, 1e10


class WeightCount:
    """Gathers `CyclesByWeight` chunk by chunk. Vehicles above `truck_weight` (kN) are trucks."""

    def __init__(
        self, lines: Lines, bridge: BridgeOptions, truck_weight: float, rule: RangeRule = whole_ranges
    ) -> None:
        self._sweep, self._truck_weight, self._rule = Sweep(lines, bridge, alone=True), truck_weight, rule
        gate = noise_gate(lines)
        self._counter = Rainflow(gate, has_concurrent=True)
        self._top = int(bin_numbers(np.array([gate * GATES_TO_LARGEST]))[0])
        self._counts, self._sums = np.zeros((2, CLASSES * RANGE_BINS))
        self._trucks = np.zeros(CLASSES, np.int64)

    def add(self, chunk: Vehicles) -> None:
        """Cross further vehicles."""
        lighter = np.log(HEAVIEST / np.fmax(chunk.gross, 1.0)) / CLASS_WIDTH
        classes = lighter.clip(0, CLASSES - 1).astype(np.int32)
        self._trucks += np.bincount(classes[chunk.gross > self._truck_weight], minlength=CLASSES)
        self._count(self._sweep.feed(chunk, classes))

    def finish(self) -> CyclesByWeight:
        self._count(self._sweep.finish())
        self._collect(self._counter.finish())
        cells = np.flatnonzero(self._counts)
        counts = self._counts[cells]
        return CyclesByWeight(self._sums[cells] / counts, counts, cells // RANGE_BINS, self._trucks)

    def _count(self, histories: Iterable[History]) -> None:
        for history in histories:
            history.carry_labels()
            self._counter.add(history)
            self._collect(self._counter.take())

    def _collect(self, cycles: Cycles) -> None:
        ranges = self._rule(cycles)
        cells = owners(cycles) * RANGE_BINS + np.clip(self._top - bin_numbers(ranges), 0, RANGE_BINS - 1)
        np.add.at(self._counts, cells, cycles.counts)
        np.add.at(self._sums, cells, cycles.counts * ranges)
