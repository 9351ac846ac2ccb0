"""A table's lives are converted to single cycles."""

import re

import numpy as np

from spanlife.core.errors import InputError
from spanlife.files import units
from spanlife.files.cells import shown
from spanlife.files.headers import Column
from spanlife.files.table import Table
from spanlife.resistance.reading import names
from spanlife.resistance.reading.numbers import require_positive, unlogged
from spanlife.resistance.reading.settings import ReadOptions

#: No test has run this long, even on an ultrasonic rig.
_IMPOSSIBLE_LIFE = 1e12
#: A life this long under a header such as "millions" shows that the column is in single cycles after all.
_IMPOSSIBLE_SCALED_LIFE = 2e10
#: A series whose longest life is below this may be in thousands of cycles.
_SHORT_SERIES = 20_000
#: A "log N" above this is a natural logarithm: ln N passes it at 36,000 cycles, and log10 N never does.
_LARGEST_LOG10 = 10.5


def lives(table: Table, column: Column, options: ReadOptions, main: bool = True) -> np.ndarray:
    """Give the lives in cycles. An infinite cell stands for a run-out without a count."""
    origin = table.origin
    size = options.cycles_unit or names.cycles_per_unit(column)
    if options.cycles_unit is None and units.kind_of(column.unit) == "duration":
        raise InputError(
            f"{origin}, {column}: is a time. Set `cycles_unit` to the cycles in one {column.unit}."
        )
    if size > names.cycles_per_unit(column) > 1:
        origin.doubt(
            "setting_contradicts_header",
            f"{column} is in units of {names.cycles_per_unit(column):,.10g}, but `cycles_unit` makes its "
            "lives longer. Correct the header, or remove the setting.",
        )
    cells = table.values(column)
    uncounted = np.array([cell == np.inf for cell in cells], dtype=bool)
    table = table.with_cells(column, ["" if cell == np.inf else cell for cell in cells])
    values = unlogged(table, column, _IMPOSSIBLE_LIFE / size, natural_above=_LARGEST_LOG10)
    values = np.round(values * size, 6)
    if not main:
        values[values == 0] = np.nan
    require_positive(table, column, values, "number of cycles")
    if main:
        origin.note(
            f"The cycles are read from {column}" + (f", in units of {size:,.10g}." if size != 1 else ".")
        )
        if options.cycles_unit is None and not uncounted.all():
            _check_sizes(table, column, values, size)
    return np.where(uncounted, options.runout_cycles or np.nan, values)


def _check_sizes(table: Table, column: Column, values: np.ndarray, size: float) -> None:
    """Lives that are far too long or short betray a multiple that the header does not state, or misstates."""
    longest = np.nanmax(values)
    if longest > (_IMPOSSIBLE_LIFE if size == 1 else _IMPOSSIBLE_SCALED_LIFE):
        raise InputError(
            f"{table.place(int(np.nanargmax(values)), column)}: {longest:.3g} cycles are impossible. Correct "
            "it, or set `cycles_unit` (1 if the column is in single cycles)."
        )
    if size >= 1e3 or names.logarithm(column):
        return
    beside = [text for one in table.columns[column.index + 1 :][:1] for text in table.texts(one)]
    halves = beside and all(re.fullmatch(r"\d{3,}", text) for text in beside)
    if longest < 1000 and table.origin.separator == "," and halves:
        raise InputError(
            f"{table.place(0, column)}: a number may have been cut at its decimal comma or thousands "
            "separator. Put such numbers in quotes, or set `cycles_unit: 1` if the lives are that short."
        )
    fractional = (values / size) % 1 > 0
    short = np.flatnonzero(fractional & (values < 1000))
    computed = longest >= 1e5 and fractional[values >= 1000].mean() > 0.5  # as when read off a plot
    if len(short) and not computed:
        cell = table.values(column)[short[0]]
        grouped = isinstance(cell, str) and re.fullmatch(r"[1-9]\d{0,2}([.,])\d{3}", cell)
        mark = "comma" if grouped and grouped[1] == "." else "point"
        other = f", or `decimal: {mark}` if it is {values[short[0]] * 1000:.0f}" if grouped else ""
        raise InputError(
            f"{table.place(short[0], column)}: {shown(cell)} is not a whole number of cycles. Correct it, or "
            "set `cycles_unit` (1000 if the column is in thousands, 1e6 in millions, 1 in single "
            f"cycles){other}."
        )
    if longest < _SHORT_SERIES:
        table.origin.warn(
            "lives_very_short",
            f"the longest life in {column} is only {longest:,.0f} cycles. If the column is in thousands, set "
            "`cycles_unit: 1000`; `cycles_unit: 1` confirms it as it is.",
        )
