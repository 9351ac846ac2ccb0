"""The gross concrete section of a girder with its slab, in the symbols of Carneiro et al. 2021, Table 6."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spanlife.core.arrays import Floats

#: The wall of an equivalent hollow section takes at most this share of the web, which leaves it a core.
_THICKEST_WALL = 2 / 3
#: In an extreme draw the flanges could take the whole height. The web keeps this much, m.
_LEAST_WEB = 1e-3


@dataclass(frozen=True)
class Outline:
    """Dimensions in m, one entry per draw. A missing flange has the web's width and no thickness.

    From the top: slab bf × hf, top flange bs × hs, taper ts, web bw, taper ti, bottom flange bi × hi.
    hv is the height below the slab. The slab counts with `slab_ratio`, its modulus over the girder's.
    """

    bf: Floats
    hf: Floats
    bs: Floats
    hs: Floats
    ts: Floats
    bw: Floats
    ti: Floats
    hi: Floats
    bi: Floats
    hv: Floats
    slab_ratio: float = 1.0

    @property
    def height(self) -> Floats:
        return self.hf + self.hv

    @cached_property
    def layers(self) -> Floats:
        """Six trapezoids from the top down, shape (draws, 6, 3): thickness, top width, bottom width."""
        flanges = self.hs + self.ts + self.ti + self.hi
        fit = self.hv / np.maximum(flanges, self.hv)  # below 1 only in an extreme draw
        slab = self.bf * self.slab_ratio
        table = [
            [self.hf, slab, slab],
            [self.hs * fit, self.bs, self.bs],
            [self.ts * fit, self.bs, self.bw],
            [self.hv - flanges * fit, self.bw, self.bw],
            [self.ti * fit, self.bw, self.bi],
            [self.hi * fit, self.bi, self.bi],
        ]
        return np.ascontiguousarray(np.array(table).transpose(2, 0, 1))

    @cached_property
    def _moments(self) -> tuple[Floats, Floats, Floats]:
        """The area, and its first and second moments about the top."""
        h, upper, lower = self.layers.transpose(2, 0, 1)
        top = np.cumsum(h, axis=1) - h
        area = h * (upper + lower) / 2
        first = h * h * (upper + 2 * lower) / 6
        second = h * h * h * (upper + 3 * lower) / 12 + top * (2 * first + top * area)
        return area.sum(axis=1), (first + top * area).sum(axis=1), second.sum(axis=1)

    @property
    def area(self) -> Floats:
        """A, m²."""
        return self._moments[0]

    @property
    def centroid(self) -> Floats:
        """Depth of the centroid below the top, m."""
        return self._moments[1] / self.area

    @property
    def inertia(self) -> Floats:
        """I, m⁴."""
        return self._moments[2] - self.area * self.centroid**2

    @property
    def beam_area(self) -> Floats:
        """The area below the slab, m²."""
        return self.area - self.bf * self.slab_ratio * self.hf

    @property
    def _rectangles(self) -> list[tuple[Floats, Floats]]:
        """The width and the height of the top flange, the web and the bottom flange."""
        top, bottom = self.hs + self.ts / 2, self.hi + self.ti / 2
        return [(self.bs, top), (self.bw, np.maximum(self.hv - top - bottom, _LEAST_WEB)), (self.bi, bottom)]

    @property
    def torsion_constant(self) -> Floats:
        """J in m⁴: Saint-Venant's constants of slab, flanges and web, each taken as a rectangle."""
        beam = sum(_saint_venant(*sides) for sides in self._rectangles)
        return self.slab_ratio * _saint_venant(self.bf, self.hf) + beam

    def web_enclosed_area(self, wall: float | None) -> Floats:
        """The web's own Ae over its share of the torque, m², where the rectangles share the torque.

        NBR 6118, 17.5.1.4.2 gives each rectangle a share in proportion to short side³ × long side. Without
        a `wall`, the web's is its area over its perimeter.
        """
        width, height = self._rectangles[1]
        stiffness = [np.minimum(*sides) ** 3 * np.maximum(*sides) for sides in self._rectangles]
        slab = np.minimum(self.bf, self.hf) ** 3 * np.maximum(self.bf, self.hf)
        thickness = wall or width * height / (2 * (width + height))
        thickness = np.minimum(thickness, _THICKEST_WALL * np.minimum(width, height))
        return (width - thickness) * (height - thickness) * (slab + sum(stiffness)) / stiffness[1]

    @property
    def wall(self) -> Floats:
        """The equivalent hollow section's wall: area over perimeter, leaving a core in the web, m."""
        perimeter = 2 * (self.height + self.bf + self.bi - self.bw)
        return np.minimum((self.beam_area + self.bf * self.hf) / perimeter, _THICKEST_WALL * self.bw)

    def enclosed_area(self, wall: float) -> Floats:
        """Ae in m²: inside the centre line of a wall that follows the section, taken as rectangles."""
        rectangles = [
            (self.bw - wall, self.height - wall),
            (self.bf - self.bs, self.hf - wall),
            (self.bs - self.bw, self.hf + self.hs + self.ts / 2 - wall),
            (self.bi - self.bw, self.hi + self.ti / 2 - wall),
        ]
        return np.maximum(rectangles, 0).prod(axis=1).sum(axis=0)


def _saint_venant(width: Floats, height: Floats) -> Floats:
    long, short = np.maximum(width, height), np.minimum(width, height)
    ratio = short / long
    return long * short**3 * (1 / 3 - 0.21 * ratio * (1 - ratio**4 / 12))
