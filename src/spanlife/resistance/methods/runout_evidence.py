"""Whether the run-outs say anything about a fatigue limit."""

import numpy as np
from scipy.special import stdtr

from spanlife.resistance.regression import regress
from spanlife.resistance.specimens import FatigueTests

#: A run-out carries no information if the straight line alone gives it less than this chance to have failed.
_CERTAIN_SURVIVAL = 1e-3


def default_limit_bounds(tests: FatigueTests) -> tuple[float, float]:
    """The median limit is sought between these stresses. At the lower one it no longer bends the curve."""
    return float(tests.failures.stress.min()) / 4, float(tests.stress.max())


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
    """Leave out run-outs below every failure that the straight line gives a 99.9% chance to survive."""
    line, x = regress(tests), tests.ln_stress
    scores = (tests.ln_cycles - line.beta0 - line.beta1 * x) / (line.sigma * np.sqrt(1 + line.leverage(x)))
    return tests.take(
        (tests.stress >= tests.failures.stress.min()) | (stdtr(line.freedom, scores) > _CERTAIN_SURVIVAL)
    )
