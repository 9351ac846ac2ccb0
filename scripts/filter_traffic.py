"""Merge a site's parsed records in order of time, deal with their faults, filter them and describe them."""

from spanlife.core.errors import InputError
from spanlife.results.step_file import Result
from spanlife.study.step import Step, run
from spanlife.traffic.records.vehicle_file import filter_records
from spanlife.traffic.settings import SelectionOptions


def main(step: Step) -> None:
    if not step.inputs["records"]:
        raise InputError("--records takes one file or more. See --help.")
    options = SelectionOptions.pick(step.settings)
    findings, summary = filter_records(step.inputs["records"], step.outputs["vehicles"], options)
    step.write("summary", Result.of(findings, summary.to_dict()))


if __name__ == "__main__":
    run(main, __doc__, inputs=["records"], outputs=["vehicles", "summary"])
