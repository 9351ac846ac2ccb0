"""A cracked section is in equilibrium with plane sections, elastic materials, full bond and no tension."""

from dataclasses import dataclass

import numpy as np

from spanlife.core.arrays import Floats
from spanlife.core.compiling import kernel
from spanlife.core.units import KPA_PER_MPA
from spanlife.deck.draws import GirderDraws

#: Newton's method places the neutral axis to this share of the height, in far fewer than `_MOST_STEPS`.
_AXIS_TOLERANCE, _MOST_STEPS = 1e-7, 60


@dataclass(frozen=True)
class CrackedState:
    """The concrete in compression and the steel, as one transformed section. Shape (draws, moments)."""

    #: Depth of the centroid below the top, m; area, m²; second moment about the centroid, m⁴.
    centroid: Floats
    area: Floats
    inertia: Floats
    #: The prestress (kN), and its moment plus the load's about the centroid (kNm).
    force: Floats
    moment: Floats

    def stress(self, depth: Floats) -> Floats:
        """The tension that uncracked concrete at the strain of this depth would have, MPa."""
        return self.moment * self.stress_per_moment(depth) - self.force / self.area / KPA_PER_MPA

    def stress_per_moment(self, depth: Floats) -> Floats:
        """The derivative of `stress`, MPa/kNm."""
        return (depth[:, None] - self.centroid) / self.inertia / KPA_PER_MPA


def equilibrium(draws: GirderDraws, moments: Floats, prestress: Floats) -> CrackedState:
    """The state under sagging moments (kNm; a rising row per draw) and a prestress at the tendons (kN).

    Cracks open from the soffit as soon as it is decompressed. The top stays uncracked.
    """
    steel = np.array([[layer.area * layer.ratio, layer.depth] for layer in (draws.tendons, draws.bars)])
    steel = np.ascontiguousarray(steel.transpose(2, 0, 1))
    centroid, area, inertia = states = np.empty((3, *moments.shape))
    _solve(draws.outline.layers, steel, prestress, np.ascontiguousarray(moments), states)
    force = prestress[:, None]
    return CrackedState(
        centroid, area, inertia, force, moments - force * (draws.tendons.depth[:, None] - centroid)
    )


def stage_two(draws: GirderDraws) -> tuple[Floats, Floats]:
    """The neutral axis x2 (m) and the inertia I2 (m⁴) of the cracked section in pure bending."""
    state = equilibrium(draws, np.ones((len(draws), 1)), np.zeros(len(draws)))
    return state.centroid[:, 0], state.inertia[:, 0]


@kernel(error_model="numpy")
def _solve(layers: Floats, steel: Floats, prestress: Floats, moments: Floats, states: Floats) -> None:
    """Newton's method: the section down to the present neutral axis gives the next neutral axis."""
    for draw in range(moments.shape[0]):
        force, height = prestress[draw], 0.0
        for layer in range(layers.shape[1]):
            height += layers[draw, layer, 0]
        axis = height
        centroid, area, inertia = _transformed(layers[draw], steel[draw], axis)
        for level in range(moments.shape[1]):
            for _ in range(_MOST_STEPS):
                moment = moments[draw, level] - force * (steel[draw, 0, 1] - centroid)
                target = min(centroid + force * inertia / (area * moment), height) if moment > 0 else height
                if abs(target - axis) < _AXIS_TOLERANCE * height:
                    break
                axis = target
                centroid, area, inertia = _transformed(layers[draw], steel[draw], axis)
            states[0, draw, level] = centroid
            states[1, draw, level] = area
            states[2, draw, level] = inertia


@kernel(error_model="numpy")
def _transformed(layers: Floats, steel: Floats, axis: float) -> tuple[float, float, float]:
    """Centroid, area and inertia of the steel and of the concrete above the depth `axis`."""
    area = first = second = top = 0.0
    for layer in range(layers.shape[0]):
        h, upper, lower = layers[layer, 0], layers[layer, 1], layers[layer, 2]
        if top + h > axis:
            lower = upper + (lower - upper) * (axis - top) / h
            h = axis - top
        own_area, own_first = h * (upper + lower) * 0.5, h * h * (upper + 2 * lower) * (1 / 6)
        area += own_area
        first += own_first + top * own_area
        second += h * h * h * (upper + 3 * lower) * (1 / 12) + top * (2 * own_first + top * own_area)
        top += layers[layer, 0]
        if top >= axis:
            break
    for layer in range(steel.shape[0]):
        area += steel[layer, 0]
        first += steel[layer, 0] * steel[layer, 1]
        second += steel[layer, 0] * steel[layer, 1] ** 2
    centroid = first / area
    return centroid, area, second - first * centroid
