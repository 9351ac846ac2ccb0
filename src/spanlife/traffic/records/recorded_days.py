"""The recorded time by the calendar: what the formats and the user say of it, and what the report shows."""

from collections.abc import Sequence
from datetime import datetime

import numpy as np
from numpy.typing import NDArray

from spanlife.traffic.faults import Fault, some
from spanlife.traffic.records.batch import DAY, HOUR, MAX_LANE, FileLog, lasting, stamp
from spanlife.traffic.records.first_pass import Streams
from spanlife.traffic.records.intervals import Intervals, between, contains, lengths, overlap, union
from spanlife.traffic.records.lane_activity import Activity
from spanlife.traffic.records.lane_numbers import LaneMap
from spanlife.traffic.records.recording_periods import Hours, Recording
from spanlife.traffic.settings import Period


def as_intervals(periods: Sequence[Period]) -> Intervals:
    epoch = datetime(1970, 1, 1)
    return union([[(time - epoch).total_seconds() for time in (one.start, one.end)] for one in periods])


def spelled(intervals: Intervals, most: int = 5) -> str:
    """The longest intervals, in order of time."""
    longest = intervals[np.sort(np.argsort(-lengths(intervals), kind="stable")[:most])]
    texts = [f"{stamp(start)} to {stamp(end)}" for start, end in longest]
    return some(texts + [""] * (len(intervals) - len(texts)), most)


