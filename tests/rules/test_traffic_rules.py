"""parse_traffic, filter_traffic and generate_traffic, in one run of Snakemake."""

import gzip

import pytest

from spanlife.core.exposure import Exposure
from spanlife.traffic.store import StoredRecords, read_chunks
from spanlife.traffic.summary import TrafficSummary
from tests.rules.harness import Study
from tests.traffic import writers as w
from tests.traffic.sites import START, faults

pytestmark = pytest.mark.xdist_group("traffic_rules")
#: One an hour for two days; every sixth is a car, and the last has an axle that weighed nothing.
RECORDS = [w.at(1800 + 3600 * i, loads=(6000, 11500, 8000) if i % 6 else (500, 500, 500)) for i in range(47)]
RECORDS.append(w.at(1800 + 3600 * 47, loads=(6000, 0, 8000)))
FLEET = "adtt: 40\nclasses:\n  a: {share: 3, loads: [50, 100], spacings: [4]}\n  b: {share: 1, loads: [30]}\n"


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    traffic = {"site": {"files": "wim/*", "filters": "brazil"}, "made": {"fleet": "own.yaml", "days": 2}}
    files = {
        "wim/early.xml": w.text(w.xml, RECORDS[:30]),
        "wim/late.xml.gz": gzip.compress(w.text(w.xml, RECORDS[24:]).encode()),
        "own.yaml": FLEET,
    }
    study = Study(tmp_path_factory.mktemp("traffic"), {"traffic": traffic}, files)
    study.run(*(f"results/work/traffic/{name}/summary.json" for name in traffic))
    return study


def test_parse_traffic(study):
    stored = [
        StoredRecords(path) for path in study.folder.glob("results/work/traffic/site/records/*.parquet")
    ]
    early, late = sorted(stored, key=lambda one: one.log.file)
    assert (early.log.records, late.log.records, late.log.format) == (30, 24, "SiWIM XML")
    (batch,) = late.batches()
    assert batch.time[0] == START + 24.5 * 3600
    assert batch.axle_load[3:6] == pytest.approx([58.86, 112.815, 78.48])


def test_filter_traffic(study):
    summary = study.result("traffic/site/summary.json")
    assert summary.tables["traffic"][0]["records"] == 54
    assert TrafficSummary.from_dict(summary.data).exposure == Exposure(days=2, adtt=19.5, vehicles=39)
    assert faults(summary) == {"duplicates": 6, "negative or zero axle load": 1}
    assert summary.tables["traffic_filters"][3]["removed"] == 8
    (vehicles,) = read_chunks(study.folder / "results/work/traffic/site/vehicles.parquet")
    assert vehicles.time.tolist() == [START + 1800 + 3600 * i for i in range(47) if i % 6]


def test_generate_traffic(study):
    summary = study.result("traffic/made/summary.json")
    traffic = TrafficSummary.from_dict(summary.data)
    assert traffic.exposure == Exposure(days=2, adtt=30, vehicles=80, synthetic=True)
    assert [caveat.code for caveat in traffic.caveats] == ["synthetic_traffic"]
    (vehicles,) = read_chunks(study.folder / "results/work/traffic/made/vehicles.parquet")
    assert sorted(vehicles.gross) == [30] * 20 + [150] * 60


def test_measured_files_run_to_a_damage_with_their_caveats(shared, tmp_path):
    shares = {lane: 1 / lane for lane in range(1, 7)}
    detail = {"effect": "moment", "at": 14, "lane_shares": shares, "stress_per_effect": 0.04}
    traffic = {name: {"files": str(shared / "wim" / name / "*")} for name in ("ting_kau", "mon")}
    bridge = {"spans": [28], "traffic": list(traffic), "details": {"mid": detail | {"curves": ["en1993_71"]}}}
    study = Study(tmp_path, {"traffic": traffic, "bridges": {"span": bridge}})
    study.run("results/tables/damage.csv")
    damage = study.table("damage").set_index("traffic")
    for name, hours in (("ting_kau", 3), ("mon", 5.757)):
        row = damage.loc[name]
        assert row.annual_damage / row.recorded_damage == pytest.approx(365.25 * 24 / hours, rel=1e-3)
        assert "less than a week" in row.warnings
    assert {"clock reset", "no final newline"} <= set(study.table("traffic_faults").fault)
