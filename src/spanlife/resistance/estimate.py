"""What a statistical method returns: a fitted distribution of life, and what the tests determine of it."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import ClassVar

from spanlife.core.arrays import Floats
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
