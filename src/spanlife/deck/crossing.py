"""Traffic crosses a deck, and gives each girder cycles of moment, and of shear with its torsion."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from spanlife.bridge.crossing.cycles import Crossing, runs_of_days
from spanlife.bridge.influence.lines import beam_line
from spanlife.bridge.settings import BridgeOptions
from spanlife.core.arrays import Floats
from spanlife.core.errors import InputError
from spanlife.cycles.counted import Cycles
from spanlife.cycles.daily import DailyTally
from spanlife.deck.compression import TOLERANCE, Compressor
from spanlife.deck.effects import DeckEffects, EffectCycles, GirderEffects
from spanlife.deck.model import lane_shares
from spanlife.deck.settings import CrossedDeck, single_span
from spanlife.traffic.vehicles import Vehicles


def cross_deck(
    deck: CrossedDeck, bridge: BridgeOptions, chunks: Iterable[Vehicles], truck_weight: float = 0.0
) -> DeckEffects:
    """The compressed cycles of all girders, in one pass. Vehicles above `truck_weight` (kN) are trucks."""
    crossing = DeckCrossing(deck, bridge, truck_weight)
    for chunk in chunks:
        crossing.add(chunk)
    return DeckEffects(single_span(bridge.spans), crossing.finish())


class DeckCrossing:
    """A deck is crossed chunk by chunk, in bounded memory. `tolerance` is that of the cycles' compression."""

    def __init__(
        self, deck: CrossedDeck, bridge: BridgeOptions, truck_weight: float, tolerance: float = TOLERANCE
    ) -> None:
        self._lanes, self._truck_weight, self._last_day = deck.lanes, truck_weight, 0
        self._girders = [
            [
                _Section(crossing, Compressor(4 if is_shear else 2, tolerance), DailyTally())
                for is_shear, crossing in enumerate(crossings)
            ]
            for crossings in girder_crossings(deck, bridge)
        ]

    def add(self, chunk: Vehicles) -> None:
        check_deck_lanes(self._lanes, chunk.lane)
        is_truck = chunk.gross > self._truck_weight
        trucks = [(day, int(is_truck[start:stop].sum())) for day, start, stop in runs_of_days(chunk.time)]
        for section in chain(*self._girders):
            for day, cycles in section.crossing.by_day(chunk):
                section.gather(day, cycles)
            for day, count in trucks:
                section.days.add_size(day, count)
        self._last_day = trucks[-1][0] if trucks else self._last_day

    def finish(self) -> tuple[GirderEffects, ...]:
        finished = [[section.finish(self._last_day) for section in sections] for sections in self._girders]
        return tuple(GirderEffects(moment, tuple(shears)) for moment, *shears in finished)


class _Section(NamedTuple):
    """One effect in one girder is crossed, compressed, and tallied by day."""

    crossing: Crossing
    compressor: Compressor
    days: DailyTally

    def gather(self, day: int, cycles: Cycles) -> None:
        if len(cycles):
            self.compressor.add(cycle_ends(cycles), cycles.counts)
            self.days.add(day, cycles.ranges, cycles.counts)

    def finish(self, last_day: int) -> EffectCycles:
        self.gather(last_day, self.crossing.finish())
        return replace(self.compressor.finish(), daily=self.days.daily())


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
