"""Importance sampling from a mixture of unit normals, adapted to all the years and ADTTs at once."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from spanlife.reliability.sampling.hypercube import LnDamage, latin_hypercube
from spanlife.reliability.sampling.search import Goal, climb, far_starts
from spanlife.reliability.sampling.weighted import WeightedDraws, ln_sum

Floats = NDArray[np.float64]

PILOT_DRAWS = 1536
MOST_DRAWS = 65_536


@dataclass(frozen=True)
class Mixture:
    """Unit normals about `centres`. The first is the origin, which bounds every weight."""

    centres: Floats
    shares: Floats

    def ln_parts(self, u: Floats) -> Floats:
        """For each draw and centre, ln(share × density / standard normal density)."""
        return u @ self.centres.T + (np.log(self.shares) - (self.centres**2).sum(axis=1) / 2)

    def draw(self, count: int, rng: np.random.Generator) -> Floats:
        member = np.searchsorted(np.cumsum(self.shares)[:-1], (np.arange(count) + rng.random()) / count)
        return self.centres[member] + latin_hypercube(count, self.centres.shape[1], rng)


def importance_sample(
    model: LnDamage,
    plain: WeightedDraws,
    design_scales: Floats,
    other_scales: Floats,
    target: float | None,
    tolerance: float,
    rng: np.random.Generator,
) -> WeightedDraws | None:
    """Draws that give β at `design_scales` (logs) with the standard error `tolerance`, if that can be had.

    They also cover `other_scales`, and the scale at which β is `target`. `plain` is an unweighted sample.
    The draws returned are fresh, so adapting the mixture does not bias them. None: no draw does damage.
    """
    median = plain.ln_scale_at([0.0])[0]
    crossing = np.inf if target is None else plain.ln_scale_at([target])[0]
    scales = np.concatenate([design_scales, other_scales])
    rarest = Goal(min(design_scales.min(), crossing))
    ends = {scales.min(), design_scales.min(), scales.max(), crossing} - {np.inf}
    goals = [Goal(scale, scale < median) for scale in sorted(ends)]
    walkers = [(_near_start(plain, goal), goal) for goal in goals]
    seen = plain.index(min(ends))
    # Where the plain draws fail often enough, they show every way to fail that matters.
    if not (seen.converged[0] and seen.beta[0] < 2.5):
        starts = far_starts(model, plain.u.shape[1], rng)
        if not starts and not np.isfinite(plain.ln_damage).any():
            return None
        walkers += [(start, rarest) for start in starts]
    mixture = _along(climb(model, plain.capacity, walkers, rng))

    others = np.append(np.linspace(scales.min(), scales.max(), 7), [] if np.isinf(crossing) else [crossing])
    importance = {Goal(scale, scale < median): 0.4 / len(others) for scale in others}
    importance |= {Goal(scale, scale < median): 0.6 / len(design_scales) for scale in design_scales}
    most = MOST_DRAWS * min(0.01 / tolerance, 1)
    count = max(PILOT_DRAWS, 64 * len(mixture.shares))
    for attempt in range(5):
        u = mixture.draw(count, rng)
        parts = mixture.ln_parts(u)
        draws = WeightedDraws(u, model(u), -ln_sum(parts), plain.capacity)
        index = draws.index(design_scales)
        if attempt and ((index.converged.all() and index.error.max() <= tolerance) or count >= most):
            break
        mixture = _adapted(mixture, draws, parts, importance)
        needed = 1.2 * count * (index.error.max() / tolerance) ** 2 if index.converged.all() else 2 * count
        # The first mixture is a rough one, and its error says little about the next one's. That gets as
        # many draws as plain sampling needs at β = 0.
        count = math.ceil(max(count, min(needed, most) if attempt else 1.6 / tolerance**2))
    return draws


def _near_start(plain: WeightedDraws, goal: Goal) -> Floats:
    """The mean of the plain draws that meet the goal, drawn toward the origin where they are few."""
    shares = plain.shares(goal.ln_scale, goal.fails)
    return shares @ plain.u / (1 + shares @ shares * plain.u.shape[1] / 9)


def _along(ends: Floats) -> Mixture:
    """Centres at the origin, at `ends`, and on the way to each, where failure lies in later years."""
    points = [np.zeros(ends.shape[1]), *ends]
    for end in ends:
        steps = math.ceil(np.linalg.norm(end) / 1.5)
        points += [end * step / steps for step in range(1, steps)]
    centres = np.array(points[:1])
    for point in points[1:]:
        if np.linalg.norm(centres - point, axis=1).min() > 1:
            centres = np.vstack([centres, point])
    return Mixture(centres, np.full(len(centres), 1 / len(centres)))


def _adapted(mixture: Mixture, draws: WeightedDraws, parts: Floats, importance: dict[Goal, float]) -> Mixture:
    """One step of expectation-maximisation toward the draws that meet the goals. No centre is given up."""
    wanted = np.sum([part * draws.shares(g.ln_scale, g.fails) for g, part in importance.items()], axis=0)
    credit = np.exp(parts + draws.ln_weight[:, None]) * wanted[:, None] + 1e-100
    total = credit.sum(axis=0)
    effective = total**2 / (credit**2).sum(axis=0)
    trust = np.where(total > 1e-6, effective / (effective + draws.u.shape[1]), 0.0)
    trust[0] = 0.0
    centres = mixture.centres + trust[:, None] * (credit.T @ draws.u / total[:, None] - mixture.centres)
    shares = 0.7 * total / total.sum() + 0.2 / len(total)
    shares[0] += 0.1
    return Mixture(centres, shares)
