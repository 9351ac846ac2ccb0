"""A fitted curve's uncertain parameters, as functions of standard normal variables.

A few thousand parameter sets cannot show an event of one in a million. `SmoothedSets` therefore
continues them into their tails; `GivenSets` takes them as they are, and serves to check that.
The sets of a Markov chain resemble their neighbours: `independent_share` is their effective share.
"""

import math
from collections.abc import Callable
from typing import Protocol

import numpy as np
from numpy.typing import NDArray
from scipy.special import digamma, gammainccinv, gammaincinv, log_ndtr, ndtr, ndtri_exp, polygamma

from spanlife.core.arrays import Floats
from spanlife.reliability.roots import bisect
from spanlife.resistance.curve import CurveDraws

#: A probability that rests on fewer effective parameter sets is not given.
FEWEST_SETS = 5
#: The standard normal values at which the distribution of σ is tabulated; no sampler goes further.
_SCORES = np.linspace(-20, 20, 401)
#: A few thousand sets show their own quantiles up to this normal score. Beyond it they are continued.
_RELIABLE_SCORE = 2.5
#: ln σ stays this near to its mean, which keeps the damage of the most extreme draw finite.
_LARGEST_OFFSET = 8


class Parameters(Protocol):
    dimensions: int

    def at(self, u: Floats) -> CurveDraws:
        """One parameter set for each row of `u`."""

    def relative_error(self, u: Floats, shares: Floats) -> float:
        """What the finite number of given sets does to a probability in which the rows have `shares`."""


class GivenSets:
    """The sets are ranked by their `damage`, so that importance sampling can find the worst of them."""

    dimensions = 1

    def __init__(self, sets: CurveDraws, damage: Floats, independent_share: float = 1.0) -> None:
        self._sets, self._order = sets, np.argsort(-damage, kind="stable")
        self._independent_share = independent_share

    def _chosen(self, u: Floats) -> NDArray[np.intp]:
        count = len(self._order)
        return self._order[np.minimum(ndtr(u[:, 0]) * count, count - 1).astype(np.intp)]

    def at(self, u: Floats) -> CurveDraws:
        chosen = self._chosen(u)
        return CurveDraws(**{name: v[chosen] for name, v in vars(self._sets).items() if v is not None})

    def relative_error(self, u: Floats, shares: Floats) -> float:
        """The error is that of a mean over the sets, and infinite where a handful carry the probability."""
        per_set = np.bincount(self._chosen(u), shares)
        variance = max(float(per_set @ per_set - shares @ shares) - 1 / len(self._order), 0.0)
        return math.sqrt(variance / self._independent_share) if variance < 1 / FEWEST_SETS else math.inf


def known_parameters(sets: CurveDraws) -> GivenSets:
    """The set that ever more tests would settle on, as far as today's tests can tell."""
    weights = sets.sigma**-2
    line = [np.array([np.average(values, weights=weights)]) for values in (sets.beta0, sets.beta1)]
    others = [v if v is None else np.median(v, keepdims=True) for v in (sets.limit_mu, sets.limit_sigma)]
    return GivenSets(CurveDraws(line[0], line[1], np.median(sets.sigma, keepdims=True), *others), np.zeros(1))


class SmoothedLimit:
    """ln(limit_sigma) follows its own quantiles, continued straight; limit_mu is normal given that."""

    def __init__(self, mu: Floats, sigma: Floats) -> None:
        self.scatters, self.mean = bool(sigma.all()), float(mu.mean())
        ln_sigma = np.log(sigma) if self.scatters else np.zeros_like(sigma)
        scores = np.linspace(-_RELIABLE_SCORE, _RELIABLE_SCORE, 21)
        body = np.quantile(ln_sigma, ndtr(scores))
        # The outermost unit of score, which is four steps, is continued for five more.
        self._scores = np.concatenate([[scores[0] - 5], scores, [scores[-1] + 5]])
        self._ln_sigma = np.concatenate([[6 * body[0] - 5 * body[4]], body, [6 * body[-1] - 5 * body[-5]]])
        self._trend = _straight(sigma, mu)
        self._variance = np.maximum(_straight(sigma**2, (mu - np.polyval(self._trend, sigma)) ** 2), 0)

    def at(self, u: Floats) -> tuple[Floats, Floats]:
        sigma = np.exp(np.interp(-u[:, 0], self._scores, self._ln_sigma)) * self.scatters
        return np.polyval(self._trend, sigma) + np.sqrt(np.polyval(self._variance, sigma**2)) * u[:, 1], sigma


