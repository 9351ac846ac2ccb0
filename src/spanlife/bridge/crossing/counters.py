"""The two ways of counting the history of a load effect."""

import numpy as np

from spanlife.bridge.influence.lines import Lines, lines_by_lane
from spanlife.bridge.sweep.history import History
from spanlife.core.arrays import Floats, Integers
from spanlife.cycles.counted import Cycles
from spanlife.cycles.rainflow import RainflowCounter

#: A range below the effect of this load (kN) at the line's peak is rounding noise, not a cycle.
NOISE_LOAD = 1e-6


class Rainflow:
    """Rainflow counting of a history that starts with the empty bridge."""

    def __init__(self, gate: float, has_concurrent: bool) -> None:
        self._counter = RainflowCounter(gate, has_concurrent)
        self._counter.add(np.zeros(1), np.zeros(1))
        self.reserve, self.take, self.finish = self._counter.reserve, self._counter.take, self._counter.finish

    def add(self, history: History) -> None:
        self._counter.add(history.values, history.concurrent)


class Maxima:
    """The simplification of Carneiro et al. (2021): a cycle from zero to each passage's largest effect.

    A passage lasts until the bridge is empty again, so vehicles that share the bridge make one cycle.
    """

    def __init__(self, gate: float, has_concurrent: bool) -> None:
        self._gate, self._has_concurrent = gate, has_concurrent
        # Extremes and their concurrent values: of the passage under way, and of those that have ended.
        self._open = np.zeros(2)
        self._ended: list[Floats] = []

    def add(self, history: History) -> None:
        values = np.r_[self._open[0], history.values, 0.0]
        starts = np.r_[0, history.ends[history.cleared] + 1]
        sizes = np.abs(values)
        largest = np.repeat(np.maximum.reduceat(sizes, starts), np.diff(starts, append=len(values)))
        reached = np.flatnonzero(sizes == largest)
        at = reached[np.searchsorted(reached, starts)]
        beside = (
            np.r_[self._open[1], history.concurrent, 0.0][at] if self._has_concurrent else np.zeros(len(at))
        )
        extremes = np.column_stack([values[at], beside])
        self._open = extremes[-1]
        self._ended.append(extremes[:-1])

    def reserve(self, cycles: int) -> None:
        """Maxima are joined when they are taken, so they need no room in advance."""

    def take(self) -> Cycles:
        extremes, self._ended = np.concatenate([np.empty((0, 2)), *self._ended]), []
        peaks, beside = extremes[np.abs(extremes[:, 0]) > self._gate].T
        concurrent = (np.where(peaks < 0, beside, 0.0), np.where(peaks > 0, beside, 0.0))
        return Cycles(
            np.abs(peaks), peaks / 2, np.ones(len(peaks)), *(concurrent if self._has_concurrent else ())
        )

    def finish(self) -> Cycles:
        """As `take`: the bridge is empty after the last vehicle, so no passage is left open."""
        return self.take()


def noise_gate(lines: Lines) -> float:
    """The largest range that is rounding noise on these lines."""
    return NOISE_LOAD * max((line.peak for line in lines_by_lane(lines).values()), default=0.0)


def owners(cycles: Cycles) -> Integers:
    """The label of the vehicle that causes each cycle's end further from zero."""
    assert cycles.concurrent_lows is not None and cycles.concurrent_highs is not None
    return np.where(cycles.means < 0, cycles.concurrent_lows, cycles.concurrent_highs).astype(np.int64)


def new_counter(counting: str, lines: Lines, has_concurrent: bool = False) -> Rainflow | Maxima:
    gate = noise_gate(lines)
    return Maxima(gate, has_concurrent) if counting == "maximum" else Rainflow(gate, has_concurrent)
