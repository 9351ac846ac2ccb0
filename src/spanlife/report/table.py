"""Turns rows into the text of a table's cells. `tables` names the result tables that declare the columns."""

from dataclasses import dataclass, field, replace
from itertools import takewhile

from spanlife.core.table_spec import Column, Row
from spanlife.report.cells import style_of, text_of, tone_of
from spanlife.report.own_tables import columns_of
from spanlife.results.scope import grouped


@dataclass(frozen=True)
class Heading:
    text: str
    unit: str = ""
    style: str = ""

    @classmethod
    def of(cls, column: Column) -> "Heading":
        return cls(column.heading, column.unit, style_of(column))


@dataclass(frozen=True)
class Cell:
    """`style` names classes of the style sheet, and `note` is the number of a footnote."""

    text: str
    style: str = ""
    note: int | None = None


@dataclass
class Table:
    """`bands` are headings over several columns, with their widths. Each line has its style and its cells."""

    headings: list[Heading]
    lines: list[tuple[str, list[Cell]]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    bands: list[tuple[str, int]] = field(default_factory=list)
    #: A note that holds for every line.
    remark: str = ""

    def footnote(self, text: str | None) -> int | None:
        if not text:
            return None
        if text not in self.notes:
            self.notes.append(text)
        return self.notes.index(text) + 1


def text(row: Row, table: str, key: str) -> str:
    """One cell's text."""
    return text_of(row, columns_of(table)[key])


def tabulate(
    rows: list[Row],
    tables: str,
    keys: str,
    note: str = "",
    merge: int = 0,
    mark: Row | None = None,
    headings: dict[str, str] | None = None,
) -> Table:
    """The table shows the columns that `keys` names, unless no row has a value in them.

    The column `note` becomes footnotes, the first `merge` columns are not repeated from line to line,
    the rows that agree with `mark` stand out, and `headings` replace the declared ones.
    """
    columns = [columns_of(tables)[key] for key in keys.split()]
    merged = [column.name for column in columns[:merge]]
    columns = [
        replace(column, heading=(headings or {}).get(column.name, column.heading))
        for column in columns
        if any(row.get(column.name) not in (None, "") for row in rows)
    ]
    table = Table([Heading.of(column) for column in columns])
    notes = {row.get(note) or "" for row in rows}
    footnotes = len(notes) > 1
    table.headings += [Heading("")] * footnotes
    table.remark = "" if footnotes else "".join(notes)
    for previous, row in zip([None, *rows], rows, strict=False):
        repeated = _repeated(merged, previous, row)
        cells = [
            Cell(
                "" if column.name in repeated else text_of(row, column),
                f"{style_of(column)} {tone_of(row, column.name)}".strip(),
            )
            for column in columns
        ]
        if footnotes:
            cells.append(Cell("", note=table.footnote(row.get(note))))
        marked = mark is not None and all(row.get(key) == value for key, value in mark.items())
        table.lines.append((" ".join(["marked"] * marked + ["joined"] * bool(repeated)), cells))
    return table


def _repeated(keys: list[str], previous: Row | None, row: Row) -> list[str]:
    return list(takewhile(lambda key: previous is not None and previous.get(key) == row.get(key), keys))


def every_column(table: str, without: str = "") -> str:
    """The `keys` that show all of a table's columns."""
    return " ".join(key for key in columns_of(table) if key not in {"basis", *without.split()})


def pivot(rows: list[Row], tables: str, down: str, across: str, value: str) -> Table:
    """The table has a line for each combination of the columns `down`, and a column for each of `across`."""
    head, shown = columns_of(tables)[across], columns_of(tables)[value]
    heads = grouped(rows, across)
    lines = list(grouped(rows, *down.split()).values())
    table = tabulate([members[0] for members in lines], tables, down)
    table.bands = [("", len(table.headings)), (f"{shown.title}, by {head.heading.lower()}", len(heads))]
    table.headings += [Heading(text_of(members[0], head), style="named") for members in heads.values()]
    for (_, cells), members in zip(table.lines, lines, strict=True):
        own = {row.get(across): row for row in members}
        cells += [Cell(text_of(own.get(name, {}), shown)) for name in heads]
    return table


def transposed(rows: list[Row], tables: str, across: str, keys: str) -> Table:
    """For few rows with many columns: the table has a line for each of `keys`, and a column for each row."""
    head = columns_of(tables)[across]
    table = Table(
        [Heading("", style="word"), *(Heading(f"{head.heading} {text_of(row, head)}") for row in rows)]
    )
    for column in map(columns_of(tables).__getitem__, keys.split()):
        if any(row.get(column.name) is not None for row in rows):
            cells = [Cell(column.title, "word"), *(Cell(text_of(row, column)) for row in rows)]
            table.lines.append(("", cells))
    return table


def facts(row: Row, tables: str, keys: str) -> list[tuple[Column, str]]:
    """One row as labelled values."""
    columns = [columns_of(tables)[key] for key in keys.split()]
    return [(column, text_of(row, column)) for column in columns if row.get(column.name) not in (None, "")]
