"""Marks may stand beside a number: ``>2000000``, ``2e6*``, ``5 000 000 (run-out)``, ``±112``."""

import re
from functools import lru_cache

from spanlife.files import units
from spanlife.files.cells import Cell, fold, is_number
from spanlife.resistance.reading.words import outcomes

_BEFORE = re.compile(r"(>=|>>|[>≥≧⩾＞±~≈*†]|\+/?-|ca\.|R ?=|[^\W\d][^\d]{1,20}(?=[ (:]))[ :]*(.+)")
_AFTER = re.compile(r"[\s,]*(\^?[(\[]\d[)\]]|(?<=\s)\d\)|[⁽]?[¹²³⁴][⁾)]?|[^\d\s.,][^\d]{0,40}|N/mm2)")
_FOOTNOTE = re.compile(r"[*†‡§#°]+\)?|\(\*+\)|\^?[(\[⁽]?[a-eᵃᵇᶜᵈ\d¹²³⁴][)\]⁾]?|\(\)")
_CYCLE_WORDS = frozenset({"cycles", "cycle", "cyc", "lw", "lastwechsel", "zyklen", "cycli", "ciclos"})
_NEUTRAL = frozenset({"~", "≈", "ca.", "R=", "R ="})


@lru_cache(maxsize=2**14)
def take_mark(cell: Cell) -> tuple[Cell, str]:
    """The number and its mark. A cell that is not a number with a known kind of mark comes back whole."""
    if not isinstance(cell, str) or len(cell) > 100 or is_number(cell):
        return cell, ""
    if cell[:1] + cell[-1:] in ("()", "[]") and is_number(take_mark(cell[1:-1].strip())[0]):
        number, mark = take_mark(cell[1:-1].strip())
        return number, mark or "()"
    before = _BEFORE.fullmatch(cell)
    if before and (not before[1][0].isalpha() or before[1] in _NEUTRAL or outcomes(before[1])):
        number, mark = take_mark(before[2])
        if is_number(number):
            return number, mark if before[1] in _NEUTRAL else _usual(before[1])
    for end in range(len(cell) - 1, 0, -1):
        after = _AFTER.fullmatch(cell, end) if not cell[end - 1].isspace() and is_number(cell[:end]) else None
        if after:
            mark = after[1].strip()
            if fold(mark) in _CYCLE_WORDS:
                return cell[:end], ""
            if mark == "+" or outcomes(mark) or is_footnote(mark) or units.factor(mark, "stress"):
                return cell[:end], ">" if mark == "+" else mark
    return cell, ""


def _usual(mark: str) -> str:
    return {"+-": "±", "+/-": "±"}.get(mark, ">" if mark[0] in ">≥≧⩾＞" else mark)


def is_footnote(mark: str) -> bool:
    return bool(_FOOTNOTE.fullmatch(mark))


def legend(mark: str, texts: list[str]) -> str | None:
    """What a note in the file says that the footnote `mark` means."""
    sign = re.escape(fold(mark) or mark.strip("()") or "(")
    start = re.compile(
        rf"(?:^|[;:,.(\[#] ?| (?=[*†‡]))[(\[^]?{sign}(?![*†‡\w])[)\] :=–-]+(?P<text>[^*†‡;]+)", re.I
    )
    for text in texts:
        spaced = re.sub(r"([*†‡¹²³⁴ᵃᵇᶜᵈ])(?=[^\W\d])", r"\1 ", text).translate(_LOWERED)
        if found := start.search(spaced):
            return found["text"].strip()
    return None


_LOWERED = str.maketrans("¹²³⁴ᵃᵇᶜᵈ⁽⁾", "1234abcd()")
