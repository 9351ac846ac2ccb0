"""Declares the tables that only the report has, and finds the columns of any table."""

from functools import cache

from spanlife.core.table_spec import ADTT, BRIDGE, CURVE, DATASET, DETAIL, METHOD, TRAFFIC, Column, Format
from spanlife.results.tables import TABLES


def _column(name: str, heading: str, format: Format = Format.PLAIN, unit: str = "") -> Column:
    return Column(name, heading, "", unit, format)


def _spread(format: Format, unit: str) -> tuple[Column, ...]:
    return (
        _column("shortest", "Shortest life", format, unit),
        _column("shortest_method", "by", Format.WORD),
        _column("longest", "Longest life", format, unit),
        _column("longest_method", "by", Format.WORD),
        _column("factor", "Factor", Format.DIGITS),
    )


_KIND, _NAME = _column("kind", "Kind", Format.WORD), _column("name", "Name", Format.NAME)
_OWN = {
    "life_spreads": _spread(Format.LIFE, "years"),
    "cycle_spreads": (_column("level", "Level", Format.WORD), *_spread(Format.CYCLES, "cycles")),
    "linearised": (_column("stress_1e6", "5% stress at 10⁶", Format.STRESS, "MPa"),),
    "service": (
        _column("load_factor", "Partial factor γFf"),
        _column("strength_factor", "Partial factor γMf"),
        _column("years_served", "Already served", unit="years"),
        _column("traffic_growth", "Yearly growth of traffic", Format.SHARE, "%"),
        _column("past_growth", "Yearly growth so far", Format.SHARE, "%"),
    ),
    "origins": (_KIND, _NAME, _column("origin", "Declared as", Format.NAME)),
    "inputs": (
        _column("owner", "Input of", Format.TEXT),
        _column("file", "File", Format.TEXT),
        _column("bytes", "Size", unit="bytes"),
        _column("sha256", "SHA-256", Format.TEXT),
    ),
    "input_changes": (
        _KIND,
        _NAME,
        _column("change", "Change", Format.WORD),
        _column("before", "Before", Format.TEXT),
        _column("after", "After", Format.TEXT),
    ),
    "result_changes": (
        *(DATASET, METHOD, BRIDGE, DETAIL, TRAFFIC, CURVE, ADTT),
        _column("quantity", "Quantity", Format.NAME),
        *(_column(name, name.capitalize()) for name in ("before", "after", "move")),
    ),
}


@cache
def columns_of(tables: str) -> dict[str, Column]:
    """The columns of a table, or of several whose rows are joined; `tables` has their names and spaces."""
    return {
        column.name: column
        for name in tables.split()
        for column in (_OWN[name] if name in _OWN else TABLES[name].columns.values())
    }
