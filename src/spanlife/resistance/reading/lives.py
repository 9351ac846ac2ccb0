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
from spanlife.resistance.reading.plausibility import LONGEST_USUAL_FAILURE, LOWEST_SLOPE, slope_of
from spanlife.resistance.reading.settings import ReadOptions

#: No test has run this long, even on an ultrasonic rig.
_IMPOSSIBLE_LIFE = 1e12
#: A life this long under a header such as "millions" shows that the column is in single cycles after all.
_IMPOSSIBLE_SCALED_LIFE = 2e10
#: A series whose longest life is below this may be in thousands of cycles.
_SHORT_SERIES = 20_000
#: Half of a series' lives lie above this, even in low-cycle fatigue.
_SHORTEST_USUAL_LIFE = 2000
#: A "log N" above this is a natural logarithm: ln N passes it at 36,000 cycles, and log10 N never does.
_LARGEST_LOG10 = 10.5


def lives(table: Table, column: Column, options: ReadOptions, stress: np.ndarray) -> np.ndarray:
    """Give the lives in cycles. An infinite cell stands for a run-out without a count."""
    cells = table.values(column)
    uncounted = np.array([cell == np.inf for cell in cells], dtype=bool)
    table = table.with_cells(column, ["" if cell == np.inf else cell for cell in cells])
    values, size = _in_cycles(table, column, options)
    require_positive(table, column, values, "number of cycles")
    table.origin.note(
        f"The cycles are read from {column}" + (f", in units of {size:,.10g}." if size != 1 else ".")
    )
    if options.cycles_unit is None and not uncounted.all():
        _refuse_impossible(table, column, values, size)
        if size < 1e3 and (options.cycles_are or names.logarithm(column)) in (None, "cycles"):
            _check_short_lives(table, column, values, size, stress)
    return np.where(uncounted, options.runout_cycles or np.nan, values)


def prior_lives(table: Table, column: Column | None, options: ReadOptions, stress: np.ndarray) -> np.ndarray:
    """Give the cycles that retests bore at their earlier `stress`, and NaN for fresh specimens."""
    values = np.full(len(table), np.nan)
    if column is not None:
        values = _in_cycles(table, column, options)[0]
        values[values == 0] = np.nan
        require_positive(table, column, values, "number of cycles")
    halves = np.flatnonzero(np.isnan(values) != np.isnan(stress))
    if len(halves):
        raise InputError(
            f"{table.place(halves[0])}: a retest needs both its earlier stress and its earlier cycles. "
            "Fill in both or neither, or name them in `columns: {prior_stress: NAME, prior_cycles: NAME}`."
        )
    return values


def _in_cycles(table: Table, column: Column, options: ReadOptions) -> tuple[np.ndarray, float]:
    """Give a column's values in cycles, and the cycles in one unit of it."""
    origin, stated = table.origin, names.cycles_per_unit(column)
    size = options.cycles_unit or stated
    if options.cycles_unit is None and units.kind_of(column.unit) == "duration":
        raise InputError(
            f"{origin}, {column}: is a time. Set `cycles_unit` to the cycles in one {column.unit}."
        )
    if size > stated > 1:
        origin.doubt(
            "setting_contradicts_header",
            f"{column} is in units of {stated:,.10g}, but `cycles_unit` makes its lives longer. Correct the "
            "header, or remove the setting.",
        )
    values = unlogged(table, column, _IMPOSSIBLE_LIFE / size, _LARGEST_LOG10, options.cycles_are)
    return np.round(values * size, 6), size


def _refuse_impossible(table: Table, column: Column, values: np.ndarray, size: float) -> None:
    wrong = np.flatnonzero(values > (_IMPOSSIBLE_LIFE if size == 1 else _IMPOSSIBLE_SCALED_LIFE))
    if len(wrong):
        cure = table.cure_for(wrong)
        if size > 1 and np.nanmedian(values) > LONGEST_USUAL_FAILURE:
            cure = "Set `cycles_unit: 1` if the column is in single cycles."
        raise InputError(
            f"{table.place(wrong[0], column)}: {values[wrong[0]]:.3g} cycles are impossible. {cure}"
        )


def _check_short_lives(
    table: Table, column: Column, values: np.ndarray, size: float, stress: np.ndarray
) -> None:
    """Lives that are far too short betray a multiple, or logarithms, that the header does not state."""
    longest = np.nanmax(values)
    beside = [text for one in table.columns[column.index + 1 :][:1] for text in table.texts(one)]
    halves = beside and all(re.fullmatch(r"\d{3,}", text) for text in beside)
    if longest < 1000 and table.origin.separator == "," and halves:
        raise InputError(
            f"{table.place(0, column)}: a number may have been cut at its decimal comma or thousands "
            "separator. Put such numbers in quotes, or save the file with semicolons."
        )
    fractional = (values / size) % 1 > 0
    short = np.flatnonzero(fractional & (values < 1000))
    computed = longest >= 1e5 and fractional[values >= 1000].mean() > 0.5  # as when read off a plot
    if len(short) and not computed:
        cells = table.values(column)
        cures = _plausible_settings(values, size, stress)
        grouped = [re.fullmatch(r"[1-9]\d{0,2}([.,])\d{3}", str(cells[at])) for at in short]
        if (
            isinstance(cells[short[0]], str)
            and grouped[0]
            and all(grouped)
            and "cycles_are" not in str(cures)
        ):
            mark = "comma" if grouped[0][1] == "." else "point"
            cures.append(f"`decimal: {mark}` if it is {values[short[0]] * 1000:.0f}")
        raise InputError(
            f"{table.place(short[0], column)}: {shown(cells[short[0]])} is not a whole number of cycles. "
            + (f"Set {', or '.join(cures)}." if cures else table.cure_for(short))
        )
    if longest < _SHORT_SERIES:
        cures = [
            *_plausible_settings(values, size, stress),
            f"`cycles_unit: {size:g}` if the lives are that short",
        ]
        table.origin.warn(
            "lives_very_short",
            f"the longest life in {column} is only {longest:,.0f} cycles. Set {', or '.join(cures)}.",
        )


def _plausible_settings(values: np.ndarray, size: float, stress: np.ndarray) -> list[str]:
    """Name the settings under which these numbers make an S-N curve such as laboratories find."""
    counted = ~np.isnan(values)
    written, stress = values[counted] / size, stress[counted]
    readings = {
        f"`cycles_unit: {1e3 * size:.0f}` if the column is in thousands": written * size * 1e3,
        f"`cycles_unit: {1e6 * size:.0f}` if the column is in millions": written * size * 1e6,
        "`cycles_are: log10` if it holds logarithms to base 10": size * 10**written,
        "`cycles_are: ln` if it holds natural logarithms": size * np.exp(written),
    }
    sized = {
        setting: cycles
        for setting, cycles in readings.items()
        if _SHORTEST_USUAL_LIFE <= np.median(cycles) <= LONGEST_USUAL_FAILURE
        and cycles.max() <= _IMPOSSIBLE_SCALED_LIFE
    }
    slopes = {setting: slope_of(stress, cycles) for setting, cycles in sized.items()}
    return [setting for setting, slope in slopes.items() if slope is None or slope >= LOWEST_SLOPE] or list(
        sized
    )
