"""A row is usually one specimen, but merged cells, counts and repeated labels can say otherwise."""

import re

import numpy as np

from spanlife.files import limits
from spanlife.files.cells import as_text, listed
from spanlife.files.headers import Column
from spanlife.files.table import Table
from spanlife.resistance.reading import words
from spanlife.resistance.reading.layout import Layout, rough_values

_COUNT = re.compile(
    r"counts?|case weights?|quantity|qty|(?:number|no) of (?:specimens|tests|units)|probenanzahl"
    r"|anzahl (?:der )?proben|aantal proefstukken|nombre d eprouvettes|quantidade"
)
_SPECIMEN = re.compile(
    r"(?:test )?(?:specimen|sample|coupon|proben?|prufkorper|proefstuk|eprouvette|corpo de prova)"
    r" ?(?:id|no|nr|number|nummer|name)?|(?:test )?id|(?:test|versuch) (?:no|nr|number)"
)
#: No row stands for more specimens than this; a larger count is one of cycles.
_MOST_SPECIMENS = 1000


def _label_column(table: Table) -> Column | None:
    return next((column for column in table.columns if _SPECIMEN.fullmatch(column.name)), None)


def _is_merged(table: Table, column: Column) -> np.ndarray:
    """Which cells of a column are merged with the one above."""
    return np.array([(row, column.index) in table.origin.merged for row in table.rows.tolist()], dtype=bool)


def without_merged_rows(table: Table, layout: Layout) -> Table:
    """Make one row of those that share a merged life, unless each has its own label or stress."""
    if not table.origin.merged or not len(table):
        return table
    label = _label_column(table)
    continues = _is_merged(table, layout.cycles) & (
        _is_merged(table, layout.stress) | table.empty(layout.stress)
    )
    if label is not None:
        continues &= _is_merged(table, label) | table.empty(label)
    continues[0] = False
    if not continues.any():
        return table
    first = np.maximum.accumulate(np.where(continues, 0, np.arange(len(table))))
    for column in table.columns:
        cells = table.values(column)
        for at in np.flatnonzero(continues):  # a log of inspections gives the outcome in its last line
            if cells[first[at]] == "" or words.outcome(as_text(cells[at])) is not None:
                cells[first[at]] = cells[at]
        table = table.with_cells(column, cells)
    table.origin.note(
        f"Merged cells make one test of the row above and {listed(table.rows[continues].tolist())}."
    )
    return table.take(~continues)


def specimen_counts(table: Table, layout: Layout) -> np.ndarray:
    """Each row is one specimen, unless a column says that a row stands for several."""
    for column in table.columns:
        if column not in layout.used and _COUNT.fullmatch(column.name):
            counts = np.nan_to_num(rough_values(table, column), nan=1)
            running = len(counts) > 2 and np.all(np.diff(counts) > 0)
            whole = np.all((counts >= 1) & (counts % 1 == 0) & (counts <= _MOST_SPECIMENS))
            if whole and not running and len(table) < counts.sum() <= limits.MAX_ROWS:
                table.origin.warn(
                    "rows_count_specimens",
                    f"each row counts as the number of specimens in {column}. Rename the column if it means "
                    "something else.",
                )
                return counts.astype(int)
    return np.ones(len(table), dtype=int)


def check_repeated_labels(table: Table, layout: Layout, tests: dict[str, np.ndarray]) -> None:
    """A specimen's label comes again in the next row for a retest, or for a second line on the same test."""
    column = _label_column(table)
    if column is None:
        return
    texts = np.array(table.texts(column), dtype=object)
    again = np.append(False, (texts[1:] == texts[:-1]) & (texts[1:] != ""))
    if len(set(texts)) <= len(texts) / 2:  # the column names kinds of specimens, unless its cells are merged
        again &= _is_merged(table, column)
    same_stress = np.append(False, np.diff(tests["stress"]) == 0)
    retest = again & np.append(False, tests["runout"][:-1]) & ~same_stress
    if retest.any() and layout.prior_stress is None:
        rows = listed(table.rows[retest].tolist())
        table.origin.warn("possible_retest", f"by {column}, the test in {rows} {words.RETEST_ADVICE}.")
    same_life = np.append(False, np.diff(tests["cycles"]) == 0)
    if (twice := again & ~retest & (_is_merged(table, column) | (same_stress & same_life))).any():
        earlier = table.rows[np.flatnonzero(twice) - 1]
        table.origin.doubt(
            "tests_repeated",
            f"by {column}, the specimen in {listed(earlier.tolist())} comes again in the next row, and "
            f"counts twice. If its last row holds the result, set {table.origin.advice_to_skip(*earlier)}.",
        )
