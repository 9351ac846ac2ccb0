"""The checks that all methods share: tests that support no curve, and curves that make no sense."""

import numpy as np

from spanlife.core.caveat import Caveat
from spanlife.resistance.estimate import MIN_SIGMA, Model, Unfit
from spanlife.resistance.regression import regress
from spanlife.resistance.specimens import FatigueTests

_FIX_SLOPE = "give least_squares a fixed slope, such as `slope: 3` for welded details"


def screen(tests: FatigueTests, slope: float | None = None) -> None:
    """Raise Unfit unless the failures can give a falling line. `slope` is the fixed one, if any."""
    failures = tests.without_retests.failures
    needed = 3 if slope is None else 2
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
            + (f", or {_FIX_SLOPE}." if len(failures) == 2 else ".")
        )
    if slope is not None:
        return
    if failures.levels < 2:
        raise Unfit(
            f"All failures are on one stress level ({failures.stress[0]:.4g} MPa), which gives no slope. "
            f"Test on another level, or {_FIX_SLOPE}."
        )
    if np.ptp(failures.ln_cycles) < 1e-9:
        raise Unfit(
            f"All failures have the same life ({failures.cycles[0]:.4g} cycles), which gives no slope. "
            "If these tests were stopped, mark them as run-outs with `runout_cycles`."
        )
    line = regress(failures)
    if line.beta1 >= 0:
        raise Unfit(
            "The failures' lives do not fall as stress rises. Check the columns and whether different "
            f"details are mixed; test over a wider range of stress, or {_FIX_SLOPE}."
        )
    if line.slope_p_value >= 0.05:
        raise Unfit(
            f"The failures do not show that life falls with stress: the slope of {-line.beta1:.3g} is not "
            f"significant at the one-sided 5% level (p = {line.slope_p_value:.2g}). "
            f"Test more specimens over a wider range of stress, or {_FIX_SLOPE}."
        )


def too_little_scatter(tests: FatigueTests, slope: float | None = None) -> list[Caveat]:
    """No method's fit to failures that lie exactly on a line is better than weak."""
    if regress(tests.without_retests, slope).sigma > MIN_SIGMA:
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
