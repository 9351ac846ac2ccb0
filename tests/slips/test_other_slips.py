"""Slips that are no factor on one number: a key left out, a file's layout misread, a choice left unmade."""

import numpy as np
import pandas as pd
import pytest

from tests.slips.failing import with_fleet, with_records, with_tests
from tests.slips.in_memory import can_pass


def bridge(files):
    return files["config.yaml"]["bridges"]["road"]


def detail(files):
    return bridge(files)["details"]["weld"]


def site(files):
    return files["config.yaml"]["traffic"]["site"]


def rewrite(files, name, change):
    files[name] = change(files[name])


def records(change):
    return with_records, lambda files: rewrite(files, "wim.csv", change)


def each_load(table, change):
    return table.assign(**{name: change(table[name]) for name in table.filter(like="[kN]")})


def in_lane(lane, change):
    return records(
        lambda table: each_load(table, lambda loads: loads.mask(table.lane == lane, change(loads)))
    )


def heavier_half(table):
    gross = table.filter(like="[kN]").sum(axis=1)
    return gross > gross.median()


def without_days(change):
    def slip(files):
        del site(files)["days"]
        rewrite(files, "wim.csv", change)

    return with_records, slip


def lanes_from_zero_in_the_file(files):
    files["wim.csv"]["lane"] -= 1
    detail(files)["lane_shares"] = {1: 0.3, 2: 0.0}


def fleet_with_a_thousands_point(files):
    del bridge(files)["adtt"]
    files["fleet.yaml"]["adtt"] = 1.5


SLIPS = {
    "no dynamic factor": (with_fleet, lambda files: bridge(files).pop("dynamic_factor")),
    "the dynamic increment for the factor": (
        with_fleet,
        lambda files: bridge(files).update(dynamic_factor=0.15),
    ),
    "a partial factor inverted": (with_fleet, lambda files: bridge(files).update(strength_factor=0.87)),
    "the remaining years as the design life": (
        with_fleet,
        lambda files: bridge(files).update(design_life=30),
    ),
    "growth with the wrong sign": (with_fleet, lambda files: bridge(files).update(traffic_growth=-0.15)),
    "a probability for the target": (
        with_fleet,
        lambda files: bridge(files)["reliability"].update(target=0.001),
    ),
    "a fraction of the span": (with_fleet, lambda files: detail(files).update(at=0.46)),
    "the detail at the support": (with_fleet, lambda files: detail(files).update(at=24)),
    "shear with the moment's stress": (with_fleet, lambda files: detail(files).update(effect="shear")),
    "the main lane's share is zero": (
        with_fleet,
        lambda files: detail(files).update(lane_shares={1: 0, 2: 0, 3: 0.6}),
    ),
    "a fleet's ADTT with a thousands point": (with_fleet, fleet_with_a_thousands_point),
    "a fraction of a continuous beam": (with_records, lambda files: detail(files).update(at=0.5)),
    "hours for days": (with_records, lambda files: site(files).update(days=168)),
    "a month's days for a week's records": (with_records, lambda files: site(files).update(days=31)),
    "an ADTT far below the records'": (with_records, lambda files: bridge(files).update(adtt=12)),
    "the file's lanes start at 0": (with_records, lanes_from_zero_in_the_file),
    "a limit that removes the heavy trucks": (
        with_records,
        lambda files: site(files)["filters"].update(max_axle=110),
    ),
    "a speed limit in m/s": (with_records, lambda files: site(files)["filters"].update(max_speed_kmh=47)),
    "a load column misnamed": records(lambda table: table.rename(columns={"W4 [kN]": "E4 [kN]"})),
    "a load column lost": records(lambda table: table.drop(columns="W4 [kN]")),
    "wheel loads for axle loads": records(lambda table: each_load(table, lambda loads: loads / 2)),
    "a lane that weighs nothing": in_lane(1, lambda loads: 0 * loads),
    "a lane that weighs in tonnes": in_lane(1, lambda loads: loads / 9.81),
    "the heavy trucks unweighed": records(
        lambda table: each_load(table, lambda loads: loads.mask(heavier_half(table), -1))
    ),
    "the heavy trucks without a speed": records(
        lambda table: table.assign(**{"speed [km/h]": table["speed [km/h]"].mask(heavier_half(table), 0)})
    ),
    "the main lane out for four days": records(
        lambda table: table[(table.lane == 2) | (table.time < "2020-06-04")]
    ),
    "three days of the week's records": records(lambda table: table[table.time < "2020-06-04"]),
    "one record dated a year early": without_days(
        lambda table: table.assign(time=table.time - pd.to_timedelta(365 * (table.index == 0), "D"))
    ),
    "day and month swapped": without_days(
        lambda table: table.assign(time=table.time.dt.strftime("%Y-%d-%m %H:%M:%S"))
    ),
    "positions as fractions of the span": (
        with_tests,
        lambda files: rewrite(
            files, "line.csv", lambda line: line.assign(**{"position [m]": np.linspace(0, 1, 9)})
        ),
    ),
    "a line cut off after a quarter": (
        with_tests,
        lambda files: rewrite(files, "line.csv", lambda line: line[:3]),
    ),
    "the run-out flags reversed": (
        with_tests,
        lambda files: rewrite(files, "tests.csv", lambda tests: tests.assign(runout=1 * (tests.index > 2))),
    ),
    "tests in psi": (
        with_tests,
        lambda files: rewrite(
            files, "tests.csv", lambda tests: tests.assign(**{"stress [MPa]": tests["stress [MPa]"] * 145})
        ),
    ),
}


@pytest.mark.parametrize("slip", SLIPS)
def test_it_does_not_pass(tmp_path, slip):
    make_study, make_slip = SLIPS[slip]
    files = make_study()
    make_slip(files)
    assert not can_pass(tmp_path, files)
