"""On a catalogue or user's curve, β is an integral over the factor on stress alone.

The scatter of life and the Miner sum at failure are both lognormal, so their product is one lognormal
resistance R. With u the standard normal variable of the factor on stress, and D(u) the damage on the median
curve, the probability of failure is ∫ φ(u) · P[R < D(u)] du.
"""

import math
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri, ndtri_exp

from spanlife.core.arrays import Floats
from spanlife.reliability.assessment import LIFE_PROBABILITIES, Assessment
from spanlife.reliability.distributions import Lognormal
from spanlife.reliability.limit_states import FixedCurve
from spanlife.reliability.lognormal_fit import BATCH, FIRST_BATCHES, DamageFit
from spanlife.reliability.roots import falling_root
from spanlife.reliability.sampling.hypercube import uncorrelated_hypercube
from spanlife.reliability.sampling.weighted import LN_ZERO, Index, WeightedDraws, ln_outcome, ln_sum

#: The integral runs over this many standard deviations each way: as far as the samplers look for damage.
REACH = 24.0
#: A cell is at most this wide. It is narrower where the damage would otherwise cross the resistance's
#: standard deviation within one cell. These widths keep the error of β below 0.005.
WIDEST_CELL, NARROWEST_CELL = 0.1, 0.005
#: Where the outermost cells hold more than this share of the probability, some of it lies beyond the reach.
EDGE_SHARE = 1e-4
#: The share without damage is given to as many digits as a sample would show.
SHARE_DIGITS = 4


class StressIntegral(WeightedDraws):
    """The points are the middles of cells of u, the weights add up to 1, and the capacity is R."""

    def index(self, ln_scales: ArrayLike) -> Index:
        ln_damage = self.ln_damage + np.atleast_1d(np.asarray(ln_scales, dtype=float))[:, None]
        ln_parts = self.ln_weight + ln_outcome(self.capacity, ln_damage, fails=True)
        # A probability near 1 has lost its digits, so there β comes from that of survival.
        likely = ln_sum(ln_parts) > math.log(0.5)
        ln_parts[likely] = self.ln_weight + ln_outcome(self.capacity, ln_damage[likely], fails=False)
        ln_rarer = ln_sum(ln_parts)
        inside = np.maximum(ln_parts[:, 0], ln_parts[:, -1]) < ln_rarer + math.log(EDGE_SHARE)
        beta = ndtri_exp(ln_rarer) * np.where(likely, 1, -1)
        return Index(beta, np.zeros_like(beta), (inside | (len(self.u) == 1)) & (ln_rarer > LN_ZERO / 2))

    def ln_scale_at(self, betas: ArrayLike) -> Floats:
        def excess(wanted: float, ln_scale: float) -> float:
            return float(self.index(ln_scale).beta[0]) - wanted

        def scale(wanted: float) -> float:
            # The start is right if the factor on stress takes an equal part in the failure.
            at = min(int(np.searchsorted(self.u[:, 0], wanted / math.sqrt(2))), len(self.u) - 1)
            ln_damage = max(self.ln_damage[at], self.ln_damage[np.isfinite(self.ln_damage)][0])
            start = float(self.capacity.ln_value(-wanted / math.sqrt(2))) - ln_damage
            return falling_root(partial(excess, wanted), start, slope=1 / float(self.capacity.slope(0.0)))

        return np.array([scale(wanted) for wanted in np.asarray(betas, dtype=float)])


