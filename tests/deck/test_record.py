"""A steel's stress margin, its heaviest trucks and its sampling error, against crossing the traffic anew."""

import numpy as np
import pytest
from pytest import approx

from spanlife.bridge.settings import BridgeOptions
from spanlife.core.exposure import Exposure
from spanlife.damage.settings import ServiceOptions
from spanlife.deck import heaviest
from spanlife.deck.crossing import cross_deck
from spanlife.deck.effects import DeckEffects
from spanlife.deck.model import deck_girders
from spanlife.deck.record import SteelRecord
from spanlife.deck.rows import deck_findings
from spanlife.deck.settings import CrossedDeck, Deck
from spanlife.traffic.vehicles import Vehicles
from tests.deck.decks import LEVER
from tests.deck.test_assessment import RECORD, assess, lives

DECK = Deck.parse(LEVER | {"stirrups": None})
CROSSED, BRIDGE = CrossedDeck.parse(DECK.crossing_settings()), BridgeOptions(spans=[20])
GIRDER = deck_girders(DECK, 20)[1]


def single_axles(weights, days):
    """A reinforced girder's stress is proportional to the load, and its damage to the ninth power."""
    time = np.linspace(0, days * 86_400, len(weights), endpoint=False)
    return Vehicles.from_lists(weights[:, None].tolist(), len(weights) * [[]], time=time, lane=1, speed=20)


@pytest.mark.parametrize("alike", [False, True])
def test_the_share_of_the_heaviest_trucks(alike, monkeypatch):
    monkeypatch.setattr(heaviest, "LIGHT_SAMPLE", 500)
    weights = np.full(3000, 200.0) if alike else np.random.default_rng(1).lognormal(5, 0.15, 3000)
    traffic = single_axles(np.insert(weights, np.arange(0, 3000, 3), 15), days=1)
    chunks = [traffic.take(np.arange(1500)), traffic.take(np.arange(1500, 4000))]
    effects = heaviest.with_weight_groups(
        cross_deck(CROSSED, BRIDGE, chunks), CROSSED, BRIDGE, lambda: chunks, 35
    )
    stored = DeckEffects.from_dict(effects.to_dict()).girders[1]
    damages = np.cumsum(np.sort(weights)[::-1] ** 9)
    expected = {1: damages[29] / damages[-1], 10: damages[299] / damages[-1]}
    assert SteelRecord(GIRDER, stored, "bars").heaviest_shares() == approx(expected, rel=0.01)


def test_days_that_differ_widen_the_interval_beyond_that_of_random_cycles():
    by_day = np.random.default_rng(1).normal(200, 8, 30)
    effects = cross_deck(CROSSED, BRIDGE, [single_axles(np.repeat(by_day, 200), days=30)]).girders[1]
    error = SteelRecord(GIRDER, effects, "bars").sampling_error(
        Exposure(30, 200, 6000), ServiceOptions(adtt=[200])
    )
    half_width = 1.699 * np.std(by_day**9, ddof=1) / np.mean(by_day**9) / 30**0.5
    assert (error.high - error.low) / 2 == approx(half_width, rel=0.15)
    assert half_width > 3 * 1.645 / 6000**0.5


def test_a_partial_factor_as_large_as_the_stress_margin_leaves_the_design_life():
    margin = lives(assess())["tendons"]["stress_margin"]
    service = ServiceOptions(load_factor=margin)
    assert margin > 1.1 and lives(assess(service=service), service)["tendons"]["life_years"] == approx(
        50, rel=1e-3
    )


def test_a_fatigue_check_has_a_stress_margin_and_a_moments_check_has_none():
    rows = deck_findings(assess(tendons={"level": "limited"}), ServiceOptions(), RECORD).tables["code_checks"]
    fatigue, decompression = rows[0], rows[3]
    assert fatigue["stress_margin"] * fatigue["value"] == approx(110)
    assert (decompression["check"], decompression["stress_margin"]) == ("decompression", None)
