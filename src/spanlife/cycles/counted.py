"""A counting of a history gives cycles."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from spanlife.core.arrays import Floats
from spanlife.cycles.spectrum import Spectrum, exceedance

if TYPE_CHECKING:
    from matplotlib.axes import Axes

#: A spectrum's plot has about this many steps, however many cycles there are.
PLOTTED_STEPS = 1000


@dataclass(frozen=True)
class Cycles:
    """One entry per cycle (count 1) or half cycle (count 0.5), in the unit of the counted series."""

    ranges: Floats
    means: Floats
    counts: Floats
    #: The concurrent effect, if one was followed: its values at the moments of `lows` and of `highs`.
    concurrent_lows: Floats | None = None
    concurrent_highs: Floats | None = None

    def __len__(self) -> int:
        return len(self.ranges)

    @property
    def lows(self) -> Floats:
        return self.means - self.ranges / 2

    @property
    def highs(self) -> Floats:
        return self.means + self.ranges / 2

    # The first release's names for the concurrent values.
    companion_lows = property(lambda self: self.concurrent_lows)
    companion_highs = property(lambda self: self.concurrent_highs)

    def plot(self, ax: "Axes | None" = None, stress_per_effect: float | None = None, **style: Any) -> "Axes":
        """Draw each range against the number of cycles at or above it, on `ax` or on a new figure.

        With `stress_per_effect`, the ranges are in MPa, as on a curve's plot. `style` is for the line.

        >>> import spanlife
        >>> ax = spanlife.rainflow([0, 2000, 0, 1000, 0]).plot(stress_per_effect=0.04)
        >>> ax = spanlife.sn_curve("en1993_71").plot(ax)
        """
        from matplotlib import pyplot

        steps = exceedance(Spectrum(self.ranges * (stress_per_effect or 1.0), self.counts), PLOTTED_STEPS)
        ax = pyplot.subplots(layout="constrained")[1] if ax is None else ax
        # The largest range reaches back to the left of its own count, so that even one cycle shows.
        counts, ranges = np.r_[steps.counts[:1] / 2, steps.counts], np.r_[steps.ranges[:1], steps.ranges]
        ax.plot(counts, ranges, **{"drawstyle": "steps-pre", **style})
        ax.set_xscale("log")
        ax.set_xlabel(ax.get_xlabel() or "Cycles at or above the range")
        ax.set_ylabel(ax.get_ylabel() or ("Range" if stress_per_effect is None else "Stress range, MPa"))
        return ax

    @classmethod
    def join(cls, parts: Iterable[Self]) -> Self:
        """The cycles of all `parts`, in their order."""
        parts = [part for part in parts if len(part) or part.concurrent_lows is not None]
        if not parts:
            return cls(np.empty(0), np.empty(0), np.empty(0))
        if len(parts) == 1:
            return parts[0]
        names = [name for name, values in vars(parts[0]).items() if values is not None]
        return cls(**{name: np.concatenate([getattr(part, name) for part in parts]) for name in names})
