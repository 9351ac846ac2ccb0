"""Fit one method: screen the tests, run the method, and check its curves."""

from collections.abc import Iterator
from dataclasses import replace

from spanlife.core import numbers
from spanlife.core.errors import InputError, suggest
from spanlife.resistance.curve_names import RECOMMENDED
from spanlife.resistance.estimate import Estimate, Unfit
from spanlife.resistance.fitted import Fit, tests_for
from spanlife.resistance.methods import METHODS, Method
from spanlife.resistance.methods.runout_evidence import without_uninformative_runouts
from spanlife.resistance.plausibility import reversed_marks
from spanlife.resistance.screening import (
    check_curves,
    contradicting_runouts,
    screen,
    too_little_scatter,
    wide_intervals,
)
from spanlife.resistance.settings import FitOptions
from spanlife.resistance.specimens import FatigueTests
from spanlife.resistance.staircase import says_little_of_a_curve, staircase

DEFAULT_SEED = 1


def fit_method(tests: FatigueTests, method: str, options: FitOptions, seed: int = DEFAULT_SEED) -> Fit:
    """Unsuitable tests give an unfit Fit, not an error."""
    if not isinstance(method, str) or method not in METHODS:
        raise InputError(f"unknown method {method!r}. {suggest(method, [*METHODS, RECOMMENDED])}")
    used = tests_for(method, tests)
    own = {name: getattr(options, name) for name in METHODS[method].options}
    try:
        estimate = _estimate(tests, used, METHODS[method], options, seed)
    except Unfit as reason:
        estimate = Estimate("unfit", str(reason))
    else:
        estimate = estimate.weakened(wide_intervals(estimate))
        if conflicts := contradicting_runouts(used):
            estimate = replace(estimate.weakened(conflicts), limit=None)
        estimate = estimate.weakened(too_little_scatter(used, own.get("slope")))
    estimate = _with_staircase(estimate, used)
    estimate = replace(estimate, message=" ".join([estimate.message, *_left_out(tests, used)]))
    return Fit(**vars(estimate), method=method, tests=tests, options=own, seed=seed)


def _estimate(
    tests: FatigueTests, used: FatigueTests, method: Method, options: FitOptions, seed: int
) -> Estimate:
    if flipped := reversed_marks(tests.without_retests):
        raise Unfit(flipped[0].text)
    slope_is_given = method.needs_prior or ("slope" in method.options and options.slope is not None)
    screen(used, needs_slope=not slope_is_given)
    estimator, _ = method.load()
    estimate = estimator(
        without_uninformative_runouts(tests) if method.passes_on_retests else used, options, seed
    )
    if estimate.model and not estimate.model.always_sound:
        check_curves(estimate.model, used)
    return estimate


def _with_staircase(estimate: Estimate, tests: FatigueTests) -> Estimate:
    """A staircase says little of a curve, and much of the strength at the life where tests were stopped."""
    found = staircase(tests.without_retests) if says_little_of_a_curve(tests) else None
    if found is None:
        return estimate
    text = (
        f"Taken as a staircase, the tests put the mean fatigue strength at {numbers.cycles(found.cycles)} "
        f"cycles at {found.mean:.4g} MPa (95% interval: {found.lower:.4g} to {found.upper:.4g} MPa)."
    )
    return replace(
        estimate,
        message=f"{text} {estimate.message}",
        parameters=estimate.parameters | {"mean_strength": found.mean},
        intervals=estimate.intervals | {"mean_strength": (found.lower, found.upper)},
    )


def _left_out(tests: FatigueTests, used: FatigueTests) -> Iterator[str]:
    if retests := int(tests.retest.sum() - used.retest.sum()):
        yield f"{retests} {'retest is' if retests == 1 else 'retests are'} left out of this method."
    if early := len(tests.without_retests) - len(used.without_retests):
        yield f"Run-outs that were stopped too early to say anything ({early} here) are left out."
