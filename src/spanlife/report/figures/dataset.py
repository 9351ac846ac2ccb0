"""Draws a dataset's S-N plots."""

from collections.abc import Iterator

from spanlife.core.numbers import cycles, finite, plain, significant
from spanlife.report.charts.axes import log_axis
from spanlife.report.charts.chart import (
    BLUE,
    INK,
    SHADE,
    VERMILION,
    WHITE,
    Chart,
    Panel,
    Series,
    Style,
    corners,
    points,
)
from spanlife.report.design import design_curve_of, recommended_method, specimen_kind
from spanlife.resistance.curve import SNCurve
from spanlife.resistance.methods import METHODS
from spanlife.results.scope import Scope, distinct, grouped, where

_GREY = "#b9bfc8"
_TESTS = {
    "failure": Style(width=0, marker="circle", size=3.2),
    "retest": Style(width=0, marker="square", size=3.8, inside=_GREY),
    "retest, run-out": Style(width=0, marker="right", size=5, inside=_GREY),
    "run-out": Style(width=0, marker="right", size=5, inside=WHITE),
}
_QUANTILE_DASHES = {0.95: (1.2, 1.6), 0.5: (), 0.05: (4, 2)}


def method_number(method: str) -> int:
    """A method has the same colour, dashes and marker in every chart."""
    return list(METHODS).index(method)


class _Plot:
    """Makes S-N panels that all have the same limits and the same tests."""

    def __init__(self, scope: Scope) -> None:
        self.tests = scope["tests"]
        self._curves = grouped(scope["quantile_curves"], "method", "probability")
        first_tests = [row for row in self.tests if "retest" not in specimen_kind(row)]
        lives = [row["cycles"] for row in first_tests + scope["quantile_curves"] or self.tests]
        # A retest may have had almost no life left, and would crowd all else into a corner.
        crowding = min(lives) / 5
        self.lives = lives + [row["cycles"] for row in self.tests if row["cycles"] > crowding]
        self.x = log_axis("Cycles", self.lives, 1.25)
        stresses = [row["stress"] for row in self.tests]
        lowest, highest = min(stresses), max(stresses)
        fifths = filter(finite, distinct(where(scope["quantile_curves"], probability=0.05), "stress"))
        self._stresses = [max(min([lowest, *fifths]), lowest / 2.5), highest * 1.15]

    def quantile(self, method: str, probability: float, style: Style, label: str) -> list[Series]:
        rows = self._curves.get((method, probability))
        return [Series(points(rows, "cycles", "stress"), style, label)] if rows else []

    def panel(
        self, title: str, curves: list[Series], methods: list[str], lowest: float | None = None
    ) -> Panel:
        """The tests lie over the `curves`. The lives at which any of `methods` extrapolates are shaded."""
        panel = Panel(
            title, self.x, log_axis("Stress range, MPa", [*self._stresses, lowest], 1.08), series=curves
        )
        for kind, style in _TESTS.items():
            if rows := [row for row in self.tests if specimen_kind(row) == kind]:
                panel.draw(points(rows, "cycles", "stress"), style, kind)
        early = [row for row in self.tests if row["cycles"] < self.x.start]
        for stress, rows in grouped(early, "stress").items():
            panel.notes.append(
                (self.x.start, stress, f"← {', '.join(cycles(row['cycles']) for row in rows)}")
            )
        medians = [self._curves.get((method, 0.5), []) for method in methods]
        if tested := list(
            filter(None, (distinct(where(rows, extrapolated=False), "cycles") for rows in medians))
        ):
            for lives in ((self.x.start, max(map(min, tested))), (min(map(max, tested)), self.x.end)):
                area = corners(lives, (panel.y.start, panel.y.end))
                panel.shading.append(Series(area, Style(SHADE, filled=True), "extrapolated"))
        return panel


