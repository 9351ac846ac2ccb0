"""Load models beside real traffic."""

from dataclasses import replace

import numpy as np
import pytest

from spanlife.traffic.load_models import LOAD_MODELS
from spanlife.traffic.synthetic.generator import generate
from tests.bridge.details import assess, summary


def ratios(findings):
    return {row["model"]: row for row in findings.tables["load_models"]}


@pytest.mark.parametrize("section", [{}, {"spans": [20, 30], "at": 8, "reversed_lanes": [2]}])
@pytest.mark.parametrize("lanes", [[1], [1, 2], [1, 2, 2, 2]])
def test_a_traffic_that_is_the_model_has_ratios_of_one(lanes, section, tmp_path):
    mix = np.repeat(np.arange(5), [4, 1, 10, 3, 2])
    lorries = LOAD_MODELS["flm4_long"].vehicles().take(np.tile(mix, 10 * len(lanes)))
    lane = np.repeat(np.array(lanes, np.int16), 200)
    traffic = replace(lorries, time=600.0 * np.arange(len(lane)), lane=lane)
    row = ratios(assess(traffic, tmp_path, stress_per_effect=0.04, **section))["flm4_long"]
    # A record's first and last half cycles are not those of an endless row of lorries.
    assert (row["damage_ratio"], row["load_ratio"]) == pytest.approx((1, 1), rel=0.02 if section else 1e-9)


def test_the_load_ratio_gives_the_traffics_damage_on_the_rows_curve(tmp_path):
    """An independent calculation, with every passage in the slow lane, gave 1.10."""
    vehicles = generate("br381", days=28)
    findings = assess(vehicles, tmp_path, summary(vehicles, 28), adtt=5000)
    (life,) = findings.tables["damage"]
    aashto = ratios(findings)["aashto"]
    # One cycle a passage, between the knee (66.3 MPa) and the cut-off (36.4 MPa); in lane 2 it is below that.
    in_lane_1 = np.count_nonzero((vehicles.lane == 1) & (vehicles.gross > 62))
    stress, knee = aashto["stress_range"] * aashto["load_ratio"], 90 * 0.4 ** (1 / 3)
    assert stress / 2 < 36.4 < stress < knee
    assert in_lane_1 * (stress / knee) ** 5 / 5e6 == pytest.approx(life["recorded_damage"])
    in_one_lane = aashto["load_ratio"] * (in_lane_1 / np.count_nonzero(vehicles.gross > 62)) ** (1 / 5)
    assert in_one_lane == pytest.approx(1.10, abs=0.005)
