"""Draws a bridge's charts, for each detail under each source of cycles."""

from collections.abc import Iterator
from dataclasses import replace

from spanlife.core import numbers
from spanlife.report.charts.axes import linear_axis, log_axis, named_rows
from spanlife.report.charts.chart import (
    BLUE,
    INK,
    MUTED,
    SHADE,
    VERMILION,
    WHITE,
    Chart,
    Panel,
    Style,
    points,
    short,
)
from spanlife.report.figures import reliability
from spanlife.resistance.curve_names import FittedName, fitted_name
from spanlife.results.scope import Scope, busiest, distinct, grouped

_HEIGHT = 158


def draw(scope: Scope, labels: dict[str, str]) -> Iterator[Chart]:
    for (detail, source), case in scope.split("detail", "traffic").items():
        title = f"{labels.get('bridge', '')} · {detail} · {source}"
        for chart in (
            (_lives(case), _assessment(case), reliability.inspections(case), _diagnostics(case))
            if case["damage"]
            else ()
        ):
            if chart:
                yield replace(chart, title=title, labels={"detail": detail, "traffic": source})


def _lives(case: Scope) -> Chart | None:
    """Every method's life, and under them those on the detail's other curves."""
    methods = busiest(case["method_lives"])
    if not any(numbers.known(row["life_years"]) for row in methods):
        return None
    datasets = distinct(methods, "dataset")
    others = [
        row
        for row in busiest(case["damage"])
        if not ((fitted := fitted_name(row["curve"])) and fitted.dataset in datasets)
    ]
    rows = methods + others
    names = [str(FittedName(short(row["dataset"], 22), row["method"])) for row in methods]
    required = distinct(rows, "required_life")[0]
    lives = [row.get(key) for row in rows for key in ("life_years", "single_slope_life_years")]
    panel = Panel(
        f"Life{reliability.at_adtt(rows[0])}",
        log_axis("Years", [required, *lives], 1.6, most=9),
        named_rows([short(name, 38) for name in names + [row["curve"] for row in others]]),
        left=198,
    )
    beyond = panel.x.end / 1.1
    for place, row in enumerate(rows):
        life, single = row["life_years"], row.get("single_slope_life_years")
        colour, note = BLUE if place < len(methods) else MUTED, "no curve"
        if numbers.known(life):
            note = f"{numbers.life(life, required)} years" + ", weak" * (row.get("status") == "weak")
            if numbers.known(single) and single < 0.99 * life:
                panel.draw([(single, place), (min(life, beyond), place)], Style(colour, 0.8))
                hollow = Style(colour, marker="circle", size=6, inside=WHITE, width=0)
                panel.draw([(single, place)], hollow, "without knee or cut-off")
            marker, label = ("circle", "life") if life < beyond else ("right", "no damage")
            panel.draw([(min(life, beyond), place)], Style(colour, 0, marker=marker, size=7), label)
        panel.notes.append((panel.x.end, place, note))
    panel.upright(required, Style(VERMILION, 1.2, (4, 2)), "life needed")
    caption = "The same detail and the same cycles on every method's design curve."
    return Chart("lives", "", caption, [panel], height=17 * len(rows) + 7, right=104)


def _assessment(case: Scope) -> Chart:
    caption = (
        "The record's stress ranges, and the reliability index. A gap is a β that could not be determined."
    )
    return Chart("assessment", "", caption, [_spectrum(case), *reliability.indexes(case)], _HEIGHT)


def _spectrum(case: Scope) -> Panel:
    """The spectrum is stored in the units of its load effect, and is drawn in MPa."""
    life = case.first("damage")
    title = "Spectrum" + (f", girder {life['girder']}" if life.get("girder") else "")
    steps = sorted(points(case["spectra"], "exceedances", "range"))
    if not (steps and steps[0][1] > 0 and life.get("largest_stress")):
        return Panel(title, message="No cycles")
    factor = life["largest_stress"] / max(size for _, size in steps)
    panel = Panel(
        title,
        log_axis("Recorded cycles at or above", [0.5, *(count for count, _ in steps)], 1.3, most=5),
        linear_axis("Stress range, MPa", [0, life["largest_stress"]], 0.08),
    )
    starts = [panel.x.start, *(count for count, _ in steps[:-1])]
    outline = [
        (count, factor * size)
        for start, (end, size) in zip(starts, steps, strict=True)
        for count in (start, end)
    ]
    panel.draw([(starts[0], 0), *outline, (steps[-1][0], 0)], Style(SHADE, filled=True))
    panel.draw(outline, Style(INK, 1.2))
    return panel


def _diagnostics(case: Scope) -> Chart | None:
    plots = {
        "probability_paper": (
            reliability.probability_paper,
            "On probability paper, a lognormal is straight.",
        ),
        "reliability_sensitivity": (reliability.sensitivity, "A negative α acts as a load."),
        "influence_lines": (_influence, "The influence lines include the lanes' shares."),
    }
    chosen = [plot for table, plot in plots.items() if case[table]]
    caption = " ".join(hint for _, hint in chosen)
    return Chart("diagnostics", "", caption, [plot(case) for plot, _ in chosen], _HEIGHT) if chosen else None


def _influence(case: Scope) -> Panel:
    rows, unit = case["influence_lines"], case.first("crossings").get("unit") or "Effect"
    panel = Panel(
        "Influence line",
        linear_axis("Position, m", distinct(rows, "position")),
        linear_axis(f"{unit} per kN", distinct(rows, "ordinate")),
    )
    for number, (lane, own) in enumerate(grouped(rows, "lane").items()):
        style = Style.numbered(number, colour=INK, width=1.1, marker="")
        panel.draw(points(own, "position", "ordinate"), style, f"lane {lane}" if lane else "every lane")
    return panel
