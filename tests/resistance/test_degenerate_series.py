"""Series that have broken other tools, through every method."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import spanlife
from spanlife.resistance.design import design_curve
from spanlife.resistance.methods import DEFAULT_METHODS
from tests.resistance.simulated import frame, line_series

# What `fit` warns of is tested in test_fit_cases.py.
pytestmark = [
    pytest.mark.parametrize("method", DEFAULT_METHODS),
    pytest.mark.filterwarnings("ignore::UserWarning"),
]

WITH_LIMIT = ("bilinear_ml", "bilinear_bayes", "random_limit")


def fit(method, *parts):
    return spanlife.fit(pd.concat(parts, ignore_index=True), method, tensile_strength=500)


def assert_unfit(result, words):
    assert result.status == "unfit"
    assert words in result.message
    assert result.parameters == {}
    assert np.isnan(result.stress(2e6))
    assert design_curve(result) is None


def assert_sound(result):
    """The curves are in order, the failures straddle the median, and no knee lies above a failure."""
    assert result.status != "unfit", result.message
    failures = result.tests.failures
    curves = result.stress(failures.cycles, [[0.05], [0.5], [0.95]])
    assert np.all(curves[0] > 0) and np.all(np.diff(curves, axis=0) > 0)
    assert 0.2 <= np.mean(failures.stress < curves[1]) <= 0.8  # the binomial 99% range, for 15
    curve = design_curve(result).curve
    assert np.all(curve.stress(curve.knee_cycles) <= failures.stress.min() * (1 + 1e-9))


def test_no_runouts_invent_no_fatigue_limit(method):
    result = fit(method, line_series())
    assert_sound(result)
    design = design_curve(result)
    assert (design.curve.knee_cycles, design.median_limit) == ((), None)
    assert design.curve.slopes[0] == approx(4, rel=0.2)
    if method in WITH_LIMIT:
        assert result.status == "weak"
        assert "run-out" in result.message


def test_only_runouts(method):
    assert_unfit(fit(method, frame([80, 90, 100], 1e7, 1)), "Every test is a run-out")


def test_no_tests(method):
    assert_unfit(fit(method, frame([], [], [])), "no tests")


def test_two_failures(method):
    assert_unfit(fit(method, frame([200, 100, 70], [1e5, 1e6, 1e7], [0, 0, 1])), "at least 3 failures")


@pytest.mark.parametrize("stress", [100, [100, 100.01, 100.02, 99.99]], ids=["exact", "read off a plot"])
def test_one_stress_level(method, stress):
    assert_unfit(fit(method, frame(stress, [9e5, 7e5, 5e5, 2e6]), frame([70], 1e7, 1)), "one stress level")


def test_levels_where_all_or_none_failed(method):
    result = fit(method, line_series(), frame([70] * 4, 2e7, 1))
    assert_sound(result)
    if method.startswith("bilinear"):
        assert result.status == "weak"
        assert "do not determine its scatter" in result.message
        assert 70 < design_curve(result).median_limit < 100


def test_a_runout_far_below_the_rest_hardly_moves_the_curve(method):
    before, after = fit(method, line_series()), fit(method, line_series(), frame([10], 1e7, 1))
    lives = np.geomspace(*before.failed_lives, 4)
    assert after.stress(lives) == approx(before.stress(lives), rel=0.01)
    assert after.status == before.status
    assert design_curve(after).curve.stress(1e8) == approx(design_curve(before).curve.stress(1e8), rel=0.03)


def test_a_failure_later_than_the_longest_runout(method):
    result = fit(method, line_series(), frame([85, 85, 80, 62], [2e6, 2e6, 2e6, 8e6], [1, 1, 1, 0]))
    assert_sound(result)
    assert design_curve(result).curve.knee_cycles == ()
    assert result.stress(8e6) < 62


def test_life_that_rises_with_stress(method):
    tests = line_series()
    assert_unfit(fit(method, tests.assign(cycles=1e11 / tests.cycles)), "do not fall as stress rises")


def test_a_falling_slope_that_may_be_chance(method):
    result = fit(method, frame([100, 100, 100, 105, 105, 105], [4e5, 9e5, 2e6, 3e5, 8e5, 1.9e6]))
    assert_unfit(result, "fixed slope")


def test_identical_lives(method):
    assert_unfit(fit(method, line_series().assign(cycles=2e6)), "same life")


def test_lives_exactly_on_a_line_claim_no_certainty(method):
    stress = line_series().stress
    result = fit(method, frame(stress, 1e14 / stress**4))
    assert result.status != "ok"
    if result.status == "weak":
        assert "almost no scatter" in result.message
        assert 95 < result.stress(1e6, 0.05) < 99.9


def test_runouts_above_every_failure_are_no_evidence_of_a_limit(method):
    result = fit(method, line_series(), frame([250] * 3, 1e7, 1))
    assert result.status != "ok"
    if result.status == "weak":
        assert "Check the run-out flags" in result.message
        assert design_curve(result).curve.knee_cycles == ()
