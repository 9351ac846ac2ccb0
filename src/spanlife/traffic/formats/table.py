"""A plain table (text, Excel or Parquet) has a row per vehicle and a column per axle."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from spanlife.core.arrays import Flags, Floats
from spanlife.core.caveat import Caveat
from spanlife.core.errors import InputError, suggest
from spanlife.files import units
from spanlife.files.headers import Column
from spanlife.files.reader import NoTable, read_batches
from spanlife.files.settings import TableOptions
from spanlife.files.table import Table
from spanlife.traffic.formats import FORMATS
from spanlife.traffic.formats.building import assemble, sound
from spanlife.traffic.formats.table_columns import Layout, find_layout, has_axles
from spanlife.traffic.records.batch import AXLE_COUNT, CUT_SHORT, DAY, HOUR, NOT_A_NUMBER, FileLog, Records
from spanlife.traffic.settings import RecordOptions

_NEED = "a column per axle load, such as W1, W2; name yours with `columns: {loads: [...], spacings: [...]}`"
#: Role -> kind of unit, our unit, the role whose unit it shares by default.
_QUANTITIES = {
    "loads": ("force", "kN", "loads"),
    "spacings": ("length", "m", "spacings"),
    "speed": ("speed", "m/s", "speed"),
    "gross": ("force", "kN", "loads"),
    "length": ("length", "m", "spacings"),
}
#: Where the highest tenth of real values begins, in our units: if the unit is assumed, and if it is stated.
_PLAUSIBLE = {
    "loads": ((35, 400), (0.5, 1000)),
    "spacings": ((0.8, 13), (0.3, 100)),
    "speed": ((1, 40), (0.1, 100)),
}
SETTINGS = (*TableOptions.model_fields, "columns", "units")


def recognise(start: str) -> float:
    """A table is what is left when most lines fit no other format."""
    return 0.3


def read(path: Path, options: RecordOptions, log: FileLog) -> Iterator[Records]:
    log.opposite, log.has_speed = ["-1"], False
    checked: set[str] = set()
    try:
        for table in read_batches(
            path,
            options,
            lambda columns: has_axles(columns, options.columns),
            _NEED,
            headerless=bool(options.columns.loads),
        ):
            if len(table):
                yield _TableBatch(table, find_layout(table, options.columns), options, log, checked).records()
            log.notes = list(dict.fromkeys(log.notes + table.notes))
            for caveat in table.caveats:
                log.report(replace(caveat, text=caveat.text.removeprefix(path.name).lstrip(":, ")))
    except NoTable as error:
        others = ", ".join(title for name, title in FORMATS.items() if name != "table")
        raise InputError(f"{error} Nor is it any of: {others}.") from None


class _TableBatch:
    """Turns one batch of rows into records. `checked` holds the roles whose unit is already checked."""

    def __init__(
        self, table: Table, layout: Layout, options: RecordOptions, log: FileLog, checked: set[str]
    ) -> None:
        self.table, self.layout, self.options, self.log, self.checked = table, layout, options, log, checked
        self.letters = np.zeros(len(table), bool)

    def records(self) -> Records:
        table, single = self.table, self.layout.single
        loads, spacings = self._values("loads"), self._values("spacings")
        if spacings.shape[1] >= loads.shape[1] > 1 and np.mean(np.nan_to_num(spacings[:, 0]) == 0) > 0.5:
            spacings = spacings[:, 1:]  # measured from the previous axle, so the first is 0
        width = loads.shape[1]
        spacings = np.hstack([np.zeros((len(table), 1)), spacings, np.full(loads.shape, np.nan)])[:, :width]
        filled = _up_to_last(np.nan_to_num(loads) != 0)
        # A spacing that leads to no load marks an axle that weighed 0, unless it is every vehicle's overhang.
        spaced = _up_to_last(np.nan_to_num(spacings) != 0)
        axles = self._numbers("axles", np.nan)
        axles = np.where(
            np.isnan(axles), filled if np.mean(spaced > filled) > 0.5 else np.fmax(filled, spaced), axles
        )
        used = np.arange(width) < axles[:, None]
        columns: dict[str, Any] = {
            "time": self._times(loads),
            "lane": self._numbers("lane", 1),
            "number": np.nan_to_num(table.numbers(single["id"], False)) % 2**53
            if "id" in single
            else 0 * filled,
            **{role: self._values(role)[:, 0] for role in ("speed", "gross", "length")},
        }
        faults = {
            NOT_A_NUMBER: self.letters,
            AXLE_COUNT: (axles < np.maximum(filled, 1)) | (axles > width) | (axles != np.floor(axles)),
            CUT_SHORT: (used & np.isnan(loads + spacings)).any(axis=1),
        }
        good = sound(self.log, lambda i: f"row {table.rows[i]}", faults)
        rows, used = table.rows[good], used & good[:, None]
        columns = {name: values[good] for name, values in columns.items()}
        counts = axles[good].astype(int)
        names = self._texts("vehicle_class", good)
        self._describe()
        self.log.has_speed |= not np.isnan(columns["speed"]).all()
        return assemble(
            self.log,
            lambda i: f"row {rows[i]}",
            **columns | {"number": columns["number"].astype(np.int64)},
            directions=[text.upper() for text in self._texts("direction", good)],
            classes=[name or f"{count} axles" for name, count in zip(names, counts.tolist(), strict=True)],
            axles=counts,
            loads=loads[used],
            spacings=spacings[used],
        )

    def _describe(self) -> None:
        layout, origin = self.layout, self.table.origin
        roles = [f"{role.replace('_', ' ')}: {column}" for role, column in layout.single.items()]
        for role, columns in (("loads", layout.loads), ("spacings", layout.spacings)):
            roles += [f"{role}: {columns[0]} to {columns[-1]}"] if columns else []
        origin.note(f"Read as {'; '.join(roles)}.")
        if "lane" not in layout.single:
            text = "it has no column of lanes, so all vehicles are in lane 1. Name it in `columns.lane`."
            self.log.report(Caveat.warning("no_lane_column", text))

    def _texts(self, role: str, good: Flags) -> list[str]:
        if role not in self.layout.single:
            return [""] * int(good.sum())
        return list(np.array(self.table.texts(self.layout.single[role]), object)[good])

    def _noting_letters(self, column: Column, values: Floats) -> Floats:
        if (unread := np.isnan(values)).any():
            self.letters |= unread & ~self.table.empty(column)
        return values

    def _numbers(self, role: str, default: float) -> Floats:
        column = self.layout.single.get(role)
        if column is None:
            return np.full(len(self.table), float(default))
        return self._noting_letters(column, self.table.numbers(column, strict=False))

    def _columns(self, role: str) -> list[Column]:
        single = self.layout.single
        return getattr(self.layout, role, None) or ([single[role]] if role in single else [])

    def _stated_unit(self, role: str) -> str | None:
        in_header = next((column.unit for column in self._columns(role) if column.unit), None)
        return getattr(self.options.units, role) or in_header

    def _values(self, role: str) -> Floats:
        """Give a row per vehicle and a column per axle (or just one), in our units; NaN where empty."""
        kind, ours, like = _QUANTITIES[role]
        given, stated = getattr(self.options.units, role), self._stated_unit(role) or self._stated_unit(like)
        if given and units.factor(given, kind) is None:
            hint = suggest(given, units.examples(kind).split(", "))
            raise InputError(f"`units.{role}`: '{given}' is no unit of {kind}. {hint}")
        columns = self._columns(role)
        if not columns:
            return np.full((len(self.table), 1), np.nan)
        values = np.column_stack(
            [
                self._noting_letters(c, self.table.quantity(c, kind, given, stated or ours, False))
                for c in columns
            ]
        )
        if role in _PLAUSIBLE and role not in self.checked and (positive := values[values > 0]).size:
            self.checked.add(role)
            assumed = not stated and np.isnan(self.table.without_units(columns[0], kind)[1]).all()
            low, high = _PLAUSIBLE[role][not assumed]
            # Cars can be nearly all of the vehicles, so the low limit is for the very highest value.
            typical = float(np.quantile(positive, 0.9, method="lower"))
            if positive.max() < low or typical > high:
                raise InputError(
                    f"{self.table.origin}, {columns[0]}: read in {stated or ours}, the {role} would be near "
                    f"{typical:,.4g} {ours}. Give the unit, as in `units: {{{role}: ...}}`: one of "
                    f"{units.examples(kind)}."
                )
            if assumed:
                text = f"it gives no unit for the {role}; {ours} is assumed. Set `units.{role}`."
                self.log.report(Caveat.warning("unit_assumed", text))
        return values

    def _times(self, loads: Floats) -> Floats:
        table, single = self.table, self.layout.single
        time, date = single.get("time"), single.get("date")
        if time and date and (by_both := _seconds(table.dates(date, time, strict=False))) is not None:
            return by_both
        if {"year", "month", "day"} <= single.keys() and (time is None or "hour" in single):
            return self._calendar() + self._clock()
        if time and {"year", "month", "day"} <= single.keys() and ":" in table.texts(time)[0][:3]:
            midnight = table.with_cells(single["day"], ["1970-01-01"] * len(table))
            return self._calendar() + _as_seconds(midnight.dates(single["day"], time, strict=False))
        if time:
            return (
                self._elapsed(time)
                if self._is_elapsed(time)
                else _as_seconds(table.dates(time, strict=False))
            )
        if date:
            return _as_seconds(table.dates(date, strict=False)) + self._clock()
        # An order that depends on nothing but the vehicle itself, spread over a nominal day.
        self.log.dated = False
        return np.nansum(loads * np.sqrt(2 + np.arange(loads.shape[1])), axis=1) * 1e4 % DAY

    def _is_elapsed(self, time: Column) -> bool:
        """Plain numbers count seconds, unless they lie where Excel's or Unix's dates do."""
        if self.options.units.time or units.factor(time.unit, "duration"):
            return True
        numbers = self.table.take(np.arange(min(len(self.table), 20))).numbers(time, strict=False)
        if "time" not in self.checked and np.isfinite(numbers).any() and np.nanmin(numbers) < 20_000:
            self.checked.add("elapsed")
            text = f"{time} holds plain numbers; seconds are assumed. Set `units.time`."
            self.log.report(Caveat.warning("unit_assumed", text))
        self.checked.add("time")
        return "elapsed" in self.checked

    def _elapsed(self, time: Column) -> Floats:
        return self.table.quantity(time, "duration", self.options.units.time, "s", strict=False)

    def _calendar(self) -> Floats:
        year, month, day = (self._numbers(role, np.nan) for role in ("year", "month", "day"))
        year = np.where(year < 100, year + np.where(year < 80, 2000, 1900), year)
        valid = (year >= 0) & (year < 10_000) & (month >= 1) & (month <= 12) & (day >= 1) & (day <= 31)
        months = np.where(valid, (year - 1970) * 12 + month - 1, 0).astype(int).astype("datetime64[M]")
        days = months.astype("datetime64[D]") + np.where(valid, day - 1, 0).astype(int)
        return np.where(valid & (days.astype("datetime64[M]") == months), days.astype(int) * DAY, np.nan)

    def _clock(self) -> Floats:
        parts = (("hour", HOUR, 24), ("minute", 60, 60), ("second", 1, 61), ("millisecond", 1e-3, 60_001))
        clock = np.zeros(len(self.table))
        for role, size, limit in parts:
            values = self._numbers(role, 0)
            clock += np.where((values >= 0) & (values < limit), values * size, np.nan)
        return clock


def _up_to_last(marked: Flags) -> Floats:
    """For each row, count the columns up to its last marked one."""
    return (marked * np.arange(1.0, marked.shape[1] + 1)).max(axis=1)


def _as_seconds(stamps: NDArray[Any]) -> Floats:
    return np.where(np.isnat(stamps), np.nan, stamps.astype(np.int64) / 1000)


def _seconds(stamps: NDArray[Any]) -> Floats | None:
    return None if np.isnat(stamps).all() else _as_seconds(stamps)
