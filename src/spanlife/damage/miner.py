"""Linear damage accumulation after Palmgren and Miner."""

import numpy as np
from scipy.optimize import brentq

from spanlife.core.arrays import Floats
from spanlife.cycles.spectrum import Spectrum
from spanlife.resistance.curve import SNCurve

#: A detail's category is its strength at this many cycles (EN 1993-1-9).
REFERENCE_CYCLES = 2e6
#: A factor on stress is found to this relative error.
FACTOR_TOLERANCE = 1e-10


def damages(spectrum: Spectrum, curve: SNCurve, stress_per_effect: float = 1.0) -> Floats:
    """n / N for each entry of the spectrum, whose ranges times `stress_per_effect` are in MPa."""
    return spectrum.counts / curve.cycles(spectrum.ranges * stress_per_effect)


def miner_sum(spectrum: Spectrum, curve: SNCurve, stress_per_effect: float = 1.0) -> float:
    """D = Σ n / N (Carneiro et al. 2021, Eq. 2)."""
    return float(damages(spectrum, curve, stress_per_effect).sum())


def stress_factor_for(damage: float, spectrum: Spectrum, curve: SNCurve) -> float:
    """The least factor on the spectrum's ranges at which they do this `damage`; infinite if none does.

    >>> spectrum = Spectrum(np.array([50.0]), np.array([2e6]))
    >>> round(stress_factor_for(1.0, spectrum, SNCurve(80, 2e6, slopes=(3,))), 9)
    1.6
    """
    if not (spectrum.largest > 0 and damage < np.inf):
        return np.inf

    def excess(factor: float) -> float:
        """This power of the damage is nearly proportional to the factor, so few steps find its root."""
        return float((miner_sum(spectrum, curve, factor) / damage) ** (1 / curve.slopes[-1])) - 1

    low = high = (damage / miner_sum(spectrum, curve.single_slope())) ** (1 / curve.slopes[0])
    while excess(low) >= 0:
        low, high = low / 2, low
    while excess(high) < 0:
        low, high = high, high * 2
    return float(brentq(excess, low, high, xtol=FACTOR_TOLERANCE * low))


def equivalent_range(damage: float, curve: SNCurve) -> float:
    """The constant range (MPa) that does `damage` in 2e6 cycles: Δσ(2e6) · D^(1/m).

    m is the curve's slope at 2e6 cycles, so the range reaches the curve's strength exactly when D is 1.
    """
    slope = curve.slopes[int(np.searchsorted(curve.knee_cycles, REFERENCE_CYCLES))]
    return float(curve.stress(REFERENCE_CYCLES)) * damage ** (1 / slope)
