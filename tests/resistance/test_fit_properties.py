"""What must hold for every method, on seeded synthetic series."""

from functools import cache

import numpy as np
import pytest
from pytest import approx

import spanlife
from spanlife.resistance.design import design_curve
from spanlife.resistance.draws import curve_draws
from spanlife.resistance.fitted import Fit
from spanlife.resistance.methods import METHODS
from spanlife.results.step_file import Result, read_result, write_result
from tests.resistance.simulated import BILINEAR, bilinear_series, frame, line_series

# What `fit` warns of is tested in test_fit_cases.py.
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

SERIES = {"failures only": line_series(12, seed=1), "with a limit": bilinear_series(48, seed=2)}
LIVES, PROBABILITIES = [2e5, 1e6], [[0.05], [0.5], [0.95]]

every_fit = pytest.mark.parametrize(("method", "name"), [(m, name) for m in METHODS for name in SERIES])


@cache
def fitted(method, name):
    return spanlife.fit(SERIES[name], method, tensile_strength=500, prior="welded")


@every_fit
def test_row_order_changes_nothing(method, name):
    shuffled = spanlife.fit(
        SERIES[name].sample(frac=1, random_state=3), method, tensile_strength=500, prior="welded"
    )
    assert shuffled.parameters == fitted(method, name).parameters != {}
    assert np.array_equal(
        shuffled.stress(LIVES, PROBABILITIES), fitted(method, name).stress(LIVES, PROBABILITIES)
    )


@every_fit
def test_scaling_the_stresses_scales_the_curves(method, name):
    factor = 0.145 if name == "failures only" else 1000
    original = fitted(method, name)
    scaled = spanlife.fit(
        SERIES[name].assign(stress=SERIES[name].stress * factor),
        method,
        tensile_strength=500 * factor,
        prior="welded",
    )
    assert scaled.status == original.status
    assert scaled.stress(LIVES, PROBABILITIES) == approx(
        factor * original.stress(LIVES, PROBABILITIES), rel=1e-3
    )
    expected = factor * design_curve(original).curve.stress([1e5, 1e8])
    assert design_curve(scaled).curve.stress([1e5, 1e8]) == approx(expected, rel=1e-3)


@every_fit
def test_every_parameter_has_an_interval_around_it(method, name):
    fit = fitted(method, name)
    assert fit.intervals.keys() == fit.parameters.keys()
    for key, (lower, upper) in fit.intervals.items():
        assert lower <= fit.parameters[key] <= upper, key


@every_fit
def test_the_density_is_the_derivative_of_the_cdf(method, name):
    model, stress, cycles = fitted(method, name).model, np.array([160.0, 110]), np.array([1.5e5, 7e5])
    rise = model.cdf(stress, cycles * np.exp(1e-3)) - model.cdf(stress, cycles * np.exp(-1e-3))
    assert model.density(stress, cycles) == approx(rise / 2e-3, rel=0.01)


@every_fit
def test_a_stored_fit_gives_the_same_curves(method, name, tmp_path):
    fit = fitted(method, name)
    design = design_curve(fit)
    write_result(tmp_path / "fit.json", Result(data=fit.to_dict()))
    restored = Fit.from_dict(read_result(tmp_path / "fit.json").data)
    assert design_curve(restored) == design
    assert repr(restored) == repr(fit)


@every_fit
def test_the_design_curve_keeps_its_margin_from_the_5_percent_curve(method, name):
    fit = fitted(method, name)
    curve = design_curve(fit).curve
    lives = np.geomspace(*fit.failed_lives, 41)
    excess = np.max(curve.single_slope().stress(lives) / fit.stress(lives)) - 1
    if method == "least_squares" or (method.startswith("bilinear") and fit.status == "ok"):
        assert abs(excess) < 0.03  # these follow the paper, and may cross it
    elif method == "informed":
        assert -0.1 < excess < -0.05 + 1e-12
    else:
        assert -0.052 < excess < -0.05 + 1e-12
        ends = fit.stress(lives[[0, -1]], 0.5)
        assert curve.slopes[0] == approx(np.log(lives[-1] / lives[0]) / np.log(ends[0] / ends[1]))


@every_fit
def test_the_draws_for_reliability_describe_the_tests(method, name):
    fit = fitted(method, name)
    design = design_curve(fit)
    draws = curve_draws(fit, design)
    assert (draws.limit_mu is None) == (draws.limit_sigma is None) == (design.curve.knee_cycles == ())
    assert np.all(draws.beta1 < 0)
    true_median = BILINEAR["beta0"] + BILINEAR["beta1"] * np.log(130)
    assert np.median(draws.beta0 + draws.beta1 * np.log(130)) == approx(true_median, abs=0.35)
    assert 0.2 < np.median(draws.sigma) < 0.7


@pytest.mark.parametrize("method", ["least_squares", "bilinear_ml", "bilinear_bayes"])
def test_parameters_are_recovered_from_a_large_sample(method):
    fit = spanlife.fit(line_series(4000) if method == "least_squares" else bilinear_series(4000), method)
    assert fit.status == "ok"
    for key, (lower, upper) in fit.intervals.items():
        # Within 3.3 standard errors, each less than 6% of the value.
        assert fit.parameters[key] == approx(BILINEAR[key], abs=3.3 * (upper - lower) / 3.92), key
        assert (upper - lower) / 3.92 < 0.06 * abs(BILINEAR[key])


@pytest.mark.parametrize("method", ["bilinear_ml", "bilinear_bayes"])
def test_a_seed_moves_the_curve_by_its_monte_carlo_error_only(method):
    first, other = fitted(method, "with a limit"), spanlife.fit(SERIES["with a limit"], method, seed=7)
    assert 0 < abs(other.stress(1e6) / first.stress(1e6) - 1) < 0.005


def test_three_failures_give_a_wide_but_finite_curve():
    fit = spanlife.fit(frame([200, 140, 100], [6e4, 2.8e5, 9.5e5]), "bilinear_bayes")
    lower, median, upper = fit.stress(2.8e5, [0.05, 0.5, 0.95])
    assert lower < median < upper < 200
    assert median == approx(137, rel=0.02)


def test_without_its_margin_a_weak_fits_design_line_touches_the_5_percent_curve():
    fit = spanlife.fit(SERIES["failures only"], "bilinear_bayes", extrapolation_margin=0)
    lives = np.geomspace(*fit.failed_lives, 41)
    assert np.max(design_curve(fit).curve.stress(lives) / fit.stress(lives)) == approx(1, abs=5e-4)
