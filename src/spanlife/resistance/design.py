"""From a fit's curved 5% quantile to the straight design curve that the damage stage uses."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtr

from spanlife.core import numbers
from spanlife.core.arrays import Floats
from spanlife.core.caveat import Caveat
from spanlife.resistance.curve import SNCurve
from spanlife.resistance.estimate import FatigueLimit
from spanlife.resistance.fitted import Fit
from spanlife.resistance.methods import METHODS
from spanlife.resistance.methods.bilinear.model import Bilinear
from spanlife.resistance.methods.least_squares import PredictionBound
from spanlife.resistance.settings import SLOPES

REFERENCE_CYCLES = 2e6
#: EN shifts the mean line to the prediction bound at this life, and assumes a knee there for straight bars.
EN_CYCLES = 1e6
#: A design curve further above the 5% curve than this, in percent of stress, earns a warning.
TOLERATED_EXCESS = 5.0

#: A borrowed slope is uncertain, so the 5% curve falls away beyond the tests. The design line follows it out
#: to this life, or to this multiple of the longest failure if that is more.
_CHORD_CYCLES, _CHORD_FACTOR = 1e7, 10
#: Lives are sought between these logarithms, far beyond any test and well inside a float's range.
_LN_LIVES = (-100.0, 100.0)
#: The search for the line below a 5% curve ends when it is this close in ln S, or after so many halvings.
_LINE_TOLERANCE, _MOST_HALVINGS = 2e-4, 12
#: A median that falls by less than this in ln S over the tested lives is taken to fall by this much.
_LEAST_DROP = 1e-3


@dataclass(frozen=True)
class Design:
    """`curve` has Haibach's slope 2k − 1 below its knee, if any; `median_limit` is then set, in MPa."""

    curve: SNCurve
    median_limit: float | None
    #: How the curve was drawn, in a sentence.
    rule: str


def design_curve(fit: Fit) -> Design | None:
    """The curve that governs; None for an unfit fit."""
    if fit.model is None:
        return None
    if isinstance(fit.model, PredictionBound):
        return _en_design(fit)
    ceiling = float(fit.used.failures.stress.min())
    if isinstance(fit.model, Bilinear) and fit.status == "ok":
        slope, reference = _papers_line(fit)
        rule = "The median's slope, from the 5% curve's point at the highest tested stress"
    else:
        if METHODS[fit.method].needs_prior:
            lives = fit.failed_lives[0], max(_CHORD_CYCLES, _CHORD_FACTOR * fit.failed_lives[1])
            slope, how = _chord_slope(fit, lives, 0.05), "The 5% curve's mean slope"
            where = f"from the shortest tested life to {numbers.cycles(lives[1])} cycles"
        else:
            lives, slope, how = fit.failed_lives, mean_slope(fit), "The median's mean slope"
            where = "over the lives at which tests failed"
        ceiling = min(ceiling, fit.stress(fit.failed_lives[1], 0.05)) if fit.limit else ceiling
        margin = fit.options.get("extrapolation_margin", 0.0)
        reference = _line_below(fit, slope, lives) * (1 - margin)
        gap = f"at least {100 * margin:g}% in stress" if margin else "on or"
        rule = f"{how}, {gap} below the 5% curve {where}"
    if fit.limit is None:
        return Design(_curve(fit, slope, reference), None, f"{rule}; no knee, as no limit is supported.")
    knee = limit_quantile(fit.limit, 0.05)
    place = "at the 5% fatigue limit" if knee <= ceiling else "lowered from the 5% limit to suit the failures"
    curve = _curve(fit, slope, reference, min(knee, ceiling))
    return Design(curve, limit_quantile(fit.limit, 0.5), f"{rule}; the knee is {place}.")


def curve_caveats(fit: Fit) -> list[Caveat]:
    """Where the knee or the slope of a fit that has a curve promises more than the tests show."""
    caveats = []
    if knee_cycles := fit.options.get("knee_cycles"):
        knee = float(_en_curve(fit, knee_cycles).stress(knee_cycles))
        if below := int(np.sum(fit.used.failures.stress < knee)):
            text = (
                f"{below} of the tests failed below the knee that knee_cycles assumes ({knee:.4g} MPa at "
                f"{knee_cycles:.3g} cycles), so there is no fatigue limit there. Raise or remove knee_cycles."
            )
            caveats.append(Caveat.warning("failures_below_knee", text))
    if not fit.options.get("slope") and not SLOPES.holds(mean_slope(fit)):
        text = (
            f"The fitted slope is outside the usual {SLOPES}, so lives at other stresses than those "
            "tested cannot be trusted. Check the columns of stress and life. Otherwise test over a wider "
            "range of stress, or use least_squares with a fixed `slope`."
        )
        caveats.append(Caveat.doubt("implausible_fitted_slope", text))
    return caveats


def design_caveats(fit: Fit, design: Design) -> list[Caveat]:
    """The lines that follow EN and D'Angelo et al. can cross the 5% curve that they replace."""
    excess = unsafe_percent(fit, design.curve)
    text = f"The design curve lies up to {excess:.0f}% above the fitted 5% curve, where tests failed."
    return [Caveat.warning("design_above_fit", text)] if excess > TOLERATED_EXCESS else []


def papers_curve(fit: Fit) -> SNCurve | None:
    """The design curve of D'Angelo et al. followed to the letter, with a knee whatever the tests say."""
    if isinstance(fit.model, PredictionBound):
        return _en_curve(fit, fit.options["knee_cycles"] or EN_CYCLES)
    if isinstance(fit.model, Bilinear) and _reaches_5_percent(fit):
        limit = FatigueLimit(fit.model.limit_mu, fit.model.limit_sigma)
        return _curve(fit, *_papers_line(fit), limit_quantile(limit, 0.05))
    return None


