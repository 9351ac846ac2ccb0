"""The random fatigue-limit model's likelihood: its maximum, its profiles and its bounded posterior."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.optimize import minimize
from scipy.special import ndtr, ndtri

from spanlife.core.arrays import Floats
from spanlife.resistance.estimate import MIN_SIGMA
from spanlife.resistance.methods.random_limit.integrals import COARSE, FINE, ln_quantiles, log_likelihoods
from spanlife.resistance.numerics.importance import adaptive_sample, effective_size, resample
from spanlife.resistance.regression import Line, regress
from spanlife.resistance.specimens import FatigueTests

#: The positions in a point, and in a parameter vector (β0, β1, ln σ, μ, ln τ).
LEVEL, SLOPE, SIGMA, MU, TAU = range(5)
LIMIT_SIGMAS = (0.01, 0.5)
#: The lowest median limit over the lowest stress at which a test failed. Here the curve is all but straight.
LOWEST_LIMIT = 0.02
#: Where the searches start: that same ratio, τ, and σ over the least-squares line's.
_STARTS = ((0.1, 0.05, 1.0), (0.75, 0.02, 1.0), (0.5, 0.25, 0.3), (0.95, 0.08, 0.7), (0.15, 0.5, 0.05))
#: The slope stays negative: it may move this share of the way from the least-squares slope to zero.
_FLATTEST = 0.98
#: σ is sought up to this value, or up to this multiple of the least-squares line's if that is more.
_WIDEST_SIGMA = 5.0
#: With so many failures, the first proposal lies halfway between the prior and the maximum.
_HALFWAY_FAILURES = 20
#: The effective draws wanted: this budget over the number of tests, kept between the other two.
_DRAW_BUDGET, _FEWEST_DRAWS, _MOST_DRAWS = 12_000, 400, 1000


@dataclass(frozen=True, eq=False)
class Optimum:
    point: Floats
    log_likelihood: float


@dataclass(frozen=True, eq=False)
class Likelihood:
    """The likelihood over points (level, slope, ln σ, μ, ln τ), with stress over the failures' mean stress.

    β0 and β1 swing widely with the limit. The curve's level and local slope at that mean stress hardly do,
    so a point holds these instead, as departures from the least-squares line in its standard errors.
    """

    tests: FatigueTests
    line: Line
    x: Floats
    y: Floats
    bounds: Floats

    @classmethod
    def of(cls, tests: FatigueTests) -> Self:
        line = regress(tests)
        x = tests.ln_stress - line.centre
        t_value = -line.beta1 * np.sqrt(line.spread) / line.sigma
        bounds = [
            (-np.inf, np.inf),
            (-_FLATTEST * t_value, np.inf),
            np.log([MIN_SIGMA, _WIDEST_SIGMA * max(1, line.sigma)]),
            (x[~tests.runout].min() + np.log(LOWEST_LIMIT), x.max()),
            np.log(LIMIT_SIGMAS),
        ]
        return cls(tests, line, x, tests.ln_cycles, np.array(bounds))

    def parameters(self, points: Floats) -> Floats:
        """The parameter vectors of one or more points, for stress in MPa."""
        thetas = self._thetas(np.atleast_2d(points))
        thetas[:, LEVEL] -= thetas[:, SLOPE] * self.line.centre
        thetas[:, MU] += self.line.centre
        return thetas

    def maximum(self) -> Optimum:
        lowest, ln_sigma = self.x[~self.tests.runout].min(), np.log(self.line.sigma)
        starts = [[0, 0, ln_sigma + np.log(k), lowest + np.log(r), np.log(tau)] for r, tau, k in _STARTS]
        return max(
            (self.local_maximum(np.array(start)) for start in starts), key=lambda found: found.log_likelihood
        )

    def local_maximum(self, start: Floats, held: int | None = None) -> Optimum:
        """The local maximum above `start`, if need be with one coordinate held at its starting value."""
        bounds = self.bounds.copy()
        if held is not None:
            bounds[held] = start[held]
        found = minimize(
            self._cost,
            np.clip(start, *bounds.T),
            jac=True,
            method="L-BFGS-B",
            bounds=bounds,
            options={"ftol": 1e-9, "gtol": 1e-4, "maxfun": 300},
        )
        return Optimum(found.x, -float(found.fun))

    def profile(self, best: Optimum, held: int, value: float) -> Optimum:
        """The best point at which coordinate `held` has this value."""
        start = best.point.copy()
        start[held], start[SIGMA] = value, np.log(self.line.sigma)
        if held == TAU:
            start[MU] = min(start[MU], self.x[~self.tests.runout].min() - 0.05)
        starts = [start]
        if held == MU:  # the limit, rather than σ, may carry all the scatter
            starts.append(np.array([0, 0, start[SIGMA] - 3, value, self.bounds[TAU, 1]]))
        return max((self.local_maximum(one, held) for one in starts), key=lambda found: found.log_likelihood)

    def posterior(self, best: Optimum, count: int, seed: int) -> tuple[Floats, float]:
        """Equally likely parameter vectors under a flat, bounded prior, and their effective number."""
        low, width = self.bounds[SIGMA:, 0], np.ptp(self.bounds[SIGMA:], axis=1)

        def unpack(free: Floats) -> tuple[Floats, Floats]:
            # The bounded three are probits. Level and slope spread with σ, which leaves no funnel to sample.
            rest = low + width * ndtr(free[:, SIGMA:])
            spread = np.hypot(np.exp(rest[:, :1]) / self.line.sigma, 0.7)
            return np.hstack([best.point[:SIGMA] + free[:, :SIGMA] * spread, rest]), spread[:, 0]

        def log_density(free: Floats) -> Floats:
            points, spread = unpack(free)
            valid = points[:, SLOPE] > self.bounds[SLOPE, 0]
            log_densities = np.full(len(points), -np.inf)
            log_densities[valid] = self._evaluate(self._thetas(points[valid]), COARSE)[0]
            jacobian = spread**2 * (1 - _soft_limit(points[:, MU])[0])
            return log_densities + np.log(jacobian) - (free[:, SIGMA:] ** 2).sum(axis=1) / 2

        # Few tests leave the prior nearly as it is; many gather the posterior around the maximum.
        trust = self.line.count / (self.line.count + _HALFWAY_FAILURES)
        centre = ndtri(np.clip((best.point[SIGMA:] - low) / width, 0.05, 0.95)) * trust
        widths = np.array([1.0, 1.0, *[np.sqrt(1 - trust)] * 3])
        # Few tests are cheap to evaluate, and their wide posterior needs more points.
        enough = float(np.clip(_DRAW_BUDGET / len(self.x), _FEWEST_DRAWS, _MOST_DRAWS))
        free, weights = adaptive_sample(log_density, np.array([0, 0, *centre]), widths, enough, seed)
        thetas, failed = self.parameters(unpack(free)[0]), self.y[~self.tests.runout]
        strengths = ln_quantiles(thetas, np.array([failed.max(), failed.min()]), ndtri(0.05), COARSE)
        return thetas[resample(weights, strengths, count)], effective_size(weights)

    def _units(self) -> tuple[float, float]:
        return self.line.sigma / self.line.count**0.5, self.line.sigma / self.line.spread**0.5

    def _thetas(self, points: Floats) -> Floats:
        line, (level_unit, slope_unit) = self.line, self._units()
        above = 1 - _soft_limit(points[:, MU])[0]
        thetas = points.copy()
        thetas[:, SLOPE] = (line.beta1 - slope_unit * points[:, SLOPE]) * above
        level = line.beta0 + line.beta1 * line.centre + level_unit * points[:, LEVEL]
        thetas[:, LEVEL] = level - thetas[:, SLOPE] * np.log(above)
        return thetas

    def _evaluate(self, thetas: Floats, digits: float) -> tuple[Floats, Floats]:
        gradient = np.empty(5)
        return log_likelihoods(thetas, self.x, self.y, self.tests.runout, digits, gradient), gradient

    def _cost(self, point: Floats) -> tuple[float, Floats]:
        thetas = self._thetas(point[None])
        value, gradient = self._evaluate(thetas, FINE)
        (limit, rise), (level_unit, slope_unit) = _soft_limit(point[MU]), self._units()
        by_slope = gradient[SLOPE] - gradient[LEVEL] * np.log(1 - limit)
        gradient[MU] += (gradient[LEVEL] - by_slope) * thetas[0, SLOPE] * rise / (1 - limit)
        gradient[LEVEL] *= level_unit
        gradient[SLOPE] = -by_slope * slope_unit * (1 - limit)
        return -value[0], -gradient


def _soft_limit(mu: Floats) -> tuple[Floats, Floats]:
    """The median limit e^μ, bent so as to stay below the mean stress, and its derivative."""
    excess = 1 + np.exp(20 * (np.minimum(mu, 3.0) + 0.03))
    limit = np.exp(np.minimum(mu, 3.0)) / excess**0.05
    return limit, limit / excess
