from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import approx_fprime, brentq, minimize
from scipy.special import logsumexp
from scipy.stats import norm

import spanlife
from spanlife.resistance.methods.random_limit.integrals import COARSE, FINE, ln_quantiles, log_likelihoods
from spanlife.resistance.methods.random_limit.search import Likelihood
from spanlife.resistance.numerics.importance import adaptive_sample, effective_size, resample
from spanlife.resistance.specimens import FatigueTests
from tests.resistance import random_limit_oracle as oracle
from tests.resistance import weld

# What `fit` warns of is tested in test_fit_cases.py.
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

TRUTH = {"beta0": 25.0, "beta1": -2.5, "sigma": 0.3, "limit_mu": np.log(100), "limit_sigma": 0.08}


def simulated(per_level, seed):
    rng = np.random.default_rng(seed)
    stress = np.repeat([100.0, 110, 125, 160, 220, 320], per_level)
    above = stress - np.exp(rng.normal(TRUTH["limit_mu"], TRUTH["limit_sigma"], len(stress)))
    ln_life = rng.normal(TRUTH["beta0"] + TRUTH["beta1"] * np.log(np.maximum(above, 1e-9)), TRUTH["sigma"])
    return pd.DataFrame(
        {"stress": stress, "cycles": np.minimum(np.exp(ln_life), 1e8), "runout": ln_life > np.log(1e8)}
    )


def total(theta, tests, digits=FINE):
    arrays = (tests.ln_stress, tests.ln_cycles, tests.runout)
    return log_likelihoods(np.atleast_2d(theta), *arrays, digits, np.empty(5))


@pytest.fixture(scope="module")
def german(example_tests):
    return spanlife.fit(pd.read_csv(example_tests / "german_bridges.csv"), "random_limit")


def random_cases(count):
    """Parameters from all over the bounds, each with a test up to six standard deviations off its curve."""
    rng = np.random.default_rng(1)
    for _ in range(count):
        beta1, ln_sigma, ln_tau = -rng.uniform(0.7, 9), rng.uniform(-3.9, 0.7), rng.uniform(-4.6, -0.7)
        theta = np.array([13 - 4.5 * beta1, beta1, ln_sigma, np.log(100), ln_tau])
        above, (z, error) = 100 * np.exp(rng.uniform(-3, 2)), rng.uniform(-4.2, 4.2, 2)
        ln_life = theta[0] + beta1 * np.log(above) + np.exp(ln_sigma) * error
        yield theta, above + 100 * np.exp(np.exp(ln_tau) * z), np.exp(ln_life)


@pytest.mark.parametrize("runout", [False, True])
def test_the_quadrature_agrees_with_brute_force_however_sharp_the_peak(runout):
    for theta, stress, cycles in random_cases(120):
        expected = oracle.log_likelihood(theta, stress, cycles, runout)
        arrays = (np.log([stress]), np.log([cycles]), np.array([runout]))
        for digits, tolerance in ((FINE, 1e-6), (COARSE, 3e-3)):
            found = log_likelihoods(theta[None], *arrays, digits, np.empty(5))[0]
            assert found == pytest.approx(expected, abs=tolerance)


@pytest.mark.parametrize("probability", [1e-6, 0.05, 0.5, 0.95, 0.9999])
def test_quantiles_invert_the_brute_force_distribution(probability):
    for theta, _, cycles in random_cases(15):
        stress = np.exp(ln_quantiles(theta[None], np.log([cycles]), norm.ppf(probability), FINE)[0, 0])
        assert norm.ppf(oracle.cdf(theta, stress, cycles)) == pytest.approx(norm.ppf(probability), abs=1e-4)


@pytest.mark.parametrize("point", [(0.5, -1, -1, -0.3, -3), (-1, 1, -2, -1.5, -1), (0, 0, -3, -0.2, -4)])
def test_the_gradient_is_that_of_the_likelihood(german, point):
    cost, point = Likelihood.of(german.used)._cost, np.array(point, dtype=float)
    forward, backward = (approx_fprime(point, lambda p: cost(p)[0], step) for step in (1e-5, -1e-5))
    assert cost(point)[1] == pytest.approx((forward + backward) / 2, rel=1e-3, abs=1e-3)


