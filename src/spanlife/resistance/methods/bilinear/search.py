"""The bilinear likelihood's global maximum, its profile intervals, and draws from its bounded posterior."""

from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Self

import numpy as np
from scipy.optimize import brentq

from spanlife.core.arrays import Floats
from spanlife.resistance.estimate import MIN_SIGMA, Unfit
from spanlife.resistance.methods.bilinear.likelihood import (
    COUNT,
    FIRST_TEST,
    PIVOT,
    SUMS,
    derivatives,
    log_likelihood,
    log_posterior,
    tabulate,
)
from spanlife.resistance.methods.runout_evidence import default_limit_bounds
from spanlife.resistance.numerics.metropolis import Chains, sample
from spanlife.resistance.numerics.newton import maximise
from spanlife.resistance.settings import FitOptions
from spanlife.resistance.specimens import FatigueTests

INTERCEPT, SLOPE, LN_SIGMA, LIMIT_MU, LN_LIMIT_SIGMA = range(5)
LOWER, UPPER = 0, 1

#: A 95% profile interval holds the values whose log-likelihood is within Z²/2 = 1.92 of the maximum.
_Z = 1.959964
_CHAINS = 4
#: A search starts with the median limit this many of its standard deviations above the lowest failure.
#: The first puts it out of the tests' reach, which leaves the plain line.
_START_OFFSETS = (-30, -2.5, -1, 0.5)
#: Searches start from so many values of σV, evenly spaced between its bounds on a logarithmic scale.
_START_SIGMAS = 5
#: Each chain starts at the best of so many random limits, unless that is this far below the maximum.
_CANDIDATES, _TOO_FAR_BELOW = 64, 20
#: For each coordinate, the first step outward in search of an interval's end: about its standard error.
_FIRST_STEPS = (2.0, 0.5, 0.2, 0.05, 0.4)


