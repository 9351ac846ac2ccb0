"""The arrays that the sweep's compiled loops share."""

from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from spanlife.core.arrays import Floats, Integers

#: `entry` is when it reaches the bridge (s), `pace` is 1 / speed, and `vertex` the next row of its route.
AXLE = np.dtype(
    [("entry", "f8"), ("speed", "f8"), ("pace", "f8"), ("load", "f8"), ("vertex", "i8")], align=True
)
#: An axle passes a vertex.
EVENT = np.dtype([("due", "f8"), ("load", "f8"), ("speed", "f8"), ("vertex", "i8")], align=True)
#: Distances from the entry (m), the ordinate at the apex, and 1 / the lengths of the rise and the fall.
TRIANGLE = np.dtype([(name, "f8") for name in ("entry", "apex", "end", "height", "up", "down")], align=True)
#: A vehicle alone on its `triangle`: its static `peak`, and how far it drives until the bridge is `clear`
#: (NaN if the peak is not known). The `wheelbase` is NaN for a vehicle that is unusual or faulty.
LONE = np.dtype([("triangle", "u8"), ("wheelbase", "f8"), ("peak", "f8"), ("clear", "f8")], align=True)
#: The most vehicles in a small group, and room for its events.
GROUP, GROUP_EVENTS = 4, 256


class Routes(NamedTuple):
    """The influence lines as a vehicle meets them: one route for each lane and direction."""

    #: A row per vertex: its distance from the entry, the cubic before it, and the cubic's change at it.
    #: Each route ends with a row at an infinite distance.
    vertices: Floats
    #: The first row of the route of [lane, reversed], or -1. The last lane stands for all further ones.
    first: Integers
    #: Empty, unless all routes are triangles of one sign: then that of [2 · lane + reversed].
    triangles: np.ndarray
    #: The most rows of one route.
    longest: int
    curved: bool
    jumps: bool
    has_concurrent: bool
    alone: bool
    dynamic_base: float
    dynamic_per_speed: float


class Traffic(NamedTuple):
    """The arrays of `Vehicles` that the sweep reads."""

    time: Floats
    lane: NDArray[np.int16]
    direction: NDArray[np.int8]
    speed: Floats
    axle_start: Integers
    axle_load: Floats
    axle_spacing: Floats


class Workspace(NamedTuple):
    """The sweep's memory. Only `axles` lasts from one batch of vehicles to the next."""

    axles: np.ndarray
    events: np.ndarray
    #: For sorting the events.
    keys: Integers
    runs: Integers
    #: For each vehicle of the batch, the short cut from `lone_peaks`; empty if there are none.
    lone: np.ndarray
    #: The batch's result, as `History` describes it. `history` has the effect and the concurrent effect.
    history: Floats
    ends: Integers
    cleared: NDArray[np.bool_]

    @classmethod
    def empty(cls, axles: int, routes: Routes, batch: int) -> Self:
        events, batch = max(axles * routes.longest, GROUP_EVENTS), batch + GROUP
        short_cuts = len(routes.triangles) > 0
        return cls(
            np.empty(axles, AXLE),
            np.empty(events, EVENT),
            np.empty(2 * events, np.int64),
            np.empty(axles, np.int64),
            np.empty(batch * short_cuts, LONE),
            np.empty((2, 8 * events + (4 if short_cuts else 16) * batch)),
            np.empty(batch, np.int64),
            np.empty(batch, np.bool_),
        )
