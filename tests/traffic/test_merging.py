"""Order, duplicates, clocks and lanes: whatever the files, the same vehicles."""

from dataclasses import replace
from datetime import datetime, timedelta

import numpy as np
import pytest

from spanlife import InputError, read_traffic
from spanlife.traffic.records import time_order as ordering
from tests.traffic import writers as w
from tests.traffic.sites import HOUR, START, arrivals, assert_same, faults, process, trucks

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
TABLES = ("traffic_days", "traffic_classes", "traffic_weights", "traffic_presence", "traffic_lanes")


def two_way(hours=3, per_hour=400, seed=0):
    """Steady traffic in whole seconds, on 2 x 2 lanes."""
    rng = np.random.default_rng(seed)
    times = np.floor(arrivals(hours / 24, 24 * per_hour, night=1, seed=seed))
    return trucks(times, lane=rng.choice([1, 1, 2], len(times)), direction=rng.choice([1, 2], len(times)))


def reset(records, start, end, to=datetime(2000, 1, 1), directions=(1,)):
    """With a clock that showed `to` at `start`, and was set right at `end` (hours)."""
    shift = to - (w.MONDAY + timedelta(hours=start))
    return [
        replace(one, when=one.when + shift)
        if start <= (one.seconds - START) / HOUR < end and one.direction in directions
        else one
        for one in records
    ]


def files(folder, writer, *parts):
    return [w.write(folder / f"{len(parts)}-{i}", writer, part) for i, part in enumerate(parts)]


@pytest.mark.parametrize("writer", [w.mon, w.ragged, w.fhwa, w.table], ids=lambda writer: writer.__name__)
def test_any_split_order_overlap_and_chunking_gives_the_same_results(tmp_path, monkeypatch, writer):
    records = two_way(hours=4, per_hour=200)
    records += [replace(one, lane=3 - one.lane, loads=(5000, 9000), spacings=(5,)) for one in records[::9]]
    records.sort(key=lambda one: one.when)
    whole, expected = process(files(tmp_path, writer, records))
    assert len(expected) == len(records)
    monkeypatch.setattr(ordering, "BATCH", 100)
    shuffled = [records[i] for i in np.random.default_rng(1).permutation(len(records))]
    by_lane = [[r for r in records if (r.direction, r.lane) == (d, n)] for d in (2, 1) for n in (2, 1)]
    for parts, copies in (
        ([shuffled[:1], shuffled[1:300], shuffled[300:]], 0),
        (by_lane, 0),
        ([records[400:], records[:550]], 150),
    ):
        summary, vehicles = process(files(tmp_path, writer, *parts))
        assert_same(vehicles, expected)
        assert faults(summary).get("duplicates", 0) == copies
        assert summary.data == whole.data | {"records": len(records) + copies}
        for name in TABLES:
            assert summary.tables[name] == whole.tables[name]
    assert_same(read_traffic(files(tmp_path, writer, shuffled)), expected)


def test_records_out_of_order_are_counted_and_sorted(tmp_path):
    vehicles = read_traffic(w.write(tmp_path / "a", w.xml, trucks([10, 30, 20, 50, 40, 60])))
    assert (vehicles.time - START).tolist() == [10, 20, 30, 40, 50, 60]
    assert faults(vehicles)["records out of order"] == 2


def test_twins_in_one_second_are_told_from_duplicates_by_their_numbers(tmp_path):
    car = w.Truck(loads=(310, 310), spacings=(2.49,))
    vehicles = read_traffic(
        w.write(tmp_path / "a", w.ragged, [replace(car, number=n) for n in (7, 8, 8, 900)])
    )
    assert (len(vehicles), faults(vehicles)["duplicates"]) == (2, 2)


def test_identical_trucks_in_one_hour_are_kept_even_if_a_split_parts_them(tmp_path):
    hour = trucks(np.arange(20))
    assert len(read_traffic(files(tmp_path, w.fhwa, [*hour, hour[0]]))) == 21
    assert len(read_traffic(files(tmp_path, w.fhwa, hour[:10], [*hour[10:], hour[0]]))) == 21
    assert len(read_traffic(files(tmp_path, w.fhwa, [*hour, hour[0]], [*hour, hour[0]], hour))) == 21


@pytest.mark.parametrize(
    "resets",
    [
        [(1.5, 3, datetime(2000, 1, 1, 11, 21))],
        [(0, 3, datetime(1970, 1, 1))],
        [(1, 2, datetime(2013, 6, 17))],
        [(1, 2, datetime(2038, 1, 19))],
        [(0.5, 1.25, datetime(2000, 1, 1)), (2, 3, datetime(2000, 1, 1))],
    ],
    ids=["to the end", "throughout", "to any date", "to the future", "twice"],
)
def test_one_directions_reset_clock_is_retimed_however_the_file_is_cut(tmp_path, resets):
    records = faulty = two_way()
    for start, end, to in resets:
        faulty = reset(faulty, start, end, to)
    true = read_traffic(files(tmp_path, w.ragged, records))
    whole = read_traffic(files(tmp_path, w.ragged, faulty))
    assert_same(whole, true)
    assert whole.days == true.days == 0.125
    assert faults(whole)["clock reset"] == sum(a != b for a, b in zip(records, faulty, strict=True))
    assert_same(process(files(tmp_path, w.ragged, faulty[900:], faulty[:500], faulty[500:900]))[1], true)


