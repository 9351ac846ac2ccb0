"""Linearise one dataset's fits to design curves."""

from spanlife.resistance.fitted import Fit
from spanlife.resistance.rows.design import design_findings
from spanlife.results.step_file import Result
from spanlife.study.step import Step, run


def main(step: Step) -> None:
    fits = [Fit.from_dict(result.data) for result in step.read_all("fits")]
    findings, curves = design_findings(step.labels["dataset"], fits)
    step.write("designs", Result.of(findings, {"curves": [curve.to_dict() for curve in curves]}))


if __name__ == "__main__":
    run(main, __doc__, inputs=["fits"], outputs=["designs"])
