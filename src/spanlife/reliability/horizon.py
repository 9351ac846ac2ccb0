"""The horizon turns years in service into multiples of the recorded damage, and back."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from spanlife.core.arrays import Floats
from spanlife.core.exposure import Exposure
from spanlife.damage.service import equivalent_years, life_years
from spanlife.damage.settings import ServiceOptions

#: exp() of more than this overflows in the sums that follow; no bridge gets there.
_LARGEST_LN_SCALE = 600
_YEARS = (1, 2, 5, 10, 20, 30, 40, 50, 75, 100, 150, 200, 300, 500)


@dataclass(frozen=True)
class Horizon:
    """Each case has an ADTT, unless the cycles were measured, and a factor from recorded to annual damage."""

    service: ServiceOptions
    adtts: tuple[float | None, ...]
    annual: tuple[float, ...]

    @classmethod
    def of(cls, service: ServiceOptions, exposure: Exposure) -> Self:
        """The exposure must have no `obstacle`."""
        return cls(service, *zip(*exposure.annual_scales(service.adtt), strict=True))

    @property
    def age(self) -> float:
        """The age at which β is judged: the design life or today, whichever is later."""
        return self.service.required_life

    @property
    def cases(self) -> range:
        return range(len(self.annual))

    @property
    def busiest(self) -> int:
        """The case with the most traffic."""
        return self.annual.index(max(self.annual))

    @property
    def years(self) -> list[float]:
        """The ages at which β is shown: up to twice the judged age, with today and the design life."""
        life, served = self.service.design_life, self.service.years_served
        last = 2 * self.age
        return sorted({float(age) for age in (*_YEARS, life, served, last) if 0 < age <= last})

    def ln_scale(self, case: int, age: float) -> float:
        """ln(damage from the opening until `age` / recorded damage)."""
        return math.log(self.annual[case]) + math.log(max(equivalent_years(self.service, age), 1e-300))

    def ln_scales(self, age: float) -> Floats:
        return np.array([self.ln_scale(case, age) for case in self.cases])

    @property
    def design_scales(self) -> Floats:
        """`ln_scales` at the judged age."""
        return self.ln_scales(self.age)

    @property
    def yearly_scales(self) -> Floats:
        """Shape (ADTTs, years)."""
        return np.array([self.ln_scales(age) for age in self.years]).T

    def age_at(self, case: int, ln_scale: float) -> float:
        """The age at which that multiple of the recorded damage is reached; infinite if never."""
        if ln_scale > _LARGEST_LN_SCALE:
            return math.inf
        return life_years(self.service, self.annual[case] * math.exp(min(-ln_scale, _LARGEST_LN_SCALE)))

    def ages(self, ln_scale: float) -> list[float | None]:
        """The same for each ADTT, with None for never."""
        ages = [self.age_at(case, ln_scale) for case in self.cases]
        return [age if math.isfinite(age) else None for age in ages]
