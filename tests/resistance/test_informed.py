"""The method informed, against plain Monte Carlo, the Student-t bound, and series drawn from its prior."""

import json

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

import spanlife
from spanlife.core.paths import resource
from spanlife.resistance.design import design_curve
from spanlife.resistance.draws import curve_draws
from spanlife.resistance.methods.informed import posterior
from spanlife.resistance.specimens import FatigueTests
from tests.resistance import weld
from tests.resistance.simulated import bilinear_series, frame, line_series

FOUR = frame([200, 160, 130, 100], [1.1e5, 4.2e5, 4.4e5, 1.9e6])


def informed(tests, **options):
    return spanlife.fit(tests, "informed", prior="welded", **options)


def prior_draws(count, rng):
    """Slopes and values of σ, read from the shipped file without the library."""
    parts = json.loads(resource("priors/welded.json").read_text())["components"]
    draws = [rng.multivariate_normal(p["mean"], p["covariance"], round(count * p["weight"])) for p in parts]
    return np.exp(np.vstack(draws)).T


def on_a_line(slope, sigma, count=24):
    stress = np.resize([200.0, 170, 140, 120], count)
    return frame(
        stress, 1e6 * (150 / stress) ** slope * np.exp(np.random.default_rng(0).normal(0, sigma, count))
    )


@pytest.mark.parametrize(
    "tests",
    [FOUR, pd.concat([FOUR, frame([100, 110, 90], 3e6, 1)]), frame(120, [5e5, 8e5])],
    ids=["four failures", "with run-outs", "two on one level"],
)
def test_the_predictions_agree_with_plain_monte_carlo(tests):
    rng = np.random.default_rng(0)
    slope, sigma = prior_draws(200_000, rng)
    x, y, failed = (
        np.log(tests.stress.to_numpy()),
        np.log(tests.cycles.to_numpy()),
        tests.runout.to_numpy() == 0,
    )
    proposal = stats.norm(y[failed].mean() + slope * x[failed].mean(), sigma)
    intercept = proposal.rvs(random_state=rng)
    life = stats.norm(intercept - slope * x[:, None], sigma)
    chances = np.where(failed[:, None], life.pdf(y[:, None]), 0.2 + 0.8 * life.sf(y[:, None]))
    weights = chances.prod(axis=0) / proposal.pdf(intercept)
    fit = informed(tests)
    for cycles, probability in ((2e5, 0.05), (2e6, 0.5), (1e7, 0.05)):
        below = stats.norm.cdf(
            np.log(cycles), intercept - slope * np.log(fit.stress(cycles, probability)), sigma
        )
        assert np.average(below, weights=weights) == approx(probability, rel=0.04)


def test_the_likelihood_on_the_grid_is_the_plain_one():
    tests = FatigueTests.from_columns(bilinear_series(16))
    failures, gaps = tests.failures, []
    for slope, sigma, shift in ((4.0, 0.35, 0.0), (3.0, 0.6, 1.5), (6.0, 0.2, -1.0)):
        at_centre = failures.ln_cycles.mean() + shift * sigma / np.sqrt(len(failures))
        plain = posterior.plain_log_likelihood(
            tests, at_centre + slope * failures.ln_stress.mean(), -slope, sigma
        )
        gaps.append(
            posterior.log_likelihood(tests, np.log(slope), np.log(sigma), shift) - np.log(sigma) - plain
        )
    assert gaps == approx([gaps[0]] * 3)


def test_many_tests_outweigh_the_prior():
    tests = line_series(2000)
    fit, line = informed(tests), spanlife.fit(tests, "least_squares")
    assert fit.parameters == approx(line.parameters, rel=2e-3)
    assert fit.intervals["beta1"] == approx(line.intervals["beta1"], rel=2e-3)
    assert (fit.status, min(fit.diagnostics.values()) > 0.99) == ("ok", True)


def test_the_message_says_how_much_comes_from_the_tests():
    one_level, four = informed(frame(120, [5e5, 8e5])), informed(FOUR)
    assert one_level.diagnostics["slope_from_tests"] < 0.1 < 0.5 < four.diagnostics["slope_from_tests"]
    assert (one_level.status, four.status) == ("weak", "ok")
    assert f"{four.diagnostics['scatter_from_tests']:.0%} of what is known of its scatter" in four.message


@pytest.mark.parametrize(
    ("tests", "name"),
    [(on_a_line(1.6, 0.25, 80), "slope"), (on_a_line(19, 0.3), "slope"), (on_a_line(4, 0.06), "scatter")],
)
def test_tests_that_contradict_the_prior_draw_a_warning_and_prevail(tests, name):
    with pytest.warns(UserWarning, match=f"contradict the prior: their {name}"):
        fit = informed(tests)
    line = spanlife.fit(tests, "least_squares")
    contradicted = "beta1" if name == "slope" else "sigma"
    assert fit.intervals[contradicted] == approx(line.intervals[contradicted], rel=0.02)
    assert fit.stress(1e6) == approx(line.stress(1e6), rel=0.015)


def test_runouts_raise_the_curve_but_give_no_fatigue_limit():
    fit = informed(pd.concat([FOUR, frame([100, 100, 90], 1e7, 1)]))
    assert fit.stress(2e6, 0.5) > 1.01 * informed(FOUR).stress(2e6, 0.5)
    design = design_curve(fit)
    assert (fit.limit, design.curve.knee_cycles, curve_draws(fit, design).limit_mu) == (None, (), None)
    assert fit.stress(1e10, 0.5) < 0.3 * fit.stress(1e6, 0.5)


def test_the_design_curve_stays_below_the_5_percent_curve_beyond_the_tests():
    fit, lives = informed(frame(200, [1e5, 1.6e5])), np.geomspace(1e5, 1e7, 30)
    assert np.max(fit.design_curve().stress(lives) / fit.stress(lives)) == approx(0.95, abs=0.001)


@pytest.mark.filterwarnings("ignore:The tests give no curve")
@pytest.mark.parametrize(
    ("tests", "words"),
    [
        (FOUR[:1], "at least 2 failures"),
        (frame([100, 120], 2e6), "same life"),
        (on_a_line(-4, 0.3), "do not fall as stress rises"),
    ],
)
def test_what_no_prior_can_mend_is_unfit(tests, words):
    fit = informed(tests)
    assert fit.status == "unfit" and words in fit.message


@pytest.mark.filterwarnings("ignore:The tests give no curve")
def test_nothing_is_borrowed_without_a_prior():
    assert "`prior: welded`" in spanlife.fit(FOUR, "informed").message
    assert spanlife.fit(FOUR[:2], "recommended").status == "unfit"
    assert spanlife.fit(FOUR[:2], "recommended", prior="welded").method == "informed"
    with pytest.raises(spanlife.InputError, match="welded"):
        spanlife.fit(FOUR, "informed", prior="rivets")


@pytest.mark.usefixtures("shared")
def test_no_series_serves_both_to_learn_and_to_measure_and_none_has_variable_amplitudes():
    learning, measuring = weld.part(learning=True).keys(), weld.part(learning=False).keys()
    assert not learning & measuring
    assert len(learning | measuring) == len(weld.series()) - 50
