"""Whether the run-outs say anything about a fatigue limit."""

import numpy as np
from scipy.special import stdtr

from spanlife.core.caveat import Caveat
from spanlife.resistance.regression import own_line, regress
from spanlife.resistance.specimens import FatigueTests

#: A run-out carries no information if the straight line alone gives it less than this chance to have failed.
_CERTAIN_SURVIVAL = 1e-3


def default_limit_bounds(tests: FatigueTests) -> tuple[float, float]:
    """The median limit is sought between these stresses. At the lower one it no longer bends the curve."""
    return float(tests.failures.stress.min()) / 4, float(tests.stress.max())


def no_limit(tests: FatigueTests, cause: str = "The tests show no fatigue limit") -> Caveat:
    """The usual weakness of real series. `cause` is a clause that says how the method came to it."""
    lowest = tests.without_retests.failures.stress.min()
    text = f"{cause}, so none is credited. Long tests below {lowest:.3g} MPa could show one."
    return Caveat.note("no_fatigue_limit", text)


def loose_limit(part: str, near: float) -> Caveat:
    """Run-outs support a limit near a stress, but leave its `part` open."""
    text = (
        f"The run-outs support a fatigue limit, but do not determine its {part}, so the curves at long lives "
        f"are uncertain. Test on levels a few percent apart around {near:.3g} MPa, until at least two of "
        "them have both failures and run-outs."
    )
    return Caveat.note("loose_fatigue_limit", text)


def missing_evidence(tests: FatigueTests) -> str:
    """Empty where two or more run-outs outlast the failures' straight line; otherwise a clause that says so.

    A run-out short of that line would have survived without any limit, and a single one may be a stray.
    Above the failures' mean stress, a run-out points to a mixed series rather than to a limit.
    """
    line, runouts = regress(tests.without_retests), tests.runouts
    x = runouts.ln_stress
    outlasting = int(np.sum((runouts.ln_cycles > line.beta0 + line.beta1 * x) & (x <= line.centre)))
    if outlasting >= 2:
        return ""
    if outlasting == 1:
        return (
            "Only one run-out at low stress outlasts the failures' line, too few to support a fatigue limit"
        )
    return "No run-out supports a fatigue limit"


def without_uninformative_runouts(tests: FatigueTests) -> FatigueTests:
    """Leave out the run-outs that the failures' straight line gives a 99.9% chance to survive.

    They were stopped too early to say anything, but would move a search's bounds and a chain's path.
    """
    line, x = own_line(tests), tests.ln_stress
    if line is None:
        return tests
    scores = (tests.ln_cycles - line.beta0 - line.beta1 * x) / (line.sigma * np.sqrt(1 + line.leverage(x)))
    return tests.take(~tests.runout | tests.retest | (stdtr(line.freedom, scores) > _CERTAIN_SURVIVAL))
