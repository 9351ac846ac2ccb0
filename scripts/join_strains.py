"""Join a measurement's counted files into a loading for each gauge, and find the gauges' faults."""

from spanlife.cycles.measured.measurement import join_files
from spanlife.cycles.measured.settings import MeasurementOptions
from spanlife.results.step_file import Result, read_result
from spanlife.study.step import Step, run


def main(step: Step) -> None:
    options = MeasurementOptions.pick(step.settings)
    findings, measurement = join_files(step.inputs["counted"], lambda path: read_result(path).data, options)
    step.write("measurement", Result.of(findings, measurement.to_dict()))


if __name__ == "__main__":
    run(main, __doc__, inputs=["counted"], outputs=["measurement"])
