"""Find the reliability indexes of one detail, for each of its curves and ADTTs."""

from spanlife.cycles.loading import Loading
from spanlife.damage.settings import ServiceOptions, StressOptions
from spanlife.reliability.detail import detail_reliability
from spanlife.reliability.inspections.settings import InspectionOptions
from spanlife.reliability.settings import ReliabilityOptions
from spanlife.results.step_file import Result
from spanlife.study.curves import named_curves
from spanlife.study.step import Step, run


def main(step: Step) -> None:
    findings = detail_reliability(
        Loading.from_dict(step.read("crossing").data["loading"]),
        named_curves(step),
        StressOptions.pick(step.settings),
        ServiceOptions.pick(step.settings),
        ReliabilityOptions.parse(step.settings.get("reliability") or {}, "reliability"),
        step.settings.get("seed", 1),
        InspectionOptions.pick(step.settings).inspections,
    )
    step.write("reliability", Result.of(findings))


if __name__ == "__main__":
    run(main, __doc__, inputs=["crossing", "designs", "recommendations"], outputs=["reliability"])
