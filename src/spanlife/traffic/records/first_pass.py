"""A first pass over a site's records finds their lanes, their classes and the order of their time stamps."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from spanlife.core.arrays import Floats, Integers
from spanlife.core.caveat import Caveat
from spanlife.core.errors import InputError
from spanlife.core.units import MM_PER_M
from spanlife.traffic.faults import Fault, some
from spanlife.traffic.records.batch import (
    DAY,
    FIRST_LANE_WORD,
    HOUR,
    MAX_LANE_WORDS,
    MINUTE,
    Records,
    Source,
    Stamps,
    lasting,
    natural,
    stamp,
)
from spanlife.traffic.records.file_faults import file_caveats, file_faults
from spanlife.traffic.records.intervals import lengths, union
from spanlife.traffic.records.lane_activity import CELL, LaneActivity

_STEPS = (DAY, HOUR, MINUTE, 1.0)
_LANES = FIRST_LANE_WORD + MAX_LANE_WORDS
#: A batch that jumps back in time more often than this is merely unsorted.
_MOST_JUMPS = 20
#: The busiest lane among this many records after a jump is the one that is compared.
_RECORDS_AFTER_JUMP = 200
#: A period was recorded twice if its new records fill at least this many gaps between the old ones,
#: with no more than so many to a gap.
_LEAST_GAPS, _MOST_PER_GAP = 20, 4
#: Periods recorded twice cannot move ADTT noticeably while they hold less than this share of the records.
_FEW_RECORDS = 0.02


@dataclass
class RecordedLanes:
    """Gives each recorded pair of direction and lane a number, its lane id."""

    directions: list[str] = field(default_factory=list)
    #: The lanes that are recorded as words, which are numbered from FIRST_LANE_WORD.
    words: list[str] = field(default_factory=list)

    @property
    def size(self) -> int:
        """All lane ids are below this."""
        return len(self.directions) * _LANES

    def of(self, batch: Stamps | Records) -> NDArray[np.intp]:
        first = np.array([self.number(name, 0) for name in batch.direction_names], np.intp)
        lowest = batch.direction.min(initial=len(first) - 1)
        several = batch.direction.max(initial=0) > lowest
        lane: NDArray[Any] = batch.lane
        if batch.lane_words:
            lane = np.append(np.arange(FIRST_LANE_WORD), [*map(self._word_number, batch.lane_words)])[lane]
        return (first[batch.direction] if several else first[lowest]) + lane

    def _word_number(self, word: str) -> int:
        if word not in self.words:
            if len(self.words) == MAX_LANE_WORDS:
                raise InputError(
                    f"The records have more than {MAX_LANE_WORDS} words for lanes, such as {word[:40]!r}. "
                    "Name the right column in `columns.lane`."
                )
            self.words.append(word)
        return FIRST_LANE_WORD + self.words.index(word)

    def number(self, direction: str, lane: int) -> int:
        if direction not in self.directions:
            self.directions.append(direction)
        return self.directions.index(direction) * _LANES + lane

    def name(self, lane_id: int) -> tuple[str, int]:
        return self.directions[lane_id // _LANES], lane_id % _LANES

    def lane_name(self, lane: int) -> str:
        """Give the number or the word that the records have for a lane."""
        return str(lane) if lane < FIRST_LANE_WORD else self.words[lane - FIRST_LANE_WORD]

    def label(self, lane_id: int) -> str:
        """Spell a recorded lane as the setting `lanes` does."""
        direction, lane = self.name(lane_id)
        return f"{direction}/{self.lane_name(lane)}" if direction else self.lane_name(lane)


class MeanTracks:
    """Finds each lane's mean lateral position, since stations measure it from an edge or from the centre."""

    def __init__(self) -> None:
        self._millimetres: Counter[int] = Counter()
        self._counts: Counter[int] = Counter()

    def add(self, lane_id: NDArray[np.intp], lateral: Floats) -> None:
        if (unknown := np.isnan(lateral)).any():
            lane_id, lateral = lane_id[~unknown], lateral[~unknown]
        counts, sums = np.bincount(lane_id), np.bincount(lane_id, np.round(lateral * MM_PER_M))
        for one in np.flatnonzero(counts).tolist():
            self._millimetres[one] += int(sums[one])
            self._counts[one] += int(counts[one])

    def of(self, lane_id: NDArray[np.intp]) -> Floats:
        means = np.zeros(max([lane_id.max(initial=0), *self._counts]) + 1)
        for one, count in self._counts.items():
            means[one] = self._millimetres[one] / count / MM_PER_M
        return means[lane_id]


@dataclass(frozen=True)
class Overview:
    """The first pass finds this much. Its `activity` is by lane id."""

    recorded_lanes: RecordedLanes
    activity: LaneActivity
    #: One spelling of each class; those that differ only in case are one class.
    class_names: tuple[str, ...]
    mean_tracks: MeanTracks
    #: The step of the time stamps, s.
    resolution: float
    #: The first and last time stamp of each source; NaN if it has none.
    extents: list[tuple[float, float]]
    faults: list[Fault]


