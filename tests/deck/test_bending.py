"""Worked calculations of Eq. 11 to 16 (Carneiro et al. 2021), and of the cracked section's equilibrium."""

from math import pi, sqrt

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import root

from spanlife.deck.bending import bond_factor, branson_inertia, cracking_moment, decompression_moment
from spanlife.deck.cracked import stage_two
from spanlife.deck.damage import stress_cases
from spanlife.deck.draws import draw_girder
from spanlife.deck.effects import EffectCycles, GirderEffects
from tests.deck.decks import plain_girder

# The plain deck's girder, in kN and m.
AREA, CENTROID, INERTIA, Y_INF = 0.79, 0.470253, 0.167334, 1.029747
AP, DP, NP = 20e-4, 1.3, 6.5
AS, DS, NS = 8 * pi * 0.008**2, 1.4, 7
P, MG = 2100, 1250
MR = (P / AREA + P * (DP - CENTROID) * Y_INF / INERTIA + 252 * 40 ** (2 / 3)) * INERTIA / Y_INF
ETA = (AS + AP) / (AS + AP * sqrt(0.4 * 0.016 / (1.6 * sqrt(10e-4))))
# 2.0·x²/2 = Σ n·A·(d − x), with the neutral axis in the slab.
X2 = max(np.roots([1.0, NP * AP + NS * AS, -NP * AP * DP - NS * AS * DS]))
I2 = 2 * X2**3 / 3 + NP * AP * (DP - X2) ** 2 + NS * AS * (DS - X2) ** 2


def stress_range(component, model, high, low=0.0, **changes):
    effects = GirderEffects(EffectCycles.of([[high], [low]], [1]))
    _, ranges = stress_cases(draw_girder(plain_girder(**changes)), effects, component, model)[model]
    return ranges(slice(1)).item()


def test_neutral_axis_in_the_flange():
    assert approx([0.169, 0.0369], abs=5e-4) == [X2, I2]
    assert np.ravel(stage_two(draw_girder(plain_girder()))) == approx([X2, I2])


def test_neutral_axis_in_the_web():
    """20 bars of 32 mm: 1.7·0.2·(x − 0.1) + 0.3·x²/2 = n·As·(d − x)."""
    steel = 7 * 20 * pi * 0.016**2
    x = max(np.roots([0.15, 0.34 + steel, -0.034 - steel * 1.4]))
    inertia = 2 * x**3 / 3 - 1.7 * (x - 0.2) ** 3 / 3 + steel * (1.4 - x) ** 2
    assert x == approx(0.376, abs=1e-3)
    girder = plain_girder(tendons=None, bars={"count": 20, "diameter_mm": 32})
    assert np.ravel(stage_two(draw_girder(girder))) == approx([x, inertia])


def test_eq_14_cracking_moment():
    nominal = draw_girder(plain_girder())
    assert approx(2653.4, abs=0.1) == MR
    assert cracking_moment(nominal) == approx(MR, rel=1e-5)
    assert decompression_moment(nominal) == approx(P * (INERTIA / AREA / Y_INF + DP - CENTROID), rel=1e-5)


def test_eq_13_never_exceeds_the_gross_inertia():
    assert branson_inertia(0.2, 0.04, 0.5) == approx(0.2 / 8 + 0.04 * 7 / 8)
    assert branson_inertia(0.2, 0.3, 0.5) == 0.2


def test_eq_16_bond_factor():
    assert approx(1.556, abs=1e-3) == ETA
    assert bond_factor(draw_girder(plain_girder())) == approx(ETA)
    assert bond_factor(draw_girder(plain_girder(tendons=None))) == 1


def test_eq_12_and_15_uncracked():
    """Mg + Mq = 2250 kNm is below Mr, so Ie = I."""
    assert stress_range("tendons", "paper", 1000) == approx(1.0 * (DP - X2) / INERTIA * NP, rel=1e-5)
    assert stress_range("bars", "paper", 1000) == approx(ETA * 1.0 * (DS - X2) / INERTIA * NS, rel=1e-5)


def test_eq_12_and_15_cracked():
    ratio = MR / (MG + 2000)
    effective = ratio**3 * INERTIA + (1 - ratio**3) * I2
    assert 2.0 * (DP - X2) / effective * NP == approx(136.3, abs=0.1)
    assert stress_range("tendons", "paper", 2000) == approx(2.0 * (DP - X2) / effective * NP, rel=1e-5)
    assert stress_range("bars", "paper", 2000) == approx(ETA * 2.0 * (DS - X2) / effective * NS, rel=1e-5)


def test_eq_11_spans_both_signs_of_the_traffics_moment():
    assert stress_range("tendons", "paper", 700, -300) == approx(1.0 * (DP - X2) / INERTIA * NP, rel=1e-5)


