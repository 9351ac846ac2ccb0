"""A detail's checks by AASHTO: Fatigue I, Fatigue II, and the remaining life of the Manual."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from spanlife.bridge.settings import locate_section
from spanlife.codes import aashto
from spanlife.codes.check import Check, DetailUnderTraffic, Factor, given_or, ratio
from spanlife.codes.en1993_2 import inner_support_near
from spanlife.codes.settings import CheckedBridge, CheckedDetail
from spanlife.core.caveat import Caveat
from spanlife.core.exposure import AnnualScale
from spanlife.cycles.spectrum import Spectrum
from spanlife.resistance.catalogue import catalogue_curve, fatigue_threshold
from spanlife.traffic.load_models import AASHTO


def checks(site: DetailUnderTraffic, curve_name: str, scale: AnnualScale) -> list[Check]:
    """The three checks of this code, at one ADTT. A detail meets LRFD if it meets either of the first two."""
    if not scale.adtt:
        return []
    curve = catalogue_curve(curve_name)
    constant = curve.reference_cycles * curve.reference_stress**aashto.SLOPE
    case = _Case(site, scale.adtt, constant, fatigue_threshold(curve_name))
    return [case.fatigue_1(), case.fatigue_2(), case.remaining_life()]


def caveats(bridge: CheckedBridge, detail: CheckedDetail) -> Iterator[Caveat]:
    """What the engineer should know of the checks. None of this depends on the traffic."""
    if detail.file is not None and detail.cycles_per_truck is None:
        text = (
            "AASHTO's n is counted from the fatigue truck's own cycles on this influence line. The code's "
            "table asks for up to 2 for transverse members and 5 for cantilevers: set `cycles_per_truck`."
        )
        yield Caveat.warning("cycles_per_truck_counted", text)


@dataclass(frozen=True)
class _Case:
    """A detail at one ADTT. Its category has the `constant` A in MPa³, and a `threshold` in MPa."""

    site: DetailUnderTraffic
    adtt: float
    constant: float
    threshold: float

    def fatigue_1(self) -> Check:
        factors = [
            *self._stress_factors(),
            Factor("γ", aashto.FATIGUE_1_FACTOR, "", "The load factor for an infinite life."),
            Factor("(ΔF)TH", self.threshold, "MPa", "The category's threshold."),
        ]
        value = aashto.FATIGUE_1_FACTOR * self.passage.largest
        return Check.of_stress("aashto_fatigue_1", value, self.threshold, factors)

    def fatigue_2(self) -> Check:
        cycles = aashto.design_cycles(self.single_lane_adtt, self.cycles_per_truck)
        limit = aashto.finite_life_resistance(self.constant, cycles)
        factors = [
            Factor("γ", aashto.FATIGUE_2_FACTOR, "", "The load factor for a finite life."),
            Factor("ADTT_SL", self.single_lane_adtt, "a day", "The trucks in the busiest lane."),
            Factor("n", self.cycles_per_truck, "", "The cycles that one truck causes."),
            Factor("N", cycles, "cycles", "365·75·n·ADTT_SL."),
            Factor("A", self.constant, "MPa³", "The category's constant."),
            Factor("(ΔF)n", limit, "MPa", "(A/N)^(1/3)."),
        ]
        value = aashto.FATIGUE_2_FACTOR * self.passage.largest
        return Check.of_stress("aashto_fatigue_2", value, limit, factors)

    def remaining_life(self) -> Check:
        bridge, detail, stress = self.site.bridge, self.site.detail, self.passage.largest
        lanes = max(len(self.site.traffic.lanes), detail.truck_lanes or 1)
        presence = aashto.multiple_presence_factor(self._span(), self.adtt, lanes)
        estimate, resistance = detail.mbe_stress_factor or 1.0, detail.mbe_resistance_factor or 1.0
        effective = presence * estimate * aashto.FATIGUE_2_FACTOR * stress
        largest = presence * aashto.FATIGUE_1_FACTOR * stress
        available = aashto.available_cycles(self.constant, effective, resistance) if stress else math.inf
        history = aashto.LaneHistory(
            self.single_lane_adtt,
            self.cycles_per_truck,
            bridge.years_served,
            bridge.past_growth,
            bridge.traffic_growth,
        )
        needed = bridge.required_life - bridge.years_served
        remaining = math.inf if largest <= self.threshold else history.remaining_years(available)
        finite_margin = (available / history.cycles_needed(needed)) ** (1 / aashto.SLOPE)
        factors = [
            Factor("Rp", presence, "", "For trucks side by side."),
            Factor("Rs", estimate, "", "For how the stress was estimated."),
            Factor("Δf_max", largest, "MPa", "Rp·1.75·Δf. Up to the threshold, the life is infinite."),
            Factor("Δf_eff", effective, "MPa", "Rp·Rs·0.80·Δf."),
            Factor("R_R", resistance, "", "The resistance factor; 1 gives the minimum life."),
            Factor("N_av", available, "cycles", "R_R·A/Δf_eff³."),
            Factor("N1", history.consumed_cycles, "cycles", "Those used by the end of this year."),
            Factor("g", history.growth, "a year", "`traffic_growth`."),
        ]
        margin = max(finite_margin, ratio(self.threshold, largest))
        return Check("mbe_remaining_life", "years", remaining, needed, margin, factors)

    @cached_property
    def passage(self) -> Spectrum:
        """The cycles in MPa under one fatigue truck with its impact, in the lane where Δf is largest."""
        impact = self.site.detail.aashto_impact
        truck = AASHTO if impact is None else replace(AASHTO, allowance=impact)
        return max(self.site.passages(truck).values(), key=lambda cycles: cycles.largest)

    @cached_property
    def single_lane_adtt(self) -> float:
        """The busiest lane's trucks a day: as recorded, or by the code's share if there are no lane data."""
        lanes = self.site.traffic.lane_traffic
        if len(lanes) > 1:
            return self.adtt * max(lane.truck_share for lane in lanes)
        return self.adtt * aashto.single_lane_share(self.site.detail.truck_lanes or 1)

    @cached_property
    def cycles_per_truck(self) -> float:
        detail, largest = self.site.detail, self.passage.largest
        if detail.cycles_per_truck is not None:
            return detail.cycles_per_truck
        if detail.file is not None or detail.at is None:
            return max(self.passage.power_sum(aashto.SLOPE) / largest**aashto.SLOPE, 1.0) if largest else 1.0
        near_support = inner_support_near(self.site.bridge.spans, detail.at, aashto.SUPPORT_ZONE)
        return aashto.CYCLES_AT_SUPPORT if near_support else 1.0

    def _span(self) -> float:
        """The detail's span in m; the longest, where the detail is at a support or its place is unknown."""
        spans, detail = self.site.bridge.spans, self.site.detail
        if detail.file or detail.at is None or inner_support_near(spans, detail.at, aashto.SUPPORT_ZONE):
            return max(spans)
        return spans[locate_section(spans, "moment", detail.at)[0]]

    def _stress_factors(self) -> list[Factor]:
        meaning = "The dynamic load allowance (unconfirmed)."
        return [
            given_or(self.site.detail.aashto_impact, AASHTO.allowance, "IM", meaning),
            Factor("Δf", self.passage.largest, "MPa", "The stress range under one fatigue truck, with IM."),
        ]