def unsafe_percent(fit: Fit, curve: SNCurve) -> float:
    """The most by which `curve` exceeds the fit's 5% stress, over the lives at which tests failed."""
    lives = np.append(np.geomspace(*fit.failed_lives, 33), np.clip(curve.knee_cycles, *fit.failed_lives))
    return max(round(100 * float(np.max(curve.stress(lives) / fit.stress(lives, 0.05) - 1)), 6), 0.0)


def limit_quantile(limit: FatigueLimit, probability: float) -> float:
    """A quantile in MPa of a new specimen's fatigue limit, such as CAFL5%, over all parameter sets."""
    low, high = np.min(limit.mu - 9 * limit.sigma), np.max(limit.mu + 9 * limit.sigma)
    return float(
        np.exp(brentq(lambda x: np.mean(ndtr((x - limit.mu) / limit.sigma)) - probability, low, high))
    )


def mean_slope(fit: Fit) -> float:
    """The slope of the median's chord, over the lives at which tests failed."""
    return _chord_slope(fit, fit.failed_lives, 0.5)


def _chord_slope(fit: Fit, lives: tuple[float, float], probability: float) -> float:
    drop = float(np.log(np.divide(*fit.stress(lives, probability))))
    return float(np.log(lives[1] / lives[0])) / max(drop, _LEAST_DROP)


def _en_curve(fit: Fit, knee_cycles: float | None) -> SNCurve:
    slope = -fit.parameters["beta1"]
    reference = _moved(fit.stress(EN_CYCLES, 0.05), EN_CYCLES, slope)
    knee = None if knee_cycles is None else reference * _power(REFERENCE_CYCLES / knee_cycles, 1 / slope)
    return _curve(fit, slope, reference, knee)


def _en_design(fit: Fit) -> Design:
    knee_cycles = fit.options["knee_cycles"]
    curve = _en_curve(fit, knee_cycles)
    rule = "The mean line, shifted to the 5% prediction bound at 1e6 cycles"
    if knee_cycles is None:
        return Design(curve, None, f"{rule}; no knee, as knee_cycles is not set.")
    return Design(curve, fit.stress(knee_cycles, 0.5), f"{rule}; the knee is assumed, at knee_cycles.")


def _reaches_5_percent(fit: Fit) -> bool:
    """Whether the 5% curve has a point at the highest tested stress, at a life that can be represented."""
    shortest, longest = fit.stress(np.exp(_LN_LIVES), 0.05)
    return bool(longest < fit.used.stress.max() < shortest)


def _papers_line(fit: Fit) -> tuple[float, float]:
    """Slope and reference stress of the linearisation in D'Angelo et al., section 2."""
    model, top = fit.model, fit.used.stress.max(keepdims=True)
    assert model is not None
    ln_life = brentq(lambda y: model.cdf(top, np.exp([y]))[0] - 0.05, *_LN_LIVES, xtol=1e-9)
    slope = -fit.parameters["beta1"]
    return slope, _moved(float(top[0]), float(np.exp(ln_life)), slope)


def _line_below(fit: Fit, slope: float, lives: tuple[float, float]) -> float:
    """The reference stress of the highest line of this slope below the 5% curve between two lives."""

    def references(y: Floats) -> Floats:
        return np.log(fit.stress(np.exp(y), 0.05)) + (y - np.log(REFERENCE_CYCLES)) / slope

    y = np.log(np.geomspace(*lives, 9))
    heights = references(y)
    for _ in range(_MOST_HALVINGS):
        # How far the curve may dip between two points, judged by how it bends at each of them.
        bends = np.pad(np.maximum(np.diff(np.diff(heights) / np.diff(y)), 0), 1, mode="edge")
        floors = np.minimum(heights[:-1], heights[1:]) - np.diff(y) * (bends[:-1] + bends[1:]) / 4
        unsettled = np.flatnonzero(floors < heights.min() - _LINE_TOLERANCE)
        if len(unsettled) == 0:
            break
        middles = (y[unsettled] + y[unsettled + 1]) / 2
        y, heights = (
            np.insert(y, unsettled + 1, middles),
            np.insert(heights, unsettled + 1, references(middles)),
        )
    return float(np.exp(floors.min()))


def _moved(stress: float, cycles: float, slope: float) -> float:
    """The stress at REFERENCE_CYCLES on the line through a point."""
    return stress * _power(cycles / REFERENCE_CYCLES, 1 / slope)


def _power(base: float, exponent: float) -> float:
    """Kept representable for lines that are all but flat or upright."""
    return float(np.exp(np.clip(exponent * np.log(base), -200, 200)))


def _curve(fit: Fit, slope: float, reference: float, knee_stress: float | None = None) -> SNCurve:
    knees = () if knee_stress is None else (REFERENCE_CYCLES * _power(reference / knee_stress, slope),)
    return SNCurve(
        reference_stress=reference,
        reference_cycles=REFERENCE_CYCLES,
        # Below a slope of 1, Haibach's rule would steepen the curve without end.
        slopes=(slope, max(2 * slope - 1, slope))[: 1 + len(knees)],
        knee_cycles=knees,
        lowest_tested_stress=float((fit.used if fit.limit else fit.used.failures).stress.min()),
        source=f"{fit.method} fit to {len(fit.used)} tests",
    )
