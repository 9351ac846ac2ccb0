"""Fit one statistical method to one dataset's tests. Settings: method, seed, and the method's options."""

from spanlife.resistance.fitting import DEFAULT_SEED, fit_method
from spanlife.resistance.sensitivity import prior_sensitivity
from spanlife.resistance.settings import FitOptions
from spanlife.resistance.specimens import FatigueTests
from spanlife.results.step_file import Result
from spanlife.study.step import Step, run


def main(step: Step) -> None:
    tests = FatigueTests.from_columns(step.read("tests").data)
    method = step.settings.get("method", "")
    fit = fit_method(tests, method, FitOptions.pick(step.settings), step.settings.get("seed", DEFAULT_SEED))
    first = tests.without_retests
    summary = {
        "method": method,
        "status": fit.status,
        "message": fit.message,
        "failures": len(first.failures),
        "runouts": len(first.runouts),
        "retests": len(fit.used) - len(first),
        "log_likelihood": fit.log_likelihood,
    }
    parameters = [
        {"method": method, "parameter": name, "value": value}
        | dict(zip(("lower", "upper"), fit.intervals.get(name, (None, None)), strict=True))
        for name, value in fit.parameters.items()
    ]
    tables = {
        "fits": [summary],
        "parameters": parameters,
        "diagnostics": [{"method": method, "name": name, "value": v} for name, v in fit.diagnostics.items()],
        "prior_sensitivity": prior_sensitivity(fit),
    }
    warnings = [] if fit.status == "ok" else [f"{method} is {fit.status}. {fit.message}"]
    step.write("fit", Result(tables, fit.to_dict(), warnings))


if __name__ == "__main__":
    run(main, __doc__, inputs=["tests"], outputs=["fit"])
