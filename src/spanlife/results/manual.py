"""Writes the manual's page on the result tables: `python -m spanlife.results.manual docs/results.md`."""

import sys
from collections.abc import Iterator
from pathlib import Path

from spanlife.core.table_spec import BASIS, TableSpec
from spanlife.results.tables import GROUPS

_INTRODUCTION = f"""# Result tables

<!-- `make docs` writes this page from each package's tables.py. Edit those. -->

Each table is a file `results/tables/NAME.csv`, and a sheet of `results/tables.xlsx`. Every study writes
every table with the same columns, so a table may have no rows and a column no values. The files are UTF-8,
with numbers to 12 digits. An empty cell means that there is no such value, and `inf` that it is unbounded.
Text that a spreadsheet would run as a formula starts with an apostrophe. Stress is always a range.

The last column of each table is `{BASIS.name}`. It says what is synthetic or assumed behind the row.
"""


def manual() -> str:
    lines = [_INTRODUCTION, "| Subject | Tables |", "|---|---|"]
    for title, tables in GROUPS.items():
        lines.append(f"| {title} | {', '.join(f'[{table.name}](#{table.name})' for table in tables)} |")
    for title, tables in GROUPS.items():
        lines += ["", f"## {title}", *(line for table in tables for line in _section(table))]
    return "\n".join([*lines, ""])


def _section(table: TableSpec) -> Iterator[str]:
    yield from (
        "",
        f"### {table.name}",
        "",
        table.meaning,
        "",
        "| Column | Unit | Meaning |",
        "|---|---|---|",
    )
    for column in table.declared:
        meaning = column.meaning.replace("|", "\\|")
        yield f"| `{column.name}` | {column.unit} | {meaning} |"


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(manual(), encoding="utf-8")
