"""A limit state, capacity − damage, is assessed by sampling: with a lognormal fit, and without one."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_ndtr, ndtri

from spanlife.core.arrays import Flags, Floats
from spanlife.reliability.distributions import Capacity
from spanlife.reliability.horizon import Horizon
from spanlife.reliability.lognormal_fit import (
    DamageFit,
    draw_until_steady,
    fit_damage,
    index_error,
    paper_index,
)
from spanlife.reliability.sampling.hypercube import LnDamage, uncorrelated_hypercube
from spanlife.reliability.sampling.importance import importance_sample
from spanlife.reliability.sampling.weighted import TOLERANCE, Index, WeightedDraws
from spanlife.reliability.settings import ReliabilityOptions

#: This standard error of β is enough to tell which of a deck's girders may govern.
SCREENING_TOLERANCE = 0.04
#: A verdict needs β this many standard errors from its target. A bound picked from many values needs more.
VERDICT_ERRORS, BOUND_ERRORS = 2, 3
#: Where sampling has not converged, bounds are sought at these distances in ln(damage).
BOUND_DISTANCES = np.geomspace(0.1, 200, 120)
#: By Markov's inequality, chance makes an estimate this many times too high once in as many runs at most.
CONTRADICTION = 1000
#: The shares of details that have failed at the ages `life_05`, `life_50` and `life_95`.
LIFE_PROBABILITIES = (0.05, 0.5, 0.95)

MEETS, BELOW, UNDECIDED, NO_DAMAGE = "meets target", "below target", "undecided", "no damage"


@dataclass(frozen=True)
class LimitState:
    """`variables` name and describe the columns that `model` takes; several columns may share a name."""

    variables: tuple[tuple[str, str], ...]
    model: LnDamage
    capacity: Capacity
    #: The relative error of a probability that comes from the model's own inputs, given the draws and
    #: their shares in that probability. Infinite where those inputs do not determine it.
    input_error: Callable[[Floats, Floats], float] | None = None

    def ln_damage(self, u: Floats) -> Floats:
        values = self.model(u)
        if not np.all(values < np.inf):
            raise FloatingPointError("the damage of a draw is not a finite number")
        return values


class Influence(NamedTuple):
    """A variable explains `damage_share` of the damage's scatter, and has the sensitivity factor `alpha`."""

    variable: str
    description: str
    damage_share: float | None
    alpha: float