@dataclass(frozen=True, eq=False)
class Likelihood:
    """One series' likelihood inside its bounds, in the coordinates of the module `likelihood`.

    `origin` is the failures' mean (ln S, ln N), and `bounds` the lower and upper bounds as two rows.
    """

    table: Floats
    origin: tuple[float, float]
    bounds: Floats

    @classmethod
    def of(cls, tests: FatigueTests, options: FitOptions) -> Self:
        failures = tests.failures
        origin = float(failures.ln_stress.mean()), float(failures.ln_cycles.mean())
        limits = np.log(options.limit_bounds or default_limit_bounds(tests)) - origin[0]
        line = [(-np.inf, np.inf), (-np.inf, -1e-6), (np.log(MIN_SIGMA), np.inf)]
        return cls(tabulate(tests), origin, np.array([*line, limits, np.log(options.limit_sigma_bounds)]).T)

    def natural(self, points: Floats) -> Floats:
        """From points (the last axis) to rows beta0, beta1, sigma, limit_mu, limit_sigma."""
        intercept, slope, ln_sigma, mu, ln_limit_sigma = points.T
        x, y = self.origin
        return np.array([y + intercept - slope * x, slope, np.exp(ln_sigma), x + mu, np.exp(ln_limit_sigma)])

    @cached_property
    def maxima(self) -> tuple[Floats, Floats]:
        """Local maxima and their values, the best first: inside the bounds, and on the limit's four bounds.

        Run-outs can be explained by the line or by the limit, and each way has maxima of its own.
        """
        count, _, slope, squares = self.table[SUMS]
        fitted = (0.0, slope, 0.5 * np.log(max(squares / count, MIN_SIGMA**2)))
        # Least squares, and a line so wide that every run-out pulls on it.
        x, y, failures, runouts = self.table[FIRST_TEST:].T
        misfit = np.max((y - slope * x) * (runouts > 0))
        lines = (fitted, (0.0, slope, max(fitted[2] + 0.7, np.log(max(misfit / 2, MIN_SIGMA)))))
        lowest = x[failures > 0].min()
        sharpest, vaguest = self.bounds[:, LN_LIMIT_SIGMA]
        ln_sigmas = np.linspace(sharpest, vaguest, _START_SIGMAS)
        starts = np.array(
            [(*a, lowest + k * np.exp(w), w) for a, w, k in product(lines, ln_sigmas, _START_OFFSETS)]
        )
        by_sigma = starts.reshape(len(lines), len(ln_sigmas), len(_START_OFFSETS), 5)
        found = [self._maximise(starts)]
        for side, index in ((LOWER, 0), (UPPER, -1)):
            found.append(
                self._maximise(by_sigma[:, :, 0].reshape(-1, 5), LIMIT_MU, self.bounds[side, LIMIT_MU])
            )
            found.append(
                self._maximise(
                    by_sigma[:, index].reshape(-1, 5), LN_LIMIT_SIGMA, self.bounds[side, LN_LIMIT_SIGMA]
                )
            )
        points, values = (np.concatenate(parts) for parts in zip(*found, strict=True))
        if not np.isfinite(values.max()):
            raise Unfit(
                "Tests failed far below every fatigue limit that limit_bounds allows. Lower or remove it."
            )
        # On a plateau, the lowest and sharpest limit among equals comes first: it claims the least.
        order = np.lexsort(
            (points[:, LN_LIMIT_SIGMA], points[:, LIMIT_MU], -np.minimum(values, values.max() - 1e-7))
        )
        return points[order], values[order]

    @property
    def best(self) -> Floats:
        return self.maxima[0][0]

    @property
    def best_value(self) -> float:
        return float(self.maxima[1][0])

    @cached_property
    def plausible(self) -> Floats:
        """The maxima inside the 95% profile region, the best first."""
        points, values = self.maxima
        return points[values >= values[0] - _Z**2 / 2]

    def reaches(self, coordinate: int, side: int) -> bool:
        """Whether the 95% profile interval of μV or ln σV reaches its bound on that side."""
        return bool(np.any(self.plausible[:, coordinate] == self.bounds[side, coordinate]))

    @property
    def information(self) -> Floats:
        gradient, hessian = np.empty(5), np.empty((5, 5))
        derivatives(self.best, self.table, gradient, hessian)
        return -hessian

    def intervals(self) -> Floats:
        """95% profile-likelihood intervals, cut at the bounds: a row for each natural parameter."""
        ends = np.array([[self._profile_end(i, side) for i in range(5)] for side in (LOWER, UPPER)])
        natural = self.natural(ends)
        natural[INTERCEPT] = ends[:, INTERCEPT] + self.origin[1]
        return natural

    def posterior(self, steps: int, seed: int) -> tuple[Floats, Chains]:
        """Draws from the bounded posterior, as rows of natural parameters, and the chains behind them."""
        count, spread, slope, _ = self.table[SUMS]
        rng = np.random.default_rng(seed)
        points = self._dispersed_starts(rng)
        sigma = np.exp(points[:, LN_SIGMA])
        points[:, INTERCEPT] *= np.sqrt(count) / sigma
        points[:, SLOPE] = (points[:, SLOPE] - slope) * np.sqrt(spread) / sigma
        lower, upper = self.bounds.copy()
        upper[SLOPE] = np.inf
        widths = np.array([1, 1, 1 / np.sqrt(2 * count), 0.3 / np.sqrt(count), 2 / np.sqrt(count)])
        chains = sample(log_posterior, self.table, points, widths, (lower, upper), steps, rng)
        draws = chains.draws.reshape(-1, 5).copy()
        sigma = np.exp(draws[:, LN_SIGMA])
        draws[:, INTERCEPT] *= sigma / np.sqrt(count)
        draws[:, SLOPE] = slope + draws[:, SLOPE] * sigma / np.sqrt(spread)
        return self.natural(draws), chains

    def _dispersed_starts(self, rng: np.random.Generator) -> Floats:
        """Each chain starts with the random limit that suits the best line most."""
        points = np.tile(np.round(self.best, 3), (_CHAINS, _CANDIDATES, 1))
        points[..., LIMIT_MU:] = rng.uniform(
            self.bounds[LOWER, LIMIT_MU:], self.bounds[UPPER, LIMIT_MU:], (_CHAINS, _CANDIDATES, 2)
        )
        points[..., LN_SIGMA] += 0.001 + rng.random((_CHAINS, 1)) / np.sqrt(self.table[SUMS, COUNT])
        points[..., SLOPE] = np.minimum(points[..., SLOPE], -1e-3)
        starts = []
        for choices in points:
            values = np.array([log_likelihood(point, self.table) for point in choices])
            # Where many tests pin the limit down, random ones are all far off.
            near = values.max() > self.best_value - _TOO_FAR_BELOW
            starts.append(choices[np.argmax(np.round(values, 6))] if near else self.best)
        return np.array(starts)

    def _maximise(
        self, starts: Floats, held: int | None = None, value: float = 0.0, table: Floats | None = None
    ) -> tuple[Floats, Floats]:
        """The local maxima above the starts, with the coordinate `held` kept at `value`."""
        points, bounds = np.array(starts, order="C"), self.bounds.copy()
        if held is not None:
            bounds[:, held] = value
        table = self.table if table is None else table
        return points, maximise(log_likelihood, derivatives, table, points, bounds[LOWER], bounds[UPPER])

    def _profile_end(self, coordinate: int, side: int) -> float:
        """Step outward from the outermost plausible maximum until the profile has dropped enough."""
        _, distinct = np.unique(np.round(self.plausible[:, :LIMIT_MU], 2), axis=0, return_index=True)
        maxima, table = self.plausible.copy(), self.table.copy()
        if coordinate == INTERCEPT:  # beta0 is the line's value at ln S = 0
            table[PIVOT, 0] = -self.origin[0]
            maxima[:, INTERCEPT] += maxima[:, SLOPE] * table[PIVOT, 0]
        sign, bound = 2 * side - 1, self.bounds[side, coordinate]
        outermost = maxima[np.argmax(sign * maxima[:, coordinate])]
        starts = np.vstack([outermost, outermost, maxima[np.sort(distinct)[:4]]])

        def excess(value: float) -> float:
            trial = starts.copy()
            if coordinate == INTERCEPT and table[PIVOT, 0] != 0:  # turn the line about the tests' centre
                turned = trial[:, SLOPE] + (value - trial[:, INTERCEPT]) / table[PIVOT, 0]
                trial[:, SLOPE] = turned if abs(table[PIVOT, 0]) > 1 else trial[:, SLOPE]
            points, values = self._maximise(trial, coordinate, value, table)
            drop = min(self.best_value - values.max(), 1e3)
            if drop < _Z**2 / 2:
                starts[0] = points[np.argmax(values)]
            return float(np.sqrt(2 * max(drop, 0)) - _Z)

        inner, step = float(outermost[coordinate]), _FIRST_STEPS[coordinate]
        for _ in range(40):
            if inner == bound:
                break
            outer = float(sign * min(sign * inner + step, sign * bound))
            if (beyond := excess(outer)) > 0:
                known = {inner: min(excess(inner), 0.0), outer: beyond}
                return float(brentq(lambda v: known[v] if v in known else excess(v), inner, outer, xtol=1e-5))  # noqa: B023
            inner, step = outer, 2 * step
        return inner
