"""Rows or lines are searched for the table that a caller wants, whatever file they came from."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path

from spanlife.core.errors import InputError
from spanlife.files import limits
from spanlife.files.body import Body, check_size
from spanlife.files.cells import Row, listed, row_text, shown
from spanlife.files.dialects import Dialect, likely_dialects
from spanlife.files.headers import (
    Header,
    Wanted,
    bare_header,
    find_header,
    is_data,
    is_rule,
    likeliest_names,
    without_numbers_among_units,
)
from spanlife.files.origin import Origin
from spanlife.files.settings import TableOptions
from spanlife.files.table import Table

#: This many rows below the deepest header are looked at, to tell a header from data.
_ROWS_BELOW_HEADER = 50
#: A title block has a few rows with numbers. More than this look like data above the header.
_MOST_TITLE_NUMBERS = 4
#: A table on its side has fewer rows than this, one for each quantity.
_MOST_SIDEWAYS_ROWS = 30


class NoTable(InputError):
    """The file has no header with the wanted columns."""


@dataclass(frozen=True)
class Request:
    path: Path
    options: TableOptions
    wanted: Wanted
    need: str
    headerless: bool
    whole: bool
    sheet: str | None = None

    @property
    def depth(self) -> int:
        """How many rows are searched for the header."""
        return (self.options.header_row or limits.MAX_HEADER_ROW) + _ROWS_BELOW_HEADER

    def refusal(self, rows: list[Row], where: str = "") -> NoTable:
        names = likeliest_names(rows)
        if not names:
            return NoTable(f"{self.path}: is empty{where}. Needed: {self.need.rstrip('.')}.")
        found = ", ".join(map(shown, names[:15])) + (", …" if len(names) > 15 else "")
        row = f" in row {self.options.header_row}" if self.options.header_row else ""
        return NoTable(
            f"{self.path}: no header{row} has the needed columns. The likeliest{where} has {found}. "
            f"Needed: {self.need.rstrip('.')}."
        )


def header_in(request: Request, rows: list[Row], bare: bool) -> Header | None:
    check_size(Origin(request.path, request.options), 1, max((len(cells) for _, cells in rows), default=0))
    skipped = set(request.options.skipped_in(request.path, request.sheet))
    rows = [row for row in rows if row[0] not in skipped and (is_data(row[1]) or not is_rule(row[1]))]
    rows = without_numbers_among_units(rows)
    header = find_header(rows, request.wanted, request.options.header_row)
    return header or (bare_header(rows) if bare and request.options.header_row is None else None)


def header_in_lines(
    request: Request, lines: list[str], bare: bool
) -> tuple[Dialect, Header | None, list[Row]]:
    """The dialect of a text's first lines, its header, and those lines as rows."""
    dialects = likely_dialects(lines, request.options.separator)
    samples: dict[Dialect, list[Row]] = {}
    for nameless in (False, True)[: 1 + bare]:
        for dialect in dialects:
            if nameless and dialects[0].delimited and not dialect.delimited:
                continue
            rows = samples[dialect] = samples.get(dialect) or list(dialect.rows(lines))
            header = header_in(request, rows, nameless)
            if header and dialect.suits(header, lines):
                return dialect, header, rows
    return dialects[0], None, samples[dialects[0]]


def start_body(request: Request, origin: Origin, header: Header, sample: list[Row]) -> Body:
    """Note where the header is, and keep what stands above it."""
    numbers = [number for number, _ in header.rows]
    origin.note(f"The header is in {listed(numbers)}." if numbers else "There is no header.")
    skipped, written = set(origin.skipped), dict(sample)
    origin.list_skipped({number: row_text(cells) for number, cells in sample if number in skipped})
    sample = [row for row in sample if row[0] not in skipped]
    for number, cells in header.rows:
        if unread := [shown(cell) for cell in written[number] if cell not in cells]:
            origin.note(f"Row {number} is taken as units, and its {', '.join(unread[:6])} is not read.")
    above = [row for row in sample if row[0] < min([*numbers, header.body_start])]
    origin.title = [row_text(cells) for _, cells in above]
    like_data = [
        number for number, cells in above if sum(cell != "" for cell in cells) > 1 and is_data(cells)
    ]
    if like_data:
        sentence = f"numbers above the header, in {listed(like_data)}, are not read."
        if len(like_data) > _MOST_TITLE_NUMBERS:
            origin.warn("rows_above_header", f"the {sentence}")
        else:
            origin.note(f"The {sentence}")
    return Body(origin, header, request.wanted, sample)


def whole_table(request: Request, origin: Origin, header: Header, rows: list[Row]) -> Table:
    body = start_body(request, origin, header, rows[: request.depth])
    return body.whole_table(row for row in rows if row[0] >= header.body_start)


def sideways_table(request: Request, origin: Origin, rows: list[Row]) -> Callable[[], Table] | None:
    """Find a small table with its names down the first column, and a record in each further one."""
    rows = [row for row in rows if sum(cell != "" for cell in row[1]) > 1]
    if not request.whole or not 1 < len(rows) < _MOST_SIDEWAYS_ROWS or request.options.header_row is not None:
        return None
    lines = zip_longest(*(cells for _, cells in rows), fillvalue="")
    turned: list[Row] = [(n, list(cells)) for n, cells in enumerate(lines, 1) if any(c != "" for c in cells)]
    header = header_in(request, turned[: request.depth], bare=False)
    if header is None or sum(is_data(cells) for _, cells in turned) < 3:
        return None
    origin.merged = origin.valueless = frozenset()
    origin.note("The table lies on its side: 'row' here means a column of the file.")
    return lambda: whole_table(request, origin, header, turned)
