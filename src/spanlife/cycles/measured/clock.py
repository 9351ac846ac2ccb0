"""A logger's times become seconds, whichever way it writes them."""

from dataclasses import replace

import numpy as np

from spanlife.core.arrays import Floats
from spanlife.core.errors import InputError
from spanlife.cycles.measured import units
from spanlife.cycles.measured.formats.block import Block, as_seconds
from spanlife.cycles.measured.settings import StrainOptions
from spanlife.files.headers import Column
from spanlife.files.origin import Origin

#: Times above these count from 1970: in seconds, ms, µs or ns. The first is the year 1995.
EPOCH_UNITS = {8e8: 1.0, 8e11: 1e-3, 8e14: 1e-6, 8e17: 1e-9}
#: A time beyond this, which as a date is in the year 2286, is a damaged one. s.
LATEST = 1e10
#: `sample_rate` may differ from the times by this share.
RATE_TOLERANCE = 0.02
#: Excel counts days, which pass these from 1995 to 2064. As seconds, steps this short would be over 10 kHz.
EXCEL_DAYS, EXCEL_STEP = (35_000, 60_000), 1e-4
EXCEL_EPOCH = 25_569 * units.SECONDS_PER_DAY
#: The columns that make up a time of day, and the seconds in one of each.
CLOCK_PARTS = {"hour": units.SECONDS_PER_HOUR, "minute": 60.0, "second": 1.0, "millisecond": 1e-3}


def with_calendar_times(block: Block) -> Block:
    """The block with its `seconds`, if it has columns for the hour, the minute and the second."""
    parts = {column.name.lower().removesuffix("s"): values for column, values in block.numbers.items()}
    if block.seconds is not None or not {"hour", "minute", "second"} <= parts.keys():
        return block
    seconds = np.sum([parts[name] * size for name, size in CLOCK_PARTS.items() if name in parts], axis=0)
    if not {"year", "month", "day"} <= parts.keys():
        return replace(block, seconds=seconds)
    months = 12 * (parts["year"] - 1970) + parts["month"] - 1
    known = np.abs(months) < 12 * 1000
    first_days = as_seconds(np.where(known, months, 0).astype(np.int64).astype("datetime64[M]"))
    seconds += np.where(known, first_days, np.nan) + (parts["day"] - 1) * units.SECONDS_PER_DAY
    return replace(block, seconds=seconds, dated=True)


class Clock:
    """Gives the rows' times from stamps, from a column of elapsed times, or from the sample rate."""

    def __init__(self, column: Column | None, options: StrainOptions, origin: Origin) -> None:
        self._column, self._options, self._origin = column, options, origin
        self._rows, self._scale, self._last_time_of_day = 0, 1.0, 0.0
        self._offset, self.dated = 0.0, False

    def seconds(self, block: Block) -> Floats:
        count, first = len(next(iter(block.numbers.values()))), self._rows
        self._rows += count
        if self._column is not None:
            if not first:
                self._choose_unit(self._column, block.numbers[self._column])
            seconds = block.numbers[self._column] * self._scale - self._offset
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
        steps = np.diff(times[~np.isnan(times)])
        if (
            not known
            and len(steps)
            and EXCEL_DAYS[0] < start < EXCEL_DAYS[1]
            and np.median(steps) < EXCEL_STEP
        ):
            self._scale, self._offset, self.dated = units.SECONDS_PER_DAY, EXCEL_EPOCH, True
        self._origin.note(f"The times are in {column}, in units of {self._scale:g} s.")
        if not known and not self._options.sample_rate and len(steps) and np.median(steps) >= 1:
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
