"""Influence lines as the tables that the sweep reads: one route for each lane and direction."""

from collections.abc import Mapping

import numpy as np

from spanlife.bridge.dynamic import dynamic_terms
from spanlife.bridge.influence.lines import InfluenceLine, Lines
from spanlife.bridge.settings import BridgeOptions
from spanlife.bridge.sweep import kernel
from spanlife.bridge.sweep.arrays import TRIANGLE, Routes
from spanlife.core.arrays import Floats, Integers

#: Turns a cubic in the position into one in the distance driven from the right.
MIRROR = np.array([1.0, -1.0, 1.0, -1.0])
NO_TRIANGLES = np.empty(0, TRIANGLE)


def build_routes(lines: Lines, concurrent: Lines | None, bridge: BridgeOptions, alone: bool) -> Routes:
    effects = [lines] if concurrent is None else [lines, concurrent]
    named = {lane for effect in effects if isinstance(effect, Mapping) for lane in effect}
    lanes = range(max([0, *named, *(bridge.reversed_lanes or [])]) + 2)
    every = [line for e in effects for line in (e.values() if isinstance(e, Mapping) else [e])]
    left = min([0.0, *(line.positions[0] for line in every)])
    right = max([sum(bridge.spans), *(line.positions[-1] for line in every)])
    first = np.full((len(lanes), 2), -1)
    tables = [np.empty((0, 1 + kernel.CONCURRENT * len(effects)))]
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
    longest = max(map(len, tables))
    plain = longest <= 4 and not (curved or jumps or concurrent is not None)
    triangles = _triangles(vertices, first) if plain else NO_TRIANGLES
    return Routes(
        vertices,
        first,
        triangles,
        longest,
        curved,
        jumps,
        concurrent is not None,
        bool(alone),
        *dynamic_terms(bridge),
    )


def _triangles(vertices: Floats, first: Integers) -> np.ndarray:
    """`Routes.triangles`, for straight lines without jumps that have at most three vertices."""
    distances, ordinates = vertices[:, kernel.DISTANCE].tolist(), vertices[:, kernel.BEFORE].tolist()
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
    tables = np.zeros((2, np.count_nonzero(matters) + 1, 1 + kernel.CONCURRENT * len(lines)))
    tables[0, :-1], tables[1, :-1] = np.hstack(forward)[matters], np.hstack(backward)[matters][::-1]
    tables[:, -1, kernel.DISTANCE] = np.inf
    return list(tables)
