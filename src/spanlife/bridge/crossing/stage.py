"""The crossing stage: a traffic and a detail's settings become a loading."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from spanlife.bridge.crossing.comparisons import Comparisons
from spanlife.bridge.crossing.cycles import Crossing, detail_lines, runs_of_days
from spanlife.bridge.crossing.every_counting import EveryCounting
from spanlife.bridge.crossing.rows import crossing_findings
from spanlife.bridge.crossing.worst_truck import WorstTruck
from spanlife.bridge.doubts import bridge_doubts, detail_doubts
from spanlife.bridge.settings import BridgeOptions, DetailOptions
from spanlife.bridge.sweep.history import check_lanes
from spanlife.bridge.tables import WORST_TRUCKS
from spanlife.core.caveat import Caveat
from spanlife.core.errors import InputError
from spanlife.core.findings import Findings
from spanlife.cycles.compression import RangeRule, ReducedCompression, whole_ranges
from spanlife.cycles.counted import Cycles
from spanlife.cycles.cycle_file import PART, CycleFile
from spanlife.cycles.daily import DailyTally
from spanlife.cycles.loading import Loading
from spanlife.cycles.spectrum import Spectrum, SpectrumBuilder
from spanlife.traffic.summary import TrafficSummary
from spanlife.traffic.vehicles import Vehicles

NOT_COMPARED = Caveat.warning(
    "simplified_counting",
    "The chosen simplification of the counting may give less damage than the exact count, with which it "
    "was not compared. Remove the settings counting and presence to use that one.",
)


@dataclass(frozen=True)
class CrossedDetail:
    """`findings` are the crossing's own tables and caveats. The rest is for the later stages."""

    findings: Findings
    loading: Loading
    comparisons: Comparisons

    def to_dict(self) -> dict[str, Any]:
        return {"loading": self.loading.to_dict(), "comparisons": self.comparisons.to_dict()}


def cross_detail(
    vehicles: Iterable[Vehicles],
    traffic: TrafficSummary,
    bridge: BridgeOptions,
    detail: DetailOptions,
    file: CycleFile,
    stress_per_effect: float | None = None,
    seed: int = 1,
) -> CrossedDetail:
    """Drive the chunks of `vehicles` over the detail's lines, and write the counted cycles to `file`.

    Only a detail with a `permanent_stress` needs `stress_per_effect`, and only lateral scatter the `seed`.
    """
    own = _OwnCount(traffic, bridge, detail, stress_per_effect, seed)
    others = EveryCounting(own.influence.lines, bridge, traffic, own.rule)

    worst = WorstTruck(own.influence.lines, bridge)

    def shared(chunk: Vehicles) -> Vehicles:
        others.add(chunk)
        worst.add(chunk)
        return chunk

    spectrum = SpectrumBuilder()
    file.write(own.cross(map(shared, vehicles), spectrum))
    loading, comparisons = own.loading(spectrum.spectrum(), file), others.finish()
    findings = crossing_findings(loading, comparisons.governing, own.influence, bridge, detail)
    findings.add(WORST_TRUCKS, worst.rows())
    findings.caveats += own.caveats
    return CrossedDetail(findings, loading, comparisons)


def load_detail(
    vehicles: Iterable[Vehicles],
    traffic: TrafficSummary,
    bridge: BridgeOptions,
    detail: DetailOptions,
    stress_per_effect: float | None = None,
    seed: int = 1,
) -> tuple[Findings, Loading]:
    """Find the same loading and doubts as `cross_detail`, in memory, without tables or comparisons."""
    own = _OwnCount(traffic, bridge, detail, stress_per_effect, seed)
    spectrum = SpectrumBuilder(keep=True)
    for _ in own.cross(vehicles, spectrum):
        pass
    caveats = own.caveats + [NOT_COMPARED] * (bridge.counting != "rainflow" or bridge.presence != "together")
    return Findings(caveats=caveats), own.loading(spectrum.spectrum(), spectrum.uncompressed(PART))


def _range_rule(detail: DetailOptions, stress_per_effect: float | None) -> RangeRule:
    if detail.permanent_stress is None:
        return whole_ranges
    if stress_per_effect is None:
        raise InputError("permanent_stress needs the detail's stress_per_effect. Add it.")
    sign = 1 if detail.tension_from == "positive" else -1
    return ReducedCompression(detail.permanent_stress, sign * stress_per_effect)


class _OwnCount:
    """Counts a traffic in the way that the bridge's settings choose."""

    def __init__(
        self,
        traffic: TrafficSummary,
        bridge: BridgeOptions,
        detail: DetailOptions,
        stress_per_effect: float | None,
        seed: int,
    ) -> None:
        self.influence, self.rule = detail_lines(bridge, detail, seed), _range_rule(detail, stress_per_effect)
        check_lanes(self.influence.lines, traffic.lanes)
        self.caveats = [
            *detail_doubts(bridge, detail, self.influence, traffic),
            *bridge_doubts(bridge, traffic),
        ]
        self._traffic, self._unit = traffic, detail.unit
        alone = bridge.model_copy(update={"presence": "one_at_a_time"})
        self._crossing = Crossing(self.influence.lines, bridge if traffic.timed else alone)
        self._days = DailyTally()

    def cross(self, vehicles: Iterable[Vehicles], spectrum: SpectrumBuilder) -> Iterator[Spectrum]:
        """Cross the whole traffic, add its cycles to `spectrum`, and yield them in their order."""
        last_day = 0
        for chunk in vehicles:
            for day, cycles in self._crossing.by_day(chunk):
                yield self._gather(day, cycles, spectrum)
            for last_day, start, stop in runs_of_days(chunk.time):
                self._days.add_size(
                    last_day, int(np.count_nonzero(chunk.gross[start:stop] > self._traffic.truck_weight))
                )
        cycles = self._crossing.finish()
        yield self._gather(last_day, cycles, spectrum)

    def loading(self, spectrum: Spectrum, uncompressed: Iterable[Spectrum]) -> Loading:
        """The loading, once `cross` has ended."""
        caveats = (*self.caveats, *self._traffic.caveats)
        return Loading(
            spectrum, self._unit, self._traffic.exposure, caveats, uncompressed, self._days.daily()
        )

    def _gather(self, day: int, counted: Cycles, spectrum: SpectrumBuilder) -> Spectrum:
        cycles = Spectrum(self.rule(counted), counted.counts)
        spectrum.add(cycles.ranges, cycles.counts)
        self._days.add(day, cycles.ranges, cycles.counts)
        return cycles
