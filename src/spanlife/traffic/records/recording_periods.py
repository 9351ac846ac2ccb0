"""The time during which a station was recording is found from its records.

A gap between records is an outage if the traffic usual at that time of the week would have put many vehicles
into it. So a quiet night or weekend is no outage, while half an hour on a busy road is.
"""

from dataclasses import dataclass

import numpy as np

from spanlife.core.arrays import Floats, Integers
from spanlife.traffic.records.batch import DAY, HOUR, MINUTE
from spanlife.traffic.records.clock_resets import EPOCH_GAP
from spanlife.traffic.records.intervals import (
    Intervals,
    between,
    integral,
    joined,
    lengths,
    overlap,
    union,
    without,
)
from spanlife.traffic.records.lane_activity import CELL, LaneActivity

#: A gap in which this many vehicles were due is an outage; by chance, one in three million would be empty.
OUTAGE_VEHICLES = 15
#: Recording is taken to start and end at midnight, or on the hour, if no more were due in between.
_EDGE_VEHICLES = 7
#: A lane is out if this many were due in it, to judge by the other lanes.
_LANE_VEHICLES = 50
#: The traffic this long before and after a gap shows whether the day is a quiet one.
_NEARBY = 3 * HOUR
#: However quiet those hours are, this share of the usual traffic is still due.
_QUIETEST = 0.1
HOURS_PER_WEEK = 168
#: 1970 began on a Thursday, and the weekend starts on Saturday: both in hours from Monday's start.
_THURSDAY, _SATURDAY = 72, 120
#: The hours of the day at which night ends and starts.
_MORNING, _EVENING = 6, 20
#: Records from fewer hours of the day than this are shifts, and do not show a day's traffic.
_SHIFT_HOURS = 8
#: A rate of traffic is taken only from at least this many hours of recording.
_LEAST_HOURS = 0.5
# Where no other week shows an hour, it is taken to have at least these shares of the same hour on other
# days, or else of the mean hour. They are low, since a false outage overstates ADTT.
_WEEKDAY_OF_DAILY, _WEEKEND_OF_DAILY = 0.5, 0.1
_DAY_OF_MEAN, _NIGHT_OF_MEAN = 0.3, 0.05
# A silence that recurs may be a station that is switched off, since no busy road is ever quite empty.
# So every hour has at least these shares of the same hour on other days, and of the mean hour.
_WEEKDAY_FLOOR, _WEEKEND_FLOOR, _MEAN_FLOOR = 0.1, 0.01, 0.005
#: An outage, once found, no longer lowers what is usual; so the search is repeated, this often at most.
_SEARCHES = 4
#: A gap that is no outage is reported as a quiet period from this length on.
_LONG_QUIET = 6 * HOUR
#: A period with fewer records than the first number, among more than the second, is a stray date.
_STRAY_RECORDS, _MANY_RECORDS = 3, 100
#: A lane with less than this share of the records is too little used to be missed.
_MINOR_LANE = 0.02
#: A lane's share in one hour of the day is trusted between these multiples of its overall share.
_LEAST_LANE_SHARE, _MOST_LANE_SHARE = 0.1, 3
#: An hour lies inside a gap, or outside it, if all but this share of it does.
_SLIVER = 0.01


