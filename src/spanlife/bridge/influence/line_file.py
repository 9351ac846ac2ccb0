"""Influence lines from a table, as a finite-element program exports them."""

import re
from collections.abc import Iterable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from spanlife.bridge.influence.columns import SETTING, Layout, find_layout, is_header, ordinate_scale
from spanlife.bridge.influence.lines import SAME_PLACE, DetailLines, InfluenceLine
from spanlife.bridge.settings import InfluenceOptions
from spanlife.core.arrays import Floats
from spanlife.core.errors import InputError
from spanlife.core.paths import PathLike, find_files
from spanlife.files import units
from spanlife.files.cells import readings, shown
from spanlife.files.headers import Column
from spanlife.files.reader import read_table
from spanlife.files.summary_rows import refuse_summary_rows
from spanlife.files.table import Table

#: How far a line may reach beyond the end supports, as a part of the bridge's length.
OVERHANG = 0.25
#: A line that covers less of the bridge than this may be in another unit, or belong to another bridge.
LEAST_COVER = 0.9
#: Even a deck plate feels a wheel over more than this length (m).
SHORTEST_LINE = 1.0
#: A line that stops inside the bridge at more than this part of its peak has been cut off.
CUT_OFF = 0.2
_LOAD = re.compile(r"(\d[\d.,]*) ?([A-Za-z]+)\b")
_OTHER_UNIT = re.compile(r"\b(?:N[ ·*-]?m?m|MN[ ·*-]?m|kN[ ·*-]?[cm]m|kips?|lbf?)\b")


def read_influence(path: PathLike, options: InfluenceOptions, length: float) -> DetailLines:
    """One line for all lanes, or one for each, on a bridge of `length` m.

    The points are joined by straight lines, and a position given twice is a jump.
    """
    need = f"a position (x) and ordinates; name them with `{SETTING}`"
    table = read_table(
        one_file(path, "influence_line"),
        options,
        lambda found: is_header(found, options),
        need,
        headerless=True,
    )
    refuse_summary_rows(table)
    if len(table) < 2:
        raise InputError(f"{table.origin}: an influence line needs at least two rows of numbers. Add points.")
    layout = find_layout(table, options)
    positions = table.quantity(layout.position, "length", options.position_unit, default="m")
    _check_positions(table, layout, positions, length)
    lanes = _lanes(table, layout.lane) if layout.lane else None
    lines: dict[int | None, InfluenceLine] = {}
    for lane, column in layout.ordinates.items():
        ordinates = table.numbers(column) * ordinate_scale(table, column, options.unit_load)
        for key in [lane] if lanes is None else sorted(set(lanes.tolist())):
            rows = np.arange(len(table)) if lanes is None else np.flatnonzero(lanes == key)
            lines[key] = _line(table, column, rows, positions, ordinates)
    if not any(line.peak for line in lines.values()):
        raise InputError(f"{table.origin}: every ordinate is zero. Check the export, or set `{SETTING}`.")
    check_ends(table, lines.values(), length)
    check_title(table, options)
    described = [
        f"{column} ({'all lanes' if key is None else f'lane {key}'})"
        for key, column in layout.ordinates.items()
    ]
    source = (
        f"{layout.ordinates[None]}, by the lanes in {layout.lane}" if layout.lane else ", ".join(described)
    )
    notes = (*table.notes, f"The positions are in {layout.position}, the ordinates in {source}.")
    by_lane = {lane: line for lane, line in sorted(lines.items()) if lane is not None}
    return DetailLines(by_lane or lines[None], notes, tuple(table.caveats))


def one_file(path: PathLike, key: str) -> Path:
    """The file that the setting `key` names."""
    first, *others = find_files(path)
    if others:
        raise InputError(f"{key}: '{path}' matches {len(others) + 1} files. Name one.")
    return first


def _check_positions(table: Table, layout: Layout, positions: Floats, length: float) -> None:
    if not np.isfinite(positions).all():
        place = table.place(int(np.argmin(np.isfinite(positions))), layout.position)
        raise InputError(
            f"{place}: the position is missing. Add it, or set `last_row` if the table ends above."
        )
    check_reach(table, positions, length)


