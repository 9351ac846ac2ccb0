import json

import pytest

from spanlife.core.errors import InputError
from spanlife.deck.settings import CrossedDeck, Deck
from tests.deck.decks import PLAIN, changed


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"tendons": {"above_soffit": 1.6}}, r"tendons\.above_soffit.*outside the section"),
        ({"tendons": {"above_soffit": -0.1}}, r"tendons\.above_soffit"),
        ({"bars": {"above_soffit": 1.4}}, r"bars\.above_soffit.*upper half"),
        ({"lanes": {3: 9}}, "lane 3 at 9 m has a wheel off the deck"),
        ({"lanes": {2: 1.2}}, "lane 2 at 1.2 m.*from 0.4 to 7.6 m"),
        ({"tendons": {"losses": 1.0}}, "'losses' of 1 would take all of the prestress"),
        ({"tendons": {"losses": 350}}, "0.25 for 25%"),
        ({"tendons": {"initial_stress": 2000}}, "'initial_stress'.*above 'strength'"),
        ({"tendons": {"angles": [1, 2, 3]}}, "'angles' has 3 values for 2 tendons"),
        ({"tendons": {"duct_mm": 300}}, r"tendons\.duct_mm.*does not fit"),
        ({"tendons": {"duct_mm": 0.07}}, "'duct_mm'.*in mm"),
        ({"tendons": {"system": "pretensioned"}}, "pretensioned strands lie in no duct"),
        ({"tendons": {"area_cm2": 0.004}}, r"tendons\.area_cm2"),
        ({"tendons": {"area_cm2": 900}}, r"tendons\.area_cm2.*does not fit"),
        ({"tendons": None, "bars": None}, "no longitudinal steel"),
        ({"girders": [1, 3, 5, 8]}, "girder 4 at 8 m is not wholly under the deck"),
        ({"girders": [1, 5, 3, 7]}, "overlap or are out of order"),
        ({"girders": [4]}, "girders"),
        ({"beam": {"height": 130}}, r"beam\.height"),
        ({"beam": {"modulus": 30}}, r"beam\.modulus"),
        ({"beam": {"top_flange": {"width": 0.2, "thickness": 0.1}}}, r"top_flange\.width"),
        ({"beam": {"bottom_flange": {"width": 0.6, "thickness": 1, "taper": 0.3}}}, "leaves no web"),
        ({"stirrups": {"strut_angle": 30}}, "truss_model: II"),
        ({"stirrups": {"wall": 0.3}}, r"stirrups\.wall"),
        ({"stirrups": {"diameter_mm": 0.01}}, r"stirrups\.diameter_mm"),
        ({"dead_loads": {"slab": [1, 2]}}, r"dead_loads\.slab: has 2 values for 4 girders"),
        ({"dead_loads": {"girder": -10}}, "downward loads as positive"),
        ({"beam": {"hieght": 1}}, "Did you mean 'height'"),
    ],
)
def test_impossible_input_is_refused_by_name(changes, message):
    with pytest.raises(InputError, match=message):
        Deck.parse(changed(PLAIN, **changes))


def test_all_conflicts_are_named_at_once():
    with pytest.raises(InputError, match=r"lane 3.*tendons\.above_soffit"):
        Deck.parse(changed(PLAIN, lanes={3: 9}, tendons={"above_soffit": 2}))


@pytest.mark.parametrize(
    ("spans", "message"),
    [([20, 20], "one simply supported span"), ([3], r"stirrups\.at"), ([4.2], "deep beam")],
)
def test_a_span_that_does_not_suit_the_deck_is_refused(spans, message):
    with pytest.raises(InputError, match=message):
        Deck.parse(PLAIN).span(spans)


def test_settings_survive_json():
    deck = Deck.parse(PLAIN)
    assert Deck.parse(json.loads(json.dumps(deck.model_dump(mode="json", exclude_unset=True)))) == deck
    assert CrossedDeck.parse(json.loads(json.dumps(deck.crossing_settings()))).lanes == deck.lanes


def test_the_crossing_depends_on_the_concrete_and_not_on_the_steel():
    def crossed(**changes):
        return Deck.parse(changed(PLAIN, **changes)).crossing_settings()

    assert crossed(tendons=None, bars={"count": 20}, stirrups={"spacing": 0.1}, pavement=5) == crossed()
    assert crossed(beam={"web": 0.35}) != crossed()
    assert crossed(stirrups={"at": 1}) != crossed()
