"""The search finds where, among the standard normal variables, the probability of failure arises.

There may be several such places (a girder that cracks; a shear that changes sign), and damage may be zero
all around the origin. So the search uses no gradient, and starts from far out as well as from the origin.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from spanlife.core.arrays import Flags, Floats
from spanlife.reliability.distributions import Capacity
from spanlife.reliability.roots import bisect
from spanlife.reliability.sampling.hypercube import LnDamage
from spanlife.reliability.sampling.weighted import LN_ZERO, ln_outcome

#: Starting points come from this many widely spread draws. Their standard deviation takes the values of
#: `SPREADS` in turn, until `ENOUGH_DAMAGING` of them do damage.
WIDE_DRAWS, SPREADS, ENOUGH_DAMAGING = 768, (2.5, 4.0, 7.0), 20
#: The most damaging draws are clustered twice: (draws, clusters). The very worst are taken apart, so that a
#: rare way to fail is not averaged away among a common one.
CLUSTERINGS = ((20, 3), (96, 2))
#: So few clusters settle within this many rounds of k-means.
CLUSTER_ROUNDS = 8
#: A step moves by about one standard deviation, so this many reach any β that matters.
MOST_STEPS = 80
#: A step's mean needs this many antithetic pairs of draws, and this many for each variable.
FEWEST_PAIRS, PAIRS_PER_VARIABLE = 48, 3
#: A search has arrived when its squared step is within this multiple of its noise, plus `SHORTEST_STEP`.
NOISE_MULTIPLE, SHORTEST_STEP = 1.5, 0.1
#: Two searches this near to each other draw from the same region, and end in the same place.
SAME_REGION = 2
#: Weights are flattened until this share of the draws counts. Fewer would make the step mostly noise.
EFFECTIVE_SHARE = 0.25


@dataclass(frozen=True)
class Goal:
    """A search looks for failure, or else survival, under the damage multiplied by exp(`ln_scale`)."""

    ln_scale: float
    fails: bool = True


def far_starts(model: LnDamage, dimensions: int, rng: np.random.Generator) -> list[Floats]:
    """Centres of the most damaging among widely spread draws; none if no draw does damage."""
    u, ln_damage = np.empty((0, dimensions)), np.empty(0)
    for spread in SPREADS:
        more = spread * rng.standard_normal((WIDE_DRAWS, dimensions))
        u, ln_damage = np.concatenate([u, more]), np.concatenate([ln_damage, model(more)])
        damaging = np.isfinite(ln_damage)
        if damaging.sum() >= ENOUGH_DAMAGING:
            break
    if not damaging.any():
        return []
    worst = u[np.argsort(-ln_damage)[: damaging.sum()]]
    starts = [centre for draws, count in CLUSTERINGS for centre in _cluster_centres(worst[:draws], count)]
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
    for _ in range(CLUSTER_ROUNDS):
        nearest = np.argmin(((points[:, None] - centres) ** 2).sum(axis=2), axis=1)
        centres = np.array([points[nearest == cluster].mean(axis=0) for cluster in np.unique(nearest)])
    return list(centres)


def cross_entropy_search(
    model: LnDamage, capacity: Capacity, searches: Sequence[tuple[Floats, Goal]], rng: np.random.Generator
) -> Floats:
    """Move each start to the mean of the nearby draws that meet its goal, until it stays there."""
    centres = np.array([start for start, _ in searches])
    dimensions = centres.shape[1]
    pairs = max(FEWEST_PAIRS, PAIRS_PER_VARIABLE * dimensions)
    moving = np.arange(len(searches))
    for _ in range(MOST_STEPS):
        if not len(moving):
            break
        noise = rng.standard_normal((len(moving), pairs, dimensions))
        noise = np.concatenate([noise, -noise], axis=1)
        ln_damage = model((centres[moving, None] + noise).reshape(-1, dimensions)).reshape(len(moving), -1)
        goals = [searches[search][1] for search in moving.tolist()]
        outcome = np.array(
            [ln_outcome(capacity, row + g.ln_scale, g.fails) for row, g in zip(ln_damage, goals, strict=True)]
        )
        weights = _tempered(outcome - np.einsum("wnd,wd->wn", noise, centres[moving]), outcome > LN_ZERO)
        step = np.einsum("wn,wnd->wd", weights, noise)
        centres[moving] += step
        variance = dimensions * (weights**2).sum(axis=1)
        moving = moving[(step**2).sum(axis=1) > np.minimum(NOISE_MULTIPLE * variance + SHORTEST_STEP, 1.0)]
        moving = np.array([w for w in moving.tolist() if not _has_joined(w, centres, searches)], dtype=int)
    return centres


def _has_joined(search: int, centres: Floats, searches: Sequence[tuple[Floats, Goal]]) -> bool:
    """Whether an earlier search with the same goal is nearby, so that this one has nothing new to find."""
    near = np.flatnonzero(np.linalg.norm(centres - centres[search], axis=1) < SAME_REGION).tolist()
    return any(searches[other][1] == searches[search][1] for other in near if other < search)


def _tempered(ln_weights: Floats, possible: Flags) -> Floats:
    """Each row's weights, flattened until enough of the possible draws count; zeros if there is none."""
    relative = ln_weights - ln_weights.max(axis=1, keepdims=True)

    def weights(ln_power: Floats) -> Floats:
        raised = np.where(possible, np.exp(np.exp(ln_power)[:, None] * relative), 0.0)
        return raised / np.maximum(raised.sum(axis=1, keepdims=True), 1e-300)

    wanted = EFFECTIVE_SHARE * possible.sum(axis=1)
    lowest = np.full(len(wanted), -16.0)
    return weights(bisect(lambda ln_power: wanted * (weights(ln_power) ** 2).sum(axis=1) - 1, lowest, 0, 8))
