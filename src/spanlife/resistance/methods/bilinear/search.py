"""The bilinear likelihood's global maximum, its profile intervals, and draws from its bounded posterior."""

from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Self

import numpy as np
from scipy.optimize import brentq

from spanlife.resistance.curve import Floats
from spanlife.resistance.fitted import MIN_SIGMA, Unfit
from spanlife.resistance.methods.bilinear.likelihood import (
    derivatives,
    log_likelihood,
    log_posterior,
    tabulate,
)
from spanlife.resistance.numerics.metropolis import Chains, sample
from spanlife.resistance.numerics.newton import climb
from spanlife.resistance.settings import FitOptions
from spanlife.resistance.specimens import FatigueTests

HEIGHT, SLOPE, LN_SIGMA, MU, LN_WIDTH = range(5)
LOWER, UPPER = 0, 1

#: A 95% profile interval holds the values whose log-likelihood is within Z²/2 = 1.92 of the maximum.
_Z = 1.959964
_CHAINS = 4


@dataclass(frozen=True, eq=False)
class Landscape:
    """One series' likelihood inside its bounds, in the coordinates of `bilinear_likelihood`.

    `origin` is the failures' mean (ln S, ln N), and `box` the lower and upper bounds as two rows.
    """

    table: Floats
    origin: tuple[float, float]
    box: Floats

    @classmethod
    def of(cls, tests: FatigueTests, options: FitOptions) -> Self:
        failures = tests.failures
        origin = float(failures.ln_stress.mean()), float(failures.ln_cycles.mean())
        limits = np.log(options.limit_bounds or (failures.stress.min() / 4, tests.stress.max())) - origin[0]
        line = [(-np.inf, np.inf), (-np.inf, -1e-6), (np.log(MIN_SIGMA), np.inf)]
        return cls(tabulate(tests), origin, np.array([*line, limits, np.log(options.limit_sigma_bounds)]).T)

    def natural(self, points: Floats) -> Floats:
        """From points (the last axis) to rows beta0, beta1, sigma, limit_mu, limit_sigma."""
        height, slope, ln_sigma, mu, ln_width = points.T
        x, y = self.origin
        return np.array([y + height - slope * x, slope, np.exp(ln_sigma), x + mu, np.exp(ln_width)])

    def log_likelihood(self, parameters: Floats) -> float:
        """At (beta0, beta1, sigma, limit_mu, limit_sigma)."""
        beta0, beta1, sigma, mu, width = parameters
        x, y = self.origin
        point = np.array([beta0 + beta1 * x - y, beta1, np.log(sigma), mu - x, np.log(width)])
        return log_likelihood(point, self.table)

    @cached_property
    def summits(self) -> tuple[Floats, Floats]:
        """Local maxima and their values, the best first: inside the box, and on the limit's four bounds.

        Run-outs can be explained by the line or by the limit, and each way has maxima of its own.
        """
        count, _, slope, squares = self.table[0]
        fitted = (0.0, slope, 0.5 * np.log(max(squares / count, MIN_SIGMA**2)))
        # Least squares, and a line so wide that every run-out pulls on it.
        misfit = np.max((self.table[2:, 1] - slope * self.table[2:, 0]) * (self.table[2:, 3] > 0))
        lines = (fitted, (0.0, slope, max(fitted[2] + 0.7, np.log(max(misfit / 2, MIN_SIGMA)))))
        lowest = self.table[2:, 0][self.table[2:, 2] > 0].min()
        widths = np.linspace(self.box[LOWER, LN_WIDTH], self.box[UPPER, LN_WIDTH], 5)
        offsets = (-30, -2.5, -1, 0.5)
        starts = np.array([(*a, lowest + k * np.exp(w), w) for a, w, k in product(lines, widths, offsets)])
        by_width = starts.reshape(len(lines), len(widths), len(offsets), 5)
        found = [self._climb(starts)]
        for side, index in ((LOWER, 0), (UPPER, -1)):
            found.append(self._climb(by_width[:, :, 0].reshape(-1, 5), MU, self.box[side, MU]))
            found.append(self._climb(by_width[:, index].reshape(-1, 5), LN_WIDTH, self.box[side, LN_WIDTH]))
        points, values = (np.concatenate(parts) for parts in zip(*found, strict=True))
        if not np.isfinite(values.max()):
            raise Unfit(
                "Tests failed far below every fatigue limit that limit_bounds allows. Lower or remove it."
            )
        # On a plateau, the lowest and sharpest limit among equals comes first: it claims the least.
        order = np.lexsort((points[:, LN_WIDTH], points[:, MU], -np.minimum(values, values.max() - 1e-7)))
        return points[order], values[order]

    @property
    def best(self) -> Floats:
        return self.summits[0][0]

    @cached_property
    def plausible(self) -> Floats:
        """The summits inside the 95% profile region, the best first."""
        points, values = self.summits
        return points[values >= values[0] - _Z**2 / 2]

    def reaches(self, coordinate: int, side: int) -> bool:
        """Whether the 95% profile interval of μV or ln σV reaches its bound on that side."""
        return bool(np.any(self.plausible[:, coordinate] == self.box[side, coordinate]))

    @property
    def information(self) -> Floats:
        gradient, hessian = np.empty(5), np.empty((5, 5))
        derivatives(self.best, self.table, gradient, hessian)
        return -hessian

    def intervals(self) -> Floats:
        """95% profile-likelihood intervals, cut at the bounds: a row for each natural parameter."""
        ends = np.array([[self._profile_end(i, side) for i in range(5)] for side in (LOWER, UPPER)])
        natural = self.natural(ends)
        natural[HEIGHT] = ends[:, HEIGHT] + self.origin[1]
        return natural

    def posterior(self, steps: int, seed: int) -> tuple[Floats, Chains]:
        """Draws from the bounded posterior, as rows of natural parameters, and the chains behind them."""
        count, spread, slope, _ = self.table[0]
        rng = np.random.default_rng(seed)
        points = self._dispersed_starts(rng)
        sigma = np.exp(points[:, LN_SIGMA])
        points[:, HEIGHT] *= np.sqrt(count) / sigma
        points[:, SLOPE] = (points[:, SLOPE] - slope) * np.sqrt(spread) / sigma
        lower, upper = self.box.copy()
        upper[SLOPE] = np.inf
        widths = np.array([1, 1, 1 / np.sqrt(2 * count), 0.3 / np.sqrt(count), 2 / np.sqrt(count)])
        chains = sample(log_posterior, self.table, points, widths, (lower, upper), steps, rng)
        draws = chains.draws.reshape(-1, 5).copy()
        sigma = np.exp(draws[:, LN_SIGMA])
        draws[:, HEIGHT] *= sigma / np.sqrt(count)
        draws[:, SLOPE] = slope + draws[:, SLOPE] * sigma / np.sqrt(spread)
        return self.natural(draws), chains

    def _dispersed_starts(self, rng: np.random.Generator) -> Floats:
        """Of 64 random limits for each chain, the one that suits the best line most."""
        points = np.tile(np.round(self.best, 3), (_CHAINS, 64, 1))
        points[..., MU:] = rng.uniform(self.box[LOWER, MU:], self.box[UPPER, MU:], (_CHAINS, 64, 2))
        points[..., LN_SIGMA] += 0.001 + rng.random((_CHAINS, 1)) / np.sqrt(self.table[0, 0])
        points[..., SLOPE] = np.minimum(points[..., SLOPE], -1e-3)
        starts = []
        for choices in points:
            values = np.array([log_likelihood(point, self.table) for point in choices])
            # Where many tests pin the limit down, random ones are all far off.
            near = values.max() > self.summits[1][0] - 20
            starts.append(choices[np.argmax(np.round(values, 6))] if near else self.best)
        return np.array(starts)

    def _climb(
        self, starts: Floats, held: int | None = None, value: float = 0.0, table: Floats | None = None
    ) -> tuple[Floats, Floats]:
        """The local maxima above the starts, with the coordinate `held` kept at `value`."""
        points, box = np.array(starts, order="C"), self.box.copy()
        if held is not None:
            box[:, held] = value
        table = self.table if table is None else table
        return points, climb(log_likelihood, derivatives, table, points, box[LOWER], box[UPPER])

    def _profile_end(self, coordinate: int, side: int) -> float:
        """March outward from the outermost plausible summit until the profile has dropped enough."""
        _, distinct = np.unique(np.round(self.plausible[:, :MU], 2), axis=0, return_index=True)
        summits, table = self.plausible.copy(), self.table.copy()
        if coordinate == HEIGHT:  # beta0 is the line's value at ln S = 0
            table[1, 0] = -self.origin[0]
            summits[:, HEIGHT] += summits[:, SLOPE] * table[1, 0]
        sign, bound = 2 * side - 1, self.box[side, coordinate]
        outermost = summits[np.argmax(sign * summits[:, coordinate])]
        starts = np.vstack([outermost, outermost, summits[np.sort(distinct)[:4]]])

        def excess(value: float) -> float:
            trial = starts.copy()
            if coordinate == HEIGHT and table[1, 0] != 0:  # turn the line about the tests' centre
                turned = trial[:, SLOPE] + (value - trial[:, HEIGHT]) / table[1, 0]
                trial[:, SLOPE] = turned if abs(table[1, 0]) > 1 else trial[:, SLOPE]
            points, values = self._climb(trial, coordinate, value, table)
            drop = min(self.summits[1][0] - values.max(), 1e3)
            if drop < _Z**2 / 2:
                starts[0] = points[np.argmax(values)]
            return float(np.sqrt(2 * max(drop, 0)) - _Z)

        inner, step = float(outermost[coordinate]), (2.0, 0.5, 0.2, 0.05, 0.4)[coordinate]
        for _ in range(40):
            if inner == bound:
                break
            outer = float(sign * min(sign * inner + step, sign * bound))
            if (beyond := excess(outer)) > 0:
                known = {inner: min(excess(inner), 0.0), outer: beyond}
                return float(brentq(lambda v: known[v] if v in known else excess(v), inner, outer, xtol=1e-5))  # noqa: B023
            inner, step = outer, 2 * step
        return inner
