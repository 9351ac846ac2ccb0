"""A few thousand points that fill the unit cube more evenly than random ones, and need no seed."""

import numpy as np

from spanlife.core.arrays import Floats

_DRAWS = 4093
#: With these multipliers, the points i·multiplier/4093 (mod 1) fill the unit cube evenly: a Korobov lattice.
_MULTIPLIERS = (1, 806, 806**2)
#: Moves the lattice's first point out of the corner, where it would be an absurdly unlikely line.
_SHIFT = ((0,), (1500,), (2600,))


def cube_points() -> Floats:
    """Three rows of coordinates between 0 and 1."""
    return ((np.outer(_MULTIPLIERS, np.arange(_DRAWS)) + _SHIFT) % _DRAWS + 0.5) / _DRAWS
