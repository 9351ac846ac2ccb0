"""Read one of a logger's files, in whichever format, screen its gauges and count their cycles."""

from spanlife.cycles.measured.counted_file import count_file
from spanlife.cycles.measured.settings import CountingOptions
from spanlife.results.step_file import Result
from spanlife.study.step import Step, run


def main(step: Step) -> None:
    counted = count_file(step.path("file"), CountingOptions.pick(step.settings))
    step.write("counted", Result(data=counted.to_dict()))


if __name__ == "__main__":
    run(main, __doc__, inputs=["file"], outputs=["counted"])
