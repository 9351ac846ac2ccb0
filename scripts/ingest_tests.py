"""Read a dataset's files of fatigue tests: stress range, cycles, run-outs and retests."""

from spanlife.resistance.reading.datasets import load_tests
from spanlife.resistance.reading.settings import ReadOptions
from spanlife.results.step_file import Result
from spanlife.study.step import Step, run


def main(step: Step) -> None:
    reading = load_tests(step.inputs["files"], ReadOptions.pick(step.settings))
    step.write("tests", Result.of(reading.findings(), reading.quantities))


if __name__ == "__main__":
    run(main, __doc__, inputs=["files"], outputs=["tests"])
