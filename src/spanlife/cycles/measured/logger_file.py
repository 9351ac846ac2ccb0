"""A logger's file, in any format, is read piece by piece as times in seconds and stresses in MPa."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

import numpy as np

from spanlife.core.arrays import Flags, Floats
from spanlife.core.errors import InputError
from spanlife.cycles.measured import units
from spanlife.cycles.measured.clock import LATEST, Clock, with_calendar_times
from spanlife.cycles.measured.columns import (
    Gauge,
    describe_gauge,
    gauge_columns,
    no_unit,
    refuse_a_row_for_each_gauge,
    time_column,
)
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
        for block in map(with_calendar_times, self._blocks()):
            self.unreadable_rows += block.skipped
            if not len(next(iter(block.numbers.values()), ())):
                continue
            if (series := self._series.get(tuple(block.numbers))) is None:
                series = self._series[tuple(block.numbers)] = self._new_series(block)
            if not series.gauges:
                continue
            seconds = series.clock.seconds(block)
            refuse_a_row_for_each_gauge(block, seconds, self.origin)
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
        return _Series(gauges, Clock(time, self._options, self.origin))


@dataclass(frozen=True)
class _Series:
    """Gauges that were sampled together. Only a TDMS file can have several such series."""

    gauges: dict[Column, Gauge]
    clock: Clock
