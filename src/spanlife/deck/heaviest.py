"""The trucks cross the deck again in groups by weight, to find what share of the damage the heaviest do.

A steel's stress is not proportional to the load, so each group needs its own cycles, with both their ends.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

import numpy as np

from spanlife.bridge.settings import BridgeOptions
from spanlife.core.arrays import Floats, Integers
from spanlife.deck.compression import COARSE_TOLERANCE
from spanlife.deck.crossing import DeckCrossing
from spanlife.deck.effects import DeckEffects, EffectCycles, GirderEffects
from spanlife.deck.settings import CrossedDeck
from spanlife.traffic.vehicles import Vehicles

#: The first two groups end at these percentages of the trucks, counted from the heaviest.
HEAVIEST_PERCENTS = (1, 10)
#: Of the lighter vehicles only about this many cross, at even steps in weight. They give their damage to 2%.
LIGHT_SAMPLE = 10_000
#: Vehicles are ranked in classes of 1 kN up to this weight, and within a class by their order of arrival.
HEAVIEST_CLASS = 10_000


def with_weight_groups(
    effects: DeckEffects,
    deck: CrossedDeck,
    bridge: BridgeOptions,
    read: Callable[[], Iterable[Vehicles]],
    truck_weight: float,
) -> DeckEffects:
    """Fill in each girder's `by_weight`. Each call of `read` gives the traffic's chunks anew."""
    in_class, trucks = np.zeros(HEAVIEST_CLASS + 1, np.int64), 0
    for chunk in read():
        in_class += np.bincount(_classes(chunk.gross), minlength=len(in_class))
        trucks += int(np.count_nonzero(chunk.gross > truck_weight))
    ends = [round(trucks * percent / 100) for percent in HEAVIEST_PERCENTS]
    if not ends[0]:
        return effects
    step = max(int(in_class.sum() - ends[-1]) // LIGHT_SAMPLE, 1)
    alone = bridge.model_copy(update={"presence": "one_at_a_time"})
    crossings = [DeckCrossing(deck, alone, truck_weight, COARSE_TOLERANCE) for _ in range(len(ends) + 1)]
    for chunk, ranks in _ranked(read(), in_class):
        groups = np.searchsorted(ends, ranks, side="right")
        crosses = (groups < len(ends)) | ((ranks - ends[-1]) % step == step // 2)
        for group, crossing in enumerate(crossings):
            crossing.add(chunk.take(np.flatnonzero(crosses & (groups == group))))
    by_girder = zip(*(crossing.finish() for crossing in crossings), strict=True)
    girders = [
        replace(whole, by_weight=tuple(map(_part_of, 3 * [whole], groups, (1, 1, step))))
        for whole, groups in zip(effects.girders, by_girder, strict=True)
    ]
    return replace(effects, girders=tuple(girders))


def _classes(gross: Floats) -> Integers:
    """Class 0 is the heaviest."""
    return HEAVIEST_CLASS - np.clip(gross, 0, HEAVIEST_CLASS).astype(np.int64)


def _ranked(chunks: Iterable[Vehicles], in_class: Integers) -> Iterator[tuple[Vehicles, Integers]]:
    """Each chunk with its vehicles' ranks in the whole traffic, from 0 for the heaviest."""
    next_rank = np.cumsum(in_class) - in_class
    for chunk in chunks:
        classes = _classes(chunk.gross)
        order = np.argsort(classes, kind="stable")
        earlier = np.empty(len(chunk), np.int64)
        earlier[order] = np.arange(len(chunk)) - np.searchsorted(classes[order], classes[order])
        yield chunk, next_rank[classes] + earlier
        next_rank += np.bincount(classes, minlength=len(in_class))


def _part_of(whole: GirderEffects, group: GirderEffects, multiple: int) -> GirderEffects:
    """A group's cycles keep the whole record's extremes, which decide how far the girder has cracked."""
    moment, *shears = (
        EffectCycles(own.ends, multiple * own.counts, of_all.lowest, of_all.highest)
        for own, of_all in zip(group.sections, whole.sections, strict=True)
    )
    return GirderEffects(moment, tuple(shears))
