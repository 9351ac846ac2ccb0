"""Worked calculations of Eq. 17 (Carneiro et al. 2021), in kN and m."""

from dataclasses import replace
from math import pi, radians, sin, sqrt, tan

import numpy as np
import pytest
from pytest import approx

from spanlife.deck.draws import draw_girder
from spanlife.deck.model import deck_girders
from spanlife.deck.settings import Deck
from spanlife.deck.shear import torsion_factor, truss
from tests.deck.decks import example_bridge, plain_girder

VG = 25 * (10 - 2)
VP = 1050 * (sin(radians(2)) + sin(radians(4)))  # 109.9
VC0 = 0.6 * 210 * 40 ** (2 / 3) * (0.3 - 0.06 / 2) * 1.4  # 557.1
MR = 2653.4
LEG = pi * 0.005**2 / 0.15
PER_SHEAR = 1 / (0.9 * 1.4 * 2 * LEG) / 1000
#: The web, 0.3 × 1.3 m with a wall of 0.1 m, shares the torque with the slab. That is worse than Ae = 0.45.
WEB_SHARE = 0.3**3 * 1.3 / (0.3**3 * 1.3 + 0.2**3 * 2)
PER_TORQUE = WEB_SHARE / (2 * 0.2 * 1.2 * LEG) / 1000
MODEL_II = {"truss_model": "II", "strut_angle": 30}


def section(shear=0, moment=0, design=False, dead_torque=0, **changes):
    girder = replace(plain_girder(**changes), dead_torques=np.array([0, dead_torque / 8, 0]))
    return truss(draw_girder(girder), (0, shear), moment, design)


def stress_range(truss, *ends):
    return truss.ranges(np.array(ends, dtype=float)[:, None]).item()


def test_the_tendons_take_part_of_the_dead_loads_shear():
    assert section().permanent_shear == approx(VG - VP)
    assert section(tendons=None).permanent_shear == approx(VG)


def test_model_i_with_prestress():
    assert section(moment=1000).concrete_shear == approx(2 * VC0)
    assert section(moment=2000).concrete_shear == approx(VC0 * (1 + MR / 3250), rel=1e-4)


def test_model_i_without_prestress_or_duct():
    assert section(900, tendons=None).concrete_shear == approx(VC0 * 0.3 / 0.27)


def test_a_duct_up_to_an_eighth_of_the_web_does_not_weaken_it():
    assert section(tendons={"duct_mm": 37}).concrete_shear == approx(2 * VC0 * 0.3 / 0.27)


def test_the_deterministic_life_rests_on_the_design_tensile_strength():
    assert section(design=True).concrete_shear == approx(2 * 0.6 * 150 * 40 ** (2 / 3) * 0.27 * 1.4)


def test_model_ii_lowers_the_concretes_share_as_the_shear_nears_the_struts_strength():
    strut = 0.27 * (1 - 40 / 250) * 40_000 * 0.27 * 1.4 * sin(radians(60))  # 2970
    vc1 = (strut - (VG + 900 - VP)) / (strut - VC0) * VC0
    assert section(400, stirrups=MODEL_II).concrete_shear == approx(2 * VC0)
    assert section(900, 2000, stirrups=MODEL_II).concrete_shear == approx(vc1 * (1 + MR / 3250), rel=1e-4)
    assert section(5000, stirrups=MODEL_II).concrete_shear == 0


def test_model_ii_without_prestress():
    vc0, strut = VC0 * 0.3 / 0.27, 0.27 * 0.84 * 40_000 * 0.3 * 1.4 * sin(radians(60))
    assert section(900, tendons=None, stirrups=MODEL_II).concrete_shear == approx(
        (strut - 1100) / (strut - vc0) * vc0
    )


@pytest.mark.parametrize(
    ("high", "low", "carried"),
    [
        pytest.param(400, -20, 0, id="the concrete takes it all"),
        pytest.param(600, -20, VG + 600 - VP - VC0, id="active at one end"),
        pytest.param(600, 500, 100, id="active at both ends"),
        pytest.param(0, -800, -(VG - 800 - VP + VC0), id="active under reversed shear"),
        pytest.param(600, -800, 1400 - 2 * VC0, id="active under both signs"),
    ],
)
def test_shear(high, low, carried):
    """Half of Vc = 2·Vc0 relieves the stirrups."""
    assert stress_range(section(), high, low, 0, 0) == approx(carried * PER_SHEAR)


def test_prestress_that_outweighs_the_dead_load():
    """Vg − Vp is negative and beyond the concrete's share, so traffic unloads the stirrups."""
    permanent = VG - 2100 * sin(radians(25))
    assert stress_range(section(tendons={"angles": 25}), 300, 0, 0, 0) == approx(
        -(permanent + VC0) * PER_SHEAR
    )


@pytest.mark.parametrize(
    ("dead", "first", "second", "twist"),
    [
        (10, 30, 0, 30),
        (10, -6, 0, 6),
        (10, -15, 0, 10),
        (10, -40, 0, 30),
        (-10, 40, 0, 30),
        (10, 30, -25, 40),
    ],
)
def test_torsion(dead, first, second, twist):
    """Without reversal ΔT is the traffic's; with it, the larger of the two total torques."""
    assert stress_range(section(dead_torque=dead), 0, 0, first, second) == approx(twist * PER_TORQUE)


def test_shear_and_torsion_together_in_model_ii():
    worked = ((VG + 600 - VP - VC0) * PER_SHEAR + 30 * PER_TORQUE) * sqrt(tan(radians(30)))
    assert worked == approx(138.9, abs=0.1)
    assert stress_range(section(400, stirrups=MODEL_II), 600, 0, 30, 0) == approx(worked)


def test_further_legs_take_shear_but_no_torsion():
    expected = 100 * PER_SHEAR / 2 + 30 * PER_TORQUE
    assert stress_range(section(stirrups={"legs": 4}), 600, 500, 30, 0) == approx(expected)


def test_the_worse_of_the_two_models_of_torsion_governs():
    """The example's edge girder: slab, flanges and web as four rectangles, and a wall of 0.105 m."""
    girder = deck_girders(Deck.parse(example_bridge("limited")["deck"]), 28)[0]
    cubes = [0.2**3 * 2.3, 0.17**3 * 1.0, 0.25**3 * 0.96, 0.32**3 * 0.7]
    leg = pi * 0.00625**2 / 0.175 * 1000 / sqrt(tan(radians(30)))
    web = cubes[2] / sum(cubes) / (2 * (0.25 - 0.105) * (0.96 - 0.105) * leg)
    governing, paper = (truss(draw_girder(girder, as_published=flag), (0, 0), 0) for flag in (False, True))
    assert governing.stress_per_torque == approx(web)
    assert paper.stress_per_torque == approx(1 / (2 * 0.643025 * leg))
    assert web / paper.stress_per_torque == approx(1.27, abs=0.005)


def test_the_hollow_section_governs_where_the_slab_takes_nearly_all_the_torque():
    girder = plain_girder(slab={"thickness": 0.6}, beam={"web": 0.2})
    assert torsion_factor(draw_girder(girder)) == 1
