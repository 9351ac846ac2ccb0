"""What a statistical method returns, and the fit that users and later steps see."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field, fields
from functools import cached_property
from importlib import import_module
from textwrap import wrap
from types import ModuleType
from typing import TYPE_CHECKING, Any, ClassVar, Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from spanlife.core.errors import InputError, suggest
from spanlife.resistance.curve import Floats
from spanlife.resistance.methods import METHODS, MODULES
from spanlife.resistance.specimens import FatigueTests

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Status = Literal["ok", "weak", "unfit"]

#: The least standard deviation of ln N that a fit may claim.
MIN_SIGMA = 0.02


class Unfit(Exception):
    """The tests give no curve. The message says why, and what tests or settings would."""


class Model(ABC):
    """A fitted distribution of life. Subclasses are frozen dataclasses of numbers and arrays, stored as such.

    Arguments are one-dimensional arrays of equal length, with stress in MPa. No method may warn.
    """

    #: Whether any parameters give positive, falling curves in order, so that no fit needs checking.
    always_sound: ClassVar[bool] = False

    @abstractmethod
    def stress(self, cycles: Floats, probability: float) -> Floats:
        """The quantile curve as the method's source defines it; NaN where it has no positive stress."""

    @abstractmethod
    def cdf(self, stress: Floats, cycles: Floats) -> Floats:
        """The predicted probability that a new specimen fails within `cycles`."""

    @abstractmethod
    def density(self, stress: Floats, cycles: Floats) -> Floats:
        """The derivative of `cdf` with respect to ln N."""


@dataclass(frozen=True, eq=False)
class FatigueLimit:
    """Equally likely means and standard deviations of the logarithm of a specimen's fatigue limit in MPa."""

    mu: Floats
    sigma: Floats


@dataclass(frozen=True, eq=False, repr=False)
class Estimate:
    """A method's result. A `weak` message says which part the tests leave open, and what tests would not."""

    status: Status
    message: str
    model: Model | None = None
    parameters: dict[str, float] = field(default_factory=dict)
    #: Each parameter's 95% interval.
    intervals: dict[str, tuple[float, float]] = field(default_factory=dict)
    #: For the density of ln N.
    log_likelihood: float = float("nan")
    #: Given only where run-outs support a fatigue limit; the design curve then has a knee.
    limit: FatigueLimit | None = None
    diagnostics: dict[str, float] = field(default_factory=dict)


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

    @property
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

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the tests, the 5, 50 and 95% curves and the design curve, on `ax` or on a new figure."""
        return import_module("spanlife.resistance.plotting").plot_fit(self, ax)

    def __repr__(self) -> str:
        lines = [f"{self.method}: {self.status}", *wrap(self.message, 88)]
        for name, value in self.parameters.items():
            interval = (
                "  (95%: {:.4g} to {:.4g})".format(*self.intervals[name]) if name in self.intervals else ""
            )
            lines.append(f"{name:<12}{value:>9.4g}{interval}")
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
        return stored | {name: None if part is None else vars(part) for name, part in parts.items()}

    @classmethod
    def from_dict(cls, stored: dict[str, Any]) -> Self:
        parts: dict[str, Any] = {
            "model": stored["model"] and method_module(stored["method"]).MODEL(**stored["model"]),
            "limit": stored["limit"] and FatigueLimit(**stored["limit"]),
            "tests": FatigueTests(**stored["tests"]),
            "intervals": {name: tuple(ends) for name, ends in stored["intervals"].items()},
        }
        return cls(**stored | parts)


def method_module(method: str) -> ModuleType:
    if not isinstance(method, str) or method not in METHODS:
        raise InputError(f"unknown method {method!r}. {suggest(method, [*METHODS, 'recommended'])}")
    return import_module(f"spanlife.resistance.methods.{MODULES[method]}")


def tests_for(method: str, tests: FatigueTests) -> FatigueTests:
    return tests if getattr(method_module(method), "USES_RETESTS", False) else tests.without_retests
