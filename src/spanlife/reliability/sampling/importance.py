"""Importance sampling draws from a mixture of unit normals, adapted to all the years and ADTTs at once."""

import math
from dataclasses import dataclass

import numpy as np

from spanlife.core.arrays import Floats
from spanlife.reliability.sampling.hypercube import LnDamage, latin_hypercube
from spanlife.reliability.sampling.search import Goal, cross_entropy_search, far_starts
from spanlife.reliability.sampling.weighted import TOLERANCE, WeightedDraws, ln_sum

#: The first round only places the mixture. It needs this many draws, and this many for each centre.
PILOT_DRAWS, PILOT_DRAWS_PER_CENTRE = 1536, 64
#: A round never has more draws than this, at the finest tolerance. It bounds the time of a hard case.
MOST_DRAWS = 65_536
#: The mixture has settled long before this many rounds; more of them would only repeat the last.
MOST_ROUNDS = 5
#: Plain sampling at β = 0 gives β the variance (π/2) / draws. No adapted round gets fewer draws than that.
PLAIN_VARIANCE = 1.6
#: A round gets this many times the draws that the last one's error asks for, so that it is the final one.
SPARE_DRAWS = 1.2
#: Up to this β, the plain draws fail often enough to show every way to fail that matters.
PLAINLY_SEEN_BETA = 2.5
#: The design life decides, so it gets this share of the draws. `OTHER_AGES` ages share the rest.
DESIGN_SHARE, OTHER_AGES = 0.6, 7
#: Unit normals this far apart leave no gap between them; those nearer than `SAME_CENTRE` add nothing.
CENTRE_SPACING, SAME_CENTRE = 1.5, 1.0
#: The mixture's shares: what the failures ask for, an even part that keeps every centre alive, and a part
#: at the origin, which keeps every weight below 10.
ADAPTED_SHARE, EVEN_SHARE, ORIGIN_SHARE = 0.7, 0.2, 0.1
#: A centre that explains less of the failures than this has too few draws to be moved by them.
LEAST_CREDIT = 1e-6
#: Failures lie about this far from the origin. A mean of few draws is shrunk by its noise beside that.
TYPICAL_BETA = 3


@dataclass(frozen=True)
class Mixture:
    """A mixture has unit normals about `centres`. The first is the origin, which bounds every weight."""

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
    """Draw so that β at `design_scales` (logs) has the standard error `tolerance`, if that can be had.

    The draws also cover `other_scales`, and the scale at which β is `target`. `plain` is unweighted.
    The result is drawn afresh, so that adapting the mixture does not bias it. It is None if none does damage.
    """
    median = plain.ln_scale_at([0.0])[0]
    crossing = np.inf if target is None else plain.ln_scale_at([target])[0]
    scales = np.concatenate([design_scales, other_scales])
    rarest = Goal(min(design_scales.min(), crossing))
    ends = {scales.min(), design_scales.min(), scales.max(), crossing} - {np.inf}
    goals = [Goal(scale, scale < median) for scale in sorted(ends)]
    searches = [(_near_start(plain, goal), goal) for goal in goals]
    seen = plain.index(min(ends))
    if not (seen.converged[0] and seen.beta[0] < PLAINLY_SEEN_BETA):
        starts = far_starts(model, plain.u.shape[1], rng)
        if not starts and not np.isfinite(plain.ln_damage).any():
            return None
        searches += [(start, rarest) for start in starts]
    mixture = _along(cross_entropy_search(model, plain.capacity, searches, rng))

    others = np.linspace(scales.min(), scales.max(), OTHER_AGES)
    others = np.append(others, [] if np.isinf(crossing) else [crossing])
    importance = {Goal(scale, scale < median): (1 - DESIGN_SHARE) / len(others) for scale in others}
    importance |= {Goal(scale, scale < median): DESIGN_SHARE / len(design_scales) for scale in design_scales}
    most = MOST_DRAWS * min(TOLERANCE / tolerance, 1)
    count = max(PILOT_DRAWS, PILOT_DRAWS_PER_CENTRE * len(mixture.shares))
    for attempt in range(MOST_ROUNDS):
        u = mixture.draw(count, rng)
        parts = mixture.ln_parts(u)
        draws = WeightedDraws(u, model(u), -ln_sum(parts), plain.capacity)
        index = draws.index(design_scales)
        if attempt and ((index.converged.all() and index.error.max() <= tolerance) or count >= most):
            break
        mixture = _adapted(mixture, draws, parts, importance)
        needed = 2.0 * count
        if index.converged.all():
            needed = SPARE_DRAWS * count * (index.error.max() / tolerance) ** 2
        # The first mixture is a rough one, and its error says little about the next one's.
        count = math.ceil(max(count, min(needed, most) if attempt else PLAIN_VARIANCE / tolerance**2))
    return draws


def _near_start(plain: WeightedDraws, goal: Goal) -> Floats:
    """The mean of the plain draws that meet the goal, drawn toward the origin where they are few."""
    shares = plain.shares(goal.ln_scale, goal.fails)
    return shares @ plain.u / (1 + shares @ shares * plain.u.shape[1] / TYPICAL_BETA**2)


def _along(ends: Floats) -> Mixture:
    """Put centres at the origin, at `ends`, and on the way to each, where failure lies in later years."""
    points = [np.zeros(ends.shape[1]), *ends]
    for end in ends:
        steps = math.ceil(np.linalg.norm(end) / CENTRE_SPACING)
        points += [end * step / steps for step in range(1, steps)]
    centres = np.array(points[:1])
    for point in points[1:]:
        if np.linalg.norm(centres - point, axis=1).min() > SAME_CENTRE:
            centres = np.vstack([centres, point])
    return Mixture(centres, np.full(len(centres), 1 / len(centres)))


def _adapted(mixture: Mixture, draws: WeightedDraws, parts: Floats, importance: dict[Goal, float]) -> Mixture:
    """Take one step of expectation-maximisation toward the draws that meet the goals. Every centre stays."""
    wanted = np.sum([part * draws.shares(g.ln_scale, g.fails) for g, part in importance.items()], axis=0)
    credit = np.exp(parts + draws.ln_weight[:, None]) * wanted[:, None] + 1e-100
    total = credit.sum(axis=0)
    effective = total**2 / (credit**2).sum(axis=0)
    trust = np.where(total > LEAST_CREDIT, effective / (effective + draws.u.shape[1]), 0.0)
    trust[0] = 0.0
    centres = mixture.centres + trust[:, None] * (credit.T @ draws.u / total[:, None] - mixture.centres)
    shares = ADAPTED_SHARE * total / total.sum() + EVEN_SHARE / len(total)
    shares[0] += ORIGIN_SHARE
    return Mixture(centres, shares)
