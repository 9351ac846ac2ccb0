"""A girder's values are drawn many times at once, in kN, m and MPa."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from spanlife.core.arrays import Floats
from spanlife.core.errors import InputError, suggest
from spanlife.core.units import KPA_PER_MPA, MM_PER_M
from spanlife.deck.concrete import tensile_strength
from spanlife.deck.model import Girder, beam_modulus
from spanlife.deck.section import Outline

_DIMENSIONS = ("bs", "bw", "bi", "bf", "hv", "hf", "hs", "hi", "ts", "ti")
_DEAD_LOADS = ("g1", "g2", "g3")
#: Table 6 of Carneiro et al. 2021, then factors on the stress range and on the traffic's load effects.
VARIABLES = (
    *("fc", "Ecs", "Ep", "Es", "Ap", "As", "Asw", "sigma_0p", "delta_sigma_p"),
    *_DIMENSIONS,
    *("dp", "ds"),
    *_DEAD_LOADS,
    *("stress", "traffic"),
)
#: Far out in a normal distribution a size would be negative. It keeps this share of its nominal value.
_SMALLEST_FACTOR = 0.01


@dataclass(frozen=True)
class Steel:
    """A layer of steel: area m², depth below the top m, modulus over the concrete's. Absent: area 0."""

    area: Floats
    depth: Floats
    ratio: Floats


@dataclass(frozen=True)
class GirderDraws:
    """Every array has one entry per draw."""

    girder: Girder
    outline: Outline
    tendons: Steel
    bars: Steel
    #: Area of one leg of the stirrups per length of girder, m²/m.
    leg_area: Floats
    #: P = (σ0p − Δσp)·Ap, kN.
    prestress: Floats
    #: Compressive and tensile strength, MPa.
    fc: Floats
    fct: Floats
    #: kN/m and kNm/m.
    dead_load: Floats
    dead_torque: Floats
    #: The part of `dead_load` that acts while the slab is cast: the beam and the slab.
    casting_load: Floats
    stress_factor: Floats
    traffic_factor: Floats
    #: Whether the girder is modelled just as Carneiro et al. do, for comparison with their results.
    as_published: bool

    def __len__(self) -> int:
        return len(self.fc)

    @property
    def dead_moment(self) -> Floats:
        """Mg at midspan, kNm."""
        return self.dead_load * self.girder.span**2 / 8


def draw_girder(
    girder: Girder, factors: Mapping[str, ArrayLike] | None = None, as_published: bool = False
) -> GirderDraws:
    """Multiply each variable by its factors. Without any, there is one draw, of nominal values.

    The height and the steel's depths scatter independently, so a draw can put steel below the soffit.
    Unless the draws are `as_published`, that steel is moved up until it just lies inside the concrete.
    """
    f = _complete(factors or {})
    deck, nominal = girder.deck, girder.outline
    tendons, bars, stirrups = deck.tendons, deck.bars, deck.stirrups
    outline = replace(nominal, **{name: getattr(nominal, name) * f[name] for name in _DIMENSIONS})
    concrete = beam_modulus(deck) * f["Ecs"]
    nothing = np.zeros_like(concrete)
    strand = bar = Steel(nothing, outline.height, nothing)
    prestress = leg_area = nothing
    soffit = np.inf if as_published else outline.height
    if tendons:
        cover = min(tendons.duct_mm / MM_PER_M / 2, tendons.above_soffit)
        depth = np.minimum((nominal.height - tendons.above_soffit) * f["dp"], soffit - cover)
        strand = Steel(tendons.area * f["Ap"], depth, tendons.modulus * f["Ep"] / concrete)
        remaining = np.maximum(f["sigma_0p"] - tendons.losses * f["delta_sigma_p"], 0)
        prestress = KPA_PER_MPA * tendons.initial_stress * remaining * strand.area
    if bars:
        cover = min(bars.diameter_mm / MM_PER_M / 2, bars.above_soffit)
        depth = np.minimum((nominal.height - bars.above_soffit) * f["ds"], soffit - cover)
        bar = Steel(bars.area * f["As"], depth, bars.modulus * f["Es"] / concrete)
    if stirrups:
        leg_area = stirrups.leg_area * f["Asw"]
    dead = np.array([f[name] for name in _DEAD_LOADS])
    return GirderDraws(
        girder=girder,
        outline=outline,
        tendons=strand,
        bars=bar,
        leg_area=leg_area,
        prestress=prestress,
        fc=deck.beam.fck * f["fc"],
        fct=tensile_strength(deck.beam.fck) * f["fc"] ** (2 / 3),
        dead_load=(girder.dead_loads[:, None] * dead).sum(axis=0),
        dead_torque=(girder.dead_torques[:, None] * dead).sum(axis=0),
        casting_load=girder.dead_loads[0] * f["g1"] + girder.slab_load * f["g2"],
        stress_factor=f["stress"],
        traffic_factor=f["traffic"],
        as_published=as_published,
    )


def _complete(factors: Mapping[str, ArrayLike]) -> dict[str, Floats]:
    """Every variable's factors, as positive arrays of one length."""
    for name, values in factors.items():
        if name not in VARIABLES:
            raise InputError(f"A girder has no variable '{name}'. {suggest(name, VARIABLES)}")
        if not np.isfinite(values).all():
            raise InputError(f"The variable '{name}' has a value that is not finite. Check its distribution.")
    arrays = [np.maximum(np.atleast_1d(factors.get(name, 1.0)), _SMALLEST_FACTOR) for name in VARIABLES]
    return dict(zip(VARIABLES, map(np.array, np.broadcast_arrays(*arrays)), strict=True))
