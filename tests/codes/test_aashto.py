"""AASHTO's checks against values worked by hand, and against civilpy."""

import math

import pytest

from spanlife.codes import aashto
from tests.codes.sites import AASHTO_MOMENT, YEAR, checked, factors, rows

KSI = 6.894757
CATEGORIES = {"a": "A", "b": "B", "b_prime": "B'", "c": "C", "c_prime": "C'", "d": "D", "e": "E"}
CATEGORIES["e_prime"] = "E'"


def trucks(*adtts):
    return [(round(adtt * YEAR), 300) for adtt in adtts]


def test_the_manuals_worked_example():
    available = aashto.available_cycles(11e8, 2.40004)
    assert available == pytest.approx(79.568e6, rel=1e-5)
    history = aashto.LaneHistory(1500, 1, age=19_242_012 / (365 * 1500) - 1, growth=0.02)
    assert history.remaining_years(available) == pytest.approx(58.11, abs=0.005)
    assert history.cycles_needed(58.11) == pytest.approx(available, rel=1e-4)


def test_fatigue_1_and_2_by_hand():
    found = rows(checked(trucks(800, 200), codes="aashto", curves="aashto_e"))
    first, second, stress = found["aashto_fatigue_1"], found["aashto_fatigue_2"], 0.01 * AASHTO_MOMENT
    assert (first["value"], first["limit"]) == pytest.approx((1.75 * stress, 4.5 * KSI))
    finite = (11e8 / (365 * 75 * 800)) ** (1 / 3) * KSI
    assert (second["value"], second["limit"]) == pytest.approx((0.8 * stress, finite))
    assert (first["passes"], second["passes"]) == (False, True)


@pytest.mark.parametrize(("lanes", "share"), [(None, 1), (2, 0.85), (3, 0.8), (5, 0.8)])
def test_without_lane_data_the_codes_share_applies(lanes, share):
    found = checked(trucks(1000), codes="aashto", curves="aashto_e", truck_lanes=lanes)
    assert factors(found)["ADTT_SL"] == pytest.approx(1000 * share)


@pytest.mark.parametrize(("at", "cycles"), [(26.9, 1), (27.1, 1.5), (30, 1.5), (33.9, 1.5), (34.1, 1)])
def test_a_truck_counts_more_near_an_inner_support(at, cycles):
    found = checked(bridge={"spans": [30, 40]}, at=at, codes="aashto", curves="aashto_e")
    assert factors(found)["n"] == cycles


def test_on_a_short_line_from_a_file_each_heavy_axle_is_a_cycle(tmp_path):
    (tmp_path / "line.csv").write_text("x,ordinate\n19,0\n20,1\n21,0\n")
    found = checked(influence_line=str(tmp_path / "line.csv"), codes="aashto", curves="aashto_e")
    assert factors(found)["n"] == pytest.approx(2 + (35 / 145) ** 3)


def test_the_fatigue_truck_stands_in_the_worst_lane_even_if_that_has_no_traffic():
    found = checked(lane_shares={1: 0.3, 2: 0.6}, codes="aashto", curves="aashto_e")
    assert factors(found)["Δf"] == pytest.approx(0.6 * 0.01 * AASHTO_MOMENT)


def test_the_presence_factor_is_at_least_one():
    assert aashto.multiple_presence_factor(10, 100, 4) == 1
    assert aashto.multiple_presence_factor(60.96, 3000, 2) == pytest.approx(1.01912)


def test_a_life_that_is_used_up_fails_even_when_no_more_years_are_needed():
    old = {"years_served": 100, "design_life": 50}
    row = rows(checked(trucks(3000), old, codes="aashto", curves="aashto_e"))["mbe_remaining_life"]
    assert (row["value"], row["limit"], row["passes"]) == (0, 0, False)


@pytest.mark.parametrize("category", ["aashto_c", "aashto_e", "aashto_e_prime"])
def test_the_stress_margin_lands_each_check_on_its_limit(category):
    bridge = {"years_served": 30, "traffic_growth": 0.02, "past_growth": 0.01}
    case = {"codes": "aashto", "curves": category}
    for name, row in rows(checked(trucks(1000), bridge, **case)).items():
        for nudge, passes in ((0.999, True), (1.001, False)):
            stress = 0.01 * row["stress_margin"] * nudge
            again = rows(checked(trucks(1000), bridge, stress_per_effect=stress, **case))[name]
            meets = (
                again["value"] >= again["limit"]
                if row["unit"] == "years"
                else again["value"] <= again["limit"]
            )
            assert again["passes"] == meets == passes


@pytest.mark.parametrize("category", CATEGORIES)
@pytest.mark.parametrize(("past_growth", "growth"), [(0, 0.02), (0.03, 0.01)])
def test_civilpy_agrees(category, past_growth, growth):
    manual = pytest.importorskip("civilpy.structural.aashto.mbe_fatigue")
    steel = pytest.importorskip("civilpy.structural.aashto.lrfd.steel")
    bridge = {"years_served": 20, "traffic_growth": growth, "past_growth": past_growth}
    found = rows(
        checked(trucks(400), bridge, stress_per_effect=0.02, codes="aashto", curves=f"aashto_{category}")
    )
    for check, infinite in (("aashto_fatigue_1", True), ("aashto_fatigue_2", False)):
        theirs = steel.fatigue_resistance(CATEGORIES[category], fatigue_i=infinite, adtt_sl=400)
        assert found[check]["limit"] == pytest.approx(theirs.capacity * KSI)
    traffic = manual.Traffic(
        400, 400 / (1 + past_growth) ** 20, math.inf, 2000, 2020, growth, span_ft=40 / 0.3048, lanes=1
    )
    life = manual.evaluate(0.8 * 0.02 * AASHTO_MOMENT / KSI, CATEGORIES[category], traffic)
    assert found["mbe_remaining_life"]["value"] == pytest.approx(life.remaining_years, rel=1e-5)
