"""What withholds a pass, and what must not."""

from dataclasses import replace

import numpy as np
import pytest
import yaml

from spanlife import InputError
from spanlife.traffic.settings import SelectionOptions
from spanlife.traffic.synthetic.doubts import fleet_doubts
from spanlife.traffic.synthetic.fleet import load_fleet
from spanlife.traffic.synthetic.vehicle_file import write_fleet
from tests.traffic import writers as w
from tests.traffic.sites import DAY, Described, arrivals, faults, process, stream, trucks

#: 200 trucks of 250 kN in two hours.
ALIKE = [w.at(36 * i) for i in range(200)]
SEMI = {"share": 1, "loads": [70, 150, 90, 90, 90], "spacings": [3.2, 5.2, 1.3, 1.3]}


def described(tmp_path, records, writer=w.nswd, **settings):
    return process([w.write(tmp_path / "a", writer, sorted(records, key=lambda one: one.when))], **settings)[
        0
    ]


def with_every(step, **fields):
    return [replace(one, **fields) if i % step == 0 else one for i, one in enumerate(ALIKE)]


def test_removed_trucks_are_judged_by_weight_and_not_by_count(tmp_path):
    light = described(tmp_path, with_every(2, loads=(4200, 2000, 2000)), filters={"min_gross": 90})
    assert light.data["kept"] == 100 and not light.doubts
    # Two trucks of twice the weight: 2 * 2**5 / (198 + 2 * 2**5) is 24%.
    heavy = described(tmp_path, with_every(100, loads=(12000, 23000, 16000)), filters={"max_gross": 450})
    assert list(heavy.doubts) == ["trucks_removed"]
    assert "24% of the damage. Check `filters.max_gross`" in heavy.doubts["trucks_removed"]


def test_an_absurd_weighing_counts_as_one_ordinary_truck(tmp_path):
    absurd = {"loads": (6000, 900_000, 8000)}
    assert not described(tmp_path, with_every(100, **absurd), filters={"max_axle": 250}).doubts
    many = described(tmp_path, with_every(10, **absurd), filters={"max_axle": 250})
    assert "10% of the damage" in many.doubts["trucks_removed"]


def test_a_failed_weighing_counts_as_a_heavy_truck_at_most(tmp_path):
    assert not described(tmp_path, with_every(100, loads=(25000, -900, 28000))).doubts
    assert "trucks_removed" in described(tmp_path, with_every(10, loads=(12000, 0, 13500))).doubts


@pytest.mark.parametrize(("step", "doubts"), [(50, []), (10, ["unreadable_records"])])
def test_unreadable_records_count_as_average_ones(tmp_path, step, doubts):
    lines = [w.nswd(one).replace("58.86", "5B.86", i % step == 1) for i, one in enumerate(ALIKE)]
    (tmp_path / "a").write_text("\n".join(lines) + "\n")
    summary, _ = process([tmp_path / "a"])
    assert list(summary.doubts) == doubts
    assert sum("cannot be read" in text for text in summary.warnings) == 1


def test_a_heavy_truck_in_a_corrupt_lane_is_a_doubt(tmp_path):
    assert not described(tmp_path, [*ALIKE, w.at(5, lane=0)]).doubts
    assert "stray_lanes" in described(tmp_path, [*ALIKE, w.at(5, lane=0, loads=(15000,) * 3)]).doubts


@pytest.mark.parametrize(("left_out", "doubts"), [("1/2", ["lanes_left_out"]), ("2/1", [])])
def test_a_lane_left_out_is_a_doubt_unless_its_whole_direction_is(tmp_path, left_out, doubts):
    records = trucks(np.arange(90) * 9, lane=[1, 2, 1] * 30, direction=[1, 1, 2] * 30)
    found = described(tmp_path, records, w.mon, lanes={left_out: None})
    assert list(found.doubts) == doubts
    assert sum("`lanes` leaves out 30 records" in text for text in found.warnings) == 1


def test_unweighed_trucks_count_in_adtt_and_scale_the_damage_but_cars_do_not(tmp_path):
    cars = [w.at(36 * i + 9, loads=(0, 0), spacings=(2.6,)) for i in range(50)]
    found = described(tmp_path, with_every(4, loads=(0, 0, 0)) + cars)
    exposure = found.summary.exposure
    assert (exposure.adtt, exposure.vehicles, found.doubts) == (2400, 150, {})
    assert exposure.annual_scales()[0].factor == pytest.approx(365.25 * 12 * 200 / 150)
    assert (faults(found), found.tables["traffic_lanes"][0]["adtt"]) == (
        {"passed unweighed": 100, "part days": 1},
        2400,
    )


def test_unweighed_trucks_of_a_heavier_kind_are_a_doubt(tmp_path):
    semis = [w.at(36 * i + 9, loads=(9000 * (i < 5),) * 5, spacings=(3, 6, 1.3, 1.3)) for i in range(40)]
    assert "they were heavier" in described(tmp_path, ALIKE + semis).doubts["trucks_unweighed"]


@pytest.mark.parametrize(("hours", "days", "doubted"), [(3, None, False), (24, None, True), (24, 7, True)])
def test_a_lane_that_was_out_is_a_doubt_above_a_twentieth_of_its_time(tmp_path, hours, days, doubted):
    times = arrivals(7, 3000, night=1, weekend=1)
    direction = np.random.default_rng(1).choice([1, -1], len(times))
    on = (direction == 1) | (times < 2 * DAY) | (times > (2 + hours / 24) * DAY)
    summary, _ = process([w.write_mon(tmp_path / "a", stream(times[on], 1, direction[on]))], days=days)
    assert faults(summary)["outages of lane 2"] == 1
    assert ("lane_out" in summary.doubts) == doubted


