"""A study's verdicts straight from the library, for tests that need hundreds of them."""

from collections import defaultdict
from contextlib import chdir, suppress
from itertools import chain
from pathlib import Path

import pandas as pd
import yaml

from spanlife import InputError
from spanlife.bridge.crossing.stage import cross_detail
from spanlife.cycles.cycle_file import CycleFile
from spanlife.damage.assessment import assess_damage
from spanlife.reliability.detail import detail_reliability
from spanlife.reliability.settings import ReliabilityOptions
from spanlife.resistance.design_curve import DesignCurve
from spanlife.resistance.fit_method import fit_method
from spanlife.resistance.reading.datasets import load_tests
from spanlife.resistance.rows.design import design_findings
from spanlife.resistance.rows.fit import fit_findings
from spanlife.resistance.specimens import FatigueTests
from spanlife.results.assemble import assemble
from spanlife.results.collect import collect
from spanlife.results.doubts import Doubts
from spanlife.results.step_file import Result
from spanlife.study.loading import load_study
from spanlife.study.provenance import provenance, subjects
from spanlife.traffic.formats.parsing import parse_file
from spanlife.traffic.records.vehicle_file import filter_records
from spanlife.traffic.store import read_chunks, write_records
from spanlife.traffic.synthetic.fleet import load_fleet
from spanlife.traffic.synthetic.vehicle_file import write_fleet


def verdict_of(folder, files):
    """Write a study's files, and give the verdict's row of its only detail."""
    with chdir(folder):
        study = saved_study(files)
        return _verdict(study, list(stages(study)))


def can_pass(folder, files):
    """Whether that detail passes. To save time, the stages stop once it has a doubt or is refused."""
    with chdir(folder), suppress(InputError):
        study, results = saved_study(files), []
        for result in chain([Result()], stages(study)):
            results.append(result)
            (doubts,) = Doubts(subjects(study), study.doubts + collect(results).caveats).of_details.values()
            if doubts.open:
                return False
        return _verdict(study, results)["verdict"] == "passes"
    return False


def _verdict(study, results):
    (row,) = assemble(results, provenance(study, defaultdict(str))).tables["verdicts"]
    return row


def as_text(content, flow=False):
    """A file's content may be text, a DataFrame, or a dictionary for YAML."""
    if isinstance(content, pd.DataFrame):
        return content.to_csv(index=False)
    return content if isinstance(content, str) else yaml.safe_dump(content, default_flow_style=flow)


def saved_study(files):
    for name, content in files.items():
        Path(name).write_text(as_text(content))
    study = load_study(Path("config.yaml"))
    if problems := [*study.problems, *study.unreadable.values()]:
        raise InputError("\n".join(problems))
    return study


def labelled(labels, *findings):
    return [Result(found.tables, {}, labels, found.caveats) for found in findings]


def stages(study):
    """Each stage's result. The fitted curves are those of least squares, and there is no deck."""
    curves = {name: DesignCurve(name, curve) for name, curve in study.curves.items()}
    for name, dataset in study.datasets.items():
        reading = load_tests(study.files["datasets", name], dataset)
        fit = fit_method(FatigueTests.from_columns(reading.quantities), "least_squares", dataset, 1)
        designs, fitted = design_findings(name, [fit])
        curves |= {curve.name: curve for curve in fitted}
        yield from labelled({"dataset": name}, reading.findings(), fit_findings(fit), designs)
    sites = {}
    for name, traffic in study.config.traffic.items():
        found, sites[name] = make_vehicles(traffic, *study.files["traffic", name], Path(f"{name}.parquet"))
        yield from labelled({"traffic": name}, found)
    for name, bridge in study.config.bridges.items():
        options = ReliabilityOptions.parse(study.reliability_of(name))
        (site,) = study.traffic_of(name)
        for detail_name, detail in bridge.details.items():
            vehicles = read_chunks(Path(f"{site}.parquet"))
            crossed = cross_detail(vehicles, sites[site], bridge, detail, CycleFile(Path("cycles.bin")))
            own = [curves[curve] for curve in detail.curves]
            labels = {"bridge": name, "detail": detail_name, "traffic": site}
            yield from labelled(labels, crossed.findings, assess_damage(crossed.loading, own, bridge, detail))
            beta = detail_reliability(crossed.loading, own, detail, bridge, options, 1)
            yield from labelled(labels, beta)


def make_vehicles(traffic, source, vehicles):
    if traffic.fleet:
        return write_fleet(load_fleet(source), vehicles, traffic, traffic.adtt, 1)
    log, batches = parse_file(source, traffic)
    write_records(Path("records.parquet"), batches, log)
    return filter_records([Path("records.parquet")], vehicles, traffic)
