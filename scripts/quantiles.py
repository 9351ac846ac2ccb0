"""The 5, 50 and 95% curves of one dataset's fits."""

from spanlife.resistance.fitted import Fit
from spanlife.resistance.quantiles import quantile_curves, strengths
from spanlife.results.step_file import Result
from spanlife.study.step import Step, run


def main(step: Step) -> None:
    fits = [Fit.from_dict(result.data) for result in step.read_all("fits")]
    tables = {
        "strengths": [row for fit in fits for row in strengths(fit)],
        "quantile_curves": [row for fit in fits for row in quantile_curves(fit)],
    }
    step.write("quantiles", Result(tables))


if __name__ == "__main__":
    run(main, __doc__, inputs=["fits"], outputs=["quantiles"])
