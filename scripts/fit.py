"""Fit one statistical method to one dataset's tests. Settings: method, seed, and the method's options."""

from spanlife.resistance.fit_method import DEFAULT_SEED, fit_method
from spanlife.resistance.rows.fit import fit_findings
from spanlife.resistance.settings import FitOptions
from spanlife.resistance.specimens import FatigueTests, place_in_file
from spanlife.results.step_file import Result
from spanlife.study.step import Step, run


def main(step: Step) -> None:
    read = step.read("tests")
    places = [place_in_file(row["file"], row["row"]) for row in read.tables["tests"]]
    tests = FatigueTests.from_columns(read.data, places)
    method, seed = step.settings.get("method", ""), step.settings.get("seed", DEFAULT_SEED)
    fit = fit_method(tests, method, FitOptions.pick(step.settings), seed)
    step.write("fit", Result.of(fit_findings(fit), fit.to_dict()))


if __name__ == "__main__":
    run(main, __doc__, inputs=["tests"], outputs=["fit"])
