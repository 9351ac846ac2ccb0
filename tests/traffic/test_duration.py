"""The recorded duration, on synthetic sites whose true one is known."""

import numpy as np
import pytest

from spanlife import read_traffic
from tests.traffic import writers as w
from tests.traffic.sites import DAY, HOUR, START, arrivals, faults, process, stream, trucks

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def read(tmp_path, times, lane=1, direction=1, **options):
    return read_traffic(w.write_mon(tmp_path / "a", stream(times, lane, direction)), **options)


def outside(times, *periods):
    """Periods in days."""
    return ~np.any([(times >= start * DAY) & (times < end * DAY) for start, end in periods], axis=0)


@pytest.mark.parametrize("days", [7, 28])
@pytest.mark.parametrize(
    ("per_day", "night", "weekend"),
    [(15, 0.1, 0.3), (100, 0, 0.2), (300, 0.02, 0.05), (1500, 0.01, 0.03), (3000, 0.2, 0.3)],
)
def test_quiet_nights_and_weekends_are_no_outages(tmp_path, days, per_day, night, weekend):
    times = arrivals(days + 2, per_day, night, weekend)
    vehicles = read(tmp_path, times[times >= 2 * DAY])
    assert vehicles.days == pytest.approx(days, rel=0.01)
    assert vehicles.adtt == len(vehicles) / vehicles.days


def test_empty_weekends_count_on_a_quiet_road_but_not_on_a_busy_one(tmp_path):
    quiet = read(tmp_path, arrivals(23, 200, night=0, weekend=0))
    assert quiet.days == 23
    assert any("taken for quiet times" in fault.warning and fault.caveat for fault in quiet.faults)
    busy = arrivals(23, 2000, night=0.5, weekend=0)
    assert read(tmp_path, busy).days == pytest.approx(17, abs=0.01)
    assert read(tmp_path, busy, outage_hours=50).days == 23


@pytest.mark.parametrize(
    ("per_day", "days", "outages"),
    [
        (1200, 7, [(2, 3)]),
        (1200, 9, [(6, 7)]),
        (1200, 7, [(1.375, 1.5), (3.5, 4.25)]),
        (60, 9, [(2, 4)]),
        (5000, 3, [(1.5, 1.52)]),
        (500, 30, [(3, 7), (9, 14), (16, 21)]),
        (500, 23, [(2, 8), (9, 15), (16, 22)]),
        (300, 38, [(7.5, 30)]),
    ],
    ids=["a day", "a Sunday", "hours", "quiet road", "half an hour", "recurring", "Tuesdays", "weeks"],
)
def test_outages_are_not_counted(tmp_path, per_day, days, outages):
    times = arrivals(days, per_day, weekend=0.5)
    vehicles = read(tmp_path, times[outside(times, *outages)])
    assert vehicles.days == pytest.approx(days - sum(end - start for start, end in outages), rel=0.003)
    assert faults(vehicles)["outages"] == len(outages)


def test_part_days_count_by_their_hours(tmp_path):
    times = arrivals(4, 2000)
    summary, _ = process([w.write_mon(tmp_path / "a", stream(times[outside(times, (0, 0.5), (3.375, 4))]))])
    assert summary.data["days"] == 2.875
    assert faults(summary)["part days"] == 2
    assert [row["hours"] for row in summary.tables["traffic_days"]] == [12, 24, 24, 9]
    assert any("less than a week" in caveat for caveat in summary.beside_a_life)


def test_the_same_three_hours_each_day_are_not_whole_days(tmp_path):
    times = arrivals(5, 3000)
    assert read(tmp_path, times[(times % DAY >= 13 * HOUR) & (times % DAY < 16 * HOUR)]).days == 15 / 24


def test_campaigns_years_apart_and_a_stray_date_add_no_days(tmp_path):
    week = arrivals(7, 500)
    vehicles = read(tmp_path, np.concatenate([week, week - 3500 * DAY, [26000 * DAY + 5000]]))
    assert vehicles.days == pytest.approx(14, rel=1e-3)
    assert faults(vehicles)["stray dates"] == 1


