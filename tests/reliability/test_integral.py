"""β on catalogue curves by the integral, and the stress margin, against adaptive quadrature and reruns."""

import math
from itertools import pairwise

import numpy as np
import pytest
from scipy import integrate, stats

from spanlife.reliability.roots import falling_root
from spanlife.resistance.catalogue import catalogue_curve
from tests.reliability.cases import detail_findings, inspected
from tests.reliability.test_detail import COUNTS, LINE, RANGES, index, ln_life
from tests.reliability.test_fitted_curves import sets_of, synthetic_tests

CURVE = catalogue_curve("en1993_71")
SHAPE, CYCLES = np.array([0.4, 0.7, 0.9, 1]), np.array([5e6, 1e6, 2e5, 4e4])


def row_of(*arguments, **options):
    return detail_findings(*arguments, **options).tables["reliability"][0]


def by_scipy(ranges, stress_cv, scatter, miner_cv):
    """Adaptive quadrature between the factors at which a range passes the cut-off."""
    spread, miner, sigma = np.sqrt(np.log1p(stress_cv**2)), np.log1p(miner_cv**2), scatter * np.log(10)

    def failing(u):
        damage = 50 * np.sum(CYCLES / CURVE.cycles(ranges * np.exp(spread * u - spread**2 / 2)))
        score = (np.log(damage + 1e-300) - 2 * sigma + miner / 2) / np.sqrt(sigma**2 + miner)
        return math.erfc(-score / 2**0.5) / 2 * math.exp(-(u**2) / 2) / math.sqrt(2 * math.pi)

    jumps = np.log(CURVE.stress(1e9) / ranges) / spread + spread / 2
    edges = np.unique(np.clip([-12, *jumps, 14], -12, 14))
    return stats.norm.isf(
        sum(integrate.quad(failing, *ends, epsabs=0, epsrel=1e-4)[0] for ends in pairwise(edges))
    )


@pytest.mark.parametrize("top", [15, 24, 33, 60])
@pytest.mark.parametrize("spreads", [(0.1, 0.2, 0.3), (0.3, 0.05, 0.1)])
def test_against_adaptive_quadrature_across_knee_and_cutoff(top, spreads):
    options = dict(zip(("stress_cv", "scatter", "miner_cv"), spreads, strict=True))
    row = row_of(CURVE, SHAPE * top, CYCLES, **options)
    assert row["beta_exact"] == pytest.approx(by_scipy(SHAPE * top, *spreads), abs=0.005)


@pytest.mark.parametrize("times", [1e-7, 1, 1e5])
def test_from_certain_failure_to_a_huge_index(times):
    row = row_of(LINE, RANGES, np.multiply(COUNTS, times))
    beta = index(ln_life(), 50 * times)
    assert [row["beta"], row["beta_exact"]] == pytest.approx([beta, beta], abs=1e-4)
    assert row["stress_margin"] == pytest.approx(np.exp((beta - 3.1) * ln_life().std() / 3), rel=1e-4)
    assert row["passes_until"] == pytest.approx(np.exp(ln_life().ppf(stats.norm.sf(3.1))) / times, rel=1e-4)


@pytest.mark.parametrize(("times", "verdict"), [(1e-18, "meets target"), (1e20, "below target")])
def test_an_index_beyond_the_integrals_reach_gets_a_bound_and_a_verdict(times, verdict):
    row = row_of(LINE, RANGES, np.multiply(COUNTS, times))
    assert (row["beta_exact"], row["verdict"]) == (None, verdict) and "it lies" in row["note"]
    assert (row["passes_until"] > 50) == (row["stress_margin"] > 1) == (verdict == "meets target")


def test_sensitivity_factors_have_the_closed_form():
    rows = detail_findings(LINE, RANGES, COUNTS).tables["reliability_sensitivity"]
    parts = np.array([0.2 * np.log(10), -3 * np.sqrt(np.log(1.01)), np.sqrt(np.log(1.09))])
    assert [row["variable"] for row in rows] == ["scatter", "stress", "capacity"]
    assert [row["alpha"] for row in rows] == pytest.approx(parts / np.linalg.norm(parts), abs=1e-4)


def test_a_detail_that_rarely_passes_the_cutoff_passes_for_ever():
    row = row_of(CURVE, [20], [1e9])
    assert (row["target_year"], row["passes_until"]) == (None, math.inf)
    assert row["stress_margin"] == pytest.approx(
        CURVE.stress(1e9) / 20 / np.exp(3.1 * 0.09975 - 0.004975), rel=1e-3
    )


@pytest.mark.parametrize("record", [inspected(), inspected((30, "magnetic"), (45, "visual"))])
@pytest.mark.parametrize(("kind", "top"), [("cutoff", 20), ("cutoff", 45), ("fitted", 20), ("fitted", 130)])
def test_stresses_times_the_margin_land_on_the_limit(kind, top, record):
    """Half a percent less stress passes, and half a percent more does not."""
    curve = CURVE if kind == "cutoff" else sets_of(synthetic_tests(20))
    common = {"service": {"years_served": 45, "design_life": 100}, "record": record, "explained": False}
    margin = row_of(curve, SHAPE * top, CYCLES, **common)["stress_margin"]
    assert abs(margin - 1) > 0.1
    below, above = (row_of(curve, SHAPE * top * margin * more, CYCLES, **common) for more in (0.995, 1.005))
    deciding = "beta_updated" if record.inspections else "beta_exact"
    assert below[deciding] > 3.1 > above[deciding]
    assert below["passes_until"] > 100 > above["passes_until"]


@pytest.mark.parametrize("curve", [CURVE, sets_of(synthetic_tests(20))], ids=["catalogue", "fitted"])
def test_a_stocks_short_rows_have_the_same_numbers(curve):
    service, record = (
        {"years_served": 45, "design_life": 100, "adtt": [500, 4000]},
        inspected((40, "magnetic")),
    )
    full, short = (
        detail_findings(curve, SHAPE * 50, CYCLES, service, record=record, explained=flag)
        for flag in (True, False)
    )
    assert short.tables.keys() == {"reliability", "inspection_plans"} and short.caveats == full.caveats
    for name, rows in short.tables.items():
        assert all(row.items() <= other.items() for row, other in zip(rows, full.tables[name], strict=True))


@pytest.mark.parametrize(
    ("falling", "root"),
    [(lambda x: 1 if x < 7.3 else -1, 7.3), (lambda x: -((x + 9) ** 3), -9), (lambda x: 1, math.inf)],
)
def test_roots_at_a_jump_on_a_level_and_nowhere(falling, root):
    assert falling_root(falling, 0, slope=5) == pytest.approx(root, abs=1e-3)
