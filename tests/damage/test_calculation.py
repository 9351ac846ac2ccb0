"""The tables behind a calculation sheet can be followed by hand."""

import numpy as np
import pytest

from spanlife.resistance.curve import SNCurve
from spanlife.traffic.vehicles import Vehicles
from tests.bridge.details import CATEGORY_90, assess
from tests.damage.test_margins import WEEK, axles


@pytest.mark.parametrize("curve", [CATEGORY_90, SNCurve(100, 2e6, (4.2, 7.4), (1e6,))])
@pytest.mark.parametrize("stress_per_effect", [0.002, 0.009, 0.02, 0.1])
def test_the_bins_hold_every_cycle_and_all_the_damage(curve, stress_per_effect, tmp_path):
    settings = {"stress_per_effect": stress_per_effect, "strength_factor": 1.15, "adtt": 900}
    tables = assess(WEEK, tmp_path, curve=curve, **settings).tables
    bins, (factors,), (life,) = (tables[name] for name in ("damage_bins", "life_factors", "damage"))
    assert len(bins) <= 11
    assert sum(row["cycles"] for row in bins) == tables["crossings"][0]["cycles"]
    assert sum(row["damage"] for row in bins) * factors["annual_factor"] == pytest.approx(
        life["annual_damage"], rel=1e-3
    )
    for row in (row for row in bins if row["damage"]):
        assert row["stress_from"] - 1e-9 <= row["stress"] <= row["stress_to"] + 1e-9
        segment = next(one for one in tables["curve_segments"] if row["stress"] >= one["lowest_stress"])
        by_hand = segment["through_cycles"] * (segment["through_stress"] / row["stress"]) ** segment["slope"]
        assert row["cycles"] / by_hand == pytest.approx(row["damage"])


def test_equal_cycles_make_one_bin(tmp_path):
    (row,) = assess(axles([500] * 100), tmp_path).tables["damage_bins"]
    assert (row["stress"], row["cycles"], row["cycles_to_failure"]) == pytest.approx(
        (70, 100, 2e6 * (9 / 7) ** 3)
    )


@pytest.mark.parametrize(
    ("settings", "positions", "effect"),
    [
        ({}, [18.5, 14], 1242.5),
        ({"reversed_lanes": [1]}, [9.5, 14], 1242.5),
        ({"effect": "shear", "at": 7}, [11.5, 7], (70 * 16.5 + 130 * 21) / 28),
    ],
)
def test_the_worst_truck_stands_where_its_effect_is_greatest(settings, positions, effect, tmp_path):
    """The heavier truck is in the lane that counts half."""
    trucks = Vehicles.from_lists(
        [[60], [70, 130], [150, 150], [90]] * 3, [[], [4.5], [3], []] * 3, lane=[1, 1, 2, 1] * 3
    )
    rows = assess(trucks, tmp_path, **settings).tables["worst_trucks"]
    assert [(row["lane"], row["load"]) for row in rows] == [(1, 70), (1, 130)]
    assert [row["position"] for row in rows] == pytest.approx(positions, abs=1e-5)
    assert np.sum([row["load"] * row["ordinate"] for row in rows]) == pytest.approx(effect)
