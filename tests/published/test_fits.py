"""Least squares and the bilinear model on the two German series.

"Published" is Toasa Caiza et al. (2020); the other reference values are from an independent calculation.
Unless a test says otherwise, the tolerance is one unit in the reference's last digit.
"""

import pandas as pd
import pytest
from pytest import approx

import spanlife
from spanlife.resistance.design import design_curve, papers_curve
from spanlife.resistance.methods.bilinear.search import LN_LIMIT_SIGMA, Likelihood
from spanlife.resistance.sensitivity import prior_sensitivity
from spanlife.resistance.settings import FitOptions

LIVES = [1e6, 2e6, 5e6]


@pytest.fixture(scope="module")
def series(example_tests):
    return {
        name[0].upper(): pd.read_csv(example_tests / f"{name}.csv") for name in ("german_bridges", "stahring")
    }


@pytest.mark.parametrize(
    ("name", "slope", "published", "computed", "en_line"),
    [("G", 6.7022, 148.9, 148.87, [191.45, 172.64]), ("S", 5.8952, 90.6, 90.55, [119.50, 106.24])],
)
def test_least_squares(series, name, slope, published, computed, en_line):
    fit = spanlife.fit(series[name], "least_squares")
    assert fit.status == "ok"
    assert fit.parameters["beta1"] == approx(-slope, abs=1e-4)
    assert fit.stress(5e6, 0.05) == approx(published, abs=0.1)
    assert fit.stress(5e6, 0.05) == approx(computed, abs=0.01)
    curve = design_curve(fit).curve
    assert curve.stress([1e6, 2e6]) == approx(en_line, abs=0.01)
    assert curve.knee_cycles == ()


def test_maximum_likelihood_on_the_german_bridges(series):
    fit = spanlife.fit(series["G"], "bilinear_ml")
    assert fit.status == "ok"
    assert "24 retests are left out" in fit.message
    assert fit.log_likelihood == approx(-25.106, abs=1e-3)
    beta0, *others = fit.parameters.values()
    assert beta0 == approx(50.245, abs=1e-3)
    assert others == approx([-6.7898, 0.4036, 5.3030, 0.0611], abs=1e-4)
    assert fit.stress(LIVES, 0.05) == approx([198.8, 187.7, 178.9], abs=0.1)
    curve = design_curve(fit).curve
    assert curve.stress(curve.knee_cycles[0]) == approx(176.8, abs=0.1)
    # 0.1% in stress, the Monte Carlo accuracy, is 0.7% in life.
    assert curve.knee_cycles[0] == approx(1.754e6, rel=0.007)
    assert curve.slopes == approx((6.7898, 2 * 6.7898 - 1), abs=2e-4)
    assert curve == papers_curve(fit)


def test_the_false_optimum_is_found_and_passed_over(series):
    likelihood = Likelihood.of(spanlife.fit(series["G"], "bilinear_ml").used, FitOptions())
    points, values = likelihood.maxima
    assert values[points[:, LN_LIMIT_SIGMA] == likelihood.bounds[0, LN_LIMIT_SIGMA]].max() == approx(
        -28.36, abs=0.01
    )


def test_maximum_likelihood_on_stahring(series):
    fit = spanlife.fit(series["S"], "bilinear_ml")
    assert fit.status == "weak"
    assert fit.log_likelihood == approx(-20.279, abs=1e-3)
    assert [fit.parameters["beta1"], fit.parameters["sigma"]] == approx([-5.8952, 0.3523], abs=1e-4)
    assert fit.intervals["limit_sigma"][0] == approx(0.01)
    assert fit.stress(LIVES, 0.05) == approx([119.5, 106.8, 93.2], rel=0.008)
    assert design_curve(fit).curve.knee_cycles == ()
    assert papers_curve(fit).knee_cycles != ()


@pytest.mark.parametrize(
    ("name", "status", "stresses"), [("G", "ok", [197.1, 183.7, 168.4]), ("S", "weak", [119.5, 106.8, 93.2])]
)
def test_bayes(series, name, status, stresses):
    fit = spanlife.fit(series[name], "bilinear_bayes")
    assert fit.status == status
    # Twice the combined Monte Carlo error: 0.3% in the reference, and up to 0.25% here.
    assert fit.stress(LIVES, 0.05) == approx(stresses, rel=0.008)
    assert 0.20 <= fit.diagnostics["acceptance"] <= 0.50
    assert fit.diagnostics["r_hat"] <= 1.01
    assert fit.diagnostics["effective_size"] >= 400


def test_the_priors_bounds_move_the_limit_and_hardly_the_curve(series):
    rows = prior_sensitivity(spanlife.fit(series["G"], "bilinear_bayes", samples=40_000))
    narrow, wide = (next(row for row in rows if row.prior == name) for name in ("narrower", "wider"))
    # The reference gives "about" these and not its bounds; a 5% point of a long tail is also noisy.
    assert [narrow.limit_5, wide.limit_5] == approx([157, 132], rel=0.05)
    assert narrow.stress_2e6 / wide.stress_2e6 - 1 == approx(0.005, abs=0.004)
