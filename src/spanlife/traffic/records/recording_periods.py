"""For how long a station was recording.

A gap between records is an outage if the traffic usual at that time of the week would have put many vehicles
into it. So a quiet night or weekend is no outage, while half an hour on a busy road is.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from spanlife.traffic.records.batch import DAY, HOUR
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
from spanlife.traffic.records.lane_activity import CELL, Activity

Floats = NDArray[np.float64]
#: A gap in which this many vehicles were due is an outage; by chance, one in three million would be empty.
OUTAGE_VEHICLES = 15
#: Recording is taken to start and end at midnight, or on the hour, if no more were due in between.
_EDGE_VEHICLES = 7
#: A lane is out if this many were due in it, to judge by the other lanes.
_LANE_VEHICLES = 50
_NEARBY = 3 * HOUR


class Hours:
    """The whole days around some periods, hour by hour."""

    def __init__(self, periods: Intervals) -> None:
        days = union(np.column_stack([np.floor(periods[:, 0] / DAY), np.floor(periods[:, 1] / DAY) + 1]))
        self.number = np.concatenate([np.arange(24 * a, 24 * b) for a, b in days]).astype(np.int64)
        self.pieces = (np.column_stack([self.number, self.number + 1]) * HOUR).astype(np.float64)
        self.of_day = self.number % 24
        self.of_week = (self.number + 72) % 168  # from Monday; 1970 began on a Thursday

    def counts(self, activity: Activity, weights: NDArray[np.int64] | None = None) -> Floats:
        hour = np.searchsorted(self.number, activity.first // HOUR)
        return np.bincount(hour, activity.count if weights is None else weights, len(self.number)).astype(
            float
        )

    def exposure(self, intervals: Intervals) -> Floats:
        """The share of each hour that the intervals cover."""
        return overlap(intervals, self.pieces) / HOUR

    def total(self, amounts: Floats, over: Intervals) -> Floats:
        return integral(self.pieces, amounts, over)


class _Usual:
    """The vehicles due in each hour, to judge by the other hours during which the station was `on`."""

    def __init__(self, hours: Hours, counts: Floats, on: Intervals) -> None:
        self.hours, self.counts, self.exposure = hours, counts, hours.exposure(on)
        on_busy_days = self.exposure * np.repeat(counts.reshape(-1, 24).any(axis=1), 24)
        flat = counts.sum() / max(on_busy_days.sum(), 1 / 60)
        weekly, daily = self._others(hours.of_week, self.exposure), self._others(hours.of_day, on_busy_days)
        if len(np.unique(hours.of_day[counts > 0])) < 8:  # a few hours a day are shifts, not a day's traffic
            weekly[:] = daily[:] = np.nan
        weekend, night = hours.of_week >= 120, (hours.of_day < 6) | (hours.of_day >= 20)
        # A silence that recurs may be a station that is switched off: no busy road is ever quite empty.
        least = np.fmax(daily * np.where(weekend, 0.01, 0.1), flat * 0.005)
        cautious = np.where(
            np.isnan(daily), flat * np.where(night, 0.05, 0.3), daily * np.where(weekend, 0.1, 0.5)
        )
        self.likely = np.fmax(
            np.where(np.isnan(weekly), np.where(np.isnan(daily), flat, daily), weekly), least
        )
        self.at_least = np.fmax(np.where(np.isnan(weekly), cautious, weekly), least)

    def _others(self, slot: NDArray[np.int64], exposure: Floats) -> Floats:
        vehicles = np.bincount(slot, self.counts)[slot] - self.counts
        hours = np.bincount(slot, exposure)[slot] - exposure
        return np.where(hours >= 0.5, vehicles / np.maximum(hours, 0.5), np.nan)

    def due(self, rate: Floats, gaps: Intervals, possible: Floats) -> Floats:
        """The vehicles due in gaps, fewer where the hours around them are quiet too, as on a holiday."""
        sides = [gaps[:, :1] + [-_NEARBY, 0], gaps[:, 1:] + [0, _NEARBY]]
        seen, usual = (
            sum(self.hours.total(amounts, side) for side in sides)
            for amounts in (self.counts, rate * self.exposure)
        )
        return self.hours.total(rate * possible, gaps) * np.clip((seen + 1) / (usual + 1), 0.1, 1)


@dataclass(frozen=True)
class SilentLane:
    """Periods in which a lane had no records while others had. `share` is its part of the trucks."""

    lane: int
    periods: Intervals
    seconds: float
    share: float
    #: Whether the other lanes carried its traffic, as at a closure; if not, its sensor was out.
    diverted: bool


@dataclass(frozen=True)
class Recording:
    """`periods` of recording; the `outages` between them, and the long `quiet` gaps within them."""

    periods: Intervals
    outages: Intervals
    quiet: Intervals
    silent_lanes: list[SilentLane]

    @property
    def days(self) -> float:
        """A lane that was out counts by its share of the trucks."""
        lost = sum(lane.seconds * lane.share for lane in self.silent_lanes if not lane.diverted)
        return round(max(float(lengths(self.periods).sum()) - lost, 60.0), 3) / DAY


def find_recording(
    activity: Activity,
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
    counts, possible = hours.counts(activity), 1 - hours.exposure(off)
    gaps = between(busy)
    open_time = lengths(gaps) - overlap(off, gaps)
    gaps, open_time = gaps[open_time >= CELL], open_time[open_time >= CELL]
    out = open_time > (EPOCH_GAP if outage_hours is None else outage_hours * HOUR)
    for _ in range(4):  # an outage, once found, no longer lowers what is usual
        on = without(without(epochs, gaps[out]), off)
        usual = _Usual(hours, counts, on)
        more = ~out & (usual.due(usual.at_least, gaps, possible) >= OUTAGE_VEHICLES)
        if outage_hours is not None or not more.any():
            break
        out |= more
    periods = without(epochs, gaps[out])
    reach = np.inf if outage_hours is None else outage_hours * HOUR / 2
    periods = without(_rounded(periods, activity, usual, reach), off)
    outages = without(between(periods), off)
    quiet = gaps[~out & (open_time >= 6 * HOUR)]
    return Recording(
        periods, outages[lengths(outages) > 1], quiet, _silent(activity, hours, periods, step, lanes_out)
    )


def _rounded(periods: Intervals, activity: Activity, usual: _Usual, reach: float) -> Intervals:
    """With each end moved out to the hour, and on to midnight, where that adds hardly any vehicles due."""
    rounded, whole = periods.copy(), np.ones(len(usual.counts))
    stray = (activity.inside(periods) < 3) & (activity.count.sum() > 100)
    for unit in (HOUR, DAY):
        for end, outward in enumerate((np.floor, np.ceil)):
            # A stamp on the stroke of midnight belongs to the day before just as well.
            moved = outward((rounded[:, end] - 2e-3 * end) / unit) * unit
            added = np.sort(np.column_stack([moved, rounded[:, end]]))
            slight = (usual.due(usual.likely, added, whole) <= _EDGE_VEHICLES) & (lengths(added) <= reach)
            rounded[:, end] = np.where(slight & ~stray, moved, rounded[:, end])
    return union(rounded, periods[lengths(rounded) <= 0])


def _silent(
    activity: Activity, hours: Hours, periods: Intervals, step: float, known: dict[int, Intervals]
) -> list[SilentLane]:
    lanes = np.unique(activity.stream).tolist()
    if len(lanes) < 2 or not len(periods):
        return []
    everyone, exposure = hours.counts(activity), hours.exposure(periods)
    recorded = lengths(periods).sum()
    found, rates = [], []
    for lane in lanes:
        own = activity.where(activity.stream == lane)
        counts = hours.counts(own)
        others = everyone - counts
        edges = np.concatenate([periods[:1, 0], own.busy(step).ravel(), periods[-1:, 1]]).reshape(-1, 2)
        gaps = edges[lengths(edges) >= 2 * CELL]
        gaps = gaps[overlap(periods, gaps) >= 2 * CELL]
        # A fast lane's share of the traffic falls at night.
        by_hour = np.bincount(hours.of_day, counts) / np.maximum(np.bincount(hours.of_day, others), 1)
        overall = counts.sum() / others.sum()
        due = hours.total(others * np.clip(by_hour[hours.of_day], overall / 10, 3 * overall), gaps)
        gaps = gaps[(due >= _LANE_VEHICLES) & (counts.sum() >= 0.02 * everyone.sum())]
        gaps = union(gaps, known.get(lane, []))
        seconds = float(overlap(periods, gaps).sum())
        diverted = seconds > 0 and lane not in known and _diverted(hours, counts, others, exposure, gaps)
        rates.append(own.trucks.sum() / max(recorded - seconds * (not diverted), CELL))
        if seconds > 0:
            found.append((lane, gaps[overlap(periods, gaps) > 0], seconds, rates[-1], diverted))
    total = sum(rates) or 1.0
    return [SilentLane(lane, gaps, seconds, rate / total, flag) for lane, gaps, seconds, rate, flag in found]


def _diverted(hours: Hours, own: Floats, others: Floats, exposure: Floats, gaps: Intervals) -> bool:
    """Whether the other lanes carried at least half of a silent lane's usual traffic on top of their own."""
    share = hours.exposure(gaps)
    inside, outside = exposure * (share > 0.99), exposure * (share < 0.01)
    for slot in (hours.of_week, hours.of_day, 0 * hours.of_day):
        seen = np.bincount(slot, outside)[slot]
        compared = inside * (seen >= 0.5)
        if compared.sum() > inside.sum() / 2:
            missing, usual = (
                (np.bincount(slot, counts * (outside > 0))[slot] / np.maximum(seen, 0.5) * compared).sum()
                for counts in (own, others)
            )
            return bool(others[compared > 0].sum() - usual >= missing / 2 > 0)
    return False
