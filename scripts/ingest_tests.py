"""Read a dataset's files of fatigue tests: stress range, cycles, run-outs and retests."""

from spanlife.resistance.reading.datasets import QUANTITIES, load_tests
from spanlife.resistance.reading.settings import ReadOptions
from spanlife.results.step_file import Result
from spanlife.study.step import Step, run


def main(step: Step) -> None:
    reading = load_tests(step.inputs["files"], ReadOptions.pick(step.settings))
    columns = {name: reading.tests[name].tolist() for name in (*QUANTITIES, "file", "row")}
    tables = {
        "tests": [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)],
        "readings": [{"file": file, "reading": " ".join(notes)} for file, notes in reading.notes.items()],
    }
    step.write("tests", Result(tables, {name: reading.tests[name] for name in QUANTITIES}, reading.warnings))


if __name__ == "__main__":
    run(main, __doc__, inputs=["files"], outputs=["tests"])
