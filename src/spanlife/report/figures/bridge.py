"""A bridge's figures, for each detail under each traffic."""

from collections.abc import Iterator
from typing import Any

from matplotlib.axes import Axes

from spanlife.core import numbers
from spanlife.report.figures import reliability
from spanlife.report.figures.canvas import (
    BLUE,
    INK,
    MUTED,
    SHADE,
    VERMILION,
    Drawing,
    add_legend,
    line_style,
    log_axis,
    name_rows,
    panels,
    points,
    say,
    short,
)
from spanlife.results.scope import Scope, busiest, distinct, grouped


def draw(scope: Scope, labels: dict[str, str]) -> Iterator[Drawing]:
    for (detail, traffic), case in scope.split("detail", "traffic").items():
        if not case["damage"]:
            continue
        title = f"{labels.get('bridge', '')} · {detail} · traffic {traffic}"
        for kind, drawn in {"lives": _lives, "assessment": _assessment, "diagnostics": _diagnostics}.items():
            if made := drawn(case):
                yield Drawing(kind, made[0], title, made[1], {"detail": detail, "traffic": traffic})


def _lives(case: Scope) -> tuple[Any, str] | None:
    """Every method's life, and under them those on the detail's other curves."""
    methods = busiest(case["method_lives"])
    if not any(numbers.known(row["life_years"]) for row in methods):
        return None
    fitted = tuple(f"{dataset}/" for dataset in distinct(methods, "dataset"))
    others = [row for row in busiest(case["damage"]) if not row["curve"].startswith(fitted)]
    rows = methods + others
    names = [f"{short(row['dataset'], 22)}/{row['method']}" for row in methods] + [
        row["curve"] for row in others
    ]
    figure, (ax,) = panels(1, height=0.24 * len(rows) + 0.1, left=2.75, right=1.45)
    required = distinct(rows, "design_life")[0]
    lives = [row[key] for row in rows for key in ("life_years", "single_slope_life_years")]
    _, last = log_axis(ax, "x", [required, *lives], 1.6, most=9)
    name_rows(ax, names)
    ax.set(title=f"Life at an ADTT of {numbers.trucks(rows[0]['adtt'])}", xlabel="Years")
    legend: dict[str, Any] = {}
    for place, row in enumerate(rows):
        life, single = row["life_years"], row["single_slope_life_years"]
        colour, text = BLUE if place < len(methods) else MUTED, "no curve"
        if numbers.known(life):
            text = f"{numbers.life(life, required)} years" + ", weak" * (row.get("status") == "weak")
            if single < 0.99 * life:
                ax.plot([single, min(life, last)], [place, place], color=colour, linewidth=0.8)
                (legend["without knee or cut-off"],) = ax.plot(
                    single, place, "o", color=colour, mfc="white", ms=6
                )
            mark = ax.plot(
                min(life, last), place, "o" if life < last else ">", color=colour, ms=7, clip_on=False
            )
            legend.setdefault("life" if life < last else "no damage", mark[0])
        ax.text(1.025, place, text, transform=ax.get_yaxis_transform(), va="center")
    legend["design life"] = ax.axvline(required, color=VERMILION, linestyle="--", linewidth=1.2)
    add_legend(figure, legend)
    return figure, "The same detail and the same traffic on every method's design curve."


def _assessment(case: Scope) -> tuple[Any, str]:
    figure, axes = panels(3, height=2.2)
    legend = _spectrum(axes[0], case) | reliability.indexes(axes[1], axes[2], case)
    add_legend(figure, legend)
    caption = (
        "The record's stress ranges, and the exact β against ADTT and against the years in service. "
        "A gap is a β that could not be determined."
    )
    return figure, caption


def _spectrum(ax: Axes, case: Scope) -> dict[str, Any]:
    """In MPa: a steel detail's spectrum is stored in the units of its load effect."""
    girder = case.first("damage").get("girder")
    ax.set(title="Spectrum" + (f", girder {girder}" if girder else ""))
    ax.set(xlabel="Recorded cycles at or above", ylabel="Stress range, MPa")
    counts, ranges = points(case["spectra"], "exceedances", "range")
    if not ranges or not max(ranges) > 0:
        say(ax, "No cycles")
        return {}
    if case.first("spectra")["unit"] != "MPa":
        factor = case.first("damage")["largest_stress"] / case.first("crossings")["largest_range"]
        ranges = [size * factor for size in ranges]
    first, _ = log_axis(ax, "x", [0.5, *counts], 1.3, most=5)
    counts, ranges = map(list, zip(*sorted(zip(counts, ranges, strict=True)), strict=True))
    counts, ranges = [first, *counts], [ranges[0], *ranges]
    ax.fill_between(counts, ranges, step="pre", color=SHADE, linewidth=0)
    ax.plot(counts, ranges, drawstyle="steps-pre", color=INK, linewidth=1.2)
    ax.set_ylim(0, 1.08 * max(ranges))
    ax.locator_params("y", nbins=5)
    return {}


def _diagnostics(case: Scope) -> tuple[Any, str] | None:
    plots = {
        "probability_paper": (
            reliability.probability_paper,
            0.72,
            "on probability paper, a lognormal is straight",
        ),
        "reliability_sensitivity": (reliability.sensitivity, 1.85, "a negative α acts as a load"),
        "influence_lines": (_influence, 0.72, "the influence lines include the lanes' shares"),
    }
    chosen = [plot for table, plot in plots.items() if case[table]]
    if not chosen:
        return None
    figure, axes = panels(len(chosen), height=2.2, left=[left for _, left, _ in chosen])
    legend: dict[str, Any] = {}
    for ax, (plot, _, _) in zip(axes, chosen, strict=True):
        legend |= plot(ax, case)
    add_legend(figure, legend)
    caption = "; ".join(hint for _, _, hint in chosen)
    return figure, f"{caption[0].upper()}{caption[1:]}."


def _influence(ax: Axes, case: Scope) -> dict[str, Any]:
    unit = case.first("crossings").get("unit") or "Effect"
    ax.set(title="Influence line", xlabel="Position, m", ylabel=f"{unit} per kN")
    ax.locator_params(nbins=5)
    legend = {}
    for number, (lane, rows) in enumerate(grouped(case["influence_lines"], "lane").items()):
        style: dict[str, Any] = line_style(number) | {"color": INK, "linewidth": 1.1}
        (legend[f"lane {lane}" if lane else "every lane"],) = ax.plot(
            *points(rows, "position", "ordinate"), **style
        )
    return legend
