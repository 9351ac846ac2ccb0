"""A table's header is found among titles and notes, and is taken apart into names and units."""

import contextlib
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from spanlife.files import units
from spanlife.files.cells import Cell, Row, as_text, fold, is_missing, is_number, is_value

_BRACKETS = re.compile(r"\[([^\[\]]*)\]|\(([^()]*)\)|\{([^{}]*)\}")
_COMMENT = re.compile(r"(?:#|%|//|!)(?!N/?[ABDV]\b|[A-ZÚ/0]+[!?])")
_SCALE = re.compile(
    r"(?:[x×*] ?)?(?:10 ?(?:\^|\*\*|e)? ?[-\d³⁴⁵⁶⁻]+|1e\+?\d+|1[,. ]?000s?)(?: ?[^\W\d]+)?", re.I
)
_NOT_A_SUFFIX = frozenset({"n", "min", "in", "to", "h", "bar", "second", "dt", "hours"})  # these end names
#: A header has at most this many rows: a heading, names, symbols and units.
_TALLEST = 4


@dataclass(frozen=True)
class Column:
    """`header` is as written, and `parts` holds its cell in each row of the header.

    `name` is folded for comparing, and has neither brackets nor unit.
    """

    index: int
    header: str = ""
    name: str = ""
    unit: str = ""
    parts: tuple[str, ...] = ()

    @property
    def letter(self) -> str:
        number, letters = self.index + 1, ""
        while number:
            number, rest = divmod(number - 1, 26)
            letters = chr(65 + rest) + letters
        return letters

    def __str__(self) -> str:
        return f"column '{self.header[:80]}'" if self.header else f"column {self.index + 1}"

    def closeness(self, text: str) -> int:
        """How surely a user's `text` means this column: 0 is not at all."""
        text, words = text.strip(), fold(text)
        tests = (
            text == self.header != "",
            text in self.parts,
            words != "" and words in (fold(self.header), self.name),
            words != "" and words in map(fold, self.parts),
            text == str(self.index + 1) or text == self.letter,
        )
        return next((len(tests) - rank for rank, passed in enumerate(tests) if passed), 0)

    def matches(self, text: str) -> bool:
        return self.closeness(text) > 0


Wanted = Callable[[list[Column]], bool]


@dataclass(frozen=True)
class Header:
    """The columns, the rows that named them (none in a bare table), and the first row below those."""

    columns: list[Column]
    rows: list[Row]
    body_start: int


def make_column(index: int, parts: list[str]) -> Column:
    parts = list(dict.fromkeys(" ".join(_repaired(part[:300]).split()) for part in parts if part))
    words, bracketed, loose = [], [], []
    for position, part in enumerate(parts):
        bracketed += [found[found.lastindex or 0].strip() for found in _BRACKETS.finditer(part)]
        rest = _BRACKETS.sub(" ", part).strip()
        name, unit = ("", rest) if position and units.is_unit(rest) else _split_suffix(rest)
        words.append(name)
        loose.append(unit)
    known = [unit for unit in bracketed[::-1] + loose[::-1] if units.kind_of(unit)]
    unit = next(iter(known + [unit for unit in bracketed[::-1] + loose if unit.strip("-–/ ")]), "")
    return Column(index, " ".join(parts), fold(" ".join(words)), unit, tuple(parts))


def _repaired(text: str) -> str:
    """Undo UTF-8 that a program once opened as cp1252, as in ``N/mmÂ²``."""
    with contextlib.suppress(UnicodeError):
        return text.encode("cp1252").decode("utf-8")
    return text


def _split_suffix(text: str) -> tuple[str, str]:
    """Split ``stress_ksi``, ``Speed in km/h`` or ``Δσ / MPa`` into a name and a unit."""
    for gap in re.finditer(r"[\s_,/.]+(?:(?:in|en|em)[\s_]+)?", text):
        unit = text[gap.end() :]
        if gap.start() and units.kind_of(unit) and unit.lower() not in _NOT_A_SUFFIX:
            return text[: gap.start()], unit
    return text, ""


def is_comment(cells: list[Cell]) -> bool:
    return bool(cells) and isinstance(cells[0], str) and bool(_COMMENT.match(cells[0]))


def is_rule(cells: list[Cell]) -> bool:
    """Whether the row is a drawn line, such as ``-----+-----``."""
    text = "".join(map(as_text, cells))
    return not text.strip("-=_+:|*─━═ ") and any(len(as_text(cell)) > 2 for cell in cells)


def is_unit_row(cells: list[Cell]) -> bool:
    if any(is_number(cell) and not _is_multiple(as_text(cell)) for cell in cells):  # quick, for rows of data
        return False
    texts = [as_text(cell).lstrip("#% ") for cell in cells if cell != ""]
    sure = [bool(_BRACKETS.fullmatch(text) or units.is_unit(text)) for text in texts]
    scales = [bool(_SCALE.fullmatch(text)) and not text.isdigit() for text in texts]
    values = any(is_value(text) and not scale for text, scale in zip(texts, scales, strict=True))
    thousands = any(map(units.kind_of, texts)) and all(units.is_unit(one) or one == "1000" for one in texts)
    return thousands or (not values and (any(sure) or scales == [True]))


