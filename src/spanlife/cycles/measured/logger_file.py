"""A logger's file, in any format, is read piece by piece as times in seconds and stresses in MPa."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

import numpy as np

from spanlife.core.arrays import Flags, Floats
from spanlife.core.errors import InputError
from spanlife.cycles.measured import units
from spanlife.cycles.measured.columns import Gauge, describe_gauge, gauge_columns, no_unit, time_column
from spanlife.cycles.measured.formats.block import Block
from spanlife.cycles.measured.formats.table import read_tabular
from spanlife.cycles.measured.formats.text import read_text
from spanlife.cycles.measured.settings import StrainOptions
from spanlife.files import workbook
from spanlife.files.headers import Column
from spanlife.files.origin import Origin
from spanlife.files.source import open_binary

TDMS, PARQUET = b"TDSm", b"PAR1"
#: Loggers write these in place of a reading that failed.
ERROR_CODES = np.array([-9999.0, -7999.0, -6999.0, 6999.0, 7999.0, 9999.0])
#: Times above these count from 1970: in seconds, ms, µs or ns. The first is the year 1995.
EPOCH_UNITS = {8e8: 1.0, 8e11: 1e-3, 8e14: 1e-6, 8e17: 1e-9}
#: A time beyond this, which as a date is in the year 2286, is a damaged one. s.
LATEST = 1e10
#: `sample_rate` may differ from the times by this share.
RATE_TOLERANCE = 0.02


@dataclass(frozen=True)
class Samples:
    """Successive samples of some gauges. A stress is NaN where the file has no number."""

    seconds: Floats
    stresses: dict[Gauge, Floats]


def is_error_code(stresses: Floats, gauge: Gauge) -> Flags:
    return np.isin(stresses, ERROR_CODES * (gauge.mpa_per_unit or 0))


class LoggerFile:
    """The attributes are complete once `samples` has been read to its end."""

    def __init__(self, path: Path, options: StrainOptions) -> None:
        self.origin, self._options = Origin(path, options), options
        #: In the order of their columns, with those whose unit is unknown.
        self.gauges: list[Gauge] = []
        #: Whether the seconds count from 1970.
        self.dated = False
        #: The lines that are no row of samples, or have no time.
        self.unreadable_rows = 0
        self._series: dict[tuple[Column, ...], _Series] = {}

    def samples(self) -> Iterator[Samples]:
        for block in self._blocks():
            self.unreadable_rows += block.skipped
            if not len(next(iter(block.numbers.values()), ())):
                continue
            if (series := self._series.get(tuple(block.numbers))) is None:
                series = self._series[tuple(block.numbers)] = self._new_series(block)
            if not series.gauges:
                continue
            seconds = series.clock.seconds(block)
            untimed = ~(np.abs(seconds) < LATEST)
            kept = ~untimed if untimed.any() else slice(None)
            self.unreadable_rows += int(untimed.sum())
            self.dated |= series.clock.dated
            stresses = {
                gauge: block.numbers[column][kept] * gauge.mpa_per_unit
                for column, gauge in series.gauges.items()
                if gauge.mpa_per_unit
            }
            if not untimed.all():
                yield Samples(seconds[kept], stresses)
        if not self.gauges:
            found = ", ".join(f"{one.header} {one.unit}".strip() for one in chain(*self._series)) or "none"
            raise InputError(
                f"{self.origin}: has no samples of strain or stress. Its columns of numbers are: "
                f"{found[:300]}. Save the gauges in strain, microstrain or MPa."
            )
        if not any(gauge.mpa_per_unit for gauge in self.gauges):
            raise InputError(f"{self.origin}: {no_unit(self.gauges[0])}")

    def _blocks(self) -> Iterator[Block]:
        with open_binary(self.origin.path) as file:
            start = file.read(4)
        if start == TDMS:
            from spanlife.cycles.measured.formats.tdms import read_tdms  # slow to import, and rarely needed

            return read_tdms(self.origin)
        return (
            read_tabular(self.origin) if start in (PARQUET, *workbook.SIGNATURES) else read_text(self.origin)
        )

    def _new_series(self, block: Block) -> "_Series":
        by_stamps = block.seconds is not None and not self._options.time_column
        time = None if by_stamps else time_column(block, self._options, self.origin)
        gauges = {}
        for column in gauge_columns(block, time):
            gauges[column] = describe_gauge(column, self.gauges, self._options)
            self.gauges.append(gauges[column])
            if gauges[column].mpa_per_unit and not self._options.unit:
                is_strain = units.strain_per_unit(column.unit)
                usual = {1.0: "strain", units.MICROSTRAIN: "microstrain"}.get(is_strain or 0, column.unit)
                self.origin.note(f"The unit '{column.unit}' is read as {usual}.")
        if others := [
            one.header for one in block.numbers if one not in gauges and one != time and one.header
        ]:
            self.origin.note(f"These columns are no gauges: {', '.join(others)}.")
        return _Series(gauges, _Clock(time, self._options, self.origin))


class _Clock:
    """Gives the rows' times from stamps, from a column of elapsed times, or from the sample rate."""

    def __init__(self, column: Column | None, options: StrainOptions, origin: Origin) -> None:
        self._column, self._options, self._origin = column, options, origin
        self._rows, self._scale, self._last_time_of_day = 0, 1.0, 0.0
        self.dated = False

    def seconds(self, block: Block) -> Floats:
        count, first = len(next(iter(block.numbers.values()))), self._rows
        self._rows += count
        if self._column is not None:
            if not first:
                self._choose_unit(self._column, block.numbers[self._column])
            seconds = block.numbers[self._column] * self._scale
        elif block.seconds is not None:
            self.dated = block.dated
            seconds = block.seconds if block.dated else self._across_midnight(block.seconds)
        elif self._options.sample_rate:
            return np.arange(first, self._rows) / self._options.sample_rate
        else:
            raise InputError(
                f"{self._origin}: has no column of times. Set `sample_rate`, or name the column in "
                "`time_column`."
            )
        if not first:
            self._check(seconds[np.abs(seconds) < LATEST])
        return seconds

    def _choose_unit(self, column: Column, times: Floats) -> None:
        start = np.nanmin(times, initial=np.inf)
        since_1970 = [scale for least, scale in EPOCH_UNITS.items() if least < start < np.inf][-1:]
        known = units.seconds_per_unit(self._options.time_unit or column.unit) or next(iter(since_1970), None)
        self._scale, self.dated = known or 1.0, bool(since_1970)
        self._origin.note(f"The times are in {column}, in units of {self._scale:g} s.")
        if not known and not self._options.sample_rate and np.nanmin(np.diff(times), initial=np.inf) >= 1:
            self._origin.doubt(
                "time_unit_unknown",
                f"the times in {column} have no unit, and are read as seconds. That gives at most one sample "
                "a second, so they may be milliseconds or count the samples. Set `time_unit`.",
            )

    def _across_midnight(self, times_of_day: Floats) -> Floats:
        seconds, known = times_of_day.copy(), ~np.isnan(times_of_day)
        unwrapped = np.unwrap(
            np.r_[self._last_time_of_day or seconds[known][:1], seconds[known]], period=units.SECONDS_PER_DAY
        )
        if known.any():
            seconds[known], self._last_time_of_day = unwrapped[1:], unwrapped[-1]
        return seconds

    def _check(self, seconds: Floats) -> None:
        if not len(seconds):
            raise InputError(
                f"{self._origin}: none of its first times can be read. Check them, and `date_order`."
            )
        steps, rate = np.abs(np.diff(seconds)), self._options.sample_rate
        if rate and steps.any():
            usual = steps[steps <= 2 * np.median(steps[steps > 0])].mean()
            if abs(rate * usual - 1) > RATE_TOLERANCE:
                self._origin.doubt(
                    "sample_rate_contradicted",
                    f"`sample_rate` is {rate:g}, and the times, which are used, show {1 / usual:.4g} samples "
                    "a second. Remove the setting, or set `time_unit`.",
                )


@dataclass(frozen=True)
class _Series:
    """Gauges that were sampled together. Only a TDMS file can have several such series."""

    gauges: dict[Column, Gauge]
    clock: _Clock
