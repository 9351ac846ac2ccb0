"""From tests to β: scatter and parameter uncertainty, against plain nested Monte Carlo and quadrature."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, special, stats

import spanlife
from spanlife.resistance.curve import CurveDraws, SNCurve
from spanlife.resistance.design import design_curve
from spanlife.resistance.design_curve import DesignCurve
from spanlife.resistance.draws import curve_draws
from tests.reliability.cases import detail_findings, lognormal

RANGES, COUNTS = np.array([60.0, 110, 170]), np.array([2e5, 2e4, 2e3])


def sets_of(tests, method="least_squares", seed=1):
    fit = spanlife.fit(tests, method, seed=seed)
    return curve_draws(fit, design_curve(fit))


def synthetic_tests(count):
    """About N = 1e17 / S⁵, with a standard deviation of 0.4 in ln N at each level."""
    stress = np.repeat([140.0, 280.0], count // 2)
    scatter = np.tile(stats.zscore(stats.norm.ppf(np.linspace(0.1, 0.9, count // 2)), ddof=1), 2)
    return pd.DataFrame(
        {"stress": stress, "cycles": 1e17 / stress**5 * np.exp(0.4 * scatter), "runout": False}
    )


def nested_lives(sets, counts, inner, rng):
    """Outer loop: what the tests leave unknown. Inner loop: details that differ, given that."""
    lives = []
    for beta0, beta1, sigma, mu, spread in zip(
        *(v if v is not None else 0 * sets.sigma for v in vars(sets).values()), strict=True
    ):
        stress = RANGES[:, None] * lognormal(0.1, inner, rng)
        knee = np.exp(rng.normal(mu, spread, inner))
        cycles = (
            np.exp(rng.normal(beta0, sigma, inner))
            * stress**beta1
            * np.minimum(stress / knee, 1) ** (beta1 + 1)
        )
        lives.append(lognormal(0.3, inner, rng) / (counts @ (1 / cycles)))
    return np.concatenate(lives)


def regression_posterior(tests, count, rng):
    """Textbook draws under a flat prior; nothing of spanlife's."""
    x, y = np.column_stack([np.ones(len(tests)), np.log(tests.stress)]), np.log(tests.cycles)
    line, residual = np.linalg.lstsq(x, y)[:2]
    sigma = np.sqrt(residual / rng.chisquare(len(y) - 2, count))
    beta = line + sigma[:, None] * rng.multivariate_normal([0, 0], np.linalg.inv(x.T @ x), count)
    return CurveDraws(*beta.T, sigma)


def test_a_line_against_nested_monte_carlo_from_the_tests_themselves():
    tests, rng = synthetic_tests(12), np.random.default_rng(1)
    lives = nested_lives(regression_posterior(tests, 8000, rng), COUNTS * 0.5, 60, rng)
    tables = detail_findings(sets_of(tests), RANGES, COUNTS * 0.5).tables
    row, split = tables["reliability"][0], tables["uncertainty"][0]
    assert row["beta_exact"] == pytest.approx(stats.norm.isf(np.mean(lives < 50)), abs=0.04)
    interval = np.quantile(lives, [0.05, 0.5, 0.95])
    assert [row["life_05"], row["life_50"], row["life_95"]] == pytest.approx(interval, rel=0.03)

    sigma = 0.4 * np.sqrt(10 / stats.chi2.median(10))
    known = nested_lives(CurveDraws(*np.array([[np.log(1e17)], [-5], [sigma]])), COUNTS * 0.5, 600_000, rng)
    narrower = np.quantile(known, [0.05, 0.95])
    assert split["beta_known_curve"] == pytest.approx(stats.norm.isf(np.mean(known < 50)), abs=0.04)
    assert [split["life_05_known_curve"], split["life_95_known_curve"]] == pytest.approx(narrower, rel=0.02)
    removable = 1 - (np.ptp(np.log(narrower)) / np.ptp(np.log(interval))) ** 2
    assert split["removable_share"] == pytest.approx(removable, abs=0.03)


