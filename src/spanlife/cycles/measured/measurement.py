"""A measurement's counted files are joined, one at a time, into a loading for each gauge."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import numpy as np

from spanlife.core.caveat import Caveat, Severity
from spanlife.core.exposure import Exposure
from spanlife.core.findings import Findings
from spanlife.core.table_spec import Row
from spanlife.cycles.loading import Loading
from spanlife.cycles.measured import tables
from spanlife.cycles.measured.columns import Gauge
from spanlife.cycles.measured.counted_file import Channel, CountedFile, FileLog, count_file
from spanlife.cycles.measured.faults import TOLERATED_LOSS, Fault, find_faults
from spanlife.cycles.measured.file_order import as_date, order_files
from spanlife.cycles.measured.record import Record
from spanlife.cycles.measured.service_time import service_days
from spanlife.cycles.measured.settings import MeasurementOptions
from spanlife.cycles.measured.timing import is_gap
from spanlife.cycles.measured.units import SECONDS_PER_DAY
from spanlife.cycles.spectrum import Spectrum

#: These faults make a gauge useless, and are named even where no detail rests on it.
SPOILT = {"gauge_stuck": "stuck", "gauge_clipped": "clipped", "mostly_noise": "mostly noise"}


@dataclass(frozen=True)
class Measurement:
    """The gauges, in their columns' order, with loadings whose caveats are not yet reported."""

    loadings: dict[Gauge, Loading]

    def to_dict(self) -> dict[str, Any]:
        return {"gauges": [[gauge.to_dict(), loading.to_dict()] for gauge, loading in self.loadings.items()]}

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> Self:
        return cls(
            {Gauge.from_dict(gauge): Loading.from_dict(loading) for gauge, loading in stored["gauges"]}
        )


def measure(paths: Sequence[Path], options: MeasurementOptions) -> tuple[Findings, Measurement]:
    """Count and join files in one go, as the workflow does in a job for each and one for all."""
    stored = {path: count_file(path, options).to_dict() for path in paths}
    return join_files(paths, stored.__getitem__, options)


def join_files(
    paths: Sequence[Path], read: Callable[[Path], Mapping[str, Any]], options: MeasurementOptions
) -> tuple[Findings, Measurement]:
    """`read` gives a stored `CountedFile`. Only one is held at a time."""
    logs = [FileLog(**read(path)["log"]) for path in paths]
    order = order_files(logs)
    findings = Findings(caveats=[*order.caveats, *_unreadable_rows(logs)])
    channels: dict[str, Channel] = {}
    repeats: dict[str, list[str]] = defaultdict(list)
    for position in order.positions:
        file = CountedFile.from_dict(read(paths[position]))
        findings.add(tables.GAUGE_FILES, [_file_row(file.log)])
        findings.caveats += [
            one for one in file.caveats if one.code not in {old.code for old in findings.caveats}
        ]
        for later in file.channels:
            channel = channels.setdefault(later.gauge.name, Channel(later.gauge))
            if order.on_one_clock and (repeat := _repeat(channel.record, later.record)):
                repeats[repeat].append(Path(file.log.name).name)
                if repeat == "copy":
                    continue
            channel.extend(later, order.on_one_clock)
    findings.caveats += _repeat_caveats(repeats)
    logged = max(channel.totals["seconds"] for channel in channels.values())
    loadings = {}
    for position, channel in enumerate(channels.values(), 1):
        loadings[channel.gauge] = _describe(findings, channel, position, logged, options)
    findings.caveats += _spoilt_gauges(loadings)
    return findings, Measurement(loadings)


def _describe(
    findings: Findings, channel: Channel, position: int, logged: float, options: MeasurementOptions
) -> Loading:
    """Add a gauge's rows to `findings`, and give its loading."""
    record, name = channel.record, channel.gauge.name
    faults = [*map(Fault, channel.gauge.caveats), *find_faults(channel, options.spike_limit)]
    spectrum, days, row = Spectrum(np.empty(0), np.empty(0)), 0.0, {"gauge": name, "position": position}
    if record is not None:
        spectrum = record.count().spectrum()
        days, caveats = service_days(record, logged, options.days)
        faults += map(Fault, caveats)
        row |= _record_row(record, spectrum) | {"days": days}
    findings.add(tables.GAUGES, [row])
    findings.add(tables.GAUGE_FAULTS, map(_fault_row, faults), gauge=name)
    return Loading(spectrum, "MPa", Exposure(days), tuple(fault.caveat for fault in faults))


