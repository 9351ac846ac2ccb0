"""A study's jobs: which there are, and the arguments of each.

A job gets only the settings that it uses, so that a changed setting reruns nothing else. The methods
named after a rule take Snakemake's wildcards and return that job's quoted arguments.
"""

import hashlib
import json
import shlex
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from spanlife.bridge.settings import BridgeOptions, DetailOptions
from spanlife.core.settings import Settings
from spanlife.damage.settings import ServiceOptions, StressOptions
from spanlife.resistance.curve_settings import CompareOptions
from spanlife.resistance.methods import METHODS, MODULES
from spanlife.resistance.reading.settings import ReadOptions
from spanlife.results.layout import STATE, slug
from spanlife.study.config import Bridge, Detail
from spanlife.study.fingerprint import Checksums, code_checksum
from spanlife.study.loading import RECOMMENDED, Study
from spanlife.study.provenance import basis, provenance
from spanlife.traffic.settings import FleetOptions, RecordOptions, SelectionOptions

Wildcards = Any
PARTIAL_FACTORS = ("load_factor", "strength_factor")
LONGEST_ARGUMENT = 50_000  # the system refuses a single argument above 128 kB


class Jobs:
    """`datasets`, `traffic` and `bridges` map the wildcards' slugs to the user's names."""

    def __init__(self, study: Study) -> None:
        self.study, self.config = study, study.config
        self.methods = study.config.methods
        self.datasets = _slugs(study.datasets)
        self.traffic = _slugs(study.config.traffic)
        self.bridges = _slugs(study.config.bridges)
        self._records = {
            key: {slug(str(path)): path for path in study.files["traffic", name]}
            for key, name in self.traffic.items()
            if not study.config.traffic[name].fleet
        }
        checksums = Checksums(STATE / "checksums.json")
        self._checksums = {path: checksums(path) for paths in study.files.values() for path in paths}
        checksums.save()

    # Which jobs there are

    def recorded_traffic(self) -> list[str]:
        return list(self._records)

    def generated_traffic(self) -> list[str]:
        return [key for key in self.traffic if key not in self._records]

    def record_files(self, traffic: str) -> list[str]:
        return list(self._records[traffic])

    def is_compared(self, dataset: str) -> bool:
        options = self.study.datasets[self.datasets[dataset]]
        return bool(options.compare or options.proposals)

    def traffic_on(self, bridge: str) -> list[str]:
        return [slug(name) for name in self.study.traffic_of(self.bridges[bridge])]

    def details_of(self, bridge: str) -> list[str]:
        return [slug(name) for name in self.config.bridges[self.bridges[bridge]].details]

    def has_deck(self, bridge: str) -> bool:
        return self.config.bridges[self.bridges[bridge]].deck is not None

    def datasets_used(self, w: Wildcards, recommended: bool = False) -> list[str]:
        """The datasets whose curves a detail names; or only those whose recommended curve it names."""
        fitted = [name.rpartition("/") for name in self._detail(w)[1].curves if name not in self.study.curves]
        return sorted({slug(name) for name, _, method in fitted if method == RECOMMENDED or not recommended})

    # Tests to curves

    def ingest_tests(self, w: Wildcards) -> str:
        name = self.datasets[w.dataset]
        settings = _given(self.study.datasets[name], ReadOptions.model_fields)
        return self._arguments("ingest_tests", w, settings, files=self.study.files["datasets", name])

    def fit(self, w: Wildcards) -> str:
        options = _given(self.study.datasets[self.datasets[w.dataset]], METHODS[w.method])
        return self._arguments(
            "fit", w, options | {"method": w.method, "seed": self.config.seed}, _modules([w.method])
        )

    def quantiles(self, w: Wildcards) -> str:
        return self._arguments("quantiles", w, {}, _modules(self.methods))

    def design_curves(self, w: Wildcards) -> str:
        return self._arguments("design_curves", w, {}, _modules(self.methods))

    def recommend(self, w: Wildcards) -> str:
        return self._arguments("recommend", w, {}, _modules(self.methods))

    def compare_curves(self, w: Wildcards) -> str:
        dataset = self.study.datasets[self.datasets[w.dataset]]
        settings = _given(dataset, CompareOptions.model_fields) | self._fixed_curves(dataset.compare)
        return self._arguments("compare_curves", w, settings, _modules(self.methods))

    # Traffic

    def parse_traffic(self, w: Wildcards) -> str:
        settings = _given(self.config.traffic[self.traffic[w.traffic]], RecordOptions.model_fields)
        return self._arguments(
            "parse_traffic",
            w,
            settings,
            ["spanlife.traffic.formats.*"],
            file=[self._records[w.traffic][w.file]],
        )

    def filter_traffic(self, w: Wildcards) -> str:
        settings = _given(self.config.traffic[self.traffic[w.traffic]], SelectionOptions.model_fields)
        return self._arguments("filter_traffic", w, settings)

    def generate_traffic(self, w: Wildcards) -> str:
        name = self.traffic[w.traffic]
        settings = _given(
            self.config.traffic[name], FleetOptions.model_fields | SelectionOptions.model_fields
        )
        settings["seed"] = self.config.seed
        return self._arguments("generate_traffic", w, settings, fleet=self.study.files["traffic", name])

    # Details

    def cross(self, w: Wildcards) -> str:
        name, detail = self._detail(w)
        settings = _given(self._bridge(w), BridgeOptions.model_fields) | _given(
            detail, DetailOptions.model_fields
        )
        line = self.study.files.get(("bridges", self.bridges[w.bridge], "details", name), [])
        return self._arguments("cross", w, settings, influence=line)

    def damage(self, w: Wildcards) -> str:
        return self._arguments(
            "damage", w, _given(self._bridge(w), ServiceOptions.model_fields) | self._stress(w)
        )

    def reliability(self, w: Wildcards) -> str:
        return self._arguments("reliability", w, self._reliability(w) | self._stress(w))

    # Decks

    def cross_deck(self, w: Wildcards) -> str:
        bridge = self._bridge(w)
        assert bridge.deck is not None
        settings = _given(bridge, BridgeOptions.model_fields) | {"deck": bridge.deck.crossing_settings()}
        return self._arguments("cross_deck", w, settings)

    def girder_damage(self, w: Wildcards) -> str:
        keys = [*BridgeOptions.model_fields, *ServiceOptions.model_fields, "deck"]
        return self._arguments("girder_damage", w, _given(self._bridge(w), keys))

    def girder_reliability(self, w: Wildcards) -> str:
        settings = self._reliability(w) | _given(self._bridge(w), [*BridgeOptions.model_fields, "deck"])
        variables = self.study.files.get(("bridges", self.bridges[w.bridge]), [])
        return self._arguments("girder_reliability", w, settings, variables=variables)

    # Report

    def plot(self, w: Wildcards) -> str:
        """For one dataset, traffic or bridge; without a wildcard, for the datasets against each other."""
        labels = self._labels(w)
        settings = {"subject": next(iter(w.keys()), "overview")}
        return self._arguments("plot", w, settings, labels=labels | {"basis": basis(self.study, labels)})

    def tables(self, w: Wildcards) -> str:
        return self._arguments("tables", w, provenance(self.study, self._checksums))

    def history(self, w: Wildcards) -> str:
        return self._arguments("history", w, {})

    def workbook(self, w: Wildcards) -> str:
        return self._arguments("workbook", w, {})

    def report(self, w: Wildcards) -> str:
        return self._arguments("report", w, {})

    def _bridge(self, w: Wildcards) -> Bridge:
        return self.config.bridges[self.bridges[w.bridge]]

    def _detail(self, w: Wildcards) -> tuple[str, Detail]:
        details = self._bridge(w).details
        name = _slugs(details)[w.detail]
        return name, details[name]

    def _stress(self, w: Wildcards) -> dict[str, Any]:
        detail = self._detail(w)[1]
        return _given(detail, StressOptions.model_fields) | self._fixed_curves(detail.curves)

    def _fixed_curves(self, names: list[str]) -> dict[str, Any]:
        curves = self.study.curves
        return {"fixed_curves": {name: curves[name].to_dict() for name in names if name in curves}}

    def _reliability(self, w: Wildcards) -> dict[str, Any]:
        service = _given(self._bridge(w), ServiceOptions.model_fields.keys() - PARTIAL_FACTORS)
        return service | {
            "reliability": self.study.reliability_of(self.bridges[w.bridge]),
            "seed": self.config.seed,
        }

    def _labels(self, w: Wildcards) -> dict[str, str]:
        keys = set(w.keys())
        labels = {}
        if "dataset" in keys:
            labels["dataset"] = self.datasets[w.dataset]
        if "bridge" in keys:
            labels["bridge"] = self.bridges[w.bridge]
        if "detail" in keys:
            labels["detail"] = self._detail(w)[0]
        if "traffic" in keys:
            labels["traffic"] = self.traffic[w.traffic]
        return labels

    def _arguments(
        self,
        script: str,
        w: Wildcards,
        settings: dict[str, Any],
        plugins: Sequence[str] = (),
        labels: dict[str, str] | None = None,
        **files: list[Path],
    ) -> str:
        """Raw files are arguments with a checksum: Snakemake's inputs go by time, and expand braces."""
        labels = labels or self._labels(w)
        code = code_checksum(script, *plugins)
        contents = [self._checksums[path] for paths in files.values() for path in paths]
        words = ["--checksum", hashlib.sha256(" ".join([code, *contents]).encode()).hexdigest()[:16]]
        for option, paths in files.items():
            words += [f"--{option}", *(f"./{path}" if str(path)[0] == "-" else str(path) for path in paths)]
        words += ["--labels", json.dumps(labels), "--settings", *_pieces(json.dumps(settings))]
        return shlex.join(words)


def _slugs(names: Iterable[str]) -> dict[str, str]:
    return {slug(name): name for name in names}


def _modules(methods: Iterable[str]) -> list[str]:
    """Methods are imported by name, so no import statement shows that a step depends on them."""
    return [f"spanlife.resistance.methods.{MODULES[method]}" for method in methods]


def _given(entry: Settings, keys: Iterable[str]) -> dict[str, Any]:
    return entry.model_dump(mode="json", exclude_unset=True, include=set(keys))


def _pieces(text: str) -> list[str]:
    """Cut `text` so that no piece is too long for a command line, or starts like an option."""
    pieces = []
    while text:
        rest = text[LONGEST_ARGUMENT:].lstrip("-")
        pieces.append(text[: len(text) - len(rest)])
        text = rest
    return pieces
