"""What a statistical method returns: a fitted distribution of life, and what the tests determine of it."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, Self

from spanlife.core.arrays import Floats
from spanlife.core.caveat import Caveat
from spanlife.resistance.design_curve import Status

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

    def per_draw(self, stress: Floats, cycles: Floats) -> tuple[Floats, Floats] | None:
        """`cdf` and `density` with a column for each posterior draw, from a model that is costly to refit."""
        return None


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
    #: Why the fit is weak, one cause each. The message holds their texts.
    weaknesses: tuple[Caveat, ...] = ()

    @classmethod
    def of(cls, weaknesses: Sequence[Caveat], if_ok: str, remarks: str = "", **parts: Any) -> Self:
        """An estimate that is weak if it has any weakness. Its message says why, or else `if_ok`."""
        message = f"{' '.join(one.text for one in weaknesses) or if_ok} {remarks}".strip()
        return cls("weak" if weaknesses else "ok", message, weaknesses=tuple(weaknesses), **parts)

    def weakened(self, causes: Sequence[Caveat]) -> Self:
        """The same estimate, weak for these causes too, if there are any."""
        if not causes:
            return self
        texts = [one.text for one in causes] + ([self.message] if self.status == "weak" else [])
        return replace(self, status="weak", message=" ".join(texts), weaknesses=(*causes, *self.weaknesses))
