"""Traffic over a deck: each girder's cycles of moment, and of shear with its simultaneous torsion."""

from collections.abc import Collection, Iterable, Iterator
from itertools import chain

import numpy as np
from numpy.typing import ArrayLike

from spanlife.bridge.crossing.cycles import Crossing
from spanlife.bridge.influence.lines import beam_line
from spanlife.bridge.settings import BridgeOptions
from spanlife.core.arrays import Floats
from spanlife.core.errors import InputError
from spanlife.cycles.counted import Cycles
from spanlife.deck.compression import Compressor
from spanlife.deck.effects import DeckEffects, GirderEffects
from spanlife.deck.model import lane_shares
from spanlife.deck.settings import CrossedDeck, single_span
from spanlife.traffic.vehicles import Vehicles


def cross_deck(deck: CrossedDeck, bridge: BridgeOptions, chunks: Iterable[Vehicles]) -> DeckEffects:
    """The compressed cycles of all girders, in one pass over the traffic."""
    girders = [
        [(crossing, Compressor(4 if section else 2)) for section, crossing in enumerate(crossings)]
        for crossings in girder_crossings(deck, bridge)
    ]
    for chunk in chunks:
        check_deck_lanes(deck.lanes, chunk.lane)
        for crossing, compressor in chain(*girders):
            if len(cycles := crossing.feed(chunk)):
                compressor.add(cycle_ends(cycles), cycles.counts)
    effects = []
    for sections in girders:
        finished = []
        for crossing, compressor in sections:
            if len(cycles := crossing.finish()):
                compressor.add(cycle_ends(cycles), cycles.counts)
            finished.append(compressor.finish())
        effects.append(GirderEffects(finished[0], tuple(finished[1:])))
    return DeckEffects(single_span(bridge.spans), tuple(effects))


def girder_crossings(deck: CrossedDeck, bridge: BridgeOptions) -> Iterator[list[Crossing]]:
    """For each girder: the moment at midspan, then the shear near the left and the right support.

    The crossbeams at the supports hold the girder against twisting, so torque has the line of shear.
    """
    span = single_span(bridge.spans)
    shares = lane_shares(deck, span)
    moment = beam_line([span], "moment", span / 2)
    places = [] if deck.shear_at is None else [(deck.shear_at, 1), (span - deck.shear_at, -1)]
    shears = [beam_line([span], "shear", at).scaled(sign) for at, sign in places]
    for girder in range(len(deck.girders)):
        crossings = []
        for line in (moment, *shears):
            loads, torques = ({lane: line.scaled(shares[lane][k, girder]) for lane in shares} for k in (0, 1))
            crossings.append(Crossing(loads, bridge, None if line is moment else torques))
        yield crossings


def cycle_ends(cycles: Cycles) -> Floats:
    """The rows of `EffectCycles.ends`."""
    torques = [] if cycles.concurrent_highs is None else [cycles.concurrent_highs, cycles.concurrent_lows]
    return np.array([cycles.highs, cycles.lows, *torques])


def check_deck_lanes(lanes: Collection[int], recorded: ArrayLike) -> None:
    """Refuse traffic in a lane that the deck does not have."""
    unknown = np.asarray(recorded)[~np.isin(recorded, list(lanes))]
    if len(unknown):
        raise InputError(
            f"deck.lanes: the traffic has vehicles in lane {unknown[0]}, which has no place on the deck "
            f"(lanes with one: {', '.join(map(str, lanes))}). Add its centre to 'lanes', or leave "
            "that lane out of the traffic if it does not cross this deck."
        )
