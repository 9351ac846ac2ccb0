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
#: A cubic in time that turns once within `step` seconds. Its turning point belongs at `place` in the history.
PEAK = np.dtype(
    [*((name, "f8") for name in ("value", "slope", "square", "cube", "step")), ("place", "u8")], align=True
)
#: This many are solved together, while they are still in the processor's first cache.
WAITING_PEAKS = 128
#: A route of many straight pieces is cut into this many cells. Finer ones would cost more than they save.
CELLS = 46
#: The cells start at `entry` and are `width` m long (NaN for a lane without a line). `rows` are the first
#: vertices that may lie in them. Entry c of `least` and `greatest` bounds the slope in the cells c - 1 and c.
CELL_TABLE = np.dtype(
    [
        ("entry", "f8"),
        ("width", "f8"),
        ("rows", "i8", CELLS + 1),
        ("least", "f8", CELLS + 2),
        ("greatest", "f8", CELLS + 2),
    ],
    align=True,
)
#: The most vehicles in a small group, and room for its events.
GROUP, GROUP_EVENTS = 4, 256
#: A small group has at most this many axles, and this many pairs of a vehicle and a vertex (powers of two).
GROUP_AXLES, GROUP_STREAMS = 64, 32
#: The most values that a small group writes: four for each event, and the closing zero.
GROUP_VALUES = 4 * GROUP_AXLES * GROUP_STREAMS + 1
# Columns of `Routes.vertices`. Each cubic takes four. The concurrent effect's are CONCURRENT further on.
DISTANCE, BEFORE, CHANGE, CONCURRENT = 0, 1, 5, 8


class Routes(NamedTuple):
    """The influence lines as a vehicle meets them: one route for each lane and direction."""

    #: A row per vertex: its distance from the entry, the cubic before it, and the cubic's change at it.
    #: Each route ends with a row at an infinite distance.
    vertices: Floats
    #: The first row of the route of [lane, reversed], or -1. The last lane stands for all further ones.
    first: Integers
    #: Empty, unless all routes are triangles of one sign: then that of [2 · lane + reversed].
    triangles: np.ndarray
    #: Empty, unless the routes have many straight pieces: then their `CELL_TABLE`, in the same order.
    cells: np.ndarray
    #: The most rows of one route.
    longest: int
    #: Whether the vertices are few and far enough apart for `small_groups`.
    sparse: bool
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
    #: On a surface, the lane that stands for each wheel's path; else empty.
    axle_path: NDArray[np.int16]


class GroupSpace(NamedTuple):
    """The memory in which `small_groups` follows one group."""

    #: The key of each stream's first event, in ascending order.
    queue: Integers
    #: For each stream: the change of the cubic in time, for an axle of 1 kN.
    changes: Floats
    #: For each axle: its load, and what turns the key of its event into the next axle's (0 for a last axle).
    loads: Floats
    to_next: Integers
    peaks: np.ndarray

    @classmethod
    def empty(cls) -> Self:
        return cls(
            np.empty(GROUP_STREAMS + 4, np.int64),
            np.empty(4 * GROUP_STREAMS),
            np.empty(GROUP_AXLES),
            np.empty(GROUP_AXLES, np.int64),
            np.empty(WAITING_PEAKS + GROUP_AXLES * GROUP_STREAMS, PEAK),
        )


class LoneSpace(NamedTuple):
    """The memory in which `lone_on_dense` follows one vehicle."""

    #: For each axle: its distance behind the first, its load, its next vertex, and where the first then is.
    behind: Floats
    loads: Floats
    rows: NDArray[np.uint64]
    due: Floats
    #: For each cell that the first axle passes, the bounds of the effect's slope.
    least: Floats
    greatest: Floats

    @classmethod
    def empty(cls) -> Self:
        behind, loads, due = np.empty((3, GROUP_AXLES))
        return cls(behind, loads, np.empty(GROUP_AXLES, np.uint64), due, *np.empty((2, 32 * CELLS)))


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
    group: GroupSpace
    dense: LoneSpace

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
            np.empty((2, 8 * events + GROUP_VALUES + (4 if short_cuts else 16) * batch)),
            np.empty(batch, np.int64),
            np.empty(batch, np.bool_),
            GroupSpace.empty(),
            LoneSpace.empty(),
        )
