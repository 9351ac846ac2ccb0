"""A record's cycles are sorted by the weight of the vehicle that causes them, to find what the
heaviest do.
"""

from dataclasses import dataclass

import numpy as np

from spanlife.core.arrays import Floats, Integers
from spanlife.cycles.spectrum import Spectrum


@dataclass(frozen=True)
class CyclesByWeight:
    """Entry i of `ranges` and `counts` comes from the weight class `classes[i]`. Class 0 is the heaviest."""

    ranges: Floats
    counts: Floats
    classes: Integers
    #: The trucks in each class. Lighter vehicles cause cycles too, but are no trucks.
    trucks: Integers

    @property
    def spectrum(self) -> Spectrum:
        return Spectrum(self.ranges, self.counts)

    def heaviest_share(self, part: float, damages: Floats) -> float | None:
        """The share of the entries' `damages` that the heaviest `part` of the trucks do; None without any.

        The class in which that part ends gives its damage in proportion to its trucks.

        >>> two = CyclesByWeight(np.array([90.0, 30]), np.array([2.0, 98]), np.arange(2), np.array([2, 98]))
        >>> two.heaviest_share(0.01, damages=np.array([0.5, 0.5]))
        0.25
        """
        if not (damages.sum() > 0 and self.trucks.any()):
            return None
        heavier = np.cumsum(self.trucks) - self.trucks
        taken = np.clip((part * self.trucks.sum() - heavier) / np.maximum(self.trucks, 1), 0, 1)
        return float(np.sum(damages * taken[self.classes]) / damages.sum())
