"""A row's axles are counted, and the table is searched for loads that its columns of loads leave out."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from spanlife.core.arrays import Flags, Floats
from spanlife.core.caveat import Caveat
from spanlife.files import units
from spanlife.files.headers import Column
from spanlife.traffic.formats.table_cells import Cells
from spanlife.traffic.formats.table_columns import Family, axle_number, families, names_a_load, names_a_wheel

#: A pattern is the table's rule if this share of the rows show it.
_NEARLY_ALL = 0.95
#: A sign of missing load is more than a few bad records if more than this share of the rows show it.
_FEW_ROWS = 0.01
#: A wheel that weighs nothing halves its axle, which matters above this share of the rows.
_MANY_ROWS = 0.05
#: A gross weight confirms the axles' sum unless it is higher by this share and by so many kN, a light axle.
_GROSS_TOLERANCE, _LIGHTEST_AXLE = 0.05, 10.0
#: Values are like the loads if their median is within this factor of theirs.
_ALIKE = 2.5
#: The axles of a tandem are at most this far apart, m.
_TANDEM = 2.0


@dataclass(frozen=True)
class Axles:
    """Each array has a row per vehicle. `loads` and `spacings` (0 for the first) have a column per axle."""

    loads: Floats
    spacings: Floats
    #: How many axles each vehicle has, and how many there are up to its last load.
    count: Floats
    loaded: Floats
    #: Which vehicles have a spacing that leads to no load, and that their number of axles does not explain.
    spacing_left_over: Flags


def from_positions(positions: Floats) -> Floats:
    """Turn distances from the first axle, with or without its own 0, into spacings."""
    positions = np.nan_to_num(positions)
    if not positions[:, 0].any() and positions.shape[1] > 1:
        positions = positions[:, 1:]
    return np.where(positions != 0, np.diff(positions, prepend=0), np.nan)


def are_positions(spacings: Floats) -> bool:
    """Tell whether these seem to be distances from the first axle.

    Those rise from axle to axle in every vehicle. Real spacings do so only in some with three axles.
    """
    steps = from_positions(spacings)
    counts = np.count_nonzero(~np.isnan(steps), axis=1)
    steps, counts = steps[counts > 1], counts[counts > 1]
    if not len(steps) or np.mean(~(steps <= 0).any(axis=1)) < _NEARLY_ALL:
        return False
    return bool(counts.max() > 2 or np.median(steps[:, 1]) < _TANDEM)


def count_axles(loads: Floats, spacings: Floats, declared: Floats) -> Axles:
    """`declared` holds the table's own numbers of axles, or NaN."""
    rows, width = loads.shape
    if spacings.shape[1] >= width > 1 and np.mean(np.nan_to_num(spacings[:, 0]) == 0) > 0.5:
        spacings = spacings[:, 1:]  # measured from the previous axle, so the first is 0
    spacings = np.hstack([np.zeros((rows, 1)), spacings, np.full(loads.shape, np.nan)])
    loaded, reached = (_up_to_last(np.nan_to_num(values) != 0) for values in (loads, spacings))
    spaced = np.minimum(reached, width)
    # A spacing that leads to no load marks an axle that weighed 0, unless it is every vehicle's overhang.
    weighed = loaded > 0
    # Only vehicles with fewer axles than columns can prove that.
    proven = (weighed & (loaded < width)).any() and np.mean((reached == loaded + 1)[weighed]) >= _NEARLY_ALL
    overhangs = proven or np.count_nonzero(weighed & (spaced > loaded)) > np.count_nonzero(weighed) / 2
    found = np.where(overhangs & weighed, loaded, np.fmax(loaded, spaced))
    count = np.where(np.isnan(declared), found, declared)
    left_over = np.isnan(declared) & (reached > (loaded + 1 if proven else count)) & weighed
    loads = np.where(np.isnan(loads).all(axis=1, keepdims=True), 0, loads)  # it passed unweighed
    return Axles(loads, spacings[:, :width], count, loaded, left_over)


def _up_to_last(marked: Flags) -> Floats:
    """For each row, count the columns up to its last marked one."""
    return (marked * np.arange(1.0, marked.shape[1] + 1)).max(axis=1)


