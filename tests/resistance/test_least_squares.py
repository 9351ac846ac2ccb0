import numpy as np
import pytest
from pytest import approx
from scipy import stats

import spanlife
from spanlife.resistance.design import curve_caveats, design_curve, unsafe_percent
from spanlife.resistance.draws import curve_draws
from tests.resistance.simulated import frame, line_series

# What `fit` warns of is tested in test_fit_cases.py.
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

TESTS = line_series(10)
X, Y = np.log(TESTS.stress), np.log(TESTS.cycles)


def test_intervals_and_likelihood_agree_with_scipy():
    fit, line = spanlife.fit(TESTS, "least_squares"), stats.linregress(X, Y)
    assert fit.intervals["beta0"] == approx(stats.t.interval(0.95, 8, line.intercept, line.intercept_stderr))
    assert fit.intervals["beta1"] == approx(stats.t.interval(0.95, 8, line.slope, line.stderr))
    residuals = Y - line.intercept - line.slope * X
    assert fit.intervals["sigma"] == approx(
        np.sqrt(np.sum(residuals**2) / stats.chi2.interval(0.95, 8)[::-1])
    )
    assert fit.log_likelihood == approx(stats.norm.logpdf(residuals, scale=np.std(residuals)).sum())


@pytest.mark.parametrize(("count", "factor"), [(3, 3.37), (5, 2.33), (10, 1.92)])
def test_a_fixed_slope_gives_the_fractile_factors_of_en_1990(count, factor):
    """Table D1, for an unknown variance, printed to two decimals."""
    fit = spanlife.fit(TESTS[:count], "least_squares", slope=3)
    ln_constant = (Y + 3 * X)[:count]
    characteristic = np.log(2e6 * fit.stress(2e6) ** 3)
    assert (ln_constant.mean() - characteristic) / ln_constant.std(ddof=1) == approx(factor, abs=0.01)
    assert design_curve(fit).curve.stress(2e6) == approx(fit.stress(2e6))


def test_a_fixed_slope_fits_one_level_and_two_failures():
    fit = spanlife.fit(frame(100, [5e5, 1e6, 2e6]), "least_squares", slope=3)
    assert (fit.status, fit.stress(8e6, 0.5)) == ("ok", approx(50))
    assert spanlife.fit(frame(100, [5e5, 2e6]), "least_squares", slope=3).status == "weak"
    assert spanlife.fit(frame(100, [5e5]), "least_squares", slope=3).status == "unfit"
    assert spanlife.fit(frame(100, [5e5] * 4), "least_squares", slope=3).status == "weak"


def test_a_fixed_slope_that_the_tests_show_to_be_unsafe_is_weak():
    assert spanlife.fit(TESTS, "least_squares", slope=2).status == "ok"
    fit = spanlife.fit(TESTS, "least_squares", slope=8)
    assert fit.status == "weak"
    assert "contradict the fixed slope" in fit.message


@pytest.mark.parametrize(("knee_cycles", "warned"), [(1e5, True), (1e7, False)])
def test_an_assumed_knee_is_warned_of_if_a_test_failed_below_it(knee_cycles, warned):
    fit = spanlife.fit(TESTS, "least_squares", knee_cycles=knee_cycles)
    design, slope = design_curve(fit), -fit.parameters["beta1"]
    assert design.curve.knee_cycles == approx((knee_cycles,))
    assert design.curve.slopes == (slope, 2 * slope - 1)
    assert any(c.code == "failures_below_knee" for c in curve_caveats(fit)) == warned
    assert (unsafe_percent(fit, design.curve) > 20) == warned


def test_the_draws_for_reliability_predict_the_student_t_bound():
    """So scatter and parameter uncertainty are both in them, and neither twice."""
    fit = spanlife.fit(TESTS, "least_squares")
    draws, line, x = curve_draws(fit, design_curve(fit)), stats.linregress(X, Y), np.log(40)
    spread = np.sum((X - X.mean()) ** 2)
    scale = line.stderr * np.sqrt(spread * 1.1 + (x - X.mean()) ** 2)
    for probability, tolerance in ((0.05, 0.01), (0.001, 0.15)):  # 15% here is 0.04 in β
        bound = stats.t.ppf(probability, 8, line.intercept + line.slope * x, scale)
        share = stats.norm.cdf(bound, draws.beta0 + draws.beta1 * x, draws.sigma).mean()
        assert share == approx(probability, rel=tolerance)
