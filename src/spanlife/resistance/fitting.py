"""One way to fit any method."""

from dataclasses import replace
from importlib import import_module
from numbers import Integral
from typing import Any

from spanlife.core.errors import InputError
from spanlife.core.settings import Positive
from spanlife.resistance.fitted import Estimate, Fit, Unfit, method_module, tests_for
from spanlife.resistance.methods import METHODS
from spanlife.resistance.screening import check_curves, contradiction, doubts, screen
from spanlife.resistance.settings import FitOptions
from spanlife.resistance.specimens import FatigueTests

DEFAULT_SEED = 1


class _Keywords(FitOptions):
    runout_cycles: Positive | None = None


def fit(tests: Any, method: str, *, seed: int | None = None, **options: Any) -> Fit:
    """Fit S-N curves to a DataFrame with the columns stress (range, MPa), cycles and runout.

    `method` is least_squares, bilinear_ml, bilinear_bayes, random_limit, weibull, stussi or recommended.
    `options` are a dataset's in config.yaml, such as slope, tensile_strength or runout_cycles; each
    method ignores those of the others. Tests that support no curve give the status "unfit", not an error.

    >>> tests = {"stress": [200, 200, 100, 100], "cycles": [1e5, 2e5, 8e5, 16e5], "runout": [0, 0, 0, 0]}
    >>> round(fit(tests, "least_squares").parameters["beta1"], 6)
    -3.0
    """
    if seed is None:
        seed = DEFAULT_SEED
    if isinstance(seed, bool) or not isinstance(seed, Integral) or seed < 0:
        raise InputError(f"seed must be a whole number, 0 or more; found {seed!r}.")
    keywords = _Keywords.parse(options)
    series = FatigueTests.from_columns(tests)
    if keywords.runout_cycles:
        stopped = series.runout | (series.cycles >= keywords.runout_cycles)
        series = FatigueTests.from_columns(vars(series) | {"runout": stopped})
    if isinstance(method, str) and method == "recommended":
        return import_module("spanlife.resistance.recommend").recommended_fit(series, keywords, int(seed))
    return fit_method(series, method, keywords, int(seed))


def fit_method(tests: FatigueTests, method: str, options: FitOptions, seed: int = DEFAULT_SEED) -> Fit:
    """Screen the tests, run one method and check its curves. Unsuitable tests give an unfit Fit."""
    module = method_module(method)
    used = tests_for(method, tests)
    own = {name: getattr(options, name) for name in METHODS[method]}
    try:
        screen(used, own.get("slope"))
        estimate = module.fit(tests if getattr(module, "SEES_RETESTS", False) else used, options, seed)
        if not estimate.model.always_sound:
            check_curves(estimate.model, used)
    except Unfit as reason:
        estimate = Estimate("unfit", str(reason))
    else:
        if message := contradiction(used):
            estimate = replace(estimate, status="weak", message=message, limit=None)
        if reasons := doubts(used, own.get("slope")):
            kept = [estimate.message] if estimate.status == "weak" else []
            estimate = replace(estimate, status="weak", message=" ".join(reasons + kept))
    if left_out := len(tests) - len(used):
        note = f"{left_out} {'retest is' if left_out == 1 else 'retests are'} left out of this method."
        estimate = replace(estimate, message=f"{estimate.message} {note}")
    return Fit(**vars(estimate), method=method, tests=tests, options=own, seed=seed)