def check_reach(table: Table, positions: Floats, length: float) -> None:
    """Refuse or doubt positions that do not suit a bridge of `length` m."""
    first, last = positions.min(), positions.max()
    reach = f"the line runs from {first:g} to {last:g} m, and the bridge from 0 to {length:g} m"
    if first < -OVERHANG * length or last > (1 + OVERHANG) * length:
        raise InputError(
            f"{table.origin}: {reach}. Measure the positions from the left end, "
            "and check `spans` and `position_unit`."
        )
    if last - first <= SHORTEST_LINE and last - first < length / 2:
        text = f"{reach}. Give the positions in metres, not as fractions of the span; or set `position_unit`."
        table.origin.doubt("influence_line_tiny", text)
    elif last - first < LEAST_COVER * length:
        table.origin.warn(
            "influence_line_short",
            f"{reach}. Loads elsewhere have no effect; check `spans` and `position_unit`.",
        )


def check_ends(table: Table, lines: Iterable[InfluenceLine], length: float) -> None:
    """Doubt a line of which a part is missing, such as one half of a symmetric one."""
    margin = (1 - LEAST_COVER) * length
    for line in lines:
        x, y = line.sampled()
        if any(margin < x[end] < length - margin and abs(y[end]) > CUT_OFF * line.peak for end in (0, -1)):
            text = (
                f"a line runs from {x[0]:g} to {x[-1]:g} m only, and has not come down to zero there. Loads "
                "beyond it have no effect. Export the whole line, and check `last_row` and `position_unit`."
            )
            table.origin.doubt("influence_line_cut", text)


def check_title(table: Table, options: InfluenceOptions) -> None:
    """Doubt a title that speaks of another load than 1 kN, or of another unit, unless `unit_load` is set."""
    for line in table.origin.title if options.unit_load is None else []:
        loads = [(readings(number), units.factor(unit, "force")) for number, unit in _LOAD.findall(line)]
        other_load = any(size and not np.isclose(np.array(values) * size, 1).any() for values, size in loads)
        if other_load or _OTHER_UNIT.search(line):
            text = (
                f"the title {shown(line)} speaks of a load or a unit, and only the columns' headers are "
                "read. Put the "
                "ordinates' unit in their header if it is not kN and m, and set `unit_load` in kN (1 "
                "confirms it)."
            )
            table.origin.doubt("influence_title_unread", text)


def _lanes(table: Table, column: Column) -> NDArray[np.int64]:
    """Each row's lane. An empty cell continues the one above, as under a merged cell."""
    lanes: list[int] = []
    for row, text in enumerate(table.texts(column)):
        found = re.fullmatch(r"[^\d-]*(\d{1,3})(?:[.,]0*)?", text)
        if not found and (text or not lanes):
            raise InputError(
                f"{table.place(row, column)}: '{text[:40]}' is no lane. Give its number, from 1."
            )
        lanes.append(int(found[1]) if found else lanes[-1])
    return np.array(lanes)


def _line(table: Table, column: Column, rows: NDArray[np.intp], x: Floats, y: Floats) -> InfluenceLine:
    missing = np.isnan(y[rows])
    if missing.any():
        raise InputError(
            f"{table.place(rows[missing][0], column)}: the ordinate is missing. Add it, or remove the row. "
            "Lanes with different positions go below each other, with a column 'lane'."
        )
    rows = _from_left_to_right(table, column, rows, x, y)
    # Of three points at one position, the middle one would be lost.
    inner = (x[rows[2:]] - x[rows[:-2]] <= SAME_PLACE) & (np.diff(y[rows])[:-1] * np.diff(y[rows])[1:] < 0)
    if inner.any():
        raise InputError(
            f"{table.place(rows[1:-1][inner][0], column)}: this position has three ordinates. "
            "For a jump give two: the one on its left, then the one on its right."
        )
    try:
        return InfluenceLine.through(x[rows], y[rows])
    except InputError as error:
        raise InputError(f"{table.origin}, {column}: {error}") from None


def _from_left_to_right(
    table: Table, column: Column, rows: NDArray[np.intp], x: Floats, y: Floats
) -> NDArray[np.intp]:
    steps = np.diff(x[rows])
    if (steps >= -SAME_PLACE).all():
        return rows
    if (steps <= SAME_PLACE).all():
        table.origin.note("The rows run from right to left.")
        return rows[::-1]
    back = table.place(rows[1:][steps < -SAME_PLACE][0], column)
    rows = rows[np.argsort(x[rows], kind="stable")]
    if np.any((np.diff(x[rows]) <= SAME_PLACE) & (np.diff(y[rows]) != 0)):
        raise InputError(
            f"{back}: the positions turn back here, and some have two ordinates. Sort the rows from left to "
            "right; if they hold several lanes, add a column 'lane'."
        )
    table.origin.warn(
        "influence_line_sorted",
        "the positions are not in order. They were sorted, and taken as points of one line.",
    )
    return rows
