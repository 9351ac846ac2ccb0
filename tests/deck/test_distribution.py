"""Sections, Fauchart's strip and dead loads."""

import numpy as np
import pytest
from pytest import approx

from spanlife.deck.concrete import secant_modulus, tensile_strength
from spanlife.deck.fauchart import fauchart_strip
from spanlife.deck.model import deck_girders, deck_strip, lane_shares
from spanlife.deck.settings import Deck
from tests.deck.decks import PLAIN, changed, plain_girder

AXES = np.array([0.8, 3.0, 6.5, 8.0])
POSITIONS = np.linspace(0, 9, 37)
FLANGES = {
    "top_flange": {"width": 0.9, "thickness": 0.1, "taper": 0.1},
    "bottom_flange": {"width": 0.7, "thickness": 0.2, "taper": 0.2},
}


def test_loads_and_torques_balance_the_wheel():
    loads, torques = fauchart_strip(25, AXES, [9, 12, 12, 7], 0.3, 0.02).ordinates(POSITIONS)
    assert loads.sum(axis=0) == approx(1)
    assert AXES @ loads + torques.sum(axis=0) == approx(POSITIONS)


def test_a_rigid_slab_gives_courbons_shares_with_torsion():
    vertical, rotational, arms = (np.pi / 25) ** 4 * 10, (np.pi / 25) ** 2 * 0.3, AXES - AXES.mean()
    rotation = (POSITIONS - AXES.mean()) / (vertical * (arms**2).sum() + 4 * rotational)
    loads, torques = fauchart_strip(25, AXES, 10, 0.3, 1e5).ordinates(POSITIONS)
    assert loads == approx(1 / 4 + vertical * np.outer(arms, rotation), abs=1e-6)
    assert torques == approx(np.tile(rotational * rotation, (4, 1)), abs=1e-6)


def test_rigid_girders_take_the_fixed_end_forces_of_the_slab():
    a, b = 0.5, 1.5
    loads, torques = fauchart_strip(25, [1, 3], 1e9, 1e9, 0.02).ordinates(1 + a)[..., 0]
    assert loads[0] == approx(b**2 * (3 * a + b) / 2**3)
    assert torques == approx([a * b**2 / 2**2, -(a**2) * b / 2**2])


def test_an_axle_is_two_wheels_two_metres_apart():
    deck = Deck.parse(PLAIN)
    assert lane_shares(deck, 20)[1] == approx(deck_strip(deck, 20).ordinates([4.8, 6.8]).mean(axis=2))


def test_a_uniform_load_is_the_sum_of_many_small_ones():
    strip = fauchart_strip(25, AXES, 10, 0.3, 0.02)
    points = 0.4 + (np.arange(7000) + 0.5) / 1000
    assert strip.uniform(0.4, 7.4) == approx(strip.ordinates(points).sum(axis=2) / 1000, abs=1e-6)


def test_gross_t_section():
    outline = plain_girder().outline
    centroid = (0.4 * 0.1 + 0.39 * 0.85) / 0.79
    inertia = (
        2 * 0.2**3 / 12 + 0.4 * (centroid - 0.1) ** 2 + 0.3 * 1.3**3 / 12 + 0.39 * (0.85 - centroid) ** 2
    )
    assert np.r_[outline.area, outline.centroid, outline.inertia] == approx([0.79, centroid, inertia])
    # Timoshenko's table has 0.312 for sides of 10 : 1, and about 0.285 for 4.33 : 1.
    assert outline.torsion_constant == approx(0.312 * 2 * 0.2**3 + 0.285 * 1.3 * 0.3**3, rel=2e-3)
    assert outline.wall == approx(0.79 / 7)
    assert outline.enclosed_area(0.1) == approx(1.9 * 0.1 + 0.2 * 1.3)


def test_gross_i_section_under_a_softer_slab():
    outline = plain_girder(beam=FLANGES, slab={"modulus": 24_000}).outline
    depth = (np.arange(15_000) + 0.5) / 10_000
    width = np.where(depth < 0.2, 0.8 * 2, np.interp(depth, [0.3, 0.4, 1.1, 1.3], [0.9, 0.3, 0.3, 0.7]))
    centroid = np.average(depth, weights=width)
    fibres = [width.sum() / 1e4, centroid, width @ (depth - centroid) ** 2 / 1e4]
    assert np.r_[outline.area, outline.centroid, outline.inertia] == approx(fibres)
    assert outline.enclosed_area(0.1) == approx(1.9 * 0.1 + 0.8 * 0.15 + 0.2 * 0.95 + 0.6 * 0.2)


def test_the_slab_acts_only_within_a_tenth_of_the_span():
    girders = deck_girders(Deck.parse(changed(PLAIN, girders=[0.5, 3, 5, 7])), 8)
    assert [girder.outline.bf.item() for girder in girders] == approx([0.5 + 0.95, 1.9, 1.9, 1.9])


def test_computed_dead_loads_add_up_to_the_deck():
    settings = changed(PLAIN, beam=FLANGES, barriers={"load": 6}, pavement=3.2) | {"dead_loads": {}}
    girders = deck_girders(Deck.parse(settings), 20)
    loads, torques = (
        np.array([getattr(one, name) for one in girders]) for name in ("dead_loads", "dead_torques")
    )
    assert loads[:, 0] == approx(25 * (0.09 + 0.06 + 0.21 + 0.1 + 0.14))
    assert loads[:, 1:].sum(axis=0) == approx([25 * 0.2 * 8 + 2 * 6, 3.2 * 7.2])
    assert loads[0, 1] > loads[1, 1]
    # The barrier on the left overhang turns the first girder's left side down.
    assert torques[0, 1] < 0
    assert torques == approx(-torques[::-1])


def test_given_dead_loads_replace_the_computed_ones():
    assert plain_girder(3, dead_loads={"slab": [11, 12, 13, 14]}).dead_loads == approx([10, 13, 3])


@pytest.mark.parametrize(("fck", "gigapascals"), [(20, 21), (30, 27), (40, 32), (50, 37), (60, 40), (90, 47)])
def test_secant_modulus_of_nbr_6118(fck, gigapascals):
    assert round(secant_modulus(fck) / 1000) == gigapascals


@pytest.mark.parametrize(("fck", "megapascals"), [(30, 2.0), (40, 2.5), (60, 3.0), (90, 3.5)])
def test_tensile_strength(fck, megapascals):
    """EN 1992-1-1's fctk,0.05, whose equations NBR 6118 follows to within 0.1 MPa."""
    assert tensile_strength(fck) == approx(megapascals, abs=0.06)
