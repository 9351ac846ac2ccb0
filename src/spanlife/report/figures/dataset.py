"""A dataset's S-N plots."""

from collections.abc import Iterator
from typing import Any

from matplotlib.axes import Axes

from spanlife.core.numbers import cycles, finite, plain, significant
from spanlife.report.design import design_curve_of, recommended_method, specimen_kind
from spanlife.report.figures.canvas import (
    BLUE,
    INK,
    SHADE,
    VERMILION,
    Drawing,
    add_legend,
    line_style,
    log_axis,
    panels,
    points,
)
from spanlife.resistance.curve import SNCurve
from spanlife.resistance.methods import METHODS
from spanlife.results.scope import Scope, distinct, grouped, where

_TESTS: dict[str, dict[str, Any]] = {
    "failure": {"marker": "o", "markerfacecolor": INK, "markersize": 3.2},
    "run-out": {"marker": ">", "markerfacecolor": "white", "markersize": 5},
    "retest": {"marker": "s", "markerfacecolor": "#b9bfc8", "markersize": 3.8},
    "retest, run-out": {"marker": ">", "markerfacecolor": "#b9bfc8", "markersize": 5},
}
_QUANTILES = {0.95: (0, (1.2, 1.6)), 0.5: "-", 0.05: (0, (4, 2))}


def method_number(method: str) -> int:
    """A method has the same colour, dashes and marker in every figure."""
    return list(METHODS).index(method)


class _Plot:
    """S-N axes with the same limits and the same tests in every panel."""

    def __init__(self, scope: Scope) -> None:
        self.tests = scope["tests"]
        self.curves = grouped(scope["quantile_curves"], "method", "probability")
        first_tests = [row for row in self.tests if "retest" not in specimen_kind(row)]
        lives = [row["cycles"] for row in first_tests + scope["quantile_curves"] or self.tests]
        # A retest may have had almost no life left, and would crowd all else into a corner.
        self.lives = lives + [row["cycles"] for row in self.tests if row["cycles"] > min(lives) / 5]
        stresses = [row["stress"] for row in self.tests]
        lowest, highest = min(stresses), max(stresses)
        fifths = [
            row["stress"]
            for row in where(scope["quantile_curves"], probability=0.05)
            if finite(row["stress"])
        ]
        self.stresses = [max(min([lowest, *fifths]), lowest / 2.5), highest * 1.15]
        self.legend: dict[str, Any] = {}

    def frame(
        self, ax: Axes, title: str, methods: list[str], lowest: float | None = None
    ) -> tuple[float, float]:
        """Draw the tests, and shade the lives at which any of `methods` extrapolates."""
        first, last = log_axis(ax, "x", self.lives, 1.25)
        log_axis(ax, "y", [*self.stresses, lowest], 1.08)
        ax.set(title=title, xlabel="Cycles", ylabel="Stress range, MPa")
        for kind, rows in sorted(
            grouped([row | {"kind": specimen_kind(row)} for row in self.tests], "kind").items()
        ):
            (self.legend[kind],) = ax.plot(
                *points(rows, "cycles", "stress"), ls="none", color=INK, mew=0.6, zorder=4, **_TESTS[kind]
            )
        for stress, rows in grouped([row for row in self.tests if row["cycles"] < first], "stress").items():
            ax.text(
                first, stress, f"← {', '.join(cycles(row['cycles']) for row in rows)}", va="center", size=7.5
            )
        inside = [
            points(where(self.curves.get((m, 0.5), []), extrapolated=False), "cycles", "cycles")[0]
            for m in methods
        ]
        if inside := [lives for lives in inside if lives]:
            for span in ((first, max(map(min, inside))), (min(map(max, inside)), last)):
                self.legend["extrapolated"] = ax.axvspan(*span, color=SHADE, linewidth=0, zorder=0)
        return first, last

    def quantile(self, ax: Axes, method: str, probability: float, label: str, **style: Any) -> None:
        if rows := self.curves.get((method, probability)):
            (self.legend[label],) = ax.plot(*points(rows, "cycles", "stress"), **style)

    def take_legend(self) -> dict[str, Any]:
        legend, self.legend = self.legend, {}
        return legend


