"""Finds the files, curves and traffic that a study's settings name."""

from pathlib import Path

from spanlife.codes.code_curves import curves_of_code
from spanlife.core.errors import InputError, suggest
from spanlife.core.paths import find_files
from spanlife.deck.variables import variable_table
from spanlife.reliability.inspections.settings import check_inspections
from spanlife.reliability.settings import ReliabilityOptions
from spanlife.resistance.catalogue import catalogue_curve, catalogue_names, user_curve
from spanlife.resistance.curve_names import RECOMMENDED, FittedName, fitted_name
from spanlife.resistance.methods import METHODS
from spanlife.resistance.reading.settings import ReadOptions
from spanlife.results.layout import GENERATED
from spanlife.study.config import Bridge, Dataset, Detail
from spanlife.study.study import Study
from spanlife.traffic.synthetic.fleet import fleet_path, load_fleet


def resolve(study: Study) -> None:
    """Fill in a study's datasets, files and curves, and note what cannot be found."""
    _check_names(study)
    _resolve_curves(study)
    for name, dataset in study.config.datasets.items():
        _resolve_dataset(study, name, dataset)
    _resolve_traffic(study)
    _resolve_measurements(study)
    for name, bridge in study.config.bridges.items():
        resolve_bridge(study, name, bridge)
    if study.config.stock is not None:
        _find(study, ("stock",), "files", study.config.stock.files)


def _check_names(study: Study) -> None:
    details = [name for bridge in study.config.bridges.values() for name in bridge.details]
    for section, listed in (study.names | {"details": details}).items():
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


def _resolve_dataset(study: Study, name: str, dataset: Dataset) -> None:
    for curve in dataset.compare:
        with study.noting("datasets", name, "compare"):
            _resolve_curve_name(study, curve, [])
    owner, parts = ("datasets", name), {name: dataset}
    with study.reading(owner, "files"):
        parts = _series(name, dataset, _find(study, owner, "files", dataset.files))
    files, names = study.files.pop(owner), study.names["datasets"]
    with study.noting(*owner, "files"):
        for part_name, part in parts.items():
            if part_name != name and part_name in names:
                raise InputError(f"its series '{part_name}' has another dataset's name. Rename one.")
            study.datasets[part_name] = part
            study.files["datasets", part_name] = files
        names[names.index(name) : names.index(name) + 1] = parts


def _series(name: str, dataset: Dataset, files: list[Path]) -> dict[str, Dataset]:
    if not files or dataset.split_by is None or dataset.series is not None:
        return {name: dataset}
    from spanlife.resistance.reading.datasets import series_names  # heavy, and rarely needed

    found = series_names(files, ReadOptions.pick(dataset.model_dump(exclude_unset=True)))
    if not found:
        return {name: dataset}
    return {f"{name}_{series}": dataset.model_copy(update={"series": series}) for series in found}


def _resolve_traffic(study: Study) -> None:
    for name, traffic in study.config.traffic.items():
        if not traffic.fleet:
            _find(study, ("traffic", name), "files", traffic.files)
            continue
        with study.reading(("traffic", name), "fleet"):
            study.files["traffic", name] = [path := fleet_path(traffic.fleet)]
            load_fleet(path)


def _resolve_measurements(study: Study) -> None:
    for name, measurement in study.config.measurements.items():
        with study.noting("measurements", name):
            if name in study.names["traffic"]:
                raise InputError("a traffic has this name too. Rename one of them.")
        _find(study, ("measurements", name), "files", measurement.files)


def resolve_bridge(study: Study, name: str, bridge: Bridge) -> None:
    """Check a bridge against the study's traffic and curves, and find its files."""
    known_traffic = study.names["traffic"]
    with study.noting("bridges", name):
        if not study.problems and not bridge.details and bridge.deck is None:
            raise InputError("there is nothing to assess. Add 'details' or a 'deck'.")
        if bridge.is_crossed and not known_traffic:
            raise InputError("no traffic crosses it. Add a 'traffic' section with records or a fleet.")
    for traffic in bridge.traffic if known_traffic else []:
        with study.noting("bridges", name, "traffic"):
            if traffic not in known_traffic:
                raise InputError(f"unknown traffic '{traffic}'. {suggest(traffic, known_traffic)}")
    if bridge.deck is not None:
        with study.noting("bridges", name, "deck"):
            bridge.deck.span(bridge.spans)
            check_inspections(bridge.deck.inspections, bridge.years_served)
            if taken := set(bridge.details) & set(bridge.deck.components):
                raise InputError(
                    f"its results are named '{min(taken)}', and so is a detail. Rename the detail."
                )
    _resolve_variables(study, name)
    for detail_name, detail in bridge.details.items():
        _resolve_detail(study, ("bridges", name, "details", detail_name), bridge, detail)


