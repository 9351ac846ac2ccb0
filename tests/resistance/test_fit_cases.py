"""Fits that explain themselves, on the invented series in fit_cases/."""

import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats
from scipy.optimize import minimize

import spanlife
from spanlife.resistance.fit_method import fit_method
from spanlife.resistance.settings import FitOptions
from spanlife.resistance.specimens import FatigueTests
from spanlife.resistance.staircase import staircase
from spanlife.resistance.strays import find_strays, stray_caveats
from tests.resistance.simulated import bilinear_series, frame, line_series

CASES = Path(__file__).parent / "fit_cases"


def fit_and_warnings(tests, method="recommended", **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        fit = spanlife.fit(tests, method, **options)
    assert all(warning.filename == __file__ for warning in caught)
    return fit, [str(warning.message) for warning in caught]


def test_a_dropped_zero_is_named_with_its_row_and_its_effect_and_stays_in_the_fit():
    tests = spanlife.read_tests(CASES / "dropped_zero.csv")
    fit, (warning,) = fit_and_warnings(tests[::-1].reset_index(drop=True), "least_squares")
    without, none = fit_and_warnings(tests[tests.cycles != 58_500], "least_squares")
    assert "row 16 of dropped_zero.csv" in warning and "58,500 cycles at 150 MPa" in warning
    assert f"{fit.stress(2e6):.3g} MPa with it, and {without.stress(2e6):.3g} MPa without" in warning
    assert (len(fit.used), none) == (24, [])
    assert warning in fit.message


@pytest.mark.parametrize(
    ("row", "column", "factor", "severity"),
    [(2, "cycles", 0.1, "warning"), (4, "cycles", 30, "doubt"), (0, "stress", 0.1, "warning")],
)
def test_a_stray_that_raises_the_design_curve_is_a_doubt(row, column, factor, severity):
    tests = line_series(20)
    tests.loc[row, column] *= factor
    (caveat,) = stray_caveats(fit_method(FatigueTests.from_columns(tests), "least_squares", FitOptions()))
    assert (caveat.code, caveat.severity) == ("stray_test", severity)
    assert f"row {row} " in caveat.text


def test_a_stray_is_named_among_tests_on_one_level():
    _, said = fit_and_warnings(frame(120, [5.1e5, 6.2e5, 4.3e5, 7.4e5, 5.5e5, 66e5]), prior="welded")
    assert any("row 5 is far out of line" in warning for warning in said)


def test_two_strays_are_both_named():
    tests = line_series(40)
    tests.loc[[3, 11], "cycles"] /= 10
    series = FatigueTests.from_columns(tests)
    assert {series.places[stray.position] for stray in find_strays(series)} == {"row 3", "row 11"}


@pytest.mark.parametrize("method", ["recommended", "bilinear_ml", "bilinear_bayes", "random_limit"])
def test_ok_means_that_the_interval_of_the_limit_is_narrow(method):
    fit = spanlife.fit(pd.read_csv(CASES / "ok_with_wide_interval.csv"), method)
    narrow = np.ptp(fit.intervals["limit_mu"]) <= np.log(2)
    assert (fit.status == "ok") <= narrow
    assert (fit.status == "weak") == ("do not determine" in fit.message or "none is credited" in fit.message)


def test_an_irrelevant_runout_changes_neither_the_choice_nor_the_curve():
    tests = pd.read_csv(CASES / "irrelevant_runout.csv")
    first, second = spanlife.fit(tests, "recommended"), spanlife.fit(tests[:-1], "recommended")
    assert (first.method, first.status) == (second.method, second.status)
    assert first.design_curve() == second.design_curve()
    assert "stopped too early to say anything (1 here)" in first.message


def test_flipped_marks_give_one_warning_and_no_strength():
    fit, (warning,) = fit_and_warnings(pd.read_csv(CASES / "flipped_flags.csv"))
    assert "marks look flipped" in warning and "marks look flipped" in fit.message
    assert np.isnan(fit.stress(2e6))


def test_a_staircase_gets_the_probit_estimate_of_its_mean_strength():
    tests = spanlife.read_tests(CASES / "staircase_only.csv")
    fit, _ = fit_and_warnings(tests)
    sign = np.where(tests.runout, -1, 1)
    probit = minimize(lambda p: -stats.norm.logcdf(sign * (tests.stress - p[0]) / p[1]).sum(), [190, 10])
    assert fit.parameters["mean_strength"] == approx(probit.x[0], abs=0.3)
    lower, upper = fit.intervals["mean_strength"]
    assert 180 < lower < 195 < upper < 210
    assert "mean fatigue strength at 5×10⁶ cycles" in fit.message


def test_a_series_with_a_slope_is_no_staircase_even_where_a_method_is_unfit():
    fit, _ = fit_and_warnings(bilinear_series(), "stussi")
    assert (fit.status, fit.parameters) == ("unfit", {})


def test_the_interval_of_a_staircase_holds_the_true_mean():
    rng, held = np.random.default_rng(0), []
    for _ in range(150):
        stress, failed = [200.0], []
        for strength in rng.normal(195, 12, 15):
            failed.append(stress[-1] > strength)
            stress.append(stress[-1] + (-10 if failed[-1] else 10))
        found = staircase(
            FatigueTests.from_columns(frame(stress[:-1], np.where(failed, 1e6, 5e6), ~np.array(failed)))
        )
        held += [found.lower <= 195 <= found.upper] if found else []
    assert len(held) > 140
    assert np.mean(held) >= 0.91  # 95%, less two standard errors


@pytest.mark.parametrize(
    ("tests", "options", "words"),
    [
        (bilinear_series().assign(runout=0), {}, "`runout_cycles: 10000000`"),
        (line_series().assign(stress=line_series().stress * 10), {}, "stronger than any steel"),
        (line_series(), {"knee_cycles": 1e5}, "failed below the knee"),
        (line_series(), {"knee_cycles": 2}, "outside the usual"),
        (line_series()[:2], {}, "The tests give no curve"),
    ],
)
def test_fit_gives_the_workflows_warnings_for_a_dataframe(tests, options, words):
    assert any(words in warning for warning in fit_and_warnings(tests, "least_squares", **options)[1])


def test_fit_does_not_repeat_what_read_tests_said(tmp_path):
    bilinear_series().assign(runout=0).to_csv(tmp_path / "lab.csv", index=False)
    with pytest.warns(UserWarning, match="runout_cycles"):
        tests = spanlife.read_tests(tmp_path / "lab.csv")
    assert not any("runout_cycles" in warning for warning in fit_and_warnings(tests, "least_squares")[1])
