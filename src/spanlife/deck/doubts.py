"""Each number of a deck may be plausible, and the deck still not be. No check here needs a crossing."""

from collections.abc import Iterator

import numpy as np

from spanlife.bridge.doubts import lane_doubts
from spanlife.core.caveat import Caveat
from spanlife.core.units import KPA_PER_MPA
from spanlife.deck.bending import decompression_moment
from spanlife.deck.draws import draw_girder
from spanlife.deck.model import deck_girders, lane_shares
from spanlife.deck.parts import DeadLoads
from spanlife.deck.settings import Deck
from spanlife.deck.steels import BAR_LIMITS
from spanlife.traffic.summary import TrafficSummary

#: Girders are 10 to 30 times as long as they are deep. A depth in feet makes that less than this.
LEAST_SLENDERNESS = 7
#: A given dead load may be well below the computed one, but in tonnes it is a tenth and in kip/ft less.
LEAST_DEAD_LOAD = 0.5
#: EN 1992-1-1, 9.2.1.1: bars take at most this share of the concrete's area.
MOST_REINFORCEMENT = 0.04
#: EN 1992-1-1, 7.2: the concrete's compression in service stays below this share of fck.
MOST_COMPRESSION = 0.6
#: The stirrups' critical section lies near a support: within this share of the span.
FURTHEST_STIRRUPS = 0.25


def deck_doubts(deck: Deck, span: float, traffic: TrafficSummary | None = None) -> list[Caveat]:
    """The doubts on a deck as a whole, and the warning on a choice that is left unmade."""
    # Lanes that mirror each other must weigh the same, so their shares are rounded.
    weights = {lane: round(float(shares[0].max()), 2) for lane, shares in lane_shares(deck, span).items()}
    return [
        *lane_doubts(weights, traffic, "deck.lanes"),
        *_proportions(deck, span),
        *_light_dead_loads(deck, span),
        *_bars(deck, span),
        *_prestress(deck, span),
    ]


def _proportions(deck: Deck, span: float) -> Iterator[Caveat]:
    depth = deck.beam.height + deck.slab.thickness
    if span < LEAST_SLENDERNESS * depth:
        yield Caveat.doubt(
            "deep_girder",
            f"The girders are {depth:g} m deep on a span of only {span:g} m. Check `spans` and "
            "`deck.beam.height`, which are both in metres.",
        )
    if deck.stirrups and deck.stirrups.at > FURTHEST_STIRRUPS * span:
        yield Caveat.doubt(
            "stirrups_far_from_support",
            f"`deck.stirrups.at` is {deck.stirrups.at:g} m on a span of {span:g} m, where the shear is "
            "small. Give the distance in metres from the support to the most stressed stirrups.",
        )


def _light_dead_loads(deck: Deck, span: float) -> Iterator[Caveat]:
    """Too little dead load leaves too much of the prestress for the traffic."""
    computed = deck.model_copy(update={"dead_loads": DeadLoads.model_construct()})
    given, expected = (
        np.sum([girder.dead_loads for girder in deck_girders(one, span)], axis=0) for one in (deck, computed)
    )
    for name, load, weight in zip(("girder", "slab"), given, expected, strict=False):
        if load < LEAST_DEAD_LOAD * weight:
            yield Caveat.doubt(
                "light_dead_load",
                f"`deck.dead_loads.{name}` adds up to {load:.3g} kN/m over all girders, but the dimensions "
                f"give {weight:.3g} kN/m. Give it in kN/m, or leave it out.",
            )


def _bars(deck: Deck, span: float) -> Iterator[Caveat]:
    if not deck.bars:
        return
    share = deck.bars.area / max(girder.outline.area.item() for girder in deck_girders(deck, span))
    if share > MOST_REINFORCEMENT:
        yield Caveat.doubt(
            "too_many_bars",
            f"The bars take {share:.1%} of a girder's section, and codes allow {MOST_REINFORCEMENT:.0%}. "
            "Check `deck.bars`: its `count` is that of one girder.",
        )
    if deck.bars.diameter_mm > max(BAR_LIMITS) and not deck.bars.code_limit:
        yield Caveat.doubt(
            "no_limit_for_bars",
            f"NBR 6118 gives no stress range for bars above {max(BAR_LIMITS)} mm, so that size's is used. "
            "Set `deck.bars.code_limit`.",
        )


def _prestress(deck: Deck, span: float) -> Iterator[Caveat]:
    if not deck.tendons:
        return
    compression = 0.0
    for nominal in map(draw_girder, deck_girders(deck, span)):
        section, reserve = nominal.outline, decompression_moment(nominal) - nominal.dead_moment
        at_soffit = reserve * (section.height - section.centroid) / section.inertia / KPA_PER_MPA
        compression = max(compression, at_soffit.item())
    if compression > MOST_COMPRESSION * deck.beam.fck:
        yield Caveat.doubt(
            "too_much_prestress",
            f"Under the dead loads, the prestress compresses the soffit by {compression:.0f} MPa, which is "
            f"more than {MOST_COMPRESSION:.0%} of fck. Check `deck.tendons`: its `area_cm2` is that of one "
            "girder, in cm².",
        )
    if deck.staged is None:
        yield Caveat.warning(
            "staged_unset",
            "The girders are taken to be cast in one piece with the slab. A precast beam that carries its "
            "wet slab alone decompresses sooner, and may last a tenth as long. Set `deck.staged` to true "
            "for such a beam, or else to false.",
        )
