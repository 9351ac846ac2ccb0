"""The probability of failure E[F_capacity(D)] from weighted draws, for any multiple of the damage.

Years and ADTT only multiply the damage, so one set of draws serves them all. `ln_scale` is the log of
that multiple.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import erfcx, ndtri_exp

from spanlife.core.arrays import Flags, Floats
from spanlife.reliability.distributions import Capacity
from spanlife.reliability.roots import bisect

#: The standard error of β that sampling aims for. Two seeds then differ by 0.05 once in thousands of times.
TOLERANCE = 0.01
#: An estimate that rests on fewer effective draws is not given, since its error estimate fails too.
FEWEST_EFFECTIVE = 50
#: A finite stand-in for the log of zero.
LN_ZERO = -1e6
#: Draws whose damage differs by less than this many of the capacity's standard deviations fail alike.
GROUP_WIDTH = 0.05
#: The capacity's standard normal values between which any β that can be sampled is reached.
CAPACITY_SCORES = (-12.0, 8.0)
#: So many halvings of that range find a multiple of the damage to 0.01%.
HALVINGS = 20


def ln_sum(ln_values: Floats) -> Floats:
    """ln Σ exp over the last axis; several times as fast as scipy's logsumexp."""
    largest = ln_values.max(axis=-1)
    return largest + np.log(np.exp(ln_values - largest[..., None]).sum(axis=-1))


def ln_outcome(capacity: Capacity, ln_damage: Floats, fails: bool) -> Floats:
    """For each damage, the log of the probability of failure, or else of survival."""
    ln_damage = np.maximum(ln_damage, LN_ZERO)
    return np.maximum(capacity.ln_below(ln_damage) if fails else capacity.ln_above(ln_damage), LN_ZERO)


@dataclass(frozen=True)
class Index:
    """β and its standard error, which mean something only where `converged`."""

    beta: Floats
    error: Floats
    converged: Flags

    def error_with(self, relative: Floats) -> Floats:
        """The error of β, given a further and independent relative error of the probability."""
        return np.hypot(self.error, _error_of_beta(np.abs(self.beta), relative))


def _error_of_beta(distance: Floats, relative: Floats) -> Floats:
    """A relative error of Φ(−distance), times Φ(−distance) / φ(distance)."""
    return relative * math.sqrt(math.pi / 2) * erfcx(distance / math.sqrt(2))


@dataclass(frozen=True, eq=False)
class WeightedDraws:
    """The draws `u` come from some density; `ln_weight` is ln(true density / that density)."""

    u: Floats
    ln_damage: Floats
    ln_weight: Floats
    capacity: Capacity

    @cached_property
    def _groups(self) -> tuple[Floats, Floats, Floats]:
        """Draws of nearly equal damage taken together: mean ln(damage), ln Σ weight and ln Σ weight²."""
        order = np.argsort(self.ln_damage)
        ln_damage, ln_weight = np.maximum(self.ln_damage[order], LN_ZERO), self.ln_weight[order]
        cell = np.floor(ln_damage / (GROUP_WIDTH * float(self.capacity.slope(0.0))))
        new = np.diff(cell, prepend=-np.inf) > 0
        starts, member = np.flatnonzero(new), np.cumsum(new) - 1
        largest = np.maximum.reduceat(ln_weight, starts)
        weight = np.exp(ln_weight - largest[member])
        total, squares, moment = np.add.reduceat([weight, weight**2, weight * ln_damage], starts, axis=1)
        return moment / total, largest + np.log(total), 2 * largest + np.log(squares)

    def _side(self, ln_scales: Floats, fails: bool) -> tuple[Floats, Floats]:
        """The log of the probability of failure or survival, and the effective number of draws behind it."""
        ln_damage, ln_weight, ln_squares = self._groups
        outcome = ln_outcome(self.capacity, ln_damage + ln_scales[:, None], fails)
        total = ln_sum(outcome + ln_weight)
        effective = np.exp(2 * total - ln_sum(2 * outcome + ln_squares))
        return total - math.log(len(self.u)), np.where(total > LN_ZERO / 2, effective, 0.0)

    def index(self, ln_scales: ArrayLike) -> Index:
        """β from the rarer of failure and survival, since the other's probability is lost in its noise."""
        scales = np.atleast_1d(np.asarray(ln_scales, dtype=float))
        (ln_fail, failing), (ln_last, lasting) = self._side(scales, True), self._side(scales, False)
        fails = ln_fail <= ln_last
        ln_rarer = np.minimum(ln_fail, ln_last) - np.maximum(np.logaddexp(ln_fail, ln_last), 0)
        effective = np.where(fails, failing, lasting)
        distance = -ndtri_exp(ln_rarer)
        relative = np.sqrt(np.maximum(1 / np.maximum(effective, 1) - 1 / len(self.u), 0))
        error = _error_of_beta(distance, relative)
        return Index(np.where(fails, distance, -distance), error, effective >= FEWEST_EFFECTIVE)

    def ln_scale_at(self, betas: ArrayLike) -> Floats:
        """Where β falls to each of `betas`; infinite if draws that do damage are too rare for that."""
        wanted = np.asarray(betas, dtype=float)
        damaging = self.ln_damage[np.isfinite(self.ln_damage)]
        if not len(damaging):
            return np.full(wanted.shape, np.inf)
        weakest, strongest = self.capacity.ln_value(CAPACITY_SCORES)
        low, high = np.full(wanted.shape, weakest - damaging.max()), strongest - damaging.min()
        found = bisect(lambda scales: wanted - self.index(scales).beta, low, high, HALVINGS)
        return np.where(self.index(high).beta > wanted, np.inf, found)

    def shares(self, ln_scale: float, fails: bool) -> Floats:
        """Each draw's share of the probability of failure, or else of survival."""
        ln_part = self.ln_weight + ln_outcome(self.capacity, self.ln_damage + ln_scale, fails)
        return np.exp(ln_part - ln_sum(ln_part))

    def thinned(self, count: int, ln_scales: Floats) -> "WeightedDraws":
        """Keep `count` draws, which stand in equal parts for the failures at each scale and for all draws.

        They are picked at even steps along the damage, so that its distribution hardly changes.
        """
        overall = np.exp(self.ln_weight - ln_sum(self.ln_weight))
        chance = np.mean([overall, *(self.shares(scale, fails=True) for scale in ln_scales)], axis=0)
        order = np.argsort(self.ln_damage, kind="stable")
        kept = order[np.searchsorted(np.cumsum(chance[order]), (np.arange(count) + 0.5) / count)]
        ln_weight = self.ln_weight[kept] - np.log(chance[kept] * len(self.u))
        return WeightedDraws(self.u[kept], self.ln_damage[kept], ln_weight, self.capacity)

    def sensitivity(self, ln_scale: float) -> Floats:
        """Sensitivity factors of the variables and then of the capacity; a resistance has a positive one.

        They point from the mean failure to the origin, as FORM's do where the limit state is a plane.
        """
        fails = bool(self.index(ln_scale).beta[0] >= 0)
        shares = self.shares(ln_scale, fails)
        counts = (shares > 1e-12) & np.isfinite(self.ln_damage)
        ln_damage = self.ln_damage[counts] + ln_scale
        ln_density = -(self.capacity.standard(ln_damage) ** 2 + math.log(2 * math.pi)) / 2
        capacity = shares[counts] @ np.exp(ln_density - ln_outcome(self.capacity, ln_damage, fails))
        direction = np.append(shares @ self.u * (-1 if fails else 1), capacity)
        return direction / np.linalg.norm(direction)
