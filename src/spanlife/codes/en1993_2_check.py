"""A detail's check by EN 1993-2: γFf·λ·Δσp ≤ Δσc/γMf."""

import math
from collections.abc import Iterator
from dataclasses import replace

from spanlife.codes import en1993_2
from spanlife.codes.check import Check, DetailUnderTraffic, Factor, given_or, ratio
from spanlife.codes.en1993_2 import Lane, Section
from spanlife.codes.settings import CheckedBridge, CheckedDetail
from spanlife.core.caveat import Caveat
from spanlife.core.exposure import AnnualScale
from spanlife.damage.margin import stress_margin
from spanlife.damage.service import equivalent_years
from spanlife.damage.size_effect import with_size_effect
from spanlife.resistance.catalogue import catalogue_curve
from spanlife.resistance.design_curve import DesignCurve
from spanlife.traffic.load_models import FLM3

NAME = "en1993_2"
#: A detail category Δσc is the strength at this many cycles (EN 1993-1-9, 7.1).
CATEGORY_CYCLES = 2e6


def checks(site: DetailUnderTraffic, curve_name: str, scale: AnnualScale) -> list[Check]:
    """The one check of this code, at one ADTT."""
    bridge, detail = site.bridge, site.detail
    curve = with_size_effect(DesignCurve(curve_name, catalogue_curve(curve_name)), detail).curve
    assert curve is not None
    category = float(curve.stress(CATEGORY_CYCLES))
    limit = category / bridge.strength_factor
    lanes = _loaded_lanes(site, scale)
    of_length, cap = _length_factors(bridge, detail)
    if not lanes or of_length[-1].value is None:
        return [Check(NAME, "MPa", None, limit, None, of_length)]

    (number, first), *others = lanes.items()
    lambdas = [
        of_length[-1],
        given_or(detail.lambda_2, en1993_2.lambda_2(first), "λ2", "(Qm1/480)·(Nobs/500,000)^(1/5)."),
        Factor("λ3", en1993_2.lambda_3(bridge.required_life), "", f"({bridge.required_life:g}/100)^(1/5)."),
        given_or(
            detail.lambda_4,
            en1993_2.lambda_4(first, [lane for _, lane in others]),
            "λ4",
            "For the lorries in the other lanes (formula unconfirmed).",
        ),
    ]
    product = math.prod(factor.value for factor in lambdas if factor.value is not None)
    code_lambda = min(product, cap.value or math.inf)
    design_range = bridge.load_factor * first.influence
    # The site's λ makes this check come out just as the Miner sum of the site's own cycles does.
    miner_margin = stress_margin(site.loading.spectrum, curve, bridge, scale.factor, detail.stress_per_effect)
    site_lambda = ratio(limit, design_range * miner_margin)
    factors = [
        Factor("Δσp", first.influence, "MPa", f"The stress range under one FLM3 lorry in lane {number}."),
        *of_length[:-1],
        Factor("Nobs", first.lorries, "a year", "That lane's lorries above 100 kN."),
        Factor("Qm1", first.weight, "kN", "Their fifth-power mean weight (formula unconfirmed)."),
        *lambdas,
        cap,
        Factor("λ", code_lambda, "", "λ1·λ2·λ3·λ4, and at most λmax."),
        Factor("λ of the site", site_lambda, "", "From the Miner sum of the site's traffic, for comparison."),
        Factor("γFf", bridge.load_factor, "", "`load_factor`."),
        Factor("Δσc", category, "MPa", "The detail category, with its size effect if it has one."),
        Factor("γMf", bridge.strength_factor, "", "`strength_factor`."),
    ]
    columns = {"lambda": code_lambda, "site_lambda": site_lambda}
    return [Check.of_stress(NAME, code_lambda * design_range, limit, factors, columns)]


def caveats(bridge: CheckedBridge, detail: CheckedDetail) -> Iterator[Caveat]:
    """What the check needs from the engineer. None of this depends on the traffic."""
    section = _section(bridge, detail)
    if detail.lambda_1 is None and not (section and section.is_covered):
        case = (
            f"a critical length of {section.critical_length:g} m: its figures run from "
            f"{en1993_2.SHORTEST:g} to {en1993_2.LONGEST:g} m"
            if section
            else "a reaction, or for an influence line or surface from a file"
        )
        text = f"EN 1993-2 gives no λ1 for {case}. Set `lambda_1`, and `lambda_max` if you have one."
        yield Caveat.doubt("lambda_1_needed", text)
    if detail.critical_length is not None and section is None:
        text = "`critical_length` has no effect on a reaction or a file of ordinates. Give `lambda_1`."
        yield Caveat.doubt("unused_setting", text)
    if section and detail.critical_length and detail.critical_length > max(bridge.spans):
        text = (
            f"`critical_length` is {detail.critical_length:g} m, and the longest span only "
            f"{max(bridge.spans):g} m. Give it in metres: it is at most a span, not the whole bridge."
        )
        yield Caveat.doubt("implausible_critical_length", text)
    if "strength_factor" not in bridge.model_fields_set:
        text = (
            "EN 1993-2's check is made with γMf = 1.0, which holds only for a damage-tolerant detail of low "
            "consequence. Set `strength_factor`: 1.15 for high consequence or safe life, 1.35 for both."
        )
        yield Caveat.warning("strength_factor_unset", text)


def _section(bridge: CheckedBridge, detail: CheckedDetail) -> Section | None:
    """None where the code's figures do not apply to the influence line."""
    if detail.file is not None or detail.effect not in ("moment", "shear") or detail.at is None:
        return None
    section = Section.on_beam(bridge.spans, detail.effect, detail.at)
    return replace(section, critical_length=detail.critical_length or section.critical_length)


def _length_factors(bridge: CheckedBridge, detail: CheckedDetail) -> tuple[list[Factor], Factor]:
    """The critical length if there is one, and then λ1; and apart from them, λmax."""
    section = _section(bridge, detail)
    place = "at a support" if section and section.at_support else "in a span"
    first = given_or(
        detail.lambda_1, section.lambda_1 if section else None, "λ1", f"For that length, {place}."
    )
    cap = given_or(
        detail.lambda_max, section.lambda_max if section else None, "λmax", "For the fatigue limit."
    )
    if section is None:
        return [first], cap
    meaning = "The critical length (rule unconfirmed)."
    return [given_or(detail.critical_length, section.critical_length, "L", meaning, "m"), first], cap


def _loaded_lanes(site: DetailUnderTraffic, scale: AnnualScale) -> dict[int, Lane]:
    """The lanes whose lorries stress the detail, by number. The one that stresses it most comes first.

    That is the slow lane, unless the detail lies under another. The choice matters only where λmax caps λ,
    and there this one is the safe one. A user's λ2 or λ4 is for the slow lane, which then comes first.
    If traffic grows, Nobs is its mean over the life.
    """
    life, passages = site.bridge.required_life, site.passages(FLM3)
    yearly = scale.factor * max(equivalent_years(site.bridge, life) / life, 1.0)
    lanes = [
        (lane.number, Lane(lane.lorries * yearly, lane.lorry_weight, passages[lane.number].largest))
        for lane in site.traffic.lane_traffic
        if lane.lorries and passages[lane.number].largest
    ]
    lanes.sort(key=lambda item: -item[1].lorries)
    if site.detail.lambda_2 is None and site.detail.lambda_4 is None:
        lanes.sort(key=lambda item: -item[1].influence)
    return dict(lanes)
