"""Drive a traffic over a bridge, and count the cycles of one detail's load effect."""

from spanlife.bridge.crossing.stage import cross_detail
from spanlife.bridge.settings import BridgeOptions, DetailOptions
from spanlife.cycles.cycle_file import CycleFile
from spanlife.results.step_file import Result
from spanlife.study.step import Step, run
from spanlife.traffic.store import read_with_progress
from spanlife.traffic.summary import TrafficSummary


def main(step: Step) -> None:
    detail = DetailOptions.pick(step.settings)
    crossed = cross_detail(
        read_with_progress(step.path("vehicles"), "crossing"),
        TrafficSummary.from_dict(step.read("traffic").data),
        BridgeOptions.pick(step.settings),
        detail.with_file(step.path("influence")) if step.inputs["influence"] else detail,
        CycleFile(step.outputs["cycles"]),
        step.settings.get("stress_per_effect"),
        step.settings.get("seed", 1),
    )
    step.write("crossing", Result.of(crossed.findings, crossed.to_dict()))


if __name__ == "__main__":
    run(main, __doc__, inputs=["vehicles", "traffic", "influence"], outputs=["cycles", "crossing"])
