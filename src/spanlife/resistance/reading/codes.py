"""The codes in a column of outcomes are decoded where they explain themselves or a legend does."""

import re

import numpy as np

from spanlife.files.cells import Cell, as_text, fold, is_missing, is_number, readings
from spanlife.files.headers import Column
from spanlife.resistance.reading import words

_LETTERS = {"f": "rscn", "b": "d"}  # a failure's initial, and the run-out's that go with it
_ABBREVIATIONS = {"nf": True, "nr": True, "nb": True, "kb": True, "censor": True}
_PAIR = re.compile(
    r"(?:^|(?<=[\s(\[,;/:]))(\S{1,5}?) ?(?:=|:| if | for ) ?([^,;/()\[\]=]+?)(?= ?(?:$|[,;/()\[\]]|\w ?=))"
)
_REVERSED_PAIR = re.compile(r"([^\W\d][^,;/()\[\]=:]*?) ?(?:=|:|\() ?(\w)\b")


def token(cell: Cell) -> str:
    """A mark in a form for comparing: 1.0 is "1", "Yes" is "yes", a dash is empty."""
    if is_number(cell):
        return f"{np.nanmin(readings(cell)):g}"
    text = as_text(cell)
    if is_missing(cell) and text.lower() != "none":
        return ""
    return fold(text) if text[0].isalnum() else text


def known_codes(found: set[str], kind: str) -> dict[str, bool]:
    """The marks whose meaning is plain: words, pairs of initials, and yes or no under a clear header."""
    said = {one: bool(words.outcome(one)) for one in found if words.outcome(one) is not None}
    said |= {one: _ABBREVIATIONS[one] for one in found & _ABBREVIATIONS.keys()}
    yes, no = words.YES | words.CROSSES, set(words.NO | words.NOTHING)
    if found & {"t", "v", "w"}:
        yes, no = yes | {"w"}, no | {"f"}
    elif "n" in found and "f" not in found:
        yes |= {"s", "o"}  # sim, oui
    elif "nr" in found:
        said |= {"r": False} if "r" in found else {}  # rompu, non rompu
    else:
        for failure, partners in _LETTERS.items():
            if failure in found and found - {""} <= {failure, *partners, *said}:
                said |= {one: one != failure for one in found - {""} - said.keys()}
    if kind:
        said = {one: (one in yes) == (kind == "runout") for one in found if one in yes | no} | said
    return said


def explained_codes(found: set[str], column: Column, remarks: list[str]) -> dict[str, bool]:
    """Codes explained in the header or a note, as in ``Status (1 = failure, 0 = run-out)``."""
    for text in [column.header, *remarks]:
        pairs = _PAIR.findall(text) + [(code, word) for word, code in _REVERSED_PAIR.findall(text)]
        said: dict[str, bool] = {}
        for code, word in pairs:
            outcome = words.outcome(word)
            if outcome is not None and token(code) in found | {"0", "1"}:
                said.setdefault(token(code), outcome)
        if len(said) == 1 and len(found - said.keys()) == 1:
            said[(found - said.keys()).pop()] = not next(iter(said.values()))
        if said.keys() & found:
            return {code: outcome for code, outcome in said.items() if code in found and code}
    return {}
