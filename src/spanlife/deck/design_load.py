"""NBR 7188's TB-450 stands at its worst place on the deck, with its distributed load where that adds."""

import numpy as np

from spanlife.bridge.influence.lines import InfluenceLine, beam_line
from spanlife.core.arrays import Floats
from spanlife.deck.effects import EffectCycles, GirderEffects
from spanlife.deck.model import Girder, deck_strip
from spanlife.traffic.load_models import TB450

#: NBR 7188, 5.1: the distance between the wheels of an axle, m.
WHEEL_SPACING = 2.0
#: The vehicle tries this many places across the roadway, a few centimetres apart.
_PLACES = 401
#: The distributed load is integrated over this many points in each direction.
_POINTS = 2001


def design_effects(girder: Girder, factor: float = 1.0) -> GirderEffects:
    """Cycles between the extremes of `factor` times the TB-450, with its impact.

    Shear has two: between its own extremes, and between the torque's, each with the other's simultaneous
    values. `lowest` and `highest` are those of the full load.
    """
    span, stirrups = girder.span, girder.deck.stirrups

    def scaled(*cycles: Floats) -> EffectCycles:
        full = EffectCycles.of(TB450.impact(span) * np.column_stack(cycles), np.ones(len(cycles)))
        return EffectCycles(factor * full.ends, full.counts, full.lowest, full.highest)

    moment = scaled(_extremes(girder, beam_line([span], "moment", span / 2), 0)[:2])
    if not stirrups:
        return GirderEffects(moment)
    line = beam_line([span], "shear", stirrups.at)
    return GirderEffects(moment, (scaled(_extremes(girder, line, 0), _extremes(girder, line, 1)),))


def _extremes(girder: Girder, line: InfluenceLine, leading: int) -> Floats:
    """A column of `EffectCycles.ends`, between the extremes of the effect (`leading` 0) or the torque (1)."""
    deck, lorry, (length, width) = girder.deck, TB450.lorries[0], TB450.footprint
    strip, own = deck_strip(deck, girder.span), girder.number - 1
    kerb, middle = deck.barriers.width, deck.width / 2

    # The vehicle's centre: along the span with an axle on either side of a vertex, or off the bridge.
    axles = np.cumsum([0, *lorry.spacings]) - sum(lorry.spacings) / 2
    along = np.r_[(line.positions[:, None, None] - axles[:, None] + [-1e-9, 1e-9]).ravel(), -length]
    across = middle + max(middle - kerb - width / 2, 0) * np.linspace(-1, 1, _PLACES)
    wheels = strip.axle(across, WHEEL_SPACING)[:, own, :, None] * (line(along[:, None] + axles) @ lorry.loads)

    x = np.sort(np.r_[np.linspace(0, girder.span, _POINTS), line.positions - 1e-9, line.positions + 1e-9])
    y = np.linspace(kerb, deck.width - kerb, _POINTS)
    lengthwise, crosswise = line(x), strip.ordinates(y)[:, own]
    extremes = []
    for sense in (1, -1):
        effects = wheels.copy()
        for sign in (1, -1):
            whole_x, under_x = _integrals(x, lengthwise * (sign * lengthwise > 0), along, length)
            for kind in (0, 1):
                adverse = crosswise[kind] * (sense * sign * crosswise[leading] > 0)
                whole_y, under_y = _integrals(y, adverse, across, width)
                effects[kind] += TB450.distributed_load * (whole_y * whole_x - np.outer(under_y, under_x))
        extremes.append(effects.reshape(2, -1)[:, np.argmax(sense * effects[leading])])
    return np.array(extremes).T.ravel()


def _integrals(positions: Floats, values: Floats, centres: Floats, size: float) -> tuple[float, Floats]:
    """The integral over all positions, and over a stretch of `size` about each centre."""
    running = np.r_[0, np.cumsum(np.diff(positions) * (values[1:] + values[:-1]) / 2)]
    start, end = (np.interp(centres + side * size / 2, positions, running) for side in (-1, 1))
    return running[-1], end - start
