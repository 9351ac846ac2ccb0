"""Paints a page as PNG."""

import math
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from importlib.util import find_spec
from itertools import cycle, pairwise
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

from spanlife.report.charts.shapes import EDGE_WIDTH, Circle, Line, Page, Point, Shape, Text, Window

#: Pixels to a point, at 150 dpi.
_SCALE = 150 / 72
#: Pillow does not smooth the edges of shapes, so they are painted this many times as large and then reduced.
_OVERSAMPLING = 2
_FINE = _SCALE * _OVERSAMPLING
_ANCHORS = {"start": 0.0, "middle": 0.5, "end": 1.0}


def write_png(page: Page, path: Path) -> None:
    image = Image.new("RGB", _pixels(page.size), "white")
    for window in page.windows:
        image.paste(_painted(window), _pixels(window.corner))
    for text in page.texts:
        if text.text:
            _write(image, text)
    image.save(path, "PNG", compress_level=1, dpi=(150, 150))


def _pixels(point: Point) -> tuple[int, int]:
    return round(point[0] * _SCALE), round(point[1] * _SCALE)


def _painted(window: Window) -> Image.Image:
    width, height = _pixels(window.size)
    image = Image.new("RGB", (width * _OVERSAMPLING, height * _OVERSAMPLING), "white")
    pen = ImageDraw.Draw(image)
    for shape in window.shapes:
        _paint(pen, shape)
    return image.reduce(_OVERSAMPLING)


def _paint(pen: ImageDraw.ImageDraw, shape: Shape) -> None:
    edge_width = round(EDGE_WIDTH * _FINE)
    if isinstance(shape, Circle):
        (x, y), radius = shape.centre, shape.radius + EDGE_WIDTH / 2
        pen.ellipse(
            _fine([(x - radius, y - radius), (x + radius, y + radius)]),
            shape.fill or None,
            shape.edge,
            edge_width,
        )
    elif isinstance(shape, Line):
        for stroke in _strokes(shape.points, shape.dashes) if shape.dashes else [shape.points]:
            pen.line(_fine(stroke), shape.colour, round(shape.width * _FINE))
    else:
        if shape.fill and len(shape.points) > 2:
            pen.polygon(_fine(shape.points), shape.fill)
        if shape.edge:
            pen.line(_fine([*shape.points, shape.points[0]]), shape.edge, edge_width)


def _fine(points: Sequence[Point]) -> list[Point]:
    return [(round(x * _FINE), round(y * _FINE)) for x, y in points]


def _strokes(points: Sequence[Point], dashes: Sequence[float]) -> Iterator[list[Point]]:
    """The pieces of a dashed line that are drawn."""
    pattern = cycle(zip(dashes, cycle((True, False))))
    left, drawn = next(pattern)
    piece = [points[0]]
    for start, end in pairwise(points):
        while (length := math.dist(start, end)) > left:
            part = left / length
            start = start[0] + part * (end[0] - start[0]), start[1] + part * (end[1] - start[1])
            if drawn:
                yield [*piece, start]
            piece, (left, drawn) = [start], next(pattern)
        left -= length
        piece.append(end)
    if drawn:
        yield piece


def _write(image: Image.Image, text: Text) -> None:
    mask, ascent = _letters(text.text, text.size, text.bold)
    (x, y), before = _pixels(text.at), round(_ANCHORS[text.anchor] * mask.width)
    if text.upright:
        image.paste(text.colour, (x - ascent, y + before - mask.width), mask.rotate(90, expand=True))
    else:
        image.paste(text.colour, (x - before, y - ascent), mask)


@lru_cache(maxsize=1024)
def _letters(text: str, size: float, bold: bool) -> tuple[Image.Image, int]:
    """A text as a mask, and the depth of its baseline in it. Most labels recur from chart to chart."""
    font = _font(size, bold)
    ascent, descent = font.getmetrics()
    mask = Image.new("L", (math.ceil(font.getlength(text)) + 1, ascent + descent))
    ImageDraw.Draw(mask).text((0, 0), text, 255, font)
    return mask, ascent


@cache
def _font(size: float, bold: bool) -> ImageFont.FreeTypeFont:
    """Matplotlib ships DejaVu Sans, which has Greek letters and superscripts. Finding it needs no import."""
    matplotlib = find_spec("matplotlib")
    assert matplotlib and matplotlib.origin
    folder = Path(matplotlib.origin).parent / "mpl-data" / "fonts" / "ttf"
    file = folder / ("DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf")
    return ImageFont.truetype(file, size * _SCALE, layout_engine=ImageFont.Layout.BASIC)
