"""Fauchart's method spreads a load across the deck, by a strip of slab on two springs for each girder."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from spanlife.core.arrays import Floats


@dataclass(frozen=True)
class Strip:
    """A beam across the deck, free at both edges. Positions are in m from the left edge.

    Its ordinates are exact: they are the deflected shapes of beam elements between the girders.
    """

    axes: Floats
    #: Spring forces (kN) and moments (kNm) per unit of each nodal load: shape (2, girders, 2·girders).
    response: Floats

    def ordinates(self, position: ArrayLike) -> Floats:
        """Each girder's load (kN) and torque (kNm) under 1 kN at each position: (2, girders, positions).

        A positive torque turns the girder's right side down.
        """
        position = np.atleast_1d(np.asarray(position, dtype=float))
        inside = np.clip(position, self.axes[0], self.axes[-1])
        bay = np.clip(np.searchsorted(self.axes, inside) - 1, 0, len(self.axes) - 2)
        length = np.diff(self.axes)[bay]
        t = (inside - self.axes[bay]) / length
        overhang = position - inside
        nodal = np.zeros((2 * len(self.axes), len(position)))
        column = np.arange(len(position))
        nodal[2 * bay, column] = 1 - t**2 * (3 - 2 * t)
        nodal[2 * bay + 1, column] = length * t * (1 - t) ** 2 + np.minimum(overhang, 0)
        nodal[2 * bay + 2, column] = t**2 * (3 - 2 * t)
        nodal[2 * bay + 3, column] = length * t**2 * (t - 1) + np.maximum(overhang, 0)
        return self.response @ nodal

    def axle(self, centre: ArrayLike, wheel_spacing: float) -> Floats:
        """The same for an axle of 1 kN on two wheels."""
        left = np.asarray(centre, dtype=float) - wheel_spacing / 2
        return (self.ordinates(left) + self.ordinates(left + wheel_spacing)) / 2

    def uniform(self, start: float, end: float) -> Floats:
        """Each girder's load (kN/m) and torque (kNm/m) under 1 kN/m² from `start` to `end`: (2, girders)."""
        edges = np.clip([start, *self.axes, end], start, end)
        middle, length = (edges[1:] + edges[:-1]) / 2, np.diff(edges)
        simpson = self.ordinates(edges[:-1]) + 4 * self.ordinates(middle) + self.ordinates(edges[1:])
        return simpson @ length / 6  # exact, as the ordinates are cubic between girders


def fauchart_strip(
    span: float, axes: ArrayLike, bending: ArrayLike, torsion: ArrayLike, slab_bending: float
) -> Strip:
    """The strip on vertical springs (π/L)⁴·E·I and rotational springs (π/L)²·G·J.

    `bending` (E·I) and `torsion` (G·J) are each girder's, and `slab_bending` is E·h³/12, in one unit.
    """
    axes = np.asarray(axes, dtype=float)
    springs = np.empty(2 * len(axes))
    springs[0::2] = (np.pi / span) ** 4 * np.asarray(bending)
    springs[1::2] = (np.pi / span) ** 2 * np.asarray(torsion)
    stiffness = np.diag(springs)
    element = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
    for bay, length in enumerate(np.diff(axes)):
        scale = np.array([1, length, 1, length])
        nodes = slice(2 * bay, 2 * bay + 4)
        stiffness[nodes, nodes] += slab_bending / length**3 * element * np.outer(scale, scale)
    forces = springs[:, None] * np.linalg.inv(stiffness)
    return Strip(axes, np.stack([forces[0::2], forces[1::2]]))
