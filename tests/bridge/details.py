"""Runs the crossing and damage stages in memory, on given vehicles."""

from dataclasses import replace

import numpy as np

from spanlife.bridge.crossing.stage import cross_detail
from spanlife.bridge.settings import BridgeOptions, DetailOptions
from spanlife.core.exposure import Exposure
from spanlife.cycles.cycle_file import CycleFile
from spanlife.damage.assessment import assess_damage
from spanlife.damage.settings import ServiceOptions, StressOptions
from spanlife.resistance.curve import SNCurve
from spanlife.resistance.design_curve import DesignCurve
from spanlife.traffic.summary import LaneTraffic, TrafficSummary

#: EN 1993-1-9's category 90.
CATEGORY_90 = SNCurve(90, 2e6, (3, 5), (5e6,), 1e8)
MIDSPAN = {
    "spans": [28],
    "dynamic_factor": 1.0,
    "effect": "moment",
    "at": 14,
    "lane_shares": {1: 1.0, 2: 0.5},
    "stress_per_effect": 0.02,
    "curves": ["own"],
}


def summary(vehicles, days=7, truck_weight=62, **changes):
    trucks = vehicles.gross > truck_weight
    lanes = [LaneTraffic(int(n), np.mean(vehicles.lane[trucks] == n)) for n in np.unique(vehicles.lane)]
    exposure = Exposure(days, trucks.sum() / days, len(vehicles))
    return replace(
        TrafficSummary(tuple(lanes), vehicles.timed, exposure, truck_weight=truck_weight), **changes
    )


def assess(vehicles, folder, traffic=None, curve=CATEGORY_90, **changes):
    """The findings of both stages. `changes` are settings of the bridge or the detail; None removes one."""
    settings = {key: value for key, value in (MIDSPAN | changes).items() if value is not None}
    bridge, detail = BridgeOptions.pick(settings), DetailOptions.pick(settings)
    crossed = cross_detail(
        [vehicles],
        traffic or summary(vehicles),
        bridge,
        detail,
        CycleFile(folder / "cycles"),
        settings["stress_per_effect"],
    )
    service, stress = ServiceOptions.pick(settings), StressOptions.pick(settings)
    findings = assess_damage(
        crossed.loading, [DesignCurve("own", curve)], service, stress, crossed.comparisons, written_out=True
    )
    findings.include(crossed.findings)
    return findings


def doubts(findings):
    return {caveat.code for caveat in findings.caveats if caveat.severity == "doubt"}
