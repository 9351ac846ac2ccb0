"""Damage per draw, and the compression of the cycles."""

import numpy as np
import pytest
from pytest import approx

import spanlife
from spanlife.bridge.settings import BridgeOptions
from spanlife.core.errors import InputError
from spanlife.deck import compression
from spanlife.deck.compression import Compressor, compress
from spanlife.deck.crossing import cross_deck
from spanlife.deck.damage import recorded_damage, stress_cases, variables_of
from spanlife.deck.draws import VARIABLES, draw_girder
from spanlife.deck.effects import EffectCycles, GirderEffects
from spanlife.deck.model import deck_girders
from spanlife.deck.settings import CrossedDeck
from spanlife.deck.shear import Truss
from spanlife.resistance.catalogue import catalogue_curve
from spanlife.resistance.curve import SNCurve
from spanlife.traffic.synthetic.generator import generate
from tests.deck.decks import SCATTER, example_variants, plain_girder, random_factors, uncompressed_effects

COMPONENTS = ("tendons", "bars", "stirrups")
BARS, TENDONS = catalogue_curve("crespo_bars"), catalogue_curve("crespo_tendons")
MOMENT = EffectCycles.of([[2100, 1500, 900, 400], [-50, 0, 0, 100]], [0.5, 3, 40, 100])
SHEAR = EffectCycles.of([[750, 700, 500], [-30, 0, 0], [40, 30, -25], [0, 2, 0]], [1, 5, 50])
EFFECTS = GirderEffects(MOMENT, (SHEAR, EffectCycles.of(0.9 * SHEAR.ends, SHEAR.counts)))
FLANGE = {"width": 0.7, "thickness": 0.15, "taper": 0.1}


@pytest.mark.parametrize("component", COMPONENTS)
@pytest.mark.parametrize("curve", [BARS, TENDONS, SNCurve(150, 1e6, (3.5, 6.2), (1e6,), cutoff_cycles=1e8)])
def test_damage_is_the_miner_sum_of_the_worst_case_by_segment(component, curve):
    girder, factors = plain_girder(), random_factors(600)
    draws, cases = draw_girder(girder, factors), []
    for cycles, ranges in stress_cases(draws, EFFECTS, component).values():
        stress = ranges(slice(None)) * factors["stress"][:, None].clip(0.01)
        segment = (stress[..., None] < curve.stress(curve.knee_cycles)).sum(axis=2)
        each = cycles.counts / curve.cycles(stress)
        cases.append(np.array([(each * (segment == k)).sum(axis=1) for k in range(len(curve.slopes))]).T)
    expected = np.where((cases[0].sum(axis=1) >= cases[1].sum(axis=1))[:, None], *cases)
    assert (expected > 0).any(axis=0).all()
    np.testing.assert_allclose(
        recorded_damage(girder, EFFECTS, component, curve, factors), expected, rtol=1e-9
    )


def test_either_stress_model_can_govern():
    factors = {"sigma_0p": [0.8, 2]}
    paper, crack, governing = (
        recorded_damage(plain_girder(), EFFECTS, "tendons", TENDONS, factors, model).sum(axis=1)
        for model in ("paper", "equilibrium", "governing")
    )
    assert list(governing) == [crack[0], paper[1]]
    assert crack[0] > paper[0]
    assert crack[1] < paper[1]


@pytest.mark.parametrize("component", COMPONENTS)
def test_a_draw_is_the_girder_built_with_those_values(component):
    factors = {"fc": 1.2, "Ecs": 0.9, "Es": 1.05, "Ap": 1.1, "As": 1.25, "Asw": 1.5, "bw": 1.1, "g2": 1.25}
    factors |= {"sigma_0p": 0.9, "delta_sigma_p": 1.08, "dp": 1.25 / 1.3, "ds": 1.35 / 1.4, "traffic": 1.1}
    factors |= {"bs": 1.1, "bi": 1.1}
    built = plain_girder(
        beam={"fck": 48, "modulus": 27_000, "web": 0.33},
        tendons={"area_cm2": 22, "initial_stress": 1260, "losses": 0.3, "above_soffit": 0.25},
        bars={"count": 10, "modulus": 220_500, "above_soffit": 0.15},
        stirrups={"spacing": 0.1},
        dead_loads={"slab": 15},
    )
    heavier = [EffectCycles.of(1.1 * one.ends, one.counts) for one in (MOMENT, *EFFECTS.shears)]
    expected = recorded_damage(built, GirderEffects(heavier[0], tuple(heavier[1:])), component, BARS)
    np.testing.assert_allclose(
        recorded_damage(plain_girder(), EFFECTS, component, BARS, factors), expected, 1e-6
    )


@pytest.mark.parametrize("component", COMPONENTS)
def test_exactly_the_listed_variables_matter(component):
    girder = plain_girder(beam={"top_flange": FLANGE, "bottom_flange": FLANGE})
    factors = dict(zip(VARIABLES, 1 + 0.05 * np.eye(len(VARIABLES), len(VARIABLES) + 1), strict=True))
    *moved, nominal = recorded_damage(girder, EFFECTS, component, BARS, factors, "paper").sum(axis=1)
    matter = {name for name, damage in zip(VARIABLES, moved, strict=True) if damage != nominal}
    assert matter == set(variables_of(component))


@pytest.mark.parametrize("changes", [{}, {"tendons": None}, {"bars": None}])
def test_extreme_draws_give_finite_damage(changes):
    girder = plain_girder(beam={"top_flange": FLANGE, "bottom_flange": FLANGE}, **changes)
    rng = np.random.default_rng(2)
    factors = {name: 1 + 15 * cv * rng.normal(size=2000) for name, cv in SCATTER.items()}
    for component in girder.deck.components:
        damage = recorded_damage(girder, EFFECTS, component, BARS, factors)
        assert np.isfinite(damage).all()
        assert (damage >= 0).all()


