"""A table parses its columns on request, with messages that name the row and the column."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from spanlife.core.caveat import Caveat
from spanlife.core.errors import InputError, suggest
from spanlife.files import dates, units
from spanlife.files.cells import (
    Cell,
    as_text,
    clean,
    decimal_marks,
    fold,
    is_missing,
    is_number,
    readings,
    shown,
)
from spanlife.files.headers import Column
from spanlife.files.origin import Origin

_MARK_NAMES = {".": "point", ",": "comma"}
#: A message lists at most this many rows for `skip_rows`.
_MOST_ROWS_TO_SKIP = 20


@dataclass(frozen=True)
class Table:
    """Rows below a header. Each of `cells` is a column: a list, or a pyarrow array in a large file."""

    origin: Origin
    columns: list[Column]
    rows: np.ndarray
    cells: list[Any]

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def notes(self) -> list[str]:
        """How the file was read; complete once its columns are parsed."""
        return self.origin.notes

    @property
    def caveats(self) -> list[Caveat]:
        return self.origin.caveats

    def place(self, position: int, column: Column | None = None) -> str:
        return f"{self.origin}, row {self.rows[position]}" + (f", {column}" if column else "")

    def find(self, *names: str) -> Column | None:
        """The column with one of these names, if there is one."""
        folded = {fold(name) for name in names}
        return self._only([column for column in self.columns if column.name in folded], "columns")

    def column(self, text: str, setting: str = "columns") -> Column:
        """The column that a user's `setting` names by header, position or letter."""
        best = max((column.closeness(text) for column in self.columns), default=0)
        found = self._only([column for column in self.columns if column.closeness(text) == best > 0], setting)
        if found is None:
            names = [column.header or column.index + 1 for column in self.columns]
            raise InputError(
                f"{self.origin}: no column '{text}', as `{setting}` says. {suggest(text, names)}"
            )
        return found

    def _only(self, found: list[Column], setting: str) -> Column | None:
        if len(found) > 1:
            both = " and ".join(f"'{column.header}' (position {column.index + 1})" for column in found[:2])
            raise InputError(f"{self.origin}: {both} are alike. Choose one by its position in `{setting}`.")
        return found[0] if found else None

    def take(self, mask: np.ndarray) -> "Table":
        """The rows that a boolean mask or an array of positions selects."""
        kept = np.arange(len(self))[mask]
        cells = [[one[i] for i in kept] if isinstance(one, list) else one.take(kept) for one in self.cells]
        return replace(self, rows=self.rows[kept], cells=cells)

    def with_cells(self, column: Column, cells: list[Cell]) -> "Table":
        """The table with one column's cells replaced, as after taking marks off its numbers."""
        return replace(self, cells=[*self.cells[: column.index], cells, *self.cells[column.index + 1 :]])

    def distinct(self, column: Column) -> tuple[list[Cell], np.ndarray]:
        """A column's different cells, and for each row which of them it holds."""
        cells = self.cells[column.index]
        if not isinstance(cells, list):
            from spanlife.files import arrow

            values, codes = arrow.distinct(cells)
            return [clean(value) if isinstance(value, str) else value for value in values], codes
        seen: dict[Cell, int] = {}
        codes = np.array([seen.setdefault(cell, len(seen)) for cell in cells], dtype=np.intp)
        return list(seen), codes

    def values(self, column: Column) -> list[Cell]:
        cells, codes = self.distinct(column)
        return [cells[code] for code in codes.tolist()]

    def texts(self, column: Column) -> list[str]:
        cells, codes = self.distinct(column)
        texts = [as_text(cell) for cell in cells]
        return [texts[code] for code in codes.tolist()]

    def empty(self, column: Column) -> np.ndarray:
        """Which cells are empty, or say ``n/a`` or the like."""
        table = self
        if not isinstance(self.cells[column.index], list):
            from spanlife.files import arrow

            table = self.with_cells(column, arrow.without_long_texts(self.cells[column.index]))
        cells, codes = table.distinct(column)
        return np.array([is_missing(cell) for cell in cells], dtype=bool)[codes]

    def rough_numbers(self, column: Column, bare: Callable[[Cell], Cell] = lambda cell: cell) -> np.ndarray:
        """Give numbers that are good enough to compare columns: 1.234 is not questioned, and faults are NaN.

        `bare` takes off whatever stands beside a number.
        """
        cells, codes = self.distinct(column)
        pairs = np.array([readings(bare(cell)) for cell in cells], dtype=float).reshape(-1, 2)
        return np.where(np.isnan(pairs[:, 0]), pairs[:, 1], pairs[:, 0])[codes]

    def numbers(self, column: Column, strict: bool = True, largest: float = math.inf) -> np.ndarray:
        """Give a column's numbers, with NaN where it is empty.

        Any other cell is refused, or without `strict` is NaN too.
        `largest` is a bound that no real value passes, which can settle whether 225.000 is 225.
        """
        if not isinstance(self.cells[column.index], list):
            from spanlife.files import arrow

            quick = arrow.numbers(self.cells[column.index], self.origin.options.decimal)
            if quick is not None:
                return quick
        cells, codes = self.distinct(column)
        pairs = np.array([readings(cell) for cell in cells], dtype=float).reshape(-1, 2)
        point, comma = pairs[:, 0], pairs[:, 1]
        values = np.where(np.isnan(point), comma, point)
        ambiguous = np.abs(point - comma) > 0
        if ambiguous.any():
            implausible = {".": np.nanmax(np.abs(point)) > largest, ",": np.nanmax(np.abs(comma)) > largest}
            mark = self._decimal_mark(column, cells, int(np.argmax(ambiguous[codes])), implausible)
            values[ambiguous] = (point if mark == "." else comma)[ambiguous]
        elif np.any(np.isnan(point) & ~np.isnan(comma)):
            self.origin.note(f"In {column} the decimal mark is a comma.")
        if strict:
            self._refuse_faults(column, np.isnan(values)[codes], "a number")
        return values[codes]

    def _decimal_mark(self, column: Column, cells: list[Cell], at: int, implausible: dict[str, Any]) -> str:
        origin, marks, why = self.origin, decimal_marks(cells), "as its other numbers show"
        if origin.options.decimal:
            if marks and origin.options.decimal not in marks:
                origin.doubt(
                    "decimal_contradicted",
                    f"some numbers in {column} contradict the setting `decimal`. Check both.",
                )
            marks, why = {origin.options.decimal}, "as `decimal` says"
        if not marks and origin.scan:
            if ("decimal", column.index) not in origin.settled:
                batches = (one for one in origin.scan() if column.index < len(one.columns))
                proofs = (decimal_marks(one.distinct(column)[0]) for one in batches)
                origin.settled["decimal", column.index] = next(filter(None, proofs), set())
            marks = origin.settled["decimal", column.index]
        if not marks and implausible["."] != implausible[","]:
            marks, why = {"," if implausible["."] else "."}, "since the values would otherwise be impossible"
        if not marks:
            marks = set().union(*(decimal_marks(self.distinct(other)[0]) for other in self.columns))
            why = "as the other columns show"
        if not marks and origin.separator == ",":
            marks, why = {"."}, "as is usual between commas"
        if len(marks) != 1:
            cell = self.values(column)[at]
            point, comma = readings(cell)
            raise InputError(
                f"{self.place(at, column)}: is {shown(cell)} {point:.12g} or {comma:.12g}? The file does not "
                f"show. Set `decimal: point` for the first, or `decimal: comma` for the second."
            )
        (mark,) = marks
        origin.note(f"In {column} the decimal mark is a {_MARK_NAMES[mark]}, {why}.")
        return mark

    def _refuse_faults(self, column: Column, unread: np.ndarray, what: str) -> None:
        faults = np.flatnonzero(unread & ~self.empty(column)) if unread.any() else np.empty(0, dtype=int)
        if len(faults):
            more = f" ({len(faults) - 1:,} more in this column)" if len(faults) > 1 else ""
            raise InputError(
                f"{self.place(faults[0], column)}: {shown(self.values(column)[faults[0]])} is not "
                f"{what}{more}. {self.cure_for(faults)}"
            )

    def cure_for(self, faults: Sequence[int] | np.ndarray) -> str:
        """Say how to get past the faulty rows at these positions, without losing a sound one."""
        rows = self.rows[faults].tolist()
        if len(rows) > max(1, len(self) / 2):
            return "Correct them, or check that this is the right column."
        if faults[0] > 0 and len(rows) == len(self) - faults[0] > _MOST_ROWS_TO_SKIP:
            return f"Correct them, or set `last_row: {rows[0] - 1}` if the table ends above."
        skip = self.origin.advice_to_skip(*rows[:_MOST_ROWS_TO_SKIP])
        return f"Correct it, or set {skip} to leave {'it' if len(rows) == 1 else 'such rows'} out."

    def quantity(
        self,
        column: Column,
        kind: str,
        unit: str | None = None,
        default: str | None = None,
        strict: bool = True,
    ) -> np.ndarray:
        """Convert to our unit of `kind`, from a cell's own, `unit`, the header's or `default`."""
        table, own = self.without_units(column, kind)
        values = table.numbers(column, strict)
        if not np.any(np.isnan(own) & ~np.isnan(values)) and not np.isnan(own).all():
            return values * own
        unit = unit or column.unit or default
        size = units.factor(unit, kind) if unit else None
        if size is None:
            problem = f"'{unit}' is no unit of {kind}" if unit else "its unit is not given"
            raise InputError(
                f"{self.origin}, {column}: {problem}. Put one of {units.examples(kind)} in brackets in the "
                "header, or give it in the settings."
            )
        if size != 1:
            self.origin.note(f"The values in {column} are converted from {unit}.")
        return values * np.where(np.isnan(own), size, own)

    def without_units(self, column: Column, kind: str) -> tuple["Table", np.ndarray]:
        """The table with ``225 MPa`` as ``225``, and the size of each cell's unit (NaN if it has none)."""
        cells = self.cells[column.index]
        sizes = np.full(len(self), np.nan)
        first = cells if isinstance(cells, list) else cells[:100].to_pylist()
        if not any(isinstance(cell, str) and cell[-1:] > "9" for cell in first) and "/mm2" not in str(
            first[:9]
        ):
            return self, sizes
        bare = self.values(column)
        for position, cell in enumerate(bare):
            found = re.fullmatch(r"(.{0,60}?\d)\s*([^\W\d].{0,15})", cell) if isinstance(cell, str) else None
            if found and is_number(found[1]) and (size := units.factor(found[2], kind)):
                bare[position], sizes[position] = found[1], size
        return self.with_cells(column, bare), sizes

    def dates(self, column: Column, time: Column | None = None, strict: bool = True) -> np.ndarray:
        """Give datetime64[ms], with NaT where empty. `time` is a separate column with the time of day."""
        stamps = self._milliseconds(column, time_only=False)
        if strict:
            self._refuse_faults(column, np.isnan(stamps), "a date")
        if time is not None:
            clock = self._milliseconds(time, time_only=True)
            if strict:
                self._refuse_faults(time, np.isnan(clock), "a time of day")
            stamps = np.floor(stamps / dates.DAY) * dates.DAY + clock
        known = ~np.isnan(stamps)
        result = np.full(len(self), np.datetime64("NaT", "ms"))
        result[known] = stamps[known].astype(np.int64).astype("datetime64[ms]")
        return result

    def _without_minutes(self, column: Column) -> tuple[list[Cell], np.ndarray, np.ndarray | float]:
        """As `distinct`. A large column has its minutes and seconds (in ms) taken off, to leave few cells."""
        if isinstance(self.cells[column.index], list):
            return *self.distinct(column), 0.0
        from spanlife.files import arrow

        hours, rest = arrow.split_minutes(self.cells[column.index])
        return *self.with_cells(column, hours).distinct(column), rest

    def _milliseconds(self, column: Column, time_only: bool) -> np.ndarray:
        if not time_only and not isinstance(self.cells[column.index], list):
            from spanlife.files import arrow

            if (quick := arrow.milliseconds(self.cells[column.index])) is not None:
                return quick
        cells, codes, rest = self._without_minutes(column)
        stamps = [dates.stamp(cell, time_only) for cell in cells]
        clocks = np.array([clock for _, clock, _ in stamps], dtype=float)
        offsets = np.array([offset for _, _, offset in stamps], dtype=float)
        if not np.isnan(offsets).all():  # all go on the clock of the first, so that summer time makes no gap
            first = self.origin.settled.setdefault(("offset", column.index), offsets[~np.isnan(offsets)][0])
            clocks += np.nan_to_num(first - offsets)
        if not time_only:
            order = self._date_order(column, {date for date, _, _ in stamps if date})
            clocks += [0.0 if date is None else dates.midnight(date, order) for date, _, _ in stamps]
        return clocks[codes] + rest

    def _date_order(self, column: Column, texts: set[str]) -> str:
        origin = self.origin
        order = origin.options.date_order or origin.settled.get(("order", column.index))
        if order or not any(map(dates.is_ambiguous, texts)):
            return order or "ymd"
        for batch in origin.scan() if origin.scan else ():
            if len(texts) > 31 and len(dates.possible_orders(texts)) == 1:
                break
            if column.index < len(batch.columns):
                texts = texts | {dates.stamp(cell)[0] or "" for cell in batch._without_minutes(column)[0]}
        orders = dates.possible_orders(texts)
        if len(orders) > 1:
            raise InputError(
                f"{origin}, {column}: is the day or the month first in "
                f"{shown(max(filter(dates.is_ambiguous, texts)))}? The dates do not show. "
                f"Set `date_order: {orders[0]}` or `date_order: {orders[1]}`."
            )
        origin.note(f"The dates in {column} are in the order {orders[0]}.")
        origin.settled["order", column.index] = orders[0]
        return orders[0]
