"""Invented files in the layouts of real weighing systems. Most hold the same 30 trucks."""

import re
import warnings
from datetime import datetime
from pathlib import Path

import numpy as np
import pytest
import yaml

from spanlife import InputError, read_traffic
from tests.traffic.sites import faults, process

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
CASES = Path(__file__).parent / "cases"
FIRST = (datetime(2023, 5, 15, 8, 0, 5) - datetime(1970, 1, 1)).total_seconds()
US_UNITS = {"loads": "kip", "spacings": "ft", "speed": "mph"}
KG_AND_MM = {"loads": "kg", "spacings": "mm", "speed": "km/h"}
BY_POSITION = {
    **{"lane": 1, "month": 2, "day": 3, "year": 4, "hour": 5, "minute": 6, "second": 7, "id": 8},
    **{"class": 9, "gross": 10, "length": 11, "speed": 12, "spacings": [18, 21, 24, 27]},
    **{"left_loads": [14, 16, 19, 22, 25], "right_loads": [15, 17, 20, 23, 26]},
}
WHEELS = {"left_loads": "Axle * Lt Weight", "right_loads": "Axle * Rt Weight"}


def codes(vehicles, severity="doubt"):
    return [caveat.code for caveat in vehicles.caveats if caveat.severity == severity]


@pytest.mark.parametrize(
    ("name", "settings"),
    [
        ("wheel_loads_caltrans.csv", {"units": US_UNITS}),
        ("wheel_loads_caltrans.csv", {"units": US_UNITS, "columns": WHEELS}),
        ("caltrans_headerless.csv", {"units": US_UNITS, "columns": BY_POSITION}),
        ("two_stations.csv", {"station": ["north", "South"]}),
        ("unknown_time_name.csv", {"units": KG_AND_MM, "columns": {"time": "HSData_DT"}}),
        ("kips_feet_no_units.csv", {"units": {"loads": "kip", "spacings": "ft"}}),
        ("short_tons.csv", {"units": {"loads": "short_ton"}}),
        ("lane_names.csv", {"columns": {"spacings": "A*"}, "lanes": {"droite": 1, "Gauche": 2}}),
        ("nswd_site_with_space.nswd", {}),
        ("nswd_site_with_space.nswd", {"station": "Mill Road"}),
        ("nswd_empty_site.nswd", {}),
        ("station_leading_zeros.wgt", {"station": "000123"}),
    ],
)
def test_the_thirty_trucks_are_read(name, settings):
    vehicles = read_traffic(CASES / name, **settings)
    assert (len(vehicles), np.count_nonzero(vehicles.lane == 1), codes(vehicles)) == (30, 24, [])
    if name.endswith(".wgt"):  # it is timed to the hour, so its first truck need not come first
        vehicles = vehicles.take(np.abs(vehicles.gross - 402.2) < 0.2)
    else:
        assert vehicles.time[0] == pytest.approx(FIRST, abs=0.3)
    assert vehicles.axle_load[:5] == pytest.approx([58.86, 107.91, 78.48, 78.48, 78.48], rel=0.01)
    assert vehicles.axle_spacing[:5] == pytest.approx([0, 3.6, 5.8, 1.3, 1.3], abs=0.02)
    if vehicles.timed:
        assert vehicles.speed[0] * 3.6 == pytest.approx(80, abs=0.5)


@pytest.mark.parametrize(
    ("name", "settings", "message"),
    [
        ("wheel_loads_caltrans.csv", {}, r"`units: \{.*spacings: ft"),
        ("caltrans_headerless.csv", {}, "by position from 1.*`columns.left_loads`"),
        ("two_stations.csv", {}, "stations north; south. Choose one, as in `station: north`"),
        ("two_stations.csv", {"station": "nort"}, "Did you mean 'north'"),
        ("kips_feet_no_units.csv", {}, r"`units: \{spacings: ft, loads: .*kip"),
        ("short_tons.csv", {}, r"`units: \{loads: short_ton\}`"),
        ("lane_names.csv", {}, r"`columns: \{spacings: 'A\*'\}`"),
        ("lane_names.csv", {"columns": {"spacings": "A*"}}, r"`lanes: \{droite: 1, gauche: 2\}`"),
        ("tmg2001.wgt", {}, "Traffic Monitoring Guide of 2001"),
        ("header_long_number.csv", {}, "numbered 2, 999999999"),
        ("bad_utf8.parquet", {}, "bad_utf8.parquet"),
    ],
)
def test_what_is_open_is_asked(name, settings, message):
    with pytest.raises(InputError, match=message):
        read_traffic(CASES / name, **settings)


