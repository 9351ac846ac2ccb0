"""Writes the result tables as one Excel workbook."""

import math
from datetime import datetime
from pathlib import Path
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.worksheet import Worksheet

from spanlife.core.table_spec import Row
from spanlife.results.step_file import Result
from spanlife.results.tables import TABLES

#: A sheet holds this many rows under its header; a longer table continues on further sheets.
SHEET_ROWS = 1_048_575
UNITS = "MPa, kN, m, s, single cycles and years, unless a column says otherwise. Stress is always a range."


def write_workbook(study: Result, path: Path) -> None:
    """A contents sheet, a sheet for each table with the columns of its CSV file, and the input checksums."""
    sheets: dict[str, tuple[list[str], list[Row]]] = {}
    for name, table in TABLES.items():
        columns, rows = list(table.columns), study.tables.get(name, [])
        for part, start in enumerate(range(0, max(len(rows), 1), SHEET_ROWS), 1):
            sheets[f"{name} {part}" if start else name] = columns, rows[start : start + SHEET_ROWS]
    sheets["inputs"] = ["owner", "file", "bytes", "sha256"], study.data["inputs"]
    with Workbook(path, {"constant_memory": True}) as book:
        # A fixed date makes equal results give equal files.
        book.set_properties({"created": datetime(2000, 1, 1)})
        header = book.add_format({"bold": True, "bottom": 1})
        _contents(book.add_worksheet("contents"), study.data, sheets, header)
        for name, (columns, rows) in sheets.items():
            _table(book.add_worksheet(name), columns, rows, header)


def _contents(
    sheet: Worksheet, about: Row, sheets: dict[str, tuple[list[str], list[Row]]], header: Any
) -> None:
    facts = {
        "title": about["title"],
        "seed": about["seed"],
        "versions": ", ".join(f"{name} {version}" for name, version in about["versions"].items()),
        "units": UNITS,
        "basis": "The last column of each table says what is synthetic or assumed in that row.",
    }
    sheet.set_column(0, 0, 26)
    for line, fact in enumerate(facts.items()):
        for place, value in enumerate(fact):
            _cell(sheet, line, place, value)
    sheet.write_row(len(facts) + 1, 0, ["sheet", "rows", "holds"], header)
    for line, (name, (_, rows)) in enumerate(sheets.items(), len(facts) + 2):
        sheet.write_url(line, 0, f"internal:'{name}'!A1", string=name)
        sheet.write_row(line, 1, [len(rows), TABLES[name].meaning if name in TABLES else ""])


def _table(sheet: Worksheet, columns: list[str], rows: list[Row], header: Any) -> None:
    for place, column in enumerate(columns):
        texts = [len(value) for row in rows[:200] if isinstance(value := row.get(column), str)]
        sheet.set_column(place, place, min(max([10, len(column) + 2, *texts]) + 2, 60))
        sheet.write_string(0, place, column, header)
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, len(rows), len(columns) - 1)
    for line, row in enumerate(rows, 1):
        for place, column in enumerate(columns):
            if (value := row.get(column)) not in (None, ""):
                _cell(sheet, line, place, value)


def _cell(sheet: Worksheet, line: int, place: int, value: Any) -> None:
    """Text is never taken for a formula, a link or a number. Excel has no infinity, so that is text too."""
    if isinstance(value, bool):
        sheet.write_boolean(line, place, value)
    elif isinstance(value, int | float) and math.isfinite(value):
        sheet.write_number(line, place, value)
    elif not (value is None or (isinstance(value, float) and math.isnan(value))):
        text = str(value).encode(errors="backslashreplace").decode()
        if text.startswith("<r>"):  # XlsxWriter would store it as markup, unescaped
            sheet.write_rich_string(line, place, text[0], text[1], text[2:])
        else:
            sheet.write_string(line, place, text)
