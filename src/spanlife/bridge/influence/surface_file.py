"""An influence surface is read from a long table of points or from a grid, as finite elements give them."""

import re
from dataclasses import dataclass

import numpy as np

from spanlife.bridge.influence.columns import POSITION, SETTING, ordinate_column, ordinate_scale
from spanlife.bridge.influence.line_file import LEAST_COVER, check_ends, check_reach, check_title, one_file
from spanlife.bridge.influence.lines import DetailLines
from spanlife.bridge.influence.surface import InfluenceSurface, SurfaceLines
from spanlife.bridge.settings import DetailOptions, InfluenceOptions
from spanlife.core.arrays import Floats, Integers
from spanlife.core.errors import InputError
from spanlife.files import units
from spanlife.files.cells import is_number
from spanlife.files.headers import Column
from spanlife.files.reader import read_table
from spanlife.files.summary_rows import refuse_summary_rows
from spanlife.files.table import Table

#: Nodes within this distance (m) of a grid line are on it: exports round their coordinates.
SAME_GRID_LINE = 1e-3
#: Two ordinates of one node, as neighbouring elements give them, may differ by this part of the peak.
SAME_ORDINATE = 0.01
_WORDS = "global|coord|coordinate|koordinate|pos|position|location|load|node|distance"
_ACROSS = re.compile(
    rf"(?:(?:{_WORDS}) ?)*(?:y|coor ?2|transverse|lateral|across|offset|quer)(?: ?(?:{_WORDS}|offset))*"
)
_ALONG = re.compile(rf"(?:(?:{_WORDS}) ?)*(?:x|coor ?1|longitudinal|along)(?: ?(?:{_WORDS}))*")
_HEIGHT = re.compile(rf"(?:(?:{_WORDS}) ?)*(?:z|coor ?3)(?: ?(?:{_WORDS}))*")
_GRID_HEAD = re.compile(
    r"(?:y ?[=:]? ?)?(?P<number>[-+−]?[\d.,]+(?:e[-+]?\d+)?) ?[\[(]?(?P<unit>[a-z]*)[\])]?", re.I
)
#: No deck is wider than this (m).
WIDEST_DECK = 100.0
NEED = (
    f"the columns x, y and ordinate (name them with `{SETTING}`), or a grid with y in its first row and x "
    "in its first column"
)


@dataclass(frozen=True)
class _Points:
    """Ordinates at points in m, with the table's row of each, and a sentence on where they stood."""

    x: Floats
    y: Floats
    ordinates: Floats
    rows: Integers
    layout: str


def read_surface(detail: DetailOptions, length: float, seed: int) -> DetailLines:
    """Read the detail's surface, on a bridge of `length` m, and cut it along the lanes."""
    path = one_file(detail.influence_surface or "", "influence_surface")
    table = read_table(path, detail, lambda found: _is_header(found, detail), NEED, headerless=True)
    if len(table) < 2:
        raise InputError(f"{table.origin}: a surface needs at least two rows of numbers. Add points.")
    refuse_summary_rows(table)
    points = _grid_points(table, detail) if _is_grid(table, detail) else _listed_points(table, detail)
    surface = _on_grid(table, points)
    _check_orientation(table, surface, length)
    check_reach(table, surface.x, length)
    check_title(table, detail)
    lines = SurfaceLines(surface, detail, seed)
    check_ends(table, lines.values(), length)
    size = (
        f"It has {len(surface.x)} by {len(surface.y)} points, with y from {surface.y[0]:g} to "
        f"{surface.y[-1]:g} m."
    )
    return DetailLines(lines, (*table.notes, points.layout, size), tuple(table.caveats))


def _is_header(columns: list[Column], options: InfluenceOptions) -> bool:
    given = options.influence_columns or {}
    across = any(one.matches(given["y"]) if "y" in given else _ACROSS.fullmatch(one.name) for one in columns)
    return (across and len(columns) > 2) or _heads_a_grid(columns)


