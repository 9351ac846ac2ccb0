"""One method's fit to one series, as later steps see it."""

from dataclasses import dataclass, fields
from functools import cached_property
from textwrap import wrap
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from spanlife.core.arrays import Floats
from spanlife.core.caveat import Caveat
from spanlife.core.errors import InputError
from spanlife.resistance.estimate import Estimate, FatigueLimit
from spanlife.resistance.methods import METHODS
from spanlife.resistance.methods.runout_evidence import without_uninformative_runouts
from spanlife.resistance.specimens import FatigueTests

#: Every plotted curve spans at least these lives.
_PLOTTED_CYCLES = (1e5, 2e7)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Fit(Estimate):
    """One method's fit to one series. `tests` are all that were given, `options` those that it used."""

    method: str
    tests: FatigueTests
    options: dict[str, Any]
    seed: int

    def stress(self, cycles: ArrayLike, probability: ArrayLike = 0.05) -> Any:
        """The stress range in MPa at which a share `probability` of specimens fails within `cycles`.

        A float for numbers, an array for arrays. NaN where the fit is unfit or has no positive stress.
        """
        try:
            lives, shares = np.broadcast_arrays(np.asarray(cycles, float), np.asarray(probability, float))
        except (TypeError, ValueError):
            raise InputError("cycles and probability must be numbers, or arrays of one shape.") from None
        if not np.all(np.isfinite(lives) & (lives > 0)):
            raise InputError(f"cycles must be positive and finite, such as 2e6; found {lives}.")
        if not np.all((shares > 0) & (shares < 1)):
            raise InputError(f"probability must lie between 0 and 1 (0.05 for 5%); found {probability!r}.")
        stress = np.full(lives.shape, np.nan)
        if self.model is not None:
            for share in np.unique(shares):
                stress[shares == share] = self.model.stress(lives[shares == share], float(share))
        return stress if stress.ndim else float(stress)

    @cached_property
    def used(self) -> FatigueTests:
        """The tests that the method was given."""
        return tests_for(self.method, self.tests)

    @cached_property
    def failed_lives(self) -> tuple[float, float]:
        """The shortest and longest life at which a test failed, retests aside. Not for an unfit fit."""
        lives = self.tests.without_retests.failures.cycles
        return float(lives.min()), float(lives.max())

    @cached_property
    def tested_lives(self) -> tuple[float, float]:
        """Beyond these the curves are extrapolations. Run-outs count where they support a fatigue limit."""
        first, last = self.failed_lives
        return first, float(self.used.cycles.max()) if self.limit else last

    @property
    def plotted_lives(self) -> Floats:
        """About 50 lives from before the first failure to beyond the longest test, with `tested_lives`."""
        first = min(self.failed_lives[0] / 2, _PLOTTED_CYCLES[0])
        last = max(2 * self.tests.cycles.max(), _PLOTTED_CYCLES[1])
        return np.union1d(np.geomspace(first, last, 48), self.tested_lives)

    def __repr__(self) -> str:
        lines = [f"{self.method}: {self.status}", *wrap(self.message, 88)]
        for name, value in self.parameters.items():
            interval = (
                "  (95%: {:.4g} to {:.4g})".format(*self.intervals[name]) if name in self.intervals else ""
            )
            lines.append(f"{name:<14}{value:>9.4g}{interval}")
        if self.model is not None:
            lower, median = self.stress(2e6, [0.05, 0.5])
            beyond = "" if self.tested_lives[0] <= 2e6 <= self.tested_lives[1] else " (extrapolated)"
            lines.append(
                f"Stress range at 2e6 cycles{beyond}: {lower:.4g} MPa at 5%, {median:.4g} MPa at 50%"
            )
        return "\n  ".join(lines)

    def to_dict(self) -> dict[str, Any]:
        parts = {name: getattr(self, name) for name in ("model", "limit", "tests")}
        stored = {entry.name: getattr(self, entry.name) for entry in fields(self)}
        stored["weaknesses"] = [one.to_dict() for one in self.weaknesses]
        return stored | {name: None if part is None else vars(part) for name, part in parts.items()}

    @classmethod
    def from_dict(cls, stored: dict[str, Any]) -> Self:
        _, model_class = METHODS[stored["method"]].load()
        parts: dict[str, Any] = {
            "model": stored["model"] and model_class(**stored["model"]),
            "limit": stored["limit"] and FatigueLimit(**stored["limit"]),
            "tests": FatigueTests(
                **stored["tests"] | {"places": np.array(stored["tests"]["places"], dtype=object)}
            ),
            "weaknesses": tuple(Caveat.from_dict(one) for one in stored["weaknesses"]),
            "intervals": {name: tuple(ends) for name, ends in stored["intervals"].items()},
        }
        return cls(**stored | parts)


def tests_for(method: str, tests: FatigueTests) -> FatigueTests:
    """The tests that can tell this method something."""
    informative = without_uninformative_runouts(tests)
    return informative if METHODS[method].uses_retests else informative.without_retests