@pytest.mark.parametrize(
    ("first", "last", "settings", "doubts"),
    [
        (0, 7, {}, []),
        (0, 7, {"days": 7.5}, []),
        (0, 7, {"days": 30}, ["days_differ"]),
        (0, 7, {"days": 1}, ["days_differ"]),
        (0, 7, {"days": 365}, ["implausible_adtt", "days_differ"]),
        (5, 7, {}, ["weekend_record"]),
    ],
)
def test_the_recorded_time_must_stand_for_a_year(tmp_path, first, last, settings, doubts):
    times = arrivals(last, 300)
    path = w.write_mon(tmp_path / "a", stream(times[times >= first * DAY]))
    assert list(process([path], **settings)[0].doubts) == doubts


@pytest.mark.parametrize(
    ("fields", "code"),
    [
        ({"loads": (1350, 2590, 1800, 1800), "spacings": (3.6, 6, 1.3)}, "implausible_loads"),
        ({"loads": (30000, 57500, 40000)}, "implausible_loads"),
        ({"loads": (612, 1172, 815)}, "no_trucks"),
        ({"spacings": (11.8, 4.3)}, "implausible_spacings"),
        ({"spacings": (3.6, 19)}, "implausible_spacings"),
        ({"spacings": (0.36, 0.13)}, "implausible_spacings"),
        ({"kmh": 290}, "implausible_speed"),
    ],
    ids=["kips", "five times", "tonnes", "feet", "one in feet", "a tenth", "km/h"],
)
def test_records_in_a_wrong_unit_are_a_doubt(tmp_path, fields, code):
    assert list(described(tmp_path, with_every(1, **fields)).doubts) == [code]


@pytest.mark.parametrize(
    ("settings", "name"),
    [
        ({"units": {"loads": "t"}}, "units"),
        ({"columns": {"lane": 3}}, "columns"),
        ({"last_row": 5}, "last_row"),
        ({"filters": {"max_length": 30}}, "filters.max_length"),
        ({"leave_out": [{"start": "2012-03-01", "end": "2012-03-02"}]}, "leave_out"),
    ],
)
def test_a_setting_without_effect_is_a_doubt(tmp_path, settings, name):
    assert described(tmp_path, ALIKE, **settings).doubts["unused_setting"].startswith(f"`{name}` has no")


def test_a_setting_that_one_of_the_files_uses_is_no_doubt(tmp_path):
    files = [w.write(tmp_path / "a", w.mon, ALIKE[:100]), w.write(tmp_path / "b", w.table, ALIKE[100:])]
    assert not process(files, units={"loads": "kg"})[0].doubts


def test_the_summary_keeps_the_files_own_lane_numbers(tmp_path):
    lanes = described(tmp_path, trucks(np.arange(4) * 9, lane=[0, 0, 0, 1])).summary.lane_traffic
    assert [(one.number, one.recorded_as, one.truck_share) for one in lanes] == [
        (1, (0,), 0.75),
        (2, (1,), 0.25),
    ]


def fleet(tmp_path, adtt=1500, **changes):
    (tmp_path / "f.yaml").write_text(yaml.safe_dump({"adtt": adtt, "classes": {"semi": SEMI | changes}}))
    options = SelectionOptions.parse({"days": 1})
    return Described(*write_fleet(load_fleet(tmp_path / "f.yaml"), tmp_path / "v", options, None, seed=1))


@pytest.mark.parametrize(
    ("changes", "codes"),
    [
        ({}, []),
        ({"adtt": 1.5}, ["implausible_adtt"]),
        ({"spacings": [10.5, 17, 4.3, 4.3]}, ["implausible_spacings"]),
        ({"spacings": [3200, 5200, 1300, 1300], "adtt": 20}, ["implausible_spacings"]),
        ({"loads": [15.7, 33.7, 20, 20, 20]}, ["implausible_loads"]),
        ({"loads": [7000, 15000, 9000, 9000, 9000]}, ["implausible_loads"]),
        ({"gross": {"min": 15, "mean": 40, "max": 70}}, ["implausible_loads"]),
        ({"loads": [12, 18], "spacings": [3.5]}, ["no_trucks"]),
    ],
    ids=["sound", "thousands point", "feet", "mm", "kips", "kg", "tonnes", "vans"],
)
def test_slips_in_a_fleets_file_are_doubts(tmp_path, changes, codes):
    assert list(fleet(tmp_path, **changes).doubts) == codes


def test_a_fleet_in_mm_that_does_not_fit_is_told_the_unit_and_not_to_lower_adtt(tmp_path):
    with pytest.raises(InputError, match=r"spacings` is 3,200 m.*Give spacings in m\.$"):
        fleet(tmp_path, spacings=[3200, 5200, 1300, 1300])


@pytest.mark.parametrize(
    "name", ["br381", "flm3", "flm4_long", "flm4_medium", "flm4_local", "aashto", "tb450"]
)
def test_shipped_fleets_draw_no_doubt(name):
    assert fleet_doubts(load_fleet(name)) == []
