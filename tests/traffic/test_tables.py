"""Plain tables with a column per axle."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from spanlife import InputError, read_traffic
from tests.traffic import writers as w
from tests.traffic.sites import START, assert_same, faults, process, trucks

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def read(tmp_path, text, **options):
    (tmp_path / "a.csv").write_text(text)
    return read_traffic(tmp_path / "a.csv", **options)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("time,lane,speed,w1,w2,w3,d1,d2\n2021-03-01 13:00:05,2,20,49.05,98.1,,4.5,\n", {}),
        (
            "Messstelle A7\n\nDatum;Uhrzeit;Spur;Geschwindigkeit [km/h];Achslast 1 [t];Achslast 2 [t];"
            "Achsabstand 1-2 [cm]\n01.03.2021;13:00:05;2;72;5,0;10,0;450\n",
            {"date_order": "dmy"},
        ),
        (
            "Year,Month,Day,Hour,Minute,Second,Lane,Speed (km/h),Axles,Axle 1 Weight (kg),"
            "Axle 1 Spacing (mm),Axle 2 Weight (kg),Axle 2 Spacing (mm),"
            "Axle 3 Weight (kg),Axle 3 Spacing (mm)\n"
            "21,3,1,13,0,5,2,72,2,5000,0,10000,4500,0,0\n",
            {},
        ),
        (
            "year,month,day,time,lane,v,AW1,AS1,AW2,AS2,AW3,AS3\n2021,3,1,13:00:05,2,20,49.05,4.5,98.1,2,0,0\n",
            {},
        ),
        (
            "when,strip,pace,front,rear,apart\n2021-03-01T13:00:05,2,44.73873,11.02311,22.04623,14.76378\n",
            {
                "columns": {"time": "when", "lane": "strip", "speed": 3, "loads": ["front", "rear"]}
                | {"spacings": "apart"},
                "units": {"loads": "kip", "spacings": "ft", "speed": "mph"},
            },
        ),
        (
            "ts,lane,v,q2x,q1x,r1\n2021-03-01 13:00:05,2,20,10,5,4.5\n",
            {"columns": {"loads": "q{n}x", "spacings": "r*"}, "units": {"loads": "t"}},
        ),
        (
            "2021-03-01 13:00:05,2,20,49.05,98.1,4.5\n",
            {"columns": {"time": 1, "lane": 2, "speed": 3, "loads": [4, 5], "spacings": [6]}},
        ),
    ],
    ids=["plain", "german", "from previous axle", "with overhang", "mapped", "patterns", "no header"],
)
def test_layouts_give_the_same_truck(tmp_path, text, options):
    vehicles = read(tmp_path, text, **options)
    assert (vehicles.time - START).tolist() == [13 * 3600 + 5]
    assert vehicles.lane.tolist() == [2]
    assert_allclose(
        [*vehicles.speed, *vehicles.axle_load, *vehicles.axle_spacing], [20, 49.05, 98.1, 0, 4.5], 1e-6
    )


def test_excel_and_parquet_equal_the_text(tmp_path):
    text = w.write(
        tmp_path / "a.csv", w.table, trucks([1.5, 70.25, 4000], lane=[1, 2, 1], direction=[1, 1, 2])
    )
    frame = pd.read_csv(text, parse_dates=["Timestamp"])
    frame.to_excel(tmp_path / "a.xlsx", index=False)
    frame.to_parquet(tmp_path / "a.parquet")
    for name in ("a.xlsx", "a.parquet"):
        assert_same(read_traffic(tmp_path / name), read_traffic(text))


@pytest.mark.parametrize(
    ("row", "role", "unit"),
    [("80,50,100,4.5", "speed", "km/h"), ("20,5,10,4.5", "loads", "t"), ("20,50,100,450", "spacings", "cm")],
)
def test_a_unit_that_cannot_be_ours_is_asked_for(tmp_path, row, role, unit):
    text = f"time,speed,w1,w2,s1\n2021-03-01 13:00:05,{row}\n"
    with pytest.raises(InputError, match=f"`units: {{{role}: "):
        read(tmp_path, text)
    assert len(read(tmp_path, text, units={role: unit})) == 1


def test_assumed_units_and_lane_are_warned_of(tmp_path):
    (tmp_path / "a.csv").write_text("time,speed,w1,w2,s1\n12.5,20,50,100,4.5\n")
    summary, vehicles = process([tmp_path / "a.csv"])
    assert vehicles.time.tolist() == [12.5]
    for words in ("kN is assumed", "m/s is assumed", "seconds are assumed", "all vehicles are in lane 1"):
        assert any(words in warning for warning in summary.warnings)


@pytest.mark.parametrize(
    ("header", "options", "message"),
    [
        ("w1,w2,load1,load2", {}, "both column 'w1' and column 'load1'"),
        ("w1,w3,s1,s2", {}, "numbered 1, 3"),
        ("w1,w2,x,y", {}, "no columns of axle spacings"),
        ("w1,w2,s1,pace", {"columns": {"speed": "pase"}}, "Did you mean 'pace'"),
        ("w1,w2,s1,x", {"units": {"loads": "m"}}, "'m' is no unit of force"),
    ],
)
def test_unclear_columns_are_refused(tmp_path, header, options, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, f"{header}\n50,60,4,5\n", **options)


def test_a_vehicle_is_never_read_with_fewer_axles_than_it_has(tmp_path):
    rows = ["3,50,60,70,4,5"] * 3 + ["4,50,60,70,4,5", "2,50,60,70,4,5", "3,50,,70,4,5", ",50,60,0,4,5"]
    vehicles = read(
        tmp_path, "time (s),axles,w1,w2,w3,s1,s2\n" + "".join(f"{i},{r}\n" for i, r in enumerate(rows))
    )
    assert vehicles.axles.tolist() == [3, 3, 3]
    found = faults(vehicles)
    assert found["axles that do not match their count"] == 2
    assert found["cut short"] == found["negative or zero axle load"] == 1


def test_a_table_without_times_needs_days_and_keeps_identical_rows(tmp_path):
    (tmp_path / "a.csv").write_text("w1 (kN),w2 (kN),s1 (m)\n" + "50,100,4.5\n" * 6)
    with pytest.raises(InputError, match="set `days`"):
        process([tmp_path / "a.csv"])
    summary, vehicles = process([tmp_path / "a.csv"], days=2)
    assert (summary.data["kept"], summary.data["adtt"], vehicles.timed) == (6, 3, False)


@pytest.mark.parametrize(("lanes", "timed"), [((1, 2), True), ((1, 1), False)])
def test_whole_minutes_are_coarse_only_if_a_lane_has_two_vehicles_in_one(tmp_path, lanes, timed):
    path = w.write(tmp_path / "a.csv", w.table, trucks([60, 60, 180], lane=[*lanes, 1]))
    assert read_traffic(path).timed == timed


WHEEL_NAMES = [
    ("L{}", "R{}"),
    ("WL{}", "WR{}"),
    ("LW_{}", "RW_{}"),
    ("Radlast {} links", "Radlast {} rechts"),
]


@pytest.mark.parametrize(("left", "right"), WHEEL_NAMES)
@pytest.mark.parametrize("whole", [",W1,W2", ",x,y"], ids=["with axles", "wheels only"])
def test_wheels_add_up_and_keep_their_shares_through_the_store(tmp_path, left, right, whole):
    names = [side.format(axle) for axle in (1, 2) for side in (right, left)]
    text = f"time (s),{','.join(names)},S1{whole}\n70,20,30,60,40,4,50,100\n10,45,15,55,55,4,60,110\n"
    (tmp_path / "a.csv").write_text(text)
    summary, vehicles = process([tmp_path / "a.csv"])
    assert (vehicles.axle_load.tolist(), summary.doubts) == ([60, 110, 50, 100], {})
    assert vehicles.axle_left_share.tolist() == [0.25, 0.5, 0.6, 0.4]


def test_lateral_positions_are_taken_from_each_lanes_mean_and_may_be_missing(tmp_path):
    rows = "0,1,160\n9,2,10\n18,1,200\n27,2,-30\n36,1,\n".replace("\n", ",50,100,4\n")
    (tmp_path / "a.csv").write_text("time (s),lane,Lateral position (cm),W1,W2,S1\n" + rows)
    (tmp_path / "b.csv").write_text("time (s),W1,W2,S1\n45,50,100,4\n")
    _, vehicles = process([tmp_path / "a.csv", tmp_path / "b.csv"])
    assert_allclose(vehicles.lateral, [-0.2, 0.2, 0.2, -0.2, np.nan, np.nan])
    assert vehicles.axle_left_share is None and process([tmp_path / "b.csv"])[1].lateral is None


def doubts(tmp_path, header, *rows, **options):
    body = "".join(f"{9 * i},{rows[i % len(rows)]}\n" for i in range(20))
    vehicles = read(tmp_path, f"time (s),{header}\n{body}", **options)
    return {caveat.code: caveat.text for caveat in vehicles.caveats if caveat.severity == "doubt"}


@pytest.mark.parametrize(
    ("header", "rows", "options", "code"),
    [
        ("W1,W2,E3,S1,S2", ["60,90,,4,", "60,90,80,4,1.3"], {}, "unused_load_column"),
        ("W1,W2,E3 (kN),S1", ["60,90,80,4"], {}, "unused_load_column"),
        ("W1,W2,W3,S1,S2", ["60,90,80,4,1.3"], {"columns": {"loads": ["W1", "W2"]}}, "unused_load_column"),
        ("A1,A2,B1,B2,S1", ["45,50,44,52,4"], {"columns": {"loads": "A*"}}, "unused_load_column"),
        ("W1,W2,S1,S2", ["60,90,4,", "60,90,4,1.3"], {}, "spacing_without_axle"),
        ("W1,W2,S1,S2", ["60,90,4,1.3"], {}, "spacing_without_axle"),
        ("W1,W2,W3,S1,S2", ["60,90,,4,", *["60,90,,4,1.3"] * 2], {}, "spacing_without_axle"),
        ("W1,W2,W3,S1,S2", ["60,90,80,4,1.3", *["60,90,,4,1.3"] * 2], {}, "spacing_without_axle"),
        ("Wheel 1,Wheel 2,S1", ["45,55,4"], {"columns": {"loads": "Wheel *"}}, "wheel_read_as_axle"),
        ("W1,W2,W3,D1,D2,D3", ["60,90,80,0,3.6,4.9"], {}, "spacings_rise"),
        ("GVW,W1,W2,S1", ["150,60,90,4", "175,60,90,4"], {}, "axles_missing"),
        ("L1,R1,L2,R2,S1", ["45,0,55,0,4"], {}, "one_wheel_unweighed"),
        ("W1 (kg),W2 (kg),S1", ["13000,22000,4"], {"units": {"loads": "lb"}}, "unit_contradicted"),
        ("W1,W2,S1", ["60,90,4"], {"units": {"speed": "mph"}}, "unused_setting"),
        ("W1,W2,S1", ["60,90,4"], {"station": "north"}, "unused_setting"),
        ("W1,W2,S1", ["60,90,4"], {"sheet": "May"}, "unused_setting"),
        ("W1,W2,S1,h", ["60,90,4,8"], {"columns": {"hour": "h"}}, "unused_setting"),
        (
            "W1,W2,S1,x",
            ["60,90,4,8"],
            {"columns": {"loads": ["W1", "W2", "W2"], "spacings": [4, 5]}},
            "column_used_twice",
        ),
        ("W1,W2,S1", [*["60,90,4"] * 9, "60,*****,4"], {}, "unreadable_records"),
    ],
)
def test_loads_and_settings_that_go_unused_are_doubts(tmp_path, header, rows, options, code):
    assert list(doubts(tmp_path, header, *rows, **options)) == [code]


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        ("W1,W2,W3,S1,S2,S3", ["60,90,,4,2,", "60,90,80,4,1.3,2"]),
        ("axles,W1,W2,S1,S2", ["2,60,90,4,2"]),
        ("GVW,W1,W2,S1,Group 1 (kN),Group 2 (kN)", ["150,60,90,4,60,90"]),
        ("W1,W2,S1,Sensor 1,Tyres 1,Tyres 2", ["60,90,4,77,2,4", "60,90,4,0,2,4"]),
    ],
    ids=["overhangs", "counted axles", "groups", "other numbers"],
)
def test_further_columns_that_are_no_loads_draw_no_doubt(tmp_path, header, rows):
    assert doubts(tmp_path, header, *rows) == {}


def test_the_one_wheel_that_was_weighed_can_stand_for_both(tmp_path):
    columns = {"left_loads": "Left *", "right_loads": "Left *"}
    assert doubts(tmp_path, "Left 1,Left 2,S1", "45,55,4", columns=columns) == {}
    assert read_traffic(tmp_path / "a.csv", columns=columns).axle_load[:2].tolist() == [90, 110]
    with pytest.raises(InputError, match="has 4 loads for 2 axles"):
        doubts(tmp_path, "Wheel 1,Wheel 2,Wheel 3,Wheel 4,S1", "45,45,55,55,4", columns={"loads": "Wheel *"})


def test_a_column_that_may_name_stations_is_mentioned(tmp_path):
    doubts(tmp_path, "DeviceNo,W1,W2,S1", "101,60,90,4", "102,60,90,4")
    with pytest.warns(UserWarning, match="'DeviceNo' may part the records into stations"):
        read_traffic(tmp_path / "a.csv")
    assert len(read_traffic(tmp_path / "a.csv", columns={"station": "DeviceNo"}, station=102)) == 10


def test_a_row_without_loads_passed_unweighed(tmp_path):
    vehicles = read(tmp_path, "time (s),W1,W2,W3,S1,S2\n0,60,90,80,4,1.3\n9,,,,4,1.3\n18,0,0,0,4,1.3\n")
    assert (len(vehicles), vehicles.unweighed_factor, faults(vehicles)["passed unweighed"]) == (1, 3, 2)


def test_a_word_among_numbered_lanes_is_left_out_until_it_is_mapped(tmp_path):
    rows = ("1,60,90,4", "2,60,90,4", "Shoulder,60,90,4")
    assert list(doubts(tmp_path, "lane,W1,W2,S1", *rows)) == ["stray_lanes"]
    vehicles = read_traffic(tmp_path / "a.csv", lanes={"shoulder": 1, "1": 2, "2": 3})
    assert vehicles.lane[:3].tolist() == [2, 3, 1]


def test_no_date_is_invented(tmp_path):
    (tmp_path / "a.csv").write_text("time,W1,W2,S1\n08:00:05,60,90,4\n08:01:07,60,90,4\n")
    with pytest.raises(InputError, match=r"has no dates.*`columns\.date`"):
        process([tmp_path / "a.csv"])
    assert np.isnan(process([tmp_path / "a.csv"], days=1)[1].time).all()
    (tmp_path / "a.csv").write_text("time (s),W1,W2,S1\n5,60,90,4\n67,60,90,4\n")
    summary, _ = process([tmp_path / "a.csv"])
    assert "start" not in summary.data and summary.tables["traffic_files"][0]["first"] is None
