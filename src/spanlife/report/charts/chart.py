"""What a chart shows, in the units of its data."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from spanlife.report.charts.axes import Axis

INK, MUTED, SHADE, WHITE = "#1c2430", "#5b6573", "#e9ebee", "#ffffff"
#: Okabe and Ito's colours for colour-blind readers. The dashes and markers tell them apart in grey.
BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY = "#0072b2", "#d55e00", "#009e73", "#e69f00", "#cc79a7", "#56b4e9"
_COLOURS = (BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY, MUTED)
_DASHES = ((), (5, 2), (1.2, 1.3), (6, 1.5, 1.2, 1.5), (2.5, 1.5), (7, 1.3, 1.2, 1.3, 1.2, 1.3))
_MARKERS = ("circle", "square", "diamond", "up", "down", "right")


@dataclass(frozen=True)
class Style:
    """Sizes are in points, and `dashes` in widths of the line. A `width` of 0 draws no line.

    A marker is outlined in `colour`, and filled with `inside` if that is given; "" leaves it empty.
    With `filled`, the points are the corners of an area.
    """

    colour: str = INK
    width: float = 1.5
    dashes: tuple[float, ...] = ()
    marker: str = ""
    size: float = 4.5
    inside: str | None = None
    filled: bool = False

    @classmethod
    def numbered(cls, number: int, **changes: Any) -> "Style":
        """The style of the first, second ... of several series."""
        own: dict[str, Any] = {"colour": _COLOURS, "dashes": _DASHES, "marker": _MARKERS}
        return cls(**{key: choices[number % len(choices)] for key, choices in own.items()} | changes)


@dataclass(frozen=True)
class Series:
    """A point without a finite x or y leaves a gap. A series with a `label` is listed in the legend."""

    points: Sequence[tuple[Any, Any]]
    style: Style
    label: str = ""


@dataclass
class Panel:
    """The series are drawn in their order, over the grid; `shading` lies under it.

    `left` is the room for the labels of the y axis, in points. `notes` are texts that start at a point.
    """

    title: str
    x: Axis = field(default_factory=Axis)
    y: Axis = field(default_factory=Axis)
    left: float = 52
    series: list[Series] = field(default_factory=list)
    shading: list[Series] = field(default_factory=list)
    notes: list[tuple[float, float, str]] = field(default_factory=list)
    #: This stands in place of a plot for which there are no numbers.
    message: str = ""

    def draw(self, points: Iterable[tuple[Any, Any]], style: Style, label: str = "") -> None:
        self.series.append(Series(list(points), style, label))

    def level(self, y: float, style: Style, label: str = "") -> None:
        self.draw([(self.x.start, y), (self.x.end, y)], style, label)

    def upright(self, x: float, style: Style, label: str = "") -> None:
        self.draw([(x, self.y.start), (x, self.y.end)], style, label)

    def box(self, xs: tuple[float, float], ys: tuple[float, float], colour: str, label: str = "") -> None:
        self.draw(corners(xs, ys), Style(colour, filled=True), label)


@dataclass(frozen=True)
class Chart:
    """The panels stand in rows of `columns`, each `height` points high, with `right` points left for notes.

    `kind` names the file, and `labels` say which part of the subject it shows, such as a detail.
    """

    kind: str
    title: str
    caption: str
    panels: Sequence[Panel]
    height: float
    columns: int = 3
    right: float = 0
    labels: Mapping[str, str] = field(default_factory=dict)


def corners(xs: tuple[float, float], ys: tuple[float, float]) -> list[tuple[float, float]]:
    return [(xs[0], ys[0]), (xs[1], ys[0]), (xs[1], ys[1]), (xs[0], ys[1])]


def points(rows: Iterable[Mapping[str, Any]], x: str, y: str) -> list[tuple[Any, Any]]:
    """Two columns of a table as a series' points."""
    return [(row.get(x), row.get(y)) for row in rows]


def short(text: Any, length: int = 40) -> str:
    """A user's text on one line, without the characters that SVG cannot hold."""
    text = "".join(letter if letter.isprintable() else " " for letter in str(text))
    return text if len(text) <= length else f"{text[: length // 2]}…{text[len(text) - (length - 1) // 2 :]}"
