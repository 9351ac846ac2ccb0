"""The recorded time is set against the calendar, and against what the formats and the user say of it."""

from collections.abc import Sequence
from datetime import datetime

import numpy as np

from spanlife.core.arrays import Floats, Integers
from spanlife.core.caveat import Caveat
from spanlife.core.units import DAYS_PER_WEEK
from spanlife.traffic.dropped_damage import MOST_DROPPED
from spanlife.traffic.faults import Fault, some
from spanlife.traffic.records.batch import DAY, HOUR, MAX_LANE, FileLog, lasting, stamp
from spanlife.traffic.records.first_pass import RecordedLanes
from spanlife.traffic.records.intervals import Intervals, between, contains, lengths, overlap, union
from spanlife.traffic.records.lane_activity import LaneActivity
from spanlife.traffic.records.lane_numbers import LaneMap
from spanlife.traffic.records.recording_periods import HOURS_PER_WEEK, Hours, Recording
from spanlife.traffic.settings import Period

#: BTLS simulates months and years of these lengths.
_BTLS_DAYS, _BTLS_MONTHS = 25, 10
#: Lost time below this share of the recorded time cannot move a life noticeably.
_LITTLE_TIME = 0.01
#: Quiet periods are reported if they are more than this share of the time, and mean traffic would have
#: put more than so many vehicles into the longest.
_MUCH_QUIET, _VEHICLES_IN_QUIET = 0.1, 100
#: A day is whole, or not recorded at all, to within this many hours.
_HOURS_TOLERANCE = 0.01
#: A weekday's usual count needs this many whole days of that weekday, and this many records on each.
_LEAST_WEEKS, _LEAST_USUAL = 3, 100
#: A day has few records below this share of its weekday's usual count.
_FEW_RECORDS = 0.25
#: Holidays make up about this share of a year's days.
_HOLIDAYS = 0.04
#: A period this far from all others, with at most this share of the records, is a stray date.
_STRAY_DISTANCE, _STRAY_SHARE = 30 * DAY, 0.001
#: A record of this many days is a week, although its ends are not rounded to midnight.
_A_WEEK = 6.99
#: An hour of the week counts as recorded if this share of it was, and this many may be missing.
_PART_OF_HOUR, _MISSING_HOURS = 0.25, 12
#: The setting `days` agrees with the time stamps within this share.
_DAYS_TOLERANCE = 0.05
#: Outside these multiples of the stamps' days, it is in doubt. Too many days err on the unsafe side.
_FEWEST_DAYS, _MOST_DAYS = 0.5, 1.2
#: A record is one of weekends if more than this share of it is. Under half a day, it is merely short.
_MOSTLY, _HALF_A_DAY = 2 / 3, 0.5
#: A lane with less than this share of the trucks is a lane of cars.
_FEW_TRUCKS = 0.01


def as_intervals(periods: Sequence[Period]) -> Intervals:
    epoch = datetime(1970, 1, 1)
    return union([[(time - epoch).total_seconds() for time in (one.start, one.end)] for one in periods])


def spelled(intervals: Intervals, most: int = 5) -> str:
    """Write the longest intervals, in order of time."""
    longest = intervals[np.sort(np.argsort(-lengths(intervals), kind="stable")[:most])]
    texts = [f"{stamp(start)} to {stamp(end)}" for start, end in longest]
    return some(texts + [""] * (len(intervals) - len(texts)), most)


