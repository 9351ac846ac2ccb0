"""Two ways to find roots. Importing scipy.optimize for them would take as long as a whole assessment."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from spanlife.core.arrays import Floats

#: `falling_root` seeks the log of a factor, as a function's value in β. It stops at 0.01% of the factor.
ROOT_TOLERANCE, ROOT_VALUE = 1e-4, 0.01
#: No factor of more than e to this power has a meaning.
FURTHEST = 40
#: A smooth root is found well within this many calls.
SECANT_CALLS = 10
#: A level function gets this slope, which makes its next step the longest one allowed.
LEAST_SLOPE = 1e-12


def bisect(rising: Callable[[Floats], Floats], low: ArrayLike, high: ArrayLike, steps: int = 52) -> Floats:
    """Where `rising` passes zero between `low` and `high`, element by element."""
    below, above = np.asarray(low, dtype=float), np.asarray(high, dtype=float)
    for _ in range(steps):
        middle = (below + above) / 2
        past = rising(middle) > 0
        below, above = np.where(past, below, middle), np.where(past, middle, above)
    return (below + above) / 2


def falling_root(falling: Callable[[float], float], start: float, slope: float) -> float:
    """Where one costly function passes zero, to `ROOT_TOLERANCE`; ±inf if it does not within `FURTHEST`.

    `slope` is a guess of how steeply it falls. Secant steps find a smooth root in about four calls. Where
    they leave the interval known to hold the root, or stall at a jump, the interval is halved instead.

    >>> round(falling_root(lambda x: 2 - math.exp(x), start=0, slope=1), 4)
    0.6931
    """
    below, above, longest = -math.inf, math.inf, 1.0
    at, value, calls = start, falling(start), 1
    while True:
        below, above = (at, above) if value > 0 else (below, at)
        if abs(at - start) > FURTHEST and math.isinf(above - below):
            return math.copysign(math.inf, value)
        step = max(-longest, min(value / slope, longest))
        if above - below < ROOT_TOLERANCE:
            return below
        if value == 0 or (abs(step) < ROOT_TOLERANCE and abs(value) < ROOT_VALUE):
            return at + step
        if math.isfinite(above - below) and (calls >= SECANT_CALLS or not below < at + step < above):
            step = (below + above) / 2 - at
        before, at, longest = value, at + step, 2 * longest
        value, calls = falling(at), calls + 1
        slope = max((before - value) / step, LEAST_SLOPE)
