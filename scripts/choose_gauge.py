"""Give a measured detail the loading of its gauge. Settings: channel and stress_per_effect."""

from spanlife.cycles.measured.detail import measured_loading
from spanlife.cycles.measured.measurement import Measurement
from spanlife.results.step_file import Result
from spanlife.study.step import Step, run


def main(step: Step) -> None:
    measurement = Measurement.from_dict(step.read("measurement").data)
    channel, factor = step.settings.get("channel"), step.settings.get("stress_per_effect", 1.0)
    findings, loading = measured_loading(measurement, channel, factor)
    step.write("loading", Result.of(findings, {"loading": loading.to_dict()}))


if __name__ == "__main__":
    run(main, __doc__, inputs=["measurement"], outputs=["loading"])
