"""The asymptotes of Castillo's model: the least life e^B and the fatigue limit e^C."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import stdtrit

from spanlife.core.arrays import Floats
from spanlife.resistance.methods.weibull.distribution import grid_minimum, span
from spanlife.resistance.specimens import FatigueTests

#: Every failure must lie clear of both asymptotes: by this much in ln N, and in ln S.
_LIFE_MARGIN, _STRESS_MARGIN = 0.05, 0.01
#: The conversion of retests has settled once B and C change by less than this in a round.
_SETTLED_B, _SETTLED_C = 1e-4, 1e-5
#: It is given up after the first number of rounds. Its steps are halved after each run of the second.
_MOST_ROUNDS, _ROUNDS_PER_HALVING = 200, 40


@dataclass(frozen=True)
class Asymptotes:
    """B in ln N and C in ln MPa. `settled` is False where the retests' conversion did not converge."""

    B: float
    C: float
    settled: bool = True

    def reduced(self, ln_stress: Floats, ln_cycles: Floats) -> Floats:
        """V = (ln N − B)(ln S − C), which is 0 beyond either asymptote."""
        return np.maximum(ln_cycles - self.B, 0) * np.maximum(ln_stress - self.C, 0)

    def ln_lives(self, tests: FatigueTests) -> Floats:
        """ln N of each test, with a retest's first stage added as the cycles that give the same V."""
        lives = tests.ln_cycles
        which = tests.retest & (tests.ln_stress > self.C)
        again = tests.take(which)
        first = self.reduced(np.log(again.prior_stress), np.log(again.prior_cycles))
        converted = np.where(first > 0, self.B + first / (again.ln_stress - self.C), -np.inf)
        lives[which] = np.logaddexp(again.ln_cycles, converted)
        return lives


def fit_asymptotes(tests: FatigueTests) -> Asymptotes:
    """Least squares of ln S on C + μ/(ln N − B) over the failures, in turn with converting the retests."""
    failures = tests.failures
    first = failures.without_retests
    ceiling = highest_limit(tests)
    found = _least_squares(first.ln_stress, first.ln_cycles, ceiling)
    if len(first) == len(failures):
        return found
    share = 1.0
    for attempt in range(1, _MOST_ROUNDS + 1):
        new = _least_squares(failures.ln_stress, found.ln_lives(failures), ceiling)
        if abs(new.B - found.B) < _SETTLED_B and abs(new.C - found.C) < _SETTLED_C:
            return new
        found = Asymptotes(found.B + share * (new.B - found.B), found.C + share * (new.C - found.C))
        if attempt % _ROUNDS_PER_HALVING == 0:  # shorter steps end an oscillation
            share /= 2
    return replace(found, settled=False)


def highest_limit(tests: FatigueTests) -> float:
    return float(tests.failures.ln_stress.min() - _STRESS_MARGIN)


def plausible_asymptotes(
    tests: FatigueTests, best: Asymptotes
) -> tuple[dict[str, tuple[float, float]], list[Asymptotes]]:
    """95% intervals of B and C from the profile of the sum of squares, and the pairs at the ends of C's."""
    failures = tests.failures
    x, y, ceiling = failures.ln_stress, best.ln_lives(failures), highest_limit(tests)
    grid = np.append(np.linspace(0, _highest_b(y), 400), min(best.B, _highest_b(y)))
    limits, free_squares, leverage = _regress(x, y, grid)
    squares = _squares(x, y, grid, ceiling)
    freedom = len(x) - 3
    allowed = squares.min() * (1 + stdtrit(freedom, 0.975) ** 2 / freedom)
    inside = squares <= allowed
    grid, limits = grid[inside], limits[inside]
    margin = np.sqrt(np.maximum(allowed - free_squares[inside], 0) * leverage[inside])
    lower, upper = np.minimum(limits - margin, ceiling), np.minimum(limits + margin, ceiling)
    ends = [
        Asymptotes(float(grid[lower.argmin()]), float(lower.min())),
        Asymptotes(float(grid[upper.argmax()]), float(upper.max())),
    ]
    return {"B": span(grid, best.B), "C": span(lower, upper, best.C)}, ends


def _highest_b(y: Floats) -> float:
    return max(float(y.min()) - _LIFE_MARGIN, 0.0)


def _least_squares(x: Floats, y: Floats, ceiling: float) -> Asymptotes:
    b = grid_minimum(lambda grid: _squares(x, y, grid, ceiling), 0.0, _highest_b(y))
    return Asymptotes(b, min(float(_regress(x, y, np.array([b]))[0][0]), ceiling))


def _regress(x: Floats, y: Floats, grid: Floats) -> tuple[Floats, Floats, Floats]:
    """For each B the model is linear: its C, its sum of squares, and C's variance in units of the error's."""
    u = 1 / (y - grid[:, None])
    mean = u.mean(axis=1)
    du, dx = u - mean[:, None], x - x.mean()
    spread = (du**2).sum(axis=1)
    mu = du @ dx / spread
    return x.mean() - mu * mean, ((dx - mu[:, None] * du) ** 2).sum(axis=1), 1 / len(x) + mean**2 / spread


def _squares(x: Floats, y: Floats, grid: Floats, ceiling: float) -> Floats:
    """The least sum of squares for each B, with C at most `ceiling`."""
    limits, squares, leverage = _regress(x, y, grid)
    return squares + np.maximum(limits - ceiling, 0) ** 2 / leverage
