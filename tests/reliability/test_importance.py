"""`beta_exact` on limit states whose probability is known from plain Monte Carlo or quadrature."""

import numpy as np
import pytest
from scipy import integrate, stats

from spanlife.damage.sampling_error import SamplingError
from spanlife.reliability.distributions import Lognormal
from spanlife.reliability.inspections.updating import InspectionRecord
from spanlife.reliability.judgement import Judgement
from spanlife.reliability.rows import advice_findings, index_findings
from spanlife.reliability.sampling import importance
from tests.reliability.cases import assess, log_or_minus_infinity, tendon_cdf


def along(u, columns):
    """A standard normal variable made of several."""
    return u[:, columns].sum(axis=1) / np.sqrt(len(columns))


def quadrature(damage, low, high):
    return integrate.quad(lambda z: tendon_cdf(damage(z)) * stats.norm.pdf(z), low, high, epsabs=0)[0]


def findings_of(assessment):
    judgement = Judgement(assessment, 0, InspectionRecord())
    findings = index_findings([judgement], assessment.state, assumed="")
    findings.include(advice_findings([judgement], SamplingError(1, 1, 0), by_year=True))
    return findings


@pytest.mark.parametrize("threshold", [-9, 0, 2])
def test_against_plain_monte_carlo_with_up_to_98_percent_zero_damage(threshold):
    def damage(u):
        return (
            0.3
            * np.maximum(along(u, [0, 1, 2]) - threshold, 0) ** 2
            * np.exp(u[:, 3])
            / max(-5 * threshold, 1) ** 2
        )

    rng = np.random.default_rng(1)
    failures = damage(rng.normal(size=(1_500_000, 4))) > 1.2 * rng.weibull(3.21, 1_500_000)
    expected = stats.norm.isf(failures.mean())
    noise = np.sqrt(failures.mean() / len(failures)) / stats.norm.pdf(expected)
    assessment = assess(lambda u: log_or_minus_infinity(damage(u)), 4)
    row = findings_of(assessment).tables["reliability"][0]
    assert row["beta_exact"] == pytest.approx(expected, abs=3 * np.hypot(noise, row["beta_exact_error"]))
    assert row["zero_share"] == pytest.approx(stats.norm.cdf(threshold), abs=0.01)
    assert ("do no damage" in row["note"]) == (threshold >= 0)


@pytest.mark.parametrize("beta", [-12, -4, 0, 3, 8, 25])
def test_from_certain_failure_to_far_beyond_plain_monte_carlo(beta):
    assessment = assess(lambda u: -beta + 0.8 * along(u, range(6)), 6, Lognormal(0, 0.6))
    assert assessment.design.beta[0] == pytest.approx(beta, abs=0.03)
    assert assessment.target_years[0] == pytest.approx(50 * np.exp(beta - 3.1), rel=0.04)
    assert assessment.weighted.sensitivity(np.log(50)) == pytest.approx([-0.8 / 6**0.5] * 6 + [0.6], abs=0.05)


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_damage_that_no_plain_draw_shows_is_found(seed):
    assessment = assess(lambda u: log_or_minus_infinity(3 * (along(u, range(5)) - 6)), 20, seed=seed)
    row = findings_of(assessment).tables["reliability"][0]
    assert row["beta_exact"] == pytest.approx(
        stats.norm.isf(quadrature(lambda z: 3 * (z - 6), 6, 10)), abs=0.02
    )
    assert (row["zero_share"], row["beta"], row["target_year"]) == (1, None, None)
    assert row["verdict"] == "meets target" and "too few for the lognormal fit" in row["note"]


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_distant_ways_to_fail_are_not_hidden_by_a_near_one(seed):
    """A smooth damage with β near 7; a jump at 4.8 on either side of other variables decides."""

    def ln_damage(u):
        return np.where(np.abs(along(u, [1, 2, 3, 4])) > 4.8, 3.0, -9 + 0.7 * u[:, 0])

    assessment = assess(ln_damage, 22, seed=seed)
    assert assessment.design.beta[0] == pytest.approx(stats.norm.isf(2 * stats.norm.sf(4.8)), abs=0.03)


def test_the_stated_error_covers_the_scatter_between_seeds():
    def ln_damage(u):
        return np.logaddexp(-6 + 0.7 * u[:, 0], -9 + 2.2 * along(u, range(1, 8)))

    runs = [assess(ln_damage, 8, seed=seed).design for seed in range(10)]
    betas, errors = np.array([(run.beta[0], run.error[0]) for run in runs]).T
    assert np.ptp(betas) < 0.05
    assert errors.max() <= 0.01 and 0.2 < betas.std() / errors.mean() < 1.6


def test_no_damage_gives_no_number():
    findings = findings_of(assess(lambda u: np.full(len(u), -np.inf), 3))
    row = findings.tables["reliability"][0]
    assert (row["verdict"], row["damage_mean"], row["beta"], row["beta_exact"]) == (
        "no damage",
        0,
        None,
        None,
    )
    assert "No draw does damage" in row["note"] and not findings.caveats


def test_sampling_that_does_not_converge_gives_no_number_and_no_verdict(monkeypatch):
    """Failure lies in thin slices, which no normal density can follow."""
    monkeypatch.setattr(importance, "MOST_DRAWS", 4096)
    rare, common = (assess(lambda u, w=w: np.where(u[:, 0] % 0.1 < w, 5.0, -30.0), 3) for w in (5e-5, 2e-4))
    assert not rare.design.converged[0] and rare.bounds(0)[0] < stats.norm.isf(5e-4)
    findings = findings_of(common)
    row = findings.tables["reliability"][0]
    assert (row["beta_exact"], row["beta_exact_error"], row["verdict"]) == (None, None, "undecided")
    assert "did not converge" in row["note"] and "did not converge" in findings.caveats[0].text


def test_an_index_at_the_target_gets_no_verdict():
    findings = findings_of(assess(lambda u: -3.1 + 0.8 * u[:, 0], 1, Lognormal(0, 0.6)))
    assert findings.tables["reliability"][0]["verdict"] == "undecided"
    assert "too near the target of 3.1" in findings.caveats[0].text


def test_the_exact_index_decides_where_the_lognormal_fit_would_pass():
    findings = findings_of(assess(lambda u: np.where(u[:, 1] > 2.6, 2.0, -7 + 0.5 * u[:, 0]), 2))
    row = findings.tables["reliability"][0]
    assert row["beta"] > 5 and row["beta_exact"] == pytest.approx(2.6, abs=0.03)
    assert row["verdict"] == "below target" and row["fit_p_value"] < 1e-6
    assert "would meet the target" in findings.caveats[0].text


def test_the_variables_that_drive_the_damage_are_ranked():
    findings = findings_of(assess(lambda u: -6 + u @ [0.3, -1.2, 0.0, 0.4], 4))
    rows = findings.tables["reliability_sensitivity"]
    assert [row["variable"] for row in rows] == ["x1", "x3", "x0", "x2", "capacity"]
    assert [row["damage_share"] for row in rows[:4]] == pytest.approx(
        np.array([144, 16, 9, 0]) / 169, abs=0.01
    )
    assert rows[0]["alpha"] > 0 > rows[1]["alpha"]


def test_damage_that_is_not_a_number_is_never_taken_for_zero():
    with pytest.raises(FloatingPointError):
        assess(lambda u: np.where(u[:, 0] > 2, np.nan, -5.0), 1).verdict(0)