def test_a_reset_without_witnesses_is_left_out_with_its_period_in_all_lanes(tmp_path):
    records = two_way()
    faulty = reset(records, 2, 3)
    parts = [[one for one in faulty if one.direction == direction] for direction in (1, 2)]
    summary, vehicles = process(files(tmp_path, w.ragged, *parts))
    assert summary.data["days"] == pytest.approx(2 / 24, rel=0.01)
    assert len(vehicles) == pytest.approx(sum(one.seconds < START + 2 * HOUR for one in records), abs=5)
    assert any(
        "left out together with all lanes' records from 2021-03-01 01:59" in s for s in summary.warnings
    )
    found = faults(summary)
    assert len(vehicles) + found["clock reset"] + found["records in periods left out"] == len(records)


def test_a_whole_stations_reset_is_retimed_into_its_gap_or_else_left_out(tmp_path):
    records = two_way()
    true = read_traffic(files(tmp_path, w.mon, records))
    path = files(tmp_path, w.mon, reset(records, 1, 2, directions=(1, 2)))
    retimed = read_traffic(path)
    assert retimed.days == 0.125 and np.abs(retimed.time - true.time).max() < 30
    assert read_traffic(path, reset_clock="leave_out").days == pytest.approx(2 / 24, rel=0.01)
    assert read_traffic(path, reset_clock="keep").time[0] < 1e9
    to_the_end = read_traffic(files(tmp_path, w.mon, reset(records, 2, 3, directions=(1, 2))))
    assert to_the_end.days == pytest.approx(2 / 24)
    assert len(to_the_end) == (true.time < START + 2 * HOUR).sum()


def test_two_campaigns_are_no_reset_even_if_sorted_by_time_of_day(tmp_path):
    later = [replace(one, when=one.when + timedelta(days=728)) for one in two_way(seed=1)]
    records = sorted(two_way() + later, key=lambda one: one.when.time())
    vehicles = read_traffic(files(tmp_path, w.mon, records))
    assert (len(vehicles), vehicles.days) == (len(records), 0.25)
    assert "clock reset" not in faults(vehicles)


def test_a_clock_set_back_into_recorded_time_is_a_caveat(tmp_path):
    faulty = reset(two_way(), 2, 3, w.MONDAY + timedelta(hours=1), directions=(1, 2))
    summary, _ = process(files(tmp_path, w.mon, faulty))
    assert any("clock seems to have been set back" in caveat for caveat in summary.beside_a_life)
    blocks = two_way()
    assert "periods under a clock set back" not in faults(
        read_traffic(files(tmp_path, w.mon, blocks[600:] + blocks))
    )


@pytest.mark.parametrize("writer", [w.mon, w.castor, w.bedit, w.ditis, w.ragged, w.fhwa, w.table])
def test_lanes_are_numbered_across_the_deck_from_all_files(tmp_path, writer):
    records = trucks(np.arange(5) * HOUR, direction=[1, 1, 1, 2, 2], lane=[1, 2, 3, 2, 1])
    summary, vehicles = process(files(tmp_path, writer, records[4:], records[:2], records[2:4]))
    assert vehicles.lane.tolist() == [1, 2, 3, 4, 5]
    assert vehicles.direction.tolist() == [1, 1, 1, -1, -1]
    assert summary.tables["traffic_lanes"][4]["recorded_as"] in ("direction 2, lane 1", "direction 5, lane 1")


@pytest.mark.parametrize(
    ("writer", "directions", "lanes", "options", "deck", "signs"),
    [
        (w.table, ["N", "N", "S"], [1, 2, 3], {}, [1, 2, 3], [1, 1, -1]),
        (w.nswd, 1, [0, 1, 0], {}, [1, 2, 1], [1, 1, 1]),
        (w.mon, 2, [1, 2, 1], {}, [1, 2, 1], [-1, -1, -1]),
        (w.mon, [1, 2, 2], [1, 1, 2], {"lanes": {"2/1": 2, "2/2": 3}}, [1, 2, 3], [1, -1, -1]),
        (w.mon, [1, 2, 1], [1, 1, 2], {"lanes": {"2/1": None}}, [1, 2], [1, 1]),
    ],
    ids=["already across the deck", "from zero", "one direction", "mapped", "left out"],
)
def test_lane_numbering(tmp_path, writer, directions, lanes, options, deck, signs):
    path = w.write(tmp_path / "a", writer, trucks([1, 5, 9], direction=directions, lane=lanes))
    vehicles = read_traffic(path, **options)
    assert (vehicles.lane.tolist(), vehicles.direction.tolist()) == (deck, signs)


def test_corrupt_lanes_do_not_shift_the_others(tmp_path):
    records = two_way(hours=1)
    strays = [w.at(5.5, lane=9), w.at(6.5, lane=0), w.at(7.5, direction=7)]
    vehicles = read_traffic(files(tmp_path, w.castor, records, strays))
    assert vehicles.lane.tolist() == read_traffic(files(tmp_path, w.castor, records)).lane.tolist()
    assert faults(vehicles)["no such lane or direction"] == 3


@pytest.mark.parametrize(
    ("directions", "lanes", "message"),
    [
        ("NSE", None, "a bridge has two"),
        ("NSS", {"N/4": 1}, "'N/4' is not one recorded lane"),
        ("NSS", {"S/1": 1}, "List all recorded lanes: N/1, S/1"),
    ],
)
def test_impossible_lanes_are_refused(tmp_path, directions, lanes, message):
    with pytest.raises(InputError, match=message):
        read_traffic(
            w.write(tmp_path / "a", w.table, trucks([1, 5, 9], direction=list(directions))), lanes=lanes
        )
