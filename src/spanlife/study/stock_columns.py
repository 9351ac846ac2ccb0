"""Each column of a stock's table gives one key of a bridge or of its detail."""

import re
from collections.abc import Iterable
from difflib import get_close_matches
from functools import cache
from typing import Any

from spanlife.core.errors import InputError, suggest
from spanlife.core.settings import Settings
from spanlife.files.cells import fold
from spanlife.files.headers import Column, Wanted
from spanlife.files.table import Table
from spanlife.reliability.settings import ReliabilityOptions
from spanlife.study.config import Bridge, Detail
from spanlife.study.stock_settings import StockOptions

#: The way to a value within a bridge's entry, such as ("detail", "lane_shares", 2).
Key = tuple[Any, ...]
BRIDGE_NAME, DETAIL_NAME = ("name", "bridge"), ("name", "detail")

_OTHER_NAMES = {
    "bridge": ("bridge name", "bridge id", "bridge no", "bridge number", "bridges"),
    "detail": ("detail name", "detail id", "details"),
    "spans": ("span", "span lengths", "span length"),
    "curves": ("curve", "sn curve", "s n curve"),
    "codes": ("code",),
    "thickness_mm": ("thickness",),
    "note": ("notes", "remark", "remarks", "comment", "comments"),
}
_PER_LANE = re.compile(r"lane (share|centre|center)s? (\d{1,3})")
#: An unread column with one of these words probably bears on the result.
_OF_CONSEQUENCE = re.compile(
    r"\b(?:age|years?|built|opened|baujahr|bouwjaar|a?adt+|trucks?|traffic|growth|life|factor|gamma|γ|shares?"
    r"|lanes?|stress|impact|dynamic|beta|β)\b"
)
#: A header this like a key is taken for a misspelling of it.
_LIKENESS = 0.75


@cache
def annotations() -> dict[Key, Any]:
    """Give the type of every key that a row can set. A key of both a bridge and a detail is the detail's."""
    groups: dict[str, type[Settings]] = {
        "reliability": ReliabilityOptions,
        "bridge": Bridge,
        "detail": Detail,
    }
    by_name = {
        name: ((group, name), field.annotation)
        for group, settings in groups.items()
        for name, field in settings.model_fields.items()
        if name not in ("details", "deck", "reliability")
    }
    return dict(by_name.values())


@cache
def _keys_by_words() -> dict[str, Key]:
    keys = {key[1]: key for key in (BRIDGE_NAME, DETAIL_NAME, *annotations())}
    others = {word: key for name, key in keys.items() for word in _OTHER_NAMES.get(name, ())}
    return others | {fold(name): key for name, key in keys.items()}


def key_named(text: str) -> Key | None:
    """Find the key that a header or a default names.

    >>> key_named("Lane share 2"), key_named("years_served")
    (('detail', 'lane_shares', 2), ('bridge', 'years_served'))
    """
    if found := _PER_LANE.fullmatch(fold(text)):
        return "detail", "lane_shares" if found[1] == "share" else "lane_centres", int(found[2])
    return _keys_by_words().get(fold(text))


def required_key(name: str, setting: str) -> Key:
    if key := key_named(name):
        return key
    known = [key[1] for key in _keys_by_words().values()]
    raise InputError(f"`{setting}` has the unknown key '{name}'. {suggest(name, known)}")


def _key_of(column: Column) -> Key | None:
    return key_named(column.header) or key_named(column.name)


def wanted_columns(stock: StockOptions) -> Wanted:
    given = {required_key(name, "columns"): text for name, text in stock.columns.items()}

    def wanted(columns: list[Column]) -> bool:
        keys = set(filter(None, map(_key_of, columns)))
        keys |= {key for key, text in given.items() if any(column.matches(text) for column in columns)}
        return BRIDGE_NAME in keys and len(keys) > 1

    return wanted


def find_columns(table: Table, stock: StockOptions) -> dict[Key, Column]:
    """Give each key's column, and mention every column that is not read."""
    found = {required_key(name, "columns"): table.column(text) for name, text in stock.columns.items()}
    given = set(found)
    unread = []
    for column in table.columns:
        if column in found.values() or any(map(column.matches, stock.ignore_columns)):
            continue
        key = _key_of(column)
        if key is None or key in given:
            unread += [column] * (key is None and bool(column.header) and not table.empty(column).all())
        elif found.setdefault(key, column) != column:
            raise InputError(
                f"{table.origin}: {found[key]} (position {found[key].index + 1}) and {column} (position "
                f"{column.index + 1}) give the same key. Name one by its position in `ignore_columns`."
            )
    _mention(table, unread, found)
    return found


def _mention(table: Table, unread: list[Column], found: Iterable[Key]) -> None:
    absent = {words: key[1] for words, key in _keys_by_words().items() if key not in found}
    harmless = []
    for column in unread:
        nearest = get_close_matches(column.name, absent, n=1, cutoff=_LIKENESS)
        if nearest or _OF_CONSEQUENCE.search(column.name):
            cure = (
                f"Did you mean '{absent[nearest[0]]}'? Rename it"
                if nearest
                else "Rename it if it gives a key"
            )
            table.origin.doubt(
                "stock_column_unknown",
                f"{column} names no key, and is not read. {cure}, or list it in `ignore_columns`.",
            )
        else:
            harmless.append(column.header)
    if harmless:
        table.origin.warn(
            "stock_columns_unread",
            f"some columns name no key, and are not read. Confirm it with `ignore_columns: {harmless}`.",
        )
