"""Pascual and Meeker's likelihood as they write it. `integrals` gives the same values far faster."""

import numpy as np
from scipy.integrate import quad
from scipy.special import ndtr

from spanlife.resistance.specimens import FatigueTests


def _phi(score: float) -> float:
    return float(np.exp(-(score**2) / 2) / np.sqrt(2 * np.pi))


def plain_log_likelihood(
    tests: FatigueTests, beta0: float, beta1: float, sigma: float, limit_mu: float, limit_sigma: float
) -> float:
    """A failure counts with its density f, and a run-out with 1 − F.

    With x = ln S, y = ln N and v = ln γ, both are integrals over the limits v that lie below the stress:

        f = ∫ φ(ε)/σ · φ(z)/σV dv    and    F = ∫ Φ(ε) · φ(z)/σV dv,

    where ε = (y − β0 − β1·ln(eˣ − eᵛ))/σ and z = (v − μV)/σV.
    """

    def integrand(v: float, x: float, y: float, runout: bool) -> float:
        epsilon = (y - beta0 - beta1 * np.log(np.exp(x) - np.exp(v))) / sigma
        given_limit = ndtr(epsilon) if runout else _phi(epsilon) / sigma
        return float(given_limit * _phi((v - limit_mu) / limit_sigma) / limit_sigma)

    total = 0.0
    for x, y, runout in zip(tests.ln_stress, tests.ln_cycles, tests.runout, strict=True):
        lowest, highest = min(x, limit_mu) - 8 * limit_sigma, min(x, limit_mu + 8 * limit_sigma)
        integral, _ = quad(integrand, lowest, highest, args=(x, y, runout))
        total += np.log(1 - integral if runout else integral)
    return float(total)
