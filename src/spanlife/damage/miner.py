"""Linear damage accumulation after Palmgren and Miner."""

from itertools import pairwise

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
    >>> round(stress_factor_for(1.0, spectrum, SNCurve(80, 2e6, slopes=(3,))), 6)
    1.6
    """
    if not (spectrum.largest > 0 and damage < np.inf):
        return np.inf
    order = np.argsort(-spectrum.ranges, kind="stable")
    parts, counts = spectrum.ranges[order] / spectrum.largest, spectrum.counts[order]
    lowest, slopes, ln_k = curve.segments()
    # With running sums from the largest range down, a segment's damage is the difference of two of them.
    running, negated = [np.concatenate([[0.0], np.cumsum(counts * parts**slope)]) for slope in slopes], -parts

    def excess(largest_stress: float) -> float:
        """This power of the damage is nearly proportional to the stress, so few steps find its root."""
        ends, total = [0, *negated.searchsorted(-lowest / largest_stress, "right").tolist()], 0.0
        for sums, slope, constant, (start, stop) in zip(running, slopes, ln_k, pairwise(ends), strict=True):
            total += (sums[stop] - sums[start]) * np.exp(slope * np.log(largest_stress) - constant)
        return float((total / damage) ** (1 / slopes[-1])) - 1

    low = high = float(np.exp((ln_k[0] + np.log(damage / running[0][-1])) / slopes[0]))
    while excess(low) >= 0:
        low, high = low / 2, low
    while excess(high) < 0:
        low, high = high, high * 2
    return float(brentq(excess, low, high, xtol=FACTOR_TOLERANCE * low)) / spectrum.largest


def equivalent_range(damage: float, curve: SNCurve) -> float:
    """The constant range (MPa) that does `damage` in 2e6 cycles: Δσ(2e6) · D^(1/m).

    m is the curve's slope at 2e6 cycles, so the range reaches the curve's strength exactly when D is 1.
    """
    slope = curve.slopes[int(np.searchsorted(curve.knee_cycles, REFERENCE_CYCLES))]
    return float(curve.stress(REFERENCE_CYCLES)) * damage ** (1 / slope)