def draw(scope: Scope, labels: dict[str, str]) -> Iterator[Drawing]:
    if not scope["tests"]:
        return
    plot, name = _Plot(scope), labels.get("dataset", "")
    methods = distinct(scope["quantile_curves"], "method")
    yield _all_methods(plot, name, methods)
    if methods:
        yield _each_method(plot, name, methods, scope)
    if scope["comparison_curves"] or (scope["proposals"] and methods):
        yield _comparison(plot, name, scope)


def _all_methods(plot: _Plot, name: str, methods: list[str]) -> Drawing:
    titles = {0.05: "5% curves", 0.5: "Median curves"} if methods else {0.05: "Tests"}
    figure, axes = panels(len(titles), height=3.1)
    for ax, (probability, title) in zip(axes, titles.items(), strict=True):
        plot.frame(ax, title, methods)
        for method in methods:
            plot.quantile(ax, method, probability, method, **line_style(method_number(method)))
    add_legend(figure, plot.take_legend())
    caption = "All methods on the same tests. In the shaded lives, at least one of them is extrapolated."
    if min(row["cycles"] for row in plot.tests) < min(plot.lives):
        caption += " An arrow points to retests that failed sooner than the axis shows."
    return Drawing(
        "methods", figure, name, caption if methods else "The tests. No method gives a curve for them."
    )


def _each_method(plot: _Plot, name: str, methods: list[str], scope: Scope) -> Drawing:
    figure, axes = panels(len(methods), columns=2 if len(methods) == 4 else 3, height=2.1)
    designs, chosen = grouped(scope["design_curves"], "method"), recommended_method(scope)
    for ax, method in zip(axes, methods, strict=True):
        design = designs[method][0]
        title = f"{method}: {design['status']}" + (", recommended" if method == chosen else "")
        first, last = plot.frame(ax, title, [method])
        for probability, dashes in _QUANTILES.items():
            plot.quantile(
                ax, method, probability, f"{probability:.0%}", color=BLUE, linestyle=dashes, linewidth=1.1
            )
        if curve := design_curve_of(design):
            lives = sorted([first, *curve.knee_cycles, last])
            (plot.legend["design curve"],) = ax.plot(
                lives, curve.stress(lives), color=VERMILION, lw=2.2, zorder=1.9
            )
            for knee in curve.knee_cycles:
                (plot.legend["knee"],) = ax.plot(
                    knee, curve.stress(knee), "D", color=VERMILION, markeredgecolor="white"
                )
    add_legend(figure, plot.take_legend())
    caption = (
        "Each method's 5, 50 and 95% curves, and its design curve over the 5% curve that it replaces. "
        "A curve ends where its model has no positive stress."
    )
    return Drawing("fits", figure, name, caption)


def _comparison(plot: _Plot, name: str, scope: Scope) -> Drawing:
    figure, (ax,) = panels(1, height=3.1)
    methods = distinct(scope["quantile_curves"], "method")
    method = recommended_method(scope) or next(iter(methods), "")
    lines = {f"{curve} ": rows for curve, rows in grouped(scope["comparison_curves"], "curve").items()}
    for row in where(scope["proposals"], method=method):
        if finite(stress := row["knee_stress"]):
            knee, slopes = row["knee_cycles"], (row["slope"], row["slope_below_knee"])
            curve = SNCurve(stress, knee, slopes, (knee,))
            label = f"proposed: {significant(stress)} MPa at {cycles(knee)}, slope {plain(slopes[0])}"
            lives = sorted([min(plot.lives), knee, max(plot.lives)])
            lines[label] = [{"cycles": life, "stress": float(curve.stress(life))} for life in lives]
    shown = [row["stress"] for rows in lines.values() for row in rows if row["cycles"] <= 1e7]
    plot.frame(ax, "Code curves and proposals against the tests", [method], min(shown, default=None))
    plot.quantile(ax, method, 0.05, f"5% curve, {method}", color=INK, linewidth=1.1)
    for number, (label, rows) in enumerate(lines.items(), 1):
        (plot.legend[label],) = ax.plot(*points(rows, "cycles", "stress"), **line_style(number))
    add_legend(figure, plot.take_legend())
    caption = "A curve is on the unsafe side where it lies above the fitted 5% curve."
    return Drawing("comparison", figure, name, caption)
