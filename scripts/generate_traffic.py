"""Generate synthetic traffic from a fleet's YAML file, filter it and describe it."""

from spanlife.results.step_file import Result
from spanlife.study.step import Step, run
from spanlife.traffic.settings import FleetOptions, SelectionOptions
from spanlife.traffic.synthetic.fleet import load_fleet
from spanlife.traffic.synthetic.vehicle_file import write_fleet


def main(step: Step) -> None:
    fleet, options = load_fleet(step.path("fleet")), SelectionOptions.pick(step.settings)
    adtt, seed = FleetOptions.pick(step.settings).adtt, step.settings.get("seed", 1)
    findings, summary = write_fleet(fleet, step.outputs["vehicles"], options, adtt, seed)
    step.write("summary", Result.of(findings, summary.to_dict()))


if __name__ == "__main__":
    run(main, __doc__, inputs=["fleet"], outputs=["vehicles", "summary"])
