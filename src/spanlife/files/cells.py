"""A cell holds nothing, words, or a number in any usual spelling."""

import math
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

#: Text without surrounding blanks, or a number that a workbook stored as one.
Cell = str | float
#: A row's number as the user sees it, and its cells.
Row = tuple[int, list[Cell]]

#: Beyond this a number is a fault, and converting its unit could overflow.
LARGEST = 1e100

_MISSING = re.compile(
    r"[-–—_./?]*|n[./]? ?[ad]\.?|nan|nat|null|none|nil|k\.? ?a\.?|n\.?v\.?t\.?|#(?:n/?[adbv]|[a-zú/0]+[!?])",
    re.IGNORECASE,
)
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200c\u200d\u200e\u200f\u202a\u202c\u2060\xad\x1a"))
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_SIGNS = str.maketrans({"−": "-", "–": "-", "’": "'", "´": "'", "`": "'", "∙": "·", "⋅": "·", "•": "·"})
_GREEK = str.maketrans(
    {"δ": " delta ", "∆": " delta ", "△": " delta ", "σ": " sigma ", "ς": " sigma ", "ơ": " sigma "}
    | {"τ": " tau ", "ε": " epsilon ", "ϭ": " sigma ", "ø": "o", "º": "o", "°": "o"}
)
_MULTIPLES = {"k": 3, "tsd": 3, "thousand": 3, "m": 6, "mio": 6, "mill": 6, "mln": 6, "miljoen": 6}
_MULTIPLES |= dict.fromkeys(("million", "millions", "millionen", "milhões", "milhão"), 6)
_NUMBER = re.compile(
    r"(?P<sign>[-+]?) ?(?:10 ?(?:\^|\*\*) ?[({]?(?P<power>[-+]?\d{1,3})[)}]?"
    r"|(?P<digits>[.,]?\d(?:[\d.,'_ ]{0,60}\d)?[.,]?)(?:"
    r" ?[ed] ?(?P<e>[-+]?\d{1,3})"
    r"| ?[x×*·] ?10 ?(?:\^|\*\*|e) ?[({]?(?P<times>[-+]?\d{1,3})[)}]?"
    r"|[. ] ?10\^(?P<dotted>\d{1,2})"
    r"| ?[x×·] ?10 ?(?P<flat>[3-9])"  # pasted from a paper, which loses the raised digit
    rf"| ?(?P<word>{'|'.join(_MULTIPLES)})\.?)?)",
    re.ASCII,
)
_DIGITS = {
    mark: re.compile(
        rf"(\d*|[1-9]\d{{0,2}}(?P<group>[{other}' _])(?:\d{{2,3}}(?P=group))*\d{{3}})(?:[{mark}](\d*))?"
    )
    for mark, other in (".,", ",.")
}
# Looser than a number: a value with marks or a unit around it, a date or a time.
_VALUE = re.compile(
    r"[^\w#]{0,4}\d[\d.,'’ :/\-–+x×*·^⁰-⁹¹²³eE\xa0\u202f\u2009T]{0,40}(?:[^\d=]{0,14}|\(?\d\)|N/mm2)"
    r"|\d{1,2}[-. /]*[^\W\d]{3,9}[-., /]+\d\d.{0,20}|.{0,40}\d:\d\d.{0,25}|\d{8}_\d{4,6}"
    r"|[^\W\d]{3,9}\.? \d\d?,? \d{4}|\d\d?\D{3,20}(?:19|20)\d\d"
)


def clean(text: str) -> str:
    """Text without surrounding blanks, invisible characters, or the quotes that protect it from Excel."""
    if not text.isascii():
        text = text.translate(_INVISIBLE)
    text = text.strip().strip("\x1a")
    if text[:1] in "='\"“" and len(text) > 1:
        quoted = re.fullmatch(r"=?\"(.*)\"|'(.*)'|“(.*)”|'([-+>\d].*)", text, re.DOTALL)
        if quoted:
            return quoted[quoted.lastindex or 0].strip()
    return text


def as_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def row_text(cells: Iterable[Cell]) -> str:
    return " ".join(as_text(cell) for cell in cells if cell != "")


def is_missing(cell: Cell) -> bool:
    """Whether the cell is empty, or says so: ``-``, ``n/a``, ``NaN``, ``#DIV/0!``."""
    return bool(_MISSING.fullmatch(cell)) if isinstance(cell, str) else math.isnan(cell)


def plain(text: str) -> str:
    """Text with raised digits as powers, and ordinary blanks and signs."""
    if not text.isascii():
        text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+", lambda found: "^" + found[0].translate(_RAISED), text)
        text = unicodedata.normalize("NFKC", text.translate(_SIGNS))
    return " ".join(text.split())


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """Words for comparing: ``"Δσ_Réf2"`` and ``"deltaSigma ref 2"`` both give ``"delta sigma ref 2"``."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text).casefold().translate(_GREEK)
    text = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W\d_]+|\d+", text))


@lru_cache(maxsize=2**16)
def readings(cell: Cell) -> tuple[float, float]:
    """The cell's value if the decimal mark is a point, and if it is a comma; NaN where it cannot be.

    >>> readings("1.234"), readings("2×10^6"), readings("1 234,5")
    ((1.234, 1234.0), (2000000.0, 2000000.0), (nan, 1234.5))
    """
    if not isinstance(cell, str):
        return (cell, cell) if abs(cell) < LARGEST else (math.nan, math.nan)
    found = _NUMBER.fullmatch(plain(cell).lower()) if len(cell) < 100 else None
    if not found or (found["word"] == "m" and "M" not in cell):  # "2 m" is two metres
        return math.nan, math.nan
    power = next(filter(None, found.group("power", "e", "times", "dotted", "flat")), None)
    exponent = power or _MULTIPLES.get(found["word"], 0)
    values = []
    for mark in ".,":
        digits = _DIGITS[mark].fullmatch(found["digits"] or "1")
        if not digits or (power and digits["group"]):
            values.append(math.nan)
            continue
        whole = digits[1].replace(digits["group"] or " ", "")
        value = float(f"{found['sign']}0{whole}.{digits[3] or 0}e{exponent}")
        values.append(value if abs(value) < LARGEST else math.nan)
    return values[0], values[1]


def decimal_marks(cells: Iterable[Cell]) -> set[str]:
    """The decimal marks that these cells prove: ``0.5`` and ``1,234,567`` both prove a point."""
    pairs = (readings(cell) for cell in cells if isinstance(cell, str) and ("." in cell or "," in cell))
    return {
        "," if math.isnan(point) else "." for point, comma in pairs if math.isnan(point) != math.isnan(comma)
    }


def is_number(cell: Cell) -> bool:
    return not all(map(math.isnan, readings(cell)))


def is_value(cell: Cell) -> bool:
    """Whether the cell looks like data rather than like a name."""
    return not isinstance(cell, str) or bool(_VALUE.fullmatch(cell)) or is_number(cell)


def shown(cell: Cell) -> str:
    """The cell, quoted and shortened for a message."""
    text = " ".join(as_text(cell).split())
    return f"'{text if len(text) <= 60 else text[:59] + '…'}'"


def listed(rows: list[int]) -> str:
    """Row numbers for a message: ``row 4`` or ``rows 4, 7 and 20 more``."""
    more = f" and {len(rows) - 10:,} more" if len(rows) > 10 else ""
    return f"row{'s' * (len(rows) > 1)} {', '.join(map(str, rows[:10]))}{more}"
