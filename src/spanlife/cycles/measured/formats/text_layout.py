"""A logger's text has a preamble of any kind, and then rows that are all alike and show its layout."""

import csv
import re
from collections import Counter
from dataclasses import dataclass

from spanlife.core.errors import InputError
from spanlife.cycles.measured import units
from spanlife.cycles.measured.formats.block import is_time, logger_column
from spanlife.cycles.measured.formats.text_kernel import NUMBER, STAMP, WORDS
from spanlife.files.cells import clean, decimal_marks, is_missing, is_number, is_value, shown
from spanlife.files.headers import Column
from spanlife.files.origin import Origin

SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", " ": "blanks"}
#: The samples start where this many rows in succession are alike. A preamble has single rows of numbers.
ROWS_ALIKE = 3
#: The layout is judged from this many of the last lines that were searched.
TYPICAL_ROWS = 40
_NUMBER = re.compile(r"[-+−]?(?:\d+(?:[.,]\d+|\.)?|\.\d+)(?:[eEdD][-+]?\d+)?")
_NO_NUMBER = re.compile(r"[-+]?(?:inf\w*|nan|1\.#\w+)|over\w*|ovl|error", re.IGNORECASE)
_CLOCK = re.compile(r"\d:\d\d|\d{8}[T_]\d{6}|\d(?:[-_.]\d\d){2}[-_ T]\d\d(?:[-.]\d\d){2}")
_DATE = re.compile(r"\d{1,4}([-/.])\w{1,9}\1\d{1,4}")
_SEVERAL_CELLS = re.compile(r"[;|\t]|:.*(?:,.*[,.]|\..*,|,\D|,$)")
_COMMENT_SIGN = re.compile(r"^\s*(?:#+|%+|//|!)\s*")
_NAME_WITH_UNIT = re.compile(r'"[^"]*"|[^\s\[(]+(?:\s*[\[(][^\])]*[\])])*|[\[(][^\])]*[\])]')
_UNIT_IN_PREAMBLE = re.compile(r"\b(?:units?|einheit)\s*[:=,;\t]\s*([^\s,;]+)", re.IGNORECASE)


@dataclass(frozen=True)
class Layout:
    separator: str
    decimal: str
    #: The number, from 1, of the first line of samples.
    first_row: int
    columns: list[Column]
    #: What each column holds. The cells of the STAMP columns together are one time stamp.
    kinds: list[int]
    #: Whether that stamp has a date, or only a time of day.
    dated: bool


def split(line: str, separator: str) -> list[str]:
    """The cells of a line, as `text_kernel` finds them."""
    if separator == " ":
        return [clean(cell) for cell in re.findall(r'"[^"]*"|\S+', line)]
    if '"' not in line or len(line) > csv.field_size_limit():
        return [clean(cell) for cell in line.split(separator)]
    return [clean(cell) for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True))]


