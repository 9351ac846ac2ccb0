"""Traffic and the TB-450 on a deck, against closed forms and brute force."""

from itertools import product

import numpy as np
import pytest
import rainflow
from pytest import approx

from spanlife.bridge.settings import BridgeOptions
from spanlife.core.errors import InputError
from spanlife.deck.code_check import code_checks
from spanlife.deck.crossing import cross_deck
from spanlife.deck.damage import recorded_damage
from spanlife.deck.design_load import design_effects
from spanlife.deck.draws import draw_girder
from spanlife.deck.model import deck_girders, deck_strip, lane_shares
from spanlife.deck.settings import CrossedDeck, Deck
from spanlife.deck.shear import truss
from spanlife.resistance.catalogue import catalogue_curve
from spanlife.traffic.vehicles import Vehicles
from tests.deck.decks import LEVER, PLAIN, changed, example_variants, plain_girder

IMPACT = 1 + 1.06 * 20 / 70


def cross(deck, vehicles, spans=(20,), **options):
    bridge = BridgeOptions(spans=list(spans), **options)
    return cross_deck(CrossedDeck.parse(deck.crossing_settings()), bridge, [vehicles]).girders


def largest(cycles):
    return cycles.ends[:, cycles.ranges.argmax()]


def test_one_axle_gives_each_girder_its_share_with_the_simultaneous_torque():
    deck = Deck.parse(PLAIN)
    girders = cross(deck, Vehicles.from_lists([[100]], [[]]), dynamic_factor=1.2)
    for effects, (load, torque) in zip(girders, 120 * lane_shares(deck, 20)[1].T, strict=True):
        assert largest(effects.moment) == approx([max(5 * load, 0), min(5 * load, 0)])
        ordinates = [0.9, -0.1] if load > 0 else [-0.1, 0.9]
        for shear in effects.shears:
            assert largest(shear) == approx(np.outer([load, torque], ordinates).ravel())


def test_the_ends_of_the_span_differ_under_a_truck_with_a_heavy_rear():
    truck = Vehicles.from_lists([[50, 150]], [[4]])
    left, right = cross(Deck.parse(LEVER), truck)[1].shears
    assert left.highest == approx(0.95 * (150 * 0.9 + 50 * 0.7))
    assert right.highest == approx(0.95 * max(50 * 0.9 + 150 * 0.7, 150 * 0.9))


def test_trucks_side_by_side_add_up():
    pair = Vehicles.from_lists([[100], [60]], [[], []], time=[0, 0], lane=[1, 2])
    assert cross(Deck.parse(LEVER), pair)[1].moment.highest == approx(5 * (0.95 * 100 + 0.05 * 60))


def test_a_recorded_lane_needs_a_place():
    with pytest.raises(InputError, match=r"deck\.lanes: the traffic has vehicles in lane 3"):
        cross(Deck.parse(PLAIN), Vehicles.from_lists([[100]], [[]], lane=3))


def test_several_spans_are_refused():
    with pytest.raises(InputError, match="one simply supported span"):
        cross(Deck.parse(PLAIN), Vehicles.from_lists([[100]], [[]]), spans=(20, 20))


