"""A traffic's statistics (Carneiro et al. 2021, section 3.2)."""

from collections.abc import Iterator
from typing import Any

from matplotlib.axes import Axes

from spanlife.core.numbers import plain
from spanlife.core.table_spec import Row
from spanlife.report.figures.canvas import (
    BLUE,
    MUTED,
    Drawing,
    add_legend,
    line_style,
    log_axis,
    name_rows,
    panels,
    short,
)
from spanlife.results.scope import Scope, grouped

_CLASSES = 12
_HATCHES = ("", "////", "....", "\\\\\\\\", "xxxx", "----")
_WEIGHTS = {"gross": "Gross weight", "axle": "Every axle"}


def draw(scope: Scope, labels: dict[str, str]) -> Iterator[Drawing]:
    title = f"traffic {labels.get('traffic', '')}"
    classes = [row for row in scope["traffic_classes"] if row["trucks"]]
    if count := bool(scope["traffic_days"]) + bool(classes):
        figure, axes = panels(count, height=2.3, left=[0.8, 1.1][:count])
        if classes:
            _classes(axes[-1], classes)
        if scope["traffic_days"]:
            add_legend(figure, _days(axes[0], scope["traffic_days"], scope.first("traffic")["synthetic"]))
        caption = "The trucks as counted: a day that was recorded only in part is pale, and is not scaled up."
        yield Drawing("volume", figure, title, caption if scope["traffic_days"] else "The trucks' classes.")
    if weights := grouped(scope["traffic_weights"], "quantity"):
        figure, axes = panels(len(weights), height=1.35)
        for ax, (quantity, rows) in zip(axes, weights.items(), strict=True):
            _histogram(ax, _WEIGHTS.get(quantity, quantity.capitalize()), rows)
        caption = (
            "Weights of the kept trucks. The counts are logarithmic, as the rare heavy ones do the damage."
        )
        yield Drawing("weights", figure, title, caption)


def _days(ax: Axes, rows: list[Row], synthetic: bool) -> dict[str, Any]:
    """Stacked by lane. The days are in order, and those without any recording are left out."""
    days = grouped(rows, "date")
    dates, edges = list(days), [place - 0.5 for place in range(len(days) + 1)]
    legend, base = {}, [0] * len(days)
    for number, (lane, own) in enumerate(grouped(rows, "lane").items()):
        trucks = {row["date"]: row["trucks"] for row in own}
        top = [below + trucks.get(date, 0) for date, below in zip(dates, base, strict=True)]
        style = {"facecolor": line_style(number)["color"], "hatch": _HATCHES[number % len(_HATCHES)]}
        legend[f"lane {lane}"] = ax.stairs(top, edges, baseline=base, fill=True, ec="white", lw=0, **style)
        base = top
    pale = [total * (own[0]["hours"] < 23.5) for total, own in zip(base, days.values(), strict=True)]
    ax.stairs(pale, edges, fill=True, color="white", alpha=0.55, linewidth=0)
    if len(days) <= 62:
        ax.vlines(edges, 0, max(base), color="white", linewidth=1.2)
    shown = range(0, len(days), -(-len(days) // 4))
    ax.set_xticks(shown, [str(place + 1) if synthetic else dates[place] for place in shown])
    ax.set(title="Trucks by day", xlabel="Day", ylabel="Trucks", ylim=(0, 1.05 * max(*base, 1)))
    ax.locator_params("y", nbins=5, integer=True)
    ax.yaxis.set_major_formatter(lambda value, place: plain(value))
    ax.grid(False, axis="x")
    return legend


def _classes(ax: Axes, rows: list[Row]) -> None:
    names, shares = [short(row["class"], 12) for row in rows], [100 * row["share"] for row in rows]
    colours = [BLUE] * min(len(rows), _CLASSES)
    if len(rows) > _CLASSES:
        names[_CLASSES - 1 :], colours[-1] = [f"{len(rows) - _CLASSES + 1} others"], MUTED
        shares[_CLASSES - 1 :] = [sum(shares[_CLASSES - 1 :])]
    ax.barh(range(len(names)), shares, 0.65, color=colours)
    name_rows(ax, names)
    ax.set(title="Classes", xlabel="Share of the trucks, %")
    ax.locator_params("x", nbins=6)
    ax.grid(False, axis="y")


def _histogram(ax: Axes, title: str, rows: list[Row]) -> None:
    counts = [row["count"] for row in rows]
    floor, _ = log_axis(ax, "y", [1, 10, *counts], 1.6, most=4)
    edges = [rows[0]["lower"], *(row["upper"] for row in rows)]
    ax.stairs([max(count, floor) for count in counts], edges, baseline=floor, fill=True, color=BLUE)
    ax.set(title=title, xlabel="kN", ylabel="Count", xlim=(0, 1.03 * edges[-1]))
    ax.locator_params("x", nbins=4)
