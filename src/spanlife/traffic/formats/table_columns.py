"""The columns of a plain table of vehicles are given their roles."""

import re
from dataclasses import dataclass

from spanlife.core.errors import InputError
from spanlife.files.cells import fold, is_number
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
    "gewicht, poids, peso, gross load, gross wt, wgv",
    "length": "length, vehicle length, overall length, total length, len, lange, laenge, "
    "fahrzeuglange, lengte, longueur, comprimento",
    "axles": "axles, naxles, n axles, num axles, no axles, no of axles, number of axles, axle count, nax, "
    "achsen, achszahl, anzahl achsen, assen, aantal assen, essieux, nombre d essieux, eixos, numero de eixos",
    "vehicle_class": "class, vehicle class, cls, klasse, fahrzeugklasse, voertuigklasse, classe, category, "
    "categorie, categoria, vehicle type, type",
    "id": "id, vehicle id, record, record id, sequence, seq, veh no, vehicle number",
    "station": "station, station id, station no, station number, station name, station code, site, site id, "
    "site no, site number, site name, site code, messstelle, zahlstelle, meetpunt, estacao, posto",
    "lateral": "lateral position, lateral offset, lateral, transverse position, transverse, querlage",
}
PER_AXLE_ROLES = ("loads", "left_loads", "right_loads", "spacings", "positions")
_FILLER = re.compile(r"axle|axles|axl|ax|achse|essieu|eixo|of|de|do|d|no|nr|between|to|and|next")
_LOAD = (
    r"a?w|a?wt|wgt|p|axw|axwt|(axle)?(load|weight)s?|mass|(achs|as)?(last|gewicht)|poids|charge|peso|carga"
)
_WHEEL_WORDS = r"wheel(load|weight)?s?|whl|wl|rad(last)?|wiel(last)?|roue|roda"
_WHEEL = rf"{_LOAD}|{_WHEEL_WORDS}"
_SIDES = {
    "left_loads": "left|lft|lt|lh|l|links|li|gauche|esquerd[ao]|esq",
    "right_loads": "right|rgt|rt|rh|r|rechts|re|droite?|direit[ao]|dir",
}
_SPACING = (
    r"a?s|a?sp|spc|a?d|dist?|gap|axsp?|(axle)?(spacing|space|distance)s?|(achs)?abstand|(as)?afstand|"
    r"entraxe|distancia|espacamento"
)
#: An axle's number has no more digits than this.
_MOST_DIGITS = 9

#: Columns whose names differ only in their numbers, in the order of those.
Family = list[Column]


@dataclass(frozen=True)
class Layout:
    """`roles` has a column for each axle under the `PER_AXLE_ROLES`, and one column under each other role."""

    roles: dict[str, list[Column]]
    #: The columns without a role.
    free: list[Column]
    #: Whether the columns of spacings hold distances from the first axle.
    from_first_axle: bool = False

    def column(self, role: str) -> Column | None:
        return self.roles[role][0] if role in self.roles else None

    @property
    def load_roles(self) -> tuple[str, ...]:
        """The roles whose columns add up to the axle loads."""
        return ("loads",) if "loads" in self.roles else tuple(_SIDES)

    def __str__(self) -> str:
        return "; ".join(
            f"{role.replace('_', ' ')}: {own[0]}" + (f" to {own[-1]}" if len(own) > 1 else "")
            for role, own in self.roles.items()
        )


def has_axles(columns: list[Column], named: TrafficColumns) -> bool:
    """Tell whether this row is the header. Names may be numbers, but a row of repeated ones is data."""
    numbers = [column.header for column in columns if is_number(column.header)]
    if len(numbers) > len(columns) / 2 and (len(set(numbers)) < len(numbers) or "." in "".join(numbers)):
        return False
    if texts := named.loads or named.left_loads or named.right_loads:
        return bool(_by_pattern(columns, texts[0])) or any(column.matches(texts[0]) for column in columns)
    return bool(_load_families(columns) or _wheel_families(columns))


def find_layout(table: Table, named: TrafficColumns) -> Layout:
    roles = {}
    for role, given in named.model_dump(exclude_none=True).items():
        if texts := given if role in PER_AXLE_ROLES else [given]:
            roles[role] = [column for text in texts for column in _named(table, role, text)]
    if from_first_axle := "positions" in roles:
        roles["spacings"] = roles.pop("positions")
    roles |= _find_loads(table, roles)
    if "spacings" not in roles:
        roles |= _find_spacings(table, roles)
    _check_axle_columns(table, roles)
    for role, names in _NAMES.items():
        free = {column.name.replace(" ", ""): column.name for column in _free(table, roles)}
        name = next(filter(None, map(free.get, names.replace(" ", "").split(","))), None)
        if role not in roles and name and (column := table.find(name)):
            roles[role] = [column]
    return Layout(roles, _free(table, roles), from_first_axle)


