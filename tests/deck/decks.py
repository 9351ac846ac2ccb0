"""Decks for the tests: the example's, and an invented one whose numbers can be followed by hand."""

from pathlib import Path

import numpy as np

from spanlife.cycles.counted import Cycles
from spanlife.deck.crossing import cycle_ends, girder_crossings
from spanlife.deck.effects import EffectCycles, GirderEffects
from spanlife.deck.model import deck_girders
from spanlife.deck.settings import CrossedDeck, Deck
from spanlife.files.yaml_file import load_yaml

SPAN = 20
#: T-girders 1.5 m deep with a flange of 2.0 × 0.2 m. Mg = 25·20²/8 = 1250 kNm, and P = 2100 kN.
PLAIN = {
    "width": 8,
    "girders": [1, 3, 5, 7],
    "lanes": {1: 5.8, 2: 2.2},
    "slab": {"thickness": 0.2},
    "beam": {"height": 1.3, "web": 0.3, "fck": 40, "modulus": 30_000},
    "tendons": {
        "area_cm2": 20,
        "count": 2,
        "above_soffit": 0.2,
        "initial_stress": 1400,
        "losses": 0.25,
        "angles": [2, 4],
        "duct_mm": 60,
        "modulus": 195_000,
    },
    "bars": {"count": 8, "diameter_mm": 16, "above_soffit": 0.1},
    "stirrups": {"at": 2, "diameter_mm": 10, "spacing": 0.15, "wall": 0.1},
    "dead_loads": {"girder": 10, "slab": 12, "pavement": 3},
    "barriers": {"width": 0.4, "load": 0},
    "pavement": 0,
}
#: Two reinforced girders without torsion, so the lever rule holds: girder 2 takes 95% of lane 1.
LEVER = PLAIN | {
    "girders": [2, 6],
    "torsion_stiffness": 0,
    "tendons": None,
    "bars": {"count": 18, "diameter_mm": 25, "above_soffit": 0.1},
}
#: Coefficients of variation of the girder's variables (Carneiro et al. 2021, Table 6), and of the stress.
SCATTER = {
    **{"fc": 0.11, "Ecs": 0.04, "Ep": 0.02, "Es": 0.02, "Ap": 0.01, "As": 0.01, "Asw": 0.01},
    **{"sigma_0p": 0.08, "delta_sigma_p": 0.1, "g1": 0.08, "g2": 0.1, "g3": 0.25, "stress": 0.1},
    **dict.fromkeys(("bs", "bw", "bi", "bf", "dp", "ds"), 0.04),
    **dict.fromkeys(("hv", "hf", "hs", "hi", "ts", "ti"), 0.025),
}


def changed(deck, **changes):
    """A deck's settings with some replaced; a dictionary replaces only its own keys."""
    return deck | {
        key: (deck.get(key) or {}) | value if isinstance(value, dict) else value
        for key, value in changes.items()
    }


def plain_girder(number=2, **changes):
    return deck_girders(Deck.parse(changed(PLAIN, **changes)), SPAN)[number - 1]


def example_bridge(level):
    return load_yaml(Path(__file__).parents[2] / "config.yaml")["bridges"][f"carneiro_{level}"]


def example_variants():
    """The example's decks; then one without torsion, and one without prestress."""
    limited = example_bridge("limited")["deck"]
    bars = {"count": 24, "diameter_mm": 25, "above_soffit": 0.15}
    return {
        "limited": Deck.parse(limited),
        "complete": Deck.parse(example_bridge("complete")["deck"]),
        "no torsion": Deck.parse(changed(limited, torsion_stiffness=0)),
        "reinforced": Deck.parse(changed(limited, tendons=None, bars=bars)),
    }


def random_factors(draws, seed=1):
    """Half of the draws have Table 6's scatter, and half of them three times that."""
    rng, widths = np.random.default_rng(seed), np.where(np.arange(draws) % 2, 3, 1)
    return {name: 1 + cv * widths * rng.normal(size=draws) for name, cv in SCATTER.items()}


def uncompressed_effects(deck, bridge, vehicles):
    """Girder by girder, every cycle as it was counted."""
    for crossings in girder_crossings(CrossedDeck.parse(deck.crossing_settings()), bridge):
        counted = [Cycles.join([crossing.feed(vehicles), crossing.finish()]) for crossing in crossings]
        moment, *shears = (EffectCycles.of(cycle_ends(cycles), cycles.counts) for cycles in counted)
        yield GirderEffects(moment, tuple(shears))
