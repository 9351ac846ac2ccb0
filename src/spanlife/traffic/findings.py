"""What the workflow reports of a traffic: its tables, its warnings, and the figures that later steps need."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from spanlife.core.errors import InputError
from spanlife.traffic.faults import Fault
from spanlife.traffic.filters import Filter
from spanlife.traffic.records import recorded_days as recorded_time
from spanlife.traffic.records.batch import DAY, FileLog, stamp
from spanlife.traffic.records.intervals import Intervals
from spanlife.traffic.records.selection import Selection, Tally
from spanlife.traffic.settings import SelectionOptions
from spanlife.traffic.statistics import Presence, Row, Statistics
from spanlife.traffic.vehicles import Vehicles

_NEEDS = {"length": "overall length", "gross": "gross weight of their own", "speed": "speed"}


@dataclass(frozen=True)
class Summary:
    tables: dict[str, list[Row]]
    data: dict[str, Any]
    warnings: list[str]


class Observer:
    """Gathers statistics from the chunks that pass through `watch`."""

    def __init__(self, options: SelectionOptions, timed: bool, resolution: float = 0.0) -> None:
        self.statistics = Statistics(options.truck_weight, options.filters.group_spacing)
        self.presence = Presence(options.presence_span, resolution) if timed else None

    def watch(self, chunks: Iterable[Vehicles]) -> Iterator[Vehicles]:
        for chunk in chunks:
            trucks = self.statistics.add(chunk)
            if self.presence:
                self.presence.add(trucks)
            yield chunk


def summarise(
    tally: Tally, observer: Observer, records: int, days: float, periods: Intervals | None, synthetic: bool
) -> Summary:
    """What recorded and generated traffic share. `periods` are those of recording, if times are known."""
    filters = tally.sieve.basic + tally.sieve.further
    if not tally.kept:
        worst = max(filters, key=lambda one: one.removed)
        raise InputError(
            f"The filters leave none of the {records:,} records: {worst.removed:,} have {worst.rule}. "
            "Check the units, and the limits under `filters`."
        )
    statistics, caveats = observer.statistics, []
    if not tally.trucks:
        caveats.append(
            f"No vehicle is heavier than {tally.truck_weight:g} kN, so ADTT is 0. Check the units."
        )
    elif (lost := 1 - tally.kept_trucks / tally.trucks) > 0.05:
        caveats.append(f"The filters removed {lost:.0%} of the trucks; these count in ADTT but do no damage.")
    head = {"records": records, "kept": tally.kept, "days": days, "adtt": tally.trucks / days}
    more: Row = {
        "trucks": tally.trucks,
        "adtt_kept": tally.kept_trucks / days,
        "truck_weight": tally.truck_weight,
    }
    if periods is not None and len(periods) and not synthetic:
        more |= {"start": stamp(periods[0, 0]), "end": stamp(periods[-1, 1])}
    kind = {"synthetic": synthetic, "timed": observer.presence is not None}
    tables = {
        "traffic": [head | more | kind],
        "traffic_filters": [_filter_row(one, records) for one in filters],
        "traffic_days": [] if periods is None else _day_rows(tally, periods),
        "traffic_classes": statistics.classes(),
        "traffic_weights": statistics.weights(),
        "traffic_presence": [observer.presence.row()] if observer.presence else [],
    }
    data = (
        head
        | kind
        | {"lanes": sorted(statistics.lanes), "max_speed": statistics.max_speed, "caveats": caveats}
    )
    warnings = list(caveats)
    if skipped := [str(one.number) for one in tally.sieve.further if not one.applied]:
        warnings.append(
            f"These filters need a field that the records lack, and were not applied: {', '.join(skipped)}."
        )
    return Summary(tables, data, warnings)


def _filter_row(one: Filter, records: int) -> Row:
    applied, note = one.applied, ""
    if one.unjudged:
        whom = f"to {one.unjudged:,} records, which" if applied else "since the records"
        note = f"not applied {whom} have no {_NEEDS[one.needs]}"
    removed = (
        {"removed": one.removed, "share": one.removed / records}
        if applied
        else {"removed": None, "share": None}
    )
    return {
        "number": one.number,
        "filter": one.name,
        "rule": one.rule,
        "applied": applied,
        **removed,
        "note": note,
    }


def _day_rows(tally: Tally, periods: Intervals) -> list[Row]:
    activity = tally.activity()
    days, recorded, hours = recorded_time.by_day(activity, periods)
    trucks = {}
    for lane in np.unique(activity.stream).tolist():
        own = activity.where(activity.stream == lane)
        trucks[lane] = hours.counts(own, own.trucks).reshape(-1, 24).sum(axis=1).astype(int).tolist()
    return [
        {"date": stamp(day * DAY)[:10], "lane": lane, "hours": length, "trucks": counts[i]}
        for i, (day, length) in enumerate(zip(days.tolist(), recorded.tolist(), strict=True))
        for lane, counts in trucks.items()
        if length or counts[i]
    ]


def lane_row(tally: Tally, lane: int, direction: int, days: float) -> Row:
    activity = tally.activity()
    trucks = int(activity.trucks[activity.stream == lane].sum())
    entering = "right end" if direction < 0 else "left end"
    return {
        "lane": lane,
        "enters_at": entering,
        "adtt": trucks / days,
        "share": trucks / max(tally.trucks, 1),
    }


def summarise_records(selection: Selection, observer: Observer) -> Summary:
    """Once the selection's chunks have passed the observer."""
    days, recording = selection.days, selection.recording
    if days is None:
        raise InputError(
            f"{selection.logs[0].file}: has no column of times, so its duration is unknown. Name the "
            "column in `columns.time`, or set `days`."
        )
    periods = recording.periods if recording else None
    summary = summarise(selection.tally, observer, selection.records, days, periods, synthetic=False)
    faults = [*selection.faults, *_timing_faults(selection), *observer.statistics.faults()]
    faults += observer.presence.faults() if observer.presence else []
    caveats = _duration_caveats(selection, days) + _impossible_caveats(selection)
    summary.data["caveats"] += caveats + [fault.warning for fault in faults if fault.caveat]
    warnings = [
        warning for log in sorted(selection.logs, key=lambda log: log.file) for warning in log.warnings
    ]
    if len(warnings) > 10:
        warnings[10:] = [
            f"There are {len(warnings) - 10:,} more warnings on single files; see the table of files."
        ]
    summary.warnings.extend([*caveats, *(fault.warning for fault in faults if fault.warning), *warnings])
    columns = ("fault", "count", "action", "detail")
    files = zip(selection.logs, selection.survey.extents, strict=True)
    summary.tables.update(
        traffic_faults=[{name: getattr(fault, name) for name in columns} for fault in faults],
        traffic_files=sorted((_file_row(log, *extent) for log, extent in files), key=lambda row: row["file"]),
        traffic_lanes=_lane_rows(selection, days),
    )
    return summary


