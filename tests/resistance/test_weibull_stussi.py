import numpy as np
import pandas as pd
import pytest
from scipy.optimize import least_squares, minimize_scalar
from scipy.stats import CensoredData, linregress, lmoment, t, weibull_min

import spanlife
from spanlife.resistance.methods.weibull import distribution
from spanlife.resistance.methods.weibull.asymptotes import Asymptotes
from spanlife.resistance.specimens import FatigueTests
from tests.resistance import weld

# What `fit` warns of is tested in test_fit_cases.py.
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

FIELD = {"B": 9.0, "C": np.log(80), "a": 2.6, "b": 0.3, "c": 3.0}


@pytest.fixture(scope="module")
def german(example_tests):
    return pd.read_csv(example_tests / "german_bridges.csv")


def simulated(per_level, stop=3e7):
    stress = np.repeat([110.0, 120, 140, 180, 250, 400], per_level)
    reduced = FIELD["a"] + FIELD["b"] * np.random.default_rng(1).weibull(FIELD["c"], len(stress))
    life = np.exp(FIELD["B"] + reduced / (np.log(stress) - FIELD["C"]))
    return pd.DataFrame({"stress": stress, "cycles": np.minimum(life, stop), "runout": life > stop})


def test_censored_likelihood_agrees_with_scipy():
    values = 5 + 2 * np.random.default_rng(1).weibull(3, 200)
    censored, values = values > 7.2, np.minimum(values, 7.2)
    c, a, b = weibull_min.fit(CensoredData.right_censored(values, censored), 3, loc=4.9, scale=2)
    found = distribution.by_likelihood(values, censored)
    assert (found.a, found.b, found.c) == pytest.approx((a, b, c), rel=1e-3)


def test_moments_reproduce_the_samples_l_moments():
    values = 5 + 2 * np.random.default_rng(2).weibull(2.5, 40)
    found = distribution.by_moments(values)
    population = weibull_min.ppf((np.arange(200_000) + 0.5) / 200_000, found.c, found.a, found.b)
    assert lmoment(population, [1, 2, 3]) == pytest.approx(lmoment(values, [1, 2, 3]), abs=1e-4)


def test_moments_keep_the_mean_and_spread_when_the_threshold_is_bounded():
    values = 3 + np.log(np.random.default_rng(2).exponential(size=60)) / 2
    found = distribution.by_moments(values, lowest=0.0)
    population = weibull_min.ppf((np.arange(200_000) + 0.5) / 200_000, found.c, found.a, found.b)
    assert found.a == pytest.approx(0, abs=1e-5)
    assert lmoment(population, [1, 2]) == pytest.approx(lmoment(values, [1, 2]), abs=1e-4)


def test_the_intervals_end_where_the_profile_likelihood_has_fallen_by_1_92():
    values, none = 5 + 2 * np.random.default_rng(3).weibull(3, 300), np.zeros(300, bool)
    best = distribution.by_likelihood(values, none)
    top = weibull_min.logpdf(values, best.c, best.a, best.b).sum()
    for name, key in (("a", "floc"), ("b", "fscale"), ("c", "fc")):
        for end in distribution.intervals(best, values, none)[name]:
            guess = () if name == "c" else (best.c,)
            held = weibull_min.fit(values, *guess, **{"loc": best.a, "scale": best.b, key: end})
            assert 1.4 < top - weibull_min.logpdf(values, *held).sum() < 1.93  # a grid errs inwards


def test_weibull_recovers_its_field():
    fit = spanlife.fit(simulated(150), "weibull")
    assert fit.status == "ok" and fit.limit is not None
    # Regressing stress on life shrinks the curve a little, by an amount that no sample size removes.
    assert (fit.parameters["B"], np.exp(fit.parameters["C"])) == pytest.approx((9, 80), rel=0.03)
    lives = np.array([1e5, 1e6, 1e7])
    for probability in (0.05, 0.5, 0.95):
        reduced = weibull_min.ppf(probability, FIELD["c"], FIELD["a"], FIELD["b"])
        assert fit.stress(lives, probability) == pytest.approx(
            80 * np.exp(reduced / (np.log(lives) - 9)), rel=0.015
        )
    assert np.isnan(fit.stress(5e3))  # below e^B


def test_the_asymptotes_and_cs_interval_agree_with_a_general_least_squares_solver(german):
    tests = german[german.prior_stress.isna()]
    fit, failed = spanlife.fit(tests, "weibull"), tests[tests.runout == 0]
    x, y = np.log(failed.stress.to_numpy()), np.log(failed.cycles.to_numpy())
    best = least_squares(lambda p: x - p[1] - p[2] / (y - p[0]), [5, 4, 8], xtol=1e-14, ftol=1e-14)
    assert (fit.parameters["B"], fit.parameters["C"]) == pytest.approx(best.x[:2], abs=1e-3)
    for end in fit.intervals["C"]:
        profile = minimize_scalar(
            lambda b, end=end: np.linalg.lstsq(1 / (y - b)[:, None], x - end)[1][0],
            bounds=(0, y.min() - 0.05),
        )
        assert profile.fun / (2 * best.cost) - 1 == pytest.approx(t.ppf(0.975, 22) ** 2 / 22, rel=0.01)


