"""The wanted table of a text file is read whole or in batches."""

import csv
import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from spanlife.files import text_file
from spanlife.files.body import Body
from spanlife.files.cells import Row
from spanlife.files.dialects import Dialect
from spanlife.files.origin import Origin
from spanlife.files.search import (
    Request,
    header_in_lines,
    sideways_table,
    start_body,
)
from spanlife.files.table import Table

_FAST_FROM = 100_000  # characters; below this, importing pyarrow costs more than it saves


def read_text(request: Request) -> Iterator[Table]:
    path, encoding = request.path, request.options.encoding
    used = text_file.encoding_of(path, encoding)
    if request.whole:
        text_file.check_whole(path, encoding)
    lines = text_file.first_lines(path, encoding, request.depth)
    unwrapped = _unwrapped(lines)
    dialect, header, sample = header_in_lines(request, unwrapped or lines, request.headerless)
    origin = Origin(path, request.options, separator=dialect.separator, notes=[f"Text in {used}, {dialect}."])
    if encoding is None and not used.startswith("utf") and re.search(r"[^\x00-\x7f]{4}", "\n".join(lines)):
        origin.warn(
            "encoding_guessed",
            f"is not Unicode, and as {used} it gives no Western words. If its names are garbled, set "
            "`encoding` (such as cp1251 or gbk), or save it as UTF-8.",
        )
    origin.has_no_use_for("sheet", because="this is a text file")
    if header is None or not header.rows:
        sideways = sideways_table(request, origin, sample) if len(lines) < request.depth else None
        if sideways:
            yield sideways()
            return
    if header is None:
        raise request.refusal(sample)

    def rows(first: int, text: str) -> Iterator[Row]:
        lines = text.split("\n") if text.strip() else []
        return dialect.rows((unwrapped and _unwrapped(lines)) or lines, first, len(header.columns))

    def batches(origin: Origin) -> Iterator[Table]:
        body = start_body(request, origin, header, sample)
        for first, text in text_file.blocks(path, encoding, header.body_start - 1):
            quick = _quick_batch(body, dialect, first, text) if not unwrapped else None
            yield body.table(rows(first, text)) if quick is None else quick
            if body.ended:
                return

    if request.whole or len(lines) < header.body_start:
        blocks = text_file.blocks(path, encoding, header.body_start - 1)
        yield start_body(request, origin, header, sample).whole_table(
            row for block in blocks for row in rows(*block)
        )
    else:
        origin.scan = lambda: batches(replace(origin, notes=[], caveats=[], footnotes=[], scan=None))
        yield from batches(origin)


def _unwrapped(lines: list[str]) -> list[str] | None:
    """The lines of a CSV that Excel took for one column, and saved with each line in quotes."""
    filled = [line for line in lines if line.strip()]
    if not filled or not all(re.fullmatch(r'"(?:[^"]|"")*"', line) for line in filled[-3:]):
        return None
    return [line[1:-1].replace('""', '"') if line.startswith('"') else line for line in lines]


def _quick_batch(body: Body, dialect: Dialect, first: int, text: str) -> Table | None:
    """A block split by pyarrow, if it is long and holds nothing but rows of data."""
    if len(text) < _FAST_FROM or not dialect.delimited:
        return None
    end, last = first + text.count("\n"), body.origin.options.last_row
    if (last and end > last) or any(first <= row <= end for row in body.origin.skipped):
        return None
    # A comment, or a line without a cell that starts with a digit, needs a closer look.
    separator = re.escape(dialect.separator)
    if re.search(rf'\n(?:[#%!/]|(?!"?\d|.*{separator}[ "]*\d)[^\n])', "\n" + text):
        return None
    from spanlife.files import arrow

    text = text.rstrip("\n")
    width = len(next(csv.reader([text.partition("\n")[0][:100_000]], delimiter=dialect.separator), []))
    cells = arrow.split_block(text, dialect.separator, width) if width >= len(body.columns) else None
    if cells is None or any(column.null_count < len(column) for column in cells[len(body.columns) :]):
        return None
    return Table(body.origin, body.columns, first + np.arange(len(cells[0])), cells[: len(body.columns)])
