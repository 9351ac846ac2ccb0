"""A spreadsheet often ends in a total or a mean, which must not be read as one more record."""

import re

import numpy as np

from spanlife.core.errors import InputError
from spanlife.files.cells import Cell, fold, row_text, shown
from spanlife.files.table import Table

_SUMMARY = re.compile(
    r"(?:(?:grand |sub ?)?totals?|totaal|sum|summe|som|somme|soma|gesamt\w*|mean|average|avg|median"
    r"|mediana|mittel\w*|mw|durchschnitt|gemiddeld\w*|moyenne|media|std|stdev|st dev|sd|standard dev\w*"
    r"|standardabw\w*|ecart type|desvio padrao|cov|variance|min|max|minimum|maximum|count)"
    r"(?: (?:value|values|life|cycles|of .*|dev))?"
)
#: Below fewer rows than this, a record can equal their sum by chance.
_FEWEST_SUMMED_ROWS = 4
#: A sum that was saved as it was displayed is rounded by up to this share.
_ROUNDING = 1e-3


def is_summary(cells: list[Cell]) -> bool:
    """Whether a row starts with a word such as Total or Mean.

    >>> is_summary(["", "Total:", 204.0]), is_summary(["N17", 24.0])
    (True, False)
    """
    first = next((cell for cell in cells if cell != ""), "")
    return isinstance(first, str) and not first[:1].isdigit() and bool(_SUMMARY.fullmatch(fold(first)))


def refuse_summary_rows(table: Table) -> None:
    """Refuse a table that ends in totals or means, with or without a label. It must have been read whole."""
    end = len(table)
    while end > 1 and is_summary([cells[end - 1] for cells in table.cells]):
        end -= 1
    if end == len(table) and _ends_in_sums(table):
        end -= 1
    if end < len(table):
        text = row_text(cells[end] for cells in table.cells)
        raise InputError(
            f"{table.place(end)}: {shown(text)} is a total or a summary of the rows above it. Delete it, or "
            f"set `last_row: {table.rows[end - 1]}`."
        )


def _ends_in_sums(table: Table) -> bool:
    """Whether the last row holds, in two columns or more, the sum of the rows above."""
    sums = 0
    for column in table.columns if len(table) > _FEWEST_SUMMED_ROWS else ():
        values = table.rough_numbers(column)
        above, last = np.nan_to_num(values[:-1]), values[-1]
        if np.count_nonzero(above) > 2 and last != 0 and np.isclose(above.sum(), last, _ROUNDING, 0):
            sums += 1
    return sums >= 2
