"""A deck's settings give its girders: their sections, their shares of the traffic, and their dead loads."""

from dataclasses import dataclass

import numpy as np

from spanlife.core.arrays import Floats
from spanlife.deck.concrete import SHEAR_MODULUS_RATIO, secant_modulus
from spanlife.deck.fauchart import Strip, fauchart_strip
from spanlife.deck.section import Outline
from spanlife.deck.settings import Deck, Layout

#: NBR 6118, 14.6.2.2: the slab acts up to this share of the span on each side of the web.
FLANGE_SPAN_RATIO = 0.1


@dataclass(frozen=True)
class Girder:
    """One girder of a deck, with nominal values."""

    #: From 1 at the left edge.
    number: int
    deck: Deck
    span: float
    outline: Outline
    #: g1 (own weight), g2 (slab and barriers) and g3 (pavement), kN/m.
    dead_loads: Floats
    #: Their torques, kNm/m.
    dead_torques: Floats
    #: The part of g2 that is the slab, kN/m.
    slab_load: float


def beam_modulus(layout: Layout) -> float:
    """Ecs of the girders, MPa."""
    return layout.beam.modulus or secant_modulus(layout.beam.fck)


def _slab_modulus(layout: Layout) -> float:
    return layout.slab.modulus or (
        secant_modulus(layout.slab.fck) if layout.slab.fck else beam_modulus(layout)
    )


def _slab_sides(layout: Layout) -> Floats:
    """The slab's width to the left and to the right of each girder, up to mid-bay or the edge."""
    axes = np.array(layout.girders)
    edges = np.array([0, *(axes[1:] + axes[:-1]) / 2, layout.width])
    return np.array([axes - edges[:-1], edges[1:] - axes])


def outlines(layout: Layout, span: float) -> list[Outline]:
    """Each girder's section, with the width of slab that acts with it."""
    beam, top, bottom = layout.beam, layout.beam.top_flange, layout.beam.bottom_flange
    sizes = {"hf": layout.slab.thickness, "hv": beam.height, "bw": beam.web}
    for names, flange in ((("bs", "hs", "ts"), top), (("bi", "hi", "ti"), bottom)):
        values = (flange.width, flange.thickness, flange.taper) if flange else (beam.web, 0, 0)
        sizes |= dict(zip(names, values, strict=True))
    widths = np.minimum(_slab_sides(layout), beam.web / 2 + FLANGE_SPAN_RATIO * span).sum(axis=0)
    return [
        Outline(
            **{name: np.array([size], dtype=float) for name, size in (sizes | {"bf": width}).items()},
            slab_ratio=_slab_modulus(layout) / beam_modulus(layout),
        )
        for width in widths
    ]


def torsion_constant(layout: Layout, outline: Outline) -> float:
    """The J that acts, m⁴."""
    return layout.torsion_stiffness * (layout.beam.torsion_constant or outline.torsion_constant.item())


def deck_strip(layout: Layout, span: float) -> Strip:
    """Fauchart's strip, on the girders' gross sections."""
    sections, modulus = outlines(layout, span), beam_modulus(layout)
    return fauchart_strip(
        span,
        layout.girders,
        bending=[modulus * section.inertia.item() for section in sections],
        torsion=[modulus / SHEAR_MODULUS_RATIO * torsion_constant(layout, section) for section in sections],
        slab_bending=_slab_modulus(layout) * layout.slab.thickness**3 / 12,
    )


def lane_shares(layout: Layout, span: float) -> dict[int, Floats]:
    """For each lane, the girders' loads (kN) and torques (kNm) under an axle of 1 kN: shape (2, girders)."""
    strip = deck_strip(layout, span)
    return {lane: strip.axle(centre, layout.wheel_spacing)[..., 0] for lane, centre in layout.lanes.items()}


def deck_girders(deck: Deck, span: float) -> tuple[Girder, ...]:
    """The girders from left to right.

    Each carries its own weight and the slab above it. Barriers and pavement come on the finished deck,
    and are spread by Fauchart's method.
    """
    sections, strip, kerb = outlines(deck, span), deck_strip(deck, span), deck.barriers.width
    loads = np.zeros((3, 2, len(sections)))  # g1, g2, g3; load, torque; girder
    loads[0, 0] = deck.unit_weight * sections[0].beam_area
    loads[1, 0] = deck.unit_weight * deck.slab.thickness * _slab_sides(deck).sum(axis=0)
    barriers = deck.barriers.load * strip.ordinates([kerb / 2, deck.width - kerb / 2]).sum(axis=2)
    loads[1] += barriers
    loads[2] = deck.pavement * strip.uniform(kerb, deck.width - kerb)
    for kind, given in enumerate((deck.dead_loads.girder, deck.dead_loads.slab, deck.dead_loads.pavement)):
        if given is not None:
            loads[kind, 0] = given
    slabs = np.maximum(loads[1, 0] - barriers[0], 0)
    return tuple(
        Girder(index + 1, deck, span, section, loads[:, 0, index], loads[:, 1, index], float(slabs[index]))
        for index, section in enumerate(sections)
    )
