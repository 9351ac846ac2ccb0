"""A detail with a stress spectrum has the limit state Δ − Σ n/N, with N about the median curve."""

import math

import numpy as np

from spanlife.core.arrays import Floats
from spanlife.reliability.assessment import LimitState
from spanlife.reliability.distributions import Lognormal
from spanlife.reliability.parameters import GivenSets, Parameters
from spanlife.reliability.sampling.hypercube import stress_factor
from spanlife.reliability.settings import ReliabilityOptions
from spanlife.reliability.spectrum_damage import SpectrumDamage
from spanlife.resistance.curve import CurveDraws, SNCurve

#: The parameter sets are ranked by their damage in an ordinary failure: about one standard deviation more
#: stress, and a life and a fatigue limit two standard deviations below their medians.
_RANKING_LN_FACTOR, _RANKING_SCORE = 0.1, -2.0

_STRESS = ("stress", stress_factor(0).description)
_SCATTER = ("scatter", "scatter of life about the median curve")
_KNEE = ("knee", "scatter of the fatigue limit")
_PARAMETERS = ("parameters", "uncertainty of the fitted parameters")


def fixed_curve_state(curve: SNCurve, damage: SpectrumDamage, options: ReliabilityOptions) -> LimitState:
    """A catalogue or user's curve. Its lives are shifted and scattered; its knees stay at their stresses."""
    factor, scatter = Lognormal.from_moments(1, options.stress_cv), options.scatter * math.log(10)
    offset = 0.0 if curve.probability == 0.5 else options.median_offset

    def ln_damage(u: Floats) -> Floats:
        return damage.on_curve(curve, factor.ln_value(u[:, 0])) - scatter * (offset + u[:, 1])

    return LimitState((_STRESS, _SCATTER), ln_damage, Lognormal.from_moments(1, options.miner_cv))


def fitted_curve_state(
    parameters: Parameters, damage: SpectrumDamage, options: ReliabilityOptions
) -> LimitState:
    """Each draw has its own median line, and scatters about it by that line's σ alone.

    The design curve plays no part: its margin already stands for the scatter and the uncertainty.
    """
    factor, first = Lognormal.from_moments(1, options.stress_cv), parameters.dimensions
    limits = parameters.at(np.zeros((1, first))).limit_sigma
    knee = (_KNEE,) if limits is not None and limits.any() else ()

    def ln_damage(u: Floats) -> Floats:
        sets = parameters.at(u[:, :first])
        knee_score = u[:, -1] if knee else 0.0
        return _ln_damage(damage, sets, factor.ln_value(u[:, first]), u[:, first + 1], knee_score)

    return LimitState(
        (_PARAMETERS,) * first + (_STRESS, _SCATTER) + knee,
        ln_damage,
        Lognormal.from_moments(1, options.miner_cv),
        lambda u, shares: parameters.relative_error(u[:, :first], shares),
    )


def _ln_damage(
    damage: SpectrumDamage, sets: CurveDraws, ln_factor: Floats, scatter: Floats | float, knee: Floats | float
) -> Floats:
    ln_knee = (
        None if sets.limit_mu is None or sets.limit_sigma is None else sets.limit_mu + sets.limit_sigma * knee
    )
    return damage.on_lines(sets.beta0, -sets.beta1, ln_knee, ln_factor) - sets.sigma * scatter


def given_sets(sets: CurveDraws, damage: SpectrumDamage) -> GivenSets:
    ln_factor = np.full(len(sets.sigma), _RANKING_LN_FACTOR)
    return GivenSets(sets, _ln_damage(damage, sets, ln_factor, _RANKING_SCORE, _RANKING_SCORE))
