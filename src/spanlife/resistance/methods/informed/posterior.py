"""The posterior of a straight line, evaluated on a grid that closes in on it.

The line is ln N = ȳ + shift·σ/√n − m·(ln S − x̄), where x̄ and ȳ are the means of ln S and ln N over the n
failures. So `shift` counts standard errors, and the failures alone make it standard normal.
"""

from collections.abc import Callable

import numpy as np
from scipy.special import ndtr

from spanlife.core.arrays import Floats
from spanlife.resistance.estimate import MIN_SIGMA
from spanlife.resistance.methods.lines import Lines
from spanlife.resistance.numerics.lattice import cube_points
from spanlife.resistance.specimens import FatigueTests

#: The chance allowed that a run-out would never have failed. With none, the long run-outs of real series
#: flatten the line and widen its scatter, and it predicted the failures of the learning series far worse.
NEVER_FAILING = 0.2
#: The slope and σ are sought between these values, which hold every real series.
SLOPES, SIGMAS = (0.2, 100.0), (MIN_SIGMA, 5.0)
#: The cells along ln m, ln σ and the shift: while the grid closes in, and at the end.
_COARSE, _FINE = (32, 16, 12), (96, 40, 32)
#: The grid leaves out cells whose log density is further than this below the highest, a factor of 1e-5.
_NEGLIGIBLE = 11.5
#: It has closed in when a round leaves each side at least this share of its length.
_CLOSED = 0.7

LogPrior = Callable[[Floats, Floats], Floats]


def plain_log_likelihood(tests: FatigueTests, beta0: float, beta1: float, sigma: float) -> float:
    """A failure counts with the normal density of its ln N, and a run-out with its chance of survival."""
    z = (tests.ln_cycles - beta0 - beta1 * tests.ln_stress) / sigma
    ln_density = -(z**2) / 2 - np.log(sigma * np.sqrt(2 * np.pi))
    return float(np.where(tests.runout, _ln_survival(z), ln_density).sum())


def _ln_survival(z: Floats) -> Floats:
    return np.log(NEVER_FAILING + (1 - NEVER_FAILING) * ndtr(-z))


def log_likelihood(tests: FatigueTests, ln_slope: Floats, ln_sigma: Floats, shift: Floats) -> Floats:
    """The same on a grid, up to a constant. It adds ln σ, the intercept's change per unit of shift."""
    slope, sigma, failed = np.exp(ln_slope), np.exp(ln_sigma), ~tests.runout
    x, y = tests.ln_stress - tests.ln_stress[failed].mean(), tests.ln_cycles - tests.ln_cycles[failed].mean()
    count, sxx, sxy, syy = failed.sum(), x[failed] @ x[failed], x[failed] @ y[failed], y[failed] @ y[failed]
    squared_residuals = syy + 2 * slope * sxy + slope**2 * sxx
    total = -(count - 1) * ln_sigma - squared_residuals / (2 * sigma**2) - shift**2 / 2
    runouts, repeats = np.unique(np.column_stack([x, y])[tests.runout], axis=0, return_counts=True)
    for (runout_x, runout_y), repeat in zip(runouts, repeats, strict=True):
        z = (runout_y + slope * runout_x) / sigma - shift / np.sqrt(count)
        total = total + repeat * _ln_survival(z)
    return total


def posterior_lines(tests: FatigueTests, log_prior: LogPrior) -> Lines:
    """Equally likely lines. `log_prior` is a function of ln m and ln σ."""
    failures = tests.failures

    def log_density(box: Floats, shape: tuple[int, int, int]) -> Floats:
        centres = [
            low + (high - low) * (np.arange(n) + 0.5) / n for (low, high), n in zip(box, shape, strict=True)
        ]
        ln_slope, ln_sigma, shift = np.ix_(*centres)
        return log_likelihood(tests, ln_slope, ln_sigma, shift) + log_prior(ln_slope, ln_sigma)

    # Run-outs only raise the line, and each by less than one failure's worth.
    box = np.array([np.log(SLOPES), np.log(SIGMAS), (-5, 5 + len(tests.runouts) / np.sqrt(len(failures)))])
    while True:
        box, before = _around_mass(box, log_density(box, _COARSE)), box
        if np.all(np.ptp(box, axis=1) >= _CLOSED * np.ptp(before, axis=1)):
            break
    ln_slope, ln_sigma, shift = box[:, :1] + np.ptp(box, axis=1)[:, None] * _draw(log_density(box, _FINE))
    slope, sigma = np.exp(ln_slope), np.exp(ln_sigma)
    at_centre = failures.ln_cycles.mean() + shift * sigma / np.sqrt(len(failures))
    return Lines(at_centre + slope * failures.ln_stress.mean(), -slope, sigma)


def _around_mass(box: Floats, log_densities: Floats) -> Floats:
    """The part of the box that holds the cells that matter, and one more cell on each side."""
    cells = np.argwhere(log_densities > log_densities.max() - _NEGLIGIBLE)
    shares = (
        np.column_stack([cells.min(axis=0) - 1, cells.max(axis=0) + 2]) / np.c_[list(log_densities.shape)]
    )
    return box[:, :1] + np.ptp(box, axis=1)[:, None] * np.clip(shares, 0, 1)


def _draw(log_densities: Floats) -> Floats:
    """Points of the unit cube with this density: each coordinate by its distribution, given those before."""
    mass, uniform = np.exp(log_densities - log_densities.max()), cube_points()
    points = np.arange(uniform.shape[1])
    cells: tuple[Floats, ...] = ()
    coordinates = []
    for axis, size in enumerate(mass.shape):
        along = np.broadcast_to(mass.sum(axis=tuple(range(axis + 1, 3)))[cells], (len(points), size))
        running = along.cumsum(axis=1)
        target = uniform[axis] * running[:, -1]
        cell = (running < target[:, None]).sum(axis=1)
        coordinates.append((cell + 1 - (running[points, cell] - target) / along[points, cell]) / size)
        cells += (cell,)
    return np.array(coordinates)
