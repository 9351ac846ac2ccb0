"""Ordinary slips in a bridge or a detail draw a doubt, and sound settings draw none."""

from dataclasses import replace

import numpy as np
import pytest

from spanlife import InputError
from spanlife.traffic.summary import LaneTraffic
from spanlife.traffic.vehicles import Vehicles
from tests.bridge.details import assess, doubts, summary

TRUCKS = Vehicles.from_lists(
    [[70, 150, 180]] * 700, [[4, 6]] * 700, time=864 * np.arange(700), lane=[1, 2] * 350
)
FILE = {"effect": None, "at": None}


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"spans": [20, 30, 20], "at": 20},
        {"spans": [20, 30, 20], "at": 26},
        {"at": 2, "stress_per_effect": 0.05},
        {"effect": "shear", "at": 0.5, "stress_per_effect": 0.1},
        {"spans": [2], "at": 1, "stress_per_effect": 0.3},
        {"lane_shares": {1: 1.0, 2: 0.005, 3: 0.2}},
        {"lane_shares": {1: 0, 2: 1.0}, "reversed_lanes": [2]},
        {"years_served": 80, "design_life": 100, "past_growth": 0.02, "adtt": [30, 2000]},
    ],
)
def test_sound_settings_draw_no_doubt(settings, tmp_path):
    assert not doubts(assess(TRUCKS, tmp_path, **settings))


@pytest.mark.parametrize(
    ("settings", "code", "cure"),
    [
        ({"lane_shares": {0: 1.0, 1: 0.5, 2: 0}}, "lane_zero", "numbered from 1"),
        ({"lane_shares": {1: 0.2, 2: 0.5, 3: 1.0}}, "lane_without_traffic", "lane 3"),
        ({"lane_shares": {1: 1.0, 2: 0.5, 7: 0.5}}, "lane_without_traffic", "lane 7"),
        ({"lane_shares": {1: 0.01, 2: 0.5}}, "implausible_lane_shares", "0.5 is half"),
        ({"reversed_lanes": [3, 4]}, "unused_setting", "reversed_lanes"),
        ({"dynamic_factor": None}, "no_dynamic_factor", "give 1.0 if"),
        ({"at": 0.5, "stress_per_effect": 0.1}, "effect_nearly_zero", "not as a fraction"),
        ({"at": 0.5, "spans": [8], "stress_per_effect": 0.1}, "effect_nearly_zero", "in metres"),
        ({"at": 27.8, "stress_per_effect": 0.1}, "effect_nearly_zero", "end support"),
        ({"stress_per_effect": 0.0002}, "stress_too_small", "stress_per_effect"),
        ({"years_served": 60}, "design_life_passed", "50 (the default)"),
        ({"past_growth": 0.02}, "unused_setting", "years_served"),
        ({"adtt": 10}, "adtt_below_records", "100 trucks a day"),
    ],
)
def test_a_slip_draws_one_doubt_that_names_its_cure(settings, code, cure, tmp_path):
    findings = assess(TRUCKS, tmp_path, **settings)
    assert doubts(findings) == {code}
    assert cure in next(caveat.text for caveat in findings.caveats if caveat.code == code)


def test_shares_keyed_by_the_files_lane_numbers(tmp_path):
    traffic = summary(TRUCKS, lane_traffic=(LaneTraffic(1, 0.5, (2,)), LaneTraffic(2, 0.5, (3,))))
    assert doubts(assess(TRUCKS, tmp_path, traffic, lane_shares={1: 0, 2: 1, 3: 0.5})) == {"lanes_renumbered"}
    assert not doubts(assess(TRUCKS, tmp_path, traffic))


def test_traffic_without_times_cannot_cross_together(tmp_path):
    assert doubts(assess(replace(TRUCKS, timed=False), tmp_path, presence="together")) == {"unused_setting"}
    assert not doubts(assess(replace(TRUCKS, timed=False), tmp_path))


@pytest.mark.parametrize(
    ("text", "settings", "codes"),
    [
        ("x,M\n0,0\n14,7\n28,0", {}, set()),
        ("x,M\n10,0\n14,7\n18,0", {}, set()),
        ("x,M\n0,0\n14,7\n28,0", {"at": 7}, {"unused_setting"}),
        ("x,M\n0,0\n0.5,7\n1,0", {}, {"influence_line_tiny"}),
        ("x,M\n0,0\n7,3.5\n14,7", {}, {"influence_line_cut"}),
        ("x,M\n0,0\n14,7\n28,0", {"unit_load": 100}, {"stress_too_small"}),
        ("x,M [furlong]\n0,0\n14,7\n28,0", {}, {"influence_unit_unknown"}),
        ("x,lane 1,lane 2\n0,0,0\n14,7,3\n28,0,0", {}, {"shares_taken_twice"}),
        ("x,lane 1,lane 2\n0,0,0\n14,7,3\n28,0,0", {"lane_shares": {1: 1, 2: 0}}, set()),
        ("x,lane 0,lane 1,lane 2\n0,0,0,0\n14,7,3,1\n28,0,0,0", {"lane_shares": None}, {"lane_zero"}),
    ],
)
def test_files_of_ordinates(text, settings, codes, tmp_path):
    (line := tmp_path / "line.csv").write_text(text)
    assert doubts(assess(TRUCKS, tmp_path, **FILE | settings, influence_line=str(line))) == codes


def test_a_total_row_is_named(tmp_path):
    (line := tmp_path / "line.csv").write_text("Node,x,M\nN1,0,0\nN2,14,7\nN3,28,0\nTotal,42,7")
    with pytest.raises(InputError, match=r"Total.*last_row: 4"):
        assess(TRUCKS, tmp_path, **FILE, influence_line=str(line))


def test_an_old_bridge_is_judged_today(tmp_path):
    (row,) = assess(TRUCKS, tmp_path, years_served=120).tables["damage"]
    assert (row["design_life"], row["required_life"]) == (50, 120)
    assert row["design_life_damage"] == pytest.approx(120 * row["annual_damage"])


@pytest.mark.parametrize(
    ("vehicles", "settings", "codes"),
    [
        (replace(TRUCKS, time=np.full(700, np.nan), speed=np.full(700, np.nan), timed=False), {}, set()),
        (TRUCKS, {"lane_shares": {1: 0, 2: 0}}, {"no_cycles"}),
        (TRUCKS.take(np.arange(0)), {}, {"no_vehicles"}),
        (
            Vehicles.from_lists([[15, 15]] * 9, [[3]] * 9),
            {"adtt": 500, "stress_per_effect": 0.2},
            {"no_trucks"},
        ),
    ],
)
@pytest.mark.filterwarnings("ignore:Mean of empty slice", "ignore:invalid value encountered in scalar divide")
def test_records_without_times_cycles_vehicles_or_trucks_still_give_their_rows(
    vehicles, settings, codes, tmp_path
):
    findings = assess(vehicles, tmp_path, **settings)
    assert (doubts(findings), len(findings.tables["damage"])) == (codes, 1)