def btls_gaps(activity: Activity) -> Intervals:
    """The days that BTLS's calendar of 25-day months and 10-month years lacks, if the records follow it."""
    days = np.unique(activity.first // DAY).astype(np.int64).astype("datetime64[D]")
    months = days.astype("datetime64[M]")
    if (days - months).astype(int).max() != 24 or months[0] == months[-1]:
        return union([])
    months = np.unique(months)
    ends = months + 1
    if (months.astype(int) % 12).max() == 9:
        ends = np.where(months.astype(int) % 12 == 9, months + 3, ends)
    gaps = np.column_stack([months.astype("datetime64[D]") + 25, ends.astype("datetime64[D]")])
    return union(gaps[:-1].astype(np.int64) * DAY)


def marked_hours(
    logs: Sequence[FileLog], streams: Streams, lanes: LaneMap, activity: Activity
) -> tuple[Intervals, Intervals, dict[int, Intervals]]:
    """From FHWA's marks: the hours missing altogether, those without trucks, and those missing by lane."""

    def deck_lanes(direction: str, lane: int) -> set[int]:
        if direction not in streams.directions:
            return set()
        first = streams.number(direction, 0)
        own = lanes.lane[first : first + MAX_LANE + 1] if lane == 0 else lanes.lane[first + lane :][:1]
        return set(own.tolist()) - {0}

    def hours(starts: set[float]) -> Intervals:
        return union([(start, start + HOUR) for start in starts])

    missing = {(direction, lane, time) for log in logs for direction, lane, time in log.missing_hours}
    empty = {mark[2] for log in logs for mark in log.empty_hours}
    if not missing:
        return union([]), hours(empty), {}
    seen = set(zip(activity.stream.tolist(), (activity.first // HOUR * HOUR).tolist(), strict=True))
    on = empty | {time for _, time in seen}
    by_lane: dict[int, set[float]] = {}
    for direction, lane, time in missing:
        for number in deck_lanes(direction, lane) if time in on else ():
            if (number, time) not in seen:
                by_lane.setdefault(number, set()).add(time)
    off = hours({mark[2] for mark in missing} - on)
    return off, hours(empty), {lane: hours(starts) for lane, starts in by_lane.items()}


def by_day(activity: Activity, periods: Intervals) -> tuple[NDArray[np.int64], NDArray[np.float64], Hours]:
    """The days since 1970 around the records, the hours recorded on each, and their axis."""
    hours = Hours(union(periods, activity.busy()))
    recorded = hours.exposure(periods).reshape(-1, 24).sum(axis=1)
    return hours.number[::24] // 24, recorded.round(6), hours


def recording_faults(recording: Recording, activity: Activity) -> list[Fault]:
    total = recording.days * DAY
    faults = []
    if len(outages := recording.outages):
        lost, when = lengths(outages).sum(), spelled(outages)
        warning = (
            f"There are no records for {lasting(lost)} ({spelled(outages, 2)}). That time is not in the "
            f"{recording.days:,.2f} days recorded. If the road was empty, set `outage_hours` or `days`."
        )
        faults.append(
            Fault(
                "outages",
                len(outages),
                f"{lasting(lost)} not counted",
                when,
                warning * bool(lost > 0.01 * total),
            )
        )
    if len(quiet := recording.quiet):
        length = overlap(recording.periods, quiet).sum()
        warning = (
            f"{lasting(length)} without a vehicle ({spelled(quiet, 2)}) are taken for quiet times, and "
            "count as recorded. If the station was off, ADTT and damage are too low: set `outage_hours`."
        )
        doubtful = bool(length > 0.1 * total and activity.count.sum() / total * lengths(quiet).max() > 100)
        action = f"{lasting(length)} counted as recorded"
        faults.append(
            Fault("quiet periods", len(quiet), action, spelled(quiet), warning * doubtful, doubtful)
        )
    for lane in recording.silent_lanes:
        found = f"Lane {lane.lane} has no records for {lasting(lane.seconds)} ({spelled(lane.periods, 2)})"
        if lane.diverted:
            action, effect = "counted as recorded", "the other lanes seem to have carried its traffic"
        else:
            action = f"{lasting(lane.seconds * lane.share)} not counted"
            effect = f"its share of that time ({lane.share:.0%}) is not counted, which keeps ADTT right"
        warning = f"{found}; {effect}. Damage under that lane is too low unless `leave_out` names the period."
        matters = bool(lane.seconds > 0.01 * total)
        faults.append(
            Fault(
                f"outages of lane {lane.lane}",
                len(lane.periods),
                action,
                spelled(lane.periods),
                warning * matters,
                matters,
            )
        )
    return faults + _day_faults(recording, activity)


def _day_faults(recording: Recording, activity: Activity) -> list[Fault]:
    days, recorded, hours = by_day(activity, recording.periods)
    counts = hours.counts(activity).reshape(-1, 24).sum(axis=1)
    faults = []
    if (part := (recorded > 0.01) & (recorded < 23.99)).any():
        listed = [
            f"{stamp(day * DAY)[:10]} ({length:.1f} h)"
            for day, length in zip(days[part], recorded[part], strict=True)
        ]
        faults.append(Fault("part days", len(listed), "counted by their hours", some(listed)))
    thin = np.zeros(len(days), bool)
    for weekday in range(7) if len(days) >= 15 else ():
        alike = (days % 7 == weekday) & (recorded > 23)
        if alike.sum() >= 3 and (usual := np.median(counts[alike])) >= 100:
            thin |= alike & (counts < usual / 4)
    if thin.any():
        dates = some([stamp(day * DAY)[:10] for day in days[thin]])
        warning = (
            f"{thin.sum()} days have less than a quarter of their weekday's usual records ({dates}). If "
            "they were no holidays, ADTT and damage are too low: name them in `leave_out`."
        )
        matters = bool(thin.sum() > 0.04 * recording.days)
        faults.append(
            Fault("days with few records", int(thin.sum()), "kept", dates, warning * matters, matters)
        )
    periods = recording.periods
    apart = np.concatenate([[np.inf], lengths(between(periods)), [np.inf]]) > 30 * DAY
    stray = periods[apart[:-1] & apart[1:] & (activity.inside(periods) <= 0.001 * activity.count.sum())]
    if count := int(activity.count[contains(stray, activity.first)].sum()):
        faults.append(Fault("stray dates", count, "kept", some([stamp(start) for start in stray[:, 0]])))
    return faults


def uncovered_hours(recording: Recording) -> int:
    """How many of the week's 168 hours were never recorded."""
    hours = Hours(recording.periods)
    return int((np.bincount(hours.of_week, hours.exposure(recording.periods), 168) < 0.25).sum())