def only_units(cells: list[Cell]) -> bool:
    """Whether the row holds units or multiples, and nothing else but dashes."""
    texts = [as_text(cell).strip("#[]() ") for cell in cells]
    sure = [bool(units.kind_of(text) or (_SCALE.fullmatch(text) and not is_number(text))) for text in texts]
    return any(sure) and all(one or units.is_unit(text) for one, text in zip(sure, texts, strict=True))


def is_data(cells: list[Cell]) -> bool:
    values = (cell for cell in cells if cell != "" and is_value(cell))
    return next(values, None) is not None and next(values, None) is not None and not is_unit_row(cells)


def without_numbers_among_units(rows: list[Row]) -> list[Row]:
    """Empty the numbers in a row of units, such as the cycles at which tests stop or a gauge factor.

    Such a row lies below names, and has a unit where the next rows have numbers.
    """
    rows = list(rows)
    for position, (number, cells) in enumerate(rows[1:-1], 1):
        if (
            not any(map(_is_plainly_a_unit, cells))
            or is_unit_row(cells)
            or not _is_text(rows[position - 1][1])
        ):
            continue
        below = [row for _, row in rows[position + 1 : position + 4]]
        numeric = [
            cell
            for index, cell in enumerate(cells)
            if all(row[index:] and is_value(row[index]) for row in below)
        ]
        if any(map(_is_plainly_a_unit, numeric)) and len(_filled(rows[position - 1][1])) > 1:
            rows[position] = number, [_unless_a_number(cell) for cell in cells]
    return rows


def _is_plainly_a_unit(cell: Cell) -> bool:
    """A bare letter, such as the N of newtons, may be a label."""
    return (
        isinstance(cell, str)
        and len(cell) > 1
        and cell[0] not in "-+.0123456789"
        and bool(units.kind_of(cell))
    )


def _unless_a_number(cell: Cell) -> Cell:
    """1000 and ×10⁶ stay, as they state a column's multiple."""
    return "" if is_number(cell) and not _is_multiple(as_text(cell)) else cell


def _is_multiple(text: str) -> bool:
    return text == "1000" or (bool(_SCALE.fullmatch(text)) and not text.isdigit())


def _is_text(cells: list[Cell]) -> bool:
    """Whether the row can be part of a header."""
    absent = any(isinstance(cell, str) and is_missing(cell) and "a" in cell.lower()[1:] for cell in cells)
    return is_unit_row(cells) or not (absent or is_data(cells) or any(map(is_number, cells)))


def _filled(cells: list[Cell]) -> set[int]:
    return {index for index, cell in enumerate(cells) if cell != ""}


def stack_columns(rows: list[Row]) -> list[Column]:
    """Columns from one or more header rows. A heading over several columns counts for each of them."""
    width = max(max(_filled(cells), default=-1) for _, cells in rows) + 1
    grid = [[as_text(cell) for cell in cells[:width]] + [""] * (width - len(cells)) for _, cells in rows]
    for line, (_, cells) in zip(grid, rows, strict=True):
        if is_comment(cells) and line:
            line[0] = line[0].lstrip("#%/! ") or line[0]
    for upper, lower in zip(grid, grid[1:], strict=False):  # noqa: RUF007
        for index in range(1, width):
            # Only a bare qualifier (max, range, 2) needs the heading to its left; "Remarks" does not.
            beside = lower[index - 1] not in ("", upper[index - 1])
            if not upper[index] and beside and _QUALIFIER.fullmatch(fold(_BRACKETS.sub("", lower[index]))):
                upper[index] = upper[index - 1]
    return [make_column(index, [line[index] for line in grid]) for index in range(width)]


_QUALIFIER = re.compile(
    r"(?:(?:delta )?(?:sigma|s|f) ?)?(?:m(?:ax|in)\w*|mean|mittel|range|ampl\w*"
    r"|upper|lower|oben|unten|[aomru])"
    r"|delta (?:sigma|s|f)|\d+"
)


