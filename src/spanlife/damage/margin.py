"""The stress margin of a nominal life says by how much a detail's stresses may rise, or must fall."""

from dataclasses import dataclass

from spanlife.cycles.spectrum import Spectrum
from spanlife.damage.miner import stress_factor_for
from spanlife.damage.service import equivalent_years, partial_factor
from spanlife.damage.settings import ServiceOptions
from spanlife.resistance.curve import SNCurve


@dataclass(frozen=True)
class Margin:
    """The table `damage` describes the fields."""

    stress_margin: float
    annual_damage_low: float
    annual_damage_high: float
    days_to_halve: float


def stress_margin(
    spectrum: Spectrum, curve: SNCurve, service: ServiceOptions, scale: float, stress_per_effect: float = 1.0
) -> float:
    """The factor on a record's ranges at which the life is just the required one; infinite without cycles.

    A year does `scale` times the record's damage. The partial factors of `service` apply.
    """
    allowed = curve.allowed_damage / (scale * equivalent_years(service, service.required_life))
    return stress_factor_for(allowed, spectrum, curve) / (stress_per_effect * partial_factor(service))
