"""A detail with a stress spectrum has the limit state Δ − Σ n/N, with N about the median curve."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from spanlife.core.arrays import Floats
from spanlife.reliability.assessment import LimitState
from spanlife.reliability.distributions import Lognormal
from spanlife.reliability.parameters import GivenSets, Parameters
from spanlife.reliability.sampling.hypercube import stress_factor
from spanlife.reliability.settings import ReliabilityOptions
from spanlife.reliability.spectrum_damage import CurveDamage, SpectrumDamage
from spanlife.resistance.curve import CurveDraws

#: The parameter sets are ranked by their damage in an ordinary failure: about one standard deviation more
#: stress, and a life and a fatigue limit two standard deviations below their medians.
_RANKING_LN_FACTOR, _RANKING_SCORE = 0.1, -2.0

_STRESS = ("stress", stress_factor(0).description)
_SCATTER = ("scatter", "scatter of life about the median curve")
_KNEE = ("knee", "scatter of the fatigue limit")
_PARAMETERS = ("parameters", "uncertainty of the fitted parameters")


@dataclass(frozen=True)
class FixedCurve:
    """On a catalogue or user's curve, lives are shifted and scattered. Its knees stay at their stresses."""

    damage: CurveDamage
    stress_factor: Lognormal
    #: A detail's life over the curve's.
    scatter: Lognormal
    #: The Miner sum at failure.
    capacity: Lognormal

    @classmethod
    def of(cls, damage: CurveDamage, options: ReliabilityOptions) -> Self:
        sigma = options.scatter * math.log(10)
        offset = 0.0 if damage.curve.probability == 0.5 else options.median_offset
        factor, capacity = (Lognormal.from_moments(1, cv) for cv in (options.stress_cv, options.miner_cv))
        return cls(damage, factor, Lognormal(offset * sigma, sigma), capacity)

    @cached_property
    def resistance(self) -> Lognormal:
        """The Miner sum on the curve itself at which a detail fails: the capacity times the scatter."""
        return Lognormal(
            self.capacity.mu + self.scatter.mu, math.hypot(self.capacity.sigma, self.scatter.sigma)
        )

    @property
    def state(self) -> LimitState:
        def ln_damage(u: Floats, ln_stress: float) -> Floats:
            on_curve = self.damage.ln_sum(self.stress_factor.ln_value(u[:, 0]) + ln_stress)
            return on_curve - self.scatter.ln_value(u[:, 1])

        return LimitState((_STRESS, _SCATTER), ln_damage, self.capacity)


def fitted_curve_state(
    parameters: Parameters, damage: SpectrumDamage, options: ReliabilityOptions
) -> LimitState:
    """Each draw has its own median line, and scatters about it by that line's σ alone.

    The design curve plays no part: its margin already stands for the scatter and the uncertainty.
    """
    factor, first = Lognormal.from_moments(1, options.stress_cv), parameters.dimensions
    limits = parameters.at(np.zeros((1, first))).limit_sigma
    knee = (_KNEE,) if limits is not None and limits.any() else ()

    def ln_damage(u: Floats, ln_stress: float) -> Floats:
        sets = parameters.at(u[:, :first])
        knee_score = u[:, -1] if knee else 0.0
        return _ln_damage(damage, sets, factor.ln_value(u[:, first]) + ln_stress, u[:, first + 1], knee_score)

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


def given_sets(sets: CurveDraws, damage: SpectrumDamage, independent_share: float) -> GivenSets:
    ln_factor = np.full(len(sets.sigma), _RANKING_LN_FACTOR)
    return GivenSets(
        sets, _ln_damage(damage, sets, ln_factor, _RANKING_SCORE, _RANKING_SCORE), independent_share
    )
