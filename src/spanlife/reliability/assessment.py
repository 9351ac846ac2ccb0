"""A limit state, capacity − damage, is assessed in two ways: with a lognormal fit, and without one."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from spanlife.core.arrays import Floats
from spanlife.reliability.distributions import Capacity
from spanlife.reliability.horizon import Horizon
from spanlife.reliability.lognormal_fit import DamageFit, fit_damage, index_error, paper_index
from spanlife.reliability.sampling.hypercube import uncorrelated_hypercube
from spanlife.reliability.sampling.weighted import Index, WeightedDraws
from spanlife.reliability.settings import ReliabilityOptions

#: A verdict needs β this many standard errors from its target.
VERDICT_ERRORS = 2
#: The shares of details that have failed at the ages `life_05`, `life_50` and `life_95`.
LIFE_PROBABILITIES = (0.05, 0.5, 0.95)

MEETS, BELOW, UNDECIDED, NO_DAMAGE = "meets target", "below target", "undecided", "no damage"


def verdict_between(low: float, high: float, target: float) -> str:
    """The verdict on a β that is known to lie between `low` and `high`."""
    return MEETS if low >= target else BELOW if high < target else UNDECIDED


@dataclass(frozen=True)
class LimitState:
    """`variables` name and describe the columns that `model` takes; several columns may share a name."""

    variables: tuple[tuple[str, str], ...]
    #: From standard normal draws, and the log of a factor on all stresses, to each draw's ln(damage).
    model: Callable[[Floats, float], Floats]
    capacity: Capacity
    #: The relative error of a probability that comes from the model's own inputs, given the draws and
    #: their shares in that probability. Infinite where those inputs do not determine it.
    input_error: Callable[[Floats, Floats], float] | None = None

    def ln_damage(self, u: Floats, ln_stress: float = 0.0) -> Floats:
        values = self.model(u, ln_stress)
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
class Assessment(ABC):
    """Each part is computed when first asked for, from a random stream of its own.

    A subclass finds the exact β by sampling or by integration. A `case` is the number of an ADTT.
    """

    state: LimitState
    horizon: Horizon
    options: ReliabilityOptions
    seed: int

    @property
    @abstractmethod
    def plain(self) -> WeightedDraws:
        """Unweighted Latin hypercube draws."""

    @property
    @abstractmethod
    def weighted(self) -> WeightedDraws | None:
        """The points behind `beta_exact`. It is None where nothing does damage."""

    @abstractmethod
    def stressed(self, ln_stress: float) -> WeightedDraws:
        """Such points with all stresses multiplied by a factor. They need be exact only near the target."""

    @abstractmethod
    def exact_beta(self, ln_scales: ArrayLike) -> Index:
        """β and its error for each multiple of the damage. They are NaN where they are not determined."""

    @abstractmethod
    def bounds(self, case: int) -> tuple[float, float]:
        """What `beta_exact` lies between at the judged age."""

    @abstractmethod
    def why_undetermined(self, case: int) -> tuple[str, str]:
        """The cause of a missing `beta_exact`, as a clause, and its cure, as a sentence."""

    @property
    @abstractmethod
    def life_scales(self) -> Floats:
        """The multiples of the recorded damage (logs) that 5, 50 and 95% of details do not outlast."""

    @abstractmethod
    def _alphas(self, case: int) -> Floats:
        """The sensitivity factors of the limit state's columns, and then of the capacity."""

    def _stream(self, number: int) -> np.random.Generator:
        return np.random.default_rng([self.seed, number])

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

    @property
    def zero_share(self) -> float:
        """The probability that the traffic does no damage at all."""
        return float(np.isinf(self.sample).mean())

    def fitted_beta(self, ln_scales: Floats) -> Floats:
        """β of the lognormal fit, for each multiple of the damage. It is NaN without a fit."""
        return self.fit.index(self.state.capacity, ln_scales) if self.fit else np.full_like(ln_scales, np.nan)

    def fitted_error(self) -> Floats:
        return index_error(self.sample, self.state.capacity, self.horizon.design_scales)

    def fifty_draws(self, state: LimitState) -> tuple[Floats, Floats]:
        """`beta` at the design life as the paper's 50 draws give it, and its scatter between hypercubes."""
        scales = self.horizon.design_scales
        return paper_index(state.ln_damage, len(state.variables), state.capacity, scales, self._stream(5))

    @cached_property
    def design(self) -> Index:
        """`beta_exact` at the design life, for each ADTT."""
        return self.exact_beta(self.horizon.design_scales)

    @cached_property
    def _target_scale(self) -> float:
        """The multiple of the recorded damage (log) at which β falls to the target; infinite if none."""
        return math.inf if self.weighted is None else self.weighted.ln_scale_at([self.options.target_beta])[0]

    @cached_property
    def shows_target(self) -> bool:
        """Whether β is determined where it meets the target, or is known to stay above it."""
        return math.isinf(self._target_scale) or bool(self.exact_beta(self._target_scale).converged[0])

    @cached_property
    def target_years(self) -> list[float | None]:
        """For each ADTT, the age at which `beta_exact` falls to the target."""
        return self.horizon.ages(self._target_scale if self.shows_target else math.inf)

    def verdict(self, case: int) -> str:
        if self.weighted is None:
            return NO_DAMAGE
        return verdict_between(*self.bounds(case), self.options.target_beta)

    def influences(self, case: int) -> list[Influence]:
        """The variables from the one that drives the damage most to the least, and then the capacity."""
        if self.weighted is None:
            return []
        names = np.array([name for name, _ in self.state.variables])
        shares, alphas = self._damage_shares(), np.full(len(names) + 1, np.nan)
        if self.design.converged[case]:
            alphas = self._alphas(case)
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
