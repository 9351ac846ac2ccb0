"""The 5, 50 and 95% curves of one dataset's fits."""

from spanlife.resistance.fitted import Fit
from spanlife.resistance.rows.quantiles import quantile_findings
from spanlife.results.step_file import Result
from spanlife.study.step import Step, run


def main(step: Step) -> None:
    fits = [Fit.from_dict(result.data) for result in step.read_all("fits")]
    step.write("quantiles", Result.of(quantile_findings(fits)))


if __name__ == "__main__":
    run(main, __doc__, inputs=["fits"], outputs=["quantiles"])
