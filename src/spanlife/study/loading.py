"""From config.yaml to a checked study: every key valid, every name defined, every file found."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from spanlife.core.caveat import Caveat
from spanlife.core.errors import InputError
from spanlife.core.plausible import implausible_values
from spanlife.core.settings import Settings
from spanlife.files.yaml_file import load_yaml
from spanlife.resistance.curve_doubts import curve_doubts
from spanlife.resistance.unused_options import unused_options
from spanlife.study.config import Bridge, Config, Dataset, Detail, Measurement, Traffic
from spanlife.study.doubts import bridge_doubts
from spanlife.study.resolving import resolve
from spanlife.study.study import Study, merged

SECTIONS = ("datasets", "curves", "traffic", "measurements", "bridges")
Group = TypeVar("Group", bound=Settings)


def load_study(path: Path | None, overrides: Mapping[str, Any] | None = None) -> Study:
    """Read and check a config, which is `overrides` alone if there is no file.

    Paths in it are taken from the current folder.
    """
    source = str(path or "config")
    raw = _tidy(merged(_written(path) if path else {}, overrides or {}))
    problems = []
    try:
        config = Config.parse(raw, source)
    except InputError as error:
        problems = str(error).splitlines()
        config = _valid_part(raw)
    study = Study(
        source, config, problems, names={section: list(_entries(raw, section)) for section in SECTIONS}
    )
    resolve(study)
    study.doubts += _doubts(study, _entries(raw, "bridges"))
    return study


def _written(path: Path) -> dict[str, Any]:
    if not path.is_file():
        raise InputError(f"{path}: no such file in {Path.cwd()}. Make a study with 'spanlife init FOLDER'.")
    written = load_yaml(path) or {}
    if not isinstance(written, dict):
        raise InputError(f"{path}: expected sections such as 'datasets:', each on a line of its own.")
    return written


def _doubts(study: Study, typed_bridges: Mapping[str, Any]) -> Iterator[Caveat]:
    config = study.config
    yield from implausible_values(config, leaving_out=SECTIONS)
    for name, dataset in study.datasets.items():
        doubts = [*implausible_values(dataset), *unused_options(dataset, study.methods_of(name))]
        yield from (doubt.about(dataset=name) for doubt in doubts)
    for name in filter(study.curves.get, config.curves):
        yield from (
            doubt.about(curve=name) for doubt in curve_doubts(config.curves[name], study.curves[name])
        )
    for name, source in [*config.traffic.items(), *config.measurements.items()]:
        yield from (doubt.about(traffic=name) for doubt in implausible_values(source))
    for name, bridge in config.bridges.items():
        yield from bridge_doubts(name, bridge, typed_bridges[name])


def _tidy(raw: dict[str, Any]) -> dict[str, Any]:
    """A section with nothing under it is empty, and a name such as 2024 is text."""
    raw = {key: value for key, value in raw.items() if value is not None or key not in Config.model_fields}
    return raw | {section: _entries(raw, section) for section in SECTIONS if _entries(raw, section)}


def _entries(raw: Any, section: str) -> dict[str, Any]:
    entries = raw.get(section) if isinstance(raw, dict) else None
    return {str(name): entry for name, entry in entries.items()} if isinstance(entries, dict) else {}


def _valid_part(raw: dict[str, Any]) -> Config:
    """What can be understood of a faulty config, so that its files and names can be checked as well."""

    def valid(model: type[Group], entries: dict[str, Any]) -> dict[str, Group]:
        kept = {}
        for name, entry in entries.items():
            with suppress(InputError):
                kept[name] = model.pick(entry if isinstance(entry, dict) else {})
        return kept

    bridges = {
        name: entry | {"details": valid(Detail, _entries(entry, "details"))}
        for name, entry in _entries(raw, "bridges").items()
        if isinstance(entry, dict)
    }
    sources: dict[str, type[Settings]] = {
        "datasets": Dataset,
        "traffic": Traffic,
        "measurements": Measurement,
    }
    sections = {section: valid(model, _entries(raw, section)) for section, model in sources.items()}
    return Config.parse({**sections, "bridges": valid(Bridge, bridges)})
