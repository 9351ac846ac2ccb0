"""Many roots at once. Importing scipy.optimize for this would take as long as a whole assessment."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from spanlife.core.arrays import Floats


def bisect(rising: Callable[[Floats], Floats], low: ArrayLike, high: ArrayLike, steps: int = 52) -> Floats:
    """Where `rising` passes zero between `low` and `high`, element by element."""
    below, above = np.asarray(low, dtype=float), np.asarray(high, dtype=float)
    for _ in range(steps):
        middle = (below + above) / 2
        past = rising(middle) > 0
        below, above = np.where(past, below, middle), np.where(past, middle, above)
    return (below + above) / 2
