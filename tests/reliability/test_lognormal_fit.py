import numpy as np
import pytest
from scipy import stats

from spanlife.reliability.distributions import Lognormal
from spanlife.reliability.lognormal_fit import anderson_darling, fit_damage, paper_index, probability_paper
from spanlife.reliability.sampling.hypercube import Variable, latin_hypercube, uncorrelated_hypercube
from tests.reliability.cases import TENDON_CAPACITY, assess


@pytest.mark.parametrize("hypercube", [latin_hypercube, uncorrelated_hypercube])
@pytest.mark.parametrize("count", [50, 512])
def test_each_interval_of_each_variable_has_one_draw(hypercube, count):
    intervals = np.floor(stats.norm.cdf(hypercube(count, 25, np.random.default_rng(1))) * count)
    assert np.array_equal(np.sort(intervals, axis=0), np.tile(np.arange(count), (25, 1)).T)


def test_pairing_removes_chance_correlation():
    correlation = np.corrcoef(uncorrelated_hypercube(512, 25, np.random.default_rng(1)).T)
    assert np.abs(correlation - np.eye(25)).max() < 0.015  # by chance, about 0.13


@pytest.mark.parametrize("distribution", ["normal", "lognormal"])
def test_a_variable_has_its_bias_and_cv(distribution):
    ratios = Variable(distribution, 1.1, 0.25, "").ratio(latin_hypercube(20_000, 1, np.random.default_rng(1)))
    assert (ratios.mean(), ratios.std() / ratios.mean()) == pytest.approx((1.1, 0.25), rel=2e-3)
    assert (stats.skew(ratios) > 0.5) == (distribution == "lognormal")
    assert ratios.min() > 0


def test_the_test_of_fit_is_scipys_and_holds_its_level():
    rng = np.random.default_rng(1)
    values = rng.gumbel(size=50)
    assert anderson_darling(values)[0] == pytest.approx(
        stats.anderson(values, method="interpolate").statistic
    )
    p_values = np.array([anderson_darling(rng.normal(size=50))[1] for _ in range(2000)])
    assert [np.mean(p_values < level) for level in (0.05, 0.3, 0.7, 0.95)] == pytest.approx(
        [0.05, 0.3, 0.7, 0.95], abs=0.025
    )
    assert anderson_darling(rng.exponential(size=50))[1] < 0.01


def test_lognormal_damage_is_straight_on_probability_paper():
    ln_damage = -4 + 2 * latin_hypercube(5000, 1, np.random.default_rng(1))[:, 0]
    scores, *lines = probability_paper(ln_damage, fit_damage(ln_damage), ln_scale=1)
    assert 30 < len(scores) <= 50
    for line in lines:
        assert np.polyfit(scores, np.log(line), 1) == pytest.approx([2, -3], abs=0.05)


def test_draws_without_damage_count_as_survivals():
    values = np.concatenate([np.random.default_rng(1).normal(-1, 0.4, 100_000), np.full(300_000, -np.inf)])
    fit = fit_damage(values)
    assert (fit.mean, fit.std) == pytest.approx((np.exp(values).mean(), np.exp(values).std()), rel=5e-3)
    assert fit.index(Lognormal(0, 0.3), 0.0) == pytest.approx(stats.norm.isf(stats.norm.sf(2) / 4), abs=0.01)


def test_fifty_draws_are_a_setting_and_move_beta_by_the_stated_error():
    def model(u):
        return -6 + u.sum(axis=1) * 0.4

    runs = [assess(model, 12, seed=seed, draws=50) for seed in range(60)]
    betas = [run.fitted_beta(run.horizon.design_scales)[0] for run in runs]
    assert len(runs[0].sample) == 50
    assert np.mean([run.fitted_error()[0] for run in runs]) == pytest.approx(np.std(betas), rel=0.4)
    median, spread = paper_index(model, 12, TENDON_CAPACITY, np.zeros(1), np.random.default_rng(1))
    assert median == pytest.approx(np.median(betas), abs=0.2)
    assert spread == pytest.approx(np.std(betas), rel=0.4)
