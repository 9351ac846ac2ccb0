"""Which columns of a table hold an influence line, and in which units."""

import re
from dataclasses import dataclass

import numpy as np

from spanlife.bridge.settings import InfluenceOptions
from spanlife.core.errors import InputError
from spanlife.files import units
from spanlife.files.cells import fold, plain
from spanlife.files.headers import Column
from spanlife.files.table import Table

SETTING = "influence_columns"
_LANE = "lanes?|fahrstreifen|fahrspur|spur|rijstrook|strook|voie|faixa|pista"
_PLACE = (
    "x|pos|position|distance|dist|station|stationing|chainage|location|abscissa|ort|stelle|abstand|laststellung"
    "|lastposition|positie|afstand|plaats|abscisse|posicao|distancia|estaca"
)
_FILLER = (
    "load|unit|axle|global|coord|coordinate|koordinate|of|the|from|along|left|end|start|support|span|bridge|beam"
    "|girder|deck|longitudinal|last|der|van|de|la|da|charge|carga"
)
POSITION = re.compile(rf"(?:(?:{_FILLER}) )*(?:{_PLACE})(?: (?:{_PLACE}|{_FILLER}))*")
_ORDINATE = re.compile(
    r"\b(?:ordinates?|ordinaat|ordonnee|ordenada|influen\w+|einfluss\w*|invloed\w*|eta|il)\b"
)
_LABEL = re.compile(
    r"(?:(?:node|joint|point|element|step|case|row|index|id|no|nr|number|knoten|punkt|stab|knoop|noeud|ponto"
    r"|unnamed|load case|span|\d+) ?)+"
)
_NUMBERED_LANE = re.compile(rf"(?:\b(?:{_LANE})(?: no| nr)?|^l) (\d{{1,3}})\b")


@dataclass(frozen=True)
class Layout:
    """`ordinates` by lane, or under None for all lanes, or for those that the column `lane` names."""

    position: Column
    ordinates: dict[int | None, Column]
    lane: Column | None = None


def is_header(columns: list[Column], options: InfluenceOptions) -> bool:
    given = (options.influence_columns or {}).get("position")
    return any(column.matches(given) if given else POSITION.fullmatch(column.name) for column in columns)


def find_layout(table: Table, options: InfluenceOptions) -> Layout:
    given = {key: table.column(text, SETTING) for key, text in (options.influence_columns or {}).items()}
    if given.keys() & {"x", "y"}:
        raise InputError(f"{SETTING}: x and y are for a surface. For a line, name its `position`.")
    filled = [column for column in table.columns if not table.empty(column).all()]
    bare = not any(column.header for column in table.columns)
    positions = filled[:1] if bare else [column for column in filled if POSITION.fullmatch(column.name)]
    if bare and len(filled) != 2 and not {"position"} < set(given):
        raise _unclear(table, f"has {len(filled)} columns and no header")
    position = given.pop("position", None) or _one(table, positions, "the position")
    others = [column for column in filled if column != position and column not in given.values()]
    lane = given.pop("lane", None) or next((c for c in others if re.fullmatch(_LANE, fold(c.header))), None)
    if given:
        ordinates = {None if key == "ordinate" else int(key): column for key, column in given.items()}
        return Layout(position, ordinates, lane if None in ordinates else None)
    others = [column for column in others if column != lane]
    lanes: dict[int | None, list[Column]] = {}
    for column in others:
        if found := _NUMBERED_LANE.search(fold(column.header)) or re.fullmatch(r"(\d{1,2})", column.name):
            lanes.setdefault(int(found[1]), []).append(column)
    if lanes:
        return Layout(position, {key: _one(table, found, f"lane {key}") for key, found in lanes.items()})
    return Layout(position, {None: _one(table, ordinate_column(table, others), "the ordinate")}, lane)


def ordinate_column(table: Table, columns: list[Column]) -> list[Column]:
    """Those of `columns` that could hold the ordinates: the ones named so, or else all with values."""
    numeric = [one for one in columns if not _LABEL.fullmatch(one.name) and _has_numbers(table, one)]
    return [column for column in numeric if _ORDINATE.search(column.name)] or numeric


def _has_numbers(table: Table, column: Column) -> bool:
    return bool(np.any([bool(re.match(r"\W*\d", text)) for text in table.texts(column)]))


def _one(table: Table, found: list[Column], what: str) -> Column:
    if len(found) == 1:
        return found[0]
    if not found:
        raise _unclear(table, f"has no column of numbers for {what}")
    raise _unclear(table, f"{' or '.join(map(str, found[:6]))} could be {what}")


def _unclear(table: Table, problem: str) -> InputError:
    return InputError(
        f"{table.origin}: {problem}. Name the columns, by header or by position, as in "
        f"`{SETTING}: {{position: 1, ordinate: 2}}`, or with a line per lane `{{position: 1, 1: 2, 2: 3}}`."
    )


def ordinate_scale(table: Table, column: Column, unit_load: float | None) -> float:
    """What turns a column's values into kNm, kN or MPa per kN of load."""
    unit = column.unit or _trailing_moment(column)
    effect, _, load = re.sub(r"\s+per\s+", "/", plain(unit).lower()).rpartition("/")
    per_load = units.factor(load, "force") if effect else None
    if per_load is None:
        effect = re.sub(r"/m$", "", plain(unit).lower())  # a slab's moment or shear, per metre of its width
    size, force = _effect_unit(effect)
    if size is None:
        table.origin.doubt(
            "influence_unit_unknown",
            f"'{unit}' in {column} is no known unit. The values are taken as they stand, for kN and m. "
            "Correct the header if they are not.",
        )
        size = 1.0
    if per_load and unit_load not in (None, 1):
        raise InputError(f"{table.origin}, {column}: {unit} is already per unit of load. Remove `unit_load`.")
    if per_load is None and unit_load is None and force != 1:
        raise InputError(
            f"{table.origin}, {column}: these {unit} are caused by which load? Set `unit_load` in kN "
            f"({force:.6g} if it is the unit of force in {unit})."
        )
    scale = size / (per_load or unit_load or 1.0)
    if abs(scale - 1) > 1e-12:
        table.origin.note(
            f"The values in {column} are multiplied by {scale:.6g}, for kN, m and a load of 1 kN."
        )
    return scale


def _trailing_moment(column: Column) -> str:
    """The unit in a header such as ``M_Nmm``."""
    *words, last = column.name.split() or [""]
    return last if words and _moment(last) else ""


def _effect_unit(unit: str) -> tuple[float | None, float]:
    """The size of a load effect's unit (None if it is unknown), and that of the force in it."""
    if unit.strip() in ("", "-", "1", "%") or unit.strip().isdigit():
        return 0.01 if unit.strip() == "%" else 1.0, 1.0
    if size := units.factor(unit, "force"):
        return size, size
    if size := units.factor(unit, "length"):
        return size, 1.0
    if size := units.factor(unit, "stress"):
        return size, 1.0
    return _moment(unit) or (None, 1.0)


def _moment(unit: str) -> tuple[float, float] | None:
    letters = re.sub(r"[^a-z]", "", unit)
    for cut in range(len(letters) - 1, 0, -1):
        for first, second in ((letters[:cut], letters[cut:]), (letters[cut:], letters[:cut])):
            force, arm = units.factor(first, "force"), units.factor(second, "length")
            if force and arm:
                return force * arm, force
    return None
