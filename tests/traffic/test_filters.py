from dataclasses import replace

import numpy as np
import pytest

from spanlife import InputError, read_traffic
from spanlife.traffic.filters import FilterChain
from spanlife.traffic.presence import MultiplePresence
from spanlife.traffic.settings import Filters
from spanlife.traffic.vehicles import Vehicles
from tests.traffic import writers as w
from tests.traffic.sites import faults, process, trucks

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
SOUND = {"loads": [60, 100, 100], "spacings": [4, 1.3], "length": 9, "kmh": 80}
LONG = {"spacings": [3] * 9, "length": 30}
#: By the paper's number: a truck that this filter just removes, and one that it just keeps.
EDGES = {
    1: ({"loads": [31, 31], "spacings": [4]}, {"loads": [31, 31.1], "spacings": [4]}),
    2: ({"loads": [60, 22, 100]}, {"loads": [60, 22.1, 100]}),
    3: ({"loads": [60, 160, 160.1]}, {"loads": [60, 160, 160]}),
    4: ({"spacings": [4, 0.92]}, {"spacings": [4, 0.93]}),
    5: ({"length": 36.1}, {"length": 36}),
    6: ({"loads": [44.3, 30, 30], "length": 15.5}, {"loads": [44.3, 30, 30], "length": 15.4}),
    7: ({"loads": [60, 180.1, 100]}, {"loads": [60, 180, 100]}),
    8: ({"gross": 286}, {"gross": 234.1}),
    9: ({"length": 5.29}, {"length": 5.3}),
    10: ({"spacings": [3, 1.3], "length": 4.9}, {"spacings": [3, 1.3], "length": 5}),
    11: ({"kmh": 171}, {"kmh": 170}),
    12: ({"loads": [100.1, 100, 100]}, {"loads": [100, 100, 100]}),
    13: ({"loads": [60.1] + [160] * 9, **LONG}, {"loads": [60] + [160] * 9, **LONG}),
}


def removed_by(fields, **settings):
    fields = SOUND | fields
    one = Vehicles.from_lists([fields["loads"]], [fields["spacings"]], speed=fields["kmh"] / 3.6)
    one = one.but(length=np.array([fields["length"]]), gross=np.array([fields.get("gross", one.gross[0])]))
    chain = FilterChain(Filters.parse({"preset": "brazil"} | settings))
    chain.apply(one, np.array([True]))
    return [each.number or each.name for each in chain.all if each.removed]


@pytest.mark.parametrize("number", EDGES)
def test_each_of_the_papers_filters_at_its_limit(number):
    assert [removed_by(fields) for fields in EDGES[number]] == [[number], []]


def test_a_record_counts_under_the_first_filter_that_it_fails():
    assert removed_by({"loads": [10, 10, 10], "kmh": 200}) == [1]
    assert removed_by({"loads": [10, -10, 10]}) == ["axle_load"]


def test_a_tridem_is_no_tandem():
    assert removed_by({"loads": [60, 170, 170, 170], "spacings": [4, 1.3, 1.3]}) == []


def test_limits_are_adjustable_and_can_be_switched_off():
    assert removed_by({}, min_gross=260) == [1]
    assert removed_by({"kmh": 200}, max_speed_kmh=None) == []
    assert removed_by({"kmh": 200, "length": 20}, preset="basic", max_length=19) == [5]
    assert removed_by({}, long_and_light={"length": 8, "gross": 300}) == [6]
    with pytest.raises(InputError, match="Did you mean 'brazil'"):
        read_traffic("unread.xml", filters="brasil")


def test_basic_removes_only_the_impossible(tmp_path):
    changes = [{"loads": (6000, 0, 8000)}, {"loads": (6000, -50, 8000)}, {"spacings": (0, 1.3)}, {"kmh": 0}]
    changes += [{"loads": (100, 100, 100)}, {"loads": (6000, 40000, 8000)}, {"kmh": 300}, {}]
    summary, vehicles = process(
        [w.write(tmp_path / "a", w.mon, [w.at(9 * i, **c) for i, c in enumerate(changes)])]
    )
    assert [row["removed"] for row in summary.tables["traffic_filters"]] == [2, 1, 1]
    assert (len(vehicles), summary.tables["traffic"][0]["trucks"]) == (4, 3)
    assert any("an axle above 300 kN" in caveat for caveat in summary.beside_a_life)


@pytest.mark.parametrize(
    ("writer", "lacking"),
    [(w.mon, []), (w.xml, [5, 6, 9, 10]), (w.ragged, [5, 6, 8, 9, 10]), (w.fhwa, [None, 5, 6, 9, 10, 11])],
)
def test_a_filter_without_its_field_is_reported_as_not_applied(tmp_path, writer, lacking):
    summary, _ = process([w.write(tmp_path / "a", writer, [w.Truck()])], filters="brazil")
    rows = summary.tables["traffic_filters"]
    assert [row["number"] for row in rows] == [None] * 3 + list(range(1, 14))
    assert [row["number"] for row in rows if not row["applied"]] == lacking
    assert all(row["removed"] is None and "not applied" in row["note"] for row in rows if not row["applied"])


