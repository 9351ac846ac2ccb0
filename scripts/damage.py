"""Find the Miner damage and the life of one detail under one loading, for each of its curves and ADTTs."""

from spanlife.bridge.crossing.comparisons import Comparisons
from spanlife.cycles.cycle_file import CycleFile
from spanlife.cycles.loading import Loading
from spanlife.damage.assessment import assess_damage
from spanlife.damage.settings import ServiceOptions, StressOptions
from spanlife.results.step_file import Result
from spanlife.study.curves import fitted_curves, named_curves
from spanlife.study.step import Step, run


def main(step: Step) -> None:
    source = step.read("crossing").data
    cycles = CycleFile(step.path("cycles")) if step.inputs["cycles"] else None
    findings = assess_damage(
        Loading.from_dict(source["loading"], cycles),
        named_curves(step),
        ServiceOptions.pick(step.settings),
        StressOptions.pick(step.settings),
        Comparisons.from_dict(source["comparisons"]) if "comparisons" in source else None,
        fitted_curves(step),
        written_out=True,
    )
    step.write("damage", Result.of(findings))


if __name__ == "__main__":
    run(main, __doc__, inputs=["cycles", "crossing", "designs", "recommendations"], outputs=["damage"])
