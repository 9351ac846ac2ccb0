"""Details on catalogue and user's curves."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import spanlife
from spanlife.core.exposure import Exposure
from spanlife.cycles.loading import Loading
from spanlife.cycles.spectrum import Spectrum
from spanlife.damage.settings import ServiceOptions, StressOptions
from spanlife.reliability.detail import detail_reliability
from spanlife.reliability.settings import ReliabilityOptions
from spanlife.reliability.spectrum_damage import SpectrumDamage
from spanlife.resistance.catalogue import catalogue_curve
from spanlife.resistance.curve import SNCurve
from spanlife.resistance.design_curve import DesignCurve
from tests.reliability.cases import YEAR, detail_findings, lognormal

LINE = SNCurve(100, 2e6, slopes=(3,))
#: On LINE, these cycles do an annual damage of 0.004.
RANGES, COUNTS = [50, 100], [32_000, 4_000]


def ln_life(offset=2, scatter=0.2, stress_cv=0.1, miner_cv=0.3):
    """With one slope, ln(life in years) is normal."""
    stress, miner, sigma = np.log(1 + stress_cv**2), np.log(1 + miner_cv**2), scatter * np.log(10)
    mean = np.log(250) + offset * sigma + 3 * stress / 2 - miner / 2
    return stats.norm(mean, np.sqrt(9 * stress + miner + sigma**2))


def index(life, years):
    return (life.mean() - np.log(years)) / life.std()


def test_one_slope_has_a_closed_form():
    tables, life = detail_findings(LINE, RANGES, COUNTS, {"adtt": [1000, 3000]}).tables, ln_life()
    for row, more, verdict in zip(
        tables["reliability"], (1, 3), ("meets target", "below target"), strict=True
    ):
        assert [row["beta"], row["beta_exact"]] == pytest.approx([index(life, 50 * more)] * 2, abs=0.015)
        assert row["beta_paper"] == pytest.approx(index(ln_life(stress_cv=0), 50 * more), abs=0.06)
        lives = [row[name] * more for name in ("target_year", "life_05", "life_50", "life_95")]
        assert lives == pytest.approx(np.exp(life.ppf([stats.norm.sf(3.1), 0.05, 0.5, 0.95])), rel=0.015)
        assert row["damage_mean"] == pytest.approx(0.2 * more * 1.01**3 * np.exp(-0.921 + 0.106), rel=0.01)
        assert (row["years"], row["target"], row["verdict"]) == (50, 3.1, verdict)
    assert {1, 50, 100} < {row["years"] for row in tables["reliability_years"]}
    for row in tables["reliability_years"]:
        expected = index(life, row["years"] * row["adtt"] / 1000)
        assert [row["beta"], row["beta_exact"]] == pytest.approx([expected] * 2, abs=0.04)


def test_the_assumptions_are_settings_and_are_named():
    assumed = {"scatter": 0.1, "stress_cv": 0.2, "miner_cv": 0.15}
    row = detail_findings(LINE, RANGES, COUNTS, median_offset=1.5, **assumed).tables["reliability"][0]
    assert row["beta_exact"] == pytest.approx(index(ln_life(1.5, **assumed), 50), abs=0.015)
    assert all(str(value) in row["assumed"] for value in (1.5, *assumed.values()))


def test_without_scatter_only_the_miner_sum_is_random():
    row = detail_findings(LINE, RANGES, COUNTS, scatter=0, stress_cv=0).tables["reliability"][0]
    expected = index(ln_life(scatter=0, stress_cv=0), 50)
    assert [row["beta"], row["beta_exact"]] == pytest.approx([expected] * 2, abs=0.01)


def test_a_median_curve_is_not_shifted():
    row = detail_findings(replace(LINE, probability=0.5), RANGES, COUNTS).tables["reliability"][0]
    assert row["beta_exact"] == pytest.approx(index(ln_life(offset=0), 50), abs=0.015)


def test_inspection_lowers_the_target():
    busy = {"adtt": [2400]}
    rows = [
        detail_findings(LINE, RANGES, COUNTS, busy, inspectable=can).tables["reliability"][0]
        for can in (0, 1)
    ]
    assert [(row["target"], row["verdict"]) for row in rows] == [(3.1, "below target"), (2.3, "meets target")]
    assert ReliabilityOptions(inspectable=True, target=3.8).target_beta == 3.8


def test_growth_and_years_served_count_but_partial_factors_do_not():
    service = {"traffic_growth": 0.03, "years_served": 12, "design_life": 60, "load_factor": 1.35}
    tables, life = detail_findings(LINE, RANGES, COUNTS, service).tables, ln_life()
    row = tables["reliability"][0]
    assert row["beta_exact"] == pytest.approx(
        index(life, 12 + sum(1.03**year for year in range(48))), abs=0.015
    )
    assert index(life, 12 + (1.03 ** (row["target_year"] - 12) - 1) / 0.03) == pytest.approx(3.1, abs=0.02)
    assert 12 in [year["years"] for year in tables["reliability_years"]]


@pytest.mark.parametrize(("top", "zero_share"), [(45, 0), (26, 0.85)])
def test_a_curve_with_knee_and_cutoff_against_plain_monte_carlo(top, zero_share):
    curve, ranges, counts = (
        catalogue_curve("en1993_71"),
        np.array([0.5, 0.9, 1]) * top,
        np.array([3e6, 5e5, 2e5]),
    )
    counts *= 1 if top == 45 else 8
    rng, count = np.random.default_rng(1), 600_000
    lives = curve.cycles(np.outer(lognormal(0.1, count, rng), ranges)) * 10 ** rng.normal(
        0.4, 0.2, (count, 1)
    )
    failed = np.mean(50 * (counts / lives).sum(axis=1) > lognormal(0.3, count, rng))
    row = detail_findings(curve, ranges, counts).tables["reliability"][0]
    assert row["beta_exact"] == pytest.approx(stats.norm.isf(failed), abs=0.03)
    assert row["zero_share"] == pytest.approx(zero_share, abs=0.02)
    assert (row["life_50"] is None) == (zero_share > 0.5)


@pytest.mark.parametrize(("ranges", "counts"), [([], []), ([0.5], [1e6])])
def test_no_cycles_or_only_tiny_ones_do_no_damage(ranges, counts):
    row = detail_findings(catalogue_curve("en1993_160"), ranges, counts).tables["reliability"][0]
    assert (row["verdict"], row["beta_exact"], row["life_05"]) == ("no damage", None, None)


def test_a_thick_plate_has_the_index_of_a_thin_one_under_more_stress():
    def beta(stress_per_effect, thickness_mm):
        stress = StressOptions(stress_per_effect=stress_per_effect, curves=["c"], thickness_mm=thickness_mm)
        loading = Loading(Spectrum(np.array([80.0]), np.array([1e4])), "MPa", YEAR)
        curves = [DesignCurve("en1993_71", catalogue_curve("en1993_71"))]
        findings = detail_reliability(loading, curves, stress, ServiceOptions(), ReliabilityOptions(), 1)
        return findings.tables["reliability"][0]["beta_exact"]

    assert beta(1, 50) == pytest.approx(beta(2**0.2, 25))


def test_a_curve_that_is_only_compared_gets_an_index_and_no_advice():
    stress = StressOptions(stress_per_effect=1, curves=["own"], compare=["other"], thickness_mm=20)
    loading = Loading(Spectrum(np.array([100.0]), np.array([4e4])), "MPa", YEAR)
    curves = [DesignCurve(name, LINE) for name in stress.curves]
    tables = detail_reliability(loading, curves, stress, ServiceOptions(), ReliabilityOptions(), 1).tables
    assert [row["curve"] for row in tables["reliability"]] == ["own", "other"]
    assert {row["curve"] for row in tables["inspection_plans"]} == {"own"}


def test_a_bridge_past_its_design_life_is_judged_as_of_today():
    (row,) = detail_findings(LINE, RANGES, COUNTS, {"years_served": 100}).tables["reliability"]
    assert (row["years"], row["verdict"]) == (100, "below target")
    assert row["beta_exact"] == pytest.approx(index(ln_life(), 100), abs=0.015)


def test_a_pass_within_the_sampling_error_of_a_short_record_is_a_doubt():
    """β is 4.02, and falls to the target with 77% more damage. Four cycles leave 82% open, 80 leave 18%."""

    def codes(cycles):
        record = Exposure(days=365.25 * cycles / 8000)
        return [caveat.code for caveat in detail_findings(LINE, [100], [cycles], exposure=record).caveats]

    assert (codes(4), codes(80)) == (["sampling_error"], [])


def test_cycles_without_trucks_need_no_adtt():
    findings = detail_findings(LINE, RANGES, COUNTS, {"adtt": [10, 20]}, exposure=Exposure(days=365.25 / 2))
    (row,) = findings.tables["reliability"]
    assert row["adtt"] is None and row["beta_exact"] == pytest.approx(index(ln_life(), 100), abs=0.015)


@pytest.mark.parametrize("exposure", [Exposure(7, 0, 500), Exposure(7, 0, 0), Exposure(0, 10, 1)])
def test_a_traffic_that_gives_no_annual_damage_gives_no_index(exposure):
    (row,) = detail_findings(LINE, RANGES, COUNTS, {"adtt": [500]}, exposure=exposure).tables["reliability"]
    assert (row["adtt"], row["verdict"], row["beta_exact"]) == (500, "no traffic", None)
    assert "Check its" in row["note"]


def test_cumulative_sums_give_miners_sum():
    rng = np.random.default_rng(1)
    ranges, counts, factors = rng.gamma(2, 15, 300), rng.uniform(0.5, 90, 300), np.geomspace(0.2, 6, 40)
    damage, curve = SpectrumDamage(ranges, counts), catalogue_curve("en1993_71")
    expected = [np.sum(counts / curve.cycles(ranges * factor)) for factor in factors]
    assert np.exp(damage.on_curve(curve).ln_sum(np.log(factors))) == pytest.approx(expected, rel=1e-9, abs=0)
    slopes, knees = rng.uniform(0.3, 25, 40), rng.uniform(0.1, 300, 40)
    curves = [SNCurve(s, 1e6, (k, max(2 * k - 1, k)), (1e6,)) for s, k in zip(knees, slopes, strict=True)]
    expected = [
        np.sum(counts / one.cycles(ranges * factor)) for one, factor in zip(curves, factors, strict=True)
    ]
    found = damage.on_lines(np.log(1e6) + slopes * np.log(knees), slopes, np.log(knees), np.log(factors))
    assert np.exp(found) == pytest.approx(expected, rel=1e-3, abs=0)


@pytest.mark.parametrize("settings", [{"draws": 3}, {"draws": True}, {"stress_cv": 10}, {"target": -3.1}])
def test_impossible_settings_are_refused_by_name(settings):
    with pytest.raises(spanlife.InputError, match=next(iter(settings))):
        ReliabilityOptions.parse(settings)