def test_a_first_stage_converts_through_equal_v():
    def total(prior_stress, prior_cycles):
        columns = {"stress": [np.exp(6)], "cycles": [1e4], "runout": [0]}
        tests = FatigueTests.from_columns(
            columns | {"prior_stress": [prior_stress], "prior_cycles": [prior_cycles]}
        )
        return np.exp(Asymptotes(B=8, C=4).ln_lives(tests)[0])

    assert total(np.exp(5), np.exp(14)) == pytest.approx(1e4 + np.exp(8 + 6 * 1 / 2))
    assert total(np.exp(6), 5e4) == pytest.approx(6e4)
    assert total(np.exp(3), 1e7) == pytest.approx(1e4)  # below the limit, it did no damage


def test_splitting_tests_into_two_stages_at_one_stress_changes_nothing():
    whole = simulated(10)
    again = whole.index % 2 == 1
    halves = whole.assign(
        cycles=np.where(again, whole.cycles / 2, whole.cycles),
        prior_stress=whole.stress.where(again),
        prior_cycles=(whole.cycles / 2).where(again),
    )
    assert spanlife.fit(halves, "weibull").parameters == pytest.approx(
        spanlife.fit(whole, "weibull").parameters, rel=1e-3
    )


def test_runouts_raise_the_median_unless_the_moments_leave_them_out(german):
    def median(tests, estimator):
        return spanlife.fit(tests, "weibull", weibull_estimator=estimator).stress(2e6, 0.5)

    failures = german[german.runout == 0]
    assert median(german, "likelihood") > 1.005 * median(failures, "likelihood")
    assert median(german, "moments") == median(failures, "moments")
    assert "leave out the run-outs" in spanlife.fit(german, "weibull", weibull_estimator="moments").message


def test_a_curve_that_runs_into_its_asymptote_is_unfit(shared):
    fit = spanlife.fit(weld.series()[2414], "weibull")
    assert fit.status == "unfit" and "cannot follow these tests" in fit.message


def test_stussi_recovers_its_curve():
    rng = np.random.default_rng(1)
    lives = np.geomspace(1e4, 1e7, 2000)
    centre = (500 + 0.01 * lives**0.4 * 80) / (1 + 0.01 * lives**0.4)
    stress = centre - 5.36 + 6 * rng.weibull(3, len(lives))  # residuals with a mean of zero
    tests = pd.DataFrame({"stress": stress, "cycles": lives, "runout": 0})
    fit = spanlife.fit(tests, "stussi", tensile_strength=500, fatigue_limit=80)
    assert fit.status == "ok" and fit.limit is None
    assert list(fit.parameters.values()) == pytest.approx([0.01, 0.4, -5.36, 6, 3], rel=0.06)
    assert fit.stress(lives) == pytest.approx(centre + weibull_min.ppf(0.05, 3, -5.36, 6), rel=0.003)


def test_stussis_intervals_are_those_of_its_regression(german):
    fit = spanlife.fit(german, "stussi", tensile_strength=370, fatigue_limit=61.4)
    failed = fit.used.failures
    u = np.log((370 - failed.stress) / (failed.stress - 61.4))
    line, factor = linregress(u, failed.ln_cycles), t.ppf(0.975, len(u) - 2)
    assert fit.intervals["beta"] == pytest.approx(1 / (line.slope + np.array([1, -1]) * factor * line.stderr))
    for alpha in fit.intervals["alpha"]:  # at either end, one cycle is just on the line's confidence band
        shifted = linregress(u - np.log(alpha), failed.ln_cycles)
        assert abs(shifted.intercept) == pytest.approx(factor * shifted.intercept_stderr)


def test_stussis_default_limit_is_the_weibull_fits(german):
    limit = np.exp(spanlife.fit(german, "weibull").parameters["C"])
    fit = spanlife.fit(german, "stussi", tensile_strength=370)
    assert (
        fit.parameters == spanlife.fit(german, "stussi", tensile_strength=370, fatigue_limit=limit).parameters
    )
    assert (
        fit.status == "weak" and "does not locate a fatigue limit" in fit.message and "retests" in fit.message
    )


@pytest.mark.parametrize(
    ("options", "cure"),
    [
        ({}, "Set tensile_strength"),
        ({"tensile_strength": 288}, "Correct tensile_strength"),
        ({"tensile_strength": 370, "fatigue_limit": 198}, "Lower fatigue_limit"),
    ],
)
def test_stussi_is_unfit_with_the_cure(german, options, cure):
    fit = spanlife.fit(german, "stussi", **options)
    assert fit.status == "unfit" and cure in fit.message and np.isnan(fit.stress(2e6))


def test_stussis_scatter_becomes_relative_where_its_5_percent_curve_collapses():
    stress = np.repeat([400.0, 150, 50, 20], 5)
    tests = pd.DataFrame(
        {"stress": stress, "cycles": 1e12 / stress**3 * np.tile([0.3, 0.6, 1, 1.6, 3], 4), "runout": 0}
    )
    fit = spanlife.fit(tests, "stussi", tensile_strength=800, fatigue_limit=0)
    assert fit.status == "weak" and "in proportion to the stress" in fit.message
    assert np.all(fit.stress(tests.cycles) > 0.5 * fit.stress(tests.cycles, 0.5))
    assert np.sum(tests.stress < fit.stress(tests.cycles)) <= 2