def btls_gaps(activity: LaneActivity) -> Intervals:
    """Find the days that BTLS's short months and years lack, if the records follow its calendar."""
    days = np.unique(activity.first // DAY).astype(np.int64).astype("datetime64[D]")
    months = days.astype("datetime64[M]")
    if (days - months).astype(int).max() != _BTLS_DAYS - 1 or months[0] == months[-1]:
        return union([])
    months = np.unique(months)
    ends = months + 1
    if (months.astype(int) % 12).max() == _BTLS_MONTHS - 1:
        ends = np.where(months.astype(int) % 12 == _BTLS_MONTHS - 1, ends + (12 - _BTLS_MONTHS), ends)
    gaps = np.column_stack([months.astype("datetime64[D]") + _BTLS_DAYS, ends.astype("datetime64[D]")])
    return union(gaps[:-1].astype(np.int64) * DAY)


def marked_hours(
    logs: Sequence[FileLog], recorded_lanes: RecordedLanes, lanes: LaneMap, activity: LaneActivity
) -> tuple[Intervals, Intervals, dict[int, Intervals]]:
    """Give the hours that FHWA's records mark as missing altogether, as empty, and as missing by lane."""

    def deck_lanes(direction: str, lane: int) -> set[int]:
        if direction not in recorded_lanes.directions:
            return set()
        first = recorded_lanes.number(direction, 0)
        own = lanes.lane[first : first + MAX_LANE + 1] if lane == 0 else lanes.lane[first + lane :][:1]
        return set(own.tolist()) - {0}

    def hours(starts: set[float]) -> Intervals:
        return union([(start, start + HOUR) for start in starts])

    missing = {(direction, lane, time) for log in logs for direction, lane, time in log.missing_hours}
    empty = {mark[2] for log in logs for mark in log.empty_hours}
    if not missing:
        return union([]), hours(empty), {}
    seen = set(zip(activity.lane.tolist(), (activity.first // HOUR * HOUR).tolist(), strict=True))
    on = empty | {time for _, time in seen}
    by_lane: dict[int, set[float]] = {}
    for direction, lane, time in missing:
        for number in deck_lanes(direction, lane) if time in on else ():
            if (number, time) not in seen:
                by_lane.setdefault(number, set()).add(time)
    off = hours({mark[2] for mark in missing} - on)
    return off, hours(empty), {lane: hours(starts) for lane, starts in by_lane.items()}


def by_day(activity: LaneActivity, periods: Intervals) -> tuple[Integers, Floats, Hours]:
    """Give the days since 1970 around the records, the hours recorded on each, and their axis."""
    hours = Hours(union(periods, activity.busy()))
    recorded = hours.coverage(periods).reshape(-1, 24).sum(axis=1)
    return hours.number[::24] // 24, recorded.round(6), hours


def recording_faults(recording: Recording, activity: LaneActivity) -> list[Fault]:
    total = recording.days * DAY
    faults = []
    if len(outages := recording.outages):
        lost, when = lengths(outages).sum(), spelled(outages)
        text = (
            f"There are no records for {lasting(lost)} ({spelled(outages, 2)}). That time is not in the "
            f"{recording.days:,.2f} days recorded. If the road was empty, set `outage_hours` or `days`."
        )
        faults.append(
            Fault(
                "outages",
                len(outages),
                f"{lasting(lost)} not counted",
                when,
                Caveat.warning("outages", text) if lost > _LITTLE_TIME * total else None,
            )
        )
    if len(quiet := recording.quiet):
        length = overlap(recording.periods, quiet).sum()
        text = (
            f"{lasting(length)} without a vehicle ({spelled(quiet, 2)}) are taken for quiet times, and "
            "count as recorded. If the station was off, ADTT and damage are too low: set `outage_hours`."
        )
        due = activity.count.sum() / total * lengths(quiet).max()
        matters = length > _MUCH_QUIET * total and due > _VEHICLES_IN_QUIET
        action = f"{lasting(length)} counted as recorded"
        faults.append(
            Fault(
                "quiet periods",
                len(quiet),
                action,
                spelled(quiet),
                Caveat.warning("quiet_periods", text) if matters else None,
            )
        )
    return faults + _day_faults(recording, activity)


def lane_faults(recording: Recording, days_given: bool) -> list[Fault]:
    """A detail under a silent lane loses that part of its damage, however few of all trucks use the lane."""
    faults = []
    for lane in recording.silent_lanes:
        if lane.diverted:
            action, effect = "counted as recorded", " The other lanes seem to have carried its traffic."
        elif days_given:
            action, effect = "`days` is used instead", ""
        else:
            action, effect = f"{lasting(lane.seconds * lane.share)} not counted", " ADTT allows for that."
        lost = lane.seconds / lengths(recording.periods).sum()
        text = (
            f"Lane {lane.lane} has no records for {lasting(lane.seconds)} ({spelled(lane.periods, 2)})."
            f"{effect} Damage under that lane is up to {lost:.0%} too low: name the period in `leave_out`."
        )
        caveat = None
        if lost > _LITTLE_TIME:
            matters = lost > MOST_DROPPED and lane.share > _FEW_TRUCKS
            caveat = Caveat.doubt("lane_out", text) if matters else Caveat.warning("lane_out", text)
        fault = f"outages of lane {lane.lane}"
        faults.append(Fault(fault, len(lane.periods), action, spelled(lane.periods), caveat))
    return faults


def _day_faults(recording: Recording, activity: LaneActivity) -> list[Fault]:
    days, recorded, hours = by_day(activity, recording.periods)
    counts = hours.counts(activity).reshape(-1, 24).sum(axis=1)
    faults = []
    if (part := (recorded > _HOURS_TOLERANCE) & (recorded < 24 - _HOURS_TOLERANCE)).any():
        listed = [
            f"{stamp(day * DAY)[:10]} ({length:.1f} h)"
            for day, length in zip(days[part], recorded[part], strict=True)
        ]
        faults.append(Fault("part days", len(listed), "counted by their hours", some(listed)))
    thin = np.zeros(len(days), bool)
    for weekday in range(DAYS_PER_WEEK):
        alike = (days % DAYS_PER_WEEK == weekday) & (recorded > 23)
        if alike.sum() >= _LEAST_WEEKS and (usual := np.median(counts[alike])) >= _LEAST_USUAL:
            thin |= alike & (counts < _FEW_RECORDS * usual)
    if thin.any():
        dates = some([stamp(day * DAY)[:10] for day in days[thin]])
        text = (
            f"{thin.sum()} days have less than a quarter of their weekday's usual records ({dates}). If "
            "they were no holidays, ADTT and damage are too low: name them in `leave_out`."
        )
        caveat = None
        if (beyond_holidays := thin.sum() / recording.days - _HOLIDAYS) > 0:
            caveat = (Caveat.doubt if beyond_holidays > MOST_DROPPED else Caveat.warning)("thin_days", text)
        faults.append(Fault("days with few records", int(thin.sum()), "kept", dates, caveat))
    periods = recording.periods
    apart = np.concatenate([[np.inf], lengths(between(periods)), [np.inf]]) > _STRAY_DISTANCE
    stray = periods[
        apart[:-1] & apart[1:] & (activity.inside(periods) <= _STRAY_SHARE * activity.count.sum())
    ]
    if count := int(activity.count[contains(stray, activity.first)].sum()):
        faults.append(Fault("stray dates", count, "kept", some([stamp(start) for start in stray[:, 0]])))
    return faults


def duration_caveats(recording: Recording | None, given: float | None) -> list[Caveat]:
    """Say whether the recorded time can stand for a year, and whether it agrees with the `given` days."""
    caveats = []
    days = given or (recording.days if recording else None)
    if days and days < _A_WEEK:
        text = (
            f"The records cover {lasting(days * DAY)}, less than a week, so they miss the weekly cycle and "
            "the heaviest trucks."
        )
        caveats.append(Caveat.warning("short_record", text))
    elif recording and not given and (missed := _uncovered_hours(recording)) >= _MISSING_HOURS:
        text = (
            f"{missed} of the week's {HOURS_PER_WEEK} hours were never recorded, so ADTT may not be typical."
        )
        caveats.append(Caveat.warning("hours_never_recorded", text))
    if recording and not given and recording.days >= _HALF_A_DAY and _weekend_share(recording) > _MOSTLY:
        text = (
            "The records are mostly from weekends, when few trucks drive, so ADTT and damage are too low. "
            "Add records of working days."
        )
        caveats.append(Caveat.doubt("weekend_record", text))
    if recording and given and abs(given / recording.days - 1) > _DAYS_TOLERANCE:
        text = f"`days` is set to {given:g}, while the time stamps show {recording.days:.3g}."
        if _FEWEST_DAYS <= given / recording.days <= _MOST_DAYS:
            caveats.append(Caveat.warning("days_differ", text))
        else:
            cure = "The damage of a year changes in that ratio. Remove `days` to use the time stamps."
            caveats.append(Caveat.doubt("days_differ", f"{text} {cure}"))
    return caveats


def _weekend_share(recording: Recording) -> float:
    hours = Hours(recording.periods)
    covered = hours.coverage(recording.periods)
    return float(covered[hours.weekend].sum() / covered.sum())


def _uncovered_hours(recording: Recording) -> int:
    """Count the hours of the week that were never recorded."""
    hours = Hours(recording.periods)
    covered = np.bincount(hours.of_week, hours.coverage(recording.periods), HOURS_PER_WEEK)
    return int((covered < _PART_OF_HOUR).sum())
