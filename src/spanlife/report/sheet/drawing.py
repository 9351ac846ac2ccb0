"""Draws the sheet's sketch as a small inline SVG: the lanes, the beam, and the influence line with
a truck.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Any

from markupsafe import Markup

from spanlife.core import numbers
from spanlife.core.table_spec import Row
from spanlife.report.charts.chart import BLUE, INK, MUTED, SHADE, VERMILION

#: Sizes are in points. The drawing has the width of a printed page, with room for labels at both sides.
WIDTH, LEFT, RIGHT = 520, 58, 14
FONT, LANE_HEIGHT, LINE_HEIGHT, AXLE_HEIGHT = 7.5, 11, 44, 17
#: The room that a label of three digits takes.
LABEL_WIDTH = 15
#: More lanes than this would push the sheet off its page; the inputs list them all.
MOST_LANES = 6

Point = tuple[float, float]


@dataclass
class Canvas:
    """x is in metres from `start` to `end`, and y in points from the top. `bottom` grows as parts
    are added.
    """

    start: float
    end: float
    bottom: float = 2
    parts: list[Markup] = field(default_factory=list)

    def at(self, metres: float) -> float:
        return LEFT + (metres - self.start) / (self.end - self.start) * (WIDTH - LEFT - RIGHT)

    def path(
        self, points: Sequence[Point], stroke: str = INK, width: float = 0.7, fill: str = "none"
    ) -> None:
        corners = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
        shape = Markup('<polyline points="{}" stroke="{}" stroke-width="{}" fill="{}"/>')
        self.parts.append(shape.format(corners, stroke, width, fill))

    def box(self, left: float, right: float, top: float, bottom: float, fill: str = SHADE) -> None:
        self.path([(left, top), (right, top), (right, bottom), (left, bottom), (left, top)], "none", 0, fill)

    def text(self, x: float, y: float, words: str, anchor: str = "middle", colour: str = INK) -> None:
        label = Markup('<text x="{:.1f}" y="{:.1f}" text-anchor="{}" fill="{}">{}</text>')
        self.parts.append(label.format(x, y, anchor, colour, words))

    def svg(self, title: str) -> Markup:
        frame = Markup('<svg role="img" aria-label="{}" viewBox="0 0 {} {:.0f}" font-size="{}">{}</svg>')
        return frame.format(title, WIDTH, self.bottom, FONT, Markup("").join(self.parts))


def beam_sketch(
    spans: Sequence[float],
    at: float | None,
    lanes: Sequence[str],
    line: Sequence[Row],
    axles: Sequence[Row],
    unit: str,
) -> Markup:
    """`lanes` are the lanes' captions, `line` the points of an influence line, and `axles` stand on it."""
    places = [0.0, sum(spans), *(row["position"] for row in (*line, *axles))]
    canvas = Canvas(min(places), max(places))
    _plan(canvas, sum(spans), lanes)
    _elevation(canvas, spans, at)
    if any(row["ordinate"] for row in line):
        _influence(canvas, line, axles, unit)
    return canvas.svg("The bridge, its lanes, and the detail's influence line")


def deck_section(deck: Mapping[str, Any], girder: int | None) -> Markup:
    """The cross-section of a deck, given as in config.yaml, with the governing `girder` marked."""
    canvas = Canvas(-deck["width"] / 2, 1.5 * deck["width"], 52)
    canvas.text(0, 24, "Cross-section", "start", MUTED)
    canvas.box(canvas.at(0), canvas.at(deck["width"]), 18, 23, MUTED)
    for lane, centre in deck["lanes"].items():
        x = canvas.at(centre)
        canvas.path([(x - 2.5, 12), (x, 17), (x + 2.5, 12)], BLUE, fill=BLUE)
        canvas.text(x, 9, f"lane {lane}, at {centre:g} m", colour=BLUE)
    for number, axis in enumerate(deck["girders"], 1):
        x, colour = canvas.at(axis), VERMILION if number == girder else MUTED
        canvas.box(x - 2, x + 2, 23, 38, colour)
        canvas.box(x - 6, x + 6, 37, 41, colour)
        canvas.text(x, 50, f"{number} governs" if number == girder else str(number), colour=colour)
    return canvas.svg("The deck's cross-section, with its lanes and girders")


