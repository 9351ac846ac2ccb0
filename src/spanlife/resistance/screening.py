"""The checks that all methods share: tests that support no curve, and curves that make no sense."""

import numpy as np

from spanlife.core.caveat import Caveat
from spanlife.resistance.estimate import MIN_SIGMA, Estimate, Model, Unfit
from spanlife.resistance.methods.runout_evidence import loose_limit
from spanlife.resistance.regression import SLOPE_SIGNIFICANCE, own_line, regress
from spanlife.resistance.specimens import FatigueTests

_FIX_SLOPE = "set `prior: welded` for welded joints, or give least_squares a fixed slope, such as `slope: 3`"
#: The tests determine a fatigue limit only if the ends of its 95% interval differ by less than this factor.
_LIMIT_FACTOR = 2
#: An interval of the slope that ends nearer to zero than this has run into its bound.
_FLAT = 1e-3


def screen(tests: FatigueTests, needs_slope: bool = True) -> None:
    """Raise Unfit unless the failures can give a falling line, or its height if the slope is given."""
    failures = tests.without_retests.failures
    needed = 3 if needs_slope else 2
    if len(tests) == 0:
        raise Unfit("There are no tests. Give at least three failures, on two or more stress levels.")
    if tests.runout.all():
        raise Unfit(
            "Every test is a run-out, so there is no life to fit. Test at higher stresses until at least "
            "three specimens fail, or check that the run-out flag is not reversed."
        )
    if len(failures) < needed:
        raise Unfit(
            f"A curve and its scatter need at least {needed} failures, and there "
            f"{'is' if len(failures) == 1 else 'are'} {len(failures)}. Test more specimens to failure"
            + (f", {_FIX_SLOPE}." if len(failures) == 2 else ".")
        )
    if not needs_slope:
        return
    if failures.levels < 2:
        raise Unfit(
            f"All failures are on one stress level ({failures.stress[0]:.4g} MPa), which gives no slope. "
            f"Test on another level, {_FIX_SLOPE}."
        )
    require_distinct_lives(failures)
    line = regress(failures)
    if line.beta1 >= 0:
        raise Unfit(
            "The failures' lives do not fall as stress rises. Check the columns and whether different "
            f"details are mixed; test over a wider range of stress, {_FIX_SLOPE}."
        )
    if line.slope_p_value >= SLOPE_SIGNIFICANCE:
        raise Unfit(
            f"The failures do not show that life falls with stress: the slope of {-line.beta1:.3g} is not "
            f"significant at the one-sided 5% level (p = {line.slope_p_value:.2g}). "
            f"Test more specimens over a wider range of stress, {_FIX_SLOPE}."
        )


def require_distinct_lives(failures: FatigueTests) -> None:
    if np.ptp(failures.ln_cycles) < 1e-9:
        raise Unfit(
            f"All failures have the same life ({failures.cycles[0]:.4g} cycles), which gives no slope. "
            "If these tests were stopped, mark them as run-outs with `runout_cycles`."
        )


def too_little_scatter(tests: FatigueTests, slope: float | None = None) -> list[Caveat]:
    """No method's fit to failures that lie exactly on a line is better than weak."""
    line = own_line(tests) if slope is None else regress(tests.without_retests, slope)
    if line is None or line.sigma > MIN_SIGMA:
        return []
    text = (
        "The failures lie on a line with almost no scatter, far less than real tests show. Check that the "
        "lives were measured, not read off a curve, and repeat each level."
    )
    return [Caveat.warning("too_little_scatter", text)]


def contradicting_runouts(tests: FatigueTests) -> list[Caveat]:
    """Finds run-outs that outlast every failure at a higher stress. A model would take them for a limit."""
    failures, runouts = tests.without_retests.failures, tests.without_retests.runouts
    count = np.sum((runouts.stress > failures.stress.max()) & (runouts.cycles > failures.cycles.max()))
    if count == 0:
        return []
    text = (
        f"Run-outs ({count} here) lasted longer than every failure, and at a higher stress, which no S-N "
        "curve explains; no fatigue limit is credited. Check the run-out flags, and for mixed details."
    )
    return [Caveat.warning("runouts_above_failures", text)]


def wide_intervals(estimate: Estimate) -> list[Caveat]:
    """An estimate is not ok if its own intervals leave the fatigue limit or the slope open."""
    intervals = estimate.intervals
    if estimate.status != "ok":
        return []
    if "limit_mu" in intervals and np.ptp(intervals["limit_mu"]) > np.log(_LIMIT_FACTOR):
        return [loose_limit("median", np.exp(estimate.parameters["limit_mu"]))]
    if not np.isfinite(list(intervals.values())).all() or intervals.get("beta1", (-1, -1))[1] > -_FLAT:
        text = (
            "The slope is not determined: its 95% interval reaches zero. Test over a wider range of stress."
        )
        return [Caveat.warning("slope_not_determined", text)]
    return []


def check_curves(model: Model, tests: FatigueTests) -> None:
    """Raise Unfit unless the quantile curves are positive, falling and in order where tests failed."""
    lives = tests.without_retests.failures.cycles
    ends = np.array([lives.min(), lives.max()])
    curves = np.array([model.stress(ends, probability) for probability in (0.05, 0.5, 0.95)])
    if not np.all(np.isfinite(curves) & (curves > 0)):
        fault = "has no positive stress for some of the lives at which tests failed"
    elif np.any(curves[:, 1] > curves[:, 0] * (1 + 1e-9)):
        fault = "gives a strength that rises with life"
    elif np.any(curves[:-1] > curves[1:] * (1 + 1e-9)):
        fault = "gives 5, 50 and 95% curves that cross"
    else:
        return
    raise Unfit(f"The fitted model {fault}. Test more specimens over a wider range, or use another method.")
