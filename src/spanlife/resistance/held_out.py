"""How well a method predicts tests that it has not seen."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from spanlife.core.arrays import Floats
from spanlife.resistance.fit_method import fit_method
from spanlife.resistance.fitted import Fit
from spanlife.resistance.settings import FitOptions
from spanlife.resistance.specimens import FatigueTests

#: A method that is quick to fit is fitted again without each of so many parts of the tests.
FOLDS = 10
#: With fewer failures, the scores say too little to be shown.
MIN_FAILURES = 10
#: A test that a model calls impossible scores the logarithm of this, so that means stay finite.
_LEAST = 1e-6


@dataclass(frozen=True)
class Score:
    """A method's mean log score over `held_out` tests, and its summed lead over the recommended method."""

    held_out: int
    log_score: float
    lead: float
    lead_error: float


def score_methods(fits: Sequence[Fit], recommended: Fit) -> dict[str, Score]:
    """The scores are for the reader. They do not decide the recommendation: most series are too small."""
    if len(recommended.tests.without_retests.failures) < MIN_FAILURES:
        return {}
    held_out = {fit.method: cross_validate(fit) for fit in fits if fit.model}
    scores = {}
    for method, own in held_out.items():
        leads = own - held_out[recommended.method]
        leads, own = leads[~np.isnan(leads)], own[~np.isnan(own)]
        if len(leads) >= 2:
            error = float(np.sqrt(len(leads)) * leads.std(ddof=1))
            scores[method] = Score(len(own), float(own.mean()), float(leads.sum()), error)
    return scores


def log_scores(fit: Fit, tests: FatigueTests) -> Floats:
    """The logarithm of the predicted density of ln N for a failure, and of survival for a run-out.

    Higher is better. All NaN for an unfit fit.
    """
    if fit.model is None:
        return np.full(len(tests), np.nan)
    survival = 1 - fit.model.cdf(tests.stress, tests.cycles)
    return np.log(
        np.fmax(np.where(tests.runout, survival, fit.model.density(tests.stress, tests.cycles)), _LEAST)
    )


def cross_validate(fit: Fit) -> Floats:
    """Each test's score under a fit that has not seen it; NaN where that is unfit. Retests get none."""
    assert fit.model is not None
    first = fit.tests.without_retests
    scores = np.full(len(first), np.nan)
    for index in range(len(first)):
        per_draw = fit.model.per_draw(first.stress[[index]], first.cycles[[index]])
        if per_draw is None:
            return _scores_of_refits(fit)
        cdf, density = per_draw
        scores[index] = _score_by_reweighting(1 - cdf[0] if first.runout[index] else density[0])
    return scores


def _score_by_reweighting(chances: Floats) -> float:
    """Weighting each draw by 1 / its chance of a test takes that test out of the posterior.

    The weights are capped at √n times their mean (truncated importance sampling), so no one draw decides.
    """
    weights = 1 / np.maximum(chances, _LEAST**2)
    weights = np.minimum(weights, np.sqrt(len(weights)) * weights.mean())
    return float(np.log(max(weights @ chances / weights.sum(), _LEAST)))


def _scores_of_refits(fit: Fit) -> Floats:
    tests, options = fit.tests, FitOptions.parse(fit.options)
    folds = assign_folds(tests, FOLDS, np.random.default_rng(fit.seed))
    scores = np.full(len(tests), np.nan)
    for fold in range(FOLDS):
        refit = fit_method(tests.take(folds != fold), fit.method, options, fit.seed)
        scores[folds == fold] = log_scores(refit, tests.take(folds == fold))
    return scores[~tests.retest]


def assign_folds(tests: FatigueTests, count: int, rng: np.random.Generator) -> np.ndarray:
    """Each test's fold, or −1 for a retest. Every fold gets its share of each level and of run-outs."""
    order = np.lexsort((rng.random(len(tests)), tests.stress, tests.runout))
    order = order[~tests.retest[order]]
    folds = np.full(len(tests), -1)
    folds[order] = np.arange(len(order)) % count
    return folds