def _heads_a_grid(columns: list[Column]) -> bool:
    return (
        len(columns) > 2
        and not is_number(columns[0].header)
        and all(is_number(_y_text(one)) for one in columns[1:])
    )


def _y_text(column: Column) -> str:
    """The number in a grid's head, such as ``2.5``, ``y=2.5`` or ``2.5 m``."""
    found = _GRID_HEAD.fullmatch(column.header)
    return found["number"] if found else ""


def _check_orientation(table: Table, surface: InfluenceSurface, length: float) -> None:
    along, across = np.ptp(surface.x), np.ptp(surface.y)
    if abs(across - length) < (1 - LEAST_COVER) * length < length - along:
        text = (
            f"x covers {along:g} m and y covers {across:g} m, on a bridge of {length:g} m. x must run along "
            "the bridge: "
            f"transpose a grid, or name a list's columns with `{SETTING}`."
        )
        table.origin.doubt("surface_transposed", text)
    if across > WIDEST_DECK:
        raise InputError(
            f"{table.origin}: y covers {across:,g} m, more than any deck. Give its unit in its header, as "
            "in `y [mm]`, or set `position_unit`."
        )


def _is_grid(table: Table, options: InfluenceOptions) -> bool:
    """Of bare numbers, three columns are a list if the second repeats its values, as the y of a grid must."""
    if any(column.header for column in table.columns):
        return _heads_a_grid(table.columns)
    if options.influence_columns or len(table.columns) < 3:
        return False
    if len(table.columns) == 3:
        return len(np.unique(table.numbers(table.columns[0])[1:])) == len(table) - 1
    first_row = np.diff([table.numbers(column)[0] for column in table.columns[1:]])
    return bool((first_row > 0).all() or (first_row < 0).all())


def _grid_points(table: Table, options: InfluenceOptions) -> _Points:
    corner, *columns = table.columns
    rows = np.arange(len(table))
    if not any(column.header for column in columns):
        y, rows = np.array([table.numbers(column)[0] for column in columns]), rows[1:]
    else:  # the header's numbers are read like those of a column, with the table's decimal mark
        heads = table.take(np.zeros(len(columns), int)).with_cells(
            corner, [_y_text(column) for column in columns]
        )
        y = heads.numbers(corner)
    unit = options.position_unit or (corner.unit if units.factor(corner.unit, "length") else "m")
    if re.fullmatch(r"y x", corner.name):
        raise InputError(
            f"{table.origin}: the corner '{corner.header}' puts y in the first column. Transpose the grid: "
            "x belongs there."
        )
    heads_units = {found["unit"] for column in columns if (found := _GRID_HEAD.fullmatch(column.header))} - {
        ""
    }
    y_unit = units.factor(options.position_unit or min(heads_units, default=unit), "length")
    if y_unit is None or len(heads_units) > 1:
        raise InputError(
            f"{table.origin}: the first row's values of y need one unit of length, or none. Correct them."
        )
    x, y = table.take(rows).quantity(corner, "length", unit), y * y_unit
    # A unit in the corner that is no length is that of the ordinates.
    of_ordinates = Column(
        corner.index, corner.header, unit="" if units.factor(corner.unit, "length") else corner.unit
    )
    ordinates = np.column_stack([table.numbers(column)[rows] for column in columns]) * ordinate_scale(
        table, of_ordinates, options.unit_load
    )
    layout = "The table is a grid, with y in its first row and x in its first column."
    return _Points(
        np.repeat(x, len(y)), np.tile(y, len(x)), ordinates.ravel(), np.repeat(rows, len(y)), layout
    )


def _listed_points(table: Table, options: InfluenceOptions) -> _Points:
    along, across, ordinate = _columns(table, options)
    x = table.quantity(along, "length", options.position_unit, default="m")
    y = table.quantity(across, "length", options.position_unit, default=along.unit or "m")
    ordinates = table.numbers(ordinate) * ordinate_scale(table, ordinate, options.unit_load)
    return _Points(
        x,
        y,
        ordinates,
        np.arange(len(table)),
        f"x is in {along}, y in {across}, and the ordinates in {ordinate}.",
    )