@pytest.mark.parametrize("year", [2000, 2010])
def test_btls_months_have_25_days_and_its_years_10_months(tmp_path, year):
    simulated = arrivals(300, 4, night=1, weekend=1)
    day = (simulated // DAY).astype(int)
    month = np.datetime64(f"{year}-01") + day // 250 * 12 + day % 250 // 25
    times = (month.astype("datetime64[D]") + day % 25).astype(int) * DAY + simulated % DAY
    vehicles = read(tmp_path, times - START)
    assert (len(vehicles), vehicles.days) == (len(simulated), 300)
    assert "outages" not in faults(vehicles)


def test_fhwa_missing_hours_do_not_count_and_empty_ones_do(tmp_path):
    kinds = ["d"] * 5 + [" 9"] * 10 + ["m"] * 3 + [" 9"] * 2 + ["d"] * 4
    lines = [w.fhwa(w.at(hour * HOUR), kind=kind) for hour, kind in enumerate(kinds)]
    (tmp_path / "a").write_text("\n".join(lines) + "\n")
    summary, _ = process([tmp_path / "a"])
    assert (summary.data["records"], summary.data["days"]) == (12, 21 / 24)


def test_fhwa_hours_missing_in_one_lane_count_by_its_share(tmp_path):
    lines = [
        w.fhwa(truck, kind=" m" if lane == 2 and i >= 12 else " 9")
        for lane in (1, 2)
        for i, truck in enumerate(trucks(np.arange(24) * HOUR, lane=lane))
    ]
    (tmp_path / "a").write_text("\n".join(lines) + "\n")
    assert read_traffic(tmp_path / "a").adtt == pytest.approx(48)


def test_a_direction_that_is_out_leaves_adtt_right_and_a_caveat(tmp_path):
    times = arrivals(10, 2000, weekend=1)
    direction = np.random.default_rng(1).choice([1, -1], len(times))
    working = (direction == 1) | outside(times, (3, 7))
    path = w.write_mon(tmp_path / "a", stream(times[working], 1, direction[working]))
    summary, _ = process([path])
    assert summary.data["adtt"] == pytest.approx(2000, rel=0.02)
    assert any("Lane 2 has no records for 4.0 days" in caveat for caveat in summary.beside_a_life)
    summary, vehicles = process([path], leave_out=[{"start": "2021-03-04", "end": "2021-03-08"}])
    assert (summary.data["days"], len(vehicles)) == (6, outside(times, (3, 7)).sum())
    assert not any("Lane 2" in caveat for caveat in summary.beside_a_life)


def test_a_closed_lane_whose_traffic_moves_over_costs_no_time(tmp_path):
    times = arrivals(10, 2000, weekend=1)
    lane = np.where(outside(times, (3, 7)), np.random.default_rng(1).choice([1, 1, 2], len(times)), 1)
    vehicles = read(tmp_path, times, lane)
    assert (vehicles.days, faults(vehicles)["outages of lane 2"]) == (10, 1)


def test_a_fast_lane_that_is_empty_at_night_is_not_out(tmp_path):
    times = arrivals(7, 5000, night=0.3)
    by_day = (times % DAY > 6 * HOUR) & (times % DAY < 20 * HOUR)
    vehicles = read(
        tmp_path, times, np.where(by_day, np.random.default_rng(1).choice([1, 1, 2], len(times)), 1)
    )
    assert (vehicles.days, faults(vehicles)) == (7, {})


def test_days_with_a_trickle_of_records_are_a_caveat(tmp_path):
    times = arrivals(28, 600)
    vehicles = read(tmp_path, times[outside(times, (8, 11)) | (np.arange(len(times)) % 10 == 0)])
    assert any(fault.fault == "days with few records" and fault.caveat for fault in vehicles.faults)


def test_a_given_duration_governs_and_is_compared(tmp_path):
    summary, vehicles = process([w.write_mon(tmp_path / "a", stream(arrivals(7, 300)))], days=10)
    assert summary.data["adtt"] == len(vehicles) / 10
    assert "`days` is set to 10, while the time stamps show 7." in summary.doubts["days_differ"]


@pytest.mark.parametrize("times", [[0], [43200], [43200, 43200.5]])
def test_the_shortest_records_have_a_duration(tmp_path, times):
    assert 0 < process([w.write(tmp_path / "a", w.mon, trucks(times))])[0].data["days"] <= 1
