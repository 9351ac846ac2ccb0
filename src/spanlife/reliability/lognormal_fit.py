"""Carneiro et al. (2021, section 5.2) fit a lognormal to the sampled damage, and then find β by FORM."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_ndtr, ndtri, ndtri_exp

from spanlife.core.arrays import Floats
from spanlife.reliability.distributions import Capacity, Lognormal
from spanlife.reliability.form import DesignPoint, design_point
from spanlife.reliability.sampling.hypercube import LnDamage, latin_hypercube, uncorrelated_hypercube
from spanlife.reliability.sampling.weighted import TOLERANCE

#: The paper takes one hypercube of 50 draws. The median of 40 of them is steady to about 0.05 in β.
PAPER_DRAWS, PAPER_REPEATS = 50, 40
#: Fewer damaging draws than this give no standard deviation worth fitting a lognormal to.
FEWEST_DAMAGING = 5
#: Draws come in independent hypercubes of this size, whose differences give the standard error.
BATCH = 512
#: That error needs this many hypercubes at the least, and gets `FIRST_BATCHES` at the finest tolerance.
FEWEST_BATCHES, FIRST_BATCHES = 4, 16
#: This bounds the time of a case in which few draws do damage.
MOST_DRAWS = 131_072
#: The next look takes this many times the draws that the error asks for, but at most doubles them.
SPARE_DRAWS = 1.1
#: The Anderson-Darling p-value holds from this many draws on (D'Agostino and Stephens 1986).
FEWEST_TESTED = 8


@dataclass(frozen=True)
class DamageFit:
    """Damage is `lognormal` with the probability `damaging_share`, and otherwise zero."""

    lognormal: Lognormal
    damaging_share: float

    def scaled(self, ln_scale: float) -> "DamageFit":
        return DamageFit(Lognormal(self.lognormal.mu + ln_scale, self.lognormal.sigma), self.damaging_share)

    @property
    def mean(self) -> float:
        return self.damaging_share * self.lognormal.mean

    @property
    def std(self) -> float:
        share = self.damaging_share
        between = math.sqrt(1 - share) * self.lognormal.mean if share < 1 else 0.0
        return math.sqrt(share) * math.hypot(self.lognormal.std, between)

    def index(self, capacity: Capacity, ln_scales: ArrayLike) -> Floats:
        """β for each multiple of the damage."""
        mu = self.lognormal.mu + np.asarray(ln_scales)
        return _index(capacity, mu, self.lognormal.sigma, self.damaging_share)

    def design_point(self, capacity: Capacity) -> DesignPoint:
        return design_point(capacity, self.lognormal.mu, self.lognormal.sigma)


def fit_damage(ln_damage: Floats) -> DamageFit | None:
    """Fit a lognormal to the draws that do damage. There is no fit where they are too few."""
    damaging = ln_damage[np.isfinite(ln_damage)]
    if len(damaging) < FEWEST_DAMAGING:
        return None
    lognormal = Lognormal(float(damaging.mean()), float(damaging.std(ddof=1)))
    return DamageFit(lognormal, len(damaging) / len(ln_damage))


def _index(capacity: Capacity, mu: ArrayLike, sigma: ArrayLike, damaging_share: ArrayLike) -> Floats:
    """Only a draw that does damage can fail, so FORM's probability is multiplied by their share."""
    beta = design_point(capacity, mu, sigma).beta
    return np.where(np.equal(damaging_share, 1), beta, -ndtri_exp(log_ndtr(-beta) + np.log(damaging_share)))


def index_error(ln_damage: Floats, capacity: Capacity, ln_scales: Floats) -> Floats:
    """The standard error of `DamageFit.index`, by leaving out each batch in turn; NaN if it is unknown."""
    damaging = np.isfinite(ln_damage)
    size = len(ln_damage)
    groups = size // BATCH if size >= FEWEST_BATCHES * BATCH else min(size, PAPER_DRAWS)
    group = np.arange(size) * groups // size
    centre = ln_damage[damaging].mean() if damaging.any() else 0.0
    offset = np.where(damaging, ln_damage - centre, 0.0)
    draws, count, first, second = (
        part.sum() - np.bincount(group, part) for part in (np.ones(size), damaging * 1.0, offset, offset**2)
    )
    if count.min() < 2:
        return np.full(len(ln_scales), np.nan)
    sigma = np.sqrt(np.maximum(second - first**2 / count, 0) / (count - 1))
    betas = _index(capacity, centre + first / count + ln_scales[:, None], sigma, count / draws)
    return math.sqrt(groups - 1) * betas.std(axis=1)