class Hours:
    """The whole days around some periods are divided into hours."""

    def __init__(self, periods: Intervals) -> None:
        days = union(np.column_stack([np.floor(periods[:, 0] / DAY), np.floor(periods[:, 1] / DAY) + 1]))
        self.number = np.concatenate([np.arange(24 * a, 24 * b) for a, b in days]).astype(np.int64)
        self.pieces = (np.column_stack([self.number, self.number + 1]) * HOUR).astype(np.float64)
        self.of_day = self.number % 24
        self.of_week = (self.number + _THURSDAY) % HOURS_PER_WEEK
        self.weekend = self.of_week >= _SATURDAY
        self.night = (self.of_day < _MORNING) | (self.of_day >= _EVENING)

    def counts(self, activity: LaneActivity, weights: Integers | None = None) -> Floats:
        hour = np.searchsorted(self.number, activity.first // HOUR)
        return np.bincount(hour, activity.count if weights is None else weights, len(self.number)).astype(
            float
        )

    def coverage(self, intervals: Intervals) -> Floats:
        """Give the share of each hour that the intervals cover."""
        return overlap(intervals, self.pieces) / HOUR

    def total(self, amounts: Floats, over: Intervals) -> Floats:
        return integral(self.pieces, amounts, over)


class _UsualTraffic:
    """Estimates the vehicles due in each hour from the other hours in which the station was `on`."""

    def __init__(self, hours: Hours, counts: Floats, on: Intervals) -> None:
        self.hours, self.counts, self.coverage = hours, counts, hours.coverage(on)
        on_busy_days = self.coverage * np.repeat(counts.reshape(-1, 24).any(axis=1), 24)
        mean = counts.sum() / max(on_busy_days.sum(), MINUTE / HOUR)
        weekly, daily = self._others(hours.of_week, self.coverage), self._others(hours.of_day, on_busy_days)
        if len(np.unique(hours.of_day[counts > 0])) < _SHIFT_HOURS:
            weekly[:] = daily[:] = np.nan
        least = np.fmax(daily * np.where(hours.weekend, _WEEKEND_FLOOR, _WEEKDAY_FLOOR), mean * _MEAN_FLOOR)
        cautious = np.where(
            np.isnan(daily),
            mean * np.where(hours.night, _NIGHT_OF_MEAN, _DAY_OF_MEAN),
            daily * np.where(hours.weekend, _WEEKEND_OF_DAILY, _WEEKDAY_OF_DAILY),
        )
        self.likely = np.fmax(
            np.where(np.isnan(weekly), np.where(np.isnan(daily), mean, daily), weekly), least
        )
        self.at_least = np.fmax(np.where(np.isnan(weekly), cautious, weekly), least)

    def _others(self, slot: Integers, coverage: Floats) -> Floats:
        vehicles = np.bincount(slot, self.counts)[slot] - self.counts
        hours = np.bincount(slot, coverage)[slot] - coverage
        return np.where(hours >= _LEAST_HOURS, vehicles / np.maximum(hours, _LEAST_HOURS), np.nan)

    def due(self, rate: Floats, gaps: Intervals, possible: Floats) -> Floats:
        """Count the vehicles due in gaps: fewer where the hours around are quiet too, as on a holiday."""
        sides = [gaps[:, :1] + [-_NEARBY, 0], gaps[:, 1:] + [0, _NEARBY]]
        seen, usual = (
            sum(self.hours.total(amounts, side) for side in sides)
            for amounts in (self.counts, rate * self.coverage)
        )
        return self.hours.total(rate * possible, gaps) * np.clip((seen + 1) / (usual + 1), _QUIETEST, 1)


@dataclass(frozen=True)
class SilentLane:
    """In these periods a lane had no records while others had. `share` is its part of the trucks."""

    lane: int
    periods: Intervals
    seconds: float
    share: float
    #: Whether the other lanes carried its traffic, as at a closure; if not, its sensor was out.
    diverted: bool


@dataclass(frozen=True)
class Recording:
    """The station recorded in `periods`. The `outages` lie between them, and long `quiet` gaps within."""

    periods: Intervals
    outages: Intervals
    quiet: Intervals
    silent_lanes: list[SilentLane]

    @property
    def days(self) -> float:
        """A lane that was out counts by its share of the trucks."""
        lost = sum(lane.seconds * lane.share for lane in self.silent_lanes if not lane.diverted)
        return round(max(float(lengths(self.periods).sum()) - lost, MINUTE), 3) / DAY


def find_recording(
    activity: LaneActivity,
    step: float,
    off: Intervals,
    empty: Intervals,
    lanes_out: dict[int, Intervals],
    outage_hours: float | None = None,
) -> Recording:
    """`activity` is by the deck's lanes, and each of its time stamps stands for `step` seconds.

    The station is known to have been `off`, to have seen `empty` hours, and to have had `lanes_out`.
    """
    busy = union(activity.busy(max(step, 1e-3)), empty)
    epochs = joined(busy, EPOCH_GAP if outage_hours is None else max(EPOCH_GAP, outage_hours * HOUR))
    hours = Hours(epochs)
    counts, possible = hours.counts(activity), 1 - hours.coverage(off)
    gaps = between(busy)
    open_time = lengths(gaps) - overlap(off, gaps)
    gaps, open_time = gaps[open_time >= CELL], open_time[open_time >= CELL]
    out = open_time > (EPOCH_GAP if outage_hours is None else outage_hours * HOUR)
    for _ in range(_SEARCHES):
        on = without(without(epochs, gaps[out]), off)
        usual = _UsualTraffic(hours, counts, on)
        more = ~out & (usual.due(usual.at_least, gaps, possible) >= OUTAGE_VEHICLES)
        if outage_hours is not None or not more.any():
            break
        out |= more
    periods = without(epochs, gaps[out])
    reach = np.inf if outage_hours is None else outage_hours * HOUR / 2
    periods = without(_rounded(periods, activity, usual, reach), off)
    outages = without(between(periods), off)
    quiet = gaps[~out & (open_time >= _LONG_QUIET)]
    return Recording(
        periods, outages[lengths(outages) > 1], quiet, _silent(activity, hours, periods, step, lanes_out)
    )


def _rounded(periods: Intervals, activity: LaneActivity, usual: _UsualTraffic, reach: float) -> Intervals:
    """Move each end out to the hour, and on to midnight, where that adds hardly any vehicles due."""
    rounded, whole = periods.copy(), np.ones(len(usual.counts))
    stray = (activity.inside(periods) < _STRAY_RECORDS) & (activity.count.sum() > _MANY_RECORDS)
    for unit in (HOUR, DAY):
        for end, outward in enumerate((np.floor, np.ceil)):
            # A stamp on the stroke of midnight belongs to the day before just as well.
            moved = outward((rounded[:, end] - 2e-3 * end) / unit) * unit
            added = np.sort(np.column_stack([moved, rounded[:, end]]))
            slight = (usual.due(usual.likely, added, whole) <= _EDGE_VEHICLES) & (lengths(added) <= reach)
            rounded[:, end] = np.where(slight & ~stray, moved, rounded[:, end])
    return union(rounded, periods[lengths(rounded) <= 0])


def _silent(
    activity: LaneActivity, hours: Hours, periods: Intervals, step: float, known: dict[int, Intervals]
) -> list[SilentLane]:
    lanes = np.unique(activity.lane).tolist()
    if len(lanes) < 2 or not len(periods):
        return []
    everyone, coverage = hours.counts(activity), hours.coverage(periods)
    recorded = lengths(periods).sum()
    found, rates = [], []
    for lane in lanes:
        own = activity.where(activity.lane == lane)
        counts = hours.counts(own)
        others = everyone - counts
        edges = np.concatenate([periods[:1, 0], own.busy(step).ravel(), periods[-1:, 1]]).reshape(-1, 2)
        gaps = edges[lengths(edges) >= 2 * CELL]
        gaps = gaps[overlap(periods, gaps) >= 2 * CELL]
        # A fast lane's share of the traffic falls at night.
        by_hour = np.bincount(hours.of_day, counts) / np.maximum(np.bincount(hours.of_day, others), 1)
        overall = counts.sum() / others.sum()
        due = hours.total(
            others * np.clip(by_hour[hours.of_day], _LEAST_LANE_SHARE * overall, _MOST_LANE_SHARE * overall),
            gaps,
        )
        gaps = gaps[(due >= _LANE_VEHICLES) & (counts.sum() >= _MINOR_LANE * everyone.sum())]
        gaps = union(gaps, known.get(lane, []))
        seconds = float(overlap(periods, gaps).sum())
        diverted = seconds > 0 and lane not in known and _diverted(hours, counts, others, coverage, gaps)
        rates.append(own.trucks.sum() / max(recorded - seconds * (not diverted), CELL))
        if seconds > 0:
            found.append((lane, gaps[overlap(periods, gaps) > 0], seconds, rates[-1], diverted))
    total = sum(rates) or 1.0
    return [SilentLane(lane, gaps, seconds, rate / total, flag) for lane, gaps, seconds, rate, flag in found]


def _diverted(hours: Hours, own: Floats, others: Floats, coverage: Floats, gaps: Intervals) -> bool:
    """Tell whether the other lanes carried half or more of a silent lane's traffic on top of their own."""
    share = hours.coverage(gaps)
    inside, outside = coverage * (share > 1 - _SLIVER), coverage * (share < _SLIVER)
    for slot in (hours.of_week, hours.of_day, 0 * hours.of_day):
        seen = np.bincount(slot, outside)[slot]
        compared = inside * (seen >= _LEAST_HOURS)
        if compared.sum() > inside.sum() / 2:
            missing, usual = (
                (
                    np.bincount(slot, counts * (outside > 0))[slot]
                    / np.maximum(seen, _LEAST_HOURS)
                    * compared
                ).sum()
                for counts in (own, others)
            )
            return bool(others[compared > 0].sum() - usual >= missing / 2 > 0)
    return False
