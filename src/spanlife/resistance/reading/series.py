"""`split_by` parts a table's tests into series, by a column, a sheet or a file."""

import numpy as np

from spanlife.core.errors import InputError
from spanlife.files.headers import Column
from spanlife.files.table import Table
from spanlife.resistance.reading.layout import Layout
from spanlife.resistance.reading.settings import ReadOptions


def is_split(options: ReadOptions) -> bool:
    return options.split_by not in (None, "none")


def _column(table: Table, options: ReadOptions) -> Column | None:
    name = options.split_by
    if name is None or not is_split(options) or (name in ("file", "sheet") and table.find(name) is None):
        return None
    return table.column(name, "split_by")


def labels(table: Table, options: ReadOptions) -> np.ndarray:
    """Name each test's series; the name is "" if the table is not split."""
    column, origin = _column(table, options), table.origin
    if column is None:
        label = (options.split_by == "sheet" and origin.sheet) or origin.path.stem
        return np.full(len(table), label if is_split(options) else "", dtype=object)
    written = table.texts(column)
    texts = list(written)
    for at in (at for at, text in enumerate(written) if not text):
        # A name written once holds for the rows below; a gap among names that repeat is a slip.
        is_slip = at > 1 and written[at - 1] == written[at - 2] != "" and not options.fill_down
        if at == 0 or is_slip:
            cure = "`fill_down: true` if it is of the series above" if is_slip else ""
            skip = f"{origin.advice_to_skip(table.rows[at])} to leave it out"
            raise InputError(
                f"{table.place(at, column)}: this test has no series. Enter it, or set "
                f"{', or '.join(filter(None, (cure, skip)))}."
            )
        texts[at] = texts[at - 1]
        origin.note(f"Empty cells in {column} belong to the series above.")
    if options.series is None:
        origin.note(f"The tests are split by {column} into {len(set(texts)):,} series.")
    else:
        origin.note(f"Only the series '{options.series}' of {column} is used.")
    return np.array(texts, dtype=object)


def rough_labels(table: Table, layout: Layout, options: ReadOptions) -> np.ndarray:
    """Name each row's series before any number is read. Titles and notes belong to none, and get ""."""
    column = _column(table, options)
    filled = np.sum([~table.empty(one) for one in table.columns], axis=0)
    is_test = (filled > 1) & ~(table.empty(layout.stress) & table.empty(layout.cycles))
    texts = table.texts(column) if column else list(labels(table, options))
    found, above = np.full(len(table), "", dtype=object), ""
    for at in np.flatnonzero(is_test):
        found[at] = above = texts[at] or above
    return found
