"""The random variables of a deck, as shipped and as the user changes them."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from pydantic import Field

from spanlife.core.caveat import Caveat
from spanlife.core.errors import InputError, suggest
from spanlife.core.paths import resource
from spanlife.core.plausible import implausible_values
from spanlife.files.yaml_file import load_yaml
from spanlife.reliability.settings import VariableOptions


class _Entry(VariableOptions):
    description: str | None = Field(None, description="What the variable is, for the result tables.")


def variable_table(changes: Mapping[str, VariableOptions], file: Path | None = None) -> dict[str, dict]:
    """Each variable's distribution, bias, cv and description: shipped, then from `file`, then `changes`."""
    table = load_yaml(resource("reliability/variables.yaml"))
    layers = [(str(file), _read(file))] if file else []
    for where, entries in [*layers, ("reliability.variables", changes)]:
        for name, entry in entries.items():
            if name not in table:
                cure = "Set `stress_cv` instead." if name == "stress" else suggest(name, table)
                raise InputError(f"{where}: unknown variable '{name}'. {cure}")
            table[name] = table[name] | entry.model_dump(exclude_none=True)
    return table


def file_doubts(file: Path | None) -> list[Caveat]:
    """The doubts on the numbers in a user's file of variables."""
    entries = _read(file) if file else {}
    doubts = [doubt for name, entry in entries.items() for doubt in implausible_values(entry, f"{name}.")]
    return [replace(doubt, text=f"In the `variables_file`, {doubt.text}") for doubt in doubts]


def _read(file: Path) -> Mapping[str, VariableOptions]:
    entries = load_yaml(file)
    if not isinstance(entries, dict) or not all(isinstance(entry, dict) for entry in entries.values()):
        raise InputError(f"{file}: expected one line per variable, such as `fc: {{bias: 1.16, cv: 0.11}}`.")
    return {str(name): _Entry.parse(entry, f"{file}: {name}") for name, entry in entries.items()}
