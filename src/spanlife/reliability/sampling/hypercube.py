"""A Latin hypercube samples independent variables, by way of standard normal ones."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.special import ndtri

from spanlife.core.arrays import Floats
from spanlife.reliability.distributions import Lognormal

#: From standard normal draws, one per row, to the log of each one's damage: −inf where it does none.
LnDamage = Callable[[Floats], Floats]

#: A normal variable could turn negative far out in its tail, which no dimension, strength or load does.
LEAST_RATIO = 0.05
#: With fewer draws for each variable than this, their chance correlation cannot be estimated and removed.
DRAWS_PER_VARIABLE = 10


@dataclass(frozen=True)
class Variable:
    """A value relative to its nominal one, with the mean `bias` and the coefficient of variation `cv`."""

    distribution: Literal["normal", "lognormal"]
    bias: float
    cv: float
    description: str

    def ratio(self, u: Floats) -> Floats:
        """Value / nominal at the standard normal `u`."""
        if self.distribution == "lognormal":
            return np.exp(Lognormal.from_moments(self.bias, self.bias * self.cv).ln_value(u))
        return self.bias * np.maximum(1 + self.cv * u, LEAST_RATIO)


def stress_factor(cv: float) -> Variable:
    return Variable("lognormal", 1.0, cv, "factor on stress (traffic and structural model)")


def latin_hypercube(count: int, dimensions: int, rng: np.random.Generator) -> Floats:
    """Standard normal draws, of which each column has one in each of `count` equally likely intervals."""
    strata = rng.permuted(np.tile(np.arange(count), (dimensions, 1)), axis=1)
    shares = (strata + rng.random(strata.shape)) / count
    return ndtri(np.clip(shares, 1e-16, math.nextafter(1, 0))).T


def uncorrelated_hypercube(count: int, dimensions: int, rng: np.random.Generator) -> Floats:
    """A Latin hypercube whose columns are paired anew to remove chance correlation (Iman and Conover).

    That correlation is the main error of a variance estimated from a plain hypercube.
    """
    draws = latin_hypercube(count, dimensions, rng).T
    if dimensions < 2 or count < DRAWS_PER_VARIABLE * dimensions:
        return draws.T
    scores = np.linalg.solve(np.linalg.cholesky(np.cov(draws)), draws)
    paired = np.empty_like(draws)
    np.put_along_axis(paired, np.argsort(scores, axis=1), np.sort(draws, axis=1), axis=1)
    return paired.T
