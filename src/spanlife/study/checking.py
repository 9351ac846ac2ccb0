"""Reads every input of a study as its jobs would, to find all problems and doubts before a run."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from spanlife.bridge.crossing.cycles import detail_lines
from spanlife.bridge.doubts import bridge_doubts, detail_doubts
from spanlife.bridge.sweep.history import check_lanes
from spanlife.codes.stage import code_caveats
from spanlife.core.caveat import Caveat, Severity
from spanlife.cycles.measured.detail import measured_loading
from spanlife.cycles.measured.measurement import Measurement, measure
from spanlife.damage.doubts import service_doubts, stress_doubts
from spanlife.deck.crossing import check_deck_lanes
from spanlife.deck.doubts import deck_doubts
from spanlife.deck.variables import file_doubts
from spanlife.resistance.checking import dataset_doubts
from spanlife.resistance.reading.datasets import load_tests
from spanlife.resistance.reading.settings import ReadOptions
from spanlife.results.doubts import NOT_ASSESSED, Doubts
from spanlife.study.config import Bridge, Detail
from spanlife.study.provenance import subjects
from spanlife.study.stock import STOCK, load_stock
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
        self._subjects = list(subjects(study))
        self._summaries: dict[str, TrafficSummary] = {}
        self._measurements: dict[str, Measurement] = {}

    def read_inputs(self) -> Iterator[str]:
        """Yield lines that tell how each input was read."""
        study = self._study
        for name in study.datasets:
            yield from self._dataset(name)
        for name, traffic in study.config.traffic.items():
            if study.files.get(("traffic", name)):
                with TemporaryDirectory() as folder, study.noting("traffic", name):
                    yield from (self._fleet if traffic.fleet else self._records)(name, Path(folder))
        for name in study.config.measurements:
            if study.files["measurements", name]:
                with study.noting("measurements", name):
                    yield from self._measurement(name)
        for name, bridge in study.config.bridges.items():
            summaries = [self._summaries.get(traffic) for traffic in study.traffic_of(name)]
            lines = [line for summary in summaries or [None] for line in self._bridge(name, bridge, summary)]
            yield from dict.fromkeys(lines)
        if study.config.stock is not None:
            yield from self._stock()

    def doubts(self) -> Doubts:
        """The doubts found so far, with those that the engineer has accepted set apart."""
        return Doubts(self._subjects, self._caveats)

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

    def _measurement(self, name: str) -> Iterator[str]:
        files, options = self._study.files["measurements", name], self._study.config.measurements[name]
        findings, self._measurements[name] = measure(files, options)
        yield f"measurement {name}: {', '.join(row['gauge'] for row in findings.tables['gauges'])}"
        yield from (f"  {row['file']}: {row['notes']}" for row in findings.tables["gauge_files"])
        yield from self._found(findings.caveats, traffic=name)

    def _bridge(self, name: str, bridge: Bridge, traffic: TrafficSummary | None) -> Iterator[str]:
        study, caveats = self._study, _bridge_caveats(bridge, traffic)
        if bridge.deck is not None:
            with study.noting("bridges", name):
                check_deck_lanes(bridge.deck.lanes, traffic.lanes if traffic else [])
            with study.noting("bridges", name, "deck"):
                caveats += deck_doubts(bridge.deck, bridge.deck.span(bridge.spans), traffic)
            for path in study.files.get(("bridges", name), []):
                caveats += file_doubts(path)
        yield from _paragraph(f"bridge {name}:", (), self._found(caveats, bridge=name))
        for detail_name, detail in bridge.details.items():
            place = ("bridges", name, "details", detail_name)
            with study.noting(*place):
                notes, caveats = self._detail(bridge, detail, study.files.get(place, []), traffic)
                warnings = self._found(caveats, bridge=name, detail=detail_name)
                yield from _paragraph(f"bridge {name}, detail {detail_name}:", notes, warnings)

    def _stock(self) -> Iterator[str]:
        """Only the rows' doubts and problems are kept: their warnings would fill the screen."""
        stock = load_stock(self._study)
        self._subjects += stock.subjects
        self._caveats += [caveat for caveat in stock.caveats if caveat.code != NOT_ASSESSED]
        self._study.problems += [one for one in stock.problems if one not in self._study.unreadable.values()]
        for row in stock.details:
            for traffic in map(self._summaries.get, row.traffic):
                with self._study.noting("stock", row.bridge, row.detail):
                    detail, files = row.settings.details[row.detail], [row.file] if row.file else []
                    caveats = _bridge_caveats(row.settings, traffic)
                    caveats += self._detail(row.settings, detail, files, traffic)[1]
                    self._caveats += [one.about(bridge=row.bridge, detail=row.detail) for one in caveats]
        bridges = {row.bridge for row in stock.details}
        yield f"stock: {len(stock.details):,} details of {len(bridges):,} bridges"
        of_table = [one for one in stock.caveats if one.subject.labels == {"bridge": STOCK}]
        yield from (f"  {one.text}" for one in of_table if one.severity is not Severity.DOUBT)

    def _detail(
        self, bridge: Bridge, detail: Detail, files: Sequence[Path], traffic: TrafficSummary | None
    ) -> tuple[Sequence[str], list[Caveat]]:
        """The notes on how a detail's file was read, and its caveats."""
        if detail.measured in self._measurements:
            record = self._measurements[detail.measured]
            findings, loading = measured_loading(record, detail.channel, detail.stress_per_effect)
            return (), findings.caveats + stress_doubts(loading.spectrum.largest * detail.stress_per_effect)
        if not detail.is_crossed or (detail.file and not files):
            return (), []  # the missing file is among the problems already
        detail = detail.with_file(files[0]) if files else detail
        found = detail_lines(bridge, detail)
        check_lanes(found.lines, traffic.lanes if traffic else [])
        return found.notes, detail_doubts(bridge, detail, found, traffic) + code_caveats(bridge, detail)


def _bridge_caveats(bridge: Bridge, traffic: TrafficSummary | None) -> list[Caveat]:
    caveats = service_doubts(bridge, traffic.exposure if traffic else None)
    return caveats + bridge_doubts(bridge, traffic) if bridge.is_crossed else caveats


def _paragraph(heading: str, notes: Sequence[str], warnings: Iterable[str]) -> list[str]:
    """One text of several lines, or none if there is nothing to say."""
    lines = [" ".join([heading, *notes]), *warnings]
    return ["\n".join(lines)] if notes or len(lines) > 1 else []
