"""Slips in a deck's settings that would make it look safer are refused or doubted."""

import pytest

from spanlife.core.caveat import Severity
from spanlife.core.exposure import Exposure
from spanlife.core.plausible import implausible_values
from spanlife.deck.doubts import deck_doubts
from spanlife.deck.settings import Deck
from spanlife.deck.variables import file_doubts
from spanlife.reliability.settings import ReliabilityOptions
from spanlife.traffic.summary import LaneTraffic, TrafficSummary
from tests.deck.decks import LEVER, PLAIN, changed, example_bridge

EXAMPLE = example_bridge("limited")["deck"]


def doubts(settings, span):
    deck = Deck.parse(settings)
    found = [*implausible_values(deck), *deck_doubts(deck, span)]
    return [caveat.code for caveat in found if caveat.severity == Severity.DOUBT]


def test_sound_decks_draw_no_doubt():
    decks = [(EXAMPLE, 28), (example_bridge("complete")["deck"], 28), (PLAIN, 20), (LEVER, 20)]
    assert [doubts(*deck) for deck in decks] == 4 * [[]]


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"tendons": {"area_cm2": 160}}, "too_much_prestress"),
        ({"tendons": {"area_cm2": 400}}, "implausible_area_cm2"),
        ({"tendons": {"losses": 0.0025}}, "implausible_losses"),
        ({"tendons": {"initial_stress": 1900}}, "implausible_initial_stress"),
        ({"tendons": {"code_limit": 1100}}, "implausible_code_limit"),
        ({"bars": {"count": 96, "diameter_mm": 25}}, "too_many_bars"),
        ({"bars": {"diameter_mm": 50}}, "no_limit_for_bars"),
        ({"beam": {"height": 1.45 / 0.3048}}, "deep_girder"),
        ({"slab": {"thickness": 0.2 / 0.3048}}, "implausible_thickness"),
        ({"stirrups": {"at": 12}}, "stirrups_far_from_support"),
        ({"stirrups": {"spacing": 0.02}}, "implausible_spacing"),
        ({"dead_loads": {"girder": 1.6}}, "light_dead_load"),
        ({"dead_loads": {"slab": 1.5}}, "light_dead_load"),
        ({"pavement": 0.32}, "implausible_pavement"),
        ({"barriers": {"load": 0.58}}, "implausible_load"),
    ],
)
def test_a_slip_is_a_doubt(changes, code):
    assert code in doubts(changed(EXAMPLE, **changes), 28)


@pytest.mark.parametrize(
    ("lanes", "recorded_as", "expected"),
    [
        ({1: 6.6, 2: 3.0}, (), ("lane_without_traffic", Severity.NOTE)),
        ({1: 4.8, 2: 1.6}, (), ("lane_without_traffic", Severity.DOUBT)),
        ({1: 3.0, 2: 6.6}, (2,), ("lanes_renumbered", Severity.DOUBT)),
    ],
)
def test_a_lane_without_traffic(lanes, recorded_as, expected):
    traffic = TrafficSummary((LaneTraffic(1, 1.0, recorded_as),), True, Exposure(7, 1000, 7000))
    caveat = deck_doubts(Deck.parse(EXAMPLE | {"lanes": lanes}), 28, traffic)[0]
    assert (caveat.code, caveat.severity) == expected and "deck.lanes" in caveat.text


def test_a_prestressed_deck_is_asked_whether_it_is_staged():
    def asked(settings):
        return "staged_unset" in [caveat.code for caveat in deck_doubts(Deck.parse(settings), 20)]

    assert asked(PLAIN)
    assert not any(map(asked, (PLAIN | {"staged": False}, PLAIN | {"staged": True}, LEVER)))


@pytest.mark.parametrize(
    "slip",
    [
        {"target": 0.001},
        {"stress_cv": 0.001},
        {"miner_cv": 0.03},
        {"scatter": 0.46},
        {"median_offset": 5},
        {"variables": {"sigma_0p": {"cv": 0.0008}}},
        {"variables": {"sigma_0p": {"bias": 97}}},
    ],
)
def test_a_slip_in_the_uncertainties_is_a_doubt(slip):
    assert len(list(implausible_values(ReliabilityOptions.parse(slip)))) == 1


def test_a_slip_in_the_variables_file_is_a_doubt(tmp_path):
    (tmp_path / "mine.yaml").write_text("sigma_0p: {bias: 9.7}\nfc: {cv: 0}\n")
    (doubt,) = file_doubts(tmp_path / "mine.yaml")
    assert doubt.code == "implausible_bias" and "`sigma_0p.bias` is 9.7" in doubt.text
