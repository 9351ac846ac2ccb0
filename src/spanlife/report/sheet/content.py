"""Gathers from the result tables what one detail's sheet shows: the case with its shortest life."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from markupsafe import Markup

from spanlife.core import numbers
from spanlife.core.table_spec import Row
from spanlife.report.sheet import drawing, inputs
from spanlife.report.sheet.steps import Step, curve_formulas, figure, life_steps, stress_formula
from spanlife.results.scope import Scope, distinct, grouped, where

_CHECK_TITLES = {
    "en1993_2": "EN 1993-2",
    "aashto_fatigue_1": "AASHTO Fatigue I",
    "aashto_fatigue_2": "AASHTO Fatigue II",
    "mbe_remaining_life": "Remaining life (MBE)",
}
_CONDITIONS = {
    "en1993_2": "γFf · λ · Δσp ≤ Δσc / γMf",
    "aashto_fatigue_1": "γ · Δf ≤ (ΔF)TH",
    "aashto_fatigue_2": "γ · Δf ≤ (ΔF)n = (A / N)^(1/3)",
}


@dataclass(frozen=True)
class Check:
    """A row of `code_checks`, and its rows of `code_factors`."""

    row: Row
    factors: list[Row]

    @property
    def condition(self) -> str:
        return _CONDITIONS.get(self.row["check"], "")

    @property
    def title(self) -> str:
        return _CHECK_TITLES.get(self.row["check"], str(self.row["check"]).replace("_", " ").capitalize())


@dataclass(frozen=True)
class Sheet:
    """The rows are those of the governing case, and empty where the detail has none."""

    life: Row
    crossing: Row
    gauge: Row
    sketch: Markup | None
    #: The worst truck's rows, and its static effect written as a sum.
    axles: list[Row]
    truck_sum: str
    bins: list[Row]
    total_cycles: float
    total_damage: str
    stress_formula: str
    curve_formulas: list[str]
    curve_source: str
    size_factor: float
    steps: list[Step]
    reliability: Row
    checks: list[Check]
    given: list[tuple[str, str]]
    defaults: list[tuple[str, str]]
    is_deck: bool


def sheet_of(tables: Scope, verdict: Row, study: Scope, about: Mapping[str, Any]) -> Sheet | None:
    """`tables` are the bridge's and `study` all tables; `about` is the provenance. None without a life."""
    whose = {"detail": verdict["detail"], "traffic": verdict.get("traffic")}
    on_curve = whose | {"curve": verdict.get("curve")}
    life, factors = (
        _first(tables[name], **on_curve, adtt=verdict.get("adtt")) for name in ("damage", "life_factors")
    )
    if not (life and factors):
        return None
    bridge = about["config"]["bridges"][verdict["bridge"]]
    is_deck = verdict["detail"] not in bridge.get("details", {})
    detail = bridge["deck"] if is_deck else bridge["details"][verdict["detail"]]
    crossing, axles = _first(tables["crossings"], **whose), where(tables["worst_trucks"], **whose)
    bins, segments = (where(tables[name], **on_curve) for name in ("damage_bins", "curve_segments"))
    total = sum(row["damage"] for row in bins)
    sketch = drawing.deck_section(detail, life.get("girder")) if is_deck else None
    if crossing:
        lanes = where(study["traffic_lanes"], traffic=whose["traffic"])
        sketch = _beam(bridge, detail, crossing, lanes, where(tables["influence_lines"], **whose), axles)
    of_beta = {key: verdict.get(f"beta_{key}") for key in ("traffic", "curve", "adtt")}
    return Sheet(
        life=life,
        crossing=crossing,
        gauge=_first(tables["measured_details"], **whose),
        sketch=sketch,
        axles=axles,
        truck_sum=_truck_sum(axles),
        bins=bins,
        total_cycles=sum(row["cycles"] for row in bins),
        total_damage=figure(total),
        stress_formula=stress_formula(factors, (crossing.get("unit") or "") if crossing else "MPa"),
        curve_formulas=curve_formulas(segments),
        curve_source=segments[0]["source"],
        size_factor=factors["size_factor"],
        steps=life_steps(total, factors, life),
        reliability=_first(tables["reliability"], detail=verdict["detail"], **of_beta),
        checks=_checks(tables, verdict["detail"]),
        given=inputs.given_values(bridge, detail),
        defaults=list(inputs.default_values(bridge, detail)),
        is_deck=is_deck,
    )


def _first(rows: list[Row], **values: Any) -> Row:
    return next(iter(where(rows, **values)), {})


def _beam(
    bridge: Mapping[str, Any],
    detail: Mapping[str, Any],
    crossing: Row,
    lanes: list[Row],
    points: list[Row],
    axles: list[Row],
) -> Markup:
    """The influence line is that of the truck's lane."""
    shares, centres = (detail.get(key) or {} for key in ("lane_shares", "lane_centres"))
    captions = []
    for lane in lanes:
        number, parts = lane["lane"], []
        if numbers.known(lane.get("share")):
            parts.append(f"{numbers.percent(100 * lane['share'])}% of the trucks")
        enters = (lane.get("enters_at") or "").removesuffix(" end")
        if bridge.get("reversed_lanes") is not None:
            enters = "right" if number in bridge["reversed_lanes"] else "left"
        parts += [f"from the {enters}"] * (enters in ("left", "right"))
        parts += [f"centre at y = {centre:g} m" for key, centre in centres.items() if int(key) == number]
        parts += [f"share of the load {share:g}" for key, share in shares.items() if int(key) == number]
        captions.append(f"{number}: {', '.join(parts)}")
    shown = axles[0]["lane"] if axles else next(iter(distinct(points, "lane")), None)
    line = [row for row in points if row.get("lane") in (None, shown)]
    return drawing.beam_sketch(
        bridge["spans"], crossing.get("at"), captions, line, axles, crossing.get("unit") or ""
    )


def _truck_sum(axles: list[Row]) -> str:
    terms = " + ".join(f"{row['load']:.1f} × {figure(row['ordinate'])}" for row in axles if row["ordinate"])
    return f"{terms} = {figure(sum(row['load'] * row['ordinate'] for row in axles))}"


def _checks(tables: Scope, detail: str) -> list[Check]:
    """Each check in its worst case."""
    checks = []
    for rows in grouped(where(tables["code_checks"], detail=detail), "check").values():
        worst = max(rows, key=lambda row: (row.get("passes") is False, row.get("utilisation") or 0))
        case = {key: worst.get(key) for key in ("detail", "traffic", "check", "curve", "adtt")}
        checks.append(Check(worst, where(tables["code_factors"], **case)))
    return checks
