"""The rows below a header become a table here. What is not data is set aside, and the reading says so."""

import re
from collections.abc import Iterable
from itertools import zip_longest

import numpy as np

from spanlife.core.errors import InputError
from spanlife.files import limits
from spanlife.files.cells import Cell, Row, as_text, fold, is_number, is_value, listed, shown
from spanlife.files.headers import (
    Column,
    Header,
    Wanted,
    is_comment,
    is_data,
    is_rule,
    only_units,
    stack_columns,
)
from spanlife.files.origin import Origin
from spanlife.files.table import Table

_LABEL = re.compile(r"# ?\w+")


class Body:
    """Sorts the rows below one header, batch by batch. `ended` is set once the table has ended."""

    def __init__(self, origin: Origin, header: Header, wanted: Wanted, sample: list[Row]) -> None:
        self.origin, self.header, self.wanted, self.ended = origin, header, wanted, False
        self.columns = header.columns
        self._skipped = set(origin.skipped)
        self._found_to_skip = {number for number in self._skipped if number < header.body_start}
        self._names = [_words(cells) for _, cells in header.rows]
        data = [cells for number, cells in sample if number >= header.body_start and is_data(cells)]
        #: Whether "#12" in the first column is a specimen's label, rather than a row commented out.
        self.labelled = sum(bool(_LABEL.fullmatch(as_text(cells[0]))) for cells in data) > len(data) / 2
        if self._has_row_names(data):
            self.columns = stack_columns([(number, ["", *cells]) for number, cells in header.rows])
            origin.note("The first column numbers the rows and has no name.")

    def _has_row_names(self, data: list[list[Cell]]) -> bool:
        """Whether each row starts with its number and the header skips that column, as R writes tables."""
        if not self.header.rows or not data or data[0][-1] == "":
            return False
        width = len(self.header.rows[0][1]) + 1
        if any(len(cells) != width or as_text(cells[0]) != str(n) for n, cells in enumerate(data, 1)):
            return False
        labels_follow = all(cells[1] == cells[0] or not is_value(cells[1]) for cells in data)
        return labels_follow or not self.wanted(self.columns[1:])

    def whole_table(self, rows: Iterable[Row]) -> Table:
        """As `table`, for all the rows at once."""
        table = self.table(rows)
        if not self.ended and (absent := sorted(self._skipped - self._found_to_skip)):
            self.origin.doubt(
                "unused_setting",
                f"`skip_rows` names {listed(absent)}, where no record starts. Rows count from 1 at the top "
                "of the file, with the header and empty rows.",
            )
        return table

    def table(self, rows: Iterable[Row]) -> Table:
        numbers, kept, commented = [], [], []
        last, width = self.origin.options.last_row or np.inf, len(self.columns)
        for number, cells in rows:
            if number > last:
                self.ended = True
                self.origin.note(f"The rows after {last} are not read, as `last_row` says.")
            if self.ended:
                break
            if number in self._skipped:
                self._found_to_skip.add(number)
                continue
            if is_comment(cells) and not (self.labelled and is_data(cells)):
                if is_data([as_text(cells[0]).lstrip("#%/! "), *cells[1:]]):
                    commented.append(number)
                else:
                    self.origin.footnotes.append(" ".join(map(as_text, cells)))
                continue
            if not any(not isinstance(cell, str) or cell[:1].isdigit() for cell in cells):  # quick, for most
                if self._is_heading(number, cells):
                    continue
            elif cells[0] == self._first_name and _words(cells) in self._names:
                continue
            if len(cells) > len(self.columns):
                if not self.origin.options.keeps_long_rows:
                    self._check_surplus(number, cells)
                width = max(width, len(cells))
            numbers.append(number)
            kept.append(cells)
        if commented:
            self.origin.warn(
                "rows_commented_out", f"the data in {listed(commented)} are commented out, and are not read."
            )
        check_size(self.origin, len(kept), width)
        cells_by_column = [list(column) for column in zip_longest(*kept, fillvalue="")]
        cells_by_column += [[""] * len(kept) for _ in range(width - len(cells_by_column))]
        columns = self.columns + [Column(index) for index in range(len(self.columns), width)]
        return Table(self.origin, columns, np.array(numbers, dtype=np.int64), cells_by_column)

    @property
    def _first_name(self) -> Cell | None:
        return self.header.rows[0][1][0] if self.header.rows else None

    def _is_heading(self, number: int, cells: list[Cell]) -> bool:
        """Whether a row of words is a drawn line or a header. Another table's header ends this one."""
        if is_rule(cells):
            return True
        if _words(cells) in self._names:
            self.origin.repeated_header = True
            self.origin.note("The header is repeated further down; the rows below it are read too.")
            return True
        named = [cell for cell in cells if cell != ""]
        if only_units(cells):
            raise InputError(
                f"{self.origin}, row {number}: these units ({', '.join(map(shown, named[:6]))}) belong to no "
                "header. Move them into the header's cells, or set `last_row` if the table ends above."
            )
        if len(named) < 2 or not self.header.rows or is_data(cells) or self.origin.options.last_row:
            return False
        if len(named) <= len(self._names[0]) / 2 or not self.wanted(stack_columns([(number, cells)])):
            return False
        if self.origin.options.header_row is None:
            raise InputError(
                f"{self.origin}, row {number}: a second table starts here, with another header "
                f"({', '.join(map(shown, named[:6]))}). Set `header_row: {self.header.rows[0][0]}` to read "
                f"the first, or `header_row: {number}` to read this one."
            )
        self.ended = True
        self.origin.note(f"Another table starts at row {number}, and is not read.")
        return True

    def _check_surplus(self, number: int, cells: list[Cell]) -> None:
        """Refuse a row in which the separator has also cut a number in two, as in ``225,38,927``."""
        written = max((len(row) for _, row in self.header.rows), default=len(cells))
        written += len(self.columns) - len(self.header.columns)
        if self.origin.separator not in (",", "spaces") or len(cells) <= written:
            return
        surplus = [cell for cell in cells[written:] if cell != ""]
        pairs = zip(map(as_text, cells), map(as_text, cells[1:]), strict=False)
        halves = r"[>≥]? ?-?\d{1,3},\d+\D{0,3}" if self.origin.separator == "," else r">?\d{1,3},\d{3}\D{0,3}"
        torn = any(re.fullmatch(halves, f"{left},{right}") for left, right in pairs)
        # Commas in a closing remark also make a surplus, but push no number into the last column.
        if torn and surplus and any(map(is_number, cells[written - 1 :])):
            raise InputError(
                f"{self.origin}, row {number}: has {len(cells)} cells under {written} names, so a number may "
                "have been cut at its decimal comma or thousands separator. Put such numbers in quotes, save "
                "the file with semicolons, or give every column a name."
            )


def _words(cells: list[Cell]) -> list[tuple[int, str]]:
    return [(index, fold(as_text(cell))) for index, cell in enumerate(cells) if cell != ""]


def check_size(origin: Origin, rows: int, columns: int) -> None:
    if columns > limits.MAX_COLUMNS:
        raise InputError(
            f"{origin}: has more than the limit of {limits.MAX_COLUMNS:,} columns. Check its line ends."
        )
    if rows * columns > limits.MAX_CELLS:
        raise InputError(f"{origin}: has more than the limit of {limits.MAX_CELLS:,} cells. Split it.")