def _columns(table: Table, options: InfluenceOptions) -> tuple[Column, Column, Column]:
    given = {key: table.column(text, SETTING) for key, text in (options.influence_columns or {}).items()}
    if unknown := given.keys() - {"x", "y", "ordinate"}:
        raise InputError(f"{SETTING}: a surface has x, y and ordinate, and no '{min(unknown)}'. Rename it.")
    filled = [column for column in table.columns if not table.empty(column).all()]
    if len(filled) == 3 and not any(column.header for column in filled):
        given = dict(zip(("x", "y", "ordinate"), filled, strict=True)) | given
    for key, patterns in (("y", [_ACROSS]), ("x", [_ALONG, POSITION])):
        free = [column for column in filled if column not in given.values()]
        matches = ([column for column in free if pattern.fullmatch(column.name)] for pattern in patterns)
        if key not in given and len(found := next(filter(None, matches), [])) == 1:
            given[key] = found[0]
    others = [column for column in filled if column not in given.values()]
    # A column z is the deck's level if there is another candidate, and else the height of the surface.
    ordinates = ordinate_column(table, [one for one in others if not _HEIGHT.fullmatch(one.name)]) or [
        one for one in others if _HEIGHT.fullmatch(one.name) and len(np.unique(table.rough_numbers(one))) > 1
    ]
    if "ordinate" not in given and len(ordinates) == 1:
        given["ordinate"] = ordinates[0]
    if missing := [key for key in ("x", "y", "ordinate") if key not in given]:
        raise InputError(
            f"{table.origin}: it is not clear which column holds {' and '.join(missing)}. Name the columns, "
            "by "
            f"header or by position, as in `{SETTING}: {{x: 1, y: 2, ordinate: 3}}`."
        )
    return given["x"], given["y"], given["ordinate"]


def _on_grid(table: Table, points: _Points) -> InfluenceSurface:
    missing = ~np.isfinite(points.x + points.y + points.ordinates)
    if missing.any():
        raise InputError(
            f"{table.place(points.rows[missing][0])}: a coordinate or an ordinate is missing. Add it."
        )
    (x, i), (y, j) = _grid_lines(points.x), _grid_lines(points.y)
    if min(len(x), len(y)) < 2:
        raise InputError(
            f"{table.origin}: a surface needs at least two values of x and two of y. If z runs across the "
            f"deck, set `{SETTING}: {{y: z}}`. For a line, use "
            "`influence_line`."
        )
    nodes, node, repeats = np.unique(i * len(y) + j, return_inverse=True, return_counts=True)
    if len(nodes) < len(x) * len(y):
        row, column = divmod(int(np.argmax(np.r_[nodes, -1] != np.arange(len(nodes) + 1))), len(y))
        raise InputError(
            f"{table.origin}: the points fill no rectangular grid, since none is at x = {x[row]:g} m, y = "
            f"{y[column]:g} m. Export the surface on a grid of load positions; its steps need not be equal."
        )
    ordinates = np.bincount(node, points.ordinates) / repeats
    peak = np.abs(ordinates).max()
    apart = np.abs(points.ordinates - ordinates[node]) > SAME_ORDINATE * peak / 2
    if apart.any():
        first = int(np.argmax(apart))
        raise InputError(
            f"{table.place(points.rows[first])}: the point x = {points.x[first]:g} m, y = "
            f"{points.y[first]:g} m has "
            "different ordinates. Keep one load case in the file; for a jump, set its two sides 2 mm apart."
        )
    if not peak:
        raise InputError(f"{table.origin}: every ordinate is zero. Check the export, or set `{SETTING}`.")
    return InfluenceSurface(x, y, ordinates.reshape(len(x), len(y)))


def _grid_lines(coordinates: Floats) -> tuple[Floats, Integers]:
    """The grid's lines in ascending order, and the line of each coordinate."""
    values, index = np.unique(coordinates, return_inverse=True)
    opens = np.diff(values, prepend=-np.inf) > SAME_GRID_LINE
    return values[opens], (np.cumsum(opens) - 1)[index]
