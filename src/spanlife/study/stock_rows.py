"""The rows of a stock's table are read, and each is given the name of its bridge and of its detail."""

from dataclasses import dataclass, field
from typing import Any

from spanlife.core.caveat import Caveat
from spanlife.files.cells import as_text, listed, row_text, shown
from spanlife.files.headers import Column
from spanlife.files.summary_rows import is_summary
from spanlife.files.table import Table
from spanlife.study.stock_cells import column_values, decimal_mark, is_empty
from spanlife.study.stock_columns import BRIDGE_NAME, DETAIL_NAME, Key, find_columns
from spanlife.study.stock_settings import StockOptions

_LONGEST_NAME = 200
_SPANS = ("bridge", "spans")


@dataclass
class StockRow:
    """`values` holds the row's filled cells. `fault` says why the row as a whole cannot be used."""

    bridge: str
    detail: str
    number: int
    place: str
    columns: dict[Key, Column]
    values: dict[Key, Any]
    fault: str | None = None
    caveats: list[Caveat] = field(default_factory=list)


def read_rows(table: Table, stock: StockOptions) -> list[StockRow]:
    """Give a row for each detail. Headings, notes and totals are left out, with a warning."""
    columns = find_columns(table, stock)
    mark = decimal_mark(table, columns)
    values = {key: column_values(table, key, one, mark) for key, one in columns.items() if key[0] != "name"}
    bridges, details = (
        [" ".join(text.split()) for text in table.texts(columns[key])]
        if key in columns
        else ["detail"] * len(table)
        for key in (BRIDGE_NAME, DETAIL_NAME)
    )
    named = max(column.index for column in table.columns if column.header or column in columns.values())
    rows: list[StockRow] = []
    others = []
    above: StockRow | None = None  # the last row that named its bridge
    for at, cells in enumerate(map(list, zip(*table.cells, strict=True))):
        own = {key: found[at] for key, found in values.items() if found[at] is not None}
        unnamed = DETAIL_NAME not in columns or not details[at]
        if unnamed and (not own or is_summary(cells)):
            others.append(at)
            above = None
            continue
        row = StockRow(bridges[at], details[at], int(table.rows[at]), table.place(at), columns, own)
        if row.bridge:
            above = row
        elif above and own.get(_SPANS) in (None, above.values.get(_SPANS)):
            row.bridge = above.bridge
            table.origin.note(f"Empty cells in {columns[BRIDGE_NAME]} belong to the bridge above.")
        if surplus := [as_text(cell) for cell in cells[named + 1 :] if not is_empty(cell)]:
            row.fault = (
                f"{shown(surplus[0])} stands to the right of the last header, so a value may have been cut "
                "at a comma. Put such values in quotes, or give the column a name."
            )
        rows.append(_with_valid_names(row))
    if others:
        first = shown(row_text(cells[others[0]] for cells in table.cells))
        table.origin.warn(
            "rows_left_out",
            f"left out, as they describe no detail: {listed(table.rows[others].tolist())} ({first}).",
        )
    table.origin.note(f"Details: {len(rows):,}.")
    return rows


def _with_valid_names(row: StockRow) -> StockRow:
    for kind in ("bridge", "detail"):
        name = getattr(row, kind)
        if not name or len(name) > _LONGEST_NAME or not name.isprintable():
            row.fault = f"the {kind} needs a name of 1 to {_LONGEST_NAME} printable characters. Enter one."
            setattr(row, kind, f"row {row.number}")
    return row
