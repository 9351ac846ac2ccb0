"""Reads every input of a study as its jobs would, to find all problems and doubts before a run."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from spanlife.bridge.crossing.cycles import detail_lines
from spanlife.bridge.doubts import bridge_doubts, detail_doubts
from spanlife.bridge.sweep.history import check_lanes
from spanlife.codes.stage import code_caveats
from spanlife.core.caveat import Caveat, Severity
from spanlife.damage.doubts import service_doubts
from spanlife.deck.crossing import check_deck_lanes
from spanlife.deck.doubts import deck_doubts
from spanlife.deck.variables import file_doubts
from spanlife.resistance.checking import dataset_doubts
from spanlife.resistance.reading.datasets import load_tests
from spanlife.resistance.reading.settings import ReadOptions
from spanlife.results.doubts import Doubts
from spanlife.study.config import Bridge
from spanlife.study.provenance import subjects
from spanlife.study.study import Study
from spanlife.traffic.formats.parsing import parse_file
from spanlife.traffic.records.vehicle_file import filter_records
from spanlife.traffic.store import write_records
from spanlife.traffic.summary import TrafficSummary
from spanlife.traffic.synthetic.fleet import load_fleet
from spanlife.traffic.synthetic.vehicle_file import write_fleet


class Check:
    """The check of one study. What it cannot read is added to the study's `problems`."""

    def __init__(self, study: Study) -> None:
        self._study = study
        self._caveats = list(study.doubts)
        self._summaries: dict[str, TrafficSummary] = {}

    def read_inputs(self) -> Iterator[str]:
        """Yield lines that tell how each input was read."""
        study = self._study
        for name in study.datasets:
            yield from self._dataset(name)
        for name, traffic in study.config.traffic.items():
            if study.files.get(("traffic", name)):
                with TemporaryDirectory() as folder, study.noting("traffic", name):
                    yield from (self._fleet if traffic.fleet else self._records)(name, Path(folder))
        for name, bridge in study.config.bridges.items():
            summaries = [self._summaries.get(traffic) for traffic in study.traffic_of(name)]
            lines = [line for summary in summaries or [None] for line in self._bridge(name, bridge, summary)]
            yield from dict.fromkeys(lines)

    def doubts(self) -> Doubts:
        """The doubts found so far, with those that the engineer has accepted set apart."""
        return Doubts(subjects(self._study), self._caveats)

    def _found(self, caveats: Iterable[Caveat], **labels: str) -> Iterator[str]:
        """Keep the doubts for the end, and yield the warnings."""
        for caveat in caveats:
            self._caveats.append(caveat.about(**labels))
            if caveat.severity is Severity.WARNING:
                yield f"  warning: {caveat.text}"

    def _dataset(self, name: str) -> Iterator[str]:
        study, dataset = self._study, self._study.datasets[name]
        options = ReadOptions.pick(dataset.model_dump(exclude_unset=True))
        files = study.files["datasets", name]
        known = len(study.problems)
        if len(files) > 1 and options.series is None:  # one file's fault must not hide another's
            for path in files:
                with study.noting("datasets", name):
                    load_tests(path, options)
        if not files or len(study.problems) > known:
            return
        with study.noting("datasets", name):
            reading = load_tests(files, options)
            runout = reading.tests["runout"]
            yield f"dataset {name}: {len(runout)} tests, {runout.sum()} of them run-outs"
            yield from (f"  {file}: {' '.join(notes)}" for file, notes in reading.notes.items())
            fitted = dataset_doubts(reading.tests, dataset, study.methods_of(name), study.config.seed)
            yield from self._found([*reading.caveats, *fitted], dataset=name)

    def _fleet(self, name: str, folder: Path) -> Iterator[str]:
        traffic, seed = self._study.config.traffic[name], self._study.config.seed
        fleet = load_fleet(self._study.files["traffic", name][0])
        findings, self._summaries[name] = write_fleet(fleet, folder / "vehicles", traffic, traffic.adtt, seed)
        yield f"traffic {name}: synthetic, from {fleet.title}"
        yield from self._found(findings.caveats, traffic=name)

    def _records(self, name: str, folder: Path) -> Iterator[str]:
        traffic, files = self._study.config.traffic[name], self._study.files["traffic", name]
        parsed, notes = [], []
        for index, path in enumerate(files):
            with self._study.noting("traffic", name):
                log, batches = parse_file(path, traffic)
                write_records(records := folder / str(index), batches, log)
                parsed.append(records)
                notes.append(f"  {path}: {log.format}, {log.records:,} records. {' '.join(log.notes)}")
        if len(parsed) < len(files):
            return
        findings, self._summaries[name] = filter_records(parsed, folder / "vehicles", traffic)
        account = "{kept:,} of {records:,} records kept, {days:.3g} days, ADTT {adtt:,.0f}"
        yield f"traffic {name}: {account.format_map(findings.tables['traffic'][0])}"
        yield from map(str.rstrip, notes)
        yield from self._found(findings.caveats, traffic=name)

    def _bridge(self, name: str, bridge: Bridge, traffic: TrafficSummary | None) -> Iterator[str]:
        study, lanes = self._study, traffic.lanes if traffic else []
        caveats = service_doubts(bridge, traffic.exposure if traffic else None)
        caveats += bridge_doubts(bridge, traffic) if bridge.is_crossed else []
        if bridge.deck is not None:
            with study.noting("bridges", name):
                check_deck_lanes(bridge.deck.lanes, lanes)
            with study.noting("bridges", name, "deck"):
                caveats += deck_doubts(bridge.deck, bridge.deck.span(bridge.spans), traffic)
            for path in study.files.get(("bridges", name), []):
                caveats += file_doubts(path)
        if warnings := list(self._found(caveats, bridge=name)):
            yield "\n".join([f"bridge {name}:", *warnings])
        for detail_name, detail in bridge.details.items():
            place = ("bridges", name, "details", detail_name)
            if not detail.is_crossed:
                continue
            if detail.file:
                if not study.files.get(place):
                    continue  # a missing file is already among the problems
                detail = detail.with_file(study.files[place][0])
            with study.noting(*place):
                found = detail_lines(bridge, detail)
                check_lanes(found.lines, lanes)
                caveats = detail_doubts(bridge, detail, found, traffic) + code_caveats(bridge, detail)
                warnings = list(self._found(caveats, bridge=name, detail=detail_name))
                if found.notes or warnings:
                    heading = f"bridge {name}, detail {detail_name}: {' '.join(found.notes)}".rstrip()
                    yield "\n".join([heading, *warnings])
