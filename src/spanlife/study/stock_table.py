"""A stock's table becomes a bridge with one detail for each row. A bad row costs only its own detail."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from spanlife.core.caveat import Caveat
from spanlife.core.errors import InputError
from spanlife.core.plausible import Plausible, mark_of
from spanlife.core.settings import as_list
from spanlife.files.reader import read_tables
from spanlife.study.config import Bridge
from spanlife.study.stock_cells import Fault
from spanlife.study.stock_columns import Key, required_key, wanted_columns
from spanlife.study.stock_rows import StockRow, read_rows
from spanlife.study.stock_settings import StockOptions

_NEED = "a column 'bridge', and others such as detail and spans. Name other headers in `columns`"
#: A bridge has one value of each of these, whichever detail is looked at.
_FACTS = (
    "spans",
    "years_served",
    "design_life",
    "adtt",
    "traffic",
    "traffic_growth",
    "past_growth",
    "reversed_lanes",
)
#: These are set for a bridge too, but an engineer may choose them detail by detail.
_FACTORS = ("dynamic_factor", "load_factor", "strength_factor")
#: Each of these says where a detail's stresses come from, so a row's own replaces all of the defaults'.
_SOURCES = [("detail", name) for name in ("effect", "influence_line", "influence_surface", "measured")]


@dataclass(frozen=True)
class StockEntry:
    """`values` is the row as a bridge's entry of config.yaml. It has either `settings` or a `problem`."""

    bridge: str
    detail: str
    place: str
    values: dict[str, Any]
    settings: Bridge | None
    problem: str | None
    caveats: list[Caveat] = field(default_factory=list)


@dataclass(frozen=True)
class StockTable:
    """`caveats` bear on every entry, and `notes` say how each file was read."""

    entries: list[StockEntry]
    caveats: list[Caveat]
    notes: dict[str, list[str]]


def read_stock(files: list[Path], stock: StockOptions) -> StockTable:
    """Read a stock. No two entries have the same bridge and detail, not even faulty ones."""
    defaults = _defaults(stock.defaults)
    options = stock.for_pooled_files() if len(files) > 1 else stock
    tables = [table for path in files for table in read_tables(path, options, wanted_columns(stock), _NEED)]
    rows = [row for table in tables for row in read_rows(table, stock)]
    if not rows:
        raise InputError(f"{tables[0].origin}: has no rows below its header. Add one for each detail.")
    bridges: dict[str, list[StockRow]] = {}
    for row in rows:
        bridges.setdefault(row.bridge, []).append(row)
    for own in bridges.values():
        _tell_apart(own)
        _share_bridge_values([row for row in own if row.fault is None], defaults)
    return StockTable(
        [_entry(row, defaults) for row in rows],
        [caveat for table in tables for caveat in table.caveats],
        {str(table.origin): table.notes for table in tables},
    )


def _defaults(given: Mapping[str, Any]) -> dict[Key, Any]:
    defaults: dict[Key, Any] = {}
    for name, value in given.items():
        if name == "reliability" and isinstance(value, Mapping):
            defaults |= _defaults(value)
        elif (key := required_key(name, "defaults"))[0] == "name":
            raise InputError(f"`defaults` cannot give the {key[1]}'s name. Put it in a column.")
        elif value is not None:
            defaults[key] = value
    return defaults


def _tell_apart(rows: list[StockRow]) -> None:
    """Of rows with the same bridge and detail, only the first is assessed."""
    first: dict[str, StockRow] = {}
    for row in rows:
        if (earlier := first.get(row.detail)) is not None:
            row.fault = f"{earlier.place} has the same bridge and detail. Rename or delete one of the two."
            if row.values != earlier.values:
                text = f"{row.place} has this bridge and detail too, with other values. Rename or delete one."
                earlier.caveats.append(Caveat.doubt("stock_detail_repeated", text))
        while row.detail in first:
            row.detail += f" (row {row.number})"
        first[row.detail] = row


def _share_bridge_values(rows: list[StockRow], defaults: dict[Key, Any]) -> None:
    """A bridge's value that is written once, and has no default, holds for all its rows."""
    for key in (("bridge", name) for name in (*_FACTS, *_FACTORS)):
        written = [row for row in rows if key in row.values]
        if not written:
            continue
        above = written[0].values[key]
        for row in rows if key not in defaults else ():
            above = row.values.setdefault(key, above)
        # A value that is faulty or implausible by itself is its own row's fault, and no rival to the others.
        rivals = [row for row in written if _is_sound(key, row.values[key])]
        _mention_clashes(rows, rivals, key, defaults.get(key))