@pytest.mark.parametrize("variant", ["complete", "reinforced"])
def test_stirrup_damage_against_rainflow_on_a_stepped_history_of_their_stress(variant):
    """Eq. 17 looks only at the turning points of shear, which costs a few percent of stress."""
    deck, rng, curve = example_variants()[variant], np.random.default_rng(4), catalogue_curve("fib_bars")
    arrivals, lanes = np.cumsum(rng.exponential(3, 40)).round(2), rng.choice([1, 2], 40)
    loads = rng.uniform(60, 200, (40, 3))
    trucks = Vehicles.from_lists(loads.tolist(), 40 * [[4, 1.4]], time=arrivals, lane=lanes, speed=20)
    time = np.arange(-1, arrivals[-1] + 3, 0.002)
    shares = np.array([lane_shares(deck, 28)[lane] for lane in lanes])
    lines = np.zeros((2, 40, len(time)))
    for axle, behind in enumerate([0, 4, 5.4]):
        x = 20 * (time - arrivals[:, None]) - behind + 1e-6
        for end, own in enumerate((x, 28 - x)):
            lines[end] += loads[:, axle, None] * (abs(own - 14) < 14) * ((own > 2) - own / 28)

    for girder, effects in zip(deck_girders(deck, 28), cross(deck, trucks, [28]), strict=True):
        stepped = {"paper": [], "governing": []}
        for model, (line, cycles) in product(stepped, zip(lines, effects.shears, strict=True)):
            nominal = draw_girder(girder, as_published=model == "paper")
            section = truss(nominal, (cycles.lowest, cycles.highest), effects.moment.highest)
            shear, torque = shares[:, :, girder.number - 1].T @ line
            carried = np.maximum(abs(section.permanent_shear + shear) - section.concrete_shear / 2, 0)
            stress = section.stress_per_shear * carried
            stress += section.stress_per_torque * abs(section.permanent_torque + torque)
            ranges, counts = np.array(rainflow.count_cycles(stress[np.r_[True, np.diff(stress) != 0]])).T
            stepped[model].append((counts / curve.cycles(ranges)).sum())
        paper, governing = (
            (recorded_damage(girder, effects, "stirrups", curve, model=model).sum() / max(damages)) ** (1 / 9)
            for model, damages in stepped.items()
        )
        assert 0.97 < paper < 1.1
        # The web's own torsion weighs up to 1.28 times as much, and so does Eq. 17's error on the safe side.
        assert 0.97 < governing < 1 + 0.1 * 1.28


def test_tb450_by_the_lever_rule():
    """Girder 2 has the share (y − 2)/4. The vehicle stands against the right barrier, centred at 6.1 m."""
    girder = deck_girders(Deck.parse(LEVER), 20)[1]
    share, loaded, relieving = 4.1 / 4, 5.6**2 / 8, -(1.6**2) / 8
    axles, whole, under_vehicle = 150 * (5 + 2 * 4.25), 20 * 5 / 2, 6 * (5 + 3.5) / 2
    highest = share * axles + 5 * (loaded * whole - 3 * share * under_vehicle)
    # Against the left barrier the vehicle has the share −0.025, and covers the strip that lifts.
    lowest = -0.025 * axles + 5 * relieving * (whole - under_vehicle)
    assert design_effects(girder, 0.5).moment.ends[:, 0] == approx(
        0.5 * IMPACT * np.r_[highest, lowest], 1e-5
    )


def test_tb450_shear_and_torque_against_a_grid_of_small_loads():
    girder = plain_girder(1)
    strip = deck_strip(girder.deck, 20)
    x, y = np.arange(0.05, 20, 0.1), np.arange(0.425, 7.6, 0.05)
    surfaces = strip.ordinates(y)[:, 0, :, None] * ((x > 2) - x / 20)
    cycles = design_effects(girder).shears[0].ends
    for leading in (0, 1):
        found = []
        for centre in np.arange(1.9, 6.11, 0.05):
            around = (abs(y - centre) > 1.5)[:, None] | (abs(x - 3.5) > 3)
            spread = 5 * 0.005 * (surfaces * around * (surfaces[leading] > 0)).sum(axis=(1, 2))
            found.append(spread + 150 * (0.9 + 0.825 + 0.75) * strip.axle(centre, 2)[:, 0, 0])
        worst = max(found, key=lambda pair: pair[leading])
        assert cycles[[0, 2], leading] == approx(IMPACT * worst, rel=0.01)


def test_the_code_check_of_a_reinforced_girder():
    girder = deck_girders(Deck.parse(changed(LEVER, bars={"diameter_mm": 16, "count": 40})), 20)[1]
    steel = 40 * np.pi * 0.008**2
    x = max(np.roots([2, 7 * steel, -7 * steel * 1.4]))
    half = design_effects(girder).moment.ranges.item() / 2
    bars, stirrups = code_checks(girder)
    assert (bars.value, bars.limit, stirrups.limit) == (approx(half / 1000 / steel / (1.4 - x / 3)), 190, 85)


def test_the_service_checks_take_their_levels_share_of_the_tb450():
    for level, shares in (("limited", [0.3, 0.5]), ("complete", [0.5, 1])):
        girder = plain_girder(tendons={"level": level})
        checks = code_checks(girder)[3:]
        acting = 1250 + np.array(shares) * design_effects(girder).moment.highest
        assert [check.value for check in checks] == approx(acting)
        assert [check.limit for check in checks] == approx([2174.4, 2653.4], abs=0.1)
