"""The damage-equivalent factors λ of EN 1993-2, 9.5.2, for road bridges.

The check is γFf·λ·Δσp ≤ Δσc/γMf, where Δσp is the stress range under one lorry of fatigue load model 3.
docs/methods/codes.md says which of these values have been confirmed.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Self

import numpy as np

from spanlife.bridge.settings import locate_section

#: Figures 9.5 and 9.6 are drawn for these critical lengths, in m.
SHORTEST, LONGEST = 10.0, 80.0
#: Figure 9.5: the corners of λ1, as critical lengths in m and values.
LAMBDA_1_IN_SPAN = ((10, 80), (2.55, 1.85))
LAMBDA_1_AT_SUPPORT = ((10, 30, 80), (2.0, 1.7, 2.2))
#: Figure 9.6: the corners of λmax.
LAMBDA_MAX_IN_SPAN = ((10, 25, 80), (2.5, 2.0, 2.0))
LAMBDA_MAX_AT_SUPPORT = ((10, 30, 80), (1.8, 1.8, 2.7))
#: Figure 9.7: the support section reaches this part of each span beside an inner support.
SUPPORT_ZONE = 0.15
#: 9.5.2(2): the critical length for shear in a span is this part of the span.
SHEAR_LENGTH = 0.4
#: 9.5.2(3): the reference traffic has N0 lorries a year, of Q0 kN.
REFERENCE_LORRIES, REFERENCE_WEIGHT = 500_000, 480.0
#: 9.5.2(5): the reference life, in years.
REFERENCE_LIFE = 100.0
#: The slope of the S-N curve for which λ2, λ3 and λ4 are written.
SLOPE = 5


@dataclass(frozen=True)
class Section:
    """The critical length of a detail's influence line, in m, and which of the code's two curves applies."""

    critical_length: float
    at_support: bool = False

    @classmethod
    def on_beam(cls, spans: Sequence[float], effect: str, at: float) -> Self:
        """The section for a moment or a shear force `at` m from the left end (9.5.2(2))."""
        index, _ = locate_section(spans, effect, at)
        support = inner_support_near(spans, at, SUPPORT_ZONE)
        if support is None:
            return cls(spans[index] * (SHEAR_LENGTH if effect == "shear" else 1))
        mean_span = (spans[support - 1] + spans[support]) / 2
        return cls(spans[index] if effect == "shear" else mean_span, at_support=True)

    @property
    def is_covered(self) -> bool:
        """Whether the code gives λ1 and λmax for this length."""
        return SHORTEST <= self.critical_length <= LONGEST

    @property
    def lambda_1(self) -> float | None:
        """λ1 stands for the length of the influence line."""
        return self._read(*(LAMBDA_1_AT_SUPPORT if self.at_support else LAMBDA_1_IN_SPAN))

    @property
    def lambda_max(self) -> float | None:
        """λmax stands for the fatigue limit."""
        return self._read(*(LAMBDA_MAX_AT_SUPPORT if self.at_support else LAMBDA_MAX_IN_SPAN))

    def _read(self, lengths: Sequence[float], values: Sequence[float]) -> float | None:
        return float(np.interp(self.critical_length, lengths, values)) if self.is_covered else None


def inner_support_near(spans: Sequence[float], at: float, reach: float) -> int | None:
    """The number, from 1, of the inner support that is within `reach` times a span of the place `at`."""
    for number, place in enumerate(accumulate(spans[:-1]), start=1):
        if place - reach * spans[number - 1] <= at <= place + reach * spans[number]:
            return number
    return None


@dataclass(frozen=True)
class Lane:
    """A lane has `lorries` a year above 100 kN, whose fifth-power mean weight is `weight` kN.

    `influence` is η, or anything in proportion to it, such as the range that one lorry causes from there.
    """

    lorries: float
    weight: float
    influence: float


def lambda_2(lane: Lane) -> float:
    """λ2 = (Qm1/Q0)·(Nobs/N0)^(1/5) stands for the volume of traffic (Eq. 9.10).

    >>> round(lambda_2(Lane(lorries=500_000, weight=445, influence=1)), 3)
    0.927
    """
    return lane.weight / REFERENCE_WEIGHT * (lane.lorries / REFERENCE_LORRIES) ** (1 / SLOPE)


def lambda_3(years: float) -> float:
    """λ3 = (design life/100)^(1/5) stands for the design life (Eq. 9.11)."""
    return (years / REFERENCE_LIFE) ** (1 / SLOPE)


def lambda_4(first: Lane, others: Sequence[Lane]) -> float:
    """λ4 = [1 + Σ (Nj/N1)·(ηj·Qmj/(η1·Qm1))^5]^(1/5) stands for the other lanes (Eq. 9.12)."""
    added = sum(
        lane.lorries
        / first.lorries
        * (lane.influence * lane.weight / (first.influence * first.weight)) ** SLOPE
        for lane in others
    )
    return (1 + added) ** (1 / SLOPE)