def find_layout(lines: list[str], origin: Origin) -> Layout:
    """The layout that a file's first lines show."""
    filled = [line for line in lines if re.search(r"\d", line) and not _COMMENT_SIGN.match(line)]
    typical = filled[len(filled) // 2 :][-TYPICAL_ROWS:]
    separator = _separator(typical, lines, origin)
    rows = [split(line, separator) for line in typical]
    width = max(Counter(map(len, rows)).most_common(), key=lambda one: one[::-1], default=(0, 0))[0]
    by_column = list(zip(*(row for row in rows if len(row) == width), strict=True))
    kinds = [Counter(map(_kind, cells)).most_common(1)[0][0] for cells in by_column]
    start = _first_sample(lines, separator, kinds, origin.options.header_row or 0)
    if start is None or NUMBER not in kinds:
        raise InputError(
            f"{origin}: holds no rows of samples near its start. Check that it is a logger's "
            "file; below a longer preamble, set `header_row`."
        )
    row = [
        next(cell for cell in cells if _kind(cell) == kind)
        for cells, kind in zip(by_column, kinds, strict=True)
    ]
    stamp = _stamp_columns(row, kinds)
    origin.note(f"Text separated by {SEPARATORS[separator]}, with samples from row {start + 1}.")
    numbers = [cell for kind, cells in zip(kinds, by_column, strict=True) if kind == NUMBER for cell in cells]
    columns = _columns(lines[:start], separator, width, stamp, origin)
    for column, kind, cell in zip(columns, kinds, row, strict=True):
        if kind == WORDS and units.mpa_per_unit(column.unit, 1):
            raise InputError(f"{origin}, {column}: holds cells such as {shown(cell)}. Save plain numbers.")
        if kind == WORDS:
            origin.note(f"There are no numbers in {column}.")
    return Layout(
        separator,
        _decimal_mark(numbers, origin),
        start + 1,
        columns,
        [STAMP if index in stamp else WORDS if kind == STAMP else kind for index, kind in enumerate(kinds)],
        dated=any(not re.match(r"\d\d?:|[AP]M", row[index]) for index in stamp),
    )


def _kind(cell: str) -> int:
    if _NUMBER.fullmatch(cell) or is_missing(cell) or _NO_NUMBER.fullmatch(cell):
        return NUMBER
    if cell in ("AM", "PM") or _DATE.fullmatch(cell) or (_CLOCK.search(cell) and is_value(cell)):
        return WORDS if _SEVERAL_CELLS.search(cell) else STAMP
    # A number with thousands separators, which two numbers with a blank between them are not.
    return NUMBER if is_number(cell) and " " not in cell else WORDS


def _separator(typical: list[str], lines: list[str], origin: Origin) -> str:
    """The separator that leaves the largest share of values among the cells."""
    if given := origin.options.separator:
        return {"tab": "\t", "space": " "}.get(given, given)

    def share_of_values(separator: str) -> float:
        cells = [cell for line in typical for cell in split(line, separator)]
        return sum(_kind(cell) != WORDS for cell in cells) / max(len(cells), 1)

    used = [
        one for one in SEPARATORS if one == " " or 2 * sum(one in line for line in typical) > len(typical)
    ]
    best = max(used, key=share_of_values)
    if best == "," and all(re.fullmatch(r"\s*[-+]?\d+,\d+(?:[eE][-+]?\d+)?\s*", line) for line in typical):
        return _pair_or_decimal(typical[0], lines, origin)
    return best


def _pair_or_decimal(row: str, lines: list[str], origin: Origin) -> str:
    """The separator of rows such as 12,5. They are two whole numbers, or one with a decimal comma."""
    if origin.options.decimal:
        return "," if origin.options.decimal == "." else " "
    if any(line.count(",") == 1 and _are_names(split(line, ",")) for line in lines):
        return ","
    raise InputError(
        f"{origin}: is {shown(row)} one number or two? The file does not show. Set `decimal: comma` for "
        "one, or `decimal: point` for two."
    )


def _decimal_mark(cells: list[str], origin: Origin) -> str:
    marks = {origin.options.decimal} if origin.options.decimal else decimal_marks(cells)
    with_comma = [cell for cell in cells if "," in cell]
    if len(marks) != 1 and with_comma:
        raise InputError(
            f"{origin}: the numbers do not show whether the comma in {shown(with_comma[0])} is a decimal "
            "mark. Set `decimal: comma` or `decimal: point`."
        )
    return marks.pop() if marks else "."


def _first_sample(lines: list[str], separator: str, kinds: list[int], header_row: int) -> int | None:
    def is_sample(line: str) -> bool:
        cells = split(line, separator)
        alike = all(kind in (WORDS, _kind(cell)) for kind, cell in zip(kinds, cells, strict=False))
        has_value = any(
            _NUMBER.fullmatch(cell) or _kind(cell) == STAMP or _NO_NUMBER.fullmatch(cell) for cell in cells
        )
        return len(cells) >= len(kinds) and alike and has_value and not _COMMENT_SIGN.match(line)

    def is_faulty_sample(line: str) -> bool:
        cells = split(line, separator)
        values = sum(_kind(cell) != WORDS and not is_missing(cell) for cell in cells)
        is_header = _has_time(cells) or _COMMENT_SIGN.match(line) or not is_value(cells[-1] or "0")
        return len(cells) == len(kinds) <= 2 * values and not (is_header and _kind(cells[0]) == WORDS)

    filled = [index for index, line in enumerate(lines) if line.strip() and index >= header_row]
    for position in range(len(filled)):
        if all(is_sample(lines[later]) for later in filled[position : position + ROWS_ALIKE]):
            while position and is_faulty_sample(lines[filled[position - 1]]):
                position -= 1
            return filled[position]
    return None


def _stamp_columns(row: list[str], kinds: list[int]) -> list[int]:
    """The first column with a time of day, the date to its left and any AM or PM to its right."""
    stamps = [index for index, kind in enumerate(kinds) if kind == STAMP]
    clock = next((index for index in stamps if _CLOCK.search(row[index])), None)
    if clock is None:
        return []
    date = [index for index in stamps if index < clock and re.match(r"\d\d?:", row[clock])][-1:]
    return [*date, clock, *([clock + 1] if row[clock + 1 : clock + 2] in (["AM"], ["PM"]) else [])]


def _columns(
    preamble: list[str], separator: str, width: int, stamp: list[int], origin: Origin
) -> list[Column]:
    rows = {
        number: cells
        for number, line in enumerate(preamble, 1)
        if (cells := _header_cells(line, separator, width, stamp))
    }
    unit_row = next((number for number in reversed(rows) if _are_units(rows[number])), 0)
    name_row = origin.options.header_row
    if name_row is None:
        named = [number for number, cells in rows.items() if number != unit_row and _are_names(cells)]
        name_row = max(named, key=lambda row: (_has_time(rows[row]), row + 1 == unit_row, row), default=0)
    elif name_row and name_row not in rows:
        raise InputError(
            f"{origin}, row {name_row}: has no name for each of {width} columns. Check `header_row`."
        )
    origin.note(f"The names are in row {name_row}." if name_row else "The columns have no names.")
    names, own_units = (rows.get(number, [""] * width) for number in (name_row, unit_row))
    columns = [logger_column(index, names[index], own_units[index].strip("[]()")) for index in range(width)]
    stated = [
        unit for line in preamble for unit in _UNIT_IN_PREAMBLE.findall(line) if units.mpa_per_unit(unit, 1)
    ]
    if len(set(stated)) == 1 and not any(units.mpa_per_unit(column.unit, 1) for column in columns):
        return [
            column
            if column.unit or is_time(column)
            else logger_column(column.index, column.header, stated[0])
            for column in columns
        ]
    return columns


def _header_cells(line: str, separator: str, width: int, stamp: list[int]) -> list[str] | None:
    """A line of the preamble as a cell for each column, if it has that many."""
    line = _COMMENT_SIGN.sub("", line)
    ways = [split(line, one) for one in dict.fromkeys(separator + "\t;|,") if one != " "]
    if separator == " ":
        ways += [re.split(r"\s{2,}", line.strip()), [clean(cell) for cell in _NAME_WITH_UNIT.findall(line)]]
    for cells in ways:
        while len(cells) > width and cells[-1].lower() in ("", "comment"):
            cells.pop()
        if separator == " " and len(stamp) > 1 and len(cells) == width - len(stamp) + 1:
            cells[stamp[0] + 1 : stamp[0] + 1] = [""] * (len(stamp) - 1)  # one name over a date and a time
        if len(cells) == width and any(cells):
            return cells
    return None


def _are_units(cells: list[str]) -> bool:
    """Gauges may be named A, C and F, so a row of units needs one of strain, stress or time."""
    known = [cell for cell in cells if units.is_unit(cell) or cell.strip("[]()") in ("", "-")]
    sure = any(units.mpa_per_unit(cell, 1) or units.seconds_per_unit(cell) or cell == "TS" for cell in cells)
    is_bare_header = _has_time(cells) and not units.seconds_per_unit(cells[0])
    if any(cells.count(cell) > 1 and units.mpa_per_unit(cell, 1) for cell in cells):
        return True  # names do not repeat
    return sure and 2 * len(known) >= len(cells) and not is_bare_header and cells != ["strain"]


def _has_time(cells: list[str]) -> bool:
    return any(is_time(logger_column(0, cell)) for cell in cells)


def _are_names(cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell]
    worded = _has_time(cells) or all(_kind(cell) == WORDS for cell in filled)
    return worded and 2 * len(set(filled)) >= len(cells)
