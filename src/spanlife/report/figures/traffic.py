"""Draws a traffic's statistics (Carneiro et al. 2021, section 3.2)."""

import math
from collections.abc import Iterator

from spanlife.core.table_spec import Row
from spanlife.report.charts.axes import Axis, linear_axis, log_axis, named_rows
from spanlife.report.charts.chart import BLUE, INK, MUTED, Chart, Panel, Style, short
from spanlife.results.scope import Scope, grouped

_MOST_CLASSES = 12
#: With more days than this, there is no room for a gap between their bars.
_MOST_SEPARATE_DAYS = 62
_WHOLE_DAY_HOURS = 23.5
_WEIGHTS = {"gross": "Gross weight", "axle": "Every axle"}


def draw(scope: Scope, labels: dict[str, str]) -> Iterator[Chart]:
    title, days = f"traffic {labels.get('traffic', '')}", scope["traffic_days"]
    panels = [_days(days, scope.first("traffic")["synthetic"])] if days else []
    if classes := [row for row in scope["traffic_classes"] if row["trucks"]]:
        panels.append(_classes(classes))
    if panels:
        caption = "The trucks as counted: a day that was recorded only in part is not scaled up."
        yield Chart("volume", title, caption if days else "The trucks' classes.", panels, 166)
    if weights := grouped(scope["traffic_weights"], "quantity"):
        panels = [_histogram(_WEIGHTS.get(name, name.capitalize()), rows) for name, rows in weights.items()]
        caption = (
            "Weights of the kept trucks. The counts are logarithmic, as the rare heavy ones do the damage."
        )
        yield Chart("weights", title, caption, panels, 97)


def _days(rows: list[Row], synthetic: bool) -> Panel:
    """The lanes are stacked from the first up. Days without any recording are left out."""
    days, lanes = grouped(rows, "date"), list(grouped(rows, "lane"))
    dates, totals = list(days), [sum(row["trucks"] for row in own) for own in days.values()]
    shown = range(0, len(days), math.ceil(len(days) / 4))
    ticks = [(place, str(place + 1) if synthetic else dates[place]) for place in shown]
    panel = Panel(
        "Trucks by day",
        Axis("Day", -0.6, len(days) - 0.4, ticks),
        linear_axis("Trucks", [0, 5, *totals], 0.08),
        left=58,
    )
    half = 0.44 if len(days) <= _MOST_SEPARATE_DAYS else 0.5
    for place, own in enumerate(days.values()):
        below = 0
        for row in own:
            colour = Style.numbered(lanes.index(row["lane"])).colour
            panel.box(
                (place - half, place + half), (below, below + row["trucks"]), colour, f"lane {row['lane']}"
            )
            below += row["trucks"]
        if own[0]["hours"] < _WHOLE_DAY_HOURS:
            mark = Style(INK, 0, marker="down", inside="")
            panel.draw([(place, below + 0.03 * panel.y.end)], mark, "recorded in part")
    return panel


def _classes(rows: list[Row]) -> Panel:
    bars = [(short(row["class"], 12), 100 * row["share"], BLUE) for row in rows]
    if len(bars) > _MOST_CLASSES:
        rest = bars[_MOST_CLASSES - 1 :]
        bars[_MOST_CLASSES - 1 :] = [(f"{len(rest)} others", sum(share for _, share, _ in rest), MUTED)]
    shares = linear_axis("Share of the trucks, %", [0, *(share for _, share, _ in bars)])
    panel = Panel("Classes", shares, named_rows([name for name, _, _ in bars]), left=79)
    for place, (_, share, colour) in enumerate(bars):
        panel.box((0, share), (place - 0.33, place + 0.33), colour)
    return panel


def _histogram(title: str, rows: list[Row]) -> Panel:
    counts = log_axis("Count", [1, 10, *(row["count"] for row in rows)], 1.6, most=4)
    panel = Panel(title, linear_axis("kN", [0, rows[-1]["upper"]], 0.03, most=5), counts)
    steps = [(row[edge], max(row["count"], counts.start)) for row in rows for edge in ("lower", "upper")]
    panel.draw([(steps[0][0], counts.start), *steps, (steps[-1][0], counts.start)], Style(BLUE, filled=True))
    return panel
