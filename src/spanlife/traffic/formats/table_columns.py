"""The columns of a plain table of vehicles are given their roles."""

import re
from dataclasses import dataclass

from spanlife.core.errors import InputError
from spanlife.files.cells import fold
from spanlife.files.headers import Column
from spanlife.files.table import Table
from spanlife.traffic.settings import TrafficColumns

#: Usual names in English, German, Dutch, French and Portuguese, the likeliest first.
_NAMES = {
    "time": "timestamp, time stamp, datetime, date time, date and time, ts, zeitstempel, datum uhrzeit, "
    "datum zeit, tijdstempel, datum tijd, horodatage, date heure, data hora, arrival time, time, "
    "time of day, uhrzeit, zeit, tijd, tijdstip, heure, hora, horario, t",
    "date": "date, datum, data",
    "year": "year, yr, jahr, jaar, annee, ano",
    "month": "month, mo, monat, maand, mois, mes",
    "day": "day, tag, dag, jour, dia",
    "hour": "hour, hr, stunde, uur",
    "minute": "minute, min, minuut, minuto",
    "second": "second, sec, seconds, sekunde, seconde, segundo",
    "millisecond": "millisecond, milliseconds, msec, ms",
    "lane": "lane, lane no, lane number, lane id, ln, spur, fahrspur, fahrstreifen, rijstrook, strook, voie, "
    "faixa, pista",
    "direction": "direction, dir, bound, richtung, fahrtrichtung, richting, rijrichting, sens, sentido",
    "speed": "speed, vehicle speed, velocity, geschwindigkeit, snelheid, vitesse, velocidade, vel, spd, v",
    "gross": "gvw, gross, gross weight, gross vehicle weight, gross mass, gvm, total weight, gesamtgewicht, "
    "totaalgewicht, totaal gewicht, poids total, pbt, peso bruto, peso bruto total, peso total, weight, "
    "gewicht, poids, peso",
    "length": "length, vehicle length, overall length, total length, len, lange, laenge, "
    "fahrzeuglange, lengte, longueur, comprimento",
    "axles": "axles, naxles, n axles, num axles, no axles, no of axles, number of axles, axle count, nax, "
    "achsen, achszahl, anzahl achsen, assen, aantal assen, essieux, nombre d essieux, eixos, numero de eixos",
    "vehicle_class": "class, vehicle class, cls, klasse, fahrzeugklasse, voertuigklasse, classe, category, "
    "categorie, categoria, vehicle type, type",
    "id": "id, vehicle id, record, record id, sequence, seq, veh no, vehicle number",
}
_AXLE = re.compile(r"axle|axles|axl|ax|achse|essieu|eixo|of|de|do|d|no|nr|between|to|and|next")
_LOAD = re.compile(
    r"a?w|a?wt|wgt|p|axw|axwt|(axle)?(load|weight)s?|mass|(achs|as)?(last|gewicht)|poids|charge|peso|carga"
)
_SPACING = re.compile(
    r"a?s|a?sp|spc|a?d|dist|gap|axsp?|(axle)?(spacing|space|distance)s?|(achs)?abstand|(as)?afstand|entraxe|"
    r"distancia|espacamento"
)


@dataclass(frozen=True)
class Layout:
    loads: list[Column]
    spacings: list[Column]
    single: dict[str, Column]


def has_axles(columns: list[Column], named: TrafficColumns) -> bool:
    """Tell whether this row is the header."""
    if named.loads:
        return bool(_by_pattern(columns, named.loads[0])) or any(c.matches(named.loads[0]) for c in columns)
    return bool(_families(columns, "loads"))


def find_layout(table: Table, named: TrafficColumns) -> Layout:
    single = {
        role: table.column(text, f"columns.{role}")
        for role, text in named.model_dump(exclude={"loads", "spacings"}, exclude_none=True).items()
    }
    loads, spacings = (_per_axle(table, role, getattr(named, role)) for role in ("loads", "spacings"))
    if len(spacings) < min(len(loads) - 1, 1):
        raise InputError(
            f"{table.origin}: no columns of axle spacings were found. Name them, as in "
            "`columns: {spacings: 'S*'}`."
        )
    taken = {column.index for column in (*single.values(), *loads, *spacings)}
    free = [column for column in table.columns if column.index not in taken]
    for role, names in _NAMES.items():
        name = next((name for name in names.split(", ") if any(c.name == name for c in free)), None)
        if role not in single and name and (column := table.find(name)):
            single[role] = column
    return Layout(loads, spacings, single)


def _per_axle(table: Table, role: str, named: list[str] | None) -> list[Column]:
    if named:
        return [
            column
            for text in named
            for column in _by_pattern(table.columns, text) or [table.column(text, f"columns.{role}")]
        ]
    families = _families(table.columns, role)
    if len(families) > 1:
        raise InputError(
            f"{table.origin}: both {families[0][0]} and {families[1][0]} could start the axle {role}. "
            f"Choose, as in `columns: {{{role}: 'W*'}}`."
        )
    columns = families[0] if families else []
    numbers = [_numbers(column)[0] for column in columns]
    if numbers and (
        numbers[0] > 1 + (role == "spacings") or numbers != list(range(numbers[0], numbers[-1] + 1))
    ):
        raise InputError(
            f"{table.origin}: the columns of axle {role} are numbered {', '.join(map(str, numbers))}, so one "
            f"is missing or doubled. Mend the header, or list them in `columns: {{{role}: [...]}}`."
        )
    return columns


def _numbers(column: Column) -> list[int]:
    return [int(word[:9]) for word in column.name.split() if word.isdecimal()]


def _families(columns: list[Column], role: str) -> list[list[Column]]:
    """Group the columns whose names differ only in their numbers, and speak of loads or of spacings."""
    families: dict[tuple[str, ...], list[Column]] = {}
    for column in columns:
        words = tuple(word for word in column.name.split() if not word.isdecimal())
        telling = [word for word in words if not _AXLE.fullmatch(word)] or (["d"] if words == ("d",) else [])
        count = len(_numbers(column))
        if role == "loads":
            fits = count == 1 and all(map(_LOAD.fullmatch, telling))
            fits = fits and (bool(telling) or bool(re.search("ax|achse|essieu|eixo", column.name)))
        else:
            fits = count in (1, 2) and bool(telling) and all(map(_SPACING.fullmatch, telling))
        if fits:
            families.setdefault(words, []).append(column)
    return [sorted(family, key=_numbers) for family in families.values()]


def _by_pattern(columns: list[Column], pattern: str) -> list[Column]:
    """Find the columns matching ``W*`` or ``axle {n} kg``, where the wildcard is the axle's number."""
    parts = re.split(r"\*|\{\w*\}|\?", pattern, maxsplit=1)
    if len(parts) == 1:
        return []
    before, after = (re.escape(fold(part).replace(" ", "")) for part in parts)
    shape = re.compile(rf"{before}\d+(?:to\d+)?{after}")
    found = [c for c in columns if any(shape.fullmatch(t.replace(" ", "")) for t in (c.name, fold(c.header)))]
    return sorted(found, key=_numbers)
