"""From config.yaml to a checked study: every key valid, every name defined, every file found."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar

from spanlife.core.caveat import Caveat
from spanlife.core.errors import InputError, suggest
from spanlife.core.paths import find_files
from spanlife.core.plausible import implausible_values
from spanlife.core.settings import Settings
from spanlife.deck.variables import variable_table
from spanlife.files.yaml_file import load_yaml
from spanlife.reliability.settings import ReliabilityOptions
from spanlife.resistance.catalogue import catalogue_curve, catalogue_names, user_curve
from spanlife.resistance.curve import SNCurve
from spanlife.resistance.curve_names import RECOMMENDED, FittedName, fitted_name
from spanlife.resistance.methods import METHODS
from spanlife.resistance.reading.settings import ReadOptions
from spanlife.resistance.unused_options import unused_options
from spanlife.results.layout import GENERATED
from spanlife.study.config import Bridge, Config, Dataset, Detail, Traffic
from spanlife.study.doubts import bridge_doubts, curve_doubts
from spanlife.traffic.synthetic.fleet import fleet_path, load_fleet

SECTIONS = ("datasets", "curves", "traffic", "bridges")
Group = TypeVar("Group", bound=Settings)


@dataclass
class Study:
    """A study's settings, with its names resolved. It can run if there are no `problems`."""

    source: str
    config: Config
    problems: list[str] = field(default_factory=list)
    #: As in the config, but a dataset with `split_by` has become one dataset per series.
    datasets: dict[str, Dataset] = field(default_factory=dict)
    #: Input files by their owner: ("datasets", name), ("traffic", name), ("bridges", name) for the
    #: random variables, or ("bridges", name, "details", name) for an influence line.
    files: dict[tuple[str, ...], list[Path]] = field(default_factory=dict)
    #: The user's curves, and those of the catalogue that the study names.
    curves: dict[str, SNCurve] = field(default_factory=dict)
    #: The doubts that the settings raise by themselves. They do not stop a run.
    doubts: list[Caveat] = field(default_factory=list)

    def methods_of(self, dataset: str) -> list[str]:
        """The methods that are fitted to a dataset."""
        return self.config.methods

    def traffic_of(self, bridge: str) -> list[str]:
        return list(dict.fromkeys(self.config.bridges[bridge].traffic or self.config.traffic))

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


def load_study(path: Path, overrides: Mapping[str, Any] | None = None) -> Study:
    """Read and check a config. Paths in it are taken from the current folder."""
    if not path.is_file():
        raise InputError(f"{path}: no such file in {Path.cwd()}. Make a study with 'spanlife init FOLDER'.")
    written = load_yaml(path) or {}
    if not isinstance(written, dict):
        raise InputError(f"{path}: expected sections such as 'datasets:', each on a line of its own.")
    raw = _tidy(merged(written, overrides or {}))
    problems = []
    try:
        config = Config.parse(raw, str(path))
    except InputError as error:
        problems = str(error).splitlines()
        config = _valid_part(raw)
    study = Study(str(path), config, problems)
    # An entry with a fault is still a known name: what refers to it is not a second problem.
    names = {section: list(_entries(raw, section)) for section in SECTIONS}
    _check_names(study, names)
    _resolve_curves(study)
    _resolve_datasets(study, names)
    _resolve_traffic(study)
    for name, bridge in config.bridges.items():
        _resolve_bridge(study, name, bridge, names)
    study.doubts += _doubts(study, _entries(raw, "bridges"))
    return study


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
    for name, traffic in config.traffic.items():
        yield from (doubt.about(traffic=name) for doubt in implausible_values(traffic))
    for name, bridge in config.bridges.items():
        yield from bridge_doubts(name, bridge, typed_bridges[name])


def merged(*layers: Mapping[str, Any]) -> dict[str, Any]:
    """Nested mappings laid over each other; the last wins."""
    result: dict[str, Any] = {}
    for layer in layers:
        for key, value in layer.items():
            both = isinstance(value, Mapping) and isinstance(result.get(key), Mapping)
            result[key] = merged(result[key], value) if both else value
    return result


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
    datasets, traffic = valid(Dataset, _entries(raw, "datasets")), valid(Traffic, _entries(raw, "traffic"))
    return Config.parse({"datasets": datasets, "traffic": traffic, "bridges": valid(Bridge, bridges)})


def _check_names(study: Study, names: dict[str, list[str]]) -> None:
    details = [name for bridge in study.config.bridges.values() for name in bridge.details]
    for section, listed in (names | {"details": details}).items():
        for name in listed:
            with study.noting(section):
                if not name.strip() or len(name) > 200 or any(ord(letter) < 32 for letter in name):
                    raise InputError(f"the name {name[:60]!r} must be one line of 1 to 200 characters.")


def _resolve_curves(study: Study) -> None:
    for name, settings in study.config.curves.items():
        with study.noting("curves", name):
            fitted = fitted_name(name)
            if name in catalogue_names() or (fitted and fitted.dataset in study.config.datasets):
                raise InputError("a curve of the catalogue or of a dataset has this name. Choose another.")
            study.curves[name] = user_curve(settings)


