"""One file is read, screened and counted by itself, in memory that does not grow with its length."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Self

import numpy as np

from spanlife.core.arrays import Floats
from spanlife.core.caveat import Caveat
from spanlife.cycles.measured.columns import Gauge
from spanlife.cycles.measured.logger_file import ERROR_CODES, LoggerFile, is_error_code
from spanlife.cycles.measured.record import Record
from spanlife.cycles.measured.settings import CountingOptions
from spanlife.cycles.measured.timing import Timing, usual_step

#: This is a strain of 2.4% in steel. A gauge that reads more, with any offset, is broken or misread. MPa.
LARGEST_READING = 5000.0


@dataclass
class Channel:
    """One gauge's readings, good and bad.

    `totals` holds the `rows` and their `seconds`, the rows that are `missing` a number, and those whose
    reading `failed`. `lowest` and `highest` are the extremes of all readings, in MPa.
    """

    gauge: Gauge
    #: The good readings; None if there are none.
    record: Record | None = None
    totals: Counter[str] = field(default_factory=Counter)
    lowest: float = np.inf
    highest: float = -np.inf

    def add(self, timing: Timing, stresses: Floats, spike_limit: float) -> None:
        """Screen and count the next samples."""
        self.totals.update({"rows": len(stresses), "seconds": timing.seconds})
        if not (finite := np.isfinite(stresses)).all():
            self.totals["missing"] += len(stresses) - int(finite.sum())
            times, stresses = timing.times[finite], stresses[finite]
            timing = Timing.of(
                times, self.record.step if self.record else max(timing.step, usual_step(times))
            )
        if not len(stresses):
            return
        low, high = float(stresses.min()), float(stresses.max())
        self.lowest, self.highest = min(self.lowest, low), max(self.highest, high)
        failed = np.empty(0, np.int64)
        if max(-low, high) >= min(
            LARGEST_READING, np.abs(ERROR_CODES).min() * (self.gauge.mpa_per_unit or 0)
        ):
            failed = np.flatnonzero(
                (np.abs(stresses) > LARGEST_READING) | is_error_code(stresses, self.gauge)
            )
            self.totals["failed"] += len(failed)
        if len(failed) < len(stresses):
            later = Record.of(timing, stresses, failed, spike_limit)
            self.record = self.record.followed_by(later) if self.record else later

    def extend(self, later: "Channel", on_one_clock: bool) -> None:
        """Add the next file's channel. Files with clocks of their own are taken to follow each other."""
        self.totals.update(later.totals)
        self.lowest, self.highest = min(self.lowest, later.lowest), max(self.highest, later.highest)
        if self.record is None or later.record is None:
            self.record = self.record or later.record
        elif on_one_clock:
            self.record = self.record.followed_by(later.record)
        else:
            following = later.record.starting_at(self.record.end + self.record.step)
            self.record = self.record.followed_by(following, zeroed=self.record.leaps_to(following))

    def to_dict(self) -> dict[str, Any]:
        return vars(self) | {"gauge": self.gauge.to_dict(), "record": self.record and self.record.to_dict()}

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> Self:
        record = stored["record"] and Record.from_dict(stored["record"])
        return cls(
            Gauge.from_dict(stored["gauge"]),
            record,
            Counter(stored["totals"]),
            stored["lowest"],
            stored["highest"],
        )


@dataclass(frozen=True)
class FileLog:
    """How a file was read. `start` and `end` are in seconds, which count from 1970 if the file is `dated`."""

    name: str
    dated: bool
    start: float
    end: float
    rows: int
    unreadable_rows: int
    notes: str


@dataclass(frozen=True)
class CountedFile:
    log: FileLog
    channels: list[Channel]
    caveats: list[Caveat]

    def to_dict(self) -> dict[str, Any]:
        return {
            "log": vars(self.log),
            "channels": [channel.to_dict() for channel in self.channels],
            "caveats": [caveat.to_dict() for caveat in self.caveats],
        }

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> Self:
        channels, caveats = (
            map(Channel.from_dict, stored["channels"]),
            map(Caveat.from_dict, stored["caveats"]),
        )
        return cls(FileLog(**stored["log"]), list(channels), list(caveats))


def count_file(path: Path, options: CountingOptions) -> CountedFile:
    """Count every gauge of a file whose unit is known."""
    file = LoggerFile(path, options)
    channels: dict[Gauge, Channel] = {}
    steps: dict[tuple[Gauge, ...], float] = {}
    start, end = np.inf, -np.inf
    for samples in file.samples():
        series = tuple(samples.stresses)
        steps[series] = steps.get(series) or usual_step(samples.seconds)
        timing = Timing.of(samples.seconds, steps[series])
        ends = samples.seconds[[0, -1]].tolist()
        start, end = min(start, *ends), max(end, *ends)
        for gauge, stresses in samples.stresses.items():
            channels.setdefault(gauge, Channel(gauge)).add(timing, stresses, options.spike_limit)
    rows = max((channel.totals["rows"] for channel in channels.values()), default=0)
    log = FileLog(str(path), file.dated, start, end, rows, file.unreadable_rows, " ".join(file.origin.notes))
    return CountedFile(
        log, [channels.get(gauge) or Channel(gauge) for gauge in file.gauges], file.origin.caveats
    )
