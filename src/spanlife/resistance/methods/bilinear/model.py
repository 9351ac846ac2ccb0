"""The bilinear model's predictive distribution: a line, cut off by a random fatigue limit."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from spanlife.core.arrays import Floats
from spanlife.resistance.estimate import Model

PARAMETERS = ("beta0", "beta1", "sigma", "limit_mu", "limit_sigma")

#: Arrays of (points × draws) are kept to about this size, which fits the processor's cache.
_BLOCK = 2**15


def _normal(z: Floats) -> Floats:
    return np.exp(-0.5 * z * z) / np.sqrt(2 * np.pi)


@dataclass(frozen=True, eq=False)
class Bilinear(Model):
    """The mean over equally likely parameter sets of F = Φ((ln N − β0 − β1·ln S)/σ)·Φ((ln S − μV)/σV).

    TNO-2016-R10819, Eq. 9 and 17; D'Angelo et al., section 1.2. Every beta1 is negative.
    """

    always_sound = True

    beta0: Floats
    beta1: Floats
    sigma: Floats
    limit_mu: Floats
    limit_sigma: Floats

    def stress(self, cycles: Floats, probability: float) -> Floats:
        ln_stress = np.empty(len(cycles))
        for block in self._blocks(len(cycles)):
            ln_stress[block] = self._solve(np.log(cycles[block]), probability)
        # Rounding keeps the solver's last digits from making a flat curve rise.
        return np.exp(np.where(np.abs(ln_stress) < 700, np.round(ln_stress, 9), np.nan))

    def cdf(self, stress: Floats, cycles: Floats) -> Floats:
        result = np.empty(len(stress))
        for block in self._blocks(len(stress)):
            z, w = self._scores(np.log(stress[block]), np.log(cycles[block]))
            result[block] = np.mean(ndtr(z) * ndtr(w), axis=1)
        return result

    def density(self, stress: Floats, cycles: Floats) -> Floats:
        result = np.empty(len(stress))
        for block in self._blocks(len(stress)):
            z, w = self._scores(np.log(stress[block]), np.log(cycles[block]))
            result[block] = np.mean(_normal(z) / self.sigma * ndtr(w), axis=1)
        return result

    def _blocks(self, count: int) -> list[slice]:
        size = max(_BLOCK // len(self.beta0), 1)
        return [slice(start, start + size) for start in range(0, count, size)]

    def _scores(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        x, y = x[:, None], y[:, None]
        return (y - self.beta0 - self.beta1 * x) / self.sigma, (x - self.limit_mu) / self.limit_sigma

    def _solve(self, y: Floats, probability: float) -> Floats:
        """Newton's method on Φ⁻¹(F), which is nearly linear in ln S; bisection where it strays."""
        target = ndtri(probability)
        few = slice(None, None, max(len(self.beta0) // 64, 1))
        on_line = (y[:, None] - self.beta0[few] - target * self.sigma[few]) / self.beta1[few]
        x = np.median(np.maximum(on_line, (self.limit_mu + target * self.limit_sigma)[few]), axis=1)
        low, high = np.full(len(y), -np.inf), np.full(len(y), np.inf)
        rows = np.arange(len(y))
        for iteration in range(200):
            z, w = self._scores(x[rows], y[rows])
            ended, exposed = ndtr(z), ndtr(w)
            score = ndtri(np.mean(ended * exposed, axis=1))
            rate = _normal(w) * ended / self.limit_sigma - _normal(z) * exposed * (self.beta1 / self.sigma)
            low[rows] = np.where(score < target, x[rows], low[rows])
            high[rows] = np.where(score < target, high[rows], x[rows])
            reach = 0.5 * 1.5**iteration
            with np.errstate(all="ignore"):
                step = (target - score) * _normal(score) / rate.mean(axis=1)
                newton = x[rows] + np.clip(step, -reach, reach)
                middle = np.clip((low[rows] + high[rows]) / 2, x[rows] - reach, x[rows] + reach)
            inside = (newton >= low[rows]) & (newton <= high[rows]) & (iteration < 8 or iteration % 2 == 0)
            x[rows] = np.where(inside, newton, middle)
            rows = rows[~(inside & (np.abs(step) < 1e-7)) & (high[rows] - low[rows] > 1e-11)]
            if len(rows) == 0:
                break
        return x
