"""A batch of a plain table's rows is read by role, and the rows with unreadable cells are noted."""

import re

import numpy as np

from spanlife.core.arrays import Flags, Floats
from spanlife.files.cells import as_text
from spanlife.files.headers import Column
from spanlife.files.table import Table
from spanlife.traffic.formats.building import OVERFLOW_MARKS
from spanlife.traffic.formats.table_columns import Layout


class Cells:
    def __init__(self, table: Table, layout: Layout) -> None:
        self.table, self.layout = table, layout
        #: The rows with letters in a number, and those among them whose number overflowed its field.
        self.letters, self.overflowed = np.zeros((2, len(table)), bool)

    def numbers(self, role: str, default: float) -> Floats:
        """Give a role's numbers with NaN where they are empty, or the `default` if it has no column."""
        column = self.layout.column(role)
        if column is None:
            return np.full(len(self.table), float(default))
        return self.noting_letters(column, self.table.numbers(column, strict=False))

    def texts(self, role: str, rows: Flags) -> list[str]:
        column = self.layout.column(role)
        if column is None:
            return [""] * int(rows.sum())
        return list(np.array(self.table.texts(column), object)[rows])

    def noting_letters(self, column: Column, values: Floats) -> Floats:
        """Pass on a column's `values`, and note the cells that are neither a number nor empty."""
        if (unread := np.isnan(values)).any() and (letters := unread & ~self.table.empty(column)).any():
            self.letters |= letters
            cells, codes = self.table.distinct(column)
            self.overflowed |= np.array([bool(re.search(OVERFLOW_MARKS, as_text(c))) for c in cells])[codes]
        return values
