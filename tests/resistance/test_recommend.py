"""The recommendation, and a sample of the calibration study."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

import spanlife
from benchmarks import calibration
from spanlife.resistance import recommend as rule
from spanlife.resistance.fit_method import fit_method
from spanlife.resistance.held_out import FOLDS, assign_folds, cross_validate, log_scores
from spanlife.resistance.settings import FitOptions
from spanlife.resistance.specimens import FatigueTests
from tests.resistance.simulated import bilinear_series, frame, line_series, share_below, simulate

# What `fit` warns of is tested in test_fit_cases.py.
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def fits(tests, *methods, **options):
    return [spanlife.fit(tests, method, tensile_strength=500, **options) for method in methods]


def test_held_out_scores_are_those_of_a_line_fitted_without_the_fold():
    fit = spanlife.fit(bilinear_series(30), "least_squares")
    tests, folds = fit.tests, assign_folds(fit.tests, FOLDS, np.random.default_rng(fit.seed))
    assert np.bincount(folds).tolist() == [3] * FOLDS
    assert np.ptp(np.bincount(folds[tests.runout], minlength=FOLDS)) <= 1
    x, y, expected = np.log(tests.stress), np.log(tests.cycles), []
    for i in range(len(tests)):
        used = (folds != folds[i]) & ~tests.runout
        line, count, centre = stats.linregress(x[used], y[used]), used.sum(), x[used].mean()
        scale = line.stderr * np.sqrt((count + 1) * x[used].var() + (x[i] - centre) ** 2)
        predicted = stats.t(count - 2, line.intercept + line.slope * x[i], scale)
        expected.append(predicted.logsf(y[i]) if tests.runout[i] else predicted.logpdf(y[i]))
    assert cross_validate(fit) == approx(expected)


def test_recommended_is_the_chosen_methods_fit_with_the_reason():
    fit = spanlife.fit(line_series(8), "recommended")
    assert fit.method == "random_limit"
    assert fit.message.startswith("random_limit is recommended: ")
    assert fit.stress(2e6) == spanlife.fit(line_series(8), "random_limit").stress(2e6)


def test_scores_by_reweighting_agree_with_refits():
    (fit,) = fits(bilinear_series(24), "bilinear_bayes")
    scores = cross_validate(fit)
    for index in (0, 9, 23):
        left_out = np.arange(24) == index
        refit = fit_method(fit.tests.take(~left_out), fit.method, FitOptions())
        assert scores[index] == approx(log_scores(refit, fit.tests.take(left_out))[0], abs=0.08)


@pytest.mark.parametrize(("count", "method"), [(4, "informed"), (15, "random_limit")])
def test_with_a_prior_small_series_get_informed(count, method):
    assert spanlife.fit(line_series(count), "recommended", prior="welded").method == method


def test_a_determined_limit_takes_precedence_over_a_weak_fit(example_tests):
    (bayes,) = fits(pd.read_csv(example_tests / "german_bridges.csv"), "bilinear_bayes")
    (weak,) = fits(line_series(8), "random_limit")
    assert rule.recommend([weak, bayes]).fit is bayes


def test_without_a_calibrated_method_the_reason_warns():
    choice = rule.recommend(fits(line_series(), "weibull", "stussi", "random_limit", confidence=0.5))
    assert "may be optimistic" in choice.reason


def test_with_one_level_only_a_fixed_slope_can_be_recommended():
    tests = frame(100, [5e5, 1e6, 2e6])
    unfit = spanlife.fit(tests, "recommended")
    assert (unfit.status, "one stress level" in unfit.message) == ("unfit", True)
    assert spanlife.fit(tests, "recommended", slope=3).method == "least_squares"


def test_the_study_finds_5_percent_where_theory_says_so():
    """On lognormal lives about a line, the Student-t bound is exact."""
    rng = np.random.default_rng(0)
    shares = [
        share_below(
            "line",
            fit_method(FatigueTests.from_columns(simulate("line", 10, rng)), "least_squares", FitOptions()),
            1000,
        )
        for _ in range(200)
    ]
    assert np.mean(shares) == approx(0.05, abs=3 * stats.sem(shares))
    assert stats.sem(shares) < 0.005


@pytest.mark.usefixtures("shared")
def test_the_lowest_levels_of_the_weld_series_give_the_reference_share_below_the_en_line():
    series = calibration.real_series(learning=True) | calibration.real_series()
    below = []
    for number, tests in series.items():
        out = calibration.lowest_level(tests, number)
        fit = calibration.all_fits(tests.take(~out), ["least_squares"]).get("least_squares")
        if fit:
            new = tests.take(out).failures
            below += list(new.stress < calibration.design_curve(fit).curve.stress(new.cycles))
    assert np.mean(below) == approx(0.094, abs=0.005)


def test_the_choice_in_a_trial_never_sees_the_held_out_tests():
    tests = line_series(10)
    table = calibration.trials(
        {0: FatigueTests.from_columns(tests)}, calibration.lowest_level, rule.CALIBRATED
    )
    own = table[table.method == "recommended"]
    expected = spanlife.fit(tests[tests.stress > 100], "recommended").stress(
        np.sort(tests.cycles[tests.stress == 100])
    )
    assert own["5%"].tolist() == approx(expected)
