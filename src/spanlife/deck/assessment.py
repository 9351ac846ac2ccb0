"""A girder is first assessed with nominal values, on fib's curves (Carneiro et al. 2021, 5.1)."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from spanlife.cycles.spectrum import Spectrum
from spanlife.damage.life import DamageSums
from spanlife.damage.miner import miner_sum
from spanlife.damage.service import partial_factor
from spanlife.damage.settings import ServiceOptions
from spanlife.deck.bending import decompressed_share, equilibrium_table
from spanlife.deck.code_check import Check, code_checks
from spanlife.deck.damage import steel_spectra
from spanlife.deck.draws import draw_girder
from spanlife.deck.effects import GirderEffects
from spanlife.deck.model import Girder
from spanlife.deck.shear import Truss, truss
from spanlife.deck.steels import fib_curve

#: Where the elastic equations end: fyk of bars in MPa, and fpyk / fptk of tendons.
BAR_YIELD, TENDON_YIELD_RATIO = 500.0, 0.9
#: EN 1992-1-1, 5.10.9: the lower characteristic prestress of bonded post-tensioned tendons, over its mean.
LOW_PRESTRESS = 0.9
#: After Jacob and Labry, a life under the first is inadequate, and one over the second is as good as endless.
SHORT_LIFE, UNLIMITED_LIFE = 50, 1000


class Demand(NamedTuple):
    """The heaviest recorded load brings a stress or a force to `value`. The equations hold up to `limit`."""

    value: float
    limit: float

    @property
    def exceeded(self) -> bool:
        return self.value > self.limit


@dataclass(frozen=True)
class SteelAssessment:
    """One girder's tendons, bars or stirrups: stress ranges (MPa) and damage in each of `stress_cases`."""

    girder: int
    component: str
    spectra: dict[str, Spectrum]
    sums: dict[str, DamageSums]
    #: The record's governing damage with partial factors at `LOW_PRESTRESS`, and the share of the girder's
    #: cycles that decompress it at the full prestress. Both are None without tendons.
    low_prestress_damage: float | None
    decompressed_share: float | None
    code: Check
    #: The steel's largest stress against its yield strength, MPa.
    stress: Demand
    #: For stirrups, the largest shear against the one that crushes the web, kN.
    web_shear: Demand | None

    @property
    def case(self) -> str:
        """The case that governs."""
        return max(self.sums, key=lambda name: self.sums[name].factored)

    @property
    def damage(self) -> float:
        """The governing damage of the record, with partial factors."""
        return self.sums[self.case].factored


@dataclass(frozen=True)
class GirderAssessment:
    girder: Girder
    effects: GirderEffects
    steels: dict[str, SteelAssessment]
    checks: list[Check]


def assess_girder(girder: Girder, effects: GirderEffects, service: ServiceOptions) -> GirderAssessment:
    nominal, checks, steels = draw_girder(girder), code_checks(girder), {}
    for component in girder.deck.components:
        spectra = steel_spectra(nominal, effects, component)
        _, curve = fib_curve(girder.deck, component)
        is_web = component == "stirrups"
        steels[component] = SteelAssessment(
            girder=girder.number,
            component=component,
            spectra=spectra,
            sums={name: DamageSums.of(spectrum, curve, service) for name, spectrum in spectra.items()},
            low_prestress_damage=_low_prestress_damage(girder, effects, component, service),
            decompressed_share=decompressed_share(nominal, effects.moment),
            code=next(check for check in checks if check.detail == component),
            stress=_stirrup_stress(girder, effects)
            if is_web
            else _bending_stress(girder, effects, component),
            web_shear=_web_shear(girder, effects) if is_web else None,
        )
    return GirderAssessment(girder, effects, steels, checks)


def _low_prestress_damage(
    girder: Girder, effects: GirderEffects, component: str, service: ServiceOptions
) -> float | None:
    if not girder.deck.tendons:
        return None
    low = draw_girder(girder, {"sigma_0p": LOW_PRESTRESS, "delta_sigma_p": LOW_PRESTRESS})
    _, curve = fib_curve(girder.deck, component)
    spectra = steel_spectra(low, effects, component).values()
    return max(miner_sum(spectrum, curve, partial_factor(service)) for spectrum in spectra)


def governing(steels: Sequence[SteelAssessment]) -> SteelAssessment:
    return max(steels, key=lambda steel: steel.damage)


def life_band(years: float) -> str:
    if years < SHORT_LIFE:
        return f"under {SHORT_LIFE} years"
    if years <= UNLIMITED_LIFE:
        return f"{SHORT_LIFE} to {UNLIMITED_LIFE:,} years"
    return f"over {UNLIMITED_LIFE:,} years"


def nominal_truss(girder: Girder, effects: GirderEffects) -> Truss:
    """The stirrups' section under the extreme shears of both ends of the span."""
    extremes = min(end.lowest for end in effects.shears), max(end.highest for end in effects.shears)
    return truss(draw_girder(girder), extremes, effects.moment.highest, design=True)


def _bending_stress(girder: Girder, effects: GirderEffects, component: str) -> Demand:
    stress = equilibrium_table(draw_girder(girder), component, np.array([effects.moment.highest]))[0, 0]
    limit, tendons = BAR_YIELD, girder.deck.tendons
    if component == "tendons" and tendons:
        stress += tendons.initial_stress * (1 - tendons.losses)
        limit = TENDON_YIELD_RATIO * tendons.strength
    return Demand(stress, limit)


def _stirrup_stress(girder: Girder, effects: GirderEffects) -> Demand:
    section = nominal_truss(girder, effects)
    return Demand(max(section.largest_stress(end.ends).item() for end in effects.shears), BAR_YIELD)


def _web_shear(girder: Girder, effects: GirderEffects) -> Demand:
    section = nominal_truss(girder, effects)
    return Demand(section.largest_shear.item(), section.strut_capacity.item())
