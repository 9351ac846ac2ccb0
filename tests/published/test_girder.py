"""Fauchart's distribution against reference values, and the example against Carneiro et al. 2021's text."""

import numpy as np
import pytest

from spanlife.deck.code_check import code_checks
from spanlife.deck.damage import stress_cases
from spanlife.deck.design_load import design_effects
from spanlife.deck.draws import draw_girder
from spanlife.deck.fauchart import fauchart_strip
from spanlife.deck.model import deck_girders
from spanlife.deck.settings import Deck
from tests.deck.decks import changed, example_bridge


def test_fauchart_gives_the_reference_shares():
    """Invented inputs; the shares are from an independent calculation."""
    strip = fauchart_strip(30, [1.25, 3.75, 6.25, 8.75, 11.25], 30 * 0.5, 12.5 * 0.02, 30 * 0.2**3 / 12)
    reference = [
        [0.8967, 0.6957, 0.2963, 0.0628, -0.0187, -0.0361, -0.0399],
        [0.2276, 0.2963, 0.3878, 0.2484, 0.0861, -0.0187, -0.0615],
        [-0.0228, 0.0628, 0.2484, 0.3777, 0.2484, 0.0628, -0.0228],
    ]
    loads, _ = strip.ordinates([0, 1.25, 3.75, 6.25, 8.75, 11.25, 12.5])
    np.testing.assert_allclose(loads[:3], reference, atol=5e-5)


@pytest.mark.parametrize(
    ("level", "areas"), [("limited", (40, 24.13, 14.02)), ("complete", (48, 12.06, 8.98))]
)
def test_the_example_has_the_steel_of_table_5(level, areas):
    nominal = draw_girder(deck_girders(Deck.parse(example_bridge(level)["deck"]), 28)[0])
    ours = 1e4 * np.r_[nominal.tendons.area, nominal.bars.area, 2 * nominal.leg_area]
    np.testing.assert_allclose(ours, areas, atol=0.005)


@pytest.mark.parametrize("level", ["limited", "complete"])
def test_the_assumed_dimensions_pass_nbr_6118_as_the_paper_applies_it(level):
    """With the torque shared among the rectangles, the thinner stirrups no longer do."""
    bridge = example_bridge(level)
    assert bridge["assumed"]
    assert bridge["deck"]["tendons"]["level"] == level
    for girder in deck_girders(Deck.parse(bridge["deck"]), 28):
        checks = code_checks(girder)
        assert [check.check for check in checks] == [*3 * ["fatigue"], "decompression", "crack formation"]
        failing = [check.detail for check in checks if not check.passes]
        assert failing == ([] if level == "limited" else ["stirrups"])
        effects, nominal = design_effects(girder, 0.5), draw_girder(girder, as_published=True)
        ((_, ranges),) = stress_cases(nominal, effects, "stirrups", design=True).values()
        assert ranges(slice(1)).max() <= 85


def test_forty_strands_are_too_few_for_complete_prestress():
    deck = Deck.parse(changed(example_bridge("limited")["deck"], tendons={"level": "complete"}))
    failing = [check.check for check in code_checks(deck_girders(deck, 28)[0]) if not check.passes]
    assert failing == ["decompression", "crack formation"]
