"""The crossing stage: a traffic and a detail's settings become a loading."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from spanlife.bridge.crossing.comparisons import Comparisons
from spanlife.bridge.crossing.cycles import detail_lines
from spanlife.bridge.crossing.every_counting import EveryCounting
from spanlife.bridge.crossing.rows import crossing_findings
from spanlife.bridge.dynamic import dynamic_caveats
from spanlife.bridge.settings import BridgeOptions, DetailOptions
from spanlife.bridge.sweep.history import check_lanes
from spanlife.core.findings import Findings
from spanlife.cycles.cycle_file import CycleFile
from spanlife.cycles.loading import Loading
from spanlife.traffic.summary import TrafficSummary
from spanlife.traffic.vehicles import Vehicles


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
) -> CrossedDetail:
    """Drive the chunks of `vehicles` over the detail's lines, and write the counted cycles to `file`."""
    influence = detail_lines(bridge, detail)
    check_lanes(influence.lines, traffic.lanes)
    counting = EveryCounting(influence.lines, bridge, traffic.timed)
    file.write(counting.cross(vehicles))
    comparisons = counting.comparisons()
    own = [*influence.caveats, *dynamic_caveats(bridge)]
    spectrum = comparisons.countings[comparisons.governing]
    loading = Loading(spectrum, detail.unit, traffic.exposure, (*own, *traffic.caveats), file)
    findings = crossing_findings(loading, comparisons.governing, influence, bridge, detail)
    findings.caveats += own
    return CrossedDetail(findings, loading, comparisons)
