"""Shear and its simultaneous torsion stress the stirrups (Carneiro et al. 2021, Eq. 17)."""

from dataclasses import dataclass

import numpy as np

from spanlife.core.arrays import Floats
from spanlife.core.compiling import kernel
from spanlife.core.units import KPA_PER_MPA, MM_PER_M
from spanlife.deck.bending import cracking_ratio
from spanlife.deck.draws import GirderDraws

#: γc, which takes fct = 0.21·fck^(2/3) to the design value 0.15·fck^(2/3).
CONCRETE_FACTOR = 1.4
#: NBR 6118, 17.4.2.2: the concrete carries Vc0 = 0.6·fct·bw·d.
CONCRETE_SHEAR_FACTOR = 0.6
#: 17.4.2.2 and 17.4.2.3: the struts crush at VR2 = 0.27·(1 − fc / 250 MPa)·fc·bw·d·sin 2θ.
STRUT_FACTOR, STRUT_SOFTENING_STRENGTH = 0.27, 250
#: 17.4.2.2: the lever arm is 0.9·d.
LEVER_ARM_RATIO = 0.9
#: 17.4.1.1.2: a duct wider than an eighth of the web takes half of its diameter from the web.
HARMLESS_DUCT_RATIO, DUCT_DEDUCTION = 1 / 8, 0.5
#: 23.5.3: under repeated load, the concrete keeps half of Vc.
FATIGUE_SHEAR_RATIO = 0.5


@dataclass(frozen=True)
class Truss:
    """The stirrups' section, one entry per draw. Shear is positive in the sense of the dead load's."""

    #: Vg − Vp in kN, and Tg in kNm.
    permanent_shear: Floats
    permanent_torque: Floats
    #: Vc, kN.
    concrete_shear: Floats
    #: VR2 and Vs,max, kN.
    strut_capacity: Floats
    largest_shear: Floats
    #: MPa per kN of shear that the stirrups carry, and per kNm of torque.
    stress_per_shear: Floats
    stress_per_torque: Floats
    traffic_factor: Floats

    def ranges(self, ends: Floats, draws: slice = slice(None)) -> Floats:
        """Eq. 17 in MPa, shape (draws, cycles). The rows of `ends` are the traffic's V1, V2, T1 and T2."""
        ranges = np.empty((len(self.traffic_factor[draws]), ends.shape[1]))
        _ranges(
            np.ascontiguousarray(ends),
            self.traffic_factor[draws],
            self.permanent_shear[draws],
            self.permanent_torque[draws],
            FATIGUE_SHEAR_RATIO * self.concrete_shear[draws],
            self.stress_per_shear[draws],
            self.stress_per_torque[draws],
            ranges,
        )
        return ranges

    def largest_stress(self, ends: Floats) -> Floats:
        """The stirrups' highest stress at the ends of these cycles, dead load included, MPa."""
        factor = self.traffic_factor[:, None, None]
        shear = np.abs(self.permanent_shear[:, None, None] + factor * ends[:2])
        torque = np.abs(self.permanent_torque[:, None, None] + factor * ends[2:])
        stress = self.stress_per_shear * np.maximum(shear.T - FATIGUE_SHEAR_RATIO * self.concrete_shear, 0)
        return (stress + self.stress_per_torque * torque.T).max(axis=(0, 1), initial=0)


def tendon_shear(draws: GirderDraws) -> Floats:
    """Vp = (σ0p − Δσp)·Ap,b·Σ sin αp, kN."""
    tendons = draws.girder.deck.tendons
    return draws.prestress * (np.sin(np.radians(tendons.angles)).mean() if tendons else 0)


def enclosed_area(draws: GirderDraws) -> Floats:
    """Ae, m²."""
    stirrups = draws.girder.deck.stirrups
    wall = (stirrups and stirrups.wall) or draws.girder.outline.wall.item()
    return np.maximum(draws.outline.enclosed_area(wall), 1e-6)


