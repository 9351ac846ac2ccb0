"""Influence lines as the tables that the sweep reads: one route for each lane and direction."""

from collections.abc import Mapping

import numpy as np

from spanlife.bridge.dynamic import dynamic_terms
from spanlife.bridge.influence.lines import InfluenceLine, Lines
from spanlife.bridge.settings import BridgeOptions
from spanlife.bridge.sweep.arrays import (
    BEFORE,
    CELL_TABLE,
    CELLS,
    CHANGE,
    CONCURRENT,
    DISTANCE,
    GROUP_STREAMS,
    TRIANGLE,
    Routes,
)
from spanlife.core.arrays import Floats, Integers

#: Turns a cubic in the position into one in the distance driven from the right.
MIRROR = np.array([1.0, -1.0, 1.0, -1.0])
#: Few trucks have a longer wheelbase (m).
USUAL_WHEELBASE = 16.0
#: A vertex this near to a cell (m) counts for it, whatever the rounding.
TOUCHING = 1e-6
#: No real slope is this steep, and its square is still finite.
STEEP = 1e100
NO_TRIANGLES, NO_CELLS = np.empty(0, TRIANGLE), np.empty(0, CELL_TABLE)


def build_routes(lines: Lines, concurrent: Lines | None, bridge: BridgeOptions, alone: bool) -> Routes:
    effects = [lines] if concurrent is None else [lines, concurrent]
    named = {lane for effect in effects if isinstance(effect, Mapping) for lane in effect}
    lanes = range(max([0, *named, *(bridge.reversed_lanes or [])]) + 2)
    every = [line for e in effects for line in (e.values() if isinstance(e, Mapping) else [e])]
    left = min([0.0, *(line.positions[0] for line in every)])
    right = max([sum(bridge.spans), *(line.positions[-1] for line in every)])
    first = np.full((len(lanes), 2), -1)
    tables = [np.empty((0, 1 + CONCURRENT * len(effects)))]
    known: dict[tuple[int, ...], list[int]] = {}
    for lane in lanes:
        own = [effect.get(lane) if isinstance(effect, Mapping) else effect for effect in effects]
        present = [line for line in own if line is not None]
        if len(present) < len(own):
            continue
        key = tuple(map(id, present))
        if key not in known:
            rows = sum(map(len, tables))
            tables += _vertices(present, left, right)
            known[key] = [rows, rows + len(tables[-1])]
        first[lane] = (
            known[key] if bridge.reversed_lanes is None else known[key][lane in bridge.reversed_lanes]
        )
    vertices = np.concatenate(tables)
    cubics = vertices[:, 1:].reshape(len(vertices), 2 * len(effects), 4)
    curved, jumps = bool(cubics[:, :, 2:].any()), bool(cubics[:, 1::2, 0].any())
    longest, sparse = max(map(len, tables)), all(map(_is_sparse, tables))
    plain = longest <= 4 and not (curved or jumps or concurrent is not None)
    triangles = _triangles(vertices, first) if plain else NO_TRIANGLES
    return Routes(
        vertices,
        first,
        triangles,
        _cells(vertices, first) if not (sparse or curved or concurrent is not None) else NO_CELLS,
        longest,
        sparse,
        curved,
        jumps,
        concurrent is not None,
        bool(alone),
        *dynamic_terms(bridge),
    )


def _is_sparse(route: Floats) -> bool:
    """Whether a usual truck is never over more than the four vertices whose streams `small_groups` merges."""
    distances = route[:-1, DISTANCE]
    return len(distances) <= GROUP_STREAMS and bool((distances[4:] - distances[:-4] >= USUAL_WHEELBASE).all())


def _cells(vertices: Floats, first: Integers) -> np.ndarray:
    """`Routes.cells`. A jump counts as a slope that no other can outweigh."""
    table = np.zeros(first.size, CELL_TABLE)
    table["width"] = np.nan
    ends = np.flatnonzero(vertices[:, DISTANCE] == np.inf)
    for cells, row in zip(table, first.ravel().tolist(), strict=True):
        route = vertices[row : ends[ends.searchsorted(row)] + 1]
        if row < 0 or len(route) < 3:
            continue
        x = route[:, DISTANCE]
        cells["entry"], cells["width"] = x[0], (x[-2] - x[0]) / CELLS
        edges = x[0] + cells["width"] * np.arange(-1, CELLS + 3)
        # The pieces that touch each pair of cells. Piece r ends at the vertex r.
        starts, stops = x.searchsorted(edges[:-2] - TOUCHING), x.searchsorted(edges[2:] + TOUCHING)
        touched = (starts[:, None] <= np.arange(len(x))) & (np.arange(len(x)) <= stops[:, None])
        slopes, steep = route[:, BEFORE + 1], np.sign(route[:, CHANGE]) * STEEP
        cells["least"] = np.where(touched, slopes + np.minimum(steep, 0), np.inf).min(axis=1)
        cells["greatest"] = np.where(touched, slopes + np.maximum(steep, 0), -np.inf).max(axis=1)
        cells["rows"] = row + starts[1:]
    return table


def _triangles(vertices: Floats, first: Integers) -> np.ndarray:
    """`Routes.triangles`, for straight lines without jumps that have at most three vertices."""
    distances, ordinates = vertices[:, DISTANCE].tolist(), vertices[:, BEFORE].tolist()
    triangles = []
    for row in first.ravel().tolist():
        if row < 0 or distances[row] == np.inf:  # a lane without a line, or with a share of zero
            triangles.append((np.nan if row < 0 else 0.0,) * 6)
            continue
        entry, apex, end = [*distances[row : row + 3], np.inf][:3]
        if not entry < apex < end < np.inf:
            return NO_TRIANGLES
        triangles.append((entry, apex, end, ordinates[row + 1], 1 / (apex - entry), 1 / (end - apex)))
    table = np.array(triangles, TRIANGLE)
    return NO_TRIANGLES if (table["height"] < 0).any() and (table["height"] > 0).any() else table


def _vertices(lines: list[InfluenceLine], left: float, right: float) -> list[Floats]:
    """The rows of `Routes.vertices` for a vehicle that enters at `left`, and for one from `right`."""
    x = np.array(sorted({position for line in lines for position in line.positions.tolist()}))
    forward, backward = [(x - left)[:, None]], [(right - x)[:, None]]
    matters = np.zeros(len(x), dtype=bool)
    for line in lines:
        before, after = line.expansions(x)
        change = after - before
        # What is left of a cancellation is neither a jump nor a kink.
        change[np.abs(change[:, 0]) <= 1e-12 * line.peak, 0] = 0
        change[np.abs(change) <= 1e-13 * np.abs(before)] = 0
        matters |= change.any(axis=1)
        forward += [before, change]
        backward += [after * MIRROR, -change * MIRROR]
    tables = np.zeros((2, np.count_nonzero(matters) + 1, 1 + CONCURRENT * len(lines)))
    tables[0, :-1], tables[1, :-1] = np.hstack(forward)[matters], np.hstack(backward)[matters][::-1]
    tables[:, -1, DISTANCE] = np.inf
    return list(tables)
