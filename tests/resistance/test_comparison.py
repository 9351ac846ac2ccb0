"""The comparison, on a fit whose 5% curve is a known straight line: 100 MPa at 1e6 cycles, slope 4."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import pytest

import spanlife
from spanlife.resistance.comparison import compare, failures_below, propose
from spanlife.resistance.curve import SNCurve
from spanlife.resistance.curve_settings import Proposal
from spanlife.resistance.rows.comparison import (
    comparison_caveats,
    comparison_rows,
    curve_rows,
    proposal_rows,
)

# What `fit` warns of is tested in test_fit_cases.py.
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

TESTS = pd.DataFrame(
    {
        "stress": [200, 200, 120, 120, 80, 60, 120],
        "cycles": [1e5, 2e5, 9e5, 1.5e6, 4e6, 1e6, 1e3],
        "runout": [0, 0, 0, 0, 0, 1, 0],
        "prior_stress": [np.nan] * 6 + [100],
        "prior_cycles": [np.nan] * 6 + [2e6],
    }
)
STEEP = SNCurve(100, 1e6, (3,))


@dataclass(frozen=True)
class Straight:
    ends_at: float = np.inf

    def stress(self, cycles, probability):
        return np.where(cycles < self.ends_at, 100 * (cycles / 1e6) ** -0.25, np.nan)


@pytest.fixture(scope="module")
def fit():
    return replace(spanlife.fit(TESTS, "least_squares"), model=Straight())


def test_where_and_by_how_much_a_curve_lies_above(fit):
    steep, flat, low = compare(fit, [STEEP, SNCurve(100, 1e6, (5,)), SNCurve(90, 1e6, (4,))])
    assert (steep.excess, steep.excess_cycles) == pytest.approx((100 * (10 ** (1 / 12) - 1), 1e5))
    assert steep.stretches == [pytest.approx((1e5, 1e6))]
    assert (flat.excess, flat.extrapolated_excess) == pytest.approx(100 * (np.array([4, 100]) ** 0.05 - 1))
    assert flat.stretches == [pytest.approx((1e6, 1e8))]
    assert (low.excess, low.stretches) == (pytest.approx(-10), [])


def test_a_curve_can_lie_above_at_both_ends(fit):
    [found] = compare(fit, [SNCurve(90, 1e6, (3, 5), (1e6,))])
    assert np.ravel(found.stretches) == pytest.approx([1e5, 1e6 * 0.9**12, 1e6 * 0.9**-20, 1e8])


def test_failures_below_leave_out_runouts_and_retests_and_count_those_below_a_cutoff(fit):
    assert failures_below(STEEP, fit.tests) == 1  # 1e5 cycles at 200 MPa, where the curve allows 1.25e5
    assert failures_below(replace(STEEP, cutoff_cycles=1e6), fit.tests) == 2


@pytest.mark.parametrize(
    ("knee", "slope", "stress", "touches", "extrapolated"),
    [
        (1e6, 3, 100 * 10 ** (-1 / 12), 1e5, False),  # too steep: held down by the shortest life
        (1e6, 5, 100 * 4 ** (1 / 9 - 1 / 4), 4e6, False),  # too flat: by the longest, on k2 = 9
        (1e7, 5, 100 * 10**-0.25, 1e7, True),  # the knee lies beyond the failures
    ],
)
def test_the_highest_supported_curve(fit, knee, slope, stress, touches, extrapolated):
    found = propose(fit, knee, slope)
    assert (found.curve.stress(knee), found.touches_at) == pytest.approx((stress, touches))
    assert found.extrapolated == extrapolated and found.curve.slopes == (slope, 2 * slope - 1)


def test_a_proposal_touches_a_curved_fit_and_nowhere_exceeds_it(example_tests):
    fit = spanlife.fit(pd.read_csv(example_tests / "german_bridges.csv"), "weibull")
    lives = np.geomspace(*fit.failed_lives, 5000)
    assert np.max(propose(fit, 1e6, 5).curve.stress(lives) / fit.stress(lives)) == pytest.approx(1, abs=1e-4)


def test_rows_and_warnings(fit):
    curves = {
        "steep": STEEP,
        "late": SNCurve(90, 1e6, (5,)),
        "low": SNCurve(90, 1e6, (4,)),
        "median": replace(STEEP, probability=0.5),
    }
    rows = comparison_rows([fit], curves)
    assert [row["verdict"] for row in rows] == ["above", "above beyond the tests", "below", "above"]
    assert rows[0]["above_at"] == "1e5 to 1e6"
    [warning] = comparison_caveats(rows)
    assert warning.subject.curve == "steep" and "21.2%" in warning.text and "1 of 5 failures" in warning.text
    assert {"curve": "steep", "cycles": 1e6, "stress": pytest.approx(100)} in curve_rows([fit], curves)


def test_an_unfit_fit_gives_counts_and_reasons_but_no_numbers():
    unfit = spanlife.fit(TESTS, "stussi")
    [row] = comparison_rows([unfit], {"steep": STEEP})
    assert (row["verdict"], row["excess_percent"], row["failures_below"]) == ("no fit", None, 1)
    assert "No fit can judge" in comparison_caveats([row])[0].text
    [row] = proposal_rows([unfit], [Proposal(knee_cycles=1e6, slope=5)])
    assert row["knee_stress"] is None and "tensile_strength" in row["note"]


def test_where_the_fit_has_no_stress_nothing_is_proposed_and_any_curve_is_above(fit):
    short = replace(fit, model=Straight(ends_at=8e6))
    assert propose(short, 1e7, 3) is None
    assert compare(short, [SNCurve(90, 1e6, (4,))])[0].stretches == [pytest.approx((8e6, 1e8), rel=0.15)]
