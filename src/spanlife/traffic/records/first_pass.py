"""A first look at all of a site's records: their lanes, their classes, and the order of their time stamps."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from spanlife.core.errors import InputError
from spanlife.traffic.faults import Fault, some
from spanlife.traffic.records.batch import (
    DAY,
    HOUR,
    MAX_LANE,
    Records,
    Source,
    Stamps,
    lasting,
    natural,
    stamp,
)
from spanlife.traffic.records.intervals import lengths, union
from spanlife.traffic.records.lane_activity import CELL, Activity

_STEPS = (DAY, HOUR, 60.0, 1.0)
_LANES = MAX_LANE + 1


@dataclass
class Streams:
    """Numbers for the recorded pairs of direction and lane."""

    directions: list[str] = field(default_factory=list)

    def of(self, batch: Stamps | Records) -> NDArray[np.intp]:
        first = np.array([self.number(name, 0) for name in batch.direction_names], np.intp)
        lowest = batch.direction.min(initial=len(first) - 1)
        return (
            first[batch.direction] if batch.direction.max(initial=0) > lowest else first[lowest]
        ) + batch.lane

    def number(self, direction: str, lane: int) -> int:
        if direction not in self.directions:
            self.directions.append(direction)
        return self.directions.index(direction) * _LANES + lane

    def name(self, stream: int) -> tuple[str, int]:
        return self.directions[stream // _LANES], stream % _LANES

    def label(self, stream: int) -> str:
        """As the setting `lanes` spells it."""
        direction, lane = self.name(stream)
        return f"{direction}/{lane}" if direction else str(lane)


@dataclass(frozen=True)
class Survey:
    streams: Streams
    activity: Activity
    class_names: tuple[str, ...]
    #: The step of the time stamps, s.
    resolution: float
    #: The first and last time stamp of each source; NaN if it has none.
    extents: list[tuple[float, float]]
    faults: list[Fault]


def survey(sources: Sequence[Source]) -> Survey:
    streams, extents = Streams(), []
    classes: set[str] = set()
    parts: list[Activity] = []
    filled = [source for source in sources if source.log.records > source.log.rejected]
    undeclared = [source for source in filled if source.log.resolution is None]
    steps = set(_STEPS if undeclared else ())
    disorder: dict[str, int] = {}
    twice: list[tuple[float, float]] = []
    for source in sources:
        previous: dict[int, float] = {}
        first = last = np.nan
        for batch in source.stamps():
            stream = streams.of(batch)
            Activity.of(batch.time, stream).join(parts)
            classes.update(batch.class_names)
            first, last = np.fmin(first, batch.time.min()), np.fmax(last, batch.time.max())
            if source.log.resolution is None:
                steps = {step for step in steps if not np.any(batch.time % step)}
            if source.log.dated and (count := _steps_back(batch.time, stream, previous, twice)):
                name = Path(source.log.file).name
                disorder[name] = disorder.get(name, 0) + count
        extents.append((float(first), float(last)))
    if not parts:
        files = some([source.log.file for source in sources], 3)
        raise InputError(
            f"{files}: no vehicle can be read. Check the files, and `format` or `station` if set."
        )
    resolution = max(steps, default=0.001)
    if resolution > 1 and not _share_stamps(undeclared, streams):
        resolution = 1.0  # round times, but not rounded ones
    resolution = max(resolution, *(source.log.resolution or 0 for source in filled))
    names = tuple(sorted(classes, key=natural))
    activity = Activity.merge(parts)
    return Survey(streams, activity, names, resolution, extents, _order_faults(disorder, twice, activity))


def _steps_back(
    time: NDArray[np.float64],
    stream: NDArray[Any],
    previous: dict[int, float],
    twice: list[tuple[float, float]],
) -> int:
    """How many records are earlier than the one before them in their direction.

    `previous` carries each direction's last time on, and `twice` collects periods recorded twice.
    """
    if np.all(time[1:] >= time[:-1]) and time[0] >= max(previous.values(), default=-np.inf):
        previous.update(dict.fromkeys(range(stream.max() // _LANES + 1), time[-1]))
        return 0
    count = 0
    for direction in np.unique(stream // _LANES).tolist():
        own = stream // _LANES == direction
        times = np.append(previous.get(direction, -np.inf), time[own])
        previous[direction] = times[-1]
        back = -np.diff(times)
        count += int((back > 0).sum())
        jumps = np.flatnonzero(back > CELL)
        for jump in jumps if len(jumps) <= 20 else []:  # with more, the file is merely unsorted
            lanes = np.append(-1, stream[own])
            same = lanes == np.bincount(lanes[jump + 1 :][:200]).argmax()
            before = np.arange(len(times)) <= jump
            twice += _recorded_twice(times[same & before], times[same & ~before])
    return count


def _recorded_twice(before: NDArray[np.float64], after: NDArray[np.float64]) -> list[tuple[float, float]]:
    """The period, if any, in which a lane's records after a jump fall between those from before it."""
    before, new = np.sort(before), after[~np.isin(after, before)]
    slot = np.searchsorted(before, new)
    near = (slot > 0) & (slot < len(before))
    slot, new = slot[near], new[near]
    if len(np.unique(slot)) < max(20, len(new) / 4):
        return []
    return [(float(new.min()), float(new.max()))]


def _share_stamps(sources: Sequence[Source], streams: Streams) -> bool:
    """Whether two different vehicles have the same lane and time, as they do where the time is rounded."""
    keys, weights = [], []
    for source in sources:
        for batch in source.stamps():
            keys.append((batch.time // 60).astype(np.int64) * 2**20 + streams.of(batch))
            weights.append(np.nan_to_num(batch.gross))
            if _clash(keys[-1], weights[-1]):
                return True
    return _clash(np.concatenate(keys), np.concatenate(weights))


def _clash(keys: NDArray[np.int64], weights: NDArray[np.float64]) -> bool:
    order = np.argsort(keys)
    differ = (np.diff(weights[order]) != 0) | (weights[order][1:] == 0)
    return bool(np.any((np.diff(keys[order]) == 0) & differ))


def _order_faults(
    disorder: dict[str, int], twice: list[tuple[float, float]], activity: Activity
) -> list[Fault]:
    faults = []
    if disorder:
        files = some([f"{count:,} in {name}" for name, count in sorted(disorder.items())])
        faults.append(Fault("records out of order", sum(disorder.values()), "sorted by time", files))
    if twice:
        periods = union(twice)
        when = some([f"{stamp(start)} to {stamp(end)}" for start, end in periods], 3)
        warning = (
            f"The clock seems to have been set back. {lasting(lengths(periods).sum())} are recorded twice, "
            f"with other vehicles ({when}). They count once, which overstates ADTT and damage; "
            "`leave_out` or `days` corrects that."
        )
        matters = bool(activity.inside(periods).sum() > 0.02 * activity.count.sum())
        fault = "periods under a clock set back"
        faults.append(Fault(fault, len(periods), "kept", when, warning * matters, matters))
    return faults