def _free(table: Table, roles: dict[str, list[Column]]) -> list[Column]:
    taken = {column.index for columns in roles.values() for column in columns}
    return [column for column in table.columns if column.index not in taken]


def _named(table: Table, role: str, text: str) -> list[Column]:
    matching = _by_pattern(table.columns, text) if role in PER_AXLE_ROLES else []
    return matching or [table.column(text, f"columns.{role}")]


def _find_loads(table: Table, roles: dict[str, list[Column]]) -> dict[str, list[Column]]:
    """Find what the user has not named of the axle loads and the wheel loads."""
    if roles.keys() & _SIDES.keys():
        return {}
    free = _free(table, roles)
    found = _wheel_families(free)
    candidates = [] if "loads" in roles else _load_families(free)
    if len(candidates) > 1:
        first, second = (_pattern(family) for family in candidates[:2])
        raise InputError(
            f"{table.origin}: both {candidates[0][0]} and {candidates[1][0]} could start the axle loads. If "
            f"they are an axle's two wheels, set `columns: {{left_loads: {first}, right_loads: {second}}}`. "
            "If one of them is the whole axle, name it in `columns.loads`."
        )
    if candidates:
        return found | {"loads": _in_sequence(table, "loads", candidates[0])}
    return found if "loads" in roles else {role: _in_sequence(table, role, found[role]) for role in found}


def _find_spacings(table: Table, roles: dict[str, list[Column]]) -> dict[str, list[Column]]:
    candidates = [
        family
        for words, family in families(_free(table, roles)).items()
        if words == ("d",) or (_telling(words) and _all_match(_SPACING, _telling(words)))
    ]
    if len(candidates) > 1:
        raise InputError(
            f"{table.origin}: both {candidates[0][0]} and {candidates[1][0]} could start the axle spacings. "
            "Name the distances between neighbouring axles in `columns.spacings`."
        )
    return {"spacings": _in_sequence(table, "spacings", candidates[0])} if candidates else {}


def _check_axle_columns(table: Table, roles: dict[str, list[Column]]) -> None:
    left, right = (len(roles.get(side, [])) for side in _SIDES)
    if left != right:
        raise InputError(
            f"{table.origin}: has {left} columns of left wheel loads and {right} of right ones, and an axle "
            "is the sum of both. Name as many in `columns.left_loads` as in `columns.right_loads`; if only "
            "one wheel was weighed, name its columns in both."
        )
    loads = roles.get("loads") or [column for side in _SIDES for column in roles.get(side, [])]
    if not loads:
        raise InputError(f"{table.origin}: no columns of axle loads are left. Name them in `columns.loads`.")
    spacings = roles.get("spacings", [])
    if "loads" in roles and names_a_wheel(loads[0]) and spacings and len(loads) >= 2 * (len(spacings) + 1):
        raise InputError(
            f"{table.origin}: has {len(loads)} loads for {len(spacings) + 1} axles, so they are those of "
            "wheels. Name them in `columns.left_loads` and `columns.right_loads`, and not in `columns.loads`."
        )
    one_wheel = "loads" not in roles and roles["left_loads"] == roles["right_loads"]
    used = [*(roles["left_loads"] if one_wheel else loads), *spacings]
    if twice := next((column for column in used if used.count(column) > 1), None):
        table.origin.doubt("column_used_twice", f"`columns` names {twice} twice. Give each axle its own.")
    axles = len(roles.get("loads", [])) or left
    if axles > 1 and "spacings" not in roles:
        fitting = [family for family in families(_free(table, roles)).values() if len(family) == axles - 1]
        example = f", as in `columns: {{spacings: {_pattern(fitting[0])}}}`" if len(fitting) == 1 else ""
        raise InputError(
            f"{table.origin}: no columns of axle spacings were found. Name them in `columns.spacings`"
            f"{example}."
        )


