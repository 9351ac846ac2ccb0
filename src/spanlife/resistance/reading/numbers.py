"""Stresses and lives may both be given as logarithms, and must both be positive."""

import numpy as np

from spanlife.core.errors import InputError
from spanlife.files.headers import Column
from spanlife.files.table import Table
from spanlife.resistance.reading import names

#: No logarithm of a stress or a life is larger: e³⁰ is 10¹³.
_LARGEST_LOGARITHM = 30


def unlogged(table: Table, column: Column, largest: float, natural_above: float) -> np.ndarray:
    """Undo a column's logarithms. A "log" of no stated base is natural if it passes `natural_above`."""
    kind = names.logarithm(column)
    values = table.numbers(column, largest=_LARGEST_LOGARITHM if kind else largest)
    if kind is None:
        return values
    top = np.nanmax(values, initial=-np.inf)
    if top > _LARGEST_LOGARITHM:
        raise InputError(
            f"{table.origin}, {column}: {top:g} is too large for a logarithm. Rename the column."
        )
    natural = kind == "ln" or (kind == "log" and top > natural_above)
    table.origin.note(f"The values in {column} are logarithms to base {'e' if natural else 10}.")
    return np.exp(values) if natural else 10**values


def require_positive(table: Table, column: Column, values: np.ndarray, what: str) -> None:
    wrong = np.flatnonzero((values <= 0) | np.isinf(values))
    if len(wrong):
        raise InputError(
            f"{table.place(wrong[0], column)}: the {what} must be positive, and is {values[wrong[0]]:g}. "
            "Correct it, or empty the cell to leave the test out."
        )
