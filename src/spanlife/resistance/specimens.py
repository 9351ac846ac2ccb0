"""A series of fatigue tests, checked and in one fixed order."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from spanlife.core.arrays import Flags, Floats
from spanlife.core.errors import InputError, suggest

#: Stresses closer than this in ln S are one level: values read off a plot differ by about as much.
LEVEL_TOLERANCE = 0.002


@dataclass(frozen=True, eq=False)
class FatigueTests:
    """One entry per test: stress range in MPa, and cycles until it failed or was stopped (`runout`).

    A retest had `prior_cycles` at `prior_stress` before; both are NaN for all other tests.
    `places` say where each test was found, such as "row 16 of lab.csv".
    """

    stress: Floats
    cycles: Floats
    runout: Flags
    prior_stress: Floats
    prior_cycles: Floats
    places: NDArray[np.object_]

    @classmethod
    def from_columns(cls, table: Any, places: Sequence[str] | None = None) -> Self:
        """Check a DataFrame, or a mapping of columns, and sort it so that row order changes nothing.

        >>> tests = FatigueTests.from_columns({"stress": [90, 80], "cycles": [1e6, 5e6], "runout": [0, 1]})
        >>> tests.failures.stress
        array([90.])
        """
        if not (isinstance(table, Mapping) or hasattr(table, "columns")):
            raise InputError(
                f"tests: expected a DataFrame with the columns stress, cycles and runout, found a "
                f"{type(table).__name__}. Read a file with spanlife.read_tests first."
            )
        stress, cycles, runout = (_column(table, name) for name in ("stress", "cycles", "runout"))
        prior = [np.full(len(stress), np.nan)] * 2
        if "prior_stress" in table or "prior_cycles" in table:
            prior = [_column(table, "prior_stress"), _column(table, "prior_cycles")]
        if any(len(column) != len(stress) for column in (cycles, runout, *prior)):
            raise InputError("tests: the columns differ in length. Give one entry per test in each.")
        for name, values in (("stress", stress), ("cycles", cycles)):
            _require(table, name, np.isfinite(values) & (values > 0), "a positive number")
        _require(table, "runout", (runout == 0) | (runout == 1), "True or 1 (a run-out), or False or 0")
        first = ~((np.nan_to_num(prior[0]) != 0) | (np.nan_to_num(prior[1]) != 0))
        for name, values in zip(("prior_stress", "prior_cycles"), prior, strict=True):
            valid = first | (np.isfinite(values) & (values > 0))
            _require(table, name, valid, "a positive number for a retest, and empty otherwise")
        prior = [np.where(first, np.nan, values) for values in prior]
        if places is None:
            places = [f"row {label}" for label in getattr(table, "index", range(len(stress)))]
        return cls(stress, cycles, runout == 1, prior[0], prior[1], np.array(places, dtype=object))._sorted()

    def stopped_at(self, cycles: float) -> Self:
        """The same tests, with those that reached this many cycles as run-outs."""
        return replace(self, runout=self.runout | (self.cycles >= cycles))._sorted()

    def _sorted(self) -> Self:
        return self.take(
            np.lexsort((self.prior_stress, self.prior_cycles, self.runout, self.cycles, self.stress))
        )

    def __len__(self) -> int:
        return len(self.stress)

    def take(self, which: NDArray[Any]) -> Self:
        """The tests that a mask or an array of positions selects."""
        return type(self)(**{name: values[which] for name, values in vars(self).items()})

    @property
    def retest(self) -> Flags:
        return ~np.isnan(self.prior_stress)

    @property
    def without_retests(self) -> Self:
        return self.take(~self.retest)

    @property
    def failures(self) -> Self:
        return self.take(~self.runout)

    @property
    def runouts(self) -> Self:
        return self.take(self.runout)

    @property
    def ln_stress(self) -> Floats:
        return np.log(self.stress)

    @property
    def ln_cycles(self) -> Floats:
        return np.log(self.cycles)

    @property
    def levels(self) -> int:
        """The number of distinct stresses."""
        count, start = 0, -np.inf
        for level in np.unique(self.ln_stress):
            if level - start > LEVEL_TOLERANCE:
                count, start = count + 1, level
        return count


def place_in_file(file: str, row: int) -> str:
    return f"row {row} of {Path(file).name}"


def _column(table: Any, name: str) -> Floats:
    if name not in table:
        others = [key for key in table if key not in FatigueTests.__annotations__]
        hint = f" {suggest(name, others)}" if others else ""
        raise InputError(
            f"tests: there is no column '{name}'. Add it, or rename the one that holds it.{hint}"
        )
    values = np.asarray(table[name])
    if values.ndim != 1:
        raise InputError(
            f"tests: '{name}' must be one column, with one entry per test. Remove any duplicate."
        )
    if values.dtype.kind in "iuf" or (values.dtype.kind == "b" and name == "runout"):
        return values.astype(float)
    if values.dtype.kind not in "OU":
        raise InputError(f"tests: column '{name}' holds {values.dtype} values. Convert them to numbers.")
    return np.array([_number(value) for value in values], dtype=float)


def _number(value: Any) -> float:
    """NaN for an empty entry, and −inf, which no column accepts, for text."""
    try:
        return float(value)
    except TypeError:
        return np.nan
    except ValueError:
        return -np.inf if value else np.nan


def _require(table: Any, name: str, valid: Flags, wanted: str) -> None:
    if valid.all():
        return
    at = int(np.argmin(valid))
    row = table.index[at] if hasattr(table, "index") else at
    more = f", and the {(~valid).sum() - 1} like it" if (~valid).sum() > 1 else ""
    raise InputError(
        f"tests: column '{name}', row {row}: found '{list(table[name])[at]}', and it must be {wanted}. "
        f"Correct or remove this row{more}."
    )