def _duration_caveats(selection: Selection, days: float) -> list[str]:
    caveats = []
    recording, given = selection.recording, selection.options.days
    if days < 6.99:
        caveats.append(
            f"The records cover {days:.3g} days, less than a week: they miss the weekly cycle and the "
            "heaviest trucks."
        )
    elif recording and not given and (missed := recorded_time.uncovered_hours(recording)) >= 12:
        caveats.append(f"{missed} of the week's 168 hours were never recorded, so ADTT may not be typical.")
    if recording and given and abs(given / recording.days - 1) > 0.05:
        caveats.append(f"`days` is set to {given:g}, while the time stamps show {recording.days:.3g}.")
    return caveats


def _impossible_caveats(selection: Selection) -> list[str]:
    removed = sum(one.removed for one in selection.tally.sieve.basic)
    share = removed / selection.tally.activity().count.sum()
    text = f"{share:.0%} of the records are impossible, and count in neither ADTT nor damage."
    return [text] if share > 0.05 else []


def _timing_faults(selection: Selection) -> list[Fault]:
    step, count = selection.survey.resolution, selection.tally.kept
    if selection.timed:
        detail = "Which trucks are side by side is known only roughly."
        return [Fault("time to 1 s only", count, "kept", detail)] if step >= 1 else []
    unit = {60: "minute", 3600: "hour", 86400: "day"}.get(int(step))
    cause = "no times" if not selection.dated else f"time to the {unit} only" if unit else "no speeds"
    warning = f"The records have {cause}, so vehicles cross one at a time, and none adds to another's load."
    return [Fault(cause, count, "vehicles cross one at a time", "", warning, caveat=True)]


def _file_row(log: FileLog, first: float, last: float) -> Row:
    known = log.dated and not np.isnan(first)
    return {
        "file": log.file,
        "format": log.format,
        "records": log.records,
        "unreadable": log.rejected,
        "first": stamp(first) if known else None,
        "last": stamp(last) if known else None,
        "notes": " ".join(dict.fromkeys(log.notes + log.warnings)),
    }


def _lane_rows(selection: Selection, days: float) -> list[Row]:
    lanes, rows = selection.lanes, {}
    for stream in sorted(np.flatnonzero(lanes.lane).tolist(), key=selection.survey.streams.label):
        lane = int(lanes.lane[stream])
        if lane not in rows:
            rows[lane] = lane_row(selection.tally, lane, lanes.direction[stream], days) | {"recorded_as": ""}
        direction, recorded = selection.survey.streams.name(stream)
        label = f"direction {direction}, " * bool(direction) + f"lane {recorded}"
        rows[lane]["recorded_as"] += "; " * bool(rows[lane]["recorded_as"]) + label
    return [rows[lane] for lane in sorted(rows)]