def test_adtt_counts_the_heavy_vehicles_whatever_the_filter(tmp_path):
    loads = [(1000, 1000), (3000, 3300), (3000, 3400), (2000, 9000), (6000, 9000)]  # 19.6, 61.8, 62.8 kN, ...
    path = w.write(
        tmp_path / "a", w.mon, [w.at(9 * i, loads=one, spacings=(4,)) for i, one in enumerate(loads)]
    )
    basic, brazil = (process([path], filters=name, days=1)[0] for name in ("basic", "brazil"))
    assert [(one.data["kept"], one.data["adtt"]) for one in (basic, brazil)] == [(5, 3), (2, 3)]
    assert "31% of the damage" in brazil.doubts["trucks_removed"]  # the cubes of 20, 62 and 108 kN, of all
    assert read_traffic(path, days=1, truck_weight=100).adtt == 2
    with pytest.raises(InputError, match="leave none of the 5 records: 5 have gross weight ≤ 900 kN"):
        process([path], filters={"min_gross": 900})


def test_classes_and_histograms(tmp_path):
    records = [
        w.at(0, loads=(6000, 10000), spacings=(4,)),
        w.at(9, loads=(6000, 4000), spacings=(4,), lane=2),
        w.at(20, loads=(500, 500), spacings=(2.6,)),
        w.at(30, loads=(7000, 9000, 9000, 8000, 8000, 8000), spacings=(3.4, 1.3, 6, 1.3, 1.3)),
    ]
    tables = process([w.write(tmp_path / "a", w.mon, records)])[0].tables
    assert tables["traffic_classes"][0] == pytest.approx(
        {"class": "2 axles", "vehicles": 3, "trucks": 2, "share": 2 / 3, "axles": 2}
        | {"gross_min": 98.1, "gross_mean": 127.53, "gross_max": 156.96}
    )
    bars = {}
    for row in tables["traffic_weights"]:
        bars.setdefault(row["quantity"], []).extend([row["lower"]] * row["count"])
    assert bars["gross"] == [80, 140, 480]
    assert (bars["first axle"], bars["single axle"]) == ([55, 55, 65], [35, 95])
    assert (bars["tandem"], bars["tridem"]) == ([170], [230])
    assert [(row["lane"], row["trucks"]) for row in tables["traffic_days"]] == [(1, 2), (2, 1)]


def test_a_default_weight_is_found(tmp_path):
    records = trucks(np.arange(300) * 9)
    assert "default weight" not in faults(process([w.write(tmp_path / "a", w.mon, records)])[0])
    records[::2] = [replace(one, loads=(7010, 7010, 7010)) for one in records[::2]]
    summary, _ = process([w.write(tmp_path / "a", w.mon, records)], filters={"min_gross": 210})
    assert faults(summary)["default weight"] == 150


def test_presence_agrees_with_a_comparison_of_all_pairs():
    rng = np.random.default_rng(3)
    count = 600
    time, lane = np.sort(rng.random(count) * 2500), rng.integers(1, 4, count)
    speed, wheelbase = rng.uniform(3, 25, count), rng.uniform(3, 20, count)
    vehicles = Vehicles.from_lists(
        [[50, 50]] * count, wheelbase[:, None].tolist(), time, lane, np.where(lane == 3, -1, 1), speed
    )
    presence = MultiplePresence(28, 0)
    for start in range(0, count, 7):
        presence.add(vehicles.take(slice(start, start + 7)))
    ahead = (time[None] - time[:, None]) * speed[:, None]  # how far i has come when j enters
    meet = (ahead > 0) & (ahead < 28 + wheelbase[:, None])
    abreast = (ahead > 0) & (ahead < wheelbase[:, None] / 2) & (lane[None] * lane[:, None] == 2)
    assert presence.row()["multiple_presence"] == (meet | meet.T).any(axis=0).mean()
    assert presence.row()["side_by_side"] == (abreast | abreast.T).any(axis=0).mean() > 0


def test_each_lanes_lorries_and_their_fifth_power_mean(tmp_path):
    (tmp_path / "a.csv").write_text(
        "time (s),lane,W1,W2,S1\n0,1,50,50,4\n9,1,80,120,4\n18,1,150,250,4\n27,2,9,9,3\n"
    )
    lanes = process([tmp_path / "a.csv"])[0].summary.lane_traffic
    assert [lane.lorries for lane in lanes] == [2, 0]
    assert [lane.lorry_weight for lane in lanes] == pytest.approx([((200**5 + 400**5) / 2) ** 0.2, 0])