def test_one_wheel_taken_for_the_axle_is_a_doubt():
    columns = {"loads": "Axle * Rt Weight"}
    vehicles = read_traffic(CASES / "wheel_loads_caltrans.csv", units=US_UNITS, columns=columns)
    (text,) = [caveat.text for caveat in vehicles.caveats if caveat.code == "unused_load_column"]
    assert "'Axle 1 Lt Weight' and 4 more" in text and "`columns.left_loads`" in text


def test_a_bad_cell_in_the_first_of_ragged_rows_makes_no_header(tmp_path):
    rows = [line.rstrip(",") for line in (CASES / "caltrans_headerless.csv").read_text().splitlines()]
    (tmp_path / "a.csv").write_text("\n".join([rows[0].replace("90.3", "9O.3"), *rows[1:]]))
    vehicles = read_traffic(tmp_path / "a.csv", columns=BY_POSITION, units=US_UNITS)
    assert (vehicles.records, len(vehicles), vehicles.time[0]) == (30, 29, FIRST + 115)


def test_an_empty_field_beside_a_site_of_two_words_shifts_nothing(tmp_path):
    text = (CASES / "nswd_site_with_space.nswd").read_text().replace("\t1\t22.22", "\t\t22.22", 1)
    (tmp_path / "a").write_text(text.replace("00000000", "00000002"))
    vehicles = read_traffic(tmp_path / "a")
    assert (len(vehicles), np.count_nonzero(vehicles.lane == 2)) == (29, 6)


def test_kips_do_not_pass_as_kilonewtons():
    vehicles = read_traffic(CASES / "kips_feet_no_units.csv", units={"spacings": "ft"})
    assert "implausible_loads" in codes(vehicles)


def test_the_manuals_example(tmp_path):
    page = (CASES.parents[2] / "docs/formats/traffic.md").read_text(encoding="utf-8")
    table, config = re.findall(r"```\w+\n(.*?)```", page, re.S)[:2]
    (tmp_path / "may.csv").write_text(table)
    vehicles = read_traffic(**yaml.safe_load(config)["traffic"]["site"] | {"files": tmp_path / "may.csv"})
    first, second = vehicles.axle_load[:2]
    assert f"axles of {first:.1f} and {second:.1f} kN, {vehicles.axle_spacing[1]:.2f} m apart" in page
    assert (len(vehicles), codes(vehicles)) == (2, [])


def test_one_station_is_read():
    vehicles = read_traffic(CASES / "two_stations.csv", station="north")
    assert (vehicles.records, len(vehicles), vehicles.time[0]) == (15, 15, FIRST)


def test_zeroed_weighings_count_in_adtt_and_scale_the_damage():
    found, vehicles = process([CASES / "nswd_zeroed.nswd"])
    exposure = found.summary.exposure
    assert (len(vehicles), exposure.unweighed_factor, found.doubts) == (20, 1.5, {})
    assert exposure.adtt == read_traffic(CASES / "nswd_zeroed.nswd").adtt == pytest.approx(921, abs=0.5)


def test_no_time_is_invented():
    with pytest.warns(UserWarning, match=r"'HSData_DT'.*`columns.time`"):
        vehicles = read_traffic(CASES / "unknown_time_name.csv", units=KG_AND_MM)
    assert np.isnan(vehicles.time).all() and vehicles.days is None and not vehicles.timed
    with pytest.raises(InputError, match=r"'HSData_DT'.*`columns.time`"):
        process([CASES / "unknown_time_name.csv"], units=KG_AND_MM)


def test_lines_with_an_overflowed_spacing_are_left_out():
    vehicles = read_traffic(CASES / "castor_long_spacing.txt")
    assert (len(vehicles), faults(vehicles)["a number too long for its field"]) == (8, 2)
    assert vehicles.axle_load.max() == pytest.approx(107.91) and "unreadable_records" in codes(vehicles)


def test_classes_that_differ_only_in_case_are_one():
    assert read_traffic(CASES / "traffic_class_case.csv").class_names == ("rigid", "semi")


@pytest.mark.parametrize("name", ["nswd_zeroed.nswd", "castor_long_spacing.txt", "traffic_class_case.csv"])
def test_python_gets_the_workflows_warnings(name):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        read_traffic(CASES / name)
    said = [str(one.message) for one in caught if one.category is UserWarning]
    assert said == process([CASES / name])[0].warnings != []
