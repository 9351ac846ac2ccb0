"""A value lands where its axis says, in both kinds of file."""

import math

import pytest
from defusedxml import ElementTree
from PIL import Image

from spanlife.report.charts.axes import Axis, linear_axis, log_axis
from spanlife.report.charts.chart import Chart, Panel, Style
from spanlife.report.charts.layout import lay_out
from spanlife.report.charts.png import write_png
from spanlife.report.charts.svg import as_svg

RED = "#ff0000"


def page_of(points, style):
    panel = Panel("", Axis("", 1, 100, logarithmic=True), Axis("", 0, 8))
    panel.draw(points, style)
    return lay_out(Chart("kind", "", "", [panel], height=100))


def test_a_point_lies_at_its_share_of_each_axis(tmp_path):
    page = page_of([(10, 2)], Style(RED, marker="circle", size=8))
    window = ElementTree.fromstring(as_svg(page)).find("{*}svg")
    left, top, width, height = (float(window.get(key)) for key in ("x", "y", "width", "height"))
    centre = [float(window.find("{*}circle").get(key)) for key in ("cx", "cy")]
    assert centre == pytest.approx([width / 2, 0.75 * height], abs=0.1)
    write_png(page, tmp_path / "a.png")
    with Image.open(tmp_path / "a.png") as image:
        x, y = (round(length * 150 / 72) for length in (left + width / 2, top + 0.75 * height))
        assert [image.getpixel((x + step, y)) for step in (0, 12)] == [(255, 0, 0), (255, 255, 255)]


def test_a_dashed_line_is_painted_over_its_share_of_the_length(tmp_path):
    write_png(page_of([(1, 4), (10, 4), (100, 4)], Style(RED, 2, (3, 1))), tmp_path / "a.png")
    with Image.open(tmp_path / "a.png") as image:
        middle = round(95 * 150 / 72)
        red = [image.getpixel((x, middle))[1] < 128 for x in range(150, 1350)]
    assert sum(red) / len(red) == pytest.approx(0.75, abs=0.05)


@pytest.mark.parametrize("missing", [None, math.nan, math.inf, 0])
def test_a_value_without_a_place_leaves_a_gap(missing):
    svg = as_svg(page_of([(1, 1), (2, 2), (missing, 3), (4, 4), (5, 5)], Style(RED)))
    assert svg.count(f'stroke="{RED}"') == 2


@pytest.mark.parametrize("values", [[], [0], [3.1, 3.1], [-2, 1e-9], [1e-300, 1e300], [math.inf, None, 5]])
@pytest.mark.parametrize("axis_of", [linear_axis, log_axis])
def test_an_axis_can_be_made_of_any_values(axis_of, values):
    axis = axis_of("", values)
    assert axis.start < axis.end
    assert 1 <= len(axis.ticks) <= 7
    assert all(-1e-9 <= axis.fraction(tick) <= 1 + 1e-9 for tick, _ in axis.ticks)
