"""A new specimen's life, predicted by many equally likely straight S-N lines."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from spanlife.core.arrays import Floats
from spanlife.resistance.estimate import Model

#: Arrays of (points × draws) are kept to about this size, which fits the processor's cache.
_BLOCK = 2**15
#: The search for a quantile starts at its median over about this many draws.
_FEW_DRAWS = 64
#: It ends at a Newton step this small in ln S. The error that remains is about its square.
_LAST_STEP = 1e-7


def normal_density(z: Floats) -> Floats:
    return np.exp(-0.5 * z * z) / np.sqrt(2 * np.pi)


@dataclass(frozen=True, eq=False)
class Lines(Model):
    """The mean over the lines of F = Φ((ln N − β0 − β1·ln S)/σ). Every beta1 is negative."""

    always_sound = True

    beta0: Floats
    beta1: Floats
    sigma: Floats

    def stress(self, cycles: Floats, probability: float) -> Floats:
        ln_stress = np.empty(len(cycles))
        for block in self._blocks(len(cycles)):
            ln_stress[block] = self._solve(np.log(cycles[block]), probability)
        # Rounding keeps the solver's last digits from making a flat curve rise.
        return np.exp(np.where(np.abs(ln_stress) < 700, np.round(ln_stress, 9), np.nan))

    def cdf(self, stress: Floats, cycles: Floats) -> Floats:
        return self._mean(stress, cycles, term=0)

    def density(self, stress: Floats, cycles: Floats) -> Floats:
        return self._mean(stress, cycles, term=1)

    def summary(self, centre: float) -> tuple[dict[str, float], dict[str, tuple[float, float]]]:
        """Each parameter's median and central 95% interval over the lines.

        The median of beta0 alone would not match that of beta1, so it is taken at ln S = `centre`.
        """
        medians = {name: float(np.median(draws)) for name, draws in vars(self).items()}
        medians["beta0"] = float(np.median(self.beta0 + self.beta1 * centre) - medians["beta1"] * centre)
        ends = {name: np.quantile(draws, [0.025, 0.975]).tolist() for name, draws in vars(self).items()}
        return medians, {name: (lower, upper) for name, (lower, upper) in ends.items()}

    def _terms(self, x: Floats, y: Floats) -> tuple[Floats, Floats, Floats]:
        """F and its derivatives by y = ln N and by x = ln S, with a row per point and a column per line."""
        z = (y[:, None] - self.beta0 - self.beta1 * x[:, None]) / self.sigma
        density = normal_density(z) / self.sigma
        return ndtr(z), density, -self.beta1 * density

    def _own_quantiles(self, y: Floats, score: float, lines: slice) -> Floats:
        """The ln S at which each of these lines has F = Φ(score), or nearly so."""
        return (y[:, None] - self.beta0[lines] - score * self.sigma[lines]) / self.beta1[lines]

    def _mean(self, stress: Floats, cycles: Floats, term: int) -> Floats:
        result = np.empty(len(stress))
        for block in self._blocks(len(stress)):
            result[block] = self._terms(np.log(stress[block]), np.log(cycles[block]))[term].mean(axis=1)
        return result

    def _blocks(self, count: int) -> list[slice]:
        size = max(_BLOCK // len(self.beta0), 1)
        return [slice(start, start + size) for start in range(0, count, size)]

    def _solve(self, y: Floats, probability: float) -> Floats:
        """Newton's method on Φ⁻¹(F), which is nearly linear in ln S; bisection where it strays."""
        target = ndtri(probability)
        few = slice(None, None, max(len(self.beta0) // _FEW_DRAWS, 1))
        x = np.median(self._own_quantiles(y, target, few), axis=1)
        low, high = np.full(len(y), -np.inf), np.full(len(y), np.inf)
        rows = np.arange(len(y))
        for iteration in range(200):
            cdf, _, rate = self._terms(x[rows], y[rows])
            score = ndtri(cdf.mean(axis=1))
            low[rows] = np.where(score < target, x[rows], low[rows])
            high[rows] = np.where(score < target, high[rows], x[rows])
            reach = 0.5 * 1.5**iteration
            with np.errstate(all="ignore"):
                step = (target - score) * normal_density(score) / rate.mean(axis=1)
                newton = x[rows] + np.clip(step, -reach, reach)
                middle = np.clip((low[rows] + high[rows]) / 2, x[rows] - reach, x[rows] + reach)
            inside = (newton >= low[rows]) & (newton <= high[rows]) & (iteration < 8 or iteration % 2 == 0)
            x[rows] = np.where(inside, newton, middle)
            rows = rows[~(inside & (np.abs(step) < _LAST_STEP)) & (high[rows] - low[rows] > 1e-11)]
            if len(rows) == 0:
                break
        return x
