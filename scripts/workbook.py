"""Write the study's tables as one Excel workbook."""

from spanlife.results.workbook import write_workbook
from spanlife.study.step import Step, run


def main(step: Step) -> None:
    write_workbook(step.read("study"), step.outputs["workbook"])


if __name__ == "__main__":
    run(main, __doc__, inputs=["study"], outputs=["workbook"])
