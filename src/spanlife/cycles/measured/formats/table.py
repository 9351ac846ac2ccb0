"""Parquet files and workbooks come through the reader that every other table uses."""

from collections.abc import Iterator

import numpy as np

from spanlife.core.arrays import Floats
from spanlife.cycles.measured import units
from spanlife.cycles.measured.formats.block import Block, as_seconds, is_time, logger_column, stamp_seconds
from spanlife.files.headers import Column
from spanlife.files.origin import Origin
from spanlife.files.reader import read_batches
from spanlife.files.table import Table

#: A column's kind is judged from this many of its first cells.
TYPICAL_ROWS = 50


def read_tabular(origin: Origin) -> Iterator[Block]:
    stamp: list[Column] | None = None
    for table in read_batches(origin.path, origin.options, lambda _: True, "a column for each gauge", True):
        if stamp is None:
            stamp, numeric = _kinds(table.take(np.arange(min(len(table), TYPICAL_ROWS))))
        numbers = {_named(column): table.numbers(column, strict=False) for column in numeric}
        words = tuple(_named(column) for column in table.columns if column not in (*stamp, *numeric))
        yield Block(numbers, _seconds(table, stamp) if stamp else None, bool(stamp), words=words)
        origin.notes[:0] = [note for note in table.notes if note not in origin.notes]
        origin.caveats += [caveat for caveat in table.caveats if caveat not in origin.caveats]


def _named(column: Column) -> Column:
    *names, last = column.parts or ("",)
    if names and units.is_unit(last):
        return logger_column(column.index, " ".join(names), last.strip("[]()"))
    return logger_column(column.index, column.header)


def _kinds(first_rows: Table) -> tuple[list[Column], list[Column]]:
    """The columns that make up a time stamp, and those that hold numbers."""
    has_numbers = {
        column: bool(np.mean(~np.isnan(first_rows.rough_numbers(column)) | first_rows.empty(column)) > 0.5)
        for column in first_rows.columns
    }
    words = [column for column, numeric in has_numbers.items() if not numeric]
    times = [column for column in words if is_time(_named(column)) or ":" in first_rows.texts(column)[0]]
    dates = [column for column in words if column.name in ("date", "datum") and column not in times[:1]]
    return dates[:1] + times[:1] if times else [], [column for column in has_numbers if has_numbers[column]]


def _seconds(table: Table, stamp: list[Column]) -> Floats:
    cells = table.cells[stamp[0].index]
    if len(stamp) > 1 or isinstance(cells, list):
        return as_seconds(table.dates(stamp[0], stamp[1] if len(stamp) > 1 else None, strict=False))
    return stamp_seconds(cells, table.origin, stamp[0])
