"""Rows turned into the text of a table's cells."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import takewhile
from typing import Any

from spanlife.core.numbers import MISSING, known
from spanlife.report.columns import TONES, Column, column
from spanlife.results.scope import grouped
from spanlife.results.step_file import Row


@dataclass(frozen=True)
class Cell:
    """`style` names classes of the style sheet, and `note` is the number of a footnote."""

    text: str
    style: str = ""
    note: int | None = None


@dataclass
class Table:
    """`bands` are headings over several columns, with their widths. Each line has its style and its cells."""

    columns: list[Column]
    lines: list[tuple[str, list[Cell]]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    bands: list[tuple[str, int]] = field(default_factory=list)
    #: A note on every line.
    remark: str = ""

    def footnote(self, text: str | None) -> int | None:
        if not text:
            return None
        if text not in self.notes:
            self.notes.append(text)
        return self.notes.index(text) + 1


def text_of(row: Row, key: str, shown_as: Column | None = None) -> str:
    value: Any = row.get(key)
    if isinstance(value, bool):
        return "yes" if value else "no"
    if known(value):
        return (shown_as or column(key)).write(value, row)
    return MISSING if value is None or isinstance(value, float) else str(value)


def tabulate(rows: list[Row], keys: str, note: str = "", merge: int = 0, mark: Row | None = None) -> Table:
    """The columns that `keys` names; `key:other` shows one column in the manner of another.

    A column that no row has is left out. The column `note` becomes footnotes, the first `merge` columns
    are not repeated from line to line, and the rows that agree with `mark` stand out.
    """
    named = [(key, column(other or key)) for key, _, other in (word.partition(":") for word in keys.split())]
    merged = [key for key, _ in named[:merge]]
    named = [(key, shown) for key, shown in named if any(row.get(key, "") != "" for row in rows)]
    table = Table([shown for _, shown in named])
    notes, table.remark = _factored([row.get(note) or "" for row in rows])
    table.columns += [Column("")] * any(notes)
    for previous, row, own in zip([None, *rows], rows, notes, strict=False):
        repeated = _repeated(merged, previous, row)
        cells = [
            Cell(
                "" if key in repeated else text_of(row, key, shown),
                f"{shown.style} {_tone(row, key)}".strip(),
            )
            for key, shown in named
        ]
        cells += [Cell("", note=table.footnote(own))] * any(notes)
        marked = mark is not None and all(row.get(key) == value for key, value in mark.items())
        table.lines.append((" ".join(["marked"] * marked + ["joined"] * bool(repeated)), cells))
    return table


def _repeated(keys: list[str], previous: Row | None, row: Row) -> list[str]:
    return list(takewhile(lambda key: previous is not None and previous.get(key) == row.get(key), keys))


def _tone(row: Row, key: str) -> str:
    return TONES.get((key, value), "") if isinstance(value := row.get(key), str | bool) else ""


def _factored(notes: list[str]) -> tuple[list[str], str]:
    """What is each note's own, and the closing sentences that all of them share."""
    split = [re.split(r"(?<=\.) (?=[A-Z\d])", note) for note in notes]
    shared = len(list(takewhile(lambda same: len(set(same)) == 1, zip(*map(reversed, split), strict=False))))
    own = [" ".join(sentences[: len(sentences) - shared]) for sentences in split]
    return own, " ".join(split[0][-shared:]) if shared else ""


def every_column(rows: list[Row], without: str = "") -> str:
    """The `keys` for `tabulate` that show all that the rows hold."""
    hidden = {"basis", *without.split()}
    return " ".join(key for key in dict.fromkeys(key for row in rows for key in row) if key not in hidden)


def pivot(rows: list[Row], down: str, across: str, value: str, merge: int = 0) -> Table:
    """One line for each combination of the columns `down`, and one column for each value of `across`."""
    keys, shown = down.split(), column(value)
    heads = grouped(rows, across)
    lines = list(grouped(rows, *keys).values())
    table = tabulate([members[0] for members in lines], down, merge=merge)
    table.bands = [
        ("", len(table.columns)),
        (f"{shown.title}, by {_lower(column(across).heading)}", len(heads)),
    ]
    table.columns += [Column(text_of(members[0], across), style="named") for members in heads.values()]
    for (_, cells), members in zip(table.lines, lines, strict=True):
        own = {row.get(across): row for row in members}
        cells += [Cell(text_of(own.get(head, {}), value)) for head in heads]
    return table


def transposed(rows: list[Row], across: str, keys: str) -> Table:
    """For few rows with many columns: a line for each of `keys`, and a column for each row."""
    heads = [Column(f"{column(across).heading} {text_of(row, across)}") for row in rows]
    table = Table([Column("", style="word"), *heads])
    for key in keys.split():
        table.lines.append(
            ("", [Cell(column(key).title, "word"), *(Cell(text_of(row, key)) for row in rows)])
        )
    return table


def facts(row: Row, keys: Iterable[str]) -> list[tuple[Column, str]]:
    """One row as labelled values."""
    return [(column(key), text_of(row, key)) for key in keys if row.get(key, "") != ""]


def _lower(heading: str) -> str:
    return heading if heading.isupper() else heading.lower()
