"""The stress margin, the heaviest trucks' share, and EN 1993-1-9's two modifications."""

from dataclasses import replace

import numpy as np
import pytest

from spanlife import InputError
from spanlife.bridge.crossing.stage import load_detail
from spanlife.bridge.settings import BridgeOptions, DetailOptions
from spanlife.damage.assessment import assess_damage
from spanlife.damage.settings import ServiceOptions, StressOptions
from spanlife.damage.size_effect import size_factor, with_size_effect
from spanlife.resistance.curve import CurveDraws, SNCurve
from spanlife.resistance.design_curve import DesignCurve
from spanlife.traffic.synthetic.generator import generate
from spanlife.traffic.vehicles import Vehicles
from tests.bridge.details import CATEGORY_90, MIDSPAN, assess, summary

WEEK = generate("br381", days=7, adtt=400)
STRAIGHT = SNCurve(100, 2e6, (3,))


def axles(loads):
    """At midspan, each 100 kN of these makes a cycle of 14 MPa."""
    return Vehicles.from_lists(
        [[load] for load in loads], [[]] * len(loads), time=600 * np.arange(len(loads))
    )


def life(*arguments, **settings):
    (row,) = assess(*arguments, **settings).tables["damage"]
    return row


@pytest.mark.parametrize("curve", [CATEGORY_90, replace(CATEGORY_90, allowed_damage=0.5)])
@pytest.mark.parametrize(
    "settings",
    [
        {"stress_per_effect": 0.005},
        {"stress_per_effect": 0.06, "strength_factor": 1.35, "traffic_growth": 0.02, "years_served": 70},
    ],
)
def test_stresses_times_the_margin_give_the_required_life(curve, settings, tmp_path):
    margin = life(WEEK, tmp_path, curve=curve, **settings)["stress_margin"]
    row = life(
        WEEK,
        tmp_path,
        curve=curve,
        **settings | {"stress_per_effect": settings["stress_per_effect"] * margin},
    )
    assert row["life_years"] == pytest.approx(row["required_life"], rel=1e-3)
    assert row["design_life_damage"] == pytest.approx(curve.allowed_damage, rel=1e-3)
    assert row["equivalent_range"] == pytest.approx(row["design_strength"], rel=1e-3)


def test_the_heaviest_trucks_share_against_a_sorted_sum(tmp_path):
    loads = np.random.default_rng(1).lognormal(5.5, 0.4, 1000)
    row = life(axles([*loads, *[20] * 500]), tmp_path, curve=STRAIGHT)
    cubes = np.sort(loads[loads > 62])[::-1] ** 3
    for percent in (1, 10):
        expected = cubes[: 10 * percent].sum() / (cubes.sum() + 500 * 20**3)
        assert row[f"heaviest_{percent}_share"] == pytest.approx(expected, rel=0.005)


def test_equal_trucks_do_equal_shares(tmp_path):
    row = life(axles([300] * 200), tmp_path)
    assert (row["heaviest_1_share"], row["heaviest_10_share"]) == pytest.approx((0.01, 0.1))


@pytest.mark.parametrize(
    ("permanent", "tension_from", "effective"),
    [
        (0, "positive", 70),
        (-20, "positive", 50 + 0.6 * 20),
        (-90, "positive", 42),
        (30, "negative", 30 + 0.6 * 40),
    ],
)
def test_compression_counts_sixty_percent_in_a_detail_that_is_not_welded(
    permanent, tension_from, effective, tmp_path
):
    settings = {"welded": False, "permanent_stress": permanent, "tension_from": tension_from}
    findings = assess(axles([500] * 100), tmp_path, curve=STRAIGHT, **settings)
    assert findings.tables["damage"][0]["recorded_damage"] == pytest.approx(
        100 * (effective / 100) ** 3 / 2e6
    )
    assert findings.tables["spectra"][0]["range"] * 0.02 == pytest.approx(effective)  # as β takes it
    assert "simplified_counting" not in {caveat.code for caveat in findings.caveats}


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"permanent_stress": -20, "tension_from": "positive"}, "welded: false"),
        ({"welded": False, "permanent_stress": -20}, "go together"),
    ],
)
def test_compression_is_credited_only_where_all_is_known(settings, message):
    with pytest.raises(InputError, match=message):
        DetailOptions.pick(MIDSPAN | settings)


@pytest.mark.parametrize(
    ("name", "settings", "factor"),
    [
        ("en1993_80", {"thickness_mm": 50}, 0.8706),
        ("en1993_80", {"thickness_mm": 20}, 1),
        ("en1993_80", {"thickness_mm": 50, "size_effect": False}, 1),
        ("aashto_e", {"thickness_mm": 50}, 1),
        ("own", {"thickness_mm": 50, "size_effect": True}, 0.8706),
    ],
)
def test_the_size_factor(name, settings, factor):
    assert size_factor(name, StressOptions.pick(MIDSPAN | settings)) == pytest.approx(factor, abs=5e-5)


def test_the_size_effect_acts_as_a_higher_stress_on_a_curve_and_on_its_draws(tmp_path):
    thick, factor = {"thickness_mm": 50, "size_effect": True}, 0.5**0.2
    assert life(WEEK, tmp_path, **thick)["life_years"] == pytest.approx(
        life(WEEK, tmp_path, stress_per_effect=0.02 / factor)["life_years"]
    )
    draws = CurveDraws(*np.array([[28.0], [-3.0], [0.4], [np.log(70)], [0.1]]))
    reduced = with_size_effect(
        DesignCurve("own", STRAIGHT, draws=draws), StressOptions.pick(MIDSPAN | thick)
    ).draws
    assert reduced.beta0 + reduced.beta1 * np.log(100 * factor) == pytest.approx(28 - 3 * np.log(100))
    assert np.exp(reduced.limit_mu) == pytest.approx(70 * factor)


def test_a_thick_plate_without_a_size_effect_is_mentioned(tmp_path):
    for size_effect, expected in ((None, True), (False, False)):
        caveats = assess(axles([300] * 9), tmp_path, thickness_mm=40, size_effect=size_effect).caveats
        assert ("size_effect_unset" in {caveat.code for caveat in caveats}) == expected


def test_a_loading_made_in_memory_gives_the_same_numbers(tmp_path):
    _, loading = load_detail([WEEK], summary(WEEK), BridgeOptions.pick(MIDSPAN), DetailOptions.pick(MIDSPAN))
    (lean,) = assess_damage(
        loading, [DesignCurve("own", CATEGORY_90)], ServiceOptions(), StressOptions.pick(MIDSPAN)
    ).tables["damage"]
    assert lean.items() <= life(WEEK, tmp_path).items()
