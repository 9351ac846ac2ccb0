"""The integrals of the random fatigue-limit model (Pascual and Meeker 1999).

At a given life, a specimen's strength is the sum of two independent lognormal terms: its fatigue limit
γ = exp(μ + τ·z), and a finite-life term exp(m + s·ε) with m = (ln N − β0)/β1 and s = σ/|β1|. It fails where
that sum is below the stress S. All integrals run along the boundary on which the sum equals S, in the
variable t = logit(γ/S). There they are smooth and vanish at both ends, so the trapezoid rule converges
geometrically, and its window and step can follow the peak however narrow it is.

A parameter vector is (β0, β1, ln σ, μ, ln τ). `x` is ln S and `y` is ln N. The module `equations`
has the same likelihood written plainly.
"""

from math import ceil, erfc, exp, expm1, hypot, inf, log, log1p, pi, sqrt
from typing import NamedTuple

import numpy as np

from spanlife.core.arrays import Flags, Floats
from spanlife.core.compiling import kernel

#: The `digits` of the kernels: a relative error of about 1e-8, and one of 1e-4 that is enough for sampling.
FINE, COARSE = 8.0, 4.0
_DENSITY, _FAILING, _SURVIVING = 0.0, 1.0, -1.0
#: Beyond this squared distance from the medians, in standard deviations, a test counts as impossible.
_IMPOSSIBLE = 1000.0
#: No integral takes more nodes than this, however far the search strays.
_MOST_NODES = 3000.0
#: A run-out survives for certain if both terms could be this many standard deviations low and still hold.
_CERTAIN = 7
#: Below this chance of survival, 1 − F has lost its digits, and the survival is integrated itself.
_SMALL_SURVIVAL = 0.01


class _Integrals(NamedTuple):
    """`tail` is a probability; the others integrate φ(z)·φ(ε) times their factors. All omit exp(ln_scale)."""

    ln_scale: float
    tail: float
    dz: float
    z_dz: float
    zz_dz: float
    e_dz: float
    ee_dz: float
    de: float
    z_de: float


@kernel()
def _normal(score: float) -> float:
    return 0.5 * erfc(-score / sqrt(2))


@kernel()
def _softplus(t: float) -> float:
    return max(t, 0.0) + log1p(exp(-abs(t)))


@kernel()
def _softplus_inverse(value: float) -> float:
    return value + log(-expm1(-value)) if value > 0 else -inf


