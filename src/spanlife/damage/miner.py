"""Linear damage accumulation after Palmgren and Miner."""

import numpy as np

from spanlife.core.arrays import Floats
from spanlife.cycles.spectrum import Spectrum
from spanlife.resistance.curve import SNCurve

REFERENCE_CYCLES = 2e6


def damages(spectrum: Spectrum, curve: SNCurve, stress_per_effect: float = 1.0) -> Floats:
    """n / N for each entry of the spectrum, whose ranges times `stress_per_effect` are in MPa."""
    return spectrum.counts / curve.cycles(spectrum.ranges * stress_per_effect)


def miner_sum(spectrum: Spectrum, curve: SNCurve, stress_per_effect: float = 1.0) -> float:
    """D = Σ n / N (Carneiro et al. 2021, Eq. 2)."""
    return float(damages(spectrum, curve, stress_per_effect).sum())


def equivalent_range(damage: float, curve: SNCurve) -> float:
    """The constant range (MPa) that does `damage` in 2e6 cycles: Δσ(2e6) · D^(1/m).

    m is the curve's slope at 2e6 cycles, so the range reaches the curve's strength exactly when D is 1.
    """
    slope = curve.slopes[int(np.searchsorted(curve.knee_cycles, REFERENCE_CYCLES))]
    return float(curve.stress(REFERENCE_CYCLES)) * damage ** (1 / slope)
