"""A plain table gives its times as stamps, as a date and a time, in parts, or as elapsed seconds."""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from spanlife.core.arrays import Floats
from spanlife.core.caveat import Caveat
from spanlife.files import units
from spanlife.files.headers import Column
from spanlife.traffic.formats.table_cells import Cells
from spanlife.traffic.records.batch import DAY, HOUR, MINUTE, FileLog
from spanlife.traffic.settings import RecordOptions

_DATE_PARTS = ("year", "month", "day")
#: Each part of the time of day: its length in s, and the value that it stays below.
_CLOCK_PARTS = {"hour": (HOUR, 24), "minute": (MINUTE, 60), "second": (1, 61), "millisecond": (1e-3, 60_001)}
#: Years of two digits below this are in the 2000s.
_CENTURY_TURN = 80
#: Excel's dates lie above this number, which is the year 1954; Unix's lie higher still.
_FIRST_SERIAL_DATE = 20_000
#: This many rows show what a column holds.
_SAMPLE_ROWS = 20


class TableTimes:
    """Reads the times of one file's batches, in seconds since 1970."""

    def __init__(self, options: RecordOptions, log: FileLog) -> None:
        self._options, self._log = options, log
        self._elapsed: bool | None = None

    def read(self, cells: Cells) -> Floats | None:
        """Give None if the table has no times."""
        times, used = self._times(cells)
        self._log.dated = times is not None
        for role in ("time", "date", *_DATE_PARTS, *_CLOCK_PARTS):
            if getattr(self._options.columns, role) and role not in used:
                why = "other columns give the time" if used else "no columns give a whole date"
                self._log.unused[f"columns.{role}"] = why
        if self._options.units.time and not self._elapsed:
            self._log.unused["units.time"] = "the table has no column of elapsed time"
        if times is None:
            self._look_for_times(cells)
        return times

    def _times(self, cells: Cells) -> tuple[Floats | None, tuple[str, ...]]:
        """Give the times, and the roles of the columns that they come from."""
        table, roles = cells.table, cells.layout.roles
        time, date = cells.layout.column("time"), cells.layout.column("date")
        in_parts = all(role in roles for role in _DATE_PARTS)
        if time and date and not np.isnat(stamps := table.dates(date, time, strict=False)).all():
            return _seconds(stamps), ("time", "date")
        if in_parts and (time is None or "hour" in roles):
            return _calendar(cells) + _clock(cells), (*_DATE_PARTS, *_CLOCK_PARTS)
        if in_parts and time and ":" in table.texts(time)[0][:3]:
            midnight = table.with_cells(roles["day"][0], ["1970-01-01"] * len(table))
            clock = _seconds(midnight.dates(roles["day"][0], time, strict=False))
            return _calendar(cells) + clock, (*_DATE_PARTS, "time")
        if time:
            return self._of_one_column(cells, time), ("time",)
        if date:
            return _seconds(table.dates(date, strict=False)) + _clock(cells), ("date", *_CLOCK_PARTS)
        return None, ()

    def _of_one_column(self, cells: Cells, time: Column) -> Floats | None:
        if self._elapsed is None:
            self._elapsed = self._is_elapsed(cells, time)
        if self._elapsed:
            self._log.has_calendar = False
            return cells.table.quantity(time, "duration", self._options.units.time, "s", strict=False)
        times = _seconds(cells.table.dates(time, strict=False))
        if np.isnan(times).all() and re.match(r"\d\d?:\d\d", cells.table.texts(time)[0]):
            text = f"{time} has no dates, so its times are not used. Name the dates in `columns.date`."
            self._log.report(Caveat.warning("no_dates", text))
            return None
        return times

    def _is_elapsed(self, cells: Cells, time: Column) -> bool:
        """Plain numbers count seconds, unless they lie where Excel's or Unix's dates do."""
        if self._options.units.time or units.factor(time.unit, "duration"):
            return True
        numbers = cells.table.take(np.arange(min(len(cells.table), _SAMPLE_ROWS))).numbers(time, strict=False)
        if not (numbers < _FIRST_SERIAL_DATE).any():
            return False
        text = f"{time} holds plain numbers; seconds are assumed. Set `units.time`."
        self._log.report(Caveat.warning("unit_assumed", text))
        return True

    def _look_for_times(self, cells: Cells) -> None:
        sample = cells.table.take(np.arange(min(len(cells.table), _SAMPLE_ROWS)))
        for column in cells.layout.free:
            if sum(bool(re.search(r"\d:\d\d", text)) for text in sample.texts(column)) > len(sample) / 2:
                text = (
                    f"its times are not used, since {column} has no usual name. Name it in `columns.time`, "
                    f"as in `columns: {{time: {column.index + 1}}}`."
                )
                self._log.report(Caveat.doubt("unused_time_column", text))
                return


def _calendar(cells: Cells) -> Floats:
    year, month, day = (cells.numbers(role, np.nan) for role in _DATE_PARTS)
    year = np.where(year < 100, year + np.where(year < _CENTURY_TURN, 2000, 1900), year)
    valid = (year >= 0) & (year < 10_000) & (month >= 1) & (month <= 12) & (day >= 1) & (day <= 31)
    months = np.where(valid, (year - 1970) * 12 + month - 1, 0).astype(int).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + np.where(valid, day - 1, 0).astype(int)
    return np.where(valid & (days.astype("datetime64[M]") == months), days.astype(int) * DAY, np.nan)


def _clock(cells: Cells) -> Floats:
    clock = np.zeros(len(cells.table))
    for role, (size, limit) in _CLOCK_PARTS.items():
        values = cells.numbers(role, 0)
        clock += np.where((values >= 0) & (values < limit), values * size, np.nan)
    return clock


def _seconds(stamps: NDArray[Any]) -> Floats:
    return np.where(np.isnat(stamps), np.nan, stamps.astype(np.int64) / 1000)
