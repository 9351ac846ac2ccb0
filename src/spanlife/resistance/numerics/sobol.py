"""Scrambled Sobol points, which reach the accuracy of a million plain draws with a few thousand."""

from functools import lru_cache

from scipy.special import ndtri

from spanlife.core.arrays import Floats


@lru_cache(maxsize=4)
def normal_points(count: int, dimensions: int, seed: int) -> Floats:
    """Rows of standard normal coordinates, read-only. `count` is a power of two."""
    from scipy.stats import qmc  # takes a second, which most jobs can spare

    points = ndtri(qmc.Sobol(dimensions, bits=30, rng=seed).random(count) + 2.0**-31)
    points.flags.writeable = False
    return points
