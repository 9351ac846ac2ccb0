"""A study holds a config's settings, the files and curves that they name, and what is wrong with them."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from spanlife.core.caveat import Caveat
from spanlife.core.errors import InputError
from spanlife.resistance.curve import SNCurve
from spanlife.resistance.methods import dataset_methods
from spanlife.study.config import Config, Dataset


@dataclass
class Study:
    """A study's settings, with its names resolved. It can run if there are no `problems`."""

    source: str
    config: Config
    problems: list[str] = field(default_factory=list)
    #: Why an input file cannot be read, by its owner as in `files`. That costs only what rests on it.
    unreadable: dict[tuple[str, ...], str] = field(default_factory=dict)
    #: The names in each section. A faulty entry is still known: what refers to it is no second problem.
    names: dict[str, list[str]] = field(default_factory=dict)
    #: As in the config, but a dataset with `split_by` has become one dataset per series.
    datasets: dict[str, Dataset] = field(default_factory=dict)
    #: Input files by their owner: (section, name), ("stock",), ("bridges", name) for the random variables,
    #: or ("bridges", name, "details", name) for an influence line or surface. An unreadable owner has none.
    files: dict[tuple[str, ...], list[Path]] = field(default_factory=dict)
    #: The user's curves, and those of the catalogue that the study names.
    curves: dict[str, SNCurve] = field(default_factory=dict)
    #: The doubts that the settings raise by themselves. They do not stop a run.
    doubts: list[Caveat] = field(default_factory=list)

    def methods_of(self, dataset: str) -> list[str]:
        """The methods that are fitted to a dataset."""
        prior = self.datasets[dataset].prior if dataset in self.datasets else None
        return dataset_methods(self.config.methods, prior)

    def traffic_of(self, bridge: str) -> list[str]:
        """The traffic that crosses a bridge; none, if all its details are measured."""
        entry = self.config.bridges[bridge]
        return list(dict.fromkeys(entry.traffic or self.config.traffic)) if entry.is_crossed else []

    def reliability_of(self, bridge: str) -> dict[str, Any]:
        """The study's reliability settings, overridden by the bridge's."""
        layers = (self.config.reliability, self.config.bridges[bridge].reliability)
        given = [layer.model_dump(mode="json", exclude_unset=True) for layer in layers if layer]
        return merged(*given)

    @contextmanager
    def noting(self, *place: str) -> Iterator[None]:
        """Turn bad input into one of `problems`, and carry on."""
        try:
            yield
        except (InputError, OSError) as error:
            problem = f"{self.source}: {'.'.join(place)}: {error}"
            if problem not in self.problems:
                self.problems.append(problem)

    @contextmanager
    def reading(self, owner: tuple[str, ...], key: str) -> Iterator[None]:
        """Note that the files which an owner's `key` names cannot be read, and carry on."""
        try:
            yield
        except (InputError, OSError) as error:
            self.unreadable[owner] = f"{self.source}: {'.'.join([*owner, key])}: {error}"
            self.files[owner] = []


def merged(*layers: Mapping[str, Any]) -> dict[str, Any]:
    """Nested mappings laid over each other; the last wins."""
    result: dict[str, Any] = {}
    for layer in layers:
        for key, value in layer.items():
            both = isinstance(value, Mapping) and isinstance(result.get(key), Mapping)
            result[key] = merged(result[key], value) if both else value
    return result
