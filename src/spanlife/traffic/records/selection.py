"""The vehicles that cross the bridge are selected from a site's parsed files; the rest are accounted for."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import numpy as np

from spanlife.core.arrays import Flags
from spanlife.core.caveat import Caveat
from spanlife.core.errors import InputError
from spanlife.core.progress import progress
from spanlife.traffic.dropped_damage import WeightCount
from spanlife.traffic.faults import Fault
from spanlife.traffic.filters import FilterChain
from spanlife.traffic.records import recorded_days
from spanlife.traffic.records.batch import MINUTE, Records, Source, lasting
from spanlife.traffic.records.clock_resets import check_clock
from spanlife.traffic.records.file_faults import check_one_site, file_faults
from spanlife.traffic.records.first_pass import first_pass
from spanlife.traffic.records.intervals import Intervals, contains, lengths, union
from spanlife.traffic.records.lane_activity import LaneActivity
from spanlife.traffic.records.lane_numbers import map_lanes
from spanlife.traffic.records.recording_periods import Recording, find_recording
from spanlife.traffic.records.time_order import by_period, cuts, in_order
from spanlife.traffic.settings import SelectionOptions
from spanlife.traffic.vehicle_count import VehicleCount
from spanlife.traffic.vehicles import Vehicles

#: Real twins are rarer than this share of the records.
_FEW_TWINS = 0.05


class Selection:
    """Go through `chunks` once; then `recording` and `faults` are complete."""

    def __init__(self, sources: Sequence[Source], options: SelectionOptions) -> None:
        self.sources, self.options = sources, options
        self.logs = [source.log for source in sources]
        filled = [source for source in sources if source.log.records > source.log.rejected] or sources
        logs = [source.log for source in filled]
        check_one_site(logs)
        self.dated = logs[0].dated
        self.overview = first_pass(sources)
        self.clock = check_clock(filled, self.overview, options.reset_clock)
        self.lanes = map_lanes(self.overview, logs, options.lanes)
        self.has_speed = all(log.has_speed for log in logs)
        self.timed = bool(self.dated and self.has_speed and self.overview.resolution < MINUTE)
        self.counted = VehicleCount(FilterChain(options.filters, self.has_speed), options.truck_weight)
        self.left_out = union(recorded_days.as_intervals(options.leave_out), self.clock.lost)
        self.faults = [*file_faults(self.logs), *self.overview.faults, *self.clock.faults, *self.lanes.faults]
        self.recording: Recording | None = None
        self.stray_weights, self.omitted_weights = WeightCount(), WeightCount()
        self._in_left_out = self._untimed = 0

    @property
    def records(self) -> int:
        return sum(log.records for log in self.logs)

    @property
    def days(self) -> float | None:
        """The recorded time is None if the records have no times, and no setting gives it."""
        return self.options.days or (self.recording.days if self.recording else None)

    def chunks(
        self, scratch: Path | None = None, inspect: Callable[[Vehicles], object] = len
    ) -> Iterator[Vehicles]:
        """Give the kept vehicles in order of time; `inspect` sees them before the filters do.

        With a `scratch` folder, memory stays bounded.
        """
        duplicates = twins = 0
        times = cuts(self._true_activity()) if scratch else np.zeros(0)
        with progress("Filtering", int(self.overview.activity.count.sum())) as bar:
            for records in by_period(self._batches(), times, scratch):
                bar.update(len(records))
                records, removed, alike = in_order(records, self.overview.resolution, self.dated)
                duplicates, twins = duplicates + removed, twins + alike
                has_gross = ~np.isnan(records.gross)
                vehicles = self._vehicles(records, has_gross)
                inspect(vehicles)
                kept = self.counted.keep(vehicles, has_gross)
                # Records without times were put in order by a stand-in, which is no time of theirs.
                yield kept if self.dated else kept.but(time=np.full(len(kept), np.nan))
        if not self.counted.parts:
            raise InputError(
                f"None of the {self.records:,} records is left. "
                + " ".join(fault.warning for fault in self.clock.faults)
                + " Check `leave_out`, `lanes` and `reset_clock`."
            )
        self._count_losses(duplicates, twins)
        if self.dated:
            self._find_recording()

    def _true_activity(self) -> LaneActivity:
        if not self.clock.offsets:
            return self.overview.activity
        times = (self.clock.true_times(batch.time) for source in self.sources for batch in source.stamps())
        known = (time[~np.isnan(time)] for time in times)
        parts: list[LaneActivity] = []
        for time in known:
            LaneActivity.of(time, np.zeros(len(time), int)).join(parts)
        return LaneActivity.merge(parts)

    def _batches(self) -> Iterator[Records]:
        """Give the records on the true clock and in the deck's lanes, with `direction` as in `Vehicles`."""
        classes = {name.casefold(): name for name in self.overview.class_names}
        for index, source in enumerate(self.sources):
            for batch in source.batches():
                lane_id, time = self.overview.recorded_lanes.of(batch), self.clock.true_times(batch.time)
                lane = self.lanes.lane.take(lane_id)
                if not lane.all():
                    self.stray_weights.add(batch.take(self.lanes.stray.take(lane_id)))
                    self.omitted_weights.add(batch.take(self.lanes.omitted.take(lane_id)))
                wanted = (lane > 0) & ~np.isnan(time)
                self._untimed += int(np.count_nonzero(np.isnan(time)))
                if len(self.left_out):
                    inside = wanted & contains(self.left_out, time)
                    self._in_left_out += int(inside.sum())
                    wanted &= ~inside
                if batch.lateral is not None:
                    batch = batch.but(lateral=batch.lateral - self.overview.mean_tracks.of(lane_id))
                batch = batch.but(class_names=tuple(classes[name.casefold()] for name in batch.class_names))
                batch = batch.renamed("vehicle_class", self.overview.class_names).but(
                    time=time,
                    lane=lane,
                    direction=self.lanes.direction.take(lane_id),
                    direction_names=(),
                    lane_words=(),
                    source=np.full(len(batch), index, np.int32),
                )
                yield batch.take(wanted)

    def _vehicles(self, records: Records, has_gross: Flags) -> Vehicles:
        fields = {
            name: getattr(records, name) for name in Vehicles.__dataclass_fields__ if name in vars(records)
        }
        if not has_gross.all():
            fields["gross"] = np.where(
                has_gross, records.gross, records.over_axles(np.add, records.axle_load)
            )
        return Vehicles(**fields, timed=self.timed)

    def _count_losses(self, duplicates: int, twins: int) -> None:
        if duplicates:
            text = f"{duplicates:,} duplicate records, as from overlapping files, were removed."
            caveat = Caveat.note("duplicate_records", text)
            self.faults.append(Fault("duplicates", duplicates, "removed", "", caveat))
        if twins and self.dated:
            detail = "The same time stamp, lane and axles, but the time is too coarse to prove a duplicate."
            text = (
                f"{twins:,} records are identical to another of their time stamp and lane, and were kept. "
                "If they are duplicates, ADTT and damage are too high: keep overlapping files apart."
            )
            many = Caveat.warning("identical_records", text) if twins > _FEW_TWINS * self.records else None
            self.faults.append(Fault("identical records", twins, "kept", detail, many))
        foreseen = sum(fault.count for fault in self.clock.faults if fault.action != "re-timed")
        if unplaced := self._untimed - foreseen:
            text = f"{unplaced:,} records under a reset clock could not be placed, and are left out."
            caveat = Caveat.warning("clock_reset", text)
            self.faults.append(Fault("clock reset, no neighbours", unplaced, "left out", "", caveat))
        if len(self.left_out):
            when = recorded_days.spelled(self.left_out)
            self.faults.append(Fault("records in periods left out", self._in_left_out, "left out", when))
        for one in self.counted.filters.basic:
            unweighed = self.counted.unweighed.count if one.name == "axle_load" else 0
            if removed := one.removed - unweighed:
                self.faults.append(Fault(one.rule.removeprefix("a "), removed, "removed"))

    def _find_recording(self) -> None:
        activity = self.counted.activity()
        missing, empty, lanes_out = recorded_days.marked_hours(
            self.logs, self.overview.recorded_lanes, self.lanes, activity
        )
        skipped = (
            recorded_days.btls_gaps(activity) if any(log.btls_calendar for log in self.logs) else union([])
        )
        self._not_counted("periods marked as missing", missing)
        self._not_counted("month ends that BTLS's 25-day calendar skips", skipped)
        step = self.overview.resolution if self.overview.resolution >= MINUTE else 0.0
        off = union(self.left_out, missing, skipped)
        self.recording = find_recording(activity, step, off, empty, lanes_out, self.options.outage_hours)
        faults = recorded_days.recording_faults(self.recording, activity)
        if self.options.days:  # the user has settled the duration
            faults = [Fault(one.fault, one.count, "`days` is used instead", one.detail) for one in faults]
        self.faults += faults + recorded_days.lane_faults(self.recording, bool(self.options.days))

    def _not_counted(self, fault: str, periods: Intervals) -> None:
        if len(periods):
            action = f"{lasting(lengths(periods).sum())} not counted"
            self.faults.append(Fault(fault, len(periods), action, recorded_days.spelled(periods)))
