"""Writes a subject's charts to its folder."""

from collections.abc import Iterable
from pathlib import Path

from spanlife.report.charts.chart import Chart
from spanlife.report.charts.layout import lay_out
from spanlife.report.charts.png import write_png
from spanlife.report.charts.svg import as_svg
from spanlife.report.figure_index import Entry, write_index
from spanlife.results.layout import slug

_POINTS_PER_INCH = 72


def save(charts: Iterable[Chart], folder: Path, labels: dict[str, str]) -> None:
    """Write each as SVG and PNG. `labels` name the subject, and its `basis` is stamped on every chart."""
    folder.mkdir()
    subject = {key: value for key, value in labels.items() if key != "basis"}
    entries: dict[str, Entry] = {}
    for chart in charts:
        page = lay_out(chart, labels.get("basis", ""))
        file = "-".join([*map(slug, chart.labels.values()), chart.kind])
        while file in entries:
            file += f"-{len(entries)}"
        (folder / f"{file}.svg").write_text(as_svg(page), encoding="utf-8")
        write_png(page, folder / f"{file}.png")
        width, height = (round(length / _POINTS_PER_INCH, 3) for length in page.size)
        entries[file] = Entry(file, chart.kind, {**subject, **chart.labels}, chart.caption, (width, height))
    write_index(folder, list(entries.values()))
