"""A column of stresses is converted to MPa, by its header, its cells or `stress_unit`."""

import re

import numpy as np

from spanlife.core.errors import InputError, suggest
from spanlife.files import units
from spanlife.files.cells import plain, readings, shown
from spanlife.files.headers import Column
from spanlife.resistance.reading.marks import is_footnote
from spanlife.resistance.reading.numbers import unlogged
from spanlife.resistance.reading.rows import SelectedRows
from spanlife.resistance.reading.settings import ReadOptions

#: No metal bears this range, in MPa.
IMPOSSIBLE_STRESS = 10_000
#: The middle of a series' stress ranges lies between these, in MPa.
_USUAL_RANGES = (20, 1500)
#: A "log S" above this is a natural logarithm: ln S passes it at 30 MPa, and log10 S only at 2,500 MPa.
_LARGEST_LOG10 = 3.4
#: Two statements of one stress may disagree by this share through rounding.
ROUNDING = 0.05
_FOREIGN_UNIT = re.compile(
    r"(?i)%|µ|μ|strain|epsilon|ε|dehnung"
    r"|(?<![a-z])(?:k?n ?m|kn|kgf?|kp|lb[fs]?|kips?|ton[a-z]*|[mc]m|sq)(?![a-z])"
)
_MULTIPLE = re.compile(r"(?i)(?<!at )(?:10 ?\^|[x×] ?10|\b1e\d|\b1000\b)")
_TITLE_UNIT = re.compile(r"(?i)\b(?:ksi|psi|k(?:gf?|p)/[mc]m|kN/cm)[²2]?(?!\w)")


def plausible_units(ranges: np.ndarray) -> str:
    low, high = _USUAL_RANGES
    sizes = {unit: units.factor(unit, "stress") or 1.0 for unit in ("psi", "kPa", "Pa")}
    found = [
        f"`stress_unit: {unit}`" for unit, size in sizes.items() if low < np.median(ranges) * size < high
    ]
    return " or ".join(found) or "`stress_unit`"


def unit_size(rows: SelectedRows, column: Column, options: ReadOptions) -> float:
    """Give the MPa that one unit of the column stands for."""
    origin, given = rows.table.origin, options.stress_unit
    if given is not None:
        size = (isinstance(given, str) and units.factor(given, "stress")) or readings(given)[0]
        if not size > 0:
            hint = suggest(given, units.examples("stress").split(", "))
            raise InputError(f"{origin}: `stress_unit: {given}` is no unit of stress. {hint}")
        if size > (1 + ROUNDING) * (units.factor(unit_in_header(column), "stress") or np.inf):
            origin.doubt(
                "setting_contradicts_header",
                f"{column} is in {unit_in_header(column)}, but `stress_unit: {given}` makes its stresses "
                "higher. Correct the header, or remove the setting.",
            )
        origin.note(f"One unit of {column} is {size:.6g} MPa, as `stress_unit` says.")
        return size
    unit = unit_in_header(column)
    foreign = units.kind_of(column.unit) == "force" or _FOREIGN_UNIT.search(column.header)
    if (foreign and not unit) or _MULTIPLE.search(plain(column.header)):
        raise InputError(
            f"{origin}, {column}: this is not a stress in a known unit. Set `stress_unit` to the MPa that "
            "one unit of it stands for (for a force in kN: 1000 / area in mm²)."
        )
    if not unit and not any(units.factor(mark, "stress") for mark in rows.marks[column]):
        for title in origin.title + origin.footnotes:
            if found := _TITLE_UNIT.search(title):
                raise InputError(
                    f"{origin}, {column}: has no unit, and the file also says {shown(title)}. "
                    f"Set `stress_unit: {found[0]}` or `stress_unit: MPa`."
                )
        origin.note(f"No unit is given for {column}: MPa is assumed.")
    size = units.factor(unit, "stress") or 1.0
    if size != 1:
        origin.note(f"The values in {column} are converted from {unit} to MPa.")
    return size


def unit_in_header(column: Column) -> str:
    """Find the unit of stress anywhere in the header, as in "Stress (ksi, R = 0)"; "" if there is none."""
    pieces = [column.unit, *re.findall(r"[^\s()\[\],;_±*]+", column.header)]
    pieces += re.findall(r"(?i)[kp]si$|[kmg]pa$", column.header)
    return next((one for one in pieces if units.factor(one, "stress") and one.lower() != "bar"), "")


def in_mpa(rows: SelectedRows, column: Column, size: float) -> np.ndarray:
    values = unlogged(rows.table, column, IMPOSSIBLE_STRESS / size, natural_above=_LARGEST_LOG10)
    own = [
        units.factor(mark, "stress") if mark and not is_footnote(mark) else None
        for mark in rows.marks.get(column, [])
    ]
    stated = set(filter(None, own))
    if len(stated) == 1 and not unit_in_header(column):  # the first cell's unit holds for all
        size = stated.pop()
    return values * np.array([one or size for one in own] or size)