def _in_sequence(table: Table, role: str, family: Family) -> Family:
    """Refuse a family in which an axle's column is missing."""
    numbers = [axle_number(column) for column in family]
    highest_start = 2 if role == "spacings" else 1  # a spacing may carry the number of the axle behind it
    if numbers[0] > highest_start or numbers != list(range(numbers[0], numbers[0] + len(numbers))):
        raise InputError(
            f"{table.origin}: the columns of {role.replace('_', ' ')} are numbered "
            f"{', '.join(map(str, numbers))}, so one is missing or doubled. Mend the header, or list them "
            f"all in `columns.{role}`."
        )
    return family


def _numbers(column: Column) -> list[int]:
    return [int(word[:_MOST_DIGITS]) for word in column.name.split() if word.isdecimal()]


def axle_number(column: Column) -> int:
    return _numbers(column)[0]


def families(columns: list[Column]) -> dict[tuple[str, ...], Family]:
    """Group the columns that have an axle's number, or two, by the other words of their names."""
    found: dict[tuple[str, ...], Family] = {}
    for column in columns:
        if len(_numbers(column)) in (1, 2):
            words = tuple(word for word in column.name.split() if not word.isdecimal())
            found.setdefault(words, []).append(column)
    return {words: sorted(family, key=_numbers) for words, family in found.items()}


def _telling(words: tuple[str, ...]) -> list[str]:
    return [word for word in words if not _FILLER.fullmatch(word)]


def _all_match(pattern: str, words: list[str]) -> bool:
    return all(re.fullmatch(pattern, word) for word in words)


def _load_families(columns: list[Column]) -> list[Family]:
    single = [column for column in columns if len(_numbers(column)) == 1]
    return [
        family
        for words, family in families(single).items()
        if _all_match(_LOAD, _telling(words))
        and (_telling(words) or re.search("ax|achse|essieu|eixo", family[0].name))
    ]


def _is_wheel(words: list[str], side: str) -> bool:
    """Tell whether a name speaks of this side and of a load, as "Lt Weight", "WL" and a bare "L" do."""
    sided = rf"({_WHEEL})?({side})|({side})({_WHEEL})"
    return any(
        re.fullmatch(sided, word) and _all_match(_WHEEL, words[:i] + words[i + 1 :])
        for i, word in enumerate(words)
    )


def _wheel_families(columns: list[Column]) -> dict[str, Family]:
    """Find the left and the right wheels' columns, if there is just one such pair of equal length."""
    grouped = families(columns)
    # "WL" can be a wheel load or a weight on the left, so a right wheel is never a left one.
    right = [one for words, one in grouped.items() if _is_wheel(_telling(words), _SIDES["right_loads"])]
    left = [one for words, one in grouped.items() if _is_wheel(_telling(words), _SIDES["left_loads"])]
    left = [family for family in left if family not in right]
    if len(left) == len(right) == 1 and len(left[0]) == len(right[0]):
        return {"left_loads": left[0], "right_loads": right[0]}
    return {}


def names_a_load(words: tuple[str, ...]) -> bool:
    """Tell whether the words of a family's name speak of the load of an axle or of a wheel."""
    telling = _telling(words)
    sided = any(_is_wheel(telling, side) for side in _SIDES.values())
    return bool(telling) and (_all_match(_WHEEL, telling) or (sided and len("".join(words)) > 1))


def names_a_wheel(column: Column) -> bool:
    """Tell whether a column's name speaks of a wheel or of a side. One letter is too little to go by."""
    sides = "|".join(_SIDES.values())
    pattern = rf"{_WHEEL_WORDS}|({_WHEEL})?({sides})|({sides})({_WHEEL})"
    return any(len(word) > 1 and re.fullmatch(pattern, word) for word in column.name.split())


def _pattern(family: Family) -> str:
    """Write a value for `columns` that names this family: a pattern if one does, else its positions."""
    pattern = re.sub(r"\d+(\s*(-|to)\s*\d+)?", "*", family[0].header, count=1)
    if _by_pattern(family, pattern) == family and "'" not in pattern:
        return f"'{pattern}'"
    return str([column.index + 1 for column in family])


def _by_pattern(columns: list[Column], pattern: str) -> list[Column]:
    """Find the columns matching ``W*`` or ``axle {n} kg``, where the wildcard is the axle's number."""
    parts = re.split(r"\*|\{\w*\}|\?", pattern, maxsplit=1)
    if len(parts) == 1:
        return []
    before, after = (re.escape(fold(part).replace(" ", "")) for part in parts)
    shape = re.compile(rf"{before}\d+(?:to\d+)?{after}")
    found = [c for c in columns if any(shape.fullmatch(t.replace(" ", "")) for t in (c.name, fold(c.header)))]
    return sorted(found, key=_numbers)
