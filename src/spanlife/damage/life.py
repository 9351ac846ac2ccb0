"""A detail's damage on one curve, the life that follows from it, and what must be said beside that life."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from spanlife.core.caveat import Caveat
from spanlife.cycles.spectrum import Spectrum
from spanlife.damage.miner import damages, equivalent_range, miner_sum
from spanlife.damage.service import equivalent_years, life_years, partial_factor, remaining_years
from spanlife.damage.settings import ServiceOptions
from spanlife.resistance.curve import SNCurve

#: S-N curves are not meant for lives shorter than this.
LOW_CYCLE = 1e4


@dataclass(frozen=True)
class DamageSums:
    """Miner sums of a record, on one curve. Those of a record's parts add up."""

    #: Without partial factors,
    recorded: float = 0.0
    #: and the part of it from ranges below the lowest tested stress.
    extrapolated: float = 0.0
    #: With partial factors,
    factored: float = 0.0
    #: and likewise on the curve's first slope alone.
    single_slope: float = 0.0

    @classmethod
    def of(
        cls, spectrum: Spectrum, curve: SNCurve, service: ServiceOptions, stress_per_effect: float = 1.0
    ) -> Self:
        each = damages(spectrum, curve, stress_per_effect)
        tested_from, extrapolated = curve.lowest_tested_stress, 0.0
        if tested_from is not None:
            extrapolated = float(np.sum(each * (spectrum.ranges * stress_per_effect < tested_from)))
        recorded, factor = float(each.sum()), stress_per_effect * partial_factor(service)
        factored = recorded if factor == stress_per_effect else miner_sum(spectrum, curve, factor)
        straight = curve.single_slope()
        single_slope = (
            factored
            if straight == curve
            else spectrum.power_sum(curve.slopes[0]) / float(straight.cycles(factor))
        )
        return cls(recorded, extrapolated, factored, single_slope)

    def __add__(self, other: Self) -> Self:
        return type(self)(*(a + b for a, b in zip(vars(self).values(), vars(other).values(), strict=True)))


@dataclass(frozen=True)
class Life:
    """A detail's life on one curve at one ADTT. The table `damage` describes the fields."""

    recorded_damage: float
    annual_damage: float
    life_years: float
    remaining_years: float
    single_slope_life_years: float
    design_life: float
    required_life: float
    design_life_damage: float
    allowed_damage: float
    equivalent_range: float
    design_strength: float
    extrapolated_share: float | None

    @classmethod
    def of(cls, sums: DamageSums, curve: SNCurve, service: ServiceOptions, scale: float) -> Self:
        """`scale` turns recorded into annual damage."""
        annual = sums.factored * scale
        # The life ends at the curve's allowed damage, so its formulas take the damage as a part of that.
        allowed = curve.allowed_damage
        design_damage = annual * equivalent_years(service, service.required_life)
        tested = curve.lowest_tested_stress is not None and sums.recorded > 0
        return cls(
            recorded_damage=sums.recorded,
            annual_damage=annual,
            life_years=life_years(service, annual / allowed),
            remaining_years=remaining_years(service, annual / allowed),
            single_slope_life_years=life_years(service, sums.single_slope * scale / allowed),
            design_life=service.design_life,
            required_life=service.required_life,
            design_life_damage=design_damage,
            allowed_damage=allowed,
            equivalent_range=equivalent_range(design_damage, curve) / service.strength_factor,
            design_strength=equivalent_range(allowed, curve) / service.strength_factor,
            extrapolated_share=sums.extrapolated / sums.recorded if tested else None,
        )


def curve_caveats(sums: DamageSums, curve: SNCurve, largest_stress: float) -> list[Caveat]:
    """Say what limits a life from this curve, whatever the ADTT. `largest_stress` is the record's, in MPa."""
    caveats = []
    if sums.extrapolated > sums.recorded / 2:
        text = (
            f"{sums.extrapolated / sums.recorded:.0%} of the damage arises below the lowest tested stress "
            f"({curve.lowest_tested_stress:.4g} MPa), where the curve is an extrapolation."
        )
        caveats.append(Caveat.warning("damage_below_tests", text))
    if largest_stress > 0 and sums.factored == 0 and curve.cutoff_cycles:
        text = (
            f"No recorded range (the largest is {largest_stress:.3g} MPa) reaches the curve's cut-off of "
            f"{float(curve.stress(curve.cutoff_cycles)):.3g} MPa. A longer record may hold heavier trucks: "
            "see the single-slope life."
        )
        caveats.append(Caveat.warning("below_cutoff", text))
    if curve.cycles(largest_stress) < LOW_CYCLE:
        text = (
            f"The largest stress range, {largest_stress:.4g} MPa, breaks the detail in under "
            f"{LOW_CYCLE:,.0f} cycles, where an S-N curve does not apply. Check the units."
        )
        caveats.append(Caveat.doubt("low_cycle_fatigue", text))
    if curve.probability >= 0.5:
        text = "This is a median curve: half of such details fail before this life."
        caveats.append(Caveat.warning("median_curve", text))
    return caveats