def _resolve_datasets(study: Study, names: dict[str, list[str]]) -> None:
    for name, dataset in study.config.datasets.items():
        for curve in dataset.compare:
            with study.noting("datasets", name, "compare"):
                _resolve_curve_name(study, curve, names["curves"], [])
        with study.noting("datasets", name, "files"):
            files = _input_files(dataset.files)
            parts = _series(name, dataset, files)
            for part_name, part in parts.items():
                if part_name != name and part_name in names["datasets"]:
                    raise InputError(f"its series '{part_name}' has another dataset's name. Rename one.")
                study.datasets[part_name] = part
                study.files["datasets", part_name] = files
            position = names["datasets"].index(name)
            names["datasets"][position : position + 1] = parts


def _series(name: str, dataset: Dataset, files: list[Path]) -> dict[str, Dataset]:
    if dataset.split_by is None or dataset.series is not None:
        return {name: dataset}
    from spanlife.resistance.reading.datasets import series_names  # heavy, and rarely needed

    found = series_names(files, ReadOptions.pick(dataset.model_dump(exclude_unset=True)))
    if not found:
        return {name: dataset}
    return {f"{name}_{series}": dataset.model_copy(update={"series": series}) for series in found}


def _resolve_traffic(study: Study) -> None:
    for name, traffic in study.config.traffic.items():
        with study.noting("traffic", name, "fleet" if traffic.fleet else "files"):
            files = [fleet_path(traffic.fleet)] if traffic.fleet else _input_files(traffic.files)
            if traffic.fleet:
                load_fleet(files[0])
            study.files["traffic", name] = files


def _resolve_bridge(study: Study, name: str, bridge: Bridge, names: dict[str, list[str]]) -> None:
    with study.noting("bridges", name):
        if not study.problems and not bridge.details and bridge.deck is None:
            raise InputError("there is nothing to assess. Add 'details' or a 'deck'.")
        if not names["traffic"]:
            raise InputError("no traffic crosses it. Add a 'traffic' section with records or a fleet.")
    for traffic in bridge.traffic if names["traffic"] else []:
        with study.noting("bridges", name, "traffic"):
            if traffic not in names["traffic"]:
                raise InputError(f"unknown traffic '{traffic}'. {suggest(traffic, names['traffic'])}")
    if bridge.deck is not None:
        with study.noting("bridges", name, "deck"):
            bridge.deck.span(bridge.spans)
            if taken := set(bridge.details) & set(bridge.deck.components):
                raise InputError(
                    f"its results are named '{min(taken)}', and so is a detail. Rename the detail."
                )
    with study.noting("bridges", name, "reliability"):
        options = ReliabilityOptions.parse(study.reliability_of(name))
        files = _input_files([options.variables_file], single=True) if options.variables_file else []
        if files or options.variables:
            variable_table(options.variables, *files)
            study.files["bridges", name] = files
    for detail_name, detail in bridge.details.items():
        place = ("bridges", name, "details", detail_name)
        for curve in detail.curves:
            with study.noting(*place, "curves"):
                _resolve_curve_name(study, curve, names["curves"], names["datasets"])
        with study.noting(*place):
            detail.check_place(bridge.spans)
        if detail.influence_line:
            with study.noting(*place, "influence_line"):
                study.files[place] = _input_files([detail.influence_line], single=True)


def _resolve_curve_name(study: Study, name: str, own: list[str], datasets: list[str]) -> None:
    if name in own:
        return
    if name in catalogue_names():
        study.curves[name] = catalogue_curve(name)
        return
    methods = [*study.config.methods, RECOMMENDED]
    if (fitted := fitted_name(name)) and fitted.dataset in datasets:
        if fitted.method in methods:
            return
        if fitted.method in METHODS:
            raise InputError(f"the curve '{name}' needs the method '{fitted.method}'. Add it to 'methods'.")
    if name in datasets:
        raise InputError(f"'{name}' is a dataset. Name one of its curves, such as '{name}/{RECOMMENDED}'.")
    offered = [str(FittedName(dataset, method)) for dataset in datasets for method in methods]
    hint = suggest(name, [*own, *offered, *catalogue_names()])
    raise InputError(f"unknown curve '{name}'. {hint} 'spanlife curves' lists the catalogue.")


def _input_files(patterns: list[str], single: bool = False) -> list[Path]:
    files = find_files(patterns)
    if single and len(files) > 1:
        raise InputError(f"'{patterns[0]}' matches {len(files)} files. Name one.")
    generated = [folder.resolve() for folder in GENERATED]
    for path in files:
        if any(path.resolve().is_relative_to(folder) for folder in generated):
            raise InputError(
                f"'{path}' lies among the results, which a run overwrites. Keep inputs elsewhere."
            )
        path.open("rb").close()
    return files
