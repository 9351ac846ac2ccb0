"""Draws the datasets against each other."""

from collections.abc import Iterator

from spanlife.core.numbers import finite
from spanlife.core.table_spec import Row
from spanlife.report.charts.axes import log_axis, named_rows
from spanlife.report.charts.chart import Chart, Panel, Series, Style, short
from spanlife.report.design import design_curve_of, recommended_method
from spanlife.report.figures.dataset import curve_points, method_number
from spanlife.resistance.curve_names import FittedName
from spanlife.results.scope import Scope, distinct, grouped, where

#: The most curves on one S-N plot, and the most datasets in one chart of strengths: a printed page.
_CURVES, _ROWS = 6, 50
_TITLE = "The datasets against each other"


def draw(scope: Scope, labels: dict[str, str]) -> Iterator[Chart]:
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


def _curves(chosen: dict[str, Row]) -> Chart:
    tested = [row[key] for row in chosen.values() for key in ("shortest_life", "longest_life")]
    lives, series = log_axis("Cycles", [1e5, 1e8, *tested], 1.2), []
    for number, (name, row) in enumerate(chosen.items()):
        curve = design_curve_of(row)
        assert curve is not None
        thin, thick = (Style.numbered(number, width=width, marker="") for width in (0.8, 2.4))
        within = curve_points(curve, row["shortest_life"], row["longest_life"])
        series.append(Series(curve_points(curve, lives.start, lives.end), thin))
        series.append(Series(within, thick, str(FittedName(name, row["method"]))))
    stresses = log_axis("Stress range, MPa", [stress for one in series for _, stress in one.points], 1.05)
    caption = "A curve is thick over the tested lives, and thin where it is extrapolated."
    return Chart(
        "curves", _TITLE, caption, [Panel("Recommended design curves", lives, stresses, series=series)], 202
    )


def _strengths(scope: Scope, names: list[str], chosen: dict[str, Row]) -> Chart:
    panel = Panel(
        "Reference stress of the design curve at 2×10⁶ cycles",
        log_axis("Stress range, MPa", distinct(scope["design_curves"], "reference_stress"), 1.1, most=10),
        named_rows([short(name, 32) for name in names]),
        left=180,
    )
    places = {name: place for place, name in enumerate(names)}
    for method, rows in grouped(scope["design_curves"], "method").items():
        strengths = [(row["reference_stress"], places.get(row["dataset"])) for row in rows]
        panel.draw(strengths, Style.numbered(method_number(method), width=0), method)
    best = [(row["reference_stress"], places.get(name)) for name, row in chosen.items()]
    panel.draw(best, Style(width=0, marker="circle", size=11, inside=""), "recommended")
    for name, place in places.items():
        if name not in chosen or not chosen[name]["shortest_life"] <= 2e6 <= chosen[name]["longest_life"]:
            panel.notes.append((panel.x.end, place, "extrapolated" if name in chosen else "no curve"))
    caption = "Every method's design curve, ranked by the recommended one."
    return Chart("strengths", _TITLE, caption, [panel], height=14.4 * len(names) + 22, right=58)