def test_parameters_are_recovered_and_the_bound_approaches_the_likelihood_ratio_bound():
    fit = spanlife.fit(simulated(60, seed=1), "random_limit")
    assert fit.status == "ok"
    for name, value in TRUTH.items():
        low, high = fit.intervals[name]
        # Three standard errors, as five parameters are tested at once.
        assert abs(fit.parameters[name] - value) < 0.75 * (high - low) < 0.3 * abs(value)
    # Pascual and Meeker's bound: the lowest 5% stress among parameters within z²/2 of the maximum.
    best, root = fit.model.estimate, np.linalg.cholesky(np.cov(fit.model.draws.T))
    floor = fit.log_likelihood - norm.ppf(0.75) ** 2 / 2
    lowest = minimize(
        lambda u: 100 * ln_quantiles((best + root @ u)[None], np.log([1e7]), norm.ppf(0.05), FINE)[0, 0],
        np.full(5, 0.1),
        method="SLSQP",
        constraints={"type": "ineq", "fun": lambda u: total(best + root @ u, fit.used)[0] - floor},
        options={"eps": 1e-4, "ftol": 1e-4},
    )
    plain = replace(fit.model, confidence=0.5).stress(np.array([1e7]), 0.05)[0]
    # The two margins differ by terms of order 1/√n, and by the sampling error of 400 draws.
    assert plain - fit.stress(1e7) == pytest.approx(plain - np.exp(lowest.fun / 100), rel=0.35)


def test_the_posterior_agrees_with_plain_importance_sampling_from_a_wide_box():
    fit = spanlife.fit(simulated(2, seed=3), "random_limit")
    tests, rng, count = fit.used, np.random.default_rng(1), 80_000
    lowest, highest = tests.failures.stress.min(), tests.stress.max()
    beta1, life_at_top = rng.uniform(-6.5, -0.5, count), rng.uniform(10, 13, count)
    mu = rng.uniform(np.log(lowest / 50), np.log(1.3 * lowest), count)
    ln_sigma, ln_tau = rng.uniform(np.log([0.02, 0.01]), np.log([2, 0.5]), (count, 2)).T
    thetas = np.column_stack(
        [life_at_top - beta1 * np.log(highest - np.exp(mu)), beta1, ln_sigma, mu, ln_tau]
    )
    heights = total(thetas, tests, COARSE)
    chosen = thetas[rng.choice(count, 1000, p=np.exp(heights - logsumexp(heights)))]
    lives = np.array([3e5, 1e7])
    strengths = ln_quantiles(chosen, np.log(lives), norm.ppf(0.05), COARSE)
    gap = np.log(fit.stress(lives)) - np.quantile(strengths, 0.25, axis=1)
    assert np.all(np.abs(gap) < 0.3 * strengths.std(axis=1))  # both have a sampling error of about 0.1


@pytest.mark.parametrize("number", [630, 1160, 3222, 3834])
def test_random_starts_find_no_higher_maximum_on_series_with_several(shared, number):
    likelihood = Likelihood.of(FatigueTests.from_columns(weld.series()[number]))
    starts = np.random.default_rng(1).uniform(*np.clip(likelihood.bounds, -5, 0.5).T, (12, 5)) * [
        0,
        0,
        1,
        1,
        1,
    ]
    heights = [likelihood.local_maximum(start).log_likelihood for start in starts]
    assert likelihood.maximum().log_likelihood > max(heights) - 1e-3


def test_the_bound_falls_as_confidence_rises_from_the_plain_estimate(german):
    stresses = [
        replace(german.model, confidence=c).stress(np.array([2e6]), 0.05)[0] for c in (0.5, 0.75, 0.95)
    ]
    plain = brentq(lambda stress: oracle.cdf(german.model.estimate, stress, 2e6) - 0.05, 150, 250, xtol=1e-4)
    assert stresses[0] == pytest.approx(plain, rel=1e-5)
    assert stresses[0] > stresses[1] > stresses[2]
    assert german.stress(2e6) == stresses[1] and "75% lower confidence bound" in german.message


def test_an_undetermined_limit_is_named_and_not_credited(example_tests):
    tests = pd.read_csv(example_tests / "stahring.csv")
    early = pd.DataFrame({"stress": [108, 108], "cycles": [4e6, 4.5e6], "runout": 1})
    for data, cause in (
        (tests, "Only one run-out"),
        (pd.concat([tests[tests.runout == 0], early]), "27 MPa or less"),
    ):
        fit = spanlife.fit(data, "random_limit")
        assert (fit.status, fit.limit) == ("weak", None) and cause in fit.message


def test_the_sampler_finds_a_distant_skewed_density():
    def log_density(points):  # a normal variable, and the logarithm of an exponential one
        return norm.logpdf(points[:, 0], 6, 0.1) + points[:, 1] - np.exp(np.minimum(points[:, 1], 50))

    points, weights = adaptive_sample(log_density, np.zeros(2), np.ones(2), enough=1000, seed=1)
    draws = points[resample(weights, points.T, 400)]
    assert effective_size(weights) >= 1000
    assert draws.mean(axis=0) == pytest.approx([6, -np.euler_gamma], abs=0.05)
    assert draws.std(axis=0) == pytest.approx([0.1, np.pi / np.sqrt(6)], rel=0.05)