def _repeat(earlier: Record | None, later: Record | None) -> str | None:
    """Whether a file is a `copy` of the end of the record so far, or has another `overlap` with it."""
    if (
        earlier is None
        or later is None
        or later.start > earlier.end
        or not is_gap(later.start - earlier.end, later.step)
    ):
        return None
    same_end = later.end == earlier.end and later.count().ends[-1][-1] == earlier.count().ends[-1][-1]
    return "copy" if same_end else "overlap"


def _repeat_caveats(repeats: Mapping[str, list[str]]) -> Iterator[Caveat]:
    if names := list(dict.fromkeys(repeats.get("copy", []))):
        yield Caveat.warning(
            "files_repeated", f"These files repeat another, and are left out: {_some(names)}."
        )
    if names := list(dict.fromkeys(repeats.get("overlap", []))):
        text = (
            f"These files start before the one before them ends: {_some(names)}. Both are counted, with "
            "their time."
        )
        yield Caveat.warning(
            "files_overlap", f"{text} Check the logger's clock, and that they are of one site."
        )


def _unreadable_rows(logs: Sequence[FileLog]) -> Iterator[Caveat]:
    lost = sum(log.unreadable_rows for log in logs)
    if lost:
        share = lost / (lost + sum(log.rows for log in logs))
        names = [Path(log.name).name for log in logs if log.unreadable_rows]
        text = (
            f"Lines that are no row of samples, or have no time, are left out: {lost:,}, or {share:.1%} of "
            f"all. See {_some(names)}."
        )
        yield (Caveat.doubt if share > TOLERATED_LOSS else Caveat.warning)("rows_unreadable", text)


def _spoilt_gauges(loadings: Mapping[Gauge, Loading]) -> Iterator[Caveat]:
    found = [
        f"'{gauge.name}' is {SPOILT[caveat.code]}"
        for gauge, loading in loadings.items()
        for caveat in loading.caveats
        if caveat.code in SPOILT and caveat.severity is Severity.DOUBT
    ]
    if found:
        yield Caveat.note(
            "gauges_spoilt", f"Among the gauges, {_some(found)}. The table `gauge_faults` has more."
        )


def _some(names: Sequence[str], most: int = 8) -> str:
    return ", ".join(names[:most]) + f" and {len(names) - most:,} more" * (len(names) > most)


def _file_row(log: FileLog) -> Row:
    first, last = (
        as_date(time).isoformat(" ", "seconds") if log.dated else f"{time:.6g} s"
        for time in (log.start, log.end)
    )
    return {
        "file": log.name,
        "rows": log.rows,
        "unreadable": log.unreadable_rows,
        "first": first,
        "last": last,
        "notes": log.notes,
    }


def _record_row(record: Record, spectrum: Spectrum) -> Row:
    samples, seconds = record.totals["samples"], record.totals["seconds"]
    return {
        "samples": samples,
        "sample_rate": samples / seconds if seconds else None,
        "recorded_days": seconds / SECONDS_PER_DAY,
        "offset": record.outline.rest,
        "cycles": float(spectrum.counts.sum()),
        "largest_range": spectrum.largest,
        "sum_range_3": spectrum.power_sum(3),
        "sum_range_5": spectrum.power_sum(5),
    }


def _fault_row(fault: Fault) -> Row:
    factors = dict(zip(("damage_factor_3", "damage_factor_5"), fault.damage_factors or (), strict=False))
    caveat = fault.caveat
    return {
        "fault": caveat.code,
        "severity": str(caveat.severity),
        "count": fault.count,
        **factors,
        "note": caveat.text,
    }