def curve_points(curve: SNCurve, first: float, last: float) -> list[tuple[float, float]]:
    """The ends of a curve between two lives, and its knees."""
    lives = [first, *(knee for knee in curve.knee_cycles if first < knee < last), last]
    return list(zip(lives, curve.stress(lives).tolist(), strict=True))


def draw(scope: Scope, labels: dict[str, str]) -> Iterator[Chart]:
    if not scope["tests"]:
        return
    plot, name = _Plot(scope), labels.get("dataset", "")
    methods = distinct(scope["quantile_curves"], "method")
    yield _all_methods(plot, name, methods)
    if methods:
        yield _each_method(plot, name, methods, scope)
    if scope["comparison_curves"] or (scope["proposals"] and methods):
        yield _comparison(plot, name, scope)


def _all_methods(plot: _Plot, name: str, methods: list[str]) -> Chart:
    titles = {0.05: "5% curves", 0.5: "Median curves"} if methods else {0.05: "Tests"}
    panels = []
    for probability, title in titles.items():
        curves = []
        for method in methods:
            curves += plot.quantile(
                method, probability, Style.numbered(method_number(method), marker=""), method
            )
        panels.append(plot.panel(title, curves, methods))
    caption = "All methods on the same tests. In the shaded lives, at least one of them is extrapolated."
    if panels[0].notes:
        caption += " An arrow points to retests that failed sooner than the axis shows."
    return Chart(
        "methods", name, caption if methods else "The tests. No method gives a curve for them.", panels, 223
    )


def _each_method(plot: _Plot, name: str, methods: list[str], scope: Scope) -> Chart:
    designs, chosen = grouped(scope["design_curves"], "method"), recommended_method(scope)
    panels = []
    for method in methods:
        design, curves = designs[method][0], []
        if curve := design_curve_of(design):
            line = curve_points(curve, plot.x.start, plot.x.end)
            curves.append(Series(line, Style(VERMILION, 2.2), "design curve"))
            if knees := line[1:-1]:
                curves.append(Series(knees, Style(VERMILION, 0, marker="diamond"), "knee"))
        for probability, dashes in _QUANTILE_DASHES.items():
            curves += plot.quantile(method, probability, Style(BLUE, 1.1, dashes), f"{probability:.0%}")
        title = f"{method}: {design['status']}" + (", recommended" if method == chosen else "")
        panels.append(plot.panel(title, curves, [method]))
    caption = (
        "Each method's 5, 50 and 95% curves, and the design curve that stands in for its 5% curve. "
        "A curve ends where its model has no positive stress."
    )
    return Chart("fits", name, caption, panels, 151, columns=2 if len(methods) == 4 else 3)


def _comparison(plot: _Plot, name: str, scope: Scope) -> Chart:
    method = recommended_method(scope) or next(iter(distinct(scope["quantile_curves"], "method")), "")
    lines = {
        curve: points(rows, "cycles", "stress")
        for curve, rows in grouped(scope["comparison_curves"], "curve").items()
    }
    for row in where(scope["proposals"], method=method):
        if finite(stress := row["knee_stress"]):
            knee, slopes = row["knee_cycles"], (row["slope"], row["slope_below_knee"])
            label = f"proposed: {significant(stress)} MPa at {cycles(knee)}, slope {plain(slopes[0])}"
            lines[label] = curve_points(
                SNCurve(stress, knee, slopes, (knee,)), min(plot.lives), max(plot.lives)
            )
    curves = plot.quantile(method, 0.05, Style(INK, 1.1), f"5% curve, {method}")
    for number, (label, line) in enumerate(lines.items(), 1):
        curves.append(Series(line, Style.numbered(number, marker=""), label))
    lowest = min((stress for line in lines.values() for life, stress in line if life <= 1e7), default=None)
    panel = plot.panel("Code curves and proposals against the tests", curves, [method], lowest)
    caption = "A curve is on the unsafe side where it lies above the fitted 5% curve."
    return Chart("comparison", name, caption, [panel], 223)
