"""Compare one dataset's fits with code curves, and find the highest curve of each proposed shape."""

from spanlife.resistance.catalogue import catalogue_curve
from spanlife.resistance.curve import SNCurve
from spanlife.resistance.curve_settings import CompareOptions
from spanlife.resistance.fitted import Fit
from spanlife.resistance.rows.comparison import comparison_findings
from spanlife.results.step_file import Result
from spanlife.study.step import Step, run


def main(step: Step) -> None:
    options, fixed = CompareOptions.pick(step.settings), step.settings.get("fixed_curves", {})
    fits = [Fit.from_dict(result.data) for result in step.read_all("fits")]
    curves = {
        name: SNCurve.from_dict(fixed[name]) if name in fixed else catalogue_curve(name)
        for name in options.compare
    }
    step.write("comparison", Result.of(comparison_findings(fits, curves, options.proposals)))


if __name__ == "__main__":
    run(main, __doc__, inputs=["fits"], outputs=["comparison"])
