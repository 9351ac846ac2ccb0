"""The configuration reference, generated from the schema: ``python -m spanlife.study.reference``."""

import json
import types
from collections.abc import Iterator
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo
from pydantic_core import to_jsonable_python

from spanlife.core.settings import alternatives
from spanlife.study.config import Config

INTRODUCTION = """\
# Configuration

<!-- Generated from the schema by `make docs`. Edit the settings' descriptions, not this page. -->

A study is one `config.yaml`. Paths start at the study folder, or are absolute. Units are MPa, kN, m, s and
single cycles unless a key says otherwise, and stress is always a range. Unknown keys are refused. Where a
list of names is asked for, a single name will do.

`snakemake --configfile other.yaml` runs another file instead, and `snakemake --config seed=2` overrides a
top-level key.
"""
_WORDS: dict[Any, str] = {str: "text", float: "number", int: "whole number", bool: "true or false"}


def reference() -> str:
    return INTRODUCTION + "".join(_sections(Config, "", set()))


def _sections(model: type[BaseModel], place: str, seen: set[type]) -> Iterator[str]:
    seen.add(model)
    fields = sorted(model.model_fields.items(), key=lambda item: item[0] not in ("files", "fleet"))
    yield f"\n## {f'`{place}`' if place else 'Top level'}\n\n"
    yield "| Key | Value | Default | Meaning |\n|---|---|---|---|\n"
    for name, field in fields:
        cells = (f"`{name}`", _kind(field.annotation), _default(field), field.description or "")
        yield "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |\n"
    for name, field in fields:
        for suffix, inner in _models(field.annotation):
            if inner not in seen:
                yield from _sections(inner, f"{place}.{name}{suffix}".lstrip("."), seen)


def _models(annotation: Any, suffix: str = "") -> Iterator[tuple[str, type[BaseModel]]]:
    for kind in alternatives(annotation):
        if get_origin(kind) in (dict, list):
            yield from _models(get_args(kind)[-1], suffix + (".NAME" if get_origin(kind) is dict else "[]"))
        elif isinstance(kind, type) and issubclass(kind, BaseModel):
            yield suffix, kind


def _kind(annotation: Any) -> str:
    words = []
    for kind in alternatives(annotation):
        origin = get_origin(kind)
        if origin is Literal:
            words.append(", ".join(f"`{choice}`" for choice in get_args(kind)))
        elif kind is not types.NoneType:
            words.append("list" if origin in (list, tuple) else _WORDS.get(kind, "entries"))
    return " or ".join(dict.fromkeys(words))


def _default(field: FieldInfo) -> str:
    if field.is_required():
        return "required"
    default = field.get_default(call_default_factory=True)
    if default in (None, "", [], {}, ()) or isinstance(default, BaseModel):
        return ""
    return "`" + json.dumps(to_jsonable_python(default), ensure_ascii=False).replace('"', "") + "`"


if __name__ == "__main__":
    print(reference(), end="")
