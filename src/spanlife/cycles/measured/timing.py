"""The times of the samples show their usual step, their gaps and the time that they stand for."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from spanlife.core.arrays import Floats, Integers

#: Samples further apart than this many usual steps, and than this many seconds, have a gap between them.
#: In less, no gauge is zeroed and no truck is lost.
GAP_STEPS, GAP_SECONDS = 5.0, 1.0
#: Steps that differ from the usual one by more than this share are uneven.
UNEVEN = 0.05


def usual_step(seconds: Floats) -> float:
    """The median time between samples. Those that share a coarse time stamp count as one."""
    steps = np.abs(np.diff(seconds))
    return float(np.median(steps[steps > 0])) if steps.any() else 0.0


def is_gap(elapsed: Any, step: float) -> Any:
    """Whether so many seconds between two samples are a gap. A clock that is set back makes one too."""
    return np.abs(elapsed) > max(GAP_STEPS * step, GAP_SECONDS) + step / 2


@dataclass(frozen=True)
class Timing:
    """`times` are those of successive samples, and `step` is the usual step, in s."""

    times: Floats
    step: float
    #: The last sample before each gap. It stands for one step.
    gaps: Integers
    gap_seconds: float
    uneven_steps: int

    @classmethod
    def of(cls, times: Floats, step: float) -> Self:
        elapsed = np.diff(times)
        uneven = np.flatnonzero((elapsed < (1 - UNEVEN) * step) | (elapsed > (1 + UNEVEN) * step))
        gaps = uneven[is_gap(elapsed[uneven], step)]
        return cls(times, step, gaps, float(np.abs(elapsed[gaps]).sum()), len(uneven) - len(gaps))

    @property
    def seconds(self) -> float:
        """The recorded time, without gaps."""
        firsts, lasts = self.times[np.r_[0, self.gaps + 1]], self.times[np.r_[self.gaps, -1]]
        return float(np.sum(np.abs(lasts - firsts) + self.step))

    def without(self, places: Integers) -> Self:
        return self.of(np.delete(self.times, places), self.step)

    def stretches(self, values: Floats) -> list[Floats]:
        """The samples' values, cut at each gap."""
        return np.split(values, self.gaps + 1)
