"""An axis places values between its two ends, and has round ticks."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from spanlife.core import numbers

#: The ticks within a decade, from dense to sparse.
_LOG_TICKS = (
    (1, 1.1, 1.2, 1.4, 1.6, 1.8, 2, 2.2, 2.5, 2.8, 3.2, 3.6, 4, 4.5, 5, 5.5, 6, 7, 8, 9),
    (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8),
    (1, 1.5, 2, 3, 5, 7),
    (1, 2, 5),
    (1, 3),
    (1,),
)
#: An axis ends here at the latest, so that its arithmetic cannot overflow.
_EXTREME = 1e100


@dataclass(frozen=True)
class Axis:
    """`start` is the value at the left or at the bottom. `ticks` pairs values with their labels."""

    title: str = ""
    start: float = 0.0
    end: float = 1.0
    ticks: Sequence[tuple[float, str]] = ()
    logarithmic: bool = False

    def fraction(self, value: Any) -> float | None:
        """How far along the axis a value lies; None if it has no place on it."""
        if not numbers.finite(value) or (self.logarithmic and value <= 0):
            return None
        if self.logarithmic:
            return (math.log(value) - math.log(self.start)) / math.log(self.end / self.start)
        return (value - self.start) / (self.end - self.start)


def linear_axis(
    title: str,
    values: Iterable[Any],
    margin: float = 0.05,
    most: int = 6,
    label: Callable[[float], str] = numbers.plain,
) -> Axis:
    """The axis spans the finite `values`, and a `margin` of their range beyond each end that is not zero.

    >>> [label for _, label in linear_axis("kN", [0, 47]).ticks]
    ['0', '10', '20', '30', '40']
    """
    usable = [min(max(value, -_EXTREME), _EXTREME) for value in values if numbers.finite(value)] or [0.0]
    low, high = min(usable), max(usable)
    if math.isclose(low, high):
        low, high = low - (abs(low) or 1) / 10, high + (abs(high) or 1) / 10
    low, high = low - margin * (high - low) * bool(low), high + margin * (high - low) * bool(high)
    decade = 10.0 ** math.floor(math.log10((high - low) / most))
    step = next(factor * decade for factor in (1, 2, 5, 10, 20) if (high - low) / (factor * decade) < most)
    ticks = [count * step for count in range(math.ceil(low / step), math.floor(high / step) + 1)]
    return Axis(title, low, high, [(tick, label(tick)) for tick in ticks])


def log_axis(title: str, values: Iterable[Any], margin: float = 1.15, most: int = 7) -> Axis:
    """The axis spans the positive finite `values`, and the factor `margin` beyond each end.

    >>> [label for _, label in log_axis("Cycles", [9e4, 2e8]).ticks]
    ['10⁵', '10⁶', '10⁷', '10⁸']
    """
    usable = [min(max(one, 1 / _EXTREME), _EXTREME) for one in values if numbers.finite(one) and one > 0]
    low, high = min(usable, default=1.0) / margin, max(usable, default=1.0) * margin
    decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    short_labels = low >= 0.01 and high < 1e4
    for steps in _LOG_TICKS:
        ticks = [tick for power in decades for step in steps if low <= (tick := step * 10.0**power) <= high]
        if len(ticks) <= (most if steps == (1,) or short_labels else 0.6 * most):
            break
    ticks = ticks[:: math.ceil(len(ticks) / most) or 1]
    label = _power if ticks and (ticks[0] < 1e-3 or ticks[-1] >= 1e4) else numbers.plain
    return Axis(title, low, high, [(tick, label(tick)) for tick in ticks], logarithmic=True)


def _power(tick: float) -> str:
    mantissa, _, exponent = f"{tick:.1e}".partition("e")
    if exponent == "+00":
        return numbers.plain(tick)
    return ("" if mantissa == "1.0" else f"{float(mantissa):g}×") + numbers.power_of_ten(int(exponent))


def named_rows(names: Sequence[str]) -> Axis:
    """The axis labels the heights 0, 1, 2 ... from the top down."""
    return Axis("", len(names) - 0.4, -0.6, list(enumerate(names)))