def _resolve_variables(study: Study, bridge: str) -> None:
    owner = ("bridges", bridge)
    with study.noting(*owner, "reliability"):
        options = ReliabilityOptions.parse(study.reliability_of(bridge))
        if options.variables:
            variable_table(options.variables)
        if options.variables_file:
            with study.reading(owner, "reliability"):
                if files := _find(study, owner, "reliability", [options.variables_file], single=True):
                    variable_table(options.variables, *files)


def _resolve_detail(study: Study, place: tuple[str, ...], bridge: Bridge, detail: Detail) -> None:
    for curve in detail.curves:
        with study.noting(*place, "curves"):
            _resolve_curve_name(study, curve, study.names["datasets"])
    with study.noting(*place):
        detail.check_place(bridge.spans)
    with study.noting(*place):
        check_inspections(detail.inspections, bridge.years_served)
    with study.noting(*place, "measured"):
        if detail.measured is not None and detail.measured not in (known := study.names["measurements"]):
            raise InputError(f"unknown measurement '{detail.measured}'. {suggest(detail.measured, known)}")
    for code in detail.codes:
        with study.noting(*place, "codes"):
            curves_of_code(code, detail)
    if detail.file:
        _find(study, place, detail.file_key, [detail.file], single=True)


def _resolve_curve_name(study: Study, name: str, datasets: list[str]) -> None:
    own = study.names["curves"]
    if name in own:
        return
    if name in catalogue_names():
        study.curves[name] = catalogue_curve(name)
        return
    offered = [
        str(FittedName(dataset, method))
        for dataset in datasets
        for method in [*study.methods_of(dataset), RECOMMENDED]
    ]
    if name in offered:
        return
    if (fitted := fitted_name(name)) and datasets:
        if fitted.dataset in datasets and fitted.method in METHODS:
            if fitted.dataset not in study.datasets:
                return  # the dataset's own fault is among the problems
            needs_prior = METHODS[fitted.method].needs_prior
            cure = "Set 'prior: welded' on the dataset." if needs_prior else "Add it to 'methods'."
            raise InputError(f"the curve '{name}' needs the method '{fitted.method}'. {cure}")
        unsplit = [one for one in study.datasets if ("datasets", one) in study.unreadable]
        if any(study.datasets[one].split_by and fitted.dataset.startswith(f"{one}_") for one in unsplit):
            return  # the series of an unreadable file are not known
    if name in datasets:
        raise InputError(f"'{name}' is a dataset. Name one of its curves, such as '{name}/{RECOMMENDED}'.")
    if "," in name:
        raise InputError(f"unknown curve '{name}'. Put a list of curves in brackets: [{name}].")
    hint = suggest(name, [*own, *offered, *catalogue_names()])
    raise InputError(f"unknown curve '{name}'. {hint} 'spanlife curves' lists the catalogue.")


def _find(
    study: Study, owner: tuple[str, ...], key: str, patterns: list[str], single: bool = False
) -> list[Path]:
    """Give an owner the files that its `key` names; none, if one of them cannot be opened."""
    with study.reading(owner, key):
        study.files[owner] = find_files(patterns)
        for path in study.files[owner]:
            path.open("rb").close()
    files, generated = study.files[owner], [folder.resolve() for folder in GENERATED]
    with study.noting(*owner, key):
        if single and len(files) > 1:
            raise InputError(f"'{patterns[0]}' matches {len(files)} files. Name one.")
        for path in files:
            if any(path.resolve().is_relative_to(folder) for folder in generated):
                raise InputError(
                    f"'{path}' lies among the results, which a run overwrites. Keep inputs elsewhere."
                )
    return files[:1] if single else files
