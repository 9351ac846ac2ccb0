"""Read every input of a study as its jobs would, to find all problems before a run."""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from spanlife.bridge.crossing.cycles import detail_lines
from spanlife.bridge.sweep.history import check_lanes
from spanlife.deck.crossing import check_deck_lanes
from spanlife.resistance.reading.datasets import load_tests
from spanlife.resistance.reading.settings import ReadOptions
from spanlife.study.loading import Study
from spanlife.traffic.formats.parsing import parse_file
from spanlife.traffic.records.vehicle_file import filter_records
from spanlife.traffic.store import write_records
from spanlife.traffic.synthetic.fleet import load_fleet


def read_inputs(study: Study) -> Iterator[str]:
    """Yields how each input was read, and adds to the study's `problems`."""
    lanes: dict[str, list[int]] = {}
    for name in study.datasets:
        yield from _dataset(study, name)
    for name in study.config.traffic:
        if ("traffic", name) in study.files:
            yield from _traffic(study, name, lanes)
    for name in study.config.bridges:
        recorded = {lane for traffic in study.traffic_of(name) for lane in lanes.get(traffic, [])}
        yield from _bridge(study, name, sorted(recorded))


def _dataset(study: Study, name: str) -> Iterator[str]:
    options = ReadOptions.pick(study.datasets[name].model_dump(exclude_unset=True))
    files = study.files["datasets", name]
    known = len(study.problems)
    for path in files if len(files) > 1 and options.series is None else []:  # one fault must not hide another
        with study.noting("datasets", name):
            load_tests(path, options)
    if len(study.problems) > known:
        return
    with study.noting("datasets", name):
        reading = load_tests(files, options)
        runout = reading.tests["runout"]
        yield f"dataset {name}: {len(runout)} tests, {runout.sum()} of them run-outs"
        yield from (f"  {file}: {' '.join(notes)}" for file, notes in reading.notes.items())
        yield from (f"  warning: {caveat.text}" for caveat in reading.caveats)


def _traffic(study: Study, name: str, lanes: dict[str, list[int]]) -> Iterator[str]:
    traffic, files = study.config.traffic[name], study.files["traffic", name]
    if traffic.fleet:
        fleet = load_fleet(files[0])
        lanes[name] = list(fleet.lanes)
        yield f"traffic {name}: synthetic, from {fleet.title}"
        return
    with TemporaryDirectory() as folder:
        parsed, notes = [], []
        for index, path in enumerate(files):
            with study.noting("traffic", name):
                log, batches = parse_file(path, traffic)
                write_records(records := Path(folder, f"{index}.parquet"), batches, log)
                parsed.append(records)
                notes.append(
                    f"  {path}: {log.format}, {log.records:,} records. {' '.join(log.notes)}".rstrip()
                )
        if len(parsed) < len(files):
            return
        with study.noting("traffic", name):
            findings, summary = filter_records(parsed, Path(folder, "vehicles.parquet"), traffic)
            lanes[name] = summary.lanes
            account = "{kept:,} of {records:,} records kept, {days:.3g} days, ADTT {adtt:,.0f}"
            yield f"traffic {name}: {account.format_map(findings.tables['traffic'][0])}"
            yield from notes
            yield from (f"  warning: {caveat.text}" for caveat in findings.caveats)


def _bridge(study: Study, name: str, lanes: list[int]) -> Iterator[str]:
    bridge = study.config.bridges[name]
    if bridge.deck is not None:
        with study.noting("bridges", name):
            check_deck_lanes(bridge.deck.lanes, lanes)
    for detail_name, detail in bridge.details.items():
        place = ("bridges", name, "details", detail_name)
        if detail.influence_line:
            if place not in study.files:
                continue  # a missing file is already among the problems
            detail = detail.model_copy(update={"influence_line": str(study.files[place][0])})
        with study.noting(*place):
            found = detail_lines(bridge, detail)
            check_lanes(found.lines, lanes)
            if found.notes or found.caveats:
                yield f"bridge {name}, detail {detail_name}: {' '.join(found.notes)}".rstrip()
                yield from (f"  warning: {caveat.text}" for caveat in found.caveats)
