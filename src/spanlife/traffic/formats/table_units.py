"""A plain table's loads, lengths and speeds are converted to our units, and asked for if in doubt."""

from dataclasses import dataclass

import numpy as np

from spanlife.core.arrays import Floats
from spanlife.core.caveat import Caveat
from spanlife.core.errors import InputError, suggest
from spanlife.files import units
from spanlife.files.headers import Column
from spanlife.traffic.formats.table_cells import Cells
from spanlife.traffic.records.batch import FileLog
from spanlife.traffic.settings import TrafficUnits

#: The key in `units` -> its kind, our unit, and the key whose unit it shares by default.
QUANTITIES = {
    "loads": ("force", "kN", "loads"),
    "spacings": ("length", "m", "spacings"),
    "speed": ("speed", "m/s", "speed"),
    "gross": ("force", "kN", "loads"),
    "length": ("length", "m", "spacings"),
    "lateral": ("length", "m", "spacings"),
}
#: A ton is 1,000 kg in some countries and 2,000 lb in others.
_TONS = ("ton", "tons")
#: Units that differ by less than this share are the same one.
_SAME_UNIT = 0.01
#: Cars can be nearly all of the vehicles, so the values are judged by the highest and by this quantile.
_HIGH_QUANTILE = 0.9


@dataclass(frozen=True)
class _Bounds:
    """Real values, in our units, reach `low`, and nine in ten of them stay below `high`."""

    low: float
    high: float

    def hold(self, values: Floats) -> bool:
        return bool(values.max() >= self.low and _typical(values) <= self.high)


@dataclass(frozen=True)
class _Plausible:
    """The bounds are widest for a unit that is `stated`, and narrowest for one that we have `offered`."""

    stated: _Bounds
    assumed: _Bounds
    offered: _Bounds
    usual_units: tuple[str, ...]


_PLAUSIBLE = {
    "loads": _Plausible(
        _Bounds(0.5, 1000),
        _Bounds(35, 400),
        _Bounds(50, 180),
        ("kN", "t", "short_ton", "kip", "100kg", "kg", "lb", "N"),
    ),
    "spacings": _Plausible(
        _Bounds(0.3, 100), _Bounds(0.8, 13), _Bounds(3, 13), ("m", "ft", "dm", "in", "cm", "mm")
    ),
    "speed": _Plausible(_Bounds(0.1, 100), _Bounds(1, 40), _Bounds(10, 40), ("m/s", "km/h", "mph", "dm/s")),
}


def _typical(values: Floats) -> float:
    return float(np.quantile(values, _HIGH_QUANTILE, method="lower"))


def _differ(first: str, second: str, kind: str) -> bool:
    one, other = units.factor(first, kind), units.factor(second, kind)
    return bool(one and other and abs(one / other - 1) > _SAME_UNIT)


