"""The moment at midspan stresses the tendons and the bars (Carneiro et al. 2021, Eq. 11 to 16)."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from spanlife.core.arrays import Floats
from spanlife.core.compiling import kernel
from spanlife.core.units import KPA_PER_MPA, MM_PER_M
from spanlife.deck.cracked import equilibrium, stage_two
from spanlife.deck.draws import GirderDraws, Steel
from spanlife.deck.effects import EffectCycles
from spanlife.deck.staging import permanent_actions

#: Intervals between the moments at which the cracked section is solved in each draw.
_INTERVALS = 64
#: NBR 6118, 17.3.1: a T-section cracks in bending at this multiple of the direct tensile strength.
FLEXURAL_STRENGTH_RATIO = 1.2
#: EN 1992-1-1, 6.8.2: a bundle of strands has the equivalent diameter φp = 1.6·√Ap.
BUNDLE_DIAMETER_FACTOR = 1.6


def decompression_moment(draws: GirderDraws) -> Floats:
    """M0 in kNm, at which the soffit is free of stress: Eq. 14 without the tensile strength."""
    section = draws.outline
    kern = section.inertia / section.area / (section.height - section.centroid)
    force, moment = permanent_actions(draws)
    return force * (kern + draws.tendons.depth - section.centroid) - (moment - draws.dead_moment)


def decompressed_share(nominal: GirderDraws, moment: EffectCycles) -> float | None:
    """The share of the traffic's cycles that decompress the soffit. It is None without prestress."""
    if not (nominal.girder.deck.tendons and len(moment.counts)):
        return None
    reserve = (decompression_moment(nominal) - nominal.dead_moment).item()
    return float(np.average(moment.ends.max(axis=0) > reserve, weights=moment.counts))


def cracking_moment(draws: GirderDraws) -> Floats:
    """Mr in kNm (Eq. 14), at which the soffit reaches its flexural strength."""
    section, strength = draws.outline, FLEXURAL_STRENGTH_RATIO * draws.fct * KPA_PER_MPA
    return decompression_moment(draws) + strength * section.inertia / (section.height - section.centroid)


def cracking_ratio(draws: GirderDraws, largest_moment: float) -> Floats:
    """Mr / Ms,max, at most 1. `largest_moment` is the traffic's, in kNm."""
    cracking = np.maximum(cracking_moment(draws), 1e-9)
    return cracking / np.maximum(draws.dead_moment + draws.traffic_factor * largest_moment, cracking)


def branson_inertia(gross: Floats, cracked: Floats, ratio: Floats) -> Floats:
    """Ie (Eq. 13), from I, I2 and Mr / Ms,max."""
    return np.minimum(ratio**3 * gross + (1 - ratio**3) * cracked, gross)


def bond_factor(draws: GirderDraws) -> Floats:
    """ηs (Eq. 16; EN 1992-1-1, Eq. 6.64). It never lowers the bars' stress."""
    tendons, bars = draws.girder.deck.tendons, draws.girder.deck.bars
    if not (tendons and bars):
        return np.ones(len(draws))
    bundle = BUNDLE_DIAMETER_FACTOR * np.sqrt(draws.tendons.area / tendons.count)
    bond = np.minimum(np.sqrt(tendons.bond_ratio * bars.diameter_mm / MM_PER_M / bundle), 1)
    return (draws.bars.area + draws.tendons.area) / (draws.bars.area + draws.tendons.area * bond)


def _steel(draws: GirderDraws, component: str) -> tuple[Steel, Floats]:
    """The layer of steel, and its stress per stress of concrete at the same strain."""
    if component == "tendons":
        return draws.tendons, draws.tendons.ratio
    return draws.bars, draws.bars.ratio * bond_factor(draws)


def paper_stress_per_moment(draws: GirderDraws, component: str, largest_moment: float) -> Floats:
    """Δσ / Mq in MPa/kNm: Eq. 12 for tendons, Eq. 15 for bars."""
    steel, ratio = _steel(draws, component)
    axis, cracked = stage_two(draws)
    inertia = branson_inertia(draws.outline.inertia, cracked, cracking_ratio(draws, largest_moment))
    return draws.traffic_factor * np.abs(steel.depth - axis) / inertia * ratio / KPA_PER_MPA


@dataclass(frozen=True)
class MomentGrid:
    """Cycles of traffic moment, placed on evenly spaced levels for cubic Hermite interpolation."""

    levels: Floats
    #: For both ends of each cycle: the level below it, and the weights of two values and two slopes.
    below: NDArray[np.uint32]
    weights: Floats

    @classmethod
    def under(cls, ends: Floats) -> Self:
        """`ends` has shape (2, cycles), in kNm. Zero, where most cycles start, is one of the levels."""
        lowest, highest = ends.min(initial=0), ends.max(initial=0)
        step = (highest - lowest) / _INTERVALS or 1.0
        levels = step * (np.floor(lowest / step) + np.arange(_INTERVALS + 2))
        below = np.clip((ends.T - levels[0]) // step, 0, _INTERVALS).astype(np.uint32)
        t = (ends.T - levels[below]) / step
        rise = t * t * (3 - 2 * t)
        weights = np.stack([1 - rise, step * t * (1 - t) ** 2, rise, step * t * t * (t - 1)], axis=-1)
        return cls(levels, np.ascontiguousarray(below), np.ascontiguousarray(weights))

    def ranges(self, table: Floats) -> Floats:
        """Eq. 11, from rows of `equilibrium_table`: stress ranges in MPa, shape (draws, cycles)."""
        ranges = np.empty((len(table), len(self.below)))
        _interpolate(table, self.below, self.weights, ranges)
        return ranges


def equilibrium_table(draws: GirderDraws, component: str, levels: Floats) -> Floats:
    """The steel's stress at a crack, less its prestress, at each level of traffic moment.

    A row per draw holds, level by level, the stress (MPa) and its derivative (MPa/kNm).
    """
    steel, ratio = _steel(draws, component)
    traffic = draws.traffic_factor[:, None]
    force, moment = permanent_actions(draws)
    state = equilibrium(draws, moment[:, None] + traffic * levels, force)
    table = np.empty((len(draws), 2 * len(levels)))
    table[:, 0::2] = ratio[:, None] * state.stress(steel.depth)
    table[:, 1::2] = ratio[:, None] * traffic * state.stress_per_moment(steel.depth)
    return table


@kernel()
def _interpolate(table: Floats, below: NDArray[np.uint32], weights: Floats, ranges: Floats) -> None:
    for draw in range(table.shape[0]):
        for cycle in range(below.shape[0]):
            first, second = 2 * below[cycle, 0], 2 * below[cycle, 1]
            change = 0.0
            for term in range(4):
                change += weights[cycle, 0, term] * table[draw, np.uint64(first + term)]
                change -= weights[cycle, 1, term] * table[draw, np.uint64(second + term)]
            ranges[draw, cycle] = abs(change)
