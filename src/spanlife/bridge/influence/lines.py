"""Influence lines as piecewise cubics, which hold those of prismatic beams exactly."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from spanlife.bridge.settings import locate_section
from spanlife.core.arrays import Floats
from spanlife.core.caveat import Caveat
from spanlife.core.errors import InputError

#: Positions closer than this (m) are one position.
SAME_PLACE = 1e-4


@dataclass(frozen=True)
class InfluenceLine:
    """The load effect of 1 kN, against its position in m from the bridge's left end; zero outside.

    From ``positions[k]`` to the next position it is Σ ``coefficients[k, p]`` · u^p, with u measured from
    ``positions[k]``. It may jump at any position.
    """

    positions: Floats
    coefficients: Floats

    @classmethod
    def through(cls, positions: ArrayLike, ordinates: ArrayLike) -> Self:
        """Straight lines between points from left to right. A position given twice is a jump."""
        x, y = np.asarray(positions, dtype=float), np.asarray(ordinates, dtype=float)
        if x.ndim != 1 or x.shape != y.shape or not (np.isfinite(x).all() and np.isfinite(y).all()):
            raise InputError("An influence line needs one finite ordinate for each finite position.")
        if (np.diff(x) < -SAME_PLACE).any():
            raise InputError("The positions of an influence line must run from left to right. Sort them.")
        starts = np.flatnonzero(np.diff(x) > SAME_PLACE)
        if not len(starts):
            raise InputError("An influence line needs at least two different positions. Add points.")
        edges = np.r_[x[starts], x[starts[-1] + 1]]
        coefficients = np.zeros((len(starts), 4))
        coefficients[:, 0] = y[starts]
        coefficients[:, 1] = (y[starts + 1] - y[starts]) / np.diff(edges)
        return cls(edges, coefficients)

    def __call__(self, positions: ArrayLike) -> Floats:
        """The ordinates; at a jump, the one on its right."""
        x = np.asarray(positions, dtype=float)
        return self.expansions(x.ravel())[1, :, 0].reshape(x.shape)

    def scaled(self, factor: float) -> Self:
        return type(self)(self.positions, self.coefficients * factor)

    def expansions(self, positions: Floats) -> Floats:
        """The cubics on the left and on the right of each position, in powers of the distance from it."""
        sides = (
            self.positions.searchsorted(positions, "left"),
            self.positions.searchsorted(positions, "right"),
        )
        piece = np.array(sides) - 1
        inside = (piece >= 0) & (piece < len(self.coefficients))
        piece *= inside
        return _shifted(self.coefficients[piece], positions - self.positions[piece]) * inside[..., None]

    def sampled(self, steps_per_cubic: int = 64) -> tuple[Floats, Floats]:
        """Positions and ordinates that trace the line, with both sides of each jump."""
        steps = steps_per_cubic if self.coefficients[:, 2:].any() else 1
        u = np.diff(self.positions)[:, None] * (np.arange(steps + 1) / steps)
        c = self.coefficients.T[:, :, None]
        return (self.positions[:-1, None] + u).ravel(), (c[0] + u * (c[1] + u * (c[2] + u * c[3]))).ravel()

    def trace(self, most: int) -> Floats:
        """Rows of position and ordinate for a plot: about `most` points, with the ends and the extremes."""
        x, y = self.sampled()
        kept = np.arange(len(x)) % -(-len(x) // most) == 0
        kept[[-1, np.argmin(y), np.argmax(y)]] = True
        points = np.column_stack([x, y])[kept]
        return points[np.r_[True, np.abs(np.diff(points, axis=0)).max(axis=1) > 1e-9 * self.peak]]

    def area(self) -> float:
        """The area between the line and zero, both signs counted as positive."""
        x, y = self.sampled(1024)
        left, right = np.abs(y[:-1]), np.abs(y[1:])
        crosses = y[:-1] * y[1:] < 0
        heights = (
            left + right - 2 * np.divide(left * right, left + right, out=np.zeros(len(left)), where=crosses)
        )
        return float(np.sum(np.diff(x) * heights) / 2)

    @cached_property
    def peak(self) -> float:
        """The largest ordinate in magnitude (to about 0.01% on a curved line)."""
        return float(np.abs(self.sampled()[1]).max())


#: One influence line for each lane, or one for every lane.
Lines = Mapping[int, InfluenceLine] | InfluenceLine


def lines_by_lane(lines: Lines) -> dict[int | None, InfluenceLine]:
    """The same lines, where a line that serves every lane has the key None."""
    return {None: lines} if isinstance(lines, InfluenceLine) else {lane: lines[lane] for lane in lines}


@dataclass(frozen=True)
class DetailLines:
    """A detail's lines, `notes` on how their file was read, and `caveats` for any life that rests on them."""

    lines: Lines
    notes: tuple[str, ...] = ()
    caveats: tuple[Caveat, ...] = ()


