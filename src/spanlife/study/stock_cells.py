"""A cell of a stock's table becomes the value that config.yaml would hold."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal, get_args, get_origin

from spanlife.core.errors import InputError
from spanlife.core.settings import alternatives
from spanlife.files import units
from spanlife.files.cells import Cell, as_text, decimal_marks, fold, is_missing, is_number, readings, shown
from spanlife.files.headers import Column
from spanlife.files.table import Table
from spanlife.files.yaml_file import parse_yaml
from spanlife.resistance.catalogue import catalogue_names
from spanlife.resistance.reading import words
from spanlife.study.stock_columns import Key, annotations

#: The keys that are lengths, and the metres in their own unit.
_LENGTHS = dict.fromkeys(("spans", "at", "lane_centres", "wheel_spacing", "lateral_scatter"), 1.0)
_LENGTHS["thickness_mm"] = 0.001
#: A header may state these units, folded, since the keys have them anyway.
_OWN_UNITS = re.compile(
    r"|1|(?:mpa|n mm 2) (?:per )?k ?n ?m?|1 m [23]|years?|yrs?|y|a|jahre|jaar|ans|anos|optional"
    r"|(?:trucks?|lorries|vehicles|veh|1)? ?(?:per |a )?(?:day|d|year|a)"
)
_BETWEEN_SPANS = re.compile(r"\s*[+;/|]\s*|,\s+|(?<=\d)\s*[-–]\s*(?=\d)|(?<=\d)\s+(?=\d)")
_BETWEEN_NUMBERS = re.compile(r"\s*[;|]\s*|,\s+")
#: "3×20" is three spans. No bridge repeats one more often than two digits can say.
_REPEATED = re.compile(r"(\d{1,2})\s*[x×*]\s*(\d.*)")


@dataclass(frozen=True)
class Fault:
    """A cell that cannot be read holds this in place of a value."""

    text: str


def is_empty(cell: Cell) -> bool:
    """A dash leaves the value to the defaults. A question mark or a spreadsheet's error does not."""
    return is_missing(cell) and not re.search(r"[#?]", as_text(cell))


def _kinds(key: Key) -> list[Any]:
    return [float] if len(key) > 2 else alternatives(annotations()[key])


def _members(key: Key) -> list[Any]:
    return [
        one for kind in _kinds(key) if get_origin(kind) is list for one in alternatives(get_args(kind)[0])
    ]


def _is_numeric(key: Key) -> bool:
    return any(kind in (int, float) for kind in _kinds(key) + _members(key))


def _pieces(key: Key, cell: Cell) -> list[Cell]:
    """Take a cell apart into the numbers that it lists."""
    if not isinstance(cell, str) or not _members(key):
        return [cell]
    text = cell.strip("[] ")
    between = _BETWEEN_SPANS if key[1] == "spans" else _BETWEEN_NUMBERS
    pieces: list[Cell] = []
    for piece in between.split(text):
        listed = (piece.count(",") > 1 and not is_number(piece)) or int in _members(key)
        repeated = _REPEATED.fullmatch(piece) if key[1] == "spans" else None
        pieces += [repeated[2]] * int(repeated[1]) if repeated else piece.split(",") if listed else [piece]
    return pieces


def decimal_mark(table: Table, columns: dict[Key, Column]) -> str | None:
    """Give the mark that `decimal` sets or that most numbers show, if there is one."""
    if table.origin.options.decimal:
        return table.origin.options.decimal
    numeric = {key: column for key, column in columns.items() if key[0] != "name" and _is_numeric(key)}
    pieces = (
        piece
        for key, column in numeric.items()
        for cell in table.values(column)
        for piece in _pieces(key, cell)
    )
    shown_marks = [mark for piece in pieces for mark in decimal_marks([piece])]
    if shown_marks.count(".") != shown_marks.count(","):
        return max(".,", key=shown_marks.count)
    return "." if table.origin.separator == "," else None


def column_values(table: Table, key: Key, column: Column, mark: str | None) -> list[Any]:
    """Give each row's value: None where the cell is empty, and a Fault where it cannot be read."""
    size = _unit_size(table, key, column) if _is_numeric(key) else 1.0
    cells, codes = table.distinct(column)
    values = []
    for cell in cells:
        try:
            values.append(None if is_empty(cell) else _value(key, cell, mark, size))
        except InputError as error:
            values.append(Fault(str(error)))
    valueless = Fault("holds an error, or a formula without a value. Mend it, and save the workbook again.")
    return [
        valueless if (row, column.index) in table.origin.valueless else values[code]
        for row, code in zip(table.rows.tolist(), codes.tolist(), strict=True)
    ]


def _unit_size(table: Table, key: Key, column: Column) -> float:
    size = _size_of(key, column.unit)
    if size is None and not _OWN_UNITS.fullmatch(fold(column.unit)):
        table.origin.doubt(
            "stock_unit_unknown",
            f"'{column.unit}' in {column} is not converted. Give the values in the unit that `{key[1]}` has "
            "in config.yaml, and take the unit out of the header.",
        )
    if size not in (None, 1):
        table.origin.note(f"The values in {column} are converted from {column.unit}.")
    return size or 1.0


def _size_of(key: Key, unit: str) -> float | None:
    if key[1] in _LENGTHS:
        metres = units.factor(unit, "length")
        return metres and metres / _LENGTHS[key[1]]
    return 0.01 if unit.startswith("%") else None


def _value(key: Key, cell: Cell, mark: str | None, size: float) -> Any:
    kinds, text = _kinds(key), as_text(cell)
    choices = [choice for kind in kinds if get_origin(kind) is Literal for choice in get_args(kind)]
    if text.lower() in choices:
        return text.lower()
    if re.match(r"\[?\s*\{", text):
        return parse_yaml(text, "its text")
    if bool in kinds:
        return True if fold(text) in {*words.YES, "x"} else False if fold(text) in words.NO else text
    if _is_numeric(key):
        numbers = [_number(key, piece, mark, size) for piece in _pieces(key, cell)]
        return numbers if _members(key) else numbers[0]
    return list(_names(text)) if _members(key) else text


def _number(key: Key, cell: Cell, mark: str | None, size: float) -> float | str:
    """Text that is no number stays as it is, for the settings to refuse with its cure."""
    found = re.fullmatch(r"(.{0,40}\d)\s*(%|[a-z]{1,6})", cell) if isinstance(cell, str) else None
    if found and (own := _size_of(key, found[2])):
        cell, size = found[1], own
    point, comma = readings(cell)
    if math.isnan(point) and math.isnan(comma):
        return as_text(cell)
    if math.isnan(point) and mark == "." and _members(key):
        raise InputError(f"is {shown(cell)} one number or two? Write {comma:g}, or put + between two spans.")
    if abs(point - comma) > 0 and mark is None:
        raise InputError(
            f"is {shown(cell)} {point:.12g} or {comma:.12g}? Set `decimal: point` for the first, or "
            "`decimal: comma` for the second."
        )
    value = comma if math.isnan(point) or (mark == "," and not math.isnan(comma)) else point
    return value if size == 1 else float(f"{value * size:.12g}")


def _names(text: str) -> Iterable[str]:
    """A user's own name may hold spaces, so spaces part names only if the first is like en1993_80."""
    for part in filter(str.strip, re.split(r"[;,+|\n]", text.strip("[]"))):
        for name in part.split() if "_" in part.split()[0] else [part.strip()]:
            yield name.lower() if name.lower() in catalogue_names() else name
