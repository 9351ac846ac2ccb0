"""A dialect splits lines of text into cells. The likeliest is the one that yields the most numbers."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass

from spanlife.files import units
from spanlife.files.cells import Cell, Row, clean, is_value
from spanlife.files.headers import Header, is_data, is_rule, only_units

_NAMES = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars"}
_TORN = re.compile(r"[;|\t]|^,|,$|\d, |  ")  # a value that still holds another dialect's separator
_LONGEST_CELL = 50  # lines
_LONGEST_TYPED_LINE = 5000  # characters; a longer line is not searched for names of several words
#: A separator is tried first if it yields this share of the digits that the best one does.
_GOOD_SCORE = 0.7
#: Blanks are tried only if they come this close to the best, since they also stand within names.
_GOOD_SCORE_OF_BLANKS = 0.9
_COMMENT_SIGN = re.compile(r"^\s*(?:#+|%+|//|!)\s*")
# In a line split at single spaces, these stay with their neighbour.
_WORD = re.compile(
    r"""(?:(?:[>≥]=?|number\ of|no\.?\ of|max\.|min\.|maximum|minimum|nominal|delta
        |no(?=\ (?:fail|crack|fract))|kein|geen|non(?=\ romp)|sem)\ )?
    (?:"[^"]*"|\S+)
    (?:\ ?[x×]\ ?10\S+|\ (?:\[[^\]]*\]|\([^)]*\)|(?:to|at|of|de)\ [^\W\d]+|(?:out|[AP]M|\*+)(?!\S))
      |(?<=stress)\ (?:range|amplitude|ratio)\b
      |(?<=[-/.]\d\d)\ \d\d?:\d\d\S*|(?<=[-/.]\d{4})\ \d\d?:\d\d\S*)*""",
    re.VERBOSE | re.IGNORECASE,
)


@dataclass(frozen=True)
class Dialect:
    """`separator` is a character, or blanks: "gaps" (two or more), "spaces" (any), "aligned" (at `cuts`).

    With `exact`, the dialect holds only if every row has a cell for every name.
    """

    separator: str
    cuts: tuple[int, ...] = ()
    exact: bool = False

    @property
    def delimited(self) -> bool:
        return self.separator in _NAMES

    def __str__(self) -> str:
        return f"separated by {_NAMES.get(self.separator, 'blanks')}"

    def rows(self, lines: list[str], first: int = 1, width: int = 0) -> Iterator[Row]:
        """The rows that are not empty. `first` numbers the first line; `width` counts the named columns."""
        position = 0
        while position < len(lines):
            line, used = lines[position], 1
            if not self.delimited:
                texts = self._split_at_blanks(line, width)
            elif '"' in line:
                texts, used = self._split_quoted(lines[position : position + _LONGEST_CELL])
            else:
                texts = line.split(self.separator) if line.strip(self.separator) else []
            cells: list[Cell] = [clean(text) for text in texts]
            if any(cells):
                yield first + position, cells
            position += used

    def _split_quoted(self, lines: list[str]) -> tuple[list[str], int]:
        """A quoted cell may span lines, but a stray quote or a ditto mark must not swallow the rows below."""
        literal = lines[0].split(self.separator)
        if '"' in map(str.strip, literal) and lines[0].count('"') == 1 and is_data([*literal, "1"]):
            later = [line.split(self.separator) for line in lines[1:2]]
            if all(len(cells) == len(literal) for cells in later):
                return literal, 1
        spaces = self.separator != "\t" or '\t "' in lines[0]
        reader = csv.reader(
            (line + "\n" for line in lines), delimiter=self.separator, skipinitialspace=spaces
        )
        try:
            texts = next(reader)
        except csv.Error:
            return literal, 1
        used = reader.line_num
        if used == 1 and not texts[-1].endswith("\n"):
            return (literal if sum(text.strip() == '"' for text in literal) == 2 else texts), 1
        closed = re.search(rf'"\s*(?:$|{re.escape(self.separator)})', lines[used - 1]) and used > 1
        whole_rows = all(line.count(self.separator) == len(literal) - 1 > 0 for line in lines[:used])
        if not closed or (whole_rows and is_data(list(lines[1].split(self.separator)))):
            return literal, 1
        return texts, used

    def _split_at_blanks(self, line: str, width: int) -> list[str]:
        sign = _COMMENT_SIGN.match(line)
        if sign:
            line = " " * sign.end() + line[sign.end() :]
        if len(line) > _LONGEST_TYPED_LINE:
            texts = line.split()
        elif self.separator == "aligned":
            line = line.expandtabs()
            if any(len(line[cut - 1 : cut + 1].strip()) == 2 for cut in self.cuts):
                texts = re.split(r"\s{2,}", line.strip())
            else:
                texts = [line[a:b] for a, b in zip((0, *self.cuts), (*self.cuts, None), strict=True)]
        elif self.separator == "gaps":
            texts = re.split(r"\s{2,}|\t", line.strip())
        else:
            texts = []
            for word in _WORD.findall(line):
                unit = len(word) > 2 and word.lower() != "min" and word[0].isalpha() and units.kind_of(word)
                if unit and texts and not units.is_unit(texts[-1]):
                    texts[-1] += " " + word
                else:
                    texts.append(word)
            # A remark at the end of a row is one cell.
            while len(texts) > width > 0 and not (is_value(texts[-1]) or is_value(texts[-2])):
                texts[-2:] = [" ".join(texts[-2:])]
        if sign and texts:
            texts[0] = "#" + texts[0].strip()
        return texts

    def suits(self, header: Header, lines: list[str]) -> bool:
        """Whether the rows, split at blanks, line up with the header."""
        if self.delimited or self.separator == "aligned":
            return True
        width = len(header.columns)
        body = [cells for _, cells in self.rows(lines[header.body_start - 1 :], width=width)]
        if any(
            only_units(cells) and len(cells) != width for cells in body[:2] + [row for _, row in header.rows]
        ):
            return False  # only their place on the line tells whose units these are
        lengths = [len(cells) for cells in body if is_data(cells)] or [width]
        if self.exact:
            return set(lengths) == {width} and all(len(cells) == width for _, cells in header.rows)
        return max(lengths) >= width - 1


def _score(dialect: Dialect, lines: list[str]) -> int:
    """Count the digits that end up in cells that are values, in rows with at least two of them."""
    rows = (cells for _, cells in dialect.rows(lines) if is_data(cells))
    values = (str(cell) for cells in rows for cell in cells if is_value(cell))
    return sum(sum(map(str.isdigit, text)) for text in values if not _TORN.search(text))


def _cuts(lines: list[str]) -> tuple[int, ...]:
    """Find where two or more blanks run down through all data and the lines of names just above them."""
    rows = [row for row in Dialect("gaps").rows(lines) if not is_rule(row[1])]
    data = [position for position, (_, cells) in enumerate(rows) if is_data(cells)]
    if not data:
        return ()
    above = [
        number for number, cells in rows[max(data[0] - 2, 0) : data[0]] if cells[1:] or only_units(cells)
    ]
    used: set[int] = set()
    for number in above + [rows[position][0] for position in data]:
        line = _COMMENT_SIGN.sub(lambda sign: " " * sign.end(), lines[number - 1]).expandtabs()
        used.update(index for index, letter in enumerate(line) if not letter.isspace())
    places = sorted(used)
    return tuple(right - 1 for left, right in zip(places, places[1:], strict=False) if right - left > 2)  # noqa: RUF007


def _padded_with_tabs(lines: list[str]) -> bool:
    """Whether tabs were typed until the columns lined up, so that two in a row are no empty cell."""
    rows = [cells for _, cells in Dialect("\t").rows(lines) if sum(cell != "" for cell in cells) > 1]
    data = [position for position, cells in enumerate(rows) if is_data(cells)]
    if not data:
        return False
    rows = rows[max(data[0] - 1, 0) : data[0]] + [rows[position] for position in data]
    places = {tuple(index for index, cell in enumerate(cells) if cell != "") for cells in rows}
    gapped = any(place[-1] - place[0] >= len(place) for place in places)
    uneven = len({len(cells) for cells in rows}) > 1
    return gapped and uneven and len(places) > 1 and len({len(place) for place in places}) == 1


def likely_dialects(lines: list[str], separator: str | None = None) -> list[Dialect]:
    """The dialects under which these first lines of a file make the most numbers, in order of trial."""
    text = "\n".join(lines)
    if separator not in (None, "space"):
        return [Dialect("\t" if separator == "tab" else str(separator))]
    dialects = [Dialect(sign) for sign in _NAMES if sign in text and separator is None]
    if "\t" in text and _padded_with_tabs(lines):
        dialects = [dialect for dialect in dialects if dialect.separator != "\t"]
    sample = lines if len(lines) < 80 else lines[:40] + lines[-40:]
    scores = {dialect.separator: _score(dialect, sample) for dialect in dialects}
    scores |= {name: _score(Dialect(name), sample) for name in ("gaps", "spaces")}
    best = max(scores.values())
    # A comma also stands within numbers and names, so it yields to any other separator that does as well.
    dialects.sort(key=lambda dialect: dialect.separator == ",")
    good = [dialect for dialect in dialects if scores[dialect.separator] >= _GOOD_SCORE * best]
    poor = [dialect for dialect in dialects if 0 < scores[dialect.separator] < _GOOD_SCORE * best]
    if good and best:  # names are sometimes typed with blanks above data with tabs
        return good + [Dialect(name, exact=True) for name in ("gaps", "spaces")] + poor
    names = [name for name in ("gaps", "spaces") if scores[name] >= _GOOD_SCORE_OF_BLANKS * best]
    aligned = [Dialect("aligned", _cuts(lines))] if scores["gaps"] >= _GOOD_SCORE * best else []
    return good + [Dialect(name, exact=True) for name in names] + aligned + list(map(Dialect, names)) + poor
