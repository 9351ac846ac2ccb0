"""From all of a site's parsed files to the vehicles that cross the bridge, and the account of the rest."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from spanlife.core.errors import InputError
from spanlife.core.progress import progress
from spanlife.traffic.faults import Fault, some
from spanlife.traffic.filters import Mask, Sieve
from spanlife.traffic.records import recorded_days as recorded_time
from spanlife.traffic.records.batch import FileLog, Records, Source, lasting
from spanlife.traffic.records.clock_resets import check_clock
from spanlife.traffic.records.first_pass import survey
from spanlife.traffic.records.intervals import Intervals, contains, lengths, union
from spanlife.traffic.records.lane_activity import Activity
from spanlife.traffic.records.lane_numbers import map_lanes
from spanlife.traffic.records.recording_periods import Recording, find_recording
from spanlife.traffic.records.time_order import by_period, cuts, in_order
from spanlife.traffic.settings import SelectionOptions
from spanlife.traffic.vehicles import Vehicles


@dataclass
class Tally:
    """Filters chunks of vehicles, and counts them. Trucks are the possible vehicles above `truck_weight`."""

    sieve: Sieve
    truck_weight: float
    kept: int = 0
    trucks: int = 0
    kept_trucks: int = 0
    parts: list[Activity] = field(default_factory=list)

    def keep(self, vehicles: Vehicles, weighed: Mask) -> Vehicles:
        possible, kept = self.sieve.apply(vehicles, weighed)
        trucks = possible & (vehicles.gross > self.truck_weight)
        self.parts.append(Activity.of(vehicles.time, vehicles.lane, trucks))
        self.kept += int(np.count_nonzero(kept))
        self.trucks += int(np.count_nonzero(trucks))
        self.kept_trucks += int(np.count_nonzero(trucks & kept))
        return vehicles.take(kept)

    def activity(self) -> Activity:
        self.parts = [Activity.merge(self.parts)]
        return self.parts[0]


class Selection:
    """Go through `chunks` once; then `recording` and `faults` are complete."""

    def __init__(self, sources: Sequence[Source], options: SelectionOptions) -> None:
        self.sources, self.options = sources, options
        self.logs = [source.log for source in sources]
        filled = [source for source in sources if source.log.records > source.log.rejected] or sources
        logs = [source.log for source in filled]
        _check_one_site(logs)
        self.dated = logs[0].dated
        self.survey = survey(sources)
        self.clock = check_clock(filled, self.survey, options.reset_clock)
        self.lanes = map_lanes(self.survey, logs, options.lanes)
        self.has_speed = all(log.has_speed for log in logs)
        self.timed = self.dated and self.has_speed and self.survey.resolution < 60
        self.tally = Tally(Sieve(options.filters, self.has_speed), options.truck_weight)
        self.left_out = union(recorded_time.as_intervals(options.leave_out), self.clock.lost)
        self.faults = [*_file_faults(self.logs), *self.survey.faults, *self.clock.faults, *self.lanes.faults]
        self.recording: Recording | None = None
        self._in_left_out = self._untimed = 0

    @property
    def records(self) -> int:
        return sum(log.records for log in self.logs)

    @property
    def days(self) -> float | None:
        """None if the records have no times, and no setting says."""
        return self.options.days or (self.recording.days if self.recording else None)

    def chunks(
        self, scratch: Path | None = None, inspect: Callable[[Vehicles], object] = len
    ) -> Iterator[Vehicles]:
        """The kept vehicles in order of time; `inspect` sees them before the filters do.

        With a `scratch` folder, memory stays bounded.
        """
        duplicates = twins = 0
        times = cuts(self._true_activity()) if scratch else np.zeros(0)
        with progress("Filtering", int(self.survey.activity.count.sum())) as bar:
            for records in by_period(self._batches(), times, scratch):
                bar.update(len(records))
                records, removed, alike = in_order(records, self.survey.resolution, self.dated)
                duplicates, twins = duplicates + removed, twins + alike
                weighed = ~np.isnan(records.gross)
                vehicles = self._vehicles(records, weighed)
                inspect(vehicles)
                yield self.tally.keep(vehicles, weighed)
        if not self.tally.parts:
            raise InputError(
                f"None of the {self.records:,} records is left. "
                + " ".join(fault.warning for fault in self.clock.faults)
                + " Check `leave_out`, `lanes` and `reset_clock`."
            )
        self._count_losses(duplicates, twins)
        if self.dated:
            self._find_recording()

    def _true_activity(self) -> Activity:
        if not self.clock.offsets:
            return self.survey.activity
        times = (self.clock.true_times(batch.time) for source in self.sources for batch in source.stamps())
        known = (time[~np.isnan(time)] for time in times)
        parts: list[Activity] = []
        for time in known:
            Activity.of(time, np.zeros(len(time), int)).join(parts)
        return Activity.merge(parts)

    def _batches(self) -> Iterator[Records]:
        """On the true clock and in the deck's lanes, with `direction` as in `Vehicles`."""
        for index, source in enumerate(self.sources):
            for batch in source.batches():
                stream, time = self.survey.streams.of(batch), self.clock.true_times(batch.time)
                lane = self.lanes.lane.take(stream)
                wanted = (lane > 0) & ~np.isnan(time)
                self._untimed += int(np.count_nonzero(np.isnan(time)))
                if len(self.left_out):
                    inside = wanted & contains(self.left_out, time)
                    self._in_left_out += int(inside.sum())
                    wanted &= ~inside
                batch = batch.renamed("vehicle_class", self.survey.class_names).but(
                    time=time,
                    lane=lane,
                    direction=self.lanes.direction.take(stream),
                    direction_names=(),
                    source=np.full(len(batch), index, np.int32),
                )
                yield batch.take(wanted)

    def _vehicles(self, records: Records, weighed: Mask) -> Vehicles:
        fields = {
            name: getattr(records, name) for name in Vehicles.__dataclass_fields__ if name in vars(records)
        }
        if not weighed.all():
            fields["gross"] = np.where(weighed, records.gross, records.over_axles(np.add, records.axle_load))
        return Vehicles(**fields, timed=self.timed)

    def _count_losses(self, duplicates: int, twins: int) -> None:
        if duplicates:
            warning = f"{duplicates:,} duplicate records, as from overlapping files, were removed."
            self.faults.append(Fault("duplicates", duplicates, "removed", "", warning))
        if twins and self.dated:
            many = twins > 0.05 * self.records
            detail = "The same time stamp, lane and axles, but the time is too coarse to prove a duplicate."
            warning = (
                f"{twins:,} records are identical to another of their time stamp and lane, and were kept. "
                "If they are duplicates, ADTT and damage are too high: keep overlapping files apart."
            )
            self.faults.append(Fault("identical records", twins, "kept", detail, warning * many, many))
        foreseen = sum(fault.count for fault in self.clock.faults if fault.action != "re-timed")
        if unplaced := self._untimed - foreseen:
            warning = f"{unplaced:,} records under a reset clock could not be placed, and are left out."
            self.faults.append(Fault("clock reset, no neighbours", unplaced, "left out", "", warning))
        if len(self.left_out):
            when = recorded_time.spelled(self.left_out)
            self.faults.append(Fault("records in periods left out", self._in_left_out, "left out", when))
        for one in self.tally.sieve.basic:
            if one.removed:
                self.faults.append(Fault(one.rule.removeprefix("a "), one.removed, "removed"))

    def _find_recording(self) -> None:
        activity = self.tally.activity()
        missing, empty, lanes_out = recorded_time.marked_hours(
            self.logs, self.survey.streams, self.lanes, activity
        )
        skipped = (
            recorded_time.btls_gaps(activity) if any(log.btls_calendar for log in self.logs) else union([])
        )
        self._not_counted("periods marked as missing", missing)
        self._not_counted("month ends that BTLS's 25-day calendar skips", skipped)
        step = self.survey.resolution if self.survey.resolution >= 60 else 0.0
        off = union(self.left_out, missing, skipped)
        self.recording = find_recording(activity, step, off, empty, lanes_out, self.options.outage_hours)
        faults = recorded_time.recording_faults(self.recording, activity)
        if self.options.days:  # the user has settled the duration
            faults = [Fault(one.fault, one.count, "`days` is used instead", one.detail) for one in faults]
        self.faults += faults

    def _not_counted(self, fault: str, periods: Intervals) -> None:
        if len(periods):
            action = f"{lasting(lengths(periods).sum())} not counted"
            self.faults.append(Fault(fault, len(periods), action, recorded_time.spelled(periods)))


