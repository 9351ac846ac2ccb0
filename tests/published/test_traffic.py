"""Published figures of traffic, and the known content of the measured files."""

import numpy as np
import pytest

from spanlife import read_traffic
from spanlife.traffic.load_models import AASHTO, FLM3, LOAD_MODELS, TB450
from spanlife.traffic.settings import SelectionOptions
from spanlife.traffic.synthetic.fleet import load_fleet
from spanlife.traffic.synthetic.vehicle_file import write_fleet
from tests.traffic.sites import assert_same, faults, process

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
#: Carneiro et al. 2021, Table 4: frequency (%); least, mean, greatest and legal gross weight (kN).
TABLE_4 = {
    "2C": (14.96, 62.0, 100.8, 272.5, 168.0),
    "2S1": (1.89, 69.9, 154.2, 359.8, 273.0),
    "3C": (23.33, 66.7, 166.7, 417.1, 242.0),
    "2S2": (13.03, 99.3, 190.9, 497.4, 347.0),
    "2I2": (2.05, 100.1, 196.8, 529.6, 378.0),
    "4CD": (2.68, 96.0, 242.8, 504.1, 305.0),
    "2S3": (9.45, 124.2, 325.1, 704.5, 436.0),
    "3S2": (1.98, 128.2, 260.0, 630.1, 420.0),
    "3S3": (14.77, 139.8, 414.6, 869.2, 509.3),
    "3I3": (3.13, 143.1, 448.0, 760.2, 556.5),
    "3D4": (4.5, 183.3, 502.1, 1026.1, 599.0),
    "3M6": (2.68, 240.8, 660.2, 1192.7, 777.0),
}


def test_br381_fleet_matches_table_4_and_its_presence(tmp_path):
    fleet = load_fleet("br381")
    tables = write_fleet(fleet, tmp_path / "v", SelectionOptions.parse({}), None, seed=1)[0].tables
    assert {row["class"] for row in tables["traffic_classes"]} == set(TABLE_4)
    for row in tables["traffic_classes"]:
        percent, least, mean, most, legal = TABLE_4[row["class"]]
        assert 94.45 * row["share"] == pytest.approx(percent, abs=0.005)  # the twelve add up to 94.45%
        assert row["gross_mean"] == pytest.approx(mean, abs=0.05)
        assert least <= row["gross_min"] < least + 0.1 * (most - least)
        assert most >= row["gross_max"] > most - 0.25 * (most - least)
        assert sum(fleet.classes[row["class"]].loads) * 10.5 == pytest.approx(legal, abs=0.5)
    assert tables["traffic"][0]["adtt"] == 3655
    assert tables["traffic_lanes"][0]["share"] == pytest.approx(0.83, abs=1e-4)
    presence = tables["traffic_presence"][0]
    assert (presence["multiple_presence"], presence["side_by_side"]) == pytest.approx(
        (0.15, 0.0235), abs=5e-5
    )


def test_load_models():
    lorries = LOAD_MODELS["flm4_long"].vehicles()
    assert lorries.gross.tolist() == [200, 310, 490, 390, 450]
    assert lorries.wheelbase == pytest.approx([4.5, 5.5, 11.0, 11.2, 14.1])
    for name, mean in (("long", 404), ("medium", 339), ("local", 242)):
        assert sum(
            one.share * sum(one.loads) for one in LOAD_MODELS[f"flm4_{name}"].lorries
        ) == pytest.approx(mean)
    assert [model.vehicles().gross[0] for model in (FLM3, AASHTO, TB450)] == [480, 325, 450]
    assert [model.impact(28) for model in (FLM3, AASHTO, TB450)] == pytest.approx([1, 1.15, 1.2718], abs=5e-5)


def test_sentvid(shared):
    vehicles = read_traffic(shared / "wim/sentvid/*.xml")
    assert (vehicles.records, len(vehicles), vehicles.days) == (8010, 7859, 7)
    assert set(faults(vehicles)) == {"records out of order", "negative or zero axle load"}


@pytest.mark.parametrize("files", ["sentvid/*.xml", "ting_kau/*", "mon/*"])
def test_measured_files_draw_no_doubt(shared, files):
    assert process(sorted(shared.glob(f"wim/{files}")))[0].doubts == {}


@pytest.mark.parametrize("days", ["234", "35"], ids=["with a quiet weekend", "without the Sunday"])
def test_sentvid_counts_the_days_that_have_a_file(shared, days):
    assert read_traffic(shared / f"wim/sentvid/2013-08-0[{days}].xml").days == len(days)


def test_ting_kau(shared, tmp_path):
    files = sorted((shared / "wim/ting_kau").iterdir())
    summary, vehicles = process(files)
    assert (summary.data["records"], summary.data["kept"]) == (13229, 13228)
    assert summary.data["days"] == pytest.approx(3 / 24, rel=1e-3)
    assert summary.data["adtt"] * summary.data["days"] / 13229 == pytest.approx(0.38, abs=0.005)
    assert summary.summary.lanes == [1, 2, 3, 4, 5, 6]
    found = faults(summary)
    lines = [line for file in files for line in file.read_text().splitlines(keepends=True)]
    assert found["clock reset"] == sum("-2000 " in line for line in lines)
    assert found["default weight"] == sum(line.split(",")[7::2] == ["310", "310"] for line in lines)
    assert found["speed of 0, negative or missing"] == 1 and "time to 1 s only" in found
    assert any("start at 2004-12-30 14:43:2" in warning for warning in summary.warnings)

    for start in range(0, len(lines), 997):
        (tmp_path / f"{start}.csv").write_text("".join(lines[start : start + 997]))
    assert_same(read_traffic(tmp_path / "*.csv"), vehicles)
    assert_same(read_traffic([tmp_path / "7976.csv", *files]), vehicles)


def test_garage(shared):
    summary, vehicles = process([shared / "wim/mon/garage.txt"])
    assert (len(vehicles), summary.summary.lanes) == (1000, [1, 2])
    assert summary.data["days"] == pytest.approx(5.757 / 24, rel=1e-3)
    assert faults(summary)["no final newline"] == 1


@pytest.mark.parametrize(("code", "name"), [(1, "CASTOR"), (2, "BeDIT"), (3, "DITIS"), (4, "MON")])
def test_files_that_pybtls_writes(shared, tmp_path, code, name):
    """The tolerances are half a step of the coarsest format: 100 kg, 0.1 m and 0.1 m/s."""
    garage = pytest.importorskip("pybtls").garage
    source = shared / "wim/mon/garage.txt"
    garage.write_garage_file(garage.read_garage_file(source, 4), tmp_path / "a.txt", code)
    summary, vehicles = process([tmp_path / "a.txt"])
    expected = read_traffic(source)
    assert summary.tables["traffic_files"][0]["format"] == name
    assert (vehicles.lane.tolist(), vehicles.axles.tolist()) == (
        expected.lane.tolist(),
        expected.axles.tolist(),
    )
    assert vehicles.time % 86400 == pytest.approx(expected.time % 86400, abs=1e-3)
    alone = ~np.isin(expected.time, expected.time[1:][np.diff(expected.time) == 0])  # ties may change places
    vehicles, expected = vehicles.take(alone), expected.take(alone)
    assert vehicles.axle_load == pytest.approx(expected.axle_load, abs=0.5)
    assert vehicles.axle_spacing == pytest.approx(expected.axle_spacing, abs=0.051)
    assert vehicles.speed == pytest.approx(expected.speed, abs=0.051)
