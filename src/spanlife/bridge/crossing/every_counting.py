"""One pass over a traffic that counts it in every way, and by vehicle class."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

import numpy as np

from spanlife.bridge.crossing.comparisons import Comparisons
from spanlife.bridge.crossing.counters import new_counter
from spanlife.bridge.crossing.load_models import model_effects
from spanlife.bridge.influence.lines import Lines
from spanlife.bridge.settings import BridgeOptions
from spanlife.bridge.sweep.history import History, Sweep
from spanlife.core.errors import InputError
from spanlife.cycles.counted import Cycles
from spanlife.cycles.spectrum import SpectrumBuilder
from spanlife.traffic.vehicles import Vehicles

ALONE = "one_at_a_time"
COUNTINGS = ("rainflow", "maximum")
#: Shares of the damage need fewer digits than a life, and there may be hundreds of classes.
CLASS_TOLERANCE = 5e-3


class EveryCounting:
    """Counts a traffic in every way. Traffic that is not `timed` can only cross one vehicle at a time."""

    def __init__(self, lines: Lines, bridge: BridgeOptions, timed: bool) -> None:
        self._lines, self._bridge, self._timed = lines, bridge, timed
        presences = ["together", ALONE] if timed else [ALONE]
        self._governing = f"{bridge.presence if timed else ALONE}/{bridge.counting}"
        self._sweeps = {presence: Sweep(lines, bridge, presence == ALONE) for presence in presences}
        # Each value of a lone vehicle's history carries the vehicle's class as its concurrent value.
        self._counters = {
            f"{presence}/{counting}": new_counter(
                counting, lines, (presence, counting) == (ALONE, "rainflow")
            )
            for presence in presences
            for counting in COUNTINGS
        }
        self._spectra = {name: SpectrumBuilder() for name in self._counters}
        self._class_names: tuple[str, ...] = ()
        self._class_vehicles = np.zeros(0, np.int64)
        self._classes: dict[int, SpectrumBuilder] = defaultdict(lambda: SpectrumBuilder(CLASS_TOLERANCE))

    def cross(self, chunks: Iterable[Vehicles]) -> Iterator[Cycles]:
        """Cross the whole traffic, and yield the cycles of the counting that the bridge's settings choose."""
        for chunk in filter(len, chunks):
            self._register(chunk)
            for presence, sweep in self._sweeps.items():
                yield from self._count(presence, sweep.feed(chunk))
        for presence, sweep in self._sweeps.items():
            yield from self._count(presence, sweep.finish())
        for name, counter in self._counters.items():
            yield from self._collect(name, counter.finish())

    def comparisons(self) -> Comparisons:
        """The spectra, once `cross` has ended."""
        present = {self._class_names[index]: int(index) for index in np.flatnonzero(self._class_vehicles)}
        return Comparisons(
            governing=self._governing,
            countings={name: builder.spectrum() for name, builder in self._spectra.items()},
            classes={name: self._classes[index].spectrum() for name, index in present.items()},
            class_vehicles={name: int(self._class_vehicles[index]) for name, index in present.items()},
            models=model_effects(self._lines, self._bridge),
        )

    def _register(self, chunk: Vehicles) -> None:
        if not self._class_names:
            self._class_names, self._class_vehicles = (
                chunk.class_names,
                np.zeros(len(chunk.class_names), np.int64),
            )
        if chunk.class_names != self._class_names or (self._timed and not chunk.timed):
            raise InputError(
                "The vehicles and their summary do not belong together. Filter the traffic again."
            )
        self._class_vehicles += np.bincount(chunk.vehicle_class, minlength=len(self._class_names))

    def _count(self, presence: str, histories: Iterable[History]) -> Iterator[Cycles]:
        for history in histories:
            if presence == ALONE:
                history.concurrent[:] = np.repeat(history.classes, np.diff(history.ends, prepend=0))
            for name in (f"{presence}/{counting}" for counting in COUNTINGS):
                self._counters[name].add(history)
                yield from self._collect(name, self._counters[name].take())

    def _collect(self, name: str, cycles: Cycles) -> Iterator[Cycles]:
        self._spectra[name].add(cycles.ranges, cycles.counts)
        if cycles.concurrent_lows is not None and cycles.concurrent_highs is not None and len(cycles):
            # A cycle belongs to the vehicle that causes the end further from zero.
            owners = np.where(cycles.means < 0, cycles.concurrent_lows, cycles.concurrent_highs).astype(
                np.int32
            )
            order = np.argsort(owners, kind="stable")
            for own in np.split(order, np.flatnonzero(np.diff(owners[order])) + 1):
                self._classes[int(owners[own[0]])].add(cycles.ranges[own], cycles.counts[own])
        if name == self._governing:
            yield cycles
