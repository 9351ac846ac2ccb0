"""Writes the result tables as CSV files."""

import csv
import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from spanlife.core.table_spec import Row
from spanlife.results.tables import TABLES


def write_tables(tables: Mapping[str, list[Row]], folder: Path) -> None:
    """Every study gets the same files, with the same columns."""
    folder.mkdir()
    for name, table in TABLES.items():
        path = folder / f"{name}.csv"
        with path.open("w", newline="", encoding="utf-8", errors="backslashreplace") as file:
            writer = csv.writer(file, lineterminator="\n")
            writer.writerow(table.columns)
            writer.writerows(map(_cell, map(row.get, table.columns)) for row in tables.get(name, []))


def _cell(value: Any) -> Any:
    if isinstance(value, float):
        return "" if math.isnan(value) else f"{value:.12g}"
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return f"'{value}"  # a spreadsheet would run it as a formula
    return value