def test_stirrups_that_never_work_have_no_damage():
    effects = GirderEffects(MOMENT, (EffectCycles.of([[300], [0], [0], [0]], [1e9]),))
    damage = recorded_damage(plain_girder(), effects, "stirrups", BARS, {"fc": [1, 0.2]}).sum(axis=1)
    assert damage[0] == 0 < damage[1]


@pytest.mark.parametrize(
    ("component", "factors", "message"),
    [
        ("tendons", {}, "no 'tendons'"),
        ("bars", {"fck": 1}, "Did you mean 'fc'"),
        ("bars", {"fc": np.nan}, "finite"),
    ],
)
def test_bad_requests_are_refused(component, factors, message):
    with pytest.raises(InputError, match=message):
        recorded_damage(plain_girder(tendons=None), EFFECTS, component, BARS, factors)


def assert_compression_keeps_damage(deck, vehicles, numbers):
    bridge = BridgeOptions(spans=[28], dynamic_factor="almeida")
    compressed = cross_deck(CrossedDeck.parse(deck.crossing_settings()), bridge, [vehicles]).girders
    factors = random_factors(40)
    girders = zip(
        deck_girders(deck, 28), uncompressed_effects(deck, bridge, vehicles), compressed, strict=True
    )
    for girder, exact, small in girders:
        assert len(small.moment.counts) < len(exact.moment.counts) / 5
        for component in deck.components if girder.number in numbers else ():
            curve = TENDONS if component == "tendons" else BARS
            ours, full = (recorded_damage(girder, one, component, curve, factors) for one in (small, exact))
            np.testing.assert_allclose(ours.sum(axis=1), full.sum(axis=1), rtol=1e-3)


@pytest.mark.parametrize("variant", ["limited", "no torsion", "reinforced"])
def test_compression_changes_damage_by_less_than_a_thousandth(variant, monkeypatch):
    monkeypatch.setattr(compression, "_BUFFER", 40_000)  # so that the shear takes two passes
    assert_compression_keeps_damage(example_variants()[variant], generate("br381", days=3), (1, 3))


def test_the_coarser_cycles_of_a_reliability_index_keep_the_damage_within_a_hundredth():
    deck, curve = example_variants()["limited"], catalogue_curve("crespo_bars")
    *_, exact = uncompressed_effects(deck, BridgeOptions(spans=[28]), generate("br381", days=3))
    coarse = compression.coarsened(exact)
    damages = [
        recorded_damage(deck_girders(deck, 28)[3], effects, "stirrups", curve, random_factors(200)).sum(
            axis=1
        )
        for effects in (coarse, exact)
    ]
    assert damages[0] == pytest.approx(damages[1], rel=0.01, abs=0)
    assert len(coarse.shears[0].counts) < len(exact.shears[0].counts) / 5


def test_compression_holds_wherever_the_kinks_of_the_stirrups_stress_lie():
    """Among them: torsion makes one lane's trucks matter, whose small shear just reaches the stirrups."""
    bridge, rng = BridgeOptions(spans=[28]), np.random.default_rng(5)
    *_, outer = uncompressed_effects(example_variants()["limited"], bridge, generate("br381", days=5))
    exact, one, reach = outer.shears[0], np.ones(400), rng.uniform(-40, 120, 400)
    section = Truss(
        permanent_shear=np.where(np.arange(400) % 2, 300 - 3 * reach, -300 - reach),
        permanent_torque=rng.uniform(-45, 45, 400),
        concrete_shear=600 * one,
        strut_capacity=one,
        largest_shear=one,
        stress_per_shear=one,
        stress_per_torque=rng.uniform(1, 4, 400),
        traffic_factor=one,
    )
    small, full = (
        [section.ranges(ends, slice(draw, draw + 1))[0] ** 11 @ counts for draw in range(400)]
        for ends, counts in (compress(exact.ends, exact.counts), (exact.ends, exact.counts))
    )
    np.testing.assert_allclose(small, full, rtol=1e-3)


def test_compression_of_measured_traffic(shared):
    vehicles = spanlife.read_traffic(shared / "wim" / "sentvid" / "*", filters="basic")
    assert_compression_keeps_damage(example_variants()["complete"], vehicles, (1, 2, 3, 4))


def test_compression_does_not_depend_on_the_pieces(monkeypatch):
    monkeypatch.setattr(compression, "_BUFFER", 5000)
    rng = np.random.default_rng(3)
    ends, counts = rng.gamma(3, 100, 30_000) * np.array([[1], [-0.05]]), rng.choice([0.5, 1], 30_000)
    results = []
    for cuts in ([], [1, 5000, 5000, 17_001]):
        compressor = Compressor(2)
        for piece in zip(np.split(ends, cuts, axis=1), np.split(counts, cuts), strict=True):
            compressor.add(*piece)
        results.append(compressor.finish())
    whole, pieces = results
    assert np.array_equal(whole.ends, pieces.ends)
    assert whole.counts.sum() == approx(counts.sum())
    assert (whole.lowest, whole.highest, whole.ends.max()) == (ends.min(), ends.max(), ends.max())


def test_identical_cycles_become_one():
    ends, counts = compress(np.tile([[300.0], [-10], [25], [0]], 1000), np.ones(1000))
    assert (ends.ravel().tolist(), counts.tolist()) == ([300, -10, 25, 0], [1000])
