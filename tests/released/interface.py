"""Describes the public interface of whichever spanlife is imported. `interface.json` is commit b381e66's."""

import inspect
from pathlib import Path
from typing import Literal, get_args, get_origin

from pydantic import BaseModel
from pydantic_core import to_jsonable_python

import spanlife
from spanlife.resistance.catalogue import catalogue_names
from spanlife.study.config import Config

STUDY = Path(__file__).parent / "study"


def signatures():
    """Each public function's parameters, as [name, kind, default]."""
    functions = {name: getattr(spanlife, name) for name in spanlife.__all__}
    functions |= {f"fit().{name}": getattr(returned()["fit"], name) for name in ("stress", "plot")}
    return {
        name: [
            [one.name, one.kind.name, "required" if one.default is one.empty else repr(one.default)]
            for one in inspect.signature(function).parameters.values()
        ]
        for name, function in functions.items()
        if inspect.isroutine(function)
    }


def returned():
    """What the public functions return."""
    tests, vehicles = spanlife.read_tests(STUDY / "welds.csv"), spanlife.read_traffic(STUDY / "site.csv")
    return {
        "read_tests": tests,
        "fit": spanlife.fit(tests, "least_squares"),
        "read_traffic": vehicles,
        "crossing_cycles": spanlife.crossing_cycles(vehicles, [20], "moment", 10, {1: 1, 2: 0.5}),
        "rainflow": spanlife.rainflow([0, 3, 1, 4, 0]),
    }


def attributes():
    """The public attributes of each returned object, or the columns of a DataFrame."""
    return {
        name: sorted(key for key in getattr(value, "columns", dir(value)) if not key.startswith("_"))
        for name, value in returned().items()
    }


def config_keys(model=Config, place=""):
    """Each key's default and the words that it allows, by its path. `*` stands for a name or a position."""
    keys = {}
    for name, field in model.model_fields.items():
        default = "required" if field.is_required() else field.get_default(call_default_factory=True)
        keys[place + name] = {
            "default": None if isinstance(default, BaseModel) else to_jsonable_python(default)
        }
        for suffix, kind in _members(field.annotation):
            if get_origin(kind) is Literal:
                keys[place + name].setdefault("words", []).extend(get_args(kind))
            elif isinstance(kind, type) and issubclass(kind, BaseModel):
                keys |= config_keys(kind, f"{place}{name}{suffix}.")
    return keys


def _members(annotation, suffix=""):
    yield suffix, annotation
    for member in get_args(annotation):
        yield from _members(member, suffix + ".*" * (get_origin(annotation) in (dict, list)))


def describe():
    return {
        "names": sorted(spanlife.__all__),
        "signatures": signatures(),
        "attributes": attributes(),
        "config": config_keys(),
        "catalogue": sorted(catalogue_names()),
    }
