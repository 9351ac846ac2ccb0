"""Some columns group a table's tests: series, counts of specimens, and specimens' labels."""

import re
from pathlib import Path

import numpy as np

from spanlife.core.errors import InputError
from spanlife.files import limits
from spanlife.files.cells import listed
from spanlife.files.table import Table
from spanlife.resistance.reading import words
from spanlife.resistance.reading.layout import Layout, rough_values
from spanlife.resistance.reading.names import meaning
from spanlife.resistance.reading.settings import ReadOptions

_COUNT = re.compile(
    r"count|counts|quantity|qty|(?:number|no) of (?:specimens|tests|units)|probenanzahl"
    r"|anzahl (?:der )?proben|aantal proefstukken|nombre d eprouvettes|quantidade"
)
_SPECIMEN = re.compile(r"(?:specimen|sample|probe|proefstuk|eprouvette|corpo de prova)(?: (?:id|no|nr))?|id")
#: No row stands for more specimens than this; a larger count is one of cycles.
_MOST_SPECIMENS = 1000


def is_split(options: ReadOptions) -> bool:
    return options.split_by not in (None, "none")


def labels(path: Path, table: Table, layout: Layout, options: ReadOptions) -> np.ndarray:
    """Name each test's series; the name is "" if the table is not split."""
    name = options.split_by
    if name is None:
        _warn_of_pooling(table, layout)
    if name is None or not is_split(options):
        return np.full(len(table), "", dtype=object)
    if name in ("file", "sheet") and table.find(name) is None:
        label = table.origin.sheet if name == "sheet" else None
        return np.full(len(table), label or path.stem, dtype=object)
    column = table.column(name, "split_by")
    written = table.texts(column)
    texts = list(written)
    for at in (at for at, text in enumerate(written) if not text):
        # A name written once holds for the rows below; a gap among names that repeat is a slip.
        is_slip = at > 1 and written[at - 1] == written[at - 2] != "" and not options.fill_down
        if at == 0 or is_slip:
            cure = "Enter it" + ", or set `fill_down: true`" * is_slip
            raise InputError(f"{table.place(at, column)}: this test has no series. {cure}.")
        texts[at] = texts[at - 1]
        table.origin.note(f"Empty cells in {column} belong to the series above.")
    table.origin.note(f"The tests are split by {column} into {len(set(texts)):,} series.")
    return np.array(texts, dtype=object)


def _warn_of_pooling(table: Table, layout: Layout) -> None:
    for column in table.columns:
        if column not in layout.used and (
            words.SERIES.search(column.name) or meaning(column).role == "ratio"
        ):
            count = len(set(table.texts(column)) - {""})
            if 1 < count <= len(table) / 2 and meaning(column).role in ("", "ratio", "remark"):
                table.origin.warn(
                    "series_pooled",
                    f"{column} has {count:,} different values, whose tests are pooled into one curve. Set "
                    f"`split_by: {column.header!r}` to fit each by itself, or `split_by: none` to pool them.",
                )
                return
    if table.origin.repeated_header:
        table.origin.warn(
            "series_pooled",
            "the header is repeated, so there may be several series, and they are pooled. Add a column that "
            "names them and set `split_by`, or set `split_by: none` to pool them.",
        )


def specimen_counts(table: Table, layout: Layout) -> np.ndarray:
    """Each row is one specimen, unless a column says that a row stands for several specimens."""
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


def warn_of_reused_specimens(table: Table, layout: Layout, runout: np.ndarray) -> None:
    """A label that comes again right after its run-out is a retest."""
    column = next((one for one in table.columns if _SPECIMEN.fullmatch(one.name)), None)
    if column is None or layout.prior_stress is not None:
        return
    texts = table.texts(column)
    again = [at for at in range(1, len(texts)) if runout[at - 1] and texts[at] == texts[at - 1] != ""]
    if again and len(set(texts)) > len(texts) / 2:
        table.origin.warn(
            "possible_retest",
            f"by {column}, the test in {listed(table.rows[again].tolist())} {words.RETEST_ADVICE}.",
        )
