"""What random_limit, weibull and stussi must all do on awkward series."""

import numpy as np
import pandas as pd
import pytest

import spanlife
from benchmarks.weld_series import faults_of
from spanlife.resistance.design import design_curve

# What `fit` warns of is tested in test_fit_cases.py.
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

LIVES, PROBABILITIES = np.array([2e5, 1e6, 5e6]), np.array([[0.05], [0.5], [0.95]])
STRESS = np.repeat([120.0, 150, 190, 240], 3)
#: Synthetic: a straight line of slope 3, with no sign of a limit.
LINE = pd.DataFrame(
    {"stress": STRESS, "cycles": 4e12 / STRESS**3 * np.tile([0.7, 1.05, 1.4], 4), "runout": 0}
)


def added(tests, stress, cycles, runout):
    return pd.concat([tests, pd.DataFrame({"stress": stress, "cycles": cycles, "runout": runout})])


LIMITED = added(LINE, [110, 110, 100, 100], [4e6, 1e7, 1e7, 1e7], [0, 1, 1, 1])


@pytest.fixture(params=["random_limit", "weibull", "stussi"])
def fit_of(request):
    return lambda tests: spanlife.fit(tests, request.param, tensile_strength=500)


@pytest.mark.parametrize("tests", [LINE, LIMITED], ids=["line", "limited"])
def test_a_runout_far_below_the_rest_hardly_moves_anything(fit_of, tests):
    fit, other = fit_of(tests), fit_of(added(tests, [20], [1e7], [1]))
    assert other.stress(LIVES, PROBABILITIES) == pytest.approx(fit.stress(LIVES, PROBABILITIES), rel=0.005)
    assert (other.status, other.limit is None) == (fit.status, fit.limit is None)


@pytest.mark.parametrize("bend", [0, 90], ids=["straight", "curved"])
def test_without_runouts_no_limit_is_credited(fit_of, bend):
    fit = fit_of(LINE.assign(cycles=LINE.cycles * (STRESS / (STRESS - bend)) ** 3))
    assert fit.status == "weak" and "No run-out supports a fatigue limit" in fit.message
    assert fit.limit is None and design_curve(fit).curve.knee_cycles == ()


@pytest.mark.parametrize(
    "tests",
    [
        pytest.param(added(LINE, [100] * 3, [1e7] * 3, 1), id="a level where none failed"),
        pytest.param(added(LINE, [170] * 3, [1e7] * 3, 1), id="none failed, amid the failures"),
        pytest.param(
            added(LINE, [100, 100, 105], [2e6, 2e6, 3e7], [1, 1, 0]), id="a failure after the run-outs"
        ),
        pytest.param(added(LINE, [150], [3e4], [0]), id="a stray early failure"),
        pytest.param(LINE.assign(cycles=4e12 / STRESS**3), id="no scatter"),
        pytest.param(LINE[LINE.stress.isin([120, 240])], id="two levels"),
    ],
)
def test_awkward_series_give_sound_but_weak_curves(fit_of, tests):
    fit = fit_of(tests)
    assert fit.status == "weak" and faults_of(fit, tests) == []
    assert fit.limit is None or tests.stress[tests.runout == 1].min() < 120
    assert np.all(fit.stress(LIVES, 0.05) < 0.999 * fit.stress(LIVES, 0.5))
    assert all(low <= fit.parameters[name] <= high for name, (low, high) in fit.intervals.items())


@pytest.mark.parametrize("method", ["weibull", "stussi"])
def test_four_failures_cannot_fix_five_parameters(method):
    fit = spanlife.fit(LINE[::3], method, tensile_strength=500)
    assert fit.status == "unfit" and "at least five" in fit.message


def test_extreme_arguments_give_numbers_or_nan_without_a_warning(fit_of):
    fit, lives = fit_of(LIMITED), np.array([1e-3, 1, 1e4, 1e12, 1e300])
    assert not np.any(fit.stress(lives, [[1e-12], [0.05], [1 - 1e-12]]) <= 0)
    for stress in (np.full(5, 1e-6), np.full(5, 1e9)):
        assert np.all((fit.model.cdf(stress, lives) >= 0) & (fit.model.cdf(stress, lives) <= 1 + 1e-9))
        assert np.all(fit.model.density(stress, lives) >= 0)
