"""Where, among the standard normal variables, the draws lie that decide the probability of failure.

There may be several such places (a girder that cracks; a shear that changes sign), and damage may be zero
all around the origin. So the search uses no gradient, and starts from far out as well as from the origin.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from spanlife.reliability.distributions import Capacity
from spanlife.reliability.roots import bisect
from spanlife.reliability.sampling.hypercube import LnDamage
from spanlife.reliability.sampling.weighted import LN_ZERO, ln_outcome

Floats = NDArray[np.float64]

SCOUTS = 768
#: The scouts' standard deviations, widened until some of them do damage.
SPREADS = (2.5, 4.0, 7.0)
MOST_STEPS = 80


@dataclass(frozen=True)
class Goal:
    """Failure, or else survival, under the damage multiplied by exp(`ln_scale`)."""

    ln_scale: float
    fails: bool = True


def far_starts(model: LnDamage, dimensions: int, rng: np.random.Generator) -> list[Floats]:
    """Centres of the most damaging among widely spread draws; none if no draw does damage."""
    u, ln_damage = np.empty((0, dimensions)), np.empty(0)
    for spread in SPREADS:
        more = spread * rng.standard_normal((SCOUTS, dimensions))
        u, ln_damage = np.concatenate([u, more]), np.concatenate([ln_damage, model(more)])
        damaging = np.isfinite(ln_damage)
        if damaging.sum() >= 20:
            break
    if not damaging.any():
        return []
    worst = u[np.argsort(-ln_damage)[: min(96, damaging.sum())]]
    # The very worst are taken apart, so that a rare way to fail is not averaged away among a common one.
    starts = _cluster_centres(worst[:20], 3) + _cluster_centres(worst, 2)
    if damaging.mean() < 0.5:  # the centre of damaging draws need not do damage itself
        starts.append(min(u[damaging], key=np.linalg.norm))
    return starts


def _cluster_centres(points: Floats, count: int) -> list[Floats]:
    """k-means, begun from points that lie in directions as unlike as possible."""
    directions = points / np.linalg.norm(points, axis=1, keepdims=True)
    chosen = [0]
    while len(chosen) < count:
        chosen.append(int(np.argmin((directions @ directions[chosen].T).max(axis=1))))
    centres = points[chosen]
    for _ in range(8):
        nearest = np.argmin(((points[:, None] - centres) ** 2).sum(axis=2), axis=1)
        centres = np.array([points[nearest == cluster].mean(axis=0) for cluster in np.unique(nearest)])
    return list(centres)


def climb(
    model: LnDamage, capacity: Capacity, walkers: Sequence[tuple[Floats, Goal]], rng: np.random.Generator
) -> Floats:
    """Move each start to the mean of the nearby draws that meet its goal: the cross-entropy method."""
    centres = np.array([start for start, _ in walkers])
    dimensions = centres.shape[1]
    pairs = max(48, 3 * dimensions)
    moving = np.arange(len(walkers))
    for _ in range(MOST_STEPS):
        if not len(moving):
            break
        noise = rng.standard_normal((len(moving), pairs, dimensions))
        noise = np.concatenate([noise, -noise], axis=1)
        ln_damage = model((centres[moving, None] + noise).reshape(-1, dimensions)).reshape(len(moving), -1)
        goals = [walkers[walker][1] for walker in moving.tolist()]
        outcome = np.array(
            [ln_outcome(capacity, row + g.ln_scale, g.fails) for row, g in zip(ln_damage, goals, strict=True)]
        )
        weights = _tempered(outcome - np.einsum("wnd,wd->wn", noise, centres[moving]), outcome > LN_ZERO)
        step = np.einsum("wn,wnd->wd", weights, noise)
        centres[moving] += step
        chance = dimensions * (weights**2).sum(axis=1)
        moving = moving[(step**2).sum(axis=1) > np.minimum(1.5 * chance + 0.1, 1.0)]
        moving = np.array([w for w in moving.tolist() if not _has_joined(w, centres, walkers)], dtype=int)
    return centres


def _has_joined(walker: int, centres: Floats, walkers: Sequence[tuple[Floats, Goal]]) -> bool:
    """Whether an earlier walker with the same goal is nearby, so that this one has nothing new to find."""
    near = np.flatnonzero(np.linalg.norm(centres - centres[walker], axis=1) < 2).tolist()
    return any(walkers[other][1] == walkers[walker][1] for other in near if other < walker)


def _tempered(ln_weights: Floats, possible: NDArray[np.bool_]) -> Floats:
    """Each row's weights, flattened until a quarter of the possible draws count; zeros if there is none."""
    relative = ln_weights - ln_weights.max(axis=1, keepdims=True)

    def weights(ln_power: Floats) -> Floats:
        raised = np.where(possible, np.exp(np.exp(ln_power)[:, None] * relative), 0.0)
        return raised / np.maximum(raised.sum(axis=1, keepdims=True), 1e-300)

    quarter = possible.sum(axis=1) / 4
    lowest = np.full(len(quarter), -16.0)
    return weights(bisect(lambda ln_power: quarter * (weights(ln_power) ** 2).sum(axis=1) - 1, lowest, 0, 8))