def _plan(canvas: Canvas, length: float, lanes: Sequence[str]) -> None:
    if lanes:
        canvas.text(0, canvas.bottom + 8, "Lanes", "start", MUTED)
    for caption in lanes[:MOST_LANES]:
        canvas.box(canvas.at(0), canvas.at(length), canvas.bottom, canvas.bottom + LANE_HEIGHT - 1)
        canvas.text(canvas.at(0) + 4, canvas.bottom + FONT, caption, "start")
        canvas.bottom += LANE_HEIGHT


def _elevation(canvas: Canvas, spans: Sequence[float], at: float | None) -> None:
    y, supports = canvas.bottom + 15, [0.0, *accumulate(spans)]
    canvas.text(0, y + 3, "Spans", "start", MUTED)
    canvas.path([(canvas.at(0), y), (canvas.at(supports[-1]), y)], width=2.2)
    for x in map(canvas.at, supports):
        canvas.path([(x, y + 1), (x + 4, y + 8), (x - 4, y + 8), (x, y + 1)])
    for left, span in zip(supports, spans, strict=False):
        if canvas.at(left + span) - canvas.at(left) > 2 * LABEL_WIDTH:
            canvas.text(canvas.at(left + span / 2), y + 12, f"{span:g} m")
    if at is not None:
        x = canvas.at(at)
        canvas.path([(x, y - 5), (x, y + 4)], VERMILION, 2)
        on_right = x > WIDTH / 2
        canvas.text(
            x + (-4 if on_right else 4),
            y - 5,
            f"detail, at {at:g} m",
            "end" if on_right else "start",
            VERMILION,
        )
    canvas.bottom = y + 15


def _influence(canvas: Canvas, line: Sequence[Row], axles: Sequence[Row], unit: str) -> None:
    """Positive ordinates point upward."""
    ordinates = [0.0, *(row["ordinate"] for row in line)]
    low, high = min(ordinates), max(ordinates)
    top = canvas.bottom + (AXLE_HEIGHT + FONT if axles else FONT)

    def level(ordinate: float) -> float:
        return top + (high - ordinate) / (high - low) * LINE_HEIGHT

    points = [(canvas.at(row["position"]), level(row["ordinate"])) for row in line]
    canvas.path([(points[0][0], level(0)), *points, (points[-1][0], level(0))], INK, 0.9, SHADE)
    canvas.path([(LEFT, level(0)), (WIDTH - RIGHT, level(0))], MUTED, 0.5)
    canvas.text(0, top + LINE_HEIGHT / 2 - 1, "Influence", "start", MUTED)
    canvas.text(0, top + LINE_HEIGHT / 2 + FONT, f"{unit}/kN" if unit else "per kN", "start", MUTED)
    for extreme in (high, low):
        shown = extreme if abs(extreme) > 1e-9 * (high - low) else 0
        canvas.text(LEFT - 3, level(extreme) + 2.5, numbers.significant(shown), "end")
    for axle in axles:
        x, tip = canvas.at(axle["position"]), level(axle["ordinate"])
        canvas.path([(x, top - AXLE_HEIGHT + 3), (x, tip)], BLUE)
        canvas.path([(x - 1.8, tip - 4.5), (x, tip), (x + 1.8, tip - 4.5)], BLUE, fill=BLUE)
    for x, label in _load_labels(canvas, axles):
        canvas.text(x, top - AXLE_HEIGHT + 1, label, colour=BLUE)
    canvas.bottom = top + LINE_HEIGHT + 4


def _load_labels(canvas: Canvas, axles: Sequence[Row]) -> list[tuple[float, str]]:
    """Axles too close for labels of their own share one, which gives their summed load."""
    groups: list[list[tuple[float, float]]] = []
    for x, load in sorted((canvas.at(row["position"]), row["load"]) for row in axles):
        if not groups or x - groups[-1][-1][0] >= LABEL_WIDTH:
            groups.append([])
        groups[-1].append((x, load))
    return [((group[0][0] + group[-1][0]) / 2, f"{sum(load for _, load in group):.0f}") for group in groups]
