"""A precast beam carries its prestress, its own weight and the wet slab alone.

The slab hardens free of stress on a beam that is already strained. Had it been part of the section from the
start, that strain would have stressed it. So the staged girder has the same strains as one built in a single
piece that carries, besides its loads, the resultants of that missing stress.
"""

from dataclasses import replace

import numpy as np

from spanlife.core.arrays import Floats
from spanlife.deck.draws import GirderDraws


def permanent_actions(draws: GirderDraws) -> tuple[Floats, Floats]:
    """The compression at the tendons' depth (kN) and the moment (kNm) to put on the finished section."""
    deck, finished = draws.girder.deck, draws.outline
    if not (deck.staged and deck.tendons):
        return draws.prestress, draws.dead_moment
    beam = replace(finished, bf=np.zeros(len(draws)))
    moment = draws.casting_load * draws.girder.span**2 / 8
    stress_gradient = (moment - draws.prestress * (draws.tendons.depth - beam.centroid)) / beam.inertia
    slab_area, slab_depth = finished.area - beam.area, finished.hf / 2
    slab_force = slab_area * (draws.prestress / beam.area + stress_gradient * (beam.centroid - slab_depth))
    slab_moment = stress_gradient * slab_area * finished.hf**2 / 12
    return (
        draws.prestress + slab_force,
        draws.dead_moment + slab_force * (draws.tendons.depth - slab_depth) + slab_moment,
    )
