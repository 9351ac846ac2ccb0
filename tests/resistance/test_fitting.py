"""`spanlife.fit` as a user meets it."""

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from pytest import approx

import spanlife
from spanlife.resistance.rows.quantiles import quantile_curves, strengths
from tests.resistance.simulated import bilinear_series, frame, line_series

# What `fit` warns of is tested in test_fit_cases.py.
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

TESTS = line_series()


@pytest.mark.parametrize(
    ("tests", "words"),
    [
        ("lab.csv", "read_tests"),
        (TESTS.rename(columns={"stress": "Stress_MPa"}), "no column 'stress'.*Did you mean 'Stress_MPa'"),
        (TESTS.drop(columns="runout"), "no column 'runout'"),
        (pd.concat([TESTS, TESTS.stress], axis=1), "'stress' must be one column"),
        (frame([100, -5, 0], 1e6).set_axis(list("abc")), "'stress', row b: found '-5'.*the 1 like it"),
        (frame(100, [1e6, np.nan]), "'cycles', row 1: found 'nan'"),
        (frame(100, [1e6, np.inf]), "'cycles', row 1"),
        (frame(100, ["1e6", ">2e6"]), "'cycles', row 1: found '>2e6'"),
        (frame([100, 90], 1e6, [0, 2]), "'runout', row 1"),
        (frame([100, 90], 1e6, ["no", "yes"]), "'runout', row 0"),
        (frame([100, 90], 1e6, pd.array([True, None], dtype="boolean")), "'runout', row 1"),
        (frame([True, True], 1e6), "'stress' holds bool"),
        (TESTS.assign(prior_stress=200, prior_cycles=np.nan), "'prior_cycles', row 0"),
    ],
)
def test_a_bad_table_is_refused_with_its_place(tests, words):
    with pytest.raises(spanlife.InputError, match=words):
        spanlife.fit(tests, "least_squares")


@pytest.mark.parametrize(
    ("method", "options", "words"),
    [
        ("bilinear_bays", {}, "Did you mean 'bilinear_bayes'"),
        ("recomended", {}, "Did you mean 'recommended'"),
        ("least_squares", {"knee": 1e6}, "Did you mean 'knee_cycles'"),
        ("least_squares", {"slope": -3}, "positive number"),
        ("bilinear_ml", {"limit_bounds": (90, 50)}, "lowest, highest"),
        ("bilinear_ml", {"seed": -1}, "seed"),
        ("bilinear_ml", {"seed": 1.5}, "seed"),
    ],
)
def test_a_bad_method_or_option_is_refused(method, options, words):
    with pytest.raises(spanlife.InputError, match=words):
        spanlife.fit(TESTS, method, **options)


def test_other_dtypes_extra_columns_and_other_methods_options_change_nothing():
    tests = bilinear_series().round()
    other = tests.astype({"stress": "Int64", "cycles": object, "runout": int}).assign(note="x")
    before = other.copy()
    fit = spanlife.fit(other, "bilinear_ml", slope=3, tensile_strength=400, seed=np.int64(1))
    assert fit.stress(2e6) == spanlife.fit(tests, "bilinear_ml").stress(2e6)
    pd.testing.assert_frame_equal(other, before)


def test_runout_cycles_marks_long_tests_as_runouts():
    tests = bilinear_series()
    fit = spanlife.fit(tests.assign(runout=False), "bilinear_ml", runout_cycles=1e7)
    assert fit.parameters == spanlife.fit(tests, "bilinear_ml").parameters


def test_stress_takes_numbers_and_arrays():
    fit = spanlife.fit(TESTS, "least_squares")
    single = fit.stress(cycles=2e6, probability=0.5)
    assert type(single) is float
    grid = fit.stress(pd.Series([1e6, 2e6]), [[0.05], [0.5]])
    assert grid.shape == (2, 2)
    assert grid[1, 1] == single
    for arguments in ((0, 0.05), (np.nan, 0.05), (1e6, 5), (1e6, 0), ("long", 0.05)):
        with pytest.raises(spanlife.InputError):
            fit.stress(*arguments)


def test_repr_shows_the_status_the_parameters_and_a_strength(example_tests):
    text = repr(spanlife.fit(pd.read_csv(example_tests / "german_bridges.csv"), "bilinear_ml"))
    assert text.startswith("bilinear_ml: ok\n")
    assert "-6.79  (95%: " in text
    assert "2e6 cycles: 187.7 MPa at 5%" in text
    assert repr(spanlife.fit(TESTS[:1], "weibull")).startswith("weibull: unfit\n  A curve")


def test_plot_draws_each_kind_of_test_and_the_curves(example_tests):
    fit = spanlife.fit(pd.read_csv(example_tests / "german_bridges.csv"), "least_squares")
    ax = fit.plot(Figure().subplots())
    marks = {points.get_label(): len(points.get_offsets()) for points in ax.collections}
    assert marks == {"failure": 25, "run-out": 10, "retest": 24}
    curves = {line.get_label(): np.log(line.get_data()) for line in ax.lines}
    assert np.exp(np.interp(np.log(5e6), *curves["5%"])) == approx(148.87, rel=1e-3)
    assert np.exp(np.interp(np.log(2e6), *curves["design curve"])) == approx(172.64, rel=1e-4)


def test_an_unfit_fit_plots_its_tests_alone():
    ax = spanlife.fit(TESTS[:2], "least_squares").plot()
    assert (len(ax.collections), len(ax.lines), ax.get_title()) == (1, 0, "least_squares: unfit")
    plt.close(ax.figure)


def test_strengths_mark_extrapolation_and_explain_empty_cells():
    fit = spanlife.fit(TESTS, "bilinear_ml")
    rows = {row["cycles"]: row for row in strengths(fit) if row["probability"] == 0.05}
    assert TESTS.cycles.min() < 1e5 < TESTS.cycles.max() < 1e6
    assert [row["extrapolated"] for row in rows.values()] == [False, True, True, True, True]
    assert "fatigue limit that the tests do not determine" in rows[1e7]["note"]
    inside = [row["cycles"] for row in quantile_curves(fit) if not row["extrapolated"]]
    assert (min(inside), max(inside)) == (TESTS.cycles.min(), TESTS.cycles.max())
    unfit = strengths(spanlife.fit(TESTS[:2], "bilinear_ml"))
    assert len(unfit) == 15
    assert all(row["stress"] is None and "at least 3 failures" in row["note"] for row in unfit)


def test_the_design_curve_gives_lives_and_strengths_and_plots_itself(example_tests):
    curve = spanlife.fit(pd.read_csv(example_tests / "german_bridges.csv"), "least_squares").design_curve()
    assert isinstance(curve.cycles(172.64), float) and isinstance(curve.stress(2e6), float)
    assert [curve.cycles(172.64), curve.stress(1e6)] == approx([2e6, 191.45], rel=1e-3)
    (line,) = curve.plot(Figure().subplots(), label="mine").lines
    assert np.exp(np.interp(np.log(2e6), *np.log(line.get_data()))) == approx(172.64, rel=1e-4)
    with pytest.raises(spanlife.InputError, match="cannot be negative"):
        curve.cycles([80, -80])


def test_an_unfit_fit_says_why_it_has_no_design_curve():
    with pytest.warns(UserWarning, match="no curve"):
        fit = spanlife.fit(TESTS[:2], "least_squares")
    with pytest.raises(spanlife.InputError, match="at least 3 failures"):
        fit.design_curve()
