"""Names the failures that lie far out of line with the others, and shows what they do to the curve."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtr

from spanlife.core import numbers
from spanlife.core.caveat import Caveat
from spanlife.resistance.design import REFERENCE_CYCLES, design_curve
from spanlife.resistance.estimate import MIN_SIGMA
from spanlife.resistance.fit_method import fit_method
from spanlife.resistance.fitted import Fit
from spanlife.resistance.regression import own_line, regress
from spanlife.resistance.settings import FitOptions
from spanlife.resistance.specimens import FatigueTests

#: A stray is one that a sound series would hold with less than this chance, and whose life is off by more
#: than this factor. Both were chosen on real series, to find tenfold typos and little else.
_SIGNIFICANCE, _FACTOR = 0.03, 5
#: Among fewer failures than this, none can be told from the rest.
_FEWEST_FAILURES = 5
#: A series with more strays than this is of mixed details rather than mistyped.
_MOST_STRAYS = 3
#: Strays are a doubt if they raise the design curve by more than this factor, at one of these lives.
_TOLERATED_GAIN, _LIVES = 1.05, (REFERENCE_CYCLES, 1e8)


@dataclass(frozen=True)
class Stray:
    """`position` is the test's in its series, and `expected` its life on the line through the others."""

    position: int
    expected: float


def find_strays(tests: FatigueTests) -> list[Stray]:
    """The worst comes first. The test is Bonferroni's, on the externally studentised residuals."""
    strays: list[Stray] = []
    positions = np.flatnonzero(~tests.runout & ~tests.retest)
    while len(positions) >= _FEWEST_FAILURES and len(strays) < _MOST_STRAYS:
        failures = tests.take(positions)
        line = own_line(failures) or regress(failures, slope=0)  # on one level, their mean serves
        residuals = failures.ln_cycles - line.beta0 - line.beta1 * failures.ln_stress
        # A failure that is alone on one of two levels decides the slope, and has no residual.
        spare = np.maximum(1 - line.leverage(failures.ln_stress), 1e-9)
        from_others, freedom = residuals / spare, line.freedom - 1
        variances = np.maximum((residuals @ residuals - residuals * from_others) / freedom, MIN_SIGMA**2)
        scores = np.abs(residuals) / np.sqrt(variances * spare)
        worst = int(np.argmax(scores))
        chance = 2 * len(failures) * stdtr(freedom, -scores[worst])
        if chance > _SIGNIFICANCE or abs(from_others[worst]) < np.log(_FACTOR):
            break
        expected = np.exp(np.clip(failures.ln_cycles[worst] - from_others[worst], -700, 700))
        strays.append(Stray(int(positions[worst]), float(expected)))
        positions = np.delete(positions, worst)
    return strays


def stray_caveats(fit: Fit, other_fits: Sequence[Fit] = ()) -> list[Caveat]:
    """One caveat on all the strays of a fit's tests. They stay in the fit: only the engineer may drop one.

    It is a doubt if they raise the design curve of this fit or of one of the others.
    """
    strays, tests = find_strays(fit.tests), fit.tests
    if not strays:
        return []
    others = tests.take(np.delete(np.arange(len(tests)), [stray.position for stray in strays]))
    without = _refit(fit, others)
    named = [
        f"The test in {tests.places[stray.position]} is far out of line: {tests.cycles[stray.position]:,.0f} "
        f"cycles at {tests.stress[stray.position]:g} MPa, where the others suggest about "
        f"{numbers.significant(stray.expected, 2)}."
        for stray in strays
    ]
    it = "it" if len(strays) == 1 else "them"
    text = (
        f"{' '.join(named)} By {fit.method}, the 5% strength at 2×10⁶ cycles is {_strength(fit)} with {it}, "
        f"and {_strength(without)} without. The fits include {it}. Check the laboratory's record; then "
        "correct the value, or leave the row out (`skip_rows`)."
    )
    pairs = [(fit, without), *((one, _refit(one, others)) for one in other_fits if one is not fit)]
    if raised := [one.method for one, refit in pairs if _is_higher(one, refit)]:
        effect = f"At long lives, the design curve is higher with {it} ({', '.join(raised)})."
        return [Caveat.doubt("stray_test", f"{text} {effect}")]
    return [Caveat.warning("stray_test", text)]


def _refit(fit: Fit, tests: FatigueTests) -> Fit:
    return fit_method(tests, fit.method, FitOptions.parse(fit.options), fit.seed)


def _is_higher(fit: Fit, other: Fit) -> bool:
    """Any design curve is higher than none."""
    ours, theirs = design_curve(fit), design_curve(other)
    if ours is None or theirs is None:
        return ours is not None
    return bool(np.any(ours.curve.stress(_LIVES) > _TOLERATED_GAIN * theirs.curve.stress(_LIVES)))


def _strength(fit: Fit) -> str:
    stress = fit.stress(REFERENCE_CYCLES, 0.05)
    return f"{stress:.3g} MPa" if np.isfinite(stress) else "not determined"