def _straight(x: Floats, y: Floats) -> Floats:
    """Slope and intercept by least squares; level where x is constant."""
    slope = np.mean((x - x.mean()) * y) / x.var() if np.ptp(x) > 0 else 0.0
    return np.array([slope, y.mean() - slope * x.mean()])


class SmoothedSets:
    """The sets are replaced by the likelier of two families of distributions, matched to them.

    In the posterior of a regression, 1/σ² is gamma and the line is normal with a spread proportional to σ,
    which gives Student's tails. About a maximum-likelihood estimate, ln σ and the line are jointly normal.
    In both, life falls with stress.
    """

    def __init__(self, sets: CurveDraws, independent_share: float = 1.0) -> None:
        self._count, self._limit, self.dimensions = independent_share * len(sets.sigma), None, 3
        if sets.limit_mu is not None and sets.limit_sigma is not None:
            self._limit, self.dimensions = SmoothedLimit(sets.limit_mu, sets.limit_sigma), 5
        self._centre = np.log(sets.sigma).mean()
        offset = np.log(sets.sigma) - self._centre
        fits = [self._regress(sets, offset, power) for power in (0, 1)]
        _, self._power, self._coefficients, self._root = min(fits, key=lambda fit: fit[0])
        self._offset = _inverse_chi(offset.std()) if self._power else lambda u: u * offset.std()

    def _regressors(self, offset: Floats, limit_mu: Floats | None) -> Floats:
        limit = [] if limit_mu is None or self._limit is None else [limit_mu - self._limit.mean]
        return np.column_stack([np.ones_like(offset), offset, *limit])

    def _regress(self, sets: CurveDraws, offset: Floats, power: int) -> tuple[float, int, Floats, Floats]:
        """Slope and intercept with a spread of σ^power: the misfit, the power, the mean and the spread."""
        scale = np.exp(power * offset)[:, None]
        x = self._regressors(offset, sets.limit_mu) / scale
        y = np.column_stack([sets.beta1, sets.beta0]) / scale
        coefficients = np.linalg.lstsq(x, y, rcond=1e-9)[0].astype(float)
        residuals = y - x @ coefficients
        root = np.linalg.cholesky(residuals.T @ residuals / len(y) + 1e-10 * np.eye(2)).astype(float)
        return float(np.log(np.diag(root)).sum()), power, coefficients, root

    def at(self, u: Floats) -> CurveDraws:
        offset = np.clip(self._offset(-u[:, 0]), -_LARGEST_OFFSET, _LARGEST_OFFSET)
        limit_mu, limit_sigma = self._limit.at(u[:, 3:]) if self._limit else (None, None)
        slope, intercept = (self._regressors(offset, limit_mu) @ self._coefficients).T
        scale = np.exp(self._power * offset)
        level = -slope / (scale * self._root[0, 0])
        z = ndtri_exp(log_ndtr(-u[:, 1]) + log_ndtr(level) - 1e-300)  # a normal cut off at a level line
        beta1 = slope + scale * self._root[0, 0] * z
        beta0 = intercept + scale * (self._root[1, 0] * z + self._root[1, 1] * u[:, 2])
        return CurveDraws(beta0, beta1, np.exp(self._centre + offset), limit_mu, limit_sigma)

    def relative_error(self, u: Floats, shares: Floats) -> float:
        """The delta method gives it, from the errors of the means and covariances that were matched."""
        first, second = shares @ u, (u.T * shares) @ u - np.eye(self.dimensions)
        return math.sqrt((first @ first + (second**2).sum() / 2) / self._count)


def _inverse_chi(spread: float) -> Callable[[Floats], Floats]:
    """From a standard normal to ln σ less its mean, where 1/σ² is gamma and ln σ scatters by `spread`."""
    shape = math.exp(bisect(lambda x: 4 * spread**2 - polygamma(1, np.exp(x)), -2.0, 14.0, 30))
    gamma = np.where(_SCORES > 0, gammaincinv(shape, ndtr(-_SCORES)), gammainccinv(shape, ndtr(_SCORES)))
    offsets = (digamma(shape) - np.log(np.maximum(gamma, 1e-300))) / 2
    return lambda u: np.interp(u, _SCORES, offsets)
