"""What a study's results rest on: files, settings and versions, and what is synthetic or assumed."""

import platform
from collections.abc import Iterator, Mapping
from importlib.metadata import version
from pathlib import Path
from typing import Any

from spanlife.core.paths import SHIPPED
from spanlife.core.table_spec import Row
from spanlife.resistance.curve_names import fitted_name
from spanlife.study.config import Bridge, Entry
from spanlife.study.study import Study

PACKAGES = ("spanlife", "snakemake", "numpy", "scipy", "pandas", "numba", "matplotlib")
SYNTHETIC_TESTS, SYNTHETIC_TRAFFIC, ASSUMED = "synthetic tests", "synthetic traffic", "assumed dimensions"
SYNTHETIC_STRAINS = "synthetic strains"


def provenance(study: Study, checksums: Mapping[Path, str]) -> dict[str, Any]:
    """What the tables and the report need to know of the study itself."""
    config = study.config
    return {
        "title": config.title,
        "seed": config.seed,
        "versions": {"python": platform.python_version()}
        | {package: version(package) for package in PACKAGES},
        "config": config.model_dump(mode="json", exclude_unset=True),
        "inputs": [
            {
                "owner": ".".join(owner),
                "file": _shown(path),
                "bytes": path.stat().st_size,
                "sha256": checksums[path],
            }
            for owner, paths in study.files.items()
            for path in paths
        ],
        "subjects": list(subjects(study)),
        "caveats": [doubt.to_dict() for doubt in study.doubts],
    }


def subjects(study: Study) -> Iterator[Row]:
    """The study and each of its entries, with its own basis, the user's note and the accepted doubts."""
    config = study.config
    yield _subject(config)
    for name, dataset in study.datasets.items():
        yield {"dataset": name} | _subject(dataset, SYNTHETIC_TESTS * dataset.synthetic)
    for name, curve in config.curves.items():
        yield {"curve": name} | _subject(curve)
    for name, traffic in config.traffic.items():
        yield {"traffic": name} | _subject(
            traffic, SYNTHETIC_TRAFFIC * bool(traffic.fleet or traffic.synthetic)
        )
    for name, record in config.measurements.items():
        yield {"traffic": name, "measured": True} | _subject(record, SYNTHETIC_STRAINS * record.synthetic)
    for name, bridge in config.bridges.items():
        yield from bridge_subjects(name, bridge, study.traffic_of(name))


def bridge_subjects(name: str, bridge: Bridge, traffic: list[str]) -> Iterator[Row]:
    """A bridge, and then its details and its deck's steels with the sources and curves that they rest on."""
    yield {"bridge": name} | _subject(bridge, ASSUMED * bridge.assumed)
    for detail_name, detail in bridge.details.items():
        sources = traffic if detail.is_crossed else [detail.measured]
        curves = {"curves": detail.deciding_curves, "compare": detail.compare}
        grounds = {"sources": sources, **curves, "codes": detail.codes}
        yield {"bridge": name, "detail": detail_name} | grounds | _subject(detail, ASSUMED * detail.assumed)
    for steel in bridge.deck.components if bridge.deck else ():
        yield {"bridge": name, "detail": steel, "sources": traffic, "curves": []} | _subject(Entry(accept=[]))


def _subject(entry: Entry, basis: str = "") -> Row:
    return {"basis": basis, "note": getattr(entry, "note", ""), "accept": entry.accept}


def basis(study: Study, labels: Mapping[str, str]) -> str:
    """What is synthetic or assumed in a dataset, traffic or bridge; without labels, in any dataset."""
    everything = list(subjects(study))
    own = [one for one in everything if labels.items() <= one.items() and (labels or "dataset" in one)]
    sources = {source for one in own for source in one.get("sources", ())}
    curves = [curve for one in own for curve in (*one.get("curves", ()), *one.get("compare", ()))]
    datasets = {name.dataset for name in map(fitted_name, curves) if name}
    behind = [one for one in everything if one.get("traffic") in sources or one.get("dataset") in datasets]
    return "; ".join(dict.fromkeys(one["basis"] for one in behind + own if one["basis"]))


def _shown(path: Path) -> str:
    """A shipped file is named without the place where spanlife happens to be installed."""
    resources = SHIPPED / "resources"
    return f"spanlife:{path.relative_to(resources)}" if path.is_relative_to(resources) else str(path)
