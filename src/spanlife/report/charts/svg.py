"""Writes a page as SVG, with its text as text."""

from collections.abc import Sequence
from html import escape

from spanlife.report.charts.shapes import EDGE_WIDTH, Circle, Line, Page, Point, Shape, Text, Window


def as_svg(page: Page) -> str:
    width, height = map(_number, page.size)
    parts = [*map(_window, page.windows), *(_text(text) for text in page.texts if text.text)]
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}pt" height="{height}pt" '
        f'viewBox="0 0 {width} {height}" font-family="Helvetica,Arial,sans-serif" '
        f'stroke-width="{EDGE_WIDTH}" stroke-linejoin="round"><rect width="100%" height="100%" fill="#fff"/>'
        f"{''.join(parts)}</svg>"
    )


def _window(window: Window) -> str:
    x, y, width, height = map(_number, (*window.corner, *window.size))
    return (
        f'<svg x="{x}" y="{y}" width="{width}" height="{height}">{"".join(map(_shape, window.shapes))}</svg>'
    )


def _shape(shape: Shape) -> str:
    if isinstance(shape, Line):
        dashes = f' stroke-dasharray="{" ".join(map(_number, shape.dashes))}"' if shape.dashes else ""
        stroke = f'stroke="{shape.colour}" stroke-width="{shape.width}"{dashes}'
        return f'<polyline points="{_points(shape.points)}" fill="none" {stroke}/>'
    paint = f'fill="{shape.fill or "none"}"' + (f' stroke="{shape.edge}"' if shape.edge else "")
    if isinstance(shape, Circle):
        x, y = map(_number, shape.centre)
        return f'<circle cx="{x}" cy="{y}" r="{_number(shape.radius)}" {paint}/>'
    return f'<polygon points="{_points(shape.points)}" {paint}/>'


def _text(text: Text) -> str:
    x, y = map(_number, text.at)
    manner = f' text-anchor="{text.anchor}"' * (text.anchor != "start") + ' font-weight="bold"' * text.bold
    manner += f' transform="rotate(-90 {x} {y})"' * text.upright
    manner += f' fill="{text.colour}" font-size="{text.size}"'
    return f'<text x="{x}" y="{y}"{manner}>{escape(text.text)}</text>'


def _points(points: Sequence[Point]) -> str:
    return " ".join(f"{_number(x)},{_number(y)}" for x, y in points)


def _number(value: float) -> str:
    return f"{value:.1f}".removesuffix(".0")
