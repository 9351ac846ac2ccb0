"""The steps' rows gathered into the study's tables, and written as CSV."""

import csv
import math
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from spanlife.results.step_file import Result, Row

#: The tables that are always written, with their leading columns.
COLUMNS = {
    "fits": "dataset method status message failures runouts log_likelihood",
    "parameters": "dataset method parameter value lower upper",
    "strengths": "dataset method probability cycles stress",
    "design_curves": "dataset method slope knee_cycles knee_stress median_limit",
    "traffic": "traffic records kept days adtt",
    "damage": "bridge detail traffic curve adtt recorded_damage annual_damage life_years warnings",
    "reliability": "bridge detail traffic curve adtt years damage_mean damage_std beta beta_exact target",
    "warnings": "dataset traffic bridge detail warning",
}
SUBJECTS = ("dataset", "traffic", "bridge", "detail")


def collect(results: Iterable[Result], subjects: Iterable[Row] = ()) -> dict[str, list[Row]]:
    """Every result's rows under its labels. `basis` repeats what `subjects` call synthetic or assumed."""
    tables: dict[str, list[Row]] = {name: [] for name in COLUMNS}
    marked = [subject for subject in subjects if subject["basis"]]
    for result in results:
        for name, rows in result.tables.items():
            tables.setdefault(name, []).extend(result.labels | row for row in rows)
        tables["warnings"] += [result.labels | {"warning": warning} for warning in result.warnings]
    tables["warnings"] = list({tuple(row.items()): row for row in tables["warnings"]}.values())
    for rows in tables.values():
        for row in rows:
            row["basis"] = _basis(row, marked)
    return tables


def _basis(row: Row, marked: list[Row]) -> str:
    """A row rests on its own subjects, and on the dataset of its curve."""
    names = {"dataset": str(row.get("curve")).rpartition("/")[0]} | row
    found = [
        subject["basis"]
        for subject in marked
        if all(names.get(key) == subject[key] for key in SUBJECTS if key in subject)
    ]
    return "; ".join(dict.fromkeys(filter(None, [*found, row.get("basis")])))


def columns_of(name: str, rows: list[Row]) -> list[str]:
    columns = dict.fromkeys([*COLUMNS.get(name, "").split(), *(key for row in rows for key in row)])
    return [*(column for column in columns if column != "basis"), "basis"]


def write_tables(tables: dict[str, list[Row]], folder: Path) -> None:
    folder.mkdir()
    for name, rows in tables.items():
        columns = columns_of(name, rows)
        with (folder / f"{name}.csv").open(
            "w", newline="", encoding="utf-8", errors="backslashreplace"
        ) as file:
            writer = csv.writer(file, lineterminator="\n")
            writer.writerow(columns)
            writer.writerows([_cell(row.get(column)) for column in columns] for row in rows)


def _cell(value: Any) -> Any:
    if isinstance(value, float):
        return "" if math.isnan(value) else f"{value:.12g}"
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return f"'{value}"  # a spreadsheet would run it as a formula
    return value