@kernel()
def _integrate(a: float, d: float, tau: float, s: float, side: float, digits: float) -> _Integrals:
    """Along the boundary, z = (a − softplus(−t))/τ and ε = (d − softplus(t))/s, for a = x − μ, d = x − m."""
    nearest = inf  # at least the squared distance of the integrand's peak
    for t in (d - a, -_softplus_inverse(a), _softplus_inverse(d)):
        if abs(t) < inf:
            both = _softplus(t)
            nearest = min(nearest, ((a + t - both) / tau) ** 2 + ((d - both) / s) ** 2)
    if nearest > _IMPOSSIBLE:
        if side != _DENSITY and side * (1 - exp(-a) - exp(-d)) > 0:
            return _Integrals(0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
        return _Integrals(-_IMPOSSIBLE / 2, 1e-10, 1e-10, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    reach = sqrt(nearest + 5 * digits)
    z_from, z_to = -_softplus_inverse(a + tau * reach), -_softplus_inverse(a - tau * reach)
    e_from, e_to = _softplus_inverse(d - s * reach), _softplus_inverse(d + s * reach)
    start, end = max(z_from, e_from), min(z_to, e_to)
    over_z = True
    z_speed, e_speed = 1 / (tau * (1 + exp(start))), 1 / (s * (1 + exp(-end)))
    if side == _SURVIVING:
        end = min(z_to, max(end, 0.0) + 30)
    elif side == _FAILING:
        # F = ∫φ(z)·Φ(ε) dz = ∫φ(ε)·Φ(z) dε; each needs the window widened at one end.
        over_z = start - z_from <= e_to - end
        if over_z:
            start, z_speed = z_from, 1 / (tau * (1 + exp(z_from)))
        else:
            end, e_speed = e_to, 1 / (s * (1 + exp(-e_to)))
    speed = hypot(hypot(z_speed, e_speed), 1.5)
    nodes = ceil(min((end - start) * speed * sqrt(digits / 8), _MOST_NODES))
    step = (end - start) / max(nodes, 1)
    tail = dz = z_dz = zz_dz = e_dz = ee_dz = de = z_de = 0.0
    for node in range(nodes):
        t = start + (node + 0.5) * step
        small = exp(-abs(t))
        both = max(t, 0.0) + log1p(small)
        share = (1.0 if t > 0 else small) / (1 + small)
        z, e = (a + t - both) / tau, (d - both) / s
        z_step, e_step = step / tau * (small if t > 0 else 1.0) / (1 + small), step / s * share
        peak = exp((nearest - z * z - e * e) / 2) / (2 * pi)
        dz += peak * z_step
        z_dz += peak * z_step * z
        zz_dz += peak * z_step * z * z
        e_dz += peak * z_step * e
        ee_dz += peak * z_step * e * e
        de += peak * e_step
        z_de += peak * e_step * z
        if side != _DENSITY:
            along, across, width = (z, side * e, z_step) if over_z else (e, z, e_step)
            tail += exp((nearest - along * along) / 2) * _normal(across) * width / sqrt(2 * pi)
    if side == _SURVIVING:
        tail += _normal(-a / tau) * exp(nearest / 2)  # the limit lies above the stress
    return _Integrals(-nearest / 2, max(tail, 1e-100), max(dz, 1e-100), z_dz, zz_dz, e_dz, ee_dz, de, z_de)


@kernel()
def log_likelihoods(
    thetas: Floats, x: Floats, y: Floats, runout: Flags, digits: float, gradient: Floats
) -> Floats:
    """The log-likelihood of each row of `thetas`. The last row's gradient is left in `gradient`."""
    totals = np.empty(len(thetas))
    for row in range(len(thetas)):
        beta0, beta1, mu = thetas[row, 0], thetas[row, 1], thetas[row, 3]
        sigma, tau = exp(thetas[row, 2]), exp(thetas[row, 4])
        s = -sigma / beta1
        total = by_beta0 = by_beta1 = by_sigma = by_mu = by_tau = 0.0
        for i in range(len(x)):
            m = (y[i] - beta0) / beta1
            if not runout[i]:
                q = _integrate(x[i] - mu, x[i] - m, tau, s, _DENSITY, digits)
                total += q.ln_scale + log(q.dz / sigma)
                by_beta0 += q.e_dz / (q.dz * sigma)
                by_beta1 += (m * q.e_dz + s * q.ee_dz) / (q.dz * sigma)
                by_sigma += q.ee_dz / q.dz - 1
                by_mu += q.z_dz / (q.dz * tau)
                by_tau += q.zz_dz / q.dz - 1
            elif exp(mu - _CERTAIN * tau) + exp(min(m - _CERTAIN * s, 700.0)) < exp(x[i]):
                q = _integrate(x[i] - mu, x[i] - m, tau, s, _FAILING, digits)
                survival = 1 - q.tail * exp(q.ln_scale)
                if survival > _SMALL_SURVIVAL:
                    total += log(survival)
                    weight = exp(q.ln_scale) / survival
                else:
                    q = _integrate(x[i] - mu, x[i] - m, tau, s, _SURVIVING, digits)
                    total += q.ln_scale + log(q.tail)
                    weight = 1 / q.tail
                by_beta0 += weight * q.dz / sigma
                by_beta1 += weight * (m * q.dz + s * q.e_dz) / sigma
                by_sigma += weight * q.e_dz
                by_mu += weight * q.de / tau
                by_tau += weight * q.z_de
        totals[row] = total
        for k, value in enumerate((by_beta0, by_beta1, by_sigma, by_mu, by_tau)):
            gradient[k] = value
    return totals


@kernel()
def distributions(thetas: Floats, x: Floats, y: Floats, digits: float) -> tuple[Floats, Floats]:
    """For each (x, y) and each row of `thetas`, the probability of failure and the density of y."""
    cdf, density = np.empty((len(x), len(thetas))), np.empty((len(x), len(thetas)))
    for i in range(len(x)):
        for row in range(len(thetas)):
            sigma, beta1 = exp(thetas[row, 2]), thetas[row, 1]
            a, d = x[i] - thetas[row, 3], x[i] - (y[i] - thetas[row, 0]) / beta1
            q = _integrate(a, d, exp(thetas[row, 4]), -sigma / beta1, _FAILING, digits)
            cdf[i, row] = min(q.tail * exp(q.ln_scale), 1.0)
            density[i, row] = q.dz * exp(q.ln_scale) / sigma
    return cdf, density


@kernel()
def ln_quantiles(thetas: Floats, y: Floats, score: float, digits: float) -> Floats:
    """For each life and each row of `thetas`, the ln S at which a share Φ(`score`) fails within that life."""
    found = np.empty((len(y), len(thetas)))
    side = _FAILING if score < 3 else _SURVIVING
    target = log(_normal(side * score) / _normal(-side * score))
    high_score = sqrt(max(score, 0.0) ** 2 + 1.5)  # each term stays below it with more than √Φ(score)
    for row in range(len(thetas)):
        mu, tau, s = thetas[row, 3], exp(thetas[row, 4]), -exp(thetas[row, 2]) / thetas[row, 1]
        for i in range(len(y)):
            m = (y[i] - thetas[row, 0]) / thetas[row, 1]
            low = max(mu + tau * score, m + s * score)
            high = mu + tau * high_score + _softplus(m - mu + (s - tau) * high_score)
            share = exp(-_softplus(m - mu))
            x = max(mu + _softplus(m - mu) + score * hypot(share * tau, (1 - share) * s), low)
            for _ in range(60):  # Newton's steps on the log-odds, kept inside the bracket
                q = _integrate(x - mu, x - m, tau, s, side, digits)
                tail = min(max(q.tail * exp(q.ln_scale), 1e-300), 1 - 1e-16)
                excess = side * (log(tail / (1 - tail)) - target)
                step = excess * q.tail * (1 - tail) / (q.dz / s + q.de / tau)
                if abs(excess) < 10 ** (-digits / 2):
                    x -= step
                    break
                low, high = (low, x) if excess > 0 else (x, high)
                x = x - step if low < x - step < high else (low + high) / 2
                if high - low < 1e-12:
                    break
            found[i, row] = x
    return found