def beam_line(spans: Sequence[float], effect: str, at: float) -> InfluenceLine:
    """The line of a beam with constant stiffness on pinned supports, by the three-moment equation.

    `effect` is ``moment`` (sagging is positive), ``shear`` (positive where the forces left of the section
    point upward) or ``reaction`` (upward is positive), at `at` m from the left end.
    """
    index, a = locate_section(spans, effect, at)
    lengths = np.array(spans, dtype=float)
    supports = np.cumsum([0.0, *spans])
    # The effect is that of simply supported spans (`simple`), plus `weights` times the support moments.
    simple, weights = np.zeros((len(lengths), 4)), np.zeros(len(supports))
    beyond = np.zeros(4)  # what `simple` gains once the load has passed the section
    if effect == "reaction":
        if index > 0:
            simple[index - 1, 1] = 1 / lengths[index - 1]
            weights[index - 1 : index + 1] += np.array([1, -1]) / lengths[index - 1]
        if index < len(lengths):
            simple[index, :2] = 1, -1 / lengths[index]
            weights[index : index + 2] += np.array([-1, 1]) / lengths[index]
    elif effect == "moment":
        simple[index, 1], beyond[1] = 1 - a / lengths[index], -1
        weights[index : index + 2] = 1 - a / lengths[index], a / lengths[index]
    else:
        simple[index, 1], beyond[0] = -1 / lengths[index], 1
        weights[index : index + 2] = -1 / lengths[index], 1 / lengths[index]
    pieces = simple + _continuity(lengths, weights)
    if effect == "reaction" or a == lengths[index]:
        return InfluenceLine(supports, pieces)
    after = _shifted(pieces[index], a) + beyond
    if a == 0:
        pieces[index] = after
        return InfluenceLine(supports, pieces)
    positions = np.array([*supports[: index + 1], supports[index] + a, *supports[index + 1 :]])
    return InfluenceLine(positions, np.array([*pieces[: index + 1], after, *pieces[index + 1 :]]))


def _continuity(lengths: Floats, weights: Floats) -> Floats:
    """Σ weight · support moment, as a cubic in the load's position within each span."""
    factors = np.zeros(len(weights))
    if len(lengths) > 1:
        inner = lengths[1:-1]
        matrix = np.diag(2 * (lengths[:-1] + lengths[1:])) + np.diag(inner, 1) + np.diag(inner, -1)
        factors[1:-1] = np.linalg.solve(matrix, weights[1:-1])
    left, right = factors[:-1], factors[1:]
    return np.column_stack([0 * left, -(2 * left + right) * lengths, 3 * left, (right - left) / lengths])


def _shifted(coefficients: Floats, u: Floats | float) -> Floats:
    """The same cubics (along the last axis) about the point `u`, by Horner's scheme."""
    shifted = coefficients.copy()
    for power in (2, 1, 0, 2, 1, 2):
        shifted[..., power] += u * shifted[..., power + 1]
    return shifted