def first_pass(sources: Sequence[Source]) -> Overview:
    recorded_lanes, extents = RecordedLanes(), []
    tracks = MeanTracks()
    classes: set[str] = set()
    parts: list[LaneActivity] = []
    filled = [source for source in sources if source.log.records > source.log.rejected]
    undeclared = [source for source in filled if source.log.resolution is None]
    steps = set(_STEPS if undeclared else ())
    disorder: dict[str, int] = {}
    twice: list[tuple[float, float]] = []
    for source in sources:
        previous: dict[int, float] = {}
        first = last = np.nan
        for batch in source.stamps():
            lane_id = recorded_lanes.of(batch)
            LaneActivity.of(batch.time, lane_id).join(parts)
            classes.update(batch.class_names)
            if batch.lateral is not None:
                tracks.add(lane_id, batch.lateral)
            first, last = np.fmin(first, batch.time.min()), np.fmax(last, batch.time.max())
            if source.log.resolution is None:
                steps = {step for step in steps if not np.any(batch.time % step)}
            if source.log.dated and (count := _steps_back(batch.time, lane_id, previous, twice)):
                name = Path(source.log.file).name
                disorder[name] = disorder.get(name, 0) + count
        extents.append((float(first), float(last)))
    if not parts:
        files = some([source.log.file for source in sources], 3)
        logs = [source.log for source in sources]
        texts = [fault.warning for fault in file_faults(logs) if fault.warning]
        texts += [caveat.text for caveat in file_caveats(logs) if caveat.code == "no_such_station"]
        reasons = " ".join(texts) or "Check the files, and `format` if it is set."
        raise InputError(f"{files}: no vehicle can be read. {reasons}")
    resolution = max(steps, default=0.001)
    if resolution > 1 and not _share_stamps(undeclared, recorded_lanes):
        resolution = 1.0  # round times, but not rounded ones
    resolution = max(resolution, *(source.log.resolution or 0 for source in filled))
    names = tuple(sorted({name.casefold(): name for name in sorted(classes)}.values(), key=natural))
    activity = LaneActivity.merge(parts)
    return Overview(
        recorded_lanes, activity, names, tracks, resolution, extents, _order_faults(disorder, twice, activity)
    )


def _steps_back(
    time: Floats,
    lane_id: NDArray[Any],
    previous: dict[int, float],
    twice: list[tuple[float, float]],
) -> int:
    """Count the records that are earlier than the one before them in their direction.

    `previous` carries each direction's last time on, and `twice` collects periods recorded twice.
    """
    if np.all(time[1:] >= time[:-1]) and time[0] >= max(previous.values(), default=-np.inf):
        previous.update(dict.fromkeys(range(lane_id.max() // _LANES + 1), time[-1]))
        return 0
    count = 0
    for direction in np.unique(lane_id // _LANES).tolist():
        own = lane_id // _LANES == direction
        times = np.append(previous.get(direction, -np.inf), time[own])
        previous[direction] = times[-1]
        back = -np.diff(times)
        count += int((back > 0).sum())
        jumps = np.flatnonzero(back > CELL)
        for jump in jumps if len(jumps) <= _MOST_JUMPS else []:
            lanes = np.append(-1, lane_id[own])
            same = lanes == np.bincount(lanes[jump + 1 :][:_RECORDS_AFTER_JUMP]).argmax()
            before = np.arange(len(times)) <= jump
            twice += _recorded_twice(times[same & before], times[same & ~before])
    return count


def _recorded_twice(before: Floats, after: Floats) -> list[tuple[float, float]]:
    """Find the period, if any, in which a lane's records after a jump fall between those from before it."""
    before, new = np.sort(before), after[~np.isin(after, before)]
    slot = np.searchsorted(before, new)
    near = (slot > 0) & (slot < len(before))
    slot, new = slot[near], new[near]
    if len(np.unique(slot)) < max(_LEAST_GAPS, len(new) / _MOST_PER_GAP):
        return []
    return [(float(new.min()), float(new.max()))]


def _share_stamps(sources: Sequence[Source], recorded_lanes: RecordedLanes) -> bool:
    """Tell whether two different vehicles have the same lane and time, as where the time is rounded."""
    keys, weights = [], []
    for source in sources:
        for batch in source.stamps():
            keys.append((batch.time // MINUTE).astype(np.int64) * 2**20 + recorded_lanes.of(batch))
            weights.append(np.nan_to_num(batch.gross))
            if _clash(keys[-1], weights[-1]):
                return True
    return _clash(np.concatenate(keys), np.concatenate(weights))


def _clash(keys: Integers, weights: Floats) -> bool:
    order = np.argsort(keys)
    differ = (np.diff(weights[order]) != 0) | (weights[order][1:] == 0)
    return bool(np.any((np.diff(keys[order]) == 0) & differ))


def _order_faults(
    disorder: dict[str, int], twice: list[tuple[float, float]], activity: LaneActivity
) -> list[Fault]:
    faults = []
    if disorder:
        files = some([f"{count:,} in {name}" for name, count in sorted(disorder.items())])
        faults.append(Fault("records out of order", sum(disorder.values()), "sorted by time", files))
    if twice:
        periods = union(twice)
        when = some([f"{stamp(start)} to {stamp(end)}" for start, end in periods], 3)
        text = (
            f"The clock seems to have been set back. {lasting(lengths(periods).sum())} are recorded twice, "
            f"with other vehicles ({when}). They count once, which overstates ADTT and damage; "
            "`leave_out` or `days` corrects that."
        )
        matters = bool(activity.inside(periods).sum() > _FEW_RECORDS * activity.count.sum())
        fault = "periods under a clock set back"
        faults.append(
            Fault(
                fault, len(periods), "kept", when, Caveat.warning("clock_set_back", text) if matters else None
            )
        )
    return faults
