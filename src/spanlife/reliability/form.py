"""The first-order reliability method for the limit state capacity − damage."""

import math
from dataclasses import dataclass
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from spanlife.core.arrays import Floats
from spanlife.core.errors import InputError
from spanlife.reliability.distributions import Capacity, Lognormal, Weibull
from spanlife.reliability.roots import bisect


@dataclass(frozen=True)
class DesignPoint:
    """The likeliest failure: capacity and damage both equal the Miner sum `value` there.

    The sensitivity factors are the unit normal of the limit state, signed as in EN 1990: positive for
    the resistance, negative for the action.
    """

    beta: Floats
    value: Floats
    alpha_capacity: Floats
    alpha_damage: Floats


def design_point(capacity: Capacity, mu: ArrayLike, sigma: ArrayLike) -> DesignPoint:
    """FORM on G = capacity − damage (Carneiro et al. 2021, Eq. 9), where ln(damage) is N(`mu`, `sigma`²).

    With two variables, the limit state is a curve that the capacity's standard normal u runs along. Its
    point nearest to the origin lies between u = 0 and the u at which the capacity is the median damage.
    """
    mu, sigma = np.broadcast_arrays(np.asarray(mu, dtype=float), np.asarray(sigma, dtype=float))
    at_median = capacity.standard(mu)
    if isinstance(capacity, Lognormal):  # the limit state is then a straight line
        u = at_median * capacity.sigma**2 / (capacity.sigma**2 + sigma**2)
    else:
        u = bisect(
            lambda u: u * sigma**2 + (capacity.ln_value(u) - mu) * capacity.slope(u),
            np.minimum(at_median, 0),
            np.maximum(at_median, 0),
            steps=64,
        )
    slope = capacity.slope(u)
    length = np.hypot(slope, sigma)
    with np.errstate(over="ignore"):
        value = np.exp(capacity.ln_value(u))
    return DesignPoint(-u * length / slope, value, slope / length, -sigma / length)


def reliability_index(
    damage_mean: float, damage_std: float, capacity_mean: float, capacity_std: float
) -> float:
    """β by FORM for a lognormal Miner sum against a Weibull Miner sum at failure.

    It is negative where the median damage exceeds the median capacity. `damage_std` may be 0.

    >>> round(reliability_index(6.302e-3, 1.516e-2, capacity_mean=1.072, capacity_std=0.367), 3)
    4.147
    """
    given = {
        "damage_mean": damage_mean,
        "damage_std": damage_std,
        "capacity_mean": capacity_mean,
        "capacity_std": capacity_std,
    }
    for name, value in given.items():
        if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
            raise InputError(f"{name} is {value!r}. Give one finite number.")
        if value < 0 or (value == 0 and name != "damage_std"):
            least = "0 or more" if name == "damage_std" else "above 0"
            raise InputError(f"{name} is {value}. Give a number that is {least}.")
    if not 1e-4 <= capacity_std / capacity_mean <= 100:
        raise InputError(
            f"capacity_std is {capacity_std / capacity_mean:.3g} times capacity_mean. "
            "Give a ratio between 0.0001 and 100; tests show 0.25 to 0.55."
        )
    damage = Lognormal.from_moments(damage_mean, damage_std)
    capacity = Weibull.from_moments(capacity_mean, capacity_std)
    return float(design_point(capacity, damage.mu, damage.sigma).beta)
