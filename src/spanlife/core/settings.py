"""The base of every group of settings, and the translation of its errors into plain messages."""

import types
from collections.abc import Iterator, Mapping
from difflib import get_close_matches
from typing import Annotated, Any, Self, Union, get_args, get_origin

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError
from pydantic_core import ErrorDetails

from spanlife.core.errors import InputError, suggest
from spanlife.core.typing_slips import number_cure

#: A key this like another, from 0 to 1, is taken for a misspelling of it.
MISSPELT = 0.85


def _no_boolean(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("a number is needed here, not yes or no")
    return value


def as_list(value: Any) -> Any:
    """Let a single value stand for a list of one."""
    return [value] if isinstance(value, str | int | float) else value


Number = Annotated[float, BeforeValidator(_no_boolean)]
Whole = Annotated[int, BeforeValidator(_no_boolean)]
Positive = Annotated[float, Field(gt=0), BeforeValidator(_no_boolean)]
NonNegative = Annotated[float, Field(ge=0), BeforeValidator(_no_boolean)]
Names = Annotated[list[str], BeforeValidator(as_list)]


class Settings(BaseModel):
    """Immutable settings that refuse unknown keys. Every field has a description, for the manual."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, coerce_numbers_to_str=True, defer_build=True
    )

    @classmethod
    def parse(cls, values: Mapping[str, Any], where: str = "") -> Self:
        """Validate `values`; an InputError lists every problem, each prefixed with `where`."""
        try:
            return cls.model_validate(values)
        except ValidationError as error:
            prefix = f"{where}: " if where else ""
            lines = [prefix + problem for problem in explain(cls, error)]
            raise InputError("\n".join(lines)) from None

    @classmethod
    def pick(cls, values: Mapping[str, Any]) -> Self:
        """Validate those of `values` that are this group's keys."""
        return cls.parse({key: value for key, value in values.items() if key in cls.model_fields})


def explain(model: type[Settings], error: ValidationError) -> list[str]:
    """One line per faulty key: ``place: cause and cure``."""
    by_place: dict[tuple[str, ...], list[tuple[ErrorDetails, list[str]]]] = {}
    for item in error.errors():
        place, siblings = _locate(model, item["loc"])
        by_place.setdefault(place, []).append((item, siblings))
    lines = []
    for place, items in by_place.items():
        # Each alternative of a union complains; the one that got deepest is what the user meant.
        if any(len(other) > len(place) and other[: len(place)] == place for other in by_place):
            continue
        causes = dict.fromkeys(_cause(model, item, place, siblings) for item, siblings in items)
        lines.append((".".join(place) + ": " if place else "") + " Or: ".join(causes))
    return lines


def _cause(model: type[Settings], item: ErrorDetails, place: tuple[str, ...], siblings: list[str]) -> str:
    given = repr(item["input"])
    given = given if len(given) <= 60 else given[:59] + "…"
    match item["type"]:
        case "float_parsing" | "int_parsing":
            return f"{given} is not a number. {number_cure(str(item['input']), place[-1:] == ('0',))}"
        case "extra_forbidden" if item["input"] is None:
            return (
                f"unknown key '{place[-1]}'. {suggest(place[-1], siblings)} "
                "If it belongs to the value before it, put that list in [brackets]."
            )
        case "extra_forbidden":
            return f"unknown key '{place[-1]}'. {_key_cure(model, place[-1], siblings)}"
        case "missing":
            return "this key is required. Add it."
        case "literal_error":
            choices = item["ctx"]["expected"].replace(" or ", ", ").replace("'", "").split(", ")
            return f"unknown value {given}. {suggest(item['input'], choices)}"
        case "value_error":
            return item["msg"].removeprefix("Value error, ").rstrip(".") + ("" if "?" in item["msg"] else ".")
        case "model_type" | "dict_type":
            return f"expected 'key: value' entries, found {given}."
    return f"{item['msg'].replace('Input should', 'should')}, found {given}."


def _key_cure(model: type[Settings], key: str, siblings: list[str]) -> str:
    """A key may be misspelt, or be spelt well and stand at the wrong level."""
    homes = [
        f"under '{at}'" if at else "at the top" for at, group in groups(model) if key in group.model_fields
    ]
    if homes and not get_close_matches(key, siblings, cutoff=MISSPELT):
        return f"It belongs {' or '.join(homes)}: move it there, and mind the indentation."
    return suggest(key, siblings)


def groups(model: type[Settings], place: str = "") -> Iterator[tuple[str, type[Settings]]]:
    """This group of settings and every one below it, each with its place in the config."""
    yield place, model
    for key, field in model.model_fields.items():
        for suffix, inner in _inner_groups(field.annotation):
            yield from groups(inner, f"{place}.{key}{suffix}".lstrip("."))


def _inner_groups(annotation: Any, suffix: str = "") -> Iterator[tuple[str, type[Settings]]]:
    for kind in alternatives(annotation):
        if get_origin(kind) in (dict, list):
            yield from _inner_groups(
                get_args(kind)[-1], suffix + (".NAME" if get_origin(kind) is dict else "[]")
            )
        elif isinstance(kind, type) and issubclass(kind, Settings):
            yield suffix, kind


def alternatives(annotation: Any) -> list[Any]:
    """The plain types that an annotation allows."""
    if get_origin(annotation) is Annotated:
        return alternatives(get_args(annotation)[0])
    if get_origin(annotation) in (Union, types.UnionType):
        return [kind for member in get_args(annotation) for kind in alternatives(member)]
    return [annotation]


def _locate(model: type[BaseModel], location: tuple[int | str, ...]) -> tuple[tuple[str, ...], list[str]]:
    """The keys that the user wrote (without pydantic's names for union members), and the last one's peers."""
    kinds: list[Any] = [model]
    place: list[str] = []
    siblings: list[str] = []
    in_union = False
    for part in location:
        if in_union or part == "[key]":
            in_union = False
            continue
        place.append(str(part))
        models = [kind for kind in kinds if isinstance(kind, type) and issubclass(kind, BaseModel)]
        siblings = [name for kind in models for name in kind.model_fields]
        inner = [kind.model_fields[part].annotation for kind in models if part in kind.model_fields]
        inner = inner or [get_args(kind)[-1] for kind in kinds if get_origin(kind) in (dict, list)]
        kinds = [kind for one in inner[:1] for kind in alternatives(one) if kind is not types.NoneType]
        in_union = len(kinds) > 1
    return tuple(place), siblings
