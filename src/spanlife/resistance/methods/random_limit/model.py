"""Pascual and Meeker's random fatigue-limit model: ln N = β0 + β1·ln(S − γ) + σ·ε, with ε and ln γ normal."""

from dataclasses import dataclass

import numpy as np
from scipy.special import chdtri, ndtri

from spanlife.core.arrays import Floats
from spanlife.core.caveat import Caveat
from spanlife.resistance.estimate import Estimate, FatigueLimit, Model
from spanlife.resistance.methods.random_limit.integrals import COARSE, FINE, distributions, ln_quantiles
from spanlife.resistance.methods.random_limit.search import MU, SIGMA, TAU, Likelihood, Optimum
from spanlife.resistance.methods.runout_evidence import (
    loose_limit,
    missing_evidence,
    no_limit,
)
from spanlife.resistance.settings import FitOptions
from spanlife.resistance.specimens import FatigueTests

_NAMES = ("beta0", "beta1", "sigma", "limit_mu", "limit_sigma")
#: Enough for the 75% bound to vary by a few tenths of a percent between seeds.
_DRAWS = 400
#: With fewer effective draws than this, sampling error is a noticeable part of the confidence bound.
_FEW_DRAWS = 100
#: How far the log-likelihood falls at the ends of a 95% profile interval.
_DROP = float(chdtri(1, 0.05)) / 2


@dataclass(frozen=True, eq=False)
class RandomLimit(Model):
    """The maximum-likelihood `estimate` and equally likely posterior `draws` of (β0, β1, ln σ, μ, ln τ)."""

    estimate: Floats
    draws: Floats
    confidence: float
    determined: bool

    def stress(self, cycles: Floats, probability: float) -> Floats:
        """The quantile's one-sided confidence bound, away from the median; the plain estimate at 0.5.

        Where the tests do not determine the estimate, the median is the posterior's too.
        """
        y, score = np.log(cycles), float(ndtri(probability))
        ln_stress = ln_quantiles(self.estimate[None], y, score, FINE)[:, 0]
        if self.confidence > 0.5 and (probability != 0.5 or not self.determined):
            level = 0.5 + np.sign(score) * (self.confidence - 0.5)
            bound = np.quantile(ln_quantiles(self.draws, y, score, COARSE), level, axis=1)
            ln_stress = bound if score == 0 else (np.minimum if score < 0 else np.maximum)(bound, ln_stress)
        with np.errstate(over="ignore"):
            stress = np.exp(ln_stress)
        return np.where(np.isfinite(stress) & (stress > 0), stress, np.nan)

    def cdf(self, stress: Floats, cycles: Floats) -> Floats:
        return self.per_draw(stress, cycles)[0].mean(axis=1)

    def density(self, stress: Floats, cycles: Floats) -> Floats:
        return self.per_draw(stress, cycles)[1].mean(axis=1)

    def per_draw(self, stress: Floats, cycles: Floats) -> tuple[Floats, Floats]:
        return distributions(self.draws, np.log(stress), np.log(cycles), COARSE)


def fit(tests: FatigueTests, options: FitOptions, seed: int) -> Estimate:
    likelihood = Likelihood.of(tests)
    best, limit_reasons, scatter_reasons = _maximum_and_weaknesses(likelihood)
    draws, effective = likelihood.posterior(best, _DRAWS, seed)
    reasons = limit_reasons + scatter_reasons
    if effective < _FEW_DRAWS:
        text = (
            "The 5% curve is rough, because very different curves suit these tests. Compare another `seed`, "
            "and repeat tests on each level."
        )
        reasons.append(Caveat.warning("rough_confidence_bound", text))
    estimate = likelihood.parameters(best.point)[0]
    model = RandomLimit(estimate, draws, options.confidence, determined=not reasons)
    values, (lower, upper) = _natural(estimate), _natural(np.quantile(draws, [0.025, 0.975], axis=0))
    curve = f"the {100 * options.confidence:g}% lower confidence bound"
    if options.confidence == 0.5:
        curve = "the plain estimate, which makes no allowance for the small number of tests"
    return Estimate.of(
        reasons,
        if_ok=f"The tests determine a median fatigue limit of {np.exp(values[MU]):.3g} MPa.",
        remarks=f"The 5% curve is {curve}.",
        model=model,
        parameters=dict(zip(_NAMES, values.tolist(), strict=True)),
        intervals={
            name: (float(min(low, value)), float(max(high, value)))
            for name, low, value, high in zip(_NAMES, lower, values, upper, strict=True)
        },
        log_likelihood=best.log_likelihood,
        limit=None if limit_reasons else FatigueLimit(draws[:, MU].copy(), np.exp(draws[:, TAU])),
        diagnostics={"effective_draws": effective},
    )


def _natural(thetas: Floats) -> Floats:
    values = thetas.copy()
    values[..., [SIGMA, TAU]] = np.exp(thetas[..., [SIGMA, TAU]])
    return values


def _maximum_and_weaknesses(likelihood: Likelihood) -> tuple[Optimum, list[Caveat], list[Caveat]]:
    """The maximum, why the tests do not determine the median limit, and why not its scatter."""
    tests, line, best = likelihood.tests, likelihood.line, likelihood.maximum()
    lowest = tests.failures.stress.min()
    if missing := missing_evidence(tests):
        return best, [no_limit(tests, missing)], []
    edges = [(MU, np.log(lowest / 4) - line.centre), (MU, likelihood.bounds[MU, 1])]
    edges += [(TAU, end) for end in likelihood.bounds[TAU]]
    profiles = [likelihood.profile(best, held, value) for held, value in edges]
    rival = max(profiles, key=lambda found: found.log_likelihood)
    if rival.log_likelihood > best.log_likelihood + 1e-6:
        best = likelihood.local_maximum(rival.point)
    low, high, narrow, wide = (found.log_likelihood > best.log_likelihood - _DROP for found in profiles)
    if low or high or best.point[MU] < edges[0][1]:
        where = "as high as the highest tested stress" if high else f"{lowest / 4:.3g} MPa or less"
        return best, [no_limit(tests, f"The tests do not locate a fatigue limit, which could be {where}")], []
    return best, [], [loose_limit("scatter", np.exp(best.point[MU] + line.centre))] if narrow or wide else []