class MissingLoads:
    """Gathers, over one file's batches, the signs that its vehicles are read lighter than they are."""

    def __init__(self) -> None:
        self._rows = self._left_over = self._too_light = self._one_wheel = 0
        #: For each unused column that looks like loads: its rows that no gross weight shows to be complete.
        self._unused: Counter[Column] = Counter()
        self._filled: Counter[Column] = Counter()
        #: Likewise for the first column of axle loads, if its name is that of a wheel.
        self._wheel: Counter[Column] = Counter()

    def add(self, cells: Cells, axles: Axles, gross: Floats, left_share: Floats | None) -> None:
        total = np.nansum(axles.loads, axis=1)
        too_light = (gross - total > np.maximum(_GROSS_TOLERANCE * total, _LIGHTEST_AXLE)) & (total > 0)
        complete = (gross > 0) & ~too_light
        self._rows += len(total)
        self._left_over += int(np.count_nonzero(axles.spacing_left_over & ~complete))
        self._too_light += int(np.count_nonzero(too_light & (axles.loaded == axles.loads.shape[1])))
        if left_share is not None and "loads" not in cells.layout.roles:
            self._one_wheel += int(np.count_nonzero(((left_share <= 0) | (left_share >= 1)).any(axis=1)))
        if (first := cells.layout.column("loads")) and names_a_wheel(first):
            self._wheel[first] += int(np.count_nonzero(~complete))
        for column, filled in _like_loads(cells, axles):
            self._filled[column] += int(np.count_nonzero(filled))
            self._unused[column] += int(np.count_nonzero(filled & ~complete))

    def caveats(self) -> list[Caveat]:
        """Give the one doubt that points most nearly at the cause."""
        # Where gross weights confirm most rows, a column holds something else, such as groups of axles.
        if unused := [one for one, count in self._unused.items() if count > self._filled[one] / 2]:
            more = f" and {len(unused) - 1} more" if len(unused) > 1 else ""
            text = (
                f"{unused[0]}{more} may hold loads, and none of that is read. Name every axle in "
                "`columns.loads`, or the two wheels in `columns.left_loads` and `columns.right_loads`."
            )
            return [Caveat.doubt("unused_load_column", text)]
        if wheels := [column for column, count in self._wheel.items() if count > self._rows / 2]:
            text = (
                f"{wheels[0]} is read as a whole axle, and its name is that of a wheel. If only one wheel of "
                "each axle was weighed, name those columns in both `columns.left_loads` and "
                "`columns.right_loads`, in place of `columns.loads`."
            )
            return [Caveat.doubt("wheel_read_as_axle", text)]
        cure = "A column of loads seems to be missing: check the header, and `columns.loads`."
        if self._left_over:
            text = f"{self._left_over:,} of {self._rows:,} vehicles have a spacing with no axle behind it."
            caveat = Caveat.doubt if self._left_over > _FEW_ROWS * self._rows else Caveat.warning
            return [caveat("spacing_without_axle", f"{text} {cure}")]
        if self._too_light > max(_FEW_ROWS * self._rows, 1):
            text = f"{self._too_light:,} vehicles fill every column of loads, and their gross weight is more."
            return [Caveat.doubt("axles_missing", f"{text} {cure}")]
        if self._one_wheel > _MANY_ROWS * self._rows:
            text = (
                f"{self._one_wheel:,} of {self._rows:,} vehicles have an axle with load on one wheel only. "
                "If a sensor was out, name that period in `leave_out`."
            )
            return [Caveat.doubt("one_wheel_unweighed", text)]
        return []


def _like_loads(cells: Cells, axles: Axles) -> list[tuple[Column, Flags]]:
    """List the unused columns that look like loads by name, unit or values, and the rows that they fill."""
    found = []
    for words, family in families(cells.layout.free).items():
        for column in family:
            kind = units.kind_of(column.unit)
            if kind not in (None, "force"):
                continue
            values = np.nan_to_num(cells.table.rough_numbers(column))
            if values.any() and (
                kind or names_a_load(words) or _follows_axles(cells, axles, family, column, values)
            ):
                found.append((column, values != 0))
    return found


def _follows_axles(cells: Cells, axles: Axles, family: Family, column: Column, values: Floats) -> bool:
    """Tell whether a column is filled where the axle of its number is, with values like the loads."""
    number, width = axle_number(column), axles.loads.shape[1]
    if not 1 <= number <= width + 1:
        return False
    has_axle, filled = axles.loaded >= min(number, width), values != 0
    if number > width:
        follows = has_axle[filled].all()
    else:
        follows = np.mean(has_axle == filled) >= _NEARLY_ALL and (len(family) == width or not has_axle.all())
    neighbour = cells.layout.roles[cells.layout.load_roles[0]][min(number, width) - 1]
    loads = np.nan_to_num(cells.table.rough_numbers(neighbour)) if follows else np.zeros(0)
    return bool(
        loads.any() and 1 / _ALIKE < np.median(values[filled]) / np.median(loads[loads != 0]) < _ALIKE
    )
