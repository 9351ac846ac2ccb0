"""A deck under a year of synthetic traffic: the cost of 1,000 draws, and what compression does to the damage.

python -m benchmarks.girder
"""

import numpy as np

from benchmarks.timing import Targets, timed
from spanlife.bridge.crossing.cycles import crossing_cycles
from spanlife.bridge.influence.lines import beam_line
from spanlife.bridge.settings import BridgeOptions
from spanlife.bridge.sweep.history import Sweep
from spanlife.cycles.rainflow import rainflow
from spanlife.deck.crossing import cross_deck, girder_crossings
from spanlife.deck.damage import recorded_damage
from spanlife.deck.draws import draw_girder
from spanlife.deck.model import deck_girders, lane_shares
from spanlife.deck.settings import CrossedDeck
from spanlife.deck.shear import truss
from spanlife.resistance.catalogue import catalogue_curve
from spanlife.traffic.synthetic.generator import generate
from tests.deck.decks import example_variants, random_factors, uncompressed_effects

SPAN = 28
BRIDGE = BridgeOptions(spans=[SPAN], dynamic_factor="almeida")


def compressed_effects(deck, vehicles):
    return cross_deck(CrossedDeck.parse(deck.crossing_settings()), BRIDGE, [vehicles]).girders


def damages(deck, effects, factors, family="crespo"):
    """Of every girder and every steel."""
    curves = {
        name: catalogue_curve(f"{family}_{'tendons' if name == 'tendons' else 'bars'}")
        for name in deck.components
    }
    return np.array(
        [
            recorded_damage(girder, own, component, curve, factors).sum(axis=1)
            for girder, own in zip(deck_girders(deck, SPAN), effects, strict=True)
            for component, curve in curves.items()
        ]
    )


def compression_error(deck, vehicles, effects, draws, family):
    factors = random_factors(draws)
    exact = damages(deck, uncompressed_effects(deck, BRIDGE, vehicles), factors, family)
    return np.max(
        np.abs(damages(deck, effects, factors, family) - exact) / np.where(exact > 0, exact, 1e-300)
    )


def cross_only(deck, vehicles):
    """Crossing and counting, without compression."""
    for crossings in girder_crossings(CrossedDeck.parse(deck.crossing_settings()), BRIDGE):
        for crossing in crossings:
            crossing.feed(vehicles)


def against_stress_history(deck, vehicles):
    """For each girder, the stirrups' damage by Eq. 17 over that from rainflow on their stress itself."""
    line, shares, curve = (
        beam_line([SPAN], "shear", deck.stirrups.at),
        lane_shares(deck, SPAN),
        catalogue_curve("fib_bars"),
    )
    for girder, effects in zip(deck_girders(deck, SPAN), compressed_effects(deck, vehicles), strict=True):
        cycles = effects.shears[0]
        section = truss(
            draw_girder(girder), (cycles.lowest, cycles.highest), effects.moment.highest, design=True
        )
        loads, torques = (
            {lane: line.scaled(shares[lane][k, girder.number - 1]) for lane in shares} for k in (0, 1)
        )
        history = np.hstack(
            [[one.values, one.concurrent] for one in Sweep(loads, BRIDGE, False, torques).feed(vehicles)]
        )
        shear, torque = history + np.array([section.permanent_shear, section.permanent_torque])
        # The stress also turns where the torque passes through zero.
        before = np.flatnonzero(torque[1:] * torque[:-1] < 0)
        between = shear[before] - torque[before] * np.diff(shear)[before] / np.diff(torque)[before]
        shear, torque = np.insert(shear, before + 1, between), np.insert(torque, before + 1, 0)
        carried = np.maximum(np.abs(shear) - section.concrete_shear / 2, 0)
        counted = rainflow(section.stress_per_shear * carried + section.stress_per_torque * np.abs(torque))
        ours = np.sum(cycles.counts / curve.cycles(section.ranges(cycles.ends)[0]))
        yield ours / np.sum(counted.counts / curve.cycles(counted.ranges))


def main(targets):
    decks, year, week = example_variants(), generate("br381", days=365), generate("br381", days=7, seed=2)
    deck, factors = decks["limited"], random_factors(1000)
    damages(deck, compressed_effects(deck, week), {})  # compiles
    _, one_line = timed(lambda: crossing_cycles(year, [SPAN], "moment", SPAN / 2, {1: 1, 2: 0.5}), 3)
    _, crossing = timed(lambda: cross_only(deck, year), 2)
    effects, both = timed(lambda: compressed_effects(deck, year))
    _, draws = timed(lambda: damages(deck, effects, factors), 3)
    print(f"{len(year):,} trucks, {len(deck.girders)} girders, {len(deck.components)} steels in each")
    print(f"crossing the deck {crossing:.2f} s; with compression {both:.2f} s; one moment {one_line:.2f} s")
    print(f"1,000 draws {draws:.2f} s")
    targets.at_most("draws / crossing the deck", draws / crossing, 10)
    targets.at_most("draws / crossing for one moment", draws / one_line, 10)
    targets.at_most("(draws + compression) / crossing the deck", (draws + both - crossing) / crossing, 10)
    print("Largest change in damage by compression; every other draw has three times Table 6's scatter")
    worst = compression_error(deck, year, effects, 60, "crespo")
    targets.at_most("  the year, 60 draws", 100 * worst, 0.1, "%")
    for name, other in decks.items():
        effects = compressed_effects(other, week)
        worst = max(compression_error(other, week, effects, 1000, family) for family in ("crespo", "fib"))
        targets.at_most(f"  a week, 1,000 draws, {name}", 100 * worst, 0.1, "%")
    print("Stirrups' damage by Eq. 17 over that by rainflow on their stress history, girder by girder")
    for name in ("limited", "complete", "reinforced"):
        print(
            f"  {name}:",
            *(f"{ratio:.2f}" for ratio in against_stress_history(decks[name], generate("br381"))),
        )


if __name__ == "__main__":
    with Targets() as checked:
        main(checked)