class TableUnits:
    """Converts the batches of one file. Each quantity's unit is checked on the first batch that has it."""

    def __init__(self, given: TrafficUnits, log: FileLog) -> None:
        self._given, self._log = given, log
        self._checked: set[str] = set()
        for key, (kind, _, _) in QUANTITIES.items():
            if (unit := getattr(given, key)) and units.factor(unit, kind) is None:
                hint = suggest(unit, units.examples(kind).split(", "))
                raise InputError(f"`units.{key}`: '{unit}' is no unit of {kind}. {hint}")

    def values(self, cells: Cells, role: str) -> Floats:
        """Give a row per vehicle and a column per axle (or just one), in our units; NaN where empty."""
        key = "loads" if role.endswith("loads") else role
        kind, ours, like = QUANTITIES[key]
        if role not in cells.layout.roles:
            return np.full((len(cells.table), 1), np.nan)
        default = self._stated(cells, key) or self._stated(cells, like) or ours
        columns = []
        for column in cells.layout.roles[role]:
            values = cells.table.quantity(column, kind, self._unit(cells, key, column), default, False)
            columns.append(values if role == "lateral" else cells.noting_letters(column, values))
        return np.column_stack(columns)

    def check(self, cells: Cells, values: dict[str, Floats]) -> None:
        """Ask for the units if the `values` (by key) are implausible, and report those that are assumed."""
        fresh = {key: own[own > 0] for key, own in values.items() if key not in self._checked}
        fresh = {key: own for key, own in fresh.items() if own.size}
        self._checked.update(fresh)
        assumed = [key for key in fresh if self._is_assumed(cells, key)]
        wrong = [
            key
            for key, own in fresh.items()
            if not (_PLAUSIBLE[key].assumed if key in assumed else _PLAUSIBLE[key].stated).hold(own)
        ]
        if wrong:
            raise self._question(cells, {key: fresh[key] for key in wrong + assumed})
        if assumed:
            each = "; ".join(f"for the {key}, {QUANTITIES[key][1]} is assumed" for key in assumed)
            settings = " and ".join(f"`units.{key}`" for key in assumed)
            self._log.report(Caveat.warning("unit_assumed", f"it gives no unit: {each}. Set {settings}."))

    def _question(self, cells: Cells, asked: dict[str, Floats]) -> InputError:
        """Ask for all open units at once, and offer only those that give plausible values."""
        fitting = {}
        for key, values in asked.items():
            kind, plausible = QUANTITIES[key][0], _PLAUSIBLE[key]
            recorded = values / (units.factor(self._used(cells, key), kind) or 1)
            fitting[key] = [
                unit
                for unit in plausible.usual_units
                if plausible.offered.hold(recorded * (units.factor(unit, kind) or 1))
            ]
        first = next(iter(asked))
        example = ", ".join(f"{key}: {own[0] if len(own) == 1 else '...'}" for key, own in fitting.items())
        choices = "".join(
            f" The {key} could be in {' or '.join(own)}."
            if own
            else f" No usual unit suits the {key}: check their columns."
            for key, own in fitting.items()
            if len(own) != 1
        )
        return InputError(
            f"{cells.table.origin}, {self._columns(cells, first)[0]}: read in {self._used(cells, first)}, "
            f"the {first} would be near {_typical(asked[first]):,.4g} {QUANTITIES[first][1]}. Give the "
            f"units, as in `units: {{{example}}}`.{choices}"
        )

    def _unit(self, cells: Cells, key: str, column: Column) -> str | None:
        """Give the setting's unit, which overrules the header's; say so if the two differ."""
        given, kind = getattr(self._given, key), QUANTITIES[key][0]
        if column.unit.lower() in _TONS:
            given = given or self._given.loads
            if given is None:
                question = (
                    f"are the tons of {column} metric, or short tons of 2,000 lb? "
                    "Set `units: {loads: short_ton}` or `units: {loads: t}`."
                )
                if units.factor(column.unit, kind) is None:
                    raise InputError(f"{cells.table.origin}: {question}")
                text = (
                    "its tons are taken for metric. If they are short tons, set `units: {loads: short_ton}`."
                )
                self._log.report(Caveat.warning("tons_assumed", text))
        elif given and _differ(given, column.unit, kind):
            text = f"its header gives {column.unit}, and `units.{key}` says {given}. Remove the wrong one."
            self._log.report(Caveat.doubt("unit_contradicted", text))
        return given

    def _columns(self, cells: Cells, key: str) -> list[Column]:
        roles = cells.layout.load_roles if key == "loads" else (key,)
        return [column for role in roles for column in cells.layout.roles.get(role, [])]

    def _stated(self, cells: Cells, key: str) -> str | None:
        in_header = next((column.unit for column in self._columns(cells, key) if column.unit), None)
        return getattr(self._given, key) or in_header

    def _used(self, cells: Cells, key: str) -> str:
        return self._stated(cells, key) or QUANTITIES[key][1]

    def _is_assumed(self, cells: Cells, key: str) -> bool:
        _, in_cells = cells.table.without_units(self._columns(cells, key)[0], QUANTITIES[key][0])
        return not self._stated(cells, key) and bool(np.isnan(in_cells).all())
