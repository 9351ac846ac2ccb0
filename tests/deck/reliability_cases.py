"""The example's decks, and damage drawn with numpy's own generators."""

import numpy as np
import yaml

from spanlife.deck.damage import recorded_damage
from spanlife.deck.model import deck_girders
from spanlife.deck.settings import Deck
from spanlife.deck.variables import variable_table
from spanlife.reliability.sampling.hypercube import Variable
from spanlife.resistance.catalogue import catalogue_curve
from tests.conftest import ROOT
from tests.reliability.cases import lognormal

BRIDGES = yaml.safe_load((ROOT / "config.yaml").read_text(encoding="utf-8"))["bridges"]
VARIABLES = {name: Variable(**fields) for name, fields in variable_table({}).items()}


def example_deck(name="carneiro_limited", **changes):
    return Deck.parse(BRIDGES[name]["deck"] | changes)


def plain_damage(deck, effects, number, component, count, variables=VARIABLES):
    """The recorded damage in independent draws, without hypercube or weights."""
    rng = np.random.default_rng(1)
    factors = {
        name: v.bias
        * (rng.normal(1, v.cv, count) if v.distribution == "normal" else lognormal(v.cv, count, rng))
        for name, v in variables.items()
    }
    factors["stress"] = lognormal(0.1, count, rng)
    curve = catalogue_curve("crespo_tendons" if component == "tendons" else "crespo_bars")
    girder = deck_girders(deck, effects.span)[number - 1]
    return recorded_damage(girder, effects.girders[number - 1], component, curve, factors).sum(axis=1)
