"""Text as loggers save it: CSV, columns between blanks, Campbell's TOA5 and LabVIEW's LVM."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from spanlife.core.arrays import Floats, Integers
from spanlife.cycles.measured.formats.block import Block, stamp_seconds
from spanlife.cycles.measured.formats.text_kernel import NUMBER, STAMP, WORDS, parse_lines
from spanlife.cycles.measured.formats.text_layout import Layout, find_layout, split
from spanlife.files import limits, text_file
from spanlife.files.cells import listed, readings
from spanlife.files.origin import Origin
from spanlife.files.source import open_text

#: Smaller blocks spend their time in Python, and larger ones leave the processor's cache.
BLOCK_CHARACTERS = 2_000_000
#: This many lines are looked at below the longest preamble.
ROWS_BELOW_PREAMBLE = 100


def read_text(origin: Origin) -> Iterator[Block]:
    path, options = origin.path, origin.options
    text_file.encoding_of(path, options.encoding)
    depth = (options.header_row or limits.MAX_HEADER_ROW) + ROWS_BELOW_PREAMBLE
    lines = text_file.first_lines(path, options.encoding, min(depth, options.last_row or depth))
    layout = find_layout(lines, origin)
    if options.last_row:
        origin.note(f"The rows after {options.last_row} are not read, as `last_row` says.")
    if skipped := options.skipped_in(path):
        origin.note(f"As `skip_rows` says, the reading leaves out {listed(skipped)}.")
    with open_text(path, options.encoding) as file:
        for _ in range(layout.first_row - 1):
            file.readline()
        first = layout.first_row
        while first <= (options.last_row or first) and (text := file.read(BLOCK_CHARACTERS)):
            text += file.readline(limits.MAX_LINE_CHARACTERS).rstrip("\n") + "\n"
            block, line_count = _block(text, first, layout, origin)
            first += line_count
            yield block


def _block(text: str, first: int, layout: Layout, origin: Origin) -> tuple[Block, int]:
    """The samples in a text that starts at line `first`, and the number of its lines."""
    content = np.frombuffer(text.encode(errors="replace"), np.uint8)
    most = len(content) // len(layout.kinds) + 1  # each cell has a separator or a line end
    numbers, lines = np.empty((len(layout.kinds), most)), np.empty(most, np.int64)
    stamps, stamp_ends = np.empty(len(content), np.uint8), np.empty(most + 1, np.int64)
    stamp_ends[0] = 0
    marks = ord(layout.separator), ord(layout.decimal)
    count, skipped, line_count = parse_lines(
        content, *marks, np.array(layout.kinds), numbers, lines, stamps, stamp_ends
    )
    numeric = [column for column, kind in zip(layout.columns, layout.kinds, strict=True) if kind == NUMBER]
    for column in numeric:
        _read_unusual_numbers(numbers[column.index, :count], column.index, text, lines, layout)
    seconds = _seconds(stamps, stamp_ends[: count + 1], layout, origin) if STAMP in layout.kinds else None
    kept = _wanted_rows(first + lines[:count], origin)
    by_column = {column: numbers[column.index, :count][kept] for column in numeric}
    words = tuple(column for column in layout.columns if layout.kinds[column.index] == WORDS)
    return Block(
        by_column, None if seconds is None else seconds[kept], layout.dated, skipped, words
    ), line_count


def _wanted_rows(rows: Integers, origin: Origin) -> slice | np.ndarray:
    last, skipped = origin.options.last_row, origin.options.skipped_in(origin.path)
    if not last and not skipped:
        return slice(None)
    return (rows <= (last or np.inf)) & ~np.isin(rows, skipped)


def _read_unusual_numbers(values: Floats, index: int, text: str, lines: Integers, layout: Layout) -> None:
    """Replace the infinities that the kernel left for cells such as 1 234,5."""
    unusual = np.flatnonzero(np.isinf(values))
    text_lines = text.split("\n") if len(unusual) else []
    for row in unusual:
        cells = split(text_lines[lines[row]], layout.separator)
        values[row] = readings(cells[index])[layout.decimal == ","] if index < len(cells) else np.nan


def _seconds(stamps: np.ndarray, ends: Integers, layout: Layout, origin: Origin) -> Floats:
    buffers = pa.py_buffer(ends.astype(np.int32)), pa.py_buffer(stamps)
    cells = pc.ascii_trim_whitespace(pa.StringArray.from_buffers(len(ends) - 1, *buffers))
    if not layout.dated:
        cells = pc.binary_join_element_wise("1970-01-01", cells, " ")
    return stamp_seconds(cells, origin, layout.columns[layout.kinds.index(STAMP)])
