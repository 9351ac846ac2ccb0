"""For the comparisons, one pass over a traffic counts it in every way, and by vehicle class."""

from collections import Counter, defaultdict
from collections.abc import Iterable

import numpy as np

from spanlife.bridge.crossing.comparisons import EXACT_WITHOUT_TIMES, Comparisons, governing_count
from spanlife.bridge.crossing.counters import new_counter, owners
from spanlife.bridge.crossing.load_models import model_effects
from spanlife.bridge.crossing.weights import WeightCount
from spanlife.bridge.influence.lines import Lines
from spanlife.bridge.settings import BridgeOptions
from spanlife.bridge.sweep.history import History, Sweep
from spanlife.core.errors import InputError
from spanlife.cycles.compression import RangeRule, whole_ranges
from spanlife.cycles.counted import Cycles
from spanlife.cycles.spectrum import SpectrumBuilder
from spanlife.traffic.summary import TrafficSummary
from spanlife.traffic.vehicles import Vehicles

ALONE = "one_at_a_time"
COUNTINGS = ("rainflow", "maximum")
#: Shares of the damage need fewer digits than a life, and there may be hundreds of classes.
CLASS_TOLERANCE = 5e-3


class EveryCounting:
    """Traffic without exact times can only cross one vehicle at a time."""

    def __init__(
        self, lines: Lines, bridge: BridgeOptions, traffic: TrafficSummary, rule: RangeRule = whole_ranges
    ) -> None:
        self._rule, self._weights = rule, WeightCount(lines, bridge, traffic.truck_weight, rule)
        self._lines, self._bridge, self._traffic = lines, bridge, traffic
        presences = ["together", ALONE] if traffic.timed else [ALONE]
        self._sweeps = {presence: Sweep(lines, bridge, presence == ALONE) for presence in presences}
        names = [f"{presence}/{counting}" for presence in presences for counting in COUNTINGS]
        # Each value of a lone vehicle's history carries the vehicle's label as its concurrent value.
        self._counters = {
            name: new_counter(name.split("/")[1], lines, name == EXACT_WITHOUT_TIMES) for name in names
        }
        self._spectra = {name: SpectrumBuilder() for name in names}
        self._class_names: tuple[str, ...] = ()
        self._class_vehicles = np.zeros(0, np.int64)
        self._classes: dict[int, SpectrumBuilder] = defaultdict(lambda: SpectrumBuilder(CLASS_TOLERANCE))
        self._trucks: Counter[tuple[int, int]] = Counter()

    def add(self, chunk: Vehicles) -> None:
        """Cross further vehicles."""
        if len(chunk):
            self._register(chunk)
            self._weights.add(chunk)
            for presence, sweep in self._sweeps.items():
                self._count(presence, sweep.feed(chunk))

    def finish(self) -> Comparisons:
        for presence, sweep in self._sweeps.items():
            self._count(presence, sweep.finish())
        for name, counter in self._counters.items():
            self._collect(name, counter.finish())
        present = {self._class_names[index]: int(index) for index in np.flatnonzero(self._class_vehicles)}
        return Comparisons(
            governing=governing_count(self._bridge, self._traffic.timed),
            countings={name: builder.spectrum() for name, builder in self._spectra.items()},
            classes={name: self._classes[index].spectrum() for name, index in present.items()},
            class_vehicles={name: int(self._class_vehicles[index]) for name, index in present.items()},
            models=model_effects(self._lines, self._bridge, self._trucks, self._rule),
            by_weight=self._weights.finish(),
        )

    def _register(self, chunk: Vehicles) -> None:
        if not self._class_names:
            self._class_names = chunk.class_names
            self._class_vehicles = np.zeros(len(chunk.class_names), np.int64)
        if chunk.class_names != self._class_names or (self._traffic.timed and not chunk.timed):
            raise InputError(
                "The vehicles and their summary do not belong together. Filter the traffic again."
            )
        self._class_vehicles += np.bincount(chunk.vehicle_class, minlength=len(self._class_names))
        trucks, reversed_lanes = chunk.gross > self._traffic.truck_weight, self._bridge.reversed_lanes
        from_right = chunk.direction < 0 if reversed_lanes is None else np.isin(chunk.lane, reversed_lanes)
        for direction, going in ((1, trucks & ~from_right), (-1, trucks & from_right)):
            for lane, count in enumerate(np.bincount(chunk.lane[going]).tolist()):
                if count:
                    self._trucks[lane, direction] += count

    def _count(self, presence: str, histories: Iterable[History]) -> None:
        for history in histories:
            if presence == ALONE:
                history.carry_labels()
            for name in (f"{presence}/{counting}" for counting in COUNTINGS):
                self._counters[name].add(history)
                self._collect(name, self._counters[name].take())

    def _collect(self, name: str, cycles: Cycles) -> None:
        ranges = self._rule(cycles)
        self._spectra[name].add(ranges, cycles.counts)
        if name != EXACT_WITHOUT_TIMES or not len(cycles):
            return
        classes = owners(cycles).astype(
            np.min_scalar_type(len(self._class_names))
        )  # small types sort fastest
        order = np.argsort(classes, kind="stable")
        for own in np.split(order, np.flatnonzero(np.diff(classes[order])) + 1):
            self._classes[int(classes[own[0]])].add(ranges[own], cycles.counts[own])
