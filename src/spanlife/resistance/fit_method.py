"""Fit one method: screen the tests, run the method, and check its curves."""

from dataclasses import replace

from spanlife.core.errors import InputError, suggest
from spanlife.resistance.curve_names import RECOMMENDED
from spanlife.resistance.estimate import Estimate, Unfit
from spanlife.resistance.fitted import Fit
from spanlife.resistance.methods import METHODS
from spanlife.resistance.plausibility import reversed_marks
from spanlife.resistance.screening import check_curves, contradicting_runouts, screen, too_little_scatter
from spanlife.resistance.settings import FitOptions
from spanlife.resistance.specimens import FatigueTests

DEFAULT_SEED = 1


def fit_method(tests: FatigueTests, method: str, options: FitOptions, seed: int = DEFAULT_SEED) -> Fit:
    """Unsuitable tests give an unfit Fit, not an error."""
    if not isinstance(method, str) or method not in METHODS:
        raise InputError(f"unknown method {method!r}. {suggest(method, [*METHODS, RECOMMENDED])}")
    entry = METHODS[method]
    estimator, _ = entry.load()
    used = tests if entry.uses_retests else tests.without_retests
    own = {name: getattr(options, name) for name in entry.options}
    try:
        screen(used, own.get("slope"))
        estimate = estimator(tests if entry.passes_on_retests else used, options, seed)
        assert estimate.model is not None
        if not estimate.model.always_sound:
            check_curves(estimate.model, used)
    except Unfit as reason:
        causes = [doubt.text for doubt in reversed_marks(tests.without_retests)]
        estimate = Estimate("unfit", " ".join([*causes, str(reason)]))
    else:
        if conflicts := reversed_marks(tests.without_retests) or contradicting_runouts(used):
            estimate = replace(estimate.weakened(conflicts), limit=None)
        estimate = estimate.weakened(too_little_scatter(used, own.get("slope")))
    if left_out := len(tests) - len(used):
        note = f"{left_out} {'retest is' if left_out == 1 else 'retests are'} left out of this method."
        estimate = replace(estimate, message=f"{estimate.message} {note}")
    return Fit(**vars(estimate), method=method, tests=tests, options=own, seed=seed)