def _is_sound(key: Key, value: Any) -> bool:
    mark = mark_of(Bridge.model_fields[key[1]])
    numbers = value if isinstance(value, list) else [value]
    plausible = not isinstance(mark, Plausible) or all(
        isinstance(one, float) and mark.holds(one) for one in numbers
    )
    return value == "almeida" or (plausible and not isinstance(value, Fault))


def _mention_clashes(rows: list[StockRow], rivals: list[StockRow], key: Key, default: Any) -> None:
    """Where most of a bridge's rows agree, only the others are named."""
    votes = Counter(_written(row.values[key]) for row in rivals)
    examples = {_written(row.values[key]): row for row in reversed(rivals)}
    for row in rows:
        own = _written(row.values.get(key, default))
        other = next((text for text in examples if text != own), None)
        if other is not None and votes[own] <= len(rivals) / 2:
            source = "" if key in row.values else ", from `defaults`"
            text = (
                f"`{key[1]}` is {own} in {row.place}{source}, but {other} for the same bridge in "
                f"{examples[other].place}. Each row is assessed with its own; make them agree."
            )
            is_fact = key[1] in _FACTS
            row.caveats.append(
                Caveat.doubt("stock_values_clash", text)
                if is_fact
                else Caveat.warning("stock_factors_differ", text)
            )


def _written(value: Any) -> str:
    values = as_list(value) if isinstance(as_list(value), list) else [value]
    return " + ".join(f"{one:.10g}" if isinstance(one, int | float) else str(one) for one in values)


def _entry(row: StockRow, defaults: dict[Key, Any]) -> StockEntry:
    if any(key in row.values for key in _SOURCES):
        replaced = _SOURCES + [("detail", "at")] * (_SOURCES[0] not in row.values)
        defaults = {key: value for key, value in defaults.items() if key not in replaced}
    sound = [(key, value) for key, value in row.values.items() if not isinstance(value, Fault)]
    values = _as_in_config(row.detail, [*defaults.items(), *sound])
    faults = [f"{row.place}: {row.fault}"] if row.fault else []
    faults = faults or [
        f"{row.place}, {row.columns.get(key, key[1])}: {value.text}"
        for key, value in row.values.items()
        if isinstance(value, Fault)
    ]
    settings = None
    if not faults:
        try:
            parsed = Bridge.parse(values)
            parsed.details[row.detail].check_place(parsed.spans)
            settings = parsed
        except InputError as error:
            faults = [_located(row, line) for line in str(error).splitlines()]
    caveats = [caveat.about(bridge=row.bridge, detail=row.detail) for caveat in row.caveats]
    return StockEntry(row.bridge, row.detail, row.place, values, settings, " ".join(faults) or None, caveats)


def _as_in_config(detail: str, values: Iterable[tuple[Key, Any]]) -> dict[str, Any]:
    """Nest the values as a bridge's entry. A later one replaces an earlier; shares do so lane by lane."""
    groups: dict[str, dict[str, Any]] = {"bridge": {}, "detail": {}, "reliability": {}}
    for (group, name, *lane), value in values:
        if lane:
            earlier = groups[group].get(name)
            lanes = (earlier if isinstance(earlier, dict) else {}) | {lane[0]: value}
            value = {number: lanes[number] for number in sorted(lanes, key=str)}
        groups[group][name] = value
    bridge = groups["bridge"] | {"details": {detail: groups["detail"]}}
    if "accept" in groups["detail"]:  # a row's doubts may be about its bridge
        bridge["accept"] = groups["detail"]["accept"]
    return bridge | ({"reliability": groups["reliability"]} if groups["reliability"] else {})


def _located(row: StockRow, line: str) -> str:
    """Turn a fault's place in the bridge's entry into its place in the table."""
    line = line.removeprefix(f"details.{row.detail}").removeprefix("reliability").lstrip(".: ")
    path, _, cause = line.partition(": ")
    for key in sorted(row.columns, key=len, reverse=True):
        if key in row.values and f"{path}.".startswith(".".join(map(str, key[1:])) + "."):
            return f"{row.place}, {row.columns[key]}: {cause}"
    return f"{row.place}: " + line.replace("Add it.", "Fill in its cell, or give it in `defaults`.")
