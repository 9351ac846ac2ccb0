"""The datasets against each other."""

from collections.abc import Iterator
from typing import Any

from spanlife.core.numbers import finite
from spanlife.core.table_spec import Row
from spanlife.report.design import design_curve_of, recommended_method
from spanlife.report.figures.canvas import (
    INK,
    MARKERS,
    Drawing,
    add_legend,
    line_style,
    log_axis,
    name_rows,
    panels,
    points,
    short,
)
from spanlife.report.figures.dataset import method_number
from spanlife.results.scope import Scope, grouped, where

#: The most curves on one S-N plot, and the most datasets in one figure of strengths: a printed page.
_CURVES, _ROWS = 6, 50
_TITLE = "The datasets against each other"


def draw(scope: Scope, labels: dict[str, str]) -> Iterator[Drawing]:
    datasets = scope.split("dataset")
    chosen = {
        name: row
        for name, own in datasets.items()
        for row in where(own["design_curves"], method=recommended_method(own))
    }
    if 0 < len(chosen) <= _CURVES:
        yield _curves(chosen)
    if any(finite(row["reference_stress"]) for row in scope["design_curves"]):
        ranked = sorted(datasets, key=lambda name: -chosen.get(name, {}).get("reference_stress", 0))
        for start in range(0, len(ranked), _ROWS):
            yield _strengths(scope, ranked[start : start + _ROWS], chosen)


def _curves(chosen: dict[str, Row]) -> Drawing:
    figure, (ax,) = panels(1, height=2.8)
    tested = [row[key] for row in chosen.values() for key in ("shortest_life", "longest_life")]
    first, last = log_axis(ax, "x", [1e5, 1e8, *tested], 1.2)
    legend: dict[str, Any] = {}
    stresses: list[float] = []
    for number, (name, row) in enumerate(chosen.items()):
        curve = design_curve_of(row)
        assert curve is not None
        style = line_style(number)
        for (start, end), weight in (
            ((first, last), 0.8),
            ((row["shortest_life"], row["longest_life"]), 2.4),
        ):
            lives = [start, *(knee for knee in curve.knee_cycles if start < knee < end), end]
            stresses += curve.stress(lives).tolist()
            (line,) = ax.plot(lives, curve.stress(lives), linewidth=weight, **style)
        legend[f"{name}/{row['method']}"] = line
    log_axis(ax, "y", stresses, 1.05)
    ax.set(title="Recommended design curves", xlabel="Cycles", ylabel="Stress range, MPa")
    add_legend(figure, legend)
    return Drawing(
        "curves", figure, _TITLE, "A curve is thick over the tested lives, and thin where it is extrapolated."
    )


def _strengths(scope: Scope, names: list[str], chosen: dict[str, Row]) -> Drawing:
    figure, (ax,) = panels(1, height=0.2 * len(names) + 0.3, left=2.5, right=0.8)
    log_axis(ax, "x", [row["reference_stress"] for row in scope["design_curves"]], 1.1, most=10)
    name_rows(ax, [short(name, 32) for name in names])
    ax.set(title="Reference stress of the design curve at 2×10⁶ cycles", xlabel="Stress range, MPa")
    places = {name: place for place, name in enumerate(names)}
    rows: list[Row] = [
        row | {"place": places[row["dataset"]]} for row in scope["design_curves"] if row["dataset"] in places
    ]
    legend: dict[str, Any] = {}
    for method, own in grouped(rows, "method").items():
        number = method_number(method)
        style = {
            "color": line_style(number)["color"],
            "marker": MARKERS[number % len(MARKERS)],
            "linestyle": "none",
        }
        (legend[method],) = ax.plot(*points(own, "reference_stress", "place"), **style)
    best = [row for row in rows if row["method"] == chosen.get(row["dataset"], {}).get("method")]
    (legend["recommended"],) = ax.plot(
        *points(best, "reference_stress", "place"), "o", color=INK, mfc="none", ms=11
    )
    for name, place in places.items():
        if name not in chosen or not chosen[name]["shortest_life"] <= 2e6 <= chosen[name]["longest_life"]:
            remark = "extrapolated" if name in chosen else "no curve"
            ax.text(1.01, place, remark, transform=ax.get_yaxis_transform(), va="center", size=8)
    add_legend(figure, legend)
    return Drawing("strengths", figure, _TITLE, "Every method's design curve, ranked by the recommended one.")
