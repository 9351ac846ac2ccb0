"""Stresses and lives may both be given as logarithms, and must both be positive."""

import numpy as np

from spanlife.core.errors import InputError
from spanlife.files.headers import Column
from spanlife.files.table import Table
from spanlife.resistance.reading import names

#: No logarithm of a stress or a life is larger: e³⁰ is 10¹³.
_LARGEST_LOGARITHM = 30


def unlogged(
    table: Table, column: Column, largest: float, natural_above: float, given: str | None = None
) -> np.ndarray:
    """Undo a column's logarithms. A "log" of no stated base is natural if it passes `natural_above`.

    `given` is the setting `cycles_are`, which overrules the header.
    """
    kind = given or names.logarithm(column)
    if kind in (None, "cycles"):
        return table.numbers(column, largest=largest)
    values = table.numbers(column, largest=_LARGEST_LOGARITHM)
    too_large = np.flatnonzero(values > _LARGEST_LOGARITHM)
    if len(too_large):
        whole_column = "Remove `cycles_are`." if given else "Rename the column."
        raise InputError(
            f"{table.place(too_large[0], column)}: {values[too_large[0]]:g} is too large for a logarithm. "
            + (whole_column if len(too_large) > len(values) / 2 else table.cure_for(too_large))
        )
    natural = kind == "ln" or (kind == "log" and np.nanmax(values, initial=-np.inf) > natural_above)
    table.origin.note(f"The values in {column} are logarithms to base {'e' if natural else 10}.")
    return np.exp(values) if natural else 10**values


def require_positive(table: Table, column: Column, values: np.ndarray, what: str) -> None:
    wrong = np.flatnonzero((values <= 0) | np.isinf(values))
    if len(wrong):
        raise InputError(
            f"{table.place(wrong[0], column)}: the {what} must be positive, and is {values[wrong[0]]:g}. "
            + table.cure_for(wrong)
        )