@dataclass(frozen=True, eq=False)
class Assessment:
    """Each part is computed when first asked for, from a random stream of its own."""

    state: LimitState
    horizon: Horizon
    options: ReliabilityOptions
    seed: int
    #: A screening is less exact, and looks at the design life alone.
    screening: bool = False

    @property
    def tolerance(self) -> float:
        return SCREENING_TOLERANCE if self.screening else TOLERANCE

    def _stream(self, number: int) -> np.random.Generator:
        return np.random.default_rng([self.seed, number])

    @cached_property
    def plain(self) -> WeightedDraws:
        """Unweighted Latin hypercube draws, taken until the lognormal fit's β is within the tolerance."""
        state, scales = self.state, self.horizon.design_scales
        u, ln_damage = draw_until_steady(
            state.ln_damage, len(state.variables), state.capacity, scales, self.tolerance, self._stream(1)
        )
        return WeightedDraws(u, ln_damage, np.zeros(len(u)), state.capacity)

    @cached_property
    def sample(self) -> Floats:
        """ln(recorded damage) in the draws behind `beta`."""
        if not self.options.draws:
            return self.plain.ln_damage
        u = uncorrelated_hypercube(self.options.draws, len(self.state.variables), self._stream(2))
        return self.state.ln_damage(u)

    @cached_property
    def fit(self) -> DamageFit | None:
        return fit_damage(self.sample)

    def fitted_beta(self, ln_scales: Floats) -> Floats:
        """β of the lognormal fit, for each multiple of the damage. It is NaN without a fit."""
        return self.fit.index(self.state.capacity, ln_scales) if self.fit else np.full_like(ln_scales, np.nan)

    def fitted_error(self) -> Floats:
        return index_error(self.sample, self.state.capacity, self.horizon.design_scales)

    def fifty_draws(self) -> tuple[Floats, Floats]:
        """`beta` at the design life as the paper's 50 draws give it, and its scatter between hypercubes."""
        state, scales = self.state, self.horizon.design_scales
        return paper_index(state.ln_damage, len(state.variables), state.capacity, scales, self._stream(5))

    @cached_property
    def weighted(self) -> WeightedDraws | None:
        """The draws behind `beta_exact`; None where no draw does damage."""
        model, design, rng = self.state.ln_damage, self.horizon.design_scales, self._stream(3)
        yearly = design if self.screening else self.horizon.yearly_scales.ravel()
        target = None if self.screening else self.options.target_beta
        return importance_sample(model, self.plain, design, yearly, target, self.tolerance, rng)

    def exact_beta(self, ln_scales: ArrayLike) -> Index:
        """β and its error are NaN where the sampling has not converged."""
        scales = np.atleast_1d(np.asarray(ln_scales, dtype=float))
        if self.weighted is None:
            return Index(
                np.full_like(scales, np.nan), np.full_like(scales, np.nan), np.zeros(len(scales), bool)
            )
        index, relative = self.weighted.index(scales), np.zeros(len(scales))
        if self.state.input_error:
            for at in np.flatnonzero(index.converged):
                shares = self.weighted.shares(scales[at], fails=index.beta[at] >= 0)
                relative[at] = self.state.input_error(self.weighted.u, shares)
        converged = index.converged & np.isfinite(relative) & ~self._contradicted(scales)
        beta, error = np.where(converged, [index.beta, index.error_with(relative)], np.nan)
        return Index(beta, error, converged)

    def _contradicted(self, ln_scales: Floats) -> Flags:
        """Whether the plain draws show failures that importance sampling has missed."""
        assert self.weighted is not None
        plain, weighted = (log_ndtr(-draws.index(ln_scales).beta) for draws in (self.plain, self.weighted))
        return plain > weighted + math.log(CONTRADICTION)

    @cached_property
    def design(self) -> Index:
        """`beta_exact` at the design life, for each ADTT."""
        return self.exact_beta(self.horizon.design_scales)

    def target_years(self) -> list[float | None]:
        """For each ADTT, the age at which `beta_exact` falls to the target."""
        scale = (
            math.inf if self.weighted is None else self.weighted.ln_scale_at([self.options.target_beta])[0]
        )
        known = math.isfinite(scale) and self.exact_beta(scale).converged[0]
        return self.horizon.ages(scale if known else math.inf)

    @cached_property
    def life_scales(self) -> Floats:
        """The multiples of the recorded damage (logs) that 5, 50 and 95% of details do not outlast."""
        return self.plain.ln_scale_at(-ndtri(LIFE_PROBABILITIES))

    def bounds(self, case: int) -> tuple[float, float]:
        """What `beta_exact` lies between at the design life, for the ADTT numbered `case`.

        Where sampling has not converged there, β still lies above its value for any greater damage, and
        below its value for any smaller one.
        """
        if self.weighted is None:
            return math.inf, math.inf
        if self.design.converged[case]:
            beta, error = self.design.beta[case], self.design.error[case]
            return float(beta - VERDICT_ERRORS * error), float(beta + VERDICT_ERRORS * error)
        scale = self.horizon.design_scales[case]
        if self._contradicted(np.array([scale]))[0]:
            return -math.inf, math.inf
        later, earlier = self.exact_beta(scale + BOUND_DISTANCES), self.exact_beta(scale - BOUND_DISTANCES)
        low = (later.beta - BOUND_ERRORS * later.error)[later.converged].max(initial=-np.inf)
        plain = self.plain.index(scale)  # however few failures the plain draws show, they limit the bound
        low = min(low, plain.beta[0] - BOUND_ERRORS * plain.error[0])
        high = (earlier.beta + BOUND_ERRORS * earlier.error)[earlier.converged].min(initial=np.inf)
        return float(low), float(high)

    def lacks_inputs(self, case: int) -> bool:
        """Whether it is the model's inputs, and not the sampling, that leave `beta_exact` open."""
        if self.weighted is None or self.state.input_error is None:
            return False
        shares = self.weighted.shares(self.horizon.design_scales[case], fails=True)
        return math.isinf(self.state.input_error(self.weighted.u, shares))

    def verdict(self, case: int) -> str:
        if self.weighted is None:
            return NO_DAMAGE
        (low, high), target = self.bounds(case), self.options.target_beta
        return MEETS if low >= target else BELOW if high < target else UNDECIDED

    def influences(self, case: int) -> list[Influence]:
        """The variables from the one that drives the damage most to the least, and then the capacity."""
        if self.weighted is None:
            return []
        names = np.array([name for name, _ in self.state.variables])
        shares, alphas = self._damage_shares(), np.full(len(names) + 1, np.nan)
        if self.design.converged[case]:
            alphas = self.weighted.sensitivity(self.horizon.design_scales[case])
        found = []
        for name, description in dict(self.state.variables).items():
            own = np.flatnonzero(names == name)
            alpha = alphas[own[0]] if len(own) == 1 else np.linalg.norm(alphas[own])
            found.append(Influence(name, description, float(shares[own].sum()), float(alpha)))
        by_alpha = np.isnan(shares[0])
        found.sort(key=lambda one: -np.nan_to_num(one.alpha**2 if by_alpha else one.damage_share or 0.0))
        return [*found, Influence("capacity", "Miner sum at failure", None, float(alphas[-1]))]

    def _damage_shares(self) -> Floats:
        """For each column, the share of the variance of the damage's normal scores that it explains."""
        u, ln_damage = self.plain.u, self.plain.ln_damage
        _, rank, ties = np.unique(ln_damage, return_inverse=True, return_counts=True)
        if len(ties) < 2:
            return np.full(u.shape[1], np.nan)
        scores = ndtri((np.cumsum(ties) - ties / 2) / len(u))[rank]
        u, scores = u - u.mean(axis=0), scores - scores.mean()
        return np.linalg.solve(u.T @ u, u.T @ scores) ** 2 * u.var(axis=0) / scores.var()