def torsion_factor(draws: GirderDraws) -> Floats:
    """By how much the web's stirrups are stressed more than Eq. 17 says, if the rectangles share the torque.

    Eq. 17 takes the section as one hollow tube. The worse of the two models governs, so this is at least 1.
    """
    stirrups = draws.girder.deck.stirrups
    if draws.as_published or not stirrups:
        return np.ones(len(draws))
    return np.maximum(enclosed_area(draws) / draws.outline.web_enclosed_area(stirrups.wall), 1)


def truss(
    draws: GirderDraws, shear_extremes: tuple[float, float], largest_moment: float, design: bool = False
) -> Truss:
    """The truss model, given the traffic's extreme shears (kN) and largest midspan moment (kNm).

    With `design`, the concrete's share rests on fctd, as in the paper's deterministic life.
    """
    deck = draws.girder.deck
    stirrups = deck.stirrups
    assert stirrups
    depth = draws.bars.depth if deck.bars else draws.tendons.depth
    duct = deck.tendons.duct_mm / MM_PER_M if deck.tendons else 0
    lost = DUCT_DEDUCTION * duct if duct > HARMLESS_DUCT_RATIO * deck.beam.web else 0
    web = np.maximum(draws.outline.bw - lost, 1e-3)
    angle = np.radians(stirrups.strut_angle)
    to_midspan = draws.girder.span / 2 - stirrups.at
    permanent = draws.dead_load * to_midspan - tendon_shear(draws)
    largest = np.abs(permanent + np.outer(shear_extremes, draws.traffic_factor)).max(axis=0)

    tensile = draws.fct / (CONCRETE_FACTOR if design else 1)
    softened = (1 - draws.fc / STRUT_SOFTENING_STRENGTH) * draws.fc
    concrete = CONCRETE_SHEAR_FACTOR * tensile * KPA_PER_MPA * web * depth  # Vc0
    strut = STRUT_FACTOR * softened * KPA_PER_MPA * web * depth * np.sin(2 * angle)  # VR2
    if stirrups.truss_model == "II":
        concrete = concrete * np.clip((strut - largest) / np.maximum(strut - concrete, 1e-9), 0, 1)  # Vc1
    if deck.tendons:
        concrete = concrete * (1 + cracking_ratio(draws, largest_moment))

    per_force = np.sqrt(np.tan(angle)) / draws.leg_area / KPA_PER_MPA
    return Truss(
        permanent_shear=permanent,
        permanent_torque=draws.dead_torque * to_midspan,
        concrete_shear=concrete,
        strut_capacity=strut,
        largest_shear=largest,
        stress_per_shear=per_force / (LEVER_ARM_RATIO * depth * stirrups.legs),
        stress_per_torque=per_force / (2 * enclosed_area(draws)) * torsion_factor(draws),
        traffic_factor=draws.traffic_factor,
    )


@kernel(fastmath={"nnan", "nsz"})
def _ranges(
    ends: Floats,
    factors: Floats,
    shears: Floats,
    torques: Floats,
    concrete_shears: Floats,
    per_shears: Floats,
    per_torques: Floats,
    ranges: Floats,
) -> None:
    for draw in range(len(factors)):
        factor, shear, torque, concrete = factors[draw], shears[draw], torques[draw], concrete_shears[draw]
        per_shear, per_torque = per_shears[draw], per_torques[draw]
        for cycle in range(ends.shape[1]):
            # The concrete takes the first 0.5·Vc of either sign.
            v1, v2 = shear + factor * ends[0, cycle], shear + factor * ends[1, cycle]
            v1 -= min(max(v1, -concrete), concrete)
            v2 -= min(max(v2, -concrete), concrete)
            # Torque of either sign stretches the stirrups: if it reverses, the larger end is the range.
            t1, t2 = torque + factor * ends[2, cycle], torque + factor * ends[3, cycle]
            twist = min(abs(t1 - t2), max(abs(t1), abs(t2)))
            ranges[draw, cycle] = per_shear * abs(v1 - v2) + per_torque * twist
