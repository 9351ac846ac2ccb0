"""An influence surface is cut along the wheels' paths, which gives the lines that the sweep takes."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from spanlife.bridge.influence.lines import SAME_PLACE, InfluenceLine
from spanlife.bridge.settings import DetailOptions
from spanlife.core.arrays import Floats
from spanlife.core.errors import InputError


@dataclass(frozen=True)
class InfluenceSurface:
    """`ordinates[i, j]` is the effect of 1 kN at `x[i]` along the bridge and `y[j]` across it, in m.

    Both coordinates ascend, and the surface is bilinear between the points.

    >>> surface = InfluenceSurface(np.array([0.0, 4]), np.array([0.0, 2]), np.array([[0.0, 0], [8, 4]]))
    >>> float(surface.cut([0.5])(2.0))
    3.5
    """

    x: Floats
    y: Floats
    ordinates: Floats

    def holds(self, y: float) -> bool:
        return bool(self.y[0] - SAME_PLACE <= y <= self.y[-1] + SAME_PLACE)

    def cut(self, wheels: list[float]) -> InfluenceLine:
        """The line of a load that equal wheels carry along the paths at these values of y."""
        left = np.clip(self.y.searchsorted(wheels) - 1, 0, len(self.y) - 2)
        part = (np.array(wheels) - self.y[left]) / (self.y[left + 1] - self.y[left])
        ordinates = self.ordinates[:, left] * (1 - part) + self.ordinates[:, left + 1] * part
        return InfluenceLine.through(self.x, ordinates.mean(axis=1))


class SurfaceLines(dict[int, InfluenceLine]):
    """These are the lines of axles that keep to their lanes' centres. `line` gives those of other paths."""

    def __init__(self, surface: InfluenceSurface, detail: DetailOptions, seed: int) -> None:
        self.surface, self.scatter, self.seed = surface, detail.lateral_scatter, seed
        self._centres, self._half_track = detail.lane_centres or {}, detail.wheel_spacing / 2
        self._shares: Mapping[int, float] = detail.lane_shares or dict.fromkeys(self._centres, 1.0)
        for lane in self._centres.keys() ^ self._shares.keys():
            if lane in self._centres:
                raise InputError(
                    f"lane_shares: lane {lane} has a centre but no share. Add one; 1 is in full."
                )
            if self._shares[lane] != 0:
                raise InputError(
                    f"lane_centres: lane {lane} has a share but no centre. Add its y on the surface."
                )
        super().__init__({lane: self.line(lane, 0.0, 0) for lane in sorted(self._shares)})

    def line(self, lane: int, offset: float, side: int) -> InfluenceLine:
        """The line of a vehicle that drives `offset` m beside its lane's centre.

        `side` is 0 for both wheels of an axle, 1 for the one at the larger y, and -1 for the other.
        """
        surface = self.surface
        if self._shares[lane] == 0:
            return InfluenceLine.through(surface.x[[0, -1]], [0, 0])
        wheels = [
            self._centres[lane] + offset + one * self._half_track for one in ([side] if side else [-1, 1])
        ]
        for y in wheels:
            if not surface.holds(y):
                moved = f", which drives {offset:+.2f} m beside the lane's centre," if offset else ""
                raise InputError(
                    f"lane_centres: a wheel of a vehicle in lane {lane}{moved} runs at y = {y:g} m, off the "
                    f"surface, which reaches from {surface.y[0]:g} to {surface.y[-1]:g} m. Export a wider "
                    "surface, or check `lane_centres`, "
                    "`wheel_spacing` and `lateral_scatter`. A lane that does not load the detail takes a "
                    "share of 0 in `lane_shares`."
                )
        return surface.cut(wheels).scaled(self._shares[lane])
