"""The S-N curve that the damage stage uses: straight segments on logarithmic axes."""

from dataclasses import asdict, dataclass, replace
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import ArrayLike

from spanlife.core.arrays import Floats
from spanlife.core.errors import InputError
from spanlife.resistance.sn_axes import sn_axes

if TYPE_CHECKING:
    from matplotlib.axes import Axes

#: A curve plots itself over at least these lives.
_PLOTTED_CYCLES = (1e4, 2e8)


@dataclass(frozen=True)
class SNCurve:
    """A continuous curve whose first segment passes through (`reference_cycles`, `reference_stress` MPa).

    `slopes` are positive. The slope changes at each of `knee_cycles`, so there is one slope more than
    there are knees. Stress ranges below the stress at `cutoff_cycles` do no damage.

    >>> curve = SNCurve(100, 2e6, slopes=(3, 5), knee_cycles=(2e6,))
    >>> print(f"{curve.cycles(50):,.0f} cycles at 50 MPa; {curve.stress(2.5e5):.0f} MPa at 250,000 cycles")
    64,000,000 cycles at 50 MPa; 200 MPa at 250,000 cycles
    """

    reference_stress: float
    reference_cycles: float
    slopes: tuple[float, ...]
    knee_cycles: tuple[float, ...] = ()
    cutoff_cycles: float | None = None
    #: The probability of failure that the curve stands for: 0.05 (characteristic) or 0.5 (median).
    probability: float = 0.05
    #: For a fitted curve, the lowest tested stress in MPa: below it, the curve is an extrapolation.
    lowest_tested_stress: float | None = None
    source: str = ""
    #: The Miner sum at which the nominal life ends. A design margin, which the reliability index leaves out.
    allowed_damage: float = 1.0

    def segments(self) -> tuple[Floats, Floats, Floats]:
        """From high stress to low: each segment's lowest stress, slope m and ln K, with N = K / stress^m."""
        ln_k = [np.log(self.reference_cycles) + self.slopes[0] * np.log(self.reference_stress)]
        lowest = []
        for knee, above, below in zip(self.knee_cycles, self.slopes[:-1], self.slopes[1:], strict=True):
            ln_stress = (ln_k[-1] - np.log(knee)) / above
            lowest.append(np.exp(ln_stress))
            ln_k.append(np.log(knee) + below * ln_stress)
        cutoff = self.cutoff_cycles
        lowest.append(np.exp((ln_k[-1] - np.log(cutoff)) / self.slopes[-1]) if cutoff else 0.0)
        return np.array(lowest), np.array(self.slopes, dtype=float), np.array(ln_k)

    def cycles(self, stress: ArrayLike) -> Floats:
        """Cycles to failure at a stress range; infinite below the cut-off. A number gives a number."""
        stress = _not_negative(stress, "a stress range")
        lowest, slopes, ln_k = self.segments()
        with np.errstate(divide="ignore", over="ignore"):
            ln_stress = np.log(stress)
            ln_life = ln_k[0] - slopes[0] * ln_stress
            for knee, slope, constant in zip(lowest[:-1], slopes[1:], ln_k[1:], strict=True):
                ln_life = np.where(stress < knee, constant - slope * ln_stress, ln_life)
            life = np.exp(ln_life)
        return np.where(stress < lowest[-1] * (1 - 1e-12), np.inf, life)[()]

    def stress(self, cycles: ArrayLike) -> Floats:
        """The stress range that gives a life; constant beyond the cut-off."""
        cycles = np.minimum(_not_negative(cycles, "a number of cycles"), self.cutoff_cycles or np.inf)
        _, slopes, ln_k = self.segments()
        segment = np.searchsorted(np.array(self.knee_cycles, dtype=float), cycles)
        return np.exp((ln_k[segment] - np.log(cycles)) / slopes[segment])

    def plot(self, ax: "Axes | None" = None, **style: Any) -> "Axes":
        """Draw the curve on `ax`, or on a new figure. `style` is for matplotlib's line, such as `label`."""
        corners = [
            *self.knee_cycles,
            *([self.cutoff_cycles, 2 * self.cutoff_cycles] if self.cutoff_cycles else []),
        ]
        lives = np.unique([*_PLOTTED_CYCLES, *corners])
        ax = sn_axes(ax)
        style.setdefault("label", self.source)
        ax.plot(lives, self.stress(lives), **style)
        if ax.get_legend_handles_labels()[1]:
            ax.legend(fontsize="small")
        return ax

    def single_slope(self) -> Self:
        """The first segment, continued downward without knee or cut-off."""
        return replace(self, slopes=self.slopes[:1], knee_cycles=(), cutoff_cycles=None)

    def scaled(self, factor: float) -> Self:
        """The same curve with every stress multiplied by `factor`."""
        return replace(self, reference_stress=self.reference_stress * factor)

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_dict(cls, stored: dict[str, Any]) -> Self:
        tuples: dict[str, Any] = {key: tuple(stored[key]) for key in ("slopes", "knee_cycles")}
        return cls(**stored | tuples)


def _not_negative(values: ArrayLike, what: str) -> Floats:
    try:
        numbers = np.asarray(values, dtype=float)
    except (TypeError, ValueError):
        raise InputError(f"{what} must be a number, or an array of numbers; found {values!r}.") from None
    if np.any(numbers < 0):
        raise InputError(f"{what} cannot be negative; found {np.nanmin(numbers):g}. Give its magnitude.")
    return numbers


@dataclass(frozen=True)
class CurveDraws:
    """What the tests leave unknown about a fitted curve: equally likely sets of parameters, one per entry.

    Given one set, a detail has ln N = beta0 + beta1·ln S + sigma·ε with ε standard normal (the scatter,
    which no further test removes). Where the design curve has a knee, the detail's knee lies at
    ln S = limit_mu + limit_sigma·η, with Haibach's slope below it; otherwise both limit arrays are None.
    """

    beta0: Floats
    beta1: Floats
    sigma: Floats
    limit_mu: Floats | None = None
    limit_sigma: Floats | None = None
