"""Compare one dataset's fits with code curves, and find the highest curve of each proposed shape."""

from spanlife.resistance.catalogue import catalogue_curve
from spanlife.resistance.comparison_rows import (
    comparison_rows,
    comparison_warnings,
    curve_rows,
    proposal_rows,
)
from spanlife.resistance.curve import SNCurve
from spanlife.resistance.curve_settings import CompareOptions
from spanlife.resistance.fitted import Fit
from spanlife.results.step_file import Result
from spanlife.study.step import Step, run


def main(step: Step) -> None:
    options, fixed = CompareOptions.pick(step.settings), step.settings.get("fixed_curves", {})
    fits = [Fit.from_dict(result.data) for result in step.read_all("fits")]
    curves = {
        name: SNCurve.from_dict(fixed[name]) if name in fixed else catalogue_curve(name)
        for name in options.compare
    }
    tables = {
        "code_comparison": comparison_rows(fits, curves),
        "proposals": proposal_rows(fits, options.proposals),
        "comparison_curves": curve_rows(fits, curves),
    }
    step.write("comparison", Result(tables, warnings=comparison_warnings(tables["code_comparison"])))


if __name__ == "__main__":
    run(main, __doc__, inputs=["fits"], outputs=["comparison"])