def _belongs_above(upper: Row, stack: list[Row], wanted: Wanted) -> bool:
    """Whether the row above a header is part of it, rather than a title."""
    cells, filled = upper[1], _filled(upper[1])
    if not _is_text(cells) or any(as_text(cell).endswith((":", "=")) for cell in cells):
        return False
    in_mpa = any(units.kind_of(as_text(cell)) == "stress" for cell in stack[0][1])
    if is_unit_row(stack[0][1]) and (in_mpa or not wanted(stack_columns(stack[:1]))):
        return len(filled) > 1
    own = stack_columns([upper])
    if is_comment(cells):
        return is_unit_row(stack[0][1]) and wanted(own)
    below = set().union(*(_filled(row) for _, row in stack))
    has_unit = any(units.kind_of(column.unit) and len(column.name.split()) < 4 for column in own)
    if len(filled) < 2:  # a heading over some columns, unless it stands at the left like a title
        (index,) = filled
        lower = "".join(as_text(cell) for cell in stack[0][1][index : index + 1])
        short = has_unit or len(as_text(cells[index]).split()) < 3
        return short and (index > min(below) or bool(_QUALIFIER.fullmatch(fold(lower))))
    if has_unit:
        return True
    if not wanted(stack_columns(stack)):
        return True
    if len(filled) < len(below) / 2 and filled <= below:
        return False
    # Names that wrap, as "Stress" above "amplitude", start with a capital and go on without one.
    wraps = filled == below and all(as_text(cells[index])[0].isupper() for index in filled)
    wraps = wraps and all(len(column.name.split()) < 4 for column in own)
    wraps = wraps and any(as_text(cell)[:1].islower() for cell in stack[0][1])
    return wraps or wanted(own) or any(index < max(below) for index in filled - below)


def _header_ending_at(rows: list[Row], bottom: int, wanted: Wanted) -> Header | None:
    top = bottom
    while top and bottom - top + 1 < _TALLEST:
        if not _belongs_above(rows[top - 1], rows[top : bottom + 1], wanted):
            break
        top -= 1
    for start in range(top, bottom + 1):
        columns = stack_columns(rows[start : bottom + 1])
        if sum(bool(column.header) for column in columns) > 1 and wanted(columns):
            return Header(columns, rows[start : bottom + 1], rows[bottom + 1][0])
    return None


def _text_rows_above_data(rows: list[Row]) -> Iterator[int]:
    """The rows that may end a header, likeliest first."""
    above: list[int] = []
    for position, (_, cells) in enumerate(rows):
        if is_data(cells):
            yield from sorted(
                above[:-12:-1], key=lambda i: is_comment(rows[i][1]) and not is_unit_row(rows[i][1])
            )
            above = []
        elif _is_text(cells) and (len(_filled(cells)) > 1 or is_unit_row(cells)):
            above.append(position)


def find_header(rows: list[Row], wanted: Wanted, header_row: int | None = None) -> Header | None:
    """The first header with the wanted columns and with data below it. `rows` holds no empty row."""
    if header_row is not None:
        return _given_header(rows, wanted, header_row)
    for bottom in _text_rows_above_data(rows):
        if header := _header_ending_at(rows, bottom, wanted):
            return header
    # Names can be numbers (lanes 1 and 2), and a table can lack data.
    for position, (number, cells) in enumerate(rows):
        worded = any(cell != "" and not is_value(cell) and not is_missing(cell) for cell in cells)
        follows_data = position > 0 and is_data(rows[position - 1][1])
        leads = all(any(map(is_value, row)) for _, row in rows[position + 1 : position + 2])
        if worded and leads and not follows_data and len(_filled(cells)) > 1:
            columns = stack_columns([(number, cells)])
            if wanted(columns) and not _like_the_next(rows[position : position + 6]):
                return Header(columns, [(number, cells)], number + 1)
    return None


def _like_the_next(rows: list[Row]) -> bool:
    """Whether the first row is data: it has values, and words only where the next rows have none either."""
    first, *others = (cells for _, cells in rows)
    words = [index for index, cell in enumerate(first) if cell != "" and not is_value(cell)]
    heads = any(is_value(cells[index]) for cells in others for index in words if index < len(cells))
    return is_data(first) and not heads


def _given_header(rows: list[Row], wanted: Wanted, number: int) -> Header | None:
    if number == 0:
        return bare_header(rows, insist=True)
    below = [row for row in rows if row[0] >= number][:_TALLEST]
    if not below or below[0][0] != number:
        return None
    stack = below[:1]
    for row in below[1:]:
        if not (is_unit_row(row[1]) or (_is_text(row[1]) and len(_filled(row[1])) > 1)):
            break
        stack.append(row)
    columns = stack_columns(stack)
    start = next((row[0] for row in rows if row[0] > stack[-1][0]), stack[-1][0] + 1)
    return Header(columns, stack, start) if wanted(columns) else None


def bare_header(rows: list[Row], insist: bool = False) -> Header | None:
    """Nameless columns, for a table whose data have nothing like a header above them."""
    rows = [row for row in rows if not is_comment(row[1])]
    first = next((position for position, (_, cells) in enumerate(rows) if is_data(cells)), None)
    if first is None:
        return None
    above = [cells for _, cells in rows[:first][-1:]]
    if not insist and any(len(_filled(cells)) > 1 or only_units(cells) for cells in above):
        return None
    width = max(max(_filled(cells)) for _, cells in rows[first:]) + 1
    return Header([Column(index) for index in range(width)], [], rows[first][0])


def likeliest_names(rows: list[Row]) -> list[str]:
    """The cells of the row that looks most like a header, for a message."""
    candidates = [rows[position][1] for position in _text_rows_above_data(rows)]
    candidates.sort(key=is_unit_row)
    cells = next(iter(candidates + [cells for _, cells in rows]), [])
    return [as_text(cell) for cell in cells if cell != ""]
