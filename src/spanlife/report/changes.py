"""Words what has changed since the previous results."""

import math

from spanlife.core import numbers
from spanlife.core.numbers import known
from spanlife.core.table_spec import Row
from spanlife.report.own_tables import columns_of
from spanlife.report.table import text
from spanlife.results.scope import grouped, where

#: A change in a stock's traffic moves every one of its results. The report lists no more than this.
MOST_LISTED = 500


def largest_moves(changes: list[Row]) -> list[str]:
    """The largest change of a design strength, of a life and of an exact β, each as a phrase."""
    phrases = []
    for quantity, name in (
        ("reference_stress", "design strength"),
        ("life_years", "life"),
        ("beta_exact", "β"),
    ):
        measure, decimals, unit = ("difference", 2, "") if name == "β" else ("percent", 1, "%")
        rows = where(changes, quantity=quantity)
        sizes = [row[measure] for row in rows if known(row[measure])]
        sizes += [-100.0 for row in rows if row["before"] == math.inf and known(row["after"]) and unit]
        if sizes:
            phrases.append(f"{name} {numbers.signed(max(sizes, key=abs), decimals)}{unit}")
    return phrases


def changed_inputs(changes: list[Row]) -> list[Row]:
    """A file's checksum is cut to what tells two apart."""
    return [
        row
        | {side: f"{row[side][:12]}…" for side in ("before", "after") if row["kind"] == "file" and row[side]}
        for row in changes
    ]


def moves(changes: list[Row]) -> list[Row]:
    """What moved, written as its own column writes it. Verdicts come first; a case's rows stay together."""
    first = sorted(changes, key=lambda row: row["quantity"] != "verdict")
    cases = grouped(first[:MOST_LISTED], "dataset", "method", "bridge", "detail", "traffic", "curve", "adtt")
    return [
        row
        | {
            side: text({row["quantity"]: row[side]}, row["table"], row["quantity"])
            for side in ("before", "after")
        }
        | {"quantity": columns_of(row["table"])[row["quantity"]].title, "move": _move(row)}
        for rows in cases.values()
        for row in rows
    ]


def _move(row: Row) -> str:
    if row["change"] != "changed":
        return row["change"]
    if row["table"] == "reliability" and numbers.known(row["difference"]):
        return numbers.signed(row["difference"], 2)
    return f"{numbers.signed(row['percent'])}%" if numbers.known(row["percent"]) else ""
