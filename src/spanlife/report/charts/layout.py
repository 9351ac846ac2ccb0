"""Lays a chart out on its page. All lengths are in points."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby

from spanlife.report.charts.chart import INK, MUTED, Chart, Panel, Style, corners, short
from spanlife.report.charts.shapes import Circle, Line, Page, Point, Polygon, Shape, Text, Window

WIDTH = 691.2
_FONT, _LETTER_WIDTH = 9.0, 5.0
#: The room above the panels, above and below each one, and to the right of each.
_HEAD, _ABOVE, _BELOW, _BESIDE = 22, 23, 38, 14
_LEGEND_ROW, _LEGEND_SAMPLE, _LEGEND_GAP = 15, 24, 20
_GRID, _FRAME, _BASIS = "#d9dde2", "#9aa2ad", "#8a4b00"
#: A point that lies more than this many panels away is drawn as if it lay there.
_FARTHEST = 20
#: The corners of each marker, in its half sizes.
_MARKERS = {
    "square": corners((-1, 1), (-1, 1)),
    "diamond": [(0, -1.3), (1.3, 0), (0, 1.3), (-1.3, 0)],
    "up": [(0, -1.1), (1.1, 1), (-1.1, 1)],
    "down": [(0, 1.1), (1.1, -1), (-1.1, -1)],
    "right": [(1.1, 0), (-1, 1.1), (-1, -1.1)],
}


def lay_out(chart: Chart, basis: str = "") -> Page:
    """`basis` says what is synthetic or assumed, and is stamped on the page."""
    columns = min(chart.columns, len(chart.panels))
    lefts = [panel.left for panel in chart.panels[:columns]]
    width = (WIDTH - sum(lefts) - chart.right) / columns - _BESIDE
    pitch = _ABOVE + chart.height + _BELOW
    page = Page((WIDTH, _HEAD + pitch * math.ceil(len(chart.panels) / columns)))
    page.texts.append(Text((3, 14), short(chart.title, 125 - len(basis) * 6 // 5), MUTED, _FONT))
    if basis:
        page.texts.append(Text((WIDTH - 3, 14), basis.capitalize(), _BASIS, _FONT, "end", bold=True))
    for number, panel in enumerate(chart.panels):
        row, column = divmod(number, columns)
        corner = sum(lefts[: column + 1]) + column * (width + _BESIDE), _HEAD + row * pitch + _ABOVE
        page.windows.append(Window(corner, (width, chart.height), list(_plot(panel, width, chart.height))))
        page.texts += _lettering(panel, page.windows[-1])
    _add_legend(page, chart.panels)
    return page


def _place(panel: Panel, point: Point, width: float, height: float) -> Point | None:
    across, up = panel.x.fraction(point[0]), panel.y.fraction(point[1])
    if across is None or up is None:
        return None
    across, up = (min(max(fraction, -_FARTHEST), _FARTHEST) for fraction in (across, up))
    return across * width, (1 - up) * height


def _plot(panel: Panel, width: float, height: float) -> Iterator[Shape]:
    def placed(points: Sequence[Point]) -> list[Point | None]:
        return [_place(panel, point, width, height) for point in points]

    for series in panel.shading:
        yield from _shapes(placed(series.points), series.style)
    grid = [[(x, panel.y.start), (x, panel.y.end)] for x, _ in panel.x.ticks]
    grid += [[(panel.x.start, y), (panel.x.end, y)] for y, _ in panel.y.ticks]
    for line in grid:
        yield from _shapes(placed(line), Style(_GRID, 0.5))
    for series in panel.series:
        yield from _shapes(placed(series.points), series.style)
    yield Line([(0, 0), (0, height), (width, height)], _FRAME, 1.4)


def _shapes(points: Sequence[Point | None], style: Style) -> Iterator[Shape]:
    runs = [[point for point in run if point] for present, run in groupby(points, bool) if present]
    for run in runs:
        if style.filled:
            yield Polygon(run, style.colour)
        elif style.width and len(run) > 1:
            yield Line(run, style.colour, style.width, [style.width * length for length in style.dashes])
    fill, half = style.colour if style.inside is None else style.inside, style.size / 2
    for x, y in (point for run in runs for point in run if style.marker):
        if style.marker == "circle":
            yield Circle((x, y), half, fill, style.colour)
        else:
            outline = [(x + half * right, y + half * down) for right, down in _MARKERS[style.marker]]
            yield Polygon(outline, fill, style.colour)


def _lettering(panel: Panel, window: Window) -> Iterator[Text]:
    (left, top), (width, height) = window.corner, window.size
    middle, bottom, centred = left + width / 2, top + height, _FONT / 3
    yield Text((left, top - 6), panel.title, INK, 9.5, bold=True)
    yield Text((middle, bottom + 29), panel.x.title, MUTED, _FONT, "middle")
    yield Text((left - 39, top + height / 2), panel.y.title, MUTED, _FONT, "middle", upright=True)
    yield Text((middle, top + height / 2), panel.message, MUTED, _FONT, "middle")
    for x, label in panel.x.ticks:
        if at := _place(panel, (x, panel.y.start), width, height):
            yield Text((left + at[0], bottom + 14), label, MUTED, _FONT, "middle")
    for y, label in panel.y.ticks:
        if at := _place(panel, (panel.x.start, y), width, height):
            yield Text((left - 6, top + at[1] + centred), label, MUTED, _FONT, "end")
    for x, y, note in panel.notes:
        if at := _place(panel, (x, y), width, height):
            yield Text((left + at[0] + 5, top + at[1] + centred), note, INK, 8.5)


def _add_legend(page: Page, panels: Sequence[Panel]) -> None:
    """The legend stands below the panels, and the page grows to hold it."""
    styles: dict[str, Style] = {}
    for series in (series for panel in panels for series in (*panel.series, *panel.shading) if series.label):
        styles.setdefault(series.label, series.style)
    labels = {label: short(label, 60) for label in styles}
    widths = {label: _LEGEND_SAMPLE + _LEGEND_GAP + _LETTER_WIDTH * len(labels[label]) for label in styles}
    rows: list[list[str]] = []
    for label, width in widths.items():
        if not rows or sum(map(widths.__getitem__, rows[-1])) + width > WIDTH:
            rows.append([])
        rows[-1].append(label)
    top = page.size[1]
    for row in rows:
        left = (WIDTH - sum(map(widths.__getitem__, row)) + _LEGEND_GAP) / 2
        for label in row:
            page.windows.append(Window((left, top), (_LEGEND_SAMPLE, _LEGEND_ROW), _sample(styles[label])))
            page.texts.append(Text((left + _LEGEND_SAMPLE + 5, top + 10.5), labels[label], INK, _FONT))
            left += widths[label]
        top += _LEGEND_ROW
    page.size = WIDTH, top + 4


def _sample(style: Style) -> list[Shape]:
    middle = _LEGEND_ROW / 2
    if style.filled:
        return list(_shapes(corners((0, _LEGEND_SAMPLE), (middle - 4, middle + 4)), style))
    line = _shapes([(0, middle), (_LEGEND_SAMPLE, middle)], Style(style.colour, style.width, style.dashes))
    return [*line, *_shapes([(_LEGEND_SAMPLE / 2, middle)], style)]
