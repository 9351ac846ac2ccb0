"""A precast beam that carries its wet slab alone, against a model of thin fibres and reference values."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import root

from spanlife.deck.bending import decompression_moment
from spanlife.deck.draws import draw_girder
from spanlife.deck.model import deck_girders
from spanlife.deck.settings import Deck
from tests.deck.decks import example_bridge, plain_girder
from tests.deck.test_bending import AP, AS, DP, DS, MG, NP, NS, P, stress_range

#: The plain deck's girder in fibres of 1 mm: a slab of 2.0 × 0.2 m on a beam of 0.3 × 1.3 m.
DEPTH = (np.arange(1500) + 0.5) / 1000
IN_SLAB = DEPTH < 0.2
FIBRE = np.where(IN_SLAB, 2.0, 0.3) / 1000


def tendon_stress(traffic):
    """The slab's fibres are strained only by what comes after the beam's own 10 and the slab's 12 kN/m."""
    cast = (10 + 12) * 20**2 / 8
    locked = -P / 0.39 + (cast - P * (DP - 0.85)) * (DEPTH - 0.85) / (0.3 * 1.3**3 / 12)

    def unbalanced(plane):
        concrete = FIBRE * np.minimum(plane[0] + plane[1] * DEPTH - locked * IN_SLAB, 0)
        tendons, bars = P + NP * AP * (plane[0] + plane[1] * DP), NS * AS * (plane[0] + plane[1] * DS)
        return [concrete.sum() + tendons + bars, concrete @ DEPTH + tendons * DP + bars * DS - MG - traffic]

    top, gradient = root(unbalanced, [-5000, 5000]).x
    return NP * (top + gradient * DP) / 1000


@pytest.mark.parametrize("moment", [300, 800, 1300, 2000])
def test_stress_ranges_against_fibres(moment):
    expected = tendon_stress(moment) - tendon_stress(0)
    assert stress_range("tendons", "equilibrium", moment, staged=True) == approx(expected, rel=0.003)


def test_the_examples_girder_decompresses_at_the_reference_moment():
    deck = Deck.parse(example_bridge("limited")["deck"] | {"staged": True})
    assert decompression_moment(draw_girder(deck_girders(deck, 28)[3])) == approx(4398, abs=0.5)


def test_staging_does_not_change_a_reinforced_girder():
    ranges = [stress_range("bars", "equilibrium", 500, tendons=None, staged=flag) for flag in (True, False)]
    assert ranges[0] == ranges[1]


def test_drawn_steel_stays_inside_the_concrete_except_as_published():
    factors = {"ds": [0.9, 1.0, 1.1], "dp": [0.9, 1.0, 1.2]}
    kept, published = (draw_girder(plain_girder(), factors, as_published=flag) for flag in (False, True))
    assert kept.bars.depth == approx([1.26, 1.4, 1.5 - 0.008])
    assert kept.tendons.depth == approx([1.17, 1.3, 1.5 - 0.03])
    assert published.bars.depth == approx([1.26, 1.4, 1.54])
