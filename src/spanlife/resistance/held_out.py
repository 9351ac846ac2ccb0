"""How well a method predicts tests that it has not seen."""

import numpy as np

from spanlife.core.arrays import Floats
from spanlife.resistance.fit_method import fit_method
from spanlife.resistance.fitted import Fit
from spanlife.resistance.settings import FitOptions
from spanlife.resistance.specimens import FatigueTests

FOLDS = 4
#: A test that a model calls impossible scores the logarithm of this, so that means stay finite.
_LEAST = 1e-6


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
    """Each test's score under a refit without its fold; NaN where that is unfit. Retests are not held out."""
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
