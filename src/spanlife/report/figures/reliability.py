"""The panels that show a detail's reliability. Each returns its entries for the legend."""

from typing import Any

from matplotlib.axes import Axes

from spanlife.core import numbers
from spanlife.report.figures.canvas import INK, MARKERS, line_style, log_axis, name_rows, points, say, short
from spanlife.results.outcomes import lowest_beta, outcomes
from spanlife.results.scope import Scope, busiest, distinct, grouped

#: The most variables in a panel of sensitivity factors.
_VARIABLES = 9


def _number(case: Scope, curve: str) -> int:
    """A curve has the same colour, dashes and marker in all of a detail's panels."""
    return distinct(case["reliability"], "curve").index(curve)


def indexes(by_adtt: Axes, by_years: Axes, case: Scope) -> dict[str, Any]:
    rows, yearly = case["reliability"], busiest(case["reliability_years"])
    when = f"after {numbers.plain(rows[0]['years'])} years" if rows else "at the design life"
    by_adtt.set(title=f"β {when}", xlabel="ADTT, trucks a day", ylabel="Exact β")
    by_years.set(title="β in service", xlabel="Years in service", ylabel="Exact β")
    legend: dict[str, Any] = {}
    for ax, own, key in ((by_adtt, rows, "adtt"), (by_years, yearly, "years")):
        if not any(numbers.finite(row["beta_exact"]) for row in own):
            say(ax, "No β: see the table")
            continue
        for curve, members in grouped(sorted(own, key=lambda row: row[key]), "curve").items():
            if not any(numbers.finite(row["beta_exact"]) for row in members):
                continue
            number = _number(case, curve)
            marker = MARKERS[number % len(MARKERS)] if key == "adtt" else None
            (line,) = ax.plot(*points(members, key, "beta_exact"), marker=marker, **line_style(number))
            legend.setdefault(f"{curve} ", line)
        legend["target"] = ax.axhline(own[0]["target"], color=INK, linewidth=0.9)
        ax.locator_params(nbins=5)
        ax.margins(y=0.1)
        if key == "years":
            log_axis(ax, "x", distinct(own, "years"), 1.1, most=6)
            ax.set_title(f"β at an ADTT of {numbers.trucks(own[0]['adtt'])}")
        elif len(volumes := distinct(own, "adtt")) <= 4:
            ax.set_xticks(volumes, map(numbers.trucks, volumes))
            ax.margins(x=0.12)
    return legend


def probability_paper(ax: Axes, case: Scope) -> dict[str, Any]:
    rows = case["probability_paper"]
    ax.set(title="Lognormal probability paper", xlabel="Damage in the design life", ylabel="Normal score")
    log_axis(ax, "x", [row[key] for row in rows for key in ("damage", "fitted_damage")], 1.5, most=4)
    ax.locator_params("y", nbins=5)
    legend = {}
    for curve, members in grouped(rows, "curve").items():
        number = _number(case, curve)
        colour, marker = line_style(number)["color"], MARKERS[number % len(MARKERS)]
        ax.plot(*points(members, "fitted_damage", "normal_score"), color=colour, linewidth=0.8)
        (legend[f"draws, {curve}"],) = ax.plot(
            *points(members, "damage", "normal_score"), marker, color=colour, mfc="none", ms=3.5, mew=0.7
        )
    return legend


def sensitivity(ax: Axes, case: Scope) -> dict[str, Any]:
    """For the curve with the lowest β."""
    curve = lowest_beta(outcomes([], case["reliability"])).index["curve"]
    rows = [
        row
        for row in grouped(case["reliability_sensitivity"], "curve").get(curve, [])
        if numbers.finite(row["alpha"])
    ]
    rows = sorted(rows, key=lambda row: -abs(row["alpha"]))[:_VARIABLES]
    ax.set(title="Sensitivity factors", xlabel=f"α, on {short(curve, 26)}")
    if not rows:
        say(ax, "No β: see the table")
        return {}
    ax.barh(
        range(len(rows)), [row["alpha"] for row in rows], 0.6, color=line_style(_number(case, curve))["color"]
    )
    name_rows(
        ax,
        [short(row["variable"] if len(row["description"]) > 27 else row["description"], 27) for row in rows],
    )
    ax.set(xlim=(-1.05, 1.05), xticks=[-1, -0.5, 0, 0.5, 1])
    return {}
