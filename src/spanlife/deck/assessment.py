"""The deterministic assessment of a girder: nominal values on fib's curves (Carneiro et al. 2021, 5.1)."""

from dataclasses import dataclass

import numpy as np

from spanlife.cycles.spectrum import Spectrum
from spanlife.damage.life import DamageSums
from spanlife.damage.settings import ServiceOptions
from spanlife.deck.bending import equilibrium_table
from spanlife.deck.code_check import Check, code_checks
from spanlife.deck.damage import stress_cases
from spanlife.deck.draws import draw_girder
from spanlife.deck.effects import GirderEffects
from spanlife.deck.model import Girder
from spanlife.deck.shear import Truss, truss
from spanlife.deck.steels import fib_curve

#: Where the elastic equations end: fyk of bars in MPa, and fpyk / fptk of tendons.
BAR_YIELD, TENDON_YIELD_RATIO = 500.0, 0.9


@dataclass(frozen=True)
class SteelAssessment:
    """One girder's tendons, bars or stirrups: stress ranges (MPa) and damage in each of `stress_cases`."""

    girder: int
    component: str
    spectra: dict[str, Spectrum]
    sums: dict[str, DamageSums]
    code: Check
    #: Reasons why the equations do not hold for this steel.
    faults: list[str]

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
        cases = stress_cases(nominal, effects, component, design=True)
        spectra = {
            name: Spectrum(ranges(slice(1))[0], cycles.counts) for name, (cycles, ranges) in cases.items()
        }
        _, curve = fib_curve(girder.deck, component)
        sums = {name: DamageSums.of(spectrum, curve, service) for name, spectrum in spectra.items()}
        code = next(check for check in checks if check.detail == component)
        faults = (
            _shear_faults(girder, effects)
            if component == "stirrups"
            else _yielding(girder, effects, component)
        )
        steels[component] = SteelAssessment(girder.number, component, spectra, sums, code, faults)
    return GirderAssessment(girder, effects, steels, checks)


def life_band(years: float) -> str:
    """After Jacob and Labry: under 50 years is inadequate, and over 1,000 indicates an unlimited life."""
    return "under 50 years" if years < 50 else "50 to 1,000 years" if years <= 1000 else "over 1,000 years"


def nominal_truss(girder: Girder, effects: GirderEffects) -> Truss:
    """The stirrups' section under the extreme shears of both ends of the span."""
    extremes = min(end.lowest for end in effects.shears), max(end.highest for end in effects.shears)
    return truss(draw_girder(girder), extremes, effects.moment.highest, design=True)


def _yielding(girder: Girder, effects: GirderEffects, component: str) -> list[str]:
    stress = equilibrium_table(draw_girder(girder), component, np.array([effects.moment.highest]))[0, 0]
    limit, tendons = BAR_YIELD, girder.deck.tendons
    if component == "tendons" and tendons:
        stress += tendons.initial_stress * (1 - tendons.losses)
        limit = TENDON_YIELD_RATIO * tendons.strength
    return _yields(girder, component, stress, limit)


def _shear_faults(girder: Girder, effects: GirderEffects) -> list[str]:
    section = nominal_truss(girder, effects)
    shear, capacity = section.largest_shear.item(), section.strut_capacity.item()
    crushing = (
        f"Girder {girder.number}: the largest shear, {shear:.0f} kN, is above the {capacity:.0f} kN that "
        "crush the web, so the truss model does not apply. Check the deck and the loads."
    )
    stress = max(section.largest_stress(end.ends).item() for end in effects.shears)
    return [crushing] if shear > capacity else _yields(girder, "stirrups", stress, BAR_YIELD)


def _yields(girder: Girder, component: str, stress: float, limit: float) -> list[str]:
    fault = (
        f"Girder {girder.number}: the {component} reach {stress:.0f} MPa under the heaviest recorded load "
        f"and yield at about {limit:.0f} MPa, so their elastic stress ranges do not apply. "
        "Check the deck and the loads."
    )
    return [fault] if stress > limit else []