def uncracked(moment, depth, force=P, tendons=NP * AP):
    """The concrete's tension at a depth in MPa, on the whole section with its steel."""
    area = AREA + tendons + NS * AS
    centroid = (AREA * CENTROID + tendons * DP + NS * AS * DS) / area
    inertia = INERTIA + AREA * (CENTROID - centroid) ** 2
    inertia += tendons * (DP - centroid) ** 2 + NS * AS * (DS - centroid) ** 2
    return (-force / area + (moment - force * (DP - centroid)) * (depth - centroid) / inertia) / 1000


@pytest.mark.parametrize(("high", "low"), [(800, 0), (500, -300)])
def test_equilibrium_before_decompression(high, low):
    expected = NP * (uncracked(MG + high, DP) - uncracked(MG + low, DP))
    assert stress_range("tendons", "equilibrium", high, low) == approx(expected, rel=1e-5)


@pytest.mark.parametrize("x", [1.2, 0.45, 0.19])
def test_equilibrium_with_an_open_crack(x):
    """Choose the neutral axis x, in web or flange. With σc = k·(x − y), ΣF gives k and ΣM the load."""
    below = max(x - 0.2, 0)
    first = 2 * x**2 / 2 - 1.7 * below**2 / 2 - NP * AP * (DP - x) - NS * AS * (DS - x)
    second = 2 * x**3 / 3 - 1.7 * below**3 / 3 + NP * AP * (DP - x) ** 2 + NS * AS * (DS - x) ** 2
    k = P / first
    traffic = k * second + P * (DP - x) - MG
    tendons, bars = (n * (k * (d - x) / 1000 - uncracked(MG, d)) for n, d in ((NP, DP), (NS, DS)))
    assert stress_range("tendons", "equilibrium", traffic) == approx(tendons, rel=1e-5)
    assert stress_range("bars", "equilibrium", traffic) == approx(ETA * bars, rel=1e-5)


def test_the_crack_governs_well_above_the_cracking_moment_and_eq_12_below_it():
    heavy = 1.2 * MR - MG
    assert stress_range("tendons", "equilibrium", heavy) > stress_range("tendons", "paper", heavy)
    assert stress_range("tendons", "equilibrium", 800) < stress_range("tendons", "paper", 800)


def test_equilibrium_of_an_i_girder_against_a_fibre_model():
    flanges = {
        "top_flange": {"width": 0.9, "thickness": 0.1, "taper": 0.1},
        "bottom_flange": {"width": 0.7, "thickness": 0.2, "taper": 0.2},
    }
    depth = (np.arange(3000) + 0.5) / 2000
    width = np.where(depth < 0.2, 2, np.interp(depth, [0.3, 0.4, 1.1, 1.3], [0.9, 0.3, 0.3, 0.7]))

    def tendon_stress(moment):
        def unbalanced(line):
            concrete = np.minimum(line[0] + line[1] * depth, 0) * width / 2000
            strand, bars = P + NP * AP * (line[0] + line[1] * DP), NS * AS * (line[0] + line[1] * DS)
            return [concrete.sum() + strand + bars, concrete @ depth + strand * DP + bars * DS - moment]

        top, gradient = root(unbalanced, [-3000, 4000], method="lm").x
        return NP * (top + gradient * DP) / 1000

    highs, lows = np.linspace(300, 2500, 23), np.resize([0, -150, 250], 23)
    expected = [
        tendon_stress(MG + high) - tendon_stress(MG + low) for high, low in zip(highs, lows, strict=True)
    ]
    effects = GirderEffects(EffectCycles.of([highs, lows], np.ones(23)))
    _, ranges = stress_cases(draw_girder(plain_girder(beam=flanges)), effects, "tendons")["equilibrium"]
    assert ranges(slice(1))[0] == approx(expected, rel=1e-4)


def test_a_reinforced_girder():
    x = max(np.roots([1.0, NS * AS, -NS * AS * DS]))
    cracked = 2 * x**3 / 3 + NS * AS * (DS - x) ** 2
    ratio = 252 * 40 ** (2 / 3) * INERTIA / Y_INF / (MG + 300)
    effective = ratio**3 * INERTIA + (1 - ratio**3) * cracked
    assert stress_range("bars", "paper", 300, tendons=None) == approx(
        0.3 * (DS - x) / effective * NS, rel=1e-5
    )
    assert stress_range("bars", "equilibrium", 300, tendons=None) == approx(0.3 / AS / (DS - x / 3))


def test_the_crack_of_a_reinforced_girder_closes_when_its_moment_reverses():
    x = max(np.roots([1.0, NS * AS, -NS * AS * DS]))
    expected = (MG + 350) / 1000 / AS / (DS - x / 3) - NS * uncracked(MG - 1650, DS, force=0, tendons=0)
    assert stress_range("bars", "equilibrium", 350, -1650, tendons=None) == approx(expected, rel=1e-5)