def stress_integral(limit: FixedCurve, ln_stress: float = 0.0) -> StressIntegral:
    """Divide u into cells. A cell ends wherever a frequent range passes the cut-off, since D jumps there."""
    factor, resistance = limit.stress_factor, limit.resistance
    u, ln_weight = np.zeros(1), np.zeros(1)
    if factor.sigma:
        width = resistance.sigma / (factor.sigma * max(limit.damage.curve.slopes))
        even = np.linspace(-REACH, REACH, 1 + round(2 * REACH / np.clip(width, NARROWEST_CELL, WIDEST_CELL)))
        jumps = factor.standard(limit.damage.ln_jumps - ln_stress)
        edges = np.union1d(even, jumps[np.abs(jumps) < REACH])
        u = (edges[1:] + edges[:-1]) / 2
        ln_weight = np.log(np.diff(edges)) - u**2 / 2
    ln_damage = limit.damage.ln_sum(factor.ln_value(u) + ln_stress)
    return StressIntegral(u[:, None], ln_damage, ln_weight - ln_sum(ln_weight), resistance)


@dataclass(frozen=True, eq=False)
class IntegratedAssessment(Assessment):
    """Only the test of the lognormal fit, and `beta` with a given number of `draws`, depend on the seed."""

    limit: FixedCurve

    @cached_property
    def plain(self) -> WeightedDraws:
        u = uncorrelated_hypercube(FIRST_BATCHES * BATCH, len(self.state.variables), self._stream(1))
        return WeightedDraws(u, self.state.ln_damage(u), np.zeros(len(u)), self.state.capacity)

    @cached_property
    def _integral(self) -> StressIntegral:
        return stress_integral(self.limit)

    @cached_property
    def weighted(self) -> StressIntegral | None:
        return self._integral if np.isfinite(self._integral.ln_damage[-1]) else None

    def stressed(self, ln_stress: float) -> StressIntegral:
        return stress_integral(self.limit, ln_stress) if ln_stress else self._integral

    def exact_beta(self, ln_scales: ArrayLike) -> Index:
        index = self._integral.index(ln_scales)
        beta, error = np.where(index.converged, [index.beta, index.error], np.nan)
        return Index(beta, error, index.converged)

    def bounds(self, case: int) -> tuple[float, float]:
        if self.design.converged[case]:
            return float(self.design.beta[case]), float(self.design.beta[case])
        # Only the last cells and what lies beyond them matter. They start more than a unit inside the reach.
        safe = self._integral.index(self.horizon.design_scales[case]).beta[0] > 0
        return (REACH - 2, math.inf) if safe else (-math.inf, 2 - REACH)

    def why_undetermined(self, case: int) -> tuple[str, str]:
        return "The outcome is too certain to be integrated", "Check the stresses."

    @cached_property
    def life_scales(self) -> Floats:
        betas = -ndtri(LIFE_PROBABILITIES)
        return np.full(len(betas), np.inf) if self.weighted is None else self.weighted.ln_scale_at(betas)

    def _alphas(self, case: int) -> Floats:
        stress, resistance = self._integral.sensitivity(self.horizon.design_scales[case])
        parts = np.array([self.limit.scatter.sigma, self.limit.capacity.sigma]) / self.limit.resistance.sigma
        return np.array([stress, *resistance * parts])

    @cached_property
    def fit(self) -> DamageFit | None:
        """Without a given number of `draws`, this is the fit that ever more of them would settle on."""
        if self.options.draws:
            return super().fit
        if self.weighted is None:
            return None
        damaging = np.isfinite(self.weighted.ln_damage)
        ln_damage, weights = self.weighted.ln_damage[damaging], np.exp(self.weighted.ln_weight[damaging])
        mean = np.average(ln_damage, weights=weights)
        variance = np.average((ln_damage - mean) ** 2, weights=weights) + self.limit.scatter.sigma**2
        lognormal = Lognormal(float(mean) - self.limit.scatter.mu, math.sqrt(variance))
        return DamageFit(lognormal, 1.0 if damaging.all() else min(float(weights.sum()), 1.0))

    @property
    def zero_share(self) -> float:
        if self.options.draws:
            return super().zero_share
        return round(1 - self.fit.damaging_share, SHARE_DIGITS) if self.fit else 1.0

    def fitted_error(self) -> Floats:
        return super().fitted_error() if self.options.draws else np.zeros(len(self.horizon.annual))
