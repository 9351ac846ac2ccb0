"""Miner's sum as the package exports it, with a check of what it is given."""

import math
from numbers import Real

from spanlife.core.errors import InputError
from spanlife.cycles.counted import Cycles
from spanlife.cycles.spectrum import Spectrum
from spanlife.damage.miner import damages
from spanlife.resistance.curve import SNCurve


def miner_sum(cycles: Cycles, curve: SNCurve, stress_per_effect: float = 1.0) -> float:
    """The damage D = Σ n / N of `cycles` on an S-N `curve`. A detail fails when D reaches 1.

    `cycles` come from `rainflow` or `crossing_cycles`, and `curve` from `sn_curve` or a fit's
    `design_curve()`. A range times `stress_per_effect` is in MPa, so leave it out for cycles of stress.
    The life is the record's duration over D. An IIW curve allows only `curve.allowed_damage` of that.

    >>> import spanlife
    >>> day = spanlife.rainflow([0, 2000] * 500 + [0])  # 500 cycles of 2000 kNm
    >>> damage = spanlife.miner_sum(day, spanlife.sn_curve("en1993_80"), stress_per_effect=0.04)
    >>> print(f"{damage:.5f} a day, so {1 / (365.25 * damage):.1f} years")
    0.00025 a day, so 11.0 years
    """
    if not isinstance(cycles, Cycles):
        raise InputError(
            f"Expected cycles, found a {type(cycles).__name__}. Count a history with rainflow first."
        )
    if not isinstance(curve, SNCurve):
        raise InputError(
            f"Expected an S-N curve, found a {type(curve).__name__}. Get one from sn_curve('en1993_71'), or "
            "from a fit's design_curve()."
        )
    if (
        isinstance(stress_per_effect, bool)
        or not isinstance(stress_per_effect, Real)
        or not 0 < stress_per_effect < math.inf
    ):
        raise InputError(
            f"stress_per_effect is {stress_per_effect!r}. Give a positive number of MPa per kNm or kN."
        )
    return float(damages(Spectrum(cycles.ranges, cycles.counts), curve, float(stress_per_effect)).sum())