@pytest.mark.parametrize("method", ["bilinear_ml", "bilinear_bayes"])
def test_a_curve_with_a_knee_against_nested_monte_carlo(example_tests, method):
    sets = sets_of(pd.read_csv(example_tests / "german_bridges.csv"), method)
    assert sets.limit_mu is not None
    lives = nested_lives(sets, COUNTS * 5, 100, np.random.default_rng(1))
    row = detail_findings(sets, RANGES, COUNTS * 5).tables["reliability"][0]
    assert 2 < row["beta_exact"] == pytest.approx(stats.norm.isf(np.mean(lives < 50)), abs=0.05)
    assert [row["life_05"], row["life_50"], row["life_95"]] == pytest.approx(
        np.quantile(lives, [0.05, 0.5, 0.95]), rel=0.08
    )


@pytest.mark.parametrize("count", [10, 1e3, 1e5])
def test_nothing_is_counted_twice_even_far_beyond_the_given_sets(count):
    """At one fixed stress, ln N is Student's t: the prediction bound of least squares, up to β = 6."""
    scale = 0.4 * np.sqrt(1 + 1 / 20 + np.log(100 / np.sqrt(140 * 280)) ** 2 / (20 * np.log(2**0.5) ** 2))
    margin, miner = np.log(1e17 / 100**5 / (50 * count)), np.sqrt(np.log(1.09))

    def integrand(z):
        return special.stdtr(18, -(margin - miner**2 / 2 + miner * z) / scale) * stats.norm.pdf(z)

    expected = stats.norm.isf(integrate.quad(integrand, -9, 9, epsabs=0)[0])
    row = detail_findings(sets_of(synthetic_tests(20)), [100], [count], stress_cv=0).tables["reliability"][0]
    assert row["beta_exact"] == pytest.approx(expected, abs=0.04)


def test_sets_that_resemble_each_other_widen_the_error_of_a_large_index():
    """At β above 5 the sets' error dominates, so a quarter of the effective sets about doubles it."""
    design = DesignCurve("c", SNCurve(100, 2e6, (3,)), draws=sets_of(synthetic_tests(12)))
    whole, quarter = (
        detail_findings(
            replace(design, independent_share=share), RANGES, COUNTS / 300, explained=False
        ).tables["reliability"][0]
        for share in (1, 0.25)
    )
    assert whole["beta_exact"] == quarter["beta_exact"] > 5
    assert quarter["beta_exact_error"] / whole["beta_exact_error"] == pytest.approx(2, abs=0.15)


def test_more_tests_remove_the_removable_share():
    few, many = (
        detail_findings(sets_of(synthetic_tests(n)), RANGES, COUNTS / 2).tables["uncertainty"][0]
        for n in (10, 400)
    )
    assert few["removable_share"] > 0.15 and many["removable_share"] < 0.03
    assert many["beta_exact"] == pytest.approx(few["beta_known_curve"], abs=0.1)
    assert many["beta_exact"] > few["beta_exact"] + 0.2


def test_sets_that_no_smooth_family_fits_are_taken_as_given():
    """Two per cent of the sets have a life twenty times shorter."""
    sets, rng = sets_of(synthetic_tests(400)), np.random.default_rng(1)
    sets = replace(sets, beta0=sets.beta0 - 3.0 * (rng.random(len(sets.sigma)) < 0.02))
    lives = nested_lives(sets, COUNTS / 6, 150, rng)
    row = detail_findings(sets, RANGES, COUNTS / 6).tables["reliability"][0]
    assert row["beta_exact"] == pytest.approx(stats.norm.isf(np.mean(lives < 50)), abs=0.04)


def test_a_failure_too_rare_for_the_given_sets_gets_a_bound_and_no_number():
    """Two per cent of the sets have a far shorter life, each by a different amount."""
    sets, rng = sets_of(synthetic_tests(400)), np.random.default_rng(1)
    shorter = rng.exponential(3, len(sets.sigma)) * (rng.random(len(sets.sigma)) < 0.02)
    row = detail_findings(replace(sets, beta0=sets.beta0 - shorter), RANGES, COUNTS / 1e9).tables[
        "reliability"
    ][0]
    assert row["beta_exact"] is None
    assert "parameter sets are too few" in row["note"] and "it lies above" in row["note"]


def test_beta_moves_by_less_than_a_twentieth_between_seeds(example_tests):
    tests = pd.read_csv(example_tests / "german_bridges.csv")
    for method in ("least_squares", "bilinear_ml"):
        rows = [
            detail_findings(sets_of(tests, method, seed), RANGES, COUNTS / 5, seed=seed).tables[
                "reliability"
            ][0]
            for seed in (1, 2, 3)
        ]
        assert np.ptp([(row["beta"], row["beta_exact"]) for row in rows], axis=0).max() < 0.05
