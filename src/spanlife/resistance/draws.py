"""A fitted curve's scatter and its parameters' uncertainty, kept apart, for the reliability stage."""

from dataclasses import replace

import numpy as np
from scipy.special import chdtri, ndtri

from spanlife.resistance.curve import CurveDraws
from spanlife.resistance.design import Design
from spanlife.resistance.estimate import MIN_SIGMA
from spanlife.resistance.fitted import Fit
from spanlife.resistance.methods.least_squares import PredictionBound
from spanlife.resistance.methods.lines import Lines
from spanlife.resistance.numerics.lattice import cube_points
from spanlife.resistance.regression import Line, regress


def curve_draws(fit: Fit, design: Design) -> CurveDraws:
    """Equally likely median lines, each with its own scatter, and a limit where the design has a knee."""
    if isinstance(fit.model, Lines):
        draws = CurveDraws(**vars(fit.model))
        return draws if design.curve.knee_cycles else replace(draws, limit_mu=None, limit_sigma=None)
    draws = _line_draws(fit.model if isinstance(fit.model, PredictionBound) else _straightened(fit, design))
    if not design.curve.knee_cycles:
        return draws
    count = len(draws.beta0)
    knee = np.log(design.curve.stress(design.curve.knee_cycles[0]))
    # A knee that is assumed, or is the asymptote of a curved model, stays where the design curve has it.
    return replace(draws, limit_mu=np.full(count, knee), limit_sigma=np.zeros(count))


def independent_share(fit: Fit) -> float:
    """The effective size of a Markov chain's draws over their number. All other draws come from lattices."""
    if isinstance(fit.model, Lines) and "effective_size" in fit.diagnostics:
        return min(fit.diagnostics["effective_size"] / len(fit.model.beta0), 1.0)
    return 1.0


def _straightened(fit: Fit, design: Design) -> Line:
    """A line with the design curve's slope through a curved median, and the failures' scatter about it."""
    slope = design.curve.slopes[0]
    failures = fit.tests.without_retests.failures
    line = regress(failures)
    lives = np.geomspace(*fit.failed_lives, 17)
    beta0 = float(np.mean(np.log(lives) + slope * np.log(fit.stress(lives, 0.5))))
    residuals = failures.ln_cycles - beta0 + slope * failures.ln_stress
    sigma = max(float(np.sqrt(residuals @ residuals / line.freedom)), MIN_SIGMA)
    return replace(line, beta0=beta0, beta1=-slope, sigma=sigma)


def _line_draws(line: Line) -> CurveDraws:
    """The posterior of a regression under a flat prior, whose predictions are the Student-t bound's."""
    uniform = cube_points()
    sigma = np.maximum(line.sigma * np.sqrt(line.freedom / chdtri(line.freedom, uniform[0])), MIN_SIGMA)
    height = line.beta0 + line.beta1 * line.centre + sigma * ndtri(uniform[1]) / np.sqrt(line.count)
    beta1 = line.beta1 + sigma * ndtri(uniform[2]) / np.sqrt(line.spread)
    falling = beta1 < 0
    return CurveDraws((height - beta1 * line.centre)[falling], beta1[falling], sigma[falling])
