"""A site's records are selected and checked, and then described."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from spanlife.core.caveat import Caveat
from spanlife.core.errors import InputError
from spanlife.core.findings import Findings
from spanlife.core.table_spec import Row
from spanlife.traffic import tables
from spanlife.traffic.dropped_damage import KeptWeights
from spanlife.traffic.faults import Fault
from spanlife.traffic.findings import count_caveats, describe, lane_row, summarise
from spanlife.traffic.formats import FORMATS
from spanlife.traffic.implausible import DefaultWeights, ImplausibleVehicles
from spanlife.traffic.presence import MultiplePresence
from spanlife.traffic.records.batch import DAY, HOUR, MAX_LANE, MINUTE, FileLog, Source, stamp
from spanlife.traffic.records.file_faults import file_caveats, station_caveats
from spanlife.traffic.records.losses import record_losses
from spanlife.traffic.records.recorded_days import duration_caveats
from spanlife.traffic.records.selection import Selection
from spanlife.traffic.records.unused_settings import unused_settings
from spanlife.traffic.settings import ADTT_RANGE, SelectionOptions
from spanlife.traffic.statistics import TrafficStatistics
from spanlife.traffic.summary import TrafficSummary
from spanlife.traffic.vehicles import Vehicles

#: This share of the records may be impossible without a word.
_FEW_RECORDS = 0.05
#: The caveats with these codes say why a table has no times.
_UNUSED_TIMES = ("unused_time_column", "no_dates")


class Site:
    """Go through `chunks` once; then the other methods can describe the traffic."""

    def __init__(self, sources: Sequence[Source], options: SelectionOptions) -> None:
        self.selection = Selection(sources, options)
        self._implausible, self._default_weights = ImplausibleVehicles(), DefaultWeights(options.truck_weight)
        self._presence: MultiplePresence | None = None
        if self.selection.timed:
            step = self.selection.overview.resolution
            self._presence = MultiplePresence(options.presence_span, step, options.truck_weight)

    def chunks(self, scratch: Path | None = None) -> Iterator[Vehicles]:
        """Give the kept vehicles in order of time. With a `scratch` folder, memory stays bounded."""
        for chunk in self.selection.chunks(scratch, self._default_weights.add):
            self._implausible.add(chunk)
            if self._presence:
                self._presence.add(chunk)
            yield chunk

    def faults(self) -> list[Fault]:
        return [
            *self.selection.faults,
            *self.selection.counted.unweighed.faults(),
            *_timing_faults(self.selection),
            *self._implausible.faults(),
            *self._default_weights.faults(),
            *(self._presence.faults() if self._presence else []),
        ]

    def caveats(self) -> list[Caveat]:
        selection, counted = self.selection, self.selection.counted
        kept = KeptWeights(counted.kept_weights, counted.truck_weight)
        of_counts = count_caveats(counted, kept, record_losses(selection, kept))
        of_files = file_caveats(selection.logs)
        said = {caveat.code for caveat in of_counts}
        if any(caveat.code in _UNUSED_TIMES for caveat in of_files):
            said.add("one_at_a_time")
        of_faults = (fault.reported for fault in self.faults() if fault.reported)
        return [
            *of_counts,
            *unused_settings(selection),
            *station_caveats(selection.logs),
            *_adtt_caveats(selection),
            *duration_caveats(selection.recording, selection.options.days),
            *_impossible_caveats(selection),
            *(caveat for caveat in of_faults if caveat.code not in said),
            *of_files,
        ]

    def describe(self, statistics: TrafficStatistics) -> tuple[Findings, TrafficSummary]:
        """The `statistics` must have gathered all the chunks."""
        selection, counted, days = self.selection, self.selection.counted, self.selection.days
        if days is None:
            found = [one.text for one in file_caveats(selection.logs) if one.code in _UNUSED_TIMES]
            raise InputError(
                found[0]
                if found
                else f"{selection.logs[0].file}: has no column of times, so its duration is unknown. Name "
                "the column in `columns.time`, or set `days`."
            )
        periods = selection.recording.periods if selection.recording else None
        origin: Row = {"synthetic": False}
        if periods is not None and len(periods) and all(log.has_calendar for log in selection.logs):
            origin |= {"start": stamp(periods[0, 0]), "end": stamp(periods[-1, 1])}
        findings = describe(counted, statistics, self._presence, selection.records, days, periods, origin)
        findings.add(tables.FAULTS, map(_fault_row, self.faults()))
        files = zip(selection.logs, selection.overview.extents, strict=True)
        file_rows = (_file_row(log, *extent) for log, extent in files)
        findings.add(tables.FILES, sorted(file_rows, key=lambda row: row["file"]))
        findings.add(tables.LANES, _lane_rows(selection, days))
        findings.caveats += self.caveats()
        name_of = selection.overview.recorded_lanes.name
        recorded_as = {
            lane: tuple(number for _, number in map(name_of, lane_ids) if number <= MAX_LANE)
            for lane, lane_ids in _recorded_lanes(selection).items()
        }
        return findings, summarise(counted, statistics, selection.timed, days, findings.caveats, recorded_as)


def _adtt_caveats(selection: Selection) -> list[Caveat]:
    trucks, days = selection.counted.all_trucks, selection.days
    if not trucks or not days or ADTT_RANGE.holds(trucks / days):
        return []
    text = (
        f"{trucks:,} trucks in {days:.3g} days give an ADTT of {trucks / days:,.3g}, outside the usual "
        f"{ADTT_RANGE}. Check the time stamps or `days`, and the unit of the loads."
    )
    return [Caveat.doubt("implausible_adtt", text)]


def _impossible_caveats(selection: Selection) -> list[Caveat]:
    removed = sum(one.removed for one in selection.counted.filters.basic) - selection.counted.unweighed.count
    share = removed / selection.counted.activity().count.sum()
    text = f"{share:.0%} of the records are impossible, and count in neither ADTT nor damage."
    return [Caveat.warning("impossible_records", text)] if share > _FEW_RECORDS else []


def _timing_faults(selection: Selection) -> list[Fault]:
    step, count = selection.overview.resolution, selection.counted.kept
    if selection.timed:
        detail = "Which trucks are side by side is known only roughly."
        return [Fault("time to 1 s only", count, "kept", detail)] if step >= 1 else []
    unit = {MINUTE: "minute", HOUR: "hour", DAY: "day"}.get(step)
    cause = "no times" if not selection.dated else f"time to the {unit} only" if unit else "no speeds"
    text = f"The records have {cause}, so vehicles cross one at a time, and none adds to another's load."
    if cause in ("no times", "no speeds") and any(log.format == FORMATS["table"] for log in selection.logs):
        role = "speed" if selection.dated else "time"
        text += f" If the table has them, name their column in `columns.{role}`."
    return [Fault(cause, count, "vehicles cross one at a time", "", Caveat.warning("one_at_a_time", text))]


def _fault_row(fault: Fault) -> Row:
    return {"fault": fault.fault, "count": fault.count, "action": fault.action, "detail": fault.detail}


def _file_row(log: FileLog, first: float, last: float) -> Row:
    known = log.dated and log.has_calendar and not np.isnan(first)
    return {
        "file": log.file,
        "format": log.format,
        "records": log.records,
        "unreadable": log.rejected,
        "first": stamp(first) if known else None,
        "last": stamp(last) if known else None,
        "notes": " ".join(dict.fromkeys(log.notes + [caveat.text for caveat in log.caveats])),
    }


def _recorded_lanes(selection: Selection) -> dict[int, list[int]]:
    """For each of the deck's lanes, in order, list the ids of the recorded lanes that went into it."""
    deck_lane = selection.lanes.lane
    lane_ids = sorted(np.flatnonzero(deck_lane).tolist(), key=selection.overview.recorded_lanes.label)
    return {
        lane: [one for one in lane_ids if deck_lane[one] == lane]
        for lane in np.unique(deck_lane[lane_ids]).tolist()
    }


def _lane_rows(selection: Selection, days: float) -> list[Row]:
    recorded, rows = selection.overview.recorded_lanes, []
    for lane, lane_ids in _recorded_lanes(selection).items():
        names = [
            (f"direction {direction}, " if direction else "") + f"lane {recorded.lane_name(number).lower()}"
            for direction, number in map(recorded.name, lane_ids)
        ]
        row = lane_row(selection.counted, lane, selection.lanes.direction[lane_ids[0]], days)
        rows.append(row | {"recorded_as": "; ".join(names)})
    return rows
