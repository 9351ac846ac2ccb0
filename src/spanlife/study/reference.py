"""The configuration reference, generated from the schema: ``python -m spanlife.study.reference``."""

import json
import types
from collections.abc import Iterator
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo
from pydantic_core import to_jsonable_python

from spanlife.core.plausible import Plausible, mark_of
from spanlife.core.settings import Settings, alternatives, groups
from spanlife.study.config import Config

INTRODUCTION = """\
# Configuration

<!-- Generated from the schema by `make docs`. Edit the settings' descriptions, not this page. -->

A study is one `config.yaml`. Paths start at the study folder, or are absolute. Units are MPa, kN, m, s and
single cycles unless a key says otherwise, and stress is always a range. Unknown keys are refused. Where a
list of names is asked for, a single name will do. A value outside its usual range is a
[doubt](doubts.md).

[Running a study](running.md) tells how `--configfile` and `--config` change these settings for one run.
"""
_WORDS: dict[Any, str] = {str: "text", float: "number", int: "whole number", bool: "true or false"}


def reference() -> str:
    """A group of settings that stands in several places is described at the first."""
    places: dict[type[Settings], str] = {}
    for place, group in groups(Config):
        places.setdefault(group, place)
    return INTRODUCTION + "".join(line for group, place in places.items() for line in _section(group, place))


def _section(group: type[Settings], place: str) -> Iterator[str]:
    fields = sorted(group.model_fields.items(), key=lambda item: item[0] not in ("files", "fleet"))
    yield f"\n## {f'`{place}`' if place else 'Top level'}\n\n"
    yield "| Key | Value | Default | Usual range | Meaning |\n|---|---|---|---|---|\n"
    for name, field in fields:
        usual = str(mark) if isinstance(mark := mark_of(field), Plausible) else ""
        cells = (f"`{name}`", _kind(field.annotation), _default(field), usual, field.description or "")
        yield "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |\n"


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
