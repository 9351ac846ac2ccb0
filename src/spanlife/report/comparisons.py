"""The tables that join several result tables."""

from spanlife.core import numbers
from spanlife.core.table_spec import Row
from spanlife.report.own_tables import columns_of
from spanlife.report.table import Cell, Heading, Table, text
from spanlife.results.scope import Scope, distinct, grouped, where


def strengths(dataset: Scope) -> Table:
    """Every method's strengths, and the code curves' under the 5% ones (Toasa Caiza et al. 2020, Table 4)."""
    rows = dataset["strengths"]
    probabilities, lives = distinct(rows, "probability"), distinct(rows, "cycles")
    table = Table([Heading("Curve", style="name")])
    table.headings += [Heading(numbers.cycles(life)) for _ in probabilities for life in lives]
    table.bands = [
        ("Stress range, MPa, at cycles", 1),
        *((f"{p:.0%} fail", len(lives)) for p in probabilities),
    ]
    for method, own in grouped(rows, "method").items():
        table.lines.append(("", _strength_cells(table, method, own)))
    stands_for = {row["curve"]: row["curve_probability"] for row in dataset["code_comparison"]}
    for curve, own in grouped(dataset["comparison_curves"], "curve").items():
        at = {(stands_for.get(curve), row["cycles"]): text(row, "strengths", "stress") for row in own}
        cells = [Cell(at.get((probability, life), "")) for probability in probabilities for life in lives]
        table.lines.append(("quoted", [Cell(curve, "name"), *cells]))
    return table


def _strength_cells(table: Table, method: str, rows: list[Row]) -> list[Cell]:
    """An empty cell has its reason as a footnote. A note on the whole line goes to its name."""
    known = [row for row in rows if numbers.known(row["stress"])]
    # The note at the longest life says how far the tests reach, and what the curve leans on.
    general = max(known, key=lambda row: row["cycles"])["note"] if known else rows[0]["note"]
    cells = [Cell(method, "word", table.footnote(general))]
    for row in rows:
        note = table.footnote(row["note"]) if known and not numbers.known(row["stress"]) else None
        cells.append(
            Cell(text(row, "strengths", "stress"), "extrapolated" if row["extrapolated"] else "", note)
        )
    return cells


def linearised(dataset: Scope) -> list[Row]:
    """The EN line and the bilinear fits as D'Angelo et al. linearise them in their Table 1."""
    at_1e6 = {
        row["method"]: row["stress"] for row in where(dataset["strengths"], probability=0.05, cycles=1e6)
    }
    return [
        row | {"stress_1e6": at_1e6.get(row["method"])}
        for row in dataset["design_curves"]
        if numbers.known(row.get("paper_slope"))
    ]


def estimates(dataset: Scope) -> Table:
    """A line for each method: its parameters with their intervals, and its diagnostics."""
    table = Table([Heading("Method", style="word"), Heading("Parameters, with 95% intervals", style="text")])
    table.headings.append(Heading("Diagnostics", style="text"))
    table.headings.append(Heading.of(columns_of("fits")["log_likelihood"]))
    diagnostics, fits = grouped(dataset["diagnostics"], "method"), grouped(dataset["fits"], "method")
    for method, rows in grouped(dataset["parameters"], "method").items():
        values = [f"{row['parameter']} = {text(row, 'parameters', 'value')}{_interval(row)}" for row in rows]
        checks = [_diagnostic(row) for row in diagnostics.get(method, [])]
        lists = [Cell("\n".join(part), "list") for part in (values, checks)]
        likelihood = Cell(text(fits[method][0], "fits", "log_likelihood"))
        table.lines.append(("", [Cell(method, "word"), *lists, likelihood]))
    return table


def _diagnostic(row: Row) -> str:
    name = row["name"]
    unit = " MPa" if "limit" in name.split("_") or "strength" in name else ""
    return f"{name.replace('r_hat', 'R-hat').replace('_', ' ')}: {text(row, 'diagnostics', 'value')}{unit}"


def _interval(row: Row) -> str:
    if not (numbers.known(row["lower"]) or numbers.known(row["upper"])):
        return ""
    return f"  ({text(row, 'parameters', 'lower')} to {text(row, 'parameters', 'upper')})"


def girders(detail: Scope) -> list[Row]:
    """Every girder's life beside its β."""
    keys = ("traffic", "girder", "adtt")
    indexes = grouped(detail["reliability_girders"], *keys)
    rows = [indexes.get(tuple(map(row.get, keys)), [{}])[0] | row for row in detail["girder_damage"]]
    return sorted(rows, key=lambda row: row["girder"])


def driving(detail: Scope) -> list[Row]:
    """The random variables that matter, or of which that is not known."""
    return [
        row
        for row in detail["reliability_sensitivity"]
        if row["alpha"] is None or abs(row["alpha"]) >= 0.1 or (row["damage_share"] or 0) >= 0.01
    ]


def girder_checks(bridge: Scope) -> list[Row]:
    """A bridge may have steel details beside its deck, and their checks belong to no girder."""
    return [row for row in bridge["code_checks"] if row.get("girder")]


def worst_checks(bridge: Scope) -> list[Row]:
    checks = grouped(girder_checks(bridge), "check", "detail").values()
    return [max(rows, key=lambda row: row["value"] - row["limit"]) for rows in checks]
