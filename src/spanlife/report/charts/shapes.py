"""What a chart is made of, in points from the top left corner of its page."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

Point = tuple[float, float]


class Line(NamedTuple):
    points: Sequence[Point]
    colour: str
    width: float
    #: The lengths of the strokes and of the gaps, in turn.
    dashes: Sequence[float] = ()


class Polygon(NamedTuple):
    """An empty colour is not painted."""

    points: Sequence[Point]
    fill: str
    edge: str = ""


class Circle(NamedTuple):
    centre: Point
    radius: float
    fill: str
    edge: str


class Text(NamedTuple):
    """`at` is on the baseline. An `upright` text reads from the bottom up."""

    at: Point
    text: str
    colour: str
    size: float
    anchor: Literal["start", "middle", "end"] = "start"
    bold: bool = False
    upright: bool = False


Shape = Line | Polygon | Circle
#: The width of the edge of a polygon or a circle.
EDGE_WIDTH = 0.7


@dataclass
class Window:
    """A part of the page. Its shapes are placed from its own corner, and are cut off at its sides."""

    corner: Point
    size: Point
    shapes: list[Shape] = field(default_factory=list)


@dataclass
class Page:
    size: Point
    windows: list[Window] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)
