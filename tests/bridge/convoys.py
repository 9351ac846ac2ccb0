"""Made-up traffic for the tests of the crossing, and an exact calculation in fractions."""

from collections import Counter
from fractions import Fraction
from itertools import pairwise

import numpy as np
import rainflow

from spanlife.bridge.crossing.cycles import Crossing
from spanlife.bridge.settings import BridgeOptions
from spanlife.cycles.counted import Cycles
from spanlife.traffic.vehicles import Vehicles

EPOCH = 1_800_000_000.0
SHARES = {1: 1.0, 2: 0.5}


def convoy(count, headway, seed=0, most_axles=7):
    """Two lanes in opposite directions. Values on coarse grids make many events coincide."""
    random = np.random.default_rng(seed)
    axles, lane = random.integers(1, most_axles + 1, count), random.integers(1, 3, count)
    return Vehicles.from_lists(
        [random.integers(1, 13, n) * 10.0 for n in axles],
        [random.choice([1, 1, 2, 4, 6, 9], n - 1) for n in axles],
        time=EPOCH + np.cumsum(np.round(random.exponential(headway, count) * 8) / 8),
        lane=lane,
        direction=3 - 2 * lane,
        speed=random.choice([8, 16, 16, 20, 25], count),
    )


def cross(lines, spans, chunks, concurrent=None, **options):
    crossing = Crossing(lines, BridgeOptions(spans=spans, **options), concurrent)
    return Cycles.join([*map(crossing.feed, chunks), crossing.finish()])


def in_chunks(vehicles, cuts):
    return [vehicles.take(part) for part in np.split(np.arange(len(vehicles)), cuts)]


def tally(ranges, counts):
    """Cycles by range, whether they came as halves or whole."""
    total = Counter()
    for size, count in zip(ranges, counts, strict=True):
        total[round(float(size) + 1.234e-8, 6)] += count
    return total


def exact_tally(vehicles, points, length, shares):
    """For a line through `points`, without rounding: both sides of every moment at which anything happens."""
    points = [(Fraction(x), Fraction(y)) for x, y in points]
    changes = {}
    for i in range(len(vehicles)):
        own, speed = slice(*vehicles.axle_start[i : i + 2]), Fraction(vehicles.speed[i])
        route = points if vehicles.direction[i] > 0 else [(length - x, y) for x, y in points[::-1]]
        for load, behind in zip(vehicles.axle_load[own], np.cumsum(vehicles.axle_spacing[own]), strict=True):
            weight = Fraction(load) * Fraction(shares[vehicles.lane[i]])
            timed = [
                (Fraction(vehicles.time[i]) + (x + Fraction(behind)) / speed, weight * y) for x, y in route
            ]
            for (start, low), (end, high) in pairwise(timed):
                if end > start:
                    slope = (high - low) / (end - start)
                    changes.setdefault(start, []).append((low, slope))
                    changes.setdefault(end, []).append((-high, -slope))
    history, value, slope, now = [0, 0], 0, 0, 0
    for moment in sorted(changes):
        before = value + slope * (moment - now)
        value, now = before + sum(jump for jump, _ in changes[moment]), moment
        slope += sum(kink for _, kink in changes[moment])
        history += [before, value]
    cycles = list(rainflow.extract_cycles(history))
    return tally([cycle[0] for cycle in cycles], [cycle[2] for cycle in cycles])
