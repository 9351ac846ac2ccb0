"""`crossing_cycles` against closed forms, its settings, and what it refuses."""

from dataclasses import replace

import numpy as np
import pytest

from spanlife import InputError, crossing_cycles
from spanlife.bridge.crossing.every_counting import EveryCounting
from spanlife.bridge.crossing.load_models import model_effects
from spanlife.bridge.influence.lines import beam_line
from spanlife.bridge.settings import BridgeOptions
from spanlife.traffic.vehicles import Vehicles
from tests.bridge.convoys import SHARES, convoy, cross, in_chunks, tally
from tests.bridge.details import summary

MIDSPAN = {"spans": [28], "effect": "moment", "at": 14, "lane_shares": SHARES}
AXLE = Vehicles.from_lists([[100]], [[]])
#: Its greatest moment at the middle of 28 m, with the rear axle there, is 130 · 7 + 70 · 4.75 = 1242.5 kNm.
LORRY = [70, 130], [4.5]


def lorries(count, **fields):
    return Vehicles.from_lists([LORRY[0]] * count, [LORRY[1]] * count, **fields)


def counted(vehicles, **options):
    cycles = crossing_cycles(vehicles, **MIDSPAN | options)
    return tally(cycles.ranges, cycles.counts)


@pytest.mark.parametrize(
    ("section", "expected"),
    [
        ({}, {700: 1}),
        ({"at": 7}, {525: 1}),
        ({"effect": "shear", "at": 7}, {25: 0.5, 100: 0.5, 75: 0.5}),
        ({"effect": "shear", "at": 0}, {100: 1}),
        ({"effect": "shear", "at": 28}, {100: 1}),
        ({"effect": "reaction", "at": 28}, {100: 1}),
        ({"spans": [14, 14], "effect": "reaction"}, {100: 1}),
        ({"spans": [14, 14]}, {round(1400 / (6 * 3**0.5), 6): 2}),
        ({"at": 0}, {}),
    ],
)
def test_one_axle(section, expected):
    assert counted(AXLE, **section) == expected


def test_means_carry_the_sign():
    assert crossing_cycles(AXLE, [14, 14], "moment", 14).highs.max() == pytest.approx(0, abs=1e-9)
    assert crossing_cycles(AXLE, 28, "moment", np.float32(14)).means == pytest.approx([350, 350])


def test_two_trucks_side_by_side():
    pair = lorries(2, time=0, lane=[1, 2])
    assert counted(pair) == counted(pair, counting="maximum") == {1.5 * 1242.5: 1}
    assert counted(pair, presence="one_at_a_time") == {1242.5: 1, 621.25: 1}


def test_untimed_traffic_crosses_one_at_a_time():
    assert counted(lorries(3, time=0, speed=np.nan, timed=False)) == {1242.5: 3}


@pytest.mark.parametrize(("effect", "at"), [("moment", 9), ("shear", 27), ("reaction", 20)])
def test_the_other_direction_is_the_mirror_image(effect, at):
    vehicles = convoy(80, 2)
    opposite = replace(vehicles, direction=-vehicles.direction)
    expected = counted(vehicles, spans=[20, 35], effect=effect, at=at)
    assert counted(opposite, spans=[35, 20], effect=effect, at=55 - at) == expected
    assert counted(opposite, spans=[20, 35], effect=effect, at=at) != expected
    assert counted(opposite, spans=[20, 35], effect=effect, at=at, reversed_lanes=[2]) == expected


def test_the_maximum_is_one_cycle_from_zero():
    largest = (70 * 21 + 130 * 16.5) / 28  # with the front axle just before the section
    assert counted(lorries(3), effect="shear", at=21, counting="maximum") == {round(largest, 6): 3}


def test_a_fixed_dynamic_factor():
    assert counted(AXLE, dynamic_factor=1.2) == {840: 1}


def test_no_vehicles_give_no_cycles():
    assert counted(AXLE.take(np.arange(0))) == counted([]) == {}


def test_without_shares_every_lane_counts_in_full_with_a_warning():
    with pytest.warns(UserWarning, match="every lane loads the detail in full"):
        assert counted(lorries(2, time=0, lane=[1, 7]), lane_shares=None) == {2485: 1}


