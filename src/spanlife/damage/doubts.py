"""These doubts ask whether a bridge's service and a detail's stresses can be what the engineer meant."""

from spanlife.core.caveat import Caveat
from spanlife.core.exposure import Exposure
from spanlife.damage.settings import ServiceOptions

#: No detail is assessed for a largest range below this (MPa). It is a quarter of the lowest cut-off of
#: EN 1993-1-9, and a hundredth of the largest range that a steel bridge survives.
LEAST_STRESS = 4.0
#: An `adtt` this many times below the records' is a doubt, and one so far above them is a warning.
FAR_FROM_RECORDS = 5.0
#: A fleet only lends its mix of trucks, so an `adtt` may lie further below the fleet's own.
FAR_FROM_FLEET = 50.0


def service_doubts(service: ServiceOptions, exposure: Exposure | None) -> list[Caveat]:
    """Judge a bridge's age and ADTT. The `exposure` is None where the record is not known."""
    caveats = []
    if service.years_served >= service.design_life:
        default = "" if "design_life" in service.model_fields_set else " (the default)"
        text = (
            f"The bridge has served {service.years_served:g} years, and its `design_life` of "
            f"{service.design_life:g}{default} has passed. It is judged as of today, which says nothing of "
            "tomorrow. Set `design_life` to the age, from the opening, that it should reach."
        )
        caveats.append(Caveat.doubt("design_life_passed", text))
    if service.past_growth and not service.years_served:
        text = "`past_growth` has no effect, since `years_served` is 0. Give the bridge's age, or remove it."
        caveats.append(Caveat.doubt("unused_setting", text))
    if service.adtt and exposure is not None and exposure.adtt:
        caveats += _adtt_caveats(max(service.adtt), exposure.adtt, exposure.synthetic)
    return caveats


def _adtt_caveats(given: float, recorded: float, synthetic: bool) -> list[Caveat]:
    text = (
        f"`adtt` is {given:,g}, and the traffic itself has {recorded:,.0f} trucks a day. Check that `adtt` "
        "counts a day's trucks in all lanes, and that the traffic's `days` is right."
    )
    if given < recorded / (FAR_FROM_FLEET if synthetic else FAR_FROM_RECORDS):
        return [Caveat.doubt("adtt_below_records", text)]
    if given > recorded * FAR_FROM_RECORDS and not synthetic:
        return [Caveat.warning("adtt_above_records", text)]
    return []


def stress_doubts(largest_stress: float) -> list[Caveat]:
    """Judge the record's largest stress range, in MPa."""
    if not 0 < largest_stress < LEAST_STRESS:
        return []
    text = (
        f"The largest stress range is only {largest_stress:.2g} MPa. Check that `stress_per_effect` gives "
        "MPa, "
        "and then the units of the loads, the influence line or the gauge, and `lane_shares` and `at`."
    )
    return [Caveat.doubt("stress_too_small", text)]
