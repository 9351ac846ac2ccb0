"""The bilinear model's search, intervals and sampling, against independent calculations."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.optimize import minimize
from scipy.signal import lfilter

import spanlife
from spanlife.resistance.design import design_curve
from spanlife.resistance.methods.bilinear.likelihood import derivatives, log_likelihood, tabulate
from spanlife.resistance.numerics import metropolis
from spanlife.resistance.numerics.convergence import effective_size, r_hat, rank_normalise
from tests.resistance import bilinear_oracle as oracle
from tests.resistance import weld
from tests.resistance.simulated import bilinear_series, frame, line_series

# What `fit` warns of is tested in test_fit_cases.py.
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.fixture(scope="module")
def german(example_tests):
    return pd.read_csv(example_tests / "german_bridges.csv")


def test_the_derivatives_are_those_of_the_likelihood(german):
    table = tabulate(spanlife.fit(german, "least_squares").used, pivot=0.3)
    point, steps = np.array([-1.9, -6.5, -0.7, -0.1, -2.2]), 1e-5 * np.eye(5)

    def both(at):
        gradient, hessian = np.empty(5), np.empty((5, 5))
        derivatives(at, table, gradient, hessian)
        return gradient, hessian

    slopes = [(log_likelihood(point + h, table) - log_likelihood(point - h, table)) / 2e-5 for h in steps]
    assert both(point)[0] == approx(slopes, rel=1e-6)
    assert both(point)[1] == approx(
        np.array([both(point + h)[0] - both(point - h)[0] for h in steps]) / 2e-5, rel=1e-5
    )


@pytest.mark.usefixtures("shared")
def test_the_search_matches_brute_force_on_real_series_with_runouts():
    candidates = [tests for tests in weld.series().values() if tests.runout.any()]
    sample = [candidates[i] for i in np.random.default_rng(1).choice(len(candidates), 30, replace=False)]
    chosen = list(filter(weld.well_posed, sample))
    assert len(chosen) >= 12
    for tests in chosen:
        assert spanlife.fit(tests, "bilinear_ml").log_likelihood == approx(
            oracle.brute_force(tests), abs=0.01
        )


@pytest.mark.parametrize("index", range(5))
def test_the_profile_has_dropped_by_1_92_at_the_ends_of_each_interval(german, index):
    fit, data = spanlife.fit(german, "bilinear_ml"), oracle.columns(german)
    logged = np.array([False, False, True, False, True])
    best = np.array(list(fit.parameters.values()))
    best[logged] = np.log(best[logged])
    for end in list(fit.intervals.values())[index]:
        held = np.log(end) if logged[index] else end
        start = best.copy()
        start[0] -= (held - best[1]) * data[0].mean() if index == 1 else 0
        start[1] -= (held - best[0]) / data[0].mean() if index == 0 else 0
        found = minimize(
            lambda free, held=held: -oracle.log_likelihood(np.insert(free, index, held), *data),
            np.delete(start, index),
        )
        assert fit.log_likelihood + found.fun == approx(1.9207, abs=0.005)


def test_sobol_quantiles_agree_with_plain_draws(german):
    fit = spanlife.fit(german, "bilinear_ml")
    draws = oracle.plain_draws(fit, german, 100_000)
    for cycles, probability in ((1e7, 0.05), (2e6, 0.5), (1e5, 0.95)):
        assert fit.stress(cycles, probability) == approx(
            oracle.predictive_stress(draws, cycles, probability), rel=1e-3
        )


def test_the_posterior_of_a_small_series_agrees_with_importance_sampling():
    tests, rng, count = bilinear_series(16, seed=4), np.random.default_rng(0), 200_000
    x, y, failed = oracle.columns(tests)
    slope, height = np.polyfit(x[failed] - x[failed].mean(), y[failed], 1)
    box = [(height - 0.7, height + 0.7), (slope - 2, slope + 2), (-2, 0.3), *oracle.bounds(x, failed)[2:]]
    points = rng.uniform(*np.transpose(box), (count, 5)).T
    points[0] -= points[1] * x[failed].mean()
    weights = np.exp(oracle.log_likelihood(points, x, y, failed))
    kept = weights > 1e-5 * weights.max()
    fit = spanlife.fit(tests, "bilinear_bayes", samples=40_000)
    for cycles in (3e5, 3e6):
        expected = oracle.predictive_stress(points[:, kept], cycles, 0.05, weights[kept])
        assert fit.stress(cycles) == approx(expected, rel=0.01)


def test_r_hat_and_effective_size_agree_with_arviz():
    from arviz_stats.base import array_stats

    chains = lfilter([1], [1, -0.8], np.random.default_rng(0).normal(size=(4, 1000)))
    chains[0] += 0.3
    normal = rank_normalise(np.exp(chains)[..., None])
    assert r_hat(normal)[0] == approx(array_stats.rhat(chains, method="z_scale"), abs=1e-6)
    assert effective_size(normal)[0] == approx(array_stats.ess(chains, method="bulk"), rel=0.02)


def test_chains_that_have_not_converged_are_never_ok(german, monkeypatch):
    assert spanlife.fit(german, "bilinear_bayes", samples=4000).status == "ok"
    monkeypatch.setattr(metropolis, "_LENGTHENINGS", (1,))
    fit = spanlife.fit(german, "bilinear_bayes", samples=200)
    assert fit.status == "weak"
    assert "has not converged" in fit.message


def test_the_users_bounds_confine_the_limit(german):
    fit = spanlife.fit(german, "bilinear_bayes", limit_bounds=(150, 190), limit_sigma_bounds=(0.05, 0.1))
    assert fit.status == "weak"
    assert np.log(150) <= fit.model.limit_mu.min() < fit.model.limit_mu.max() <= np.log(190)
    assert 0.05 <= fit.model.limit_sigma.min() < fit.model.limit_sigma.max() <= 0.1
    impossible = spanlife.fit(german, "bilinear_ml", limit_bounds=(5e3, 6e3), limit_sigma_bounds=(0.01, 0.02))
    assert impossible.status == "unfit"


def test_a_knee_is_never_above_a_failure():
    stray = frame([62], [5e6])
    fit = spanlife.fit(pd.concat([bilinear_series(200), stray]), "bilinear_ml")
    curve = design_curve(fit).curve
    assert fit.stress(1e12) > 62
    assert curve.stress(curve.knee_cycles[0]) == approx(62)


def test_runouts_that_the_line_explains_give_no_knee():
    fit = spanlife.fit(pd.concat([line_series(), frame([60] * 5, 2e6, 1)]), "bilinear_ml")
    assert "the line alone explains them" in fit.message
    assert design_curve(fit).curve.knee_cycles == ()


@pytest.mark.parametrize("method", ["bilinear_ml", "bilinear_bayes"])
def test_runouts_above_the_failures_leave_no_falling_line(method):
    fit = spanlife.fit(
        pd.concat([line_series(), frame([250] * 8, 1e7, 1)]), method, limit_sigma_bounds=(0.01, 0.02)
    )
    assert fit.status == "unfit"
    assert "run-out flags" in fit.message
