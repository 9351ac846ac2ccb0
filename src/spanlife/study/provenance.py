"""What a study's results rest on: files, settings and versions, and what is synthetic or assumed."""

import platform
from collections.abc import Mapping
from importlib.metadata import version
from pathlib import Path
from typing import Any

from spanlife.core.paths import SHIPPED
from spanlife.study.loading import Study

PACKAGES = ("spanlife", "snakemake", "numpy", "scipy", "pandas", "numba", "matplotlib")
SYNTHETIC_TESTS, SYNTHETIC_TRAFFIC, ASSUMED = "synthetic tests", "synthetic traffic", "assumed dimensions"


def provenance(study: Study, checksums: Mapping[Path, str]) -> dict[str, Any]:
    """`subjects` lists each dataset, traffic, bridge and detail with its own basis and the user's note."""
    config = study.config
    subjects: list[dict[str, Any]] = []
    for name, dataset in study.datasets.items():
        subjects.append({"dataset": name, "basis": SYNTHETIC_TESTS * dataset.synthetic, "note": dataset.note})
    for name, traffic in config.traffic.items():
        synthetic = bool(traffic.fleet or traffic.synthetic)
        subjects.append({"traffic": name, "basis": SYNTHETIC_TRAFFIC * synthetic, "note": traffic.note})
    for name, bridge in config.bridges.items():
        subjects.append({"bridge": name, "basis": ASSUMED * bridge.assumed, "note": bridge.note})
        for detail_name, detail in bridge.details.items():
            subjects.append(
                {"bridge": name, "detail": detail_name, "basis": ASSUMED * detail.assumed, "note": ""}
            )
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
        "subjects": subjects,
    }


def basis(study: Study, labels: Mapping[str, str]) -> str:
    """What is synthetic or assumed in a dataset, traffic or bridge; without labels, in any dataset."""
    traffic = [labels["traffic"]] if "traffic" in labels else []
    datasets = [labels["dataset"]] if "dataset" in labels else [] if labels else list(study.datasets)
    assumed = False
    if "bridge" in labels:
        bridge = study.config.bridges[labels["bridge"]]
        traffic = study.traffic_of(labels["bridge"])
        datasets = [curve.rpartition("/")[0] for detail in bridge.details.values() for curve in detail.curves]
        assumed = bridge.assumed or any(detail.assumed for detail in bridge.details.values())
    sites = [study.config.traffic[name] for name in traffic]
    found = {
        SYNTHETIC_TESTS: any(study.datasets[name].synthetic for name in datasets if name in study.datasets),
        SYNTHETIC_TRAFFIC: any(site.fleet or site.synthetic for site in sites),
        ASSUMED: assumed,
    }
    return "; ".join(label for label, applies in found.items() if applies)


def _shown(path: Path) -> str:
    """A shipped file is named without the place where spanlife happens to be installed."""
    resources = SHIPPED / "resources"
    return f"spanlife:{path.relative_to(resources)}" if path.is_relative_to(resources) else str(path)