def draw_until_steady(
    model: LnDamage,
    dimensions: int,
    capacity: Capacity,
    ln_scales: Floats,
    tolerance: float,
    rng: np.random.Generator,
) -> tuple[Floats, Floats]:
    """Draw until the lognormal fit's β has the standard error `tolerance`. Return u and ln(damage)."""
    u, ln_damage = np.empty((0, dimensions)), np.empty(0)
    coarseness = max(tolerance / TOLERANCE, 1)
    wanted, most = BATCH * max(FIRST_BATCHES / coarseness**2, FEWEST_BATCHES), MOST_DRAWS / coarseness**2
    while len(u) < min(wanted, most):
        batches = math.ceil((min(wanted, most) - len(u)) / BATCH)
        more = np.concatenate([uncorrelated_hypercube(BATCH, dimensions, rng) for _ in range(batches)])
        u, ln_damage = np.concatenate([u, more]), np.concatenate([ln_damage, model(more)])
        error = index_error(ln_damage, capacity, ln_scales).max()
        if error > tolerance:
            wanted = len(u) * min(SPARE_DRAWS * (error / tolerance) ** 2, 2)
    return u, ln_damage


def paper_index(
    model: LnDamage, dimensions: int, capacity: Capacity, ln_scales: Floats, rng: np.random.Generator
) -> tuple[Floats, Floats]:
    """The median and standard deviation of β over hypercubes of 50 draws; NaN if most allow no fit."""
    u = np.concatenate([latin_hypercube(PAPER_DRAWS, dimensions, rng) for _ in range(PAPER_REPEATS)])
    fits = [fit for part in model(u).reshape(-1, PAPER_DRAWS) if (fit := fit_damage(part))]
    if len(fits) < PAPER_REPEATS / 2:
        return np.full(len(ln_scales), np.nan), np.full(len(ln_scales), np.nan)
    mu, sigma, share = np.array([(f.lognormal.mu, f.lognormal.sigma, f.damaging_share) for f in fits]).T
    betas = _index(capacity, mu + ln_scales[:, None], sigma, share)
    return np.median(betas, axis=1), betas.std(axis=1, ddof=1)


def anderson_darling(ln_damage: Floats) -> tuple[float, float]:
    """A² and its p-value for the hypothesis that the damaging draws are lognormal; NaN if they are alike.

    The p-value follows D'Agostino and Stephens, for an estimated mean and variance.
    """
    values = np.sort(ln_damage[np.isfinite(ln_damage)])
    count = len(values)
    if count < FEWEST_TESTED or np.ptp(values) < 1e-9:
        return math.nan, math.nan
    z = (values - values.mean()) / values.std(ddof=1)
    statistic = -count - float(np.mean((2 * np.arange(count) + 1) * (log_ndtr(z) + log_ndtr(-z[::-1]))))
    a = min(statistic * (1 + 0.75 / count + 2.25 / count**2), 100)
    if a < 0.2:
        return statistic, 1 - math.exp(-13.436 + 101.14 * a - 223.73 * a**2)
    if a < 0.34:
        return statistic, 1 - math.exp(-8.318 + 42.796 * a - 59.938 * a**2)
    if a < 0.6:
        return statistic, math.exp(0.9177 - 4.279 * a - 1.38 * a**2)
    return statistic, math.exp(1.2937 - 5.709 * a + 0.0186 * a**2)


def probability_paper(ln_damage: Floats, fit: DamageFit, ln_scale: float) -> tuple[Floats, Floats, Floats]:
    """Normal scores, evenly spaced, with the drawn and the fitted damage at each; at most 50 of them."""
    values = np.sort(ln_damage[np.isfinite(ln_damage)])
    scores = ndtri(np.arange(1, len(values) + 1) / (len(values) + 1))
    if len(values) > PAPER_DRAWS:
        shown = np.unique(np.searchsorted(scores, np.linspace(scores[0], scores[-1], PAPER_DRAWS)))
        scores, values = scores[shown], values[shown]
    with np.errstate(over="ignore"):
        return scores, np.exp(values + ln_scale), np.exp(fit.lognormal.ln_value(scores) + ln_scale)