@pytest.mark.parametrize("effect", ["moment", "shear"])
@pytest.mark.parametrize(
    ("vehicles", "message"),
    [
        (lorries(9, lane=[1] * 8 + [3]), "lane 3, which has no share"),
        (lorries(2, time=0, lane=[1, -1]), "lane -1, which has no share"),
        (lorries(3, time=[0, 50, 40]), "Vehicle 2 and the next one are not in order"),
        (lorries(3, time=[0, np.nan, 40]), "not in order of time"),
        (lorries(1, time=np.nan), "no valid time"),
        (lorries(2, speed=[20, 0]), "Vehicle 2 has a speed of 0"),
        (Vehicles.from_lists([[70, np.nan]], [[4]]), "missing axle load"),
        (Vehicles.from_lists([[70, 70]], [[np.nan]]), "spacing"),
        (Vehicles.from_lists([[70, 70]], [[-4]]), "negative spacing"),
        ("trucks.xml", "Get them from read_traffic"),
    ],
)
def test_impossible_traffic_is_refused(vehicles, message, effect):
    with pytest.raises(InputError, match=message):
        counted(vehicles, effect=effect)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"at": 28.5}, "28.5 m is off the bridge"),
        ({"at": -1}, "off the bridge"),
        ({"at": None}, "Add at"),
        ({"at": np.nan}, "at: .*finite"),
        ({"effect": "momnet"}, "Did you mean 'moment'"),
        ({"effect": "reaction"}, "no support at 14 m"),
        ({"effect": "shear", "spans": [14, 14]}, "differs on the two sides"),
        ({"spans": [28, 0]}, "spans"),
        ({"spans": [28000]}, "in metres"),
        ({"lane_shares": {1: 50}}, "0.5 is 50%"),
        ({"dynamic_factor": 0.15}, "1.15 adds 15%"),
        ({"dynamic_factor": "almeida"}, "almeida needs speeds"),
        ({"countng": "maximum"}, "Did you mean 'counting'"),
    ],
)
def test_impossible_settings_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        counted(lorries(1, speed=np.nan, timed=False), **options)


def test_one_pass_counts_as_each_setting_does_and_by_class():
    vehicles, line, bridge = convoy(300, 2), beam_line([28], "shear", 4), BridgeOptions(spans=[28])
    counting = EveryCounting(line, bridge, summary(vehicles))
    for chunk in in_chunks(vehicles, [100, 103]):
        counting.add(chunk)
    effects = counting.finish()
    assert len(effects.countings) == 4
    for name, spectrum in effects.countings.items():
        alone = cross(
            line, [28], [vehicles], **dict(zip(("presence", "counting"), name.split("/"), strict=True))
        )
        assert spectrum.power_sum(3) == pytest.approx(np.sum(alone.counts * alone.ranges**3))
    by_class = sum(spectrum.power_sum(3) for spectrum in effects.classes.values())
    assert by_class == pytest.approx(effects.countings["one_at_a_time/rainflow"].power_sum(3), rel=1e-5)
    assert effects.class_vehicles["3 axles"] == np.count_nonzero(vehicles.axles == 3)


def test_load_models_by_hand():
    line = beam_line([28], "moment", 14)
    models = model_effects(
        {1: line.scaled(0.5), 2: line}, BridgeOptions(spans=[28], dynamic_factor=2), {(2, 1): 5}
    )
    assert models["flm3"].lane == 2
    assert models["flm3"].spectrum.largest == pytest.approx(120 * (6.4 + 7 + 4 + 3.4))
    assert models["aashto"].spectrum.largest == pytest.approx(1.15 * (35 * 4.85 + 145 * 7 + 145 * 2.5))
    vehicle, distributed = 120 * (6.25 + 7 + 6.25), 15 * 1.5 * 28**2 / 8
    assert models["tb450"].spectrum.largest == pytest.approx(0.5 * (1 + 21.2 / 78) * (vehicle + distributed))
    local = models["flm4_local"].spectrum
    assert tally(local.ranges, local.counts)[1242.5] == pytest.approx(0.8)


def test_a_load_model_that_reverses_the_effect_makes_a_full_cycle():
    shear = model_effects(beam_line([28], "shear", 14), BridgeOptions(spans=[28]), {(1, 1): 1})[
        "flm3"
    ].spectrum
    assert tally(shear.ranges, shear.counts)[round(2 * 120 * (14 + 12.8 + 6.8 + 5.6) / 28, 6)] == 1
