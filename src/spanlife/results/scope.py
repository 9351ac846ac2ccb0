"""A study's tables, or the part of them that belongs to one subject."""

from collections.abc import Iterable, Mapping
from typing import Any

from spanlife.core.table_spec import Row


class Scope:
    """`scope["fits"]` is a table's rows, and empty where there is no such table."""

    def __init__(self, tables: Mapping[str, list[Row]]) -> None:
        self._tables = tables

    def __getitem__(self, name: str) -> list[Row]:
        return self._tables.get(name, [])

    def first(self, name: str) -> Row:
        return next(iter(self[name]), {})

    def split(self, *keys: str) -> dict[Any, "Scope"]:
        """By the values of these columns, as `grouped` does it. Rows without them are left out."""
        parts: dict[Any, dict[str, list[Row]]] = {}
        for name, rows in self._tables.items():
            for value, members in grouped(rows, *keys).items():
                if all(members[0].get(key) is not None for key in keys):
                    parts.setdefault(value, {})[name] = members
        return {value: Scope(tables) for value, tables in parts.items()}


def grouped(rows: Iterable[Row], *keys: str) -> dict[Any, list[Row]]:
    """Rows by one column's value, or by a tuple of several, in order of appearance."""
    groups: dict[Any, list[Row]] = {}
    for row in rows:
        groups.setdefault(row.get(keys[0]) if len(keys) == 1 else tuple(map(row.get, keys)), []).append(row)
    return groups


def where(rows: Iterable[Row], **values: Any) -> list[Row]:
    return [row for row in rows if all(row.get(key) == value for key, value in values.items())]


def distinct(rows: Iterable[Row], key: str) -> list[Any]:
    """The values that a column takes, in order of appearance."""
    return [value for value in dict.fromkeys(row.get(key) for row in rows) if value not in (None, "")]


def busiest(rows: list[Row]) -> list[Row]:
    """The rows at the highest ADTT."""
    return where(rows, adtt=max(distinct(rows, "adtt"), default=None))
