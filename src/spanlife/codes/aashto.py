"""The fatigue limit states of AASHTO LRFD, 6.6.1.2, and the life of the Manual for Bridge Evaluation (MBE).

Stresses are in MPa, so a category's constant A is in MPa³. docs/methods/codes.md says which of these values
have been confirmed.
"""

import math
from dataclasses import dataclass

from spanlife.core.units import M_PER_FT

#: LRFD Table 3.4.1-1: the load factors of Fatigue I (infinite life) and Fatigue II (finite life).
FATIGUE_1_FACTOR, FATIGUE_2_FACTOR = 1.75, 0.80
#: LRFD Eq. 6.6.1.2.5-3 counts 365 days a year for 75 years.
DAYS, DESIGN_YEARS = 365, 75
#: The slope of every category's S-N line.
SLOPE = 3
#: LRFD Table 3.6.1.4.2-1: the part p of one direction's trucks in a single lane, for one, two and more lanes.
SINGLE_LANE_SHARES = (1.00, 0.85, 0.80)
#: LRFD Table 6.6.1.2.5-2: a truck causes 1.5 cycles within a tenth of the span of an inner support.
SUPPORT_ZONE, CYCLES_AT_SUPPORT = 0.1, 1.5
#: MBE Eq. 7.2.2.1-1: the terms of the multiple presence factor Rp.
PRESENCE_BASE, PRESENCE_PER_FT, PRESENCE_PER_TRUCK, PRESENCE_BY_LANES = 0.988, 6.87e-5, 4.01e-6, 0.0107


def single_lane_share(lanes: int) -> float:
    """The part p of one direction's trucks that its busiest lane takes."""
    return SINGLE_LANE_SHARES[min(lanes, len(SINGLE_LANE_SHARES)) - 1]


def design_cycles(single_lane_adtt: float, cycles_per_truck: float) -> float:
    """N = 365·75·n·ADTT_SL (LRFD Eq. 6.6.1.2.5-3)."""
    return DAYS * DESIGN_YEARS * cycles_per_truck * single_lane_adtt


def finite_life_resistance(constant: float, cycles: float) -> float:
    """(ΔF)n = (A/N)^(1/3) (LRFD Eq. 6.6.1.2.5-2)."""
    return (constant / cycles) ** (1 / SLOPE)


def multiple_presence_factor(span: float, adtt: float, lanes: int) -> float:
    """Rp for a span in m and the trucks a day in all lanes; it is at least 1 (MBE Eq. 7.2.2.1-1)."""
    by_span = PRESENCE_PER_FT * span / M_PER_FT
    return max(PRESENCE_BASE + by_span + PRESENCE_PER_TRUCK * adtt + PRESENCE_BY_LANES / lanes, 1.0)


def available_cycles(constant: float, effective_range: float, resistance_factor: float = 1.0) -> float:
    """N_av = R_R·A/Δf_eff³ (MBE Eq. 7.2.5.1-2)."""
    return resistance_factor * constant / effective_range**SLOPE


@dataclass(frozen=True)
class LaneHistory:
    """The busiest lane has `adtt` trucks a day today, at an `age` in years. Growths are yearly fractions."""

    adtt: float
    cycles_per_truck: float
    age: float
    past_growth: float = 0.0
    growth: float = 0.0

    @property
    def yearly_cycles(self) -> float:
        """The cycles of the present year."""
        return DAYS * self.cycles_per_truck * self.adtt

    @property
    def consumed_cycles(self) -> float:
        """N1 counts the cycles until the end of the present year (MBE Eq. 7.2.5.1-3).

        The Manual's T0/T, the first year's traffic over today's, is (1 + past growth)^(−age).
        """
        if self.past_growth == 0:
            return self.yearly_cycles * (self.age + 1)
        first_year = (1 + self.past_growth) ** -self.age
        return self.yearly_cycles * ((1 - first_year) / self.past_growth + 1)

    def remaining_years(self, available: float) -> float:
        """The years until `available` cycles are used up (MBE Eq. 7.2.5.1-1); 0 if they are already."""
        left = max(available - self.consumed_cycles, 0.0) / self.yearly_cycles
        if self.growth == 0:
            return left
        grown = self.growth / (1 + self.growth) * left
        return math.log1p(grown) / math.log1p(self.growth) if grown > -1 else math.inf

    def cycles_needed(self, years: float) -> float:
        """The available cycles that leave exactly `years`. This is the inverse of `remaining_years`."""
        if self.growth != 0:
            years = math.expm1(years * math.log1p(self.growth)) * (1 + self.growth) / self.growth
        return self.consumed_cycles + self.yearly_cycles * years