def _check_one_site(logs: list[FileLog]) -> None:
    if len(stations := sorted({name for log in logs for name in log.stations})) > 1:
        raise InputError(
            f"The records are from the stations {some(stations, 10)}. Choose one, as in "
            f"`station: {stations[0]}`, or list those that make up one cross-section."
        )
    if len({log.dated for log in logs}) > 1:
        undated = next(log.file for log in logs if not log.dated)
        raise InputError(f"{undated}: has no times, and other files have. Name its column in `columns.time`.")


def _file_faults(logs: list[FileLog]) -> list[Fault]:
    total = sum(log.records for log in logs)
    logs = sorted(logs, key=lambda log: log.file)
    faults = []
    for kind, action in (("unreadable", "left out"), ("doubtful", "no record lost")):
        for cause in sorted({cause for log in logs for cause in getattr(log, kind)}):
            found = [(log.file, getattr(log, kind)[cause]) for log in logs if cause in getattr(log, kind)]
            count = sum(number for _, (number, _) in found)
            where = some([f"{Path(file).name}, {place}" for file, (_, place) in found], 3)
            warning = ""
            if kind == "unreadable":
                warning = (
                    f"{count:,} of {total:,} records cannot be read ({cause}), and are left out: {where}."
                )
            faults.append(Fault(cause, count, action, where, warning, bool(warning) and count > 0.01 * total))
    return faults
