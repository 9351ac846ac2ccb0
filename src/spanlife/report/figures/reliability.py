"""Draws the panels that show a detail's reliability."""

import math
from dataclasses import replace

from spanlife.core import numbers
from spanlife.core.table_spec import Row
from spanlife.report.charts.axes import Axis, linear_axis, log_axis, named_rows
from spanlife.report.charts.chart import BLUE, GREEN, INK, MUTED, WHITE, Chart, Panel, Style, points, short
from spanlife.results.outcomes import lowest_beta, outcomes
from spanlife.results.scope import Scope, busiest, distinct, grouped, where

#: The most variables in a panel of sensitivity factors, and the most letters in their names.
_VARIABLES, _LETTERS = 9, 27
#: β just after an inspection is very high. Its axis ends this far above the target.
_HEADROOM = 2.5
_NO_BETA = "No β: see the table"


def at_adtt(row: Row) -> str:
    """The end of a title; a measured record has no ADTT."""
    return f" at an ADTT of {numbers.trucks(row['adtt'])}" if numbers.known(row.get("adtt")) else ""


def _style(case: Scope, curve: str) -> Style:
    """A curve has the same colour, dashes and marker in all of a detail's panels."""
    return Style.numbered(distinct(case["reliability"], "curve").index(curve))


def indexes(case: Scope) -> list[Panel]:
    """β against the ADTT, where there are several, and against the years in service."""
    rows, yearly = case["reliability"], busiest(case["reliability_years"])
    years = log_axis("Years in service", distinct(yearly, "years"), 1.1, most=6)
    by_years = _indexes(f"β{at_adtt(yearly[0])}" if yearly else "β in service", case, yearly, "years", years)
    if len(volumes := distinct(rows, "adtt")) < 2:
        return [by_years]
    adtts = linear_axis("ADTT, trucks a day", volumes, 0.12, most=5)
    if len(volumes) <= 4:
        adtts = replace(adtts, ticks=[(volume, numbers.trucks(volume)) for volume in volumes])
    return [_indexes(f"β after {numbers.plain(rows[0]['years'])} years", case, rows, "adtt", adtts), by_years]


def _indexes(title: str, case: Scope, rows: list[Row], key: str, axis: Axis) -> Panel:
    if not any(numbers.finite(row.get("beta_exact")) for row in rows):
        return Panel(title, message=_NO_BETA)
    target = rows[0]["target"]
    panel = Panel(title, axis, linear_axis("Exact β", [target, *distinct(rows, "beta_exact")], 0.1))
    for curve, own in grouped(sorted(rows, key=lambda row: row[key]), "curve").items():
        if any(numbers.finite(row.get("beta_exact")) for row in own):
            style = _style(case, curve) if key == "adtt" else replace(_style(case, curve), marker="")
            panel.draw(points(own, key, "beta_exact"), style, curve)
    panel.level(target, Style(INK, 0.9), "target β")
    return panel


def inspections(case: Scope) -> Chart | None:
    """β against the years with the inspections and the plan, for the cases with the lowest β."""
    yearly = grouped(case["inspection_years"], "curve", "adtt")
    inspected = [row for row in case["reliability"] if (row["curve"], row.get("adtt")) in yearly]
    inspected.sort(key=lambda row: row["beta_exact"] if numbers.known(row.get("beta_exact")) else math.inf)
    panels = [_inspected(case, row, yearly[row["curve"], row.get("adtt")]) for row in inspected[:2]]
    caption = (
        "β for a failure by each age. The inspected β counts the past inspections, which found no crack. "
        "A plan is advice, and changes no verdict. A β far above the target lies beyond the axis."
    )
    return Chart("inspections", "", caption, panels, height=180, columns=2) if panels else None


def _inspected(case: Scope, index: Row, rows: list[Row]) -> Panel:
    plain = where(case["reliability_years"], curve=index["curve"], adtt=index.get("adtt"))
    target, future = index["target"], [row for row in rows if row.get("inspection") != "past"]
    betas = [index.get("beta_exact"), *distinct(future, "beta_updated"), target - 1, target + _HEADROOM]
    panel = Panel(
        f"β on {short(index['curve'], 24)}{at_adtt(index)}",
        linear_axis("Years in service", [0, index["years"]], 0.02),
        linear_axis("β", [min(beta, target + _HEADROOM) for beta in betas if numbers.finite(beta)]),
    )
    for row in where(rows, inspection="past"):
        panel.upright(row["years"], Style(MUTED, 1, (1.5, 2)), "past inspection")
    panel.level(target, Style(INK, 0.9), "target β")
    panel.draw(points(plain, "years", "beta_exact"), Style(MUTED, 1.5, (5, 2)), "without inspections")
    if distinct(future, "beta_updated"):
        panel.draw(points(future, "years", "beta_updated"), Style(BLUE), "with the past inspections")
    if distinct(future, "beta_planned"):
        panel.draw(points(future, "years", "beta_planned"), Style(GREEN, 2), "with the plan")
    for method, planned in grouped(where(future, inspection="planned"), "method").items():
        marks = Style(GREEN, 0, marker="diamond", inside=WHITE)
        panel.draw(points(planned, "years", "beta_planned"), marks, f"planned inspection, {method}")
    return panel


def probability_paper(case: Scope) -> Panel:
    rows = case["probability_paper"]
    damages = distinct(rows, "damage") + distinct(rows, "fitted_damage")
    panel = Panel(
        "Lognormal probability paper",
        log_axis("Damage at the age needed", damages, 1.5, most=4),
        linear_axis("Normal score", distinct(rows, "normal_score")),
    )
    for curve, own in grouped(rows, "curve").items():
        style = _style(case, curve)
        panel.draw(points(own, "fitted_damage", "normal_score"), Style(style.colour, 0.8))
        draws = replace(style, width=0, size=3.5, inside="")
        panel.draw(points(own, "damage", "normal_score"), draws, f"draws, {curve}")
    return panel


def sensitivity(case: Scope) -> Panel:
    """The sensitivity factors on the curve with the lowest β."""
    curve = lowest_beta(outcomes([], case["reliability"])).index["curve"]
    rows = [
        row for row in where(case["reliability_sensitivity"], curve=curve) if numbers.finite(row["alpha"])
    ]
    rows = sorted(rows, key=lambda row: -abs(row["alpha"]))[:_VARIABLES]
    if not rows:
        return Panel("Sensitivity factors", message=_NO_BETA)
    names = [row["variable"] if len(row["description"]) > _LETTERS else row["description"] for row in rows]
    panel = Panel(
        "Sensitivity factors",
        linear_axis(f"α, on {short(curve, 26)}", [-1, 1], 0.025),
        named_rows([short(name, _LETTERS) for name in names]),
        left=133,
    )
    for place, row in enumerate(rows):
        panel.box((0, row["alpha"]), (place - 0.3, place + 0.3), _style(case, curve).colour)
    return panel
