"""The workflow on real input: both German series, and a week of traffic measured at Šentvid."""

import xml.etree.ElementTree as ElementTree
from datetime import datetime

import numpy as np
import pytest
import rainflow

from tests.rules.harness import Study

pytestmark = pytest.mark.xdist_group("real")
SHARES = {1: 1.0, 2: 0.5}


@pytest.fixture(scope="module")
def study(tmp_path_factory, shared):
    detail = {
        "lane_shares": SHARES,
        "stress_per_effect": 0.04,
        "curves": ["mine", "en1993_71", "g/bilinear_ml"],
    }
    details = {"mid": detail | {"effect": "moment", "at": 14}, "end": detail | {"effect": "shear", "at": 2}}
    config = {
        "methods": ["least_squares", "bilinear_ml"],
        "datasets": {
            "g": {"files": str(shared / "tests/german_bridges.csv")},
            "s": {"files": str(shared / "tests/stahring.csv")},
        },
        "curves": {"mine": {"knee_stress": 60, "knee_cycles": "2e6", "slopes": [3, 5]}},
        "traffic": {"site": {"files": str(shared / "wim/sentvid/*.xml")}},
        "bridges": {
            "span": {
                "spans": [28],
                "traffic": ["site"],
                "adtt": [2500, 5000],
                "dynamic_factor": 1,
                "details": details,
            }
        },
    }
    study = Study(tmp_path_factory.mktemp("real"), config)
    study.run(cores=2)
    return study


def test_the_tables_hold_the_reference_fits(study):
    fits = study.table("fits").set_index(["dataset", "method"])
    assert list(fits.status) == ["ok", "ok", "ok", "weak"]
    assert list(fits.loc["g", "bilinear_ml"][["failures", "runouts"]]) == [25, 10]
    assert list(fits.log_likelihood[:, "bilinear_ml"]) == pytest.approx([-25.106, -20.279], abs=1e-3)

    value = study.table("parameters").set_index(["dataset", "method", "parameter"]).value.sort_index()
    assert list(value[:, "least_squares", "beta1"]) == pytest.approx([-6.7022, -5.8952], abs=1e-4)
    found = value["g", "bilinear_ml"][["beta0", "beta1", "sigma", "limit_mu", "limit_sigma"]]
    assert list(found) == pytest.approx([50.245, -6.7898, 0.4036, 5.3030, 0.0611], rel=1e-3)

    stress = study.table("strengths").query("probability == 0.05").set_index(["dataset", "method", "cycles"])
    stress = stress.stress.sort_index()
    assert list(stress[:, "least_squares", 5e6]) == pytest.approx([148.87, 90.55], abs=0.01)
    assert list(stress["g", "bilinear_ml"][[1e6, 2e6, 5e6]]) == pytest.approx([198.8, 187.7, 178.9], rel=1e-3)

    design = study.table("design_curves").set_index(["dataset", "method"])
    assert design.knee_stress["g", "bilinear_ml"] == pytest.approx(176.8, rel=1e-3)
    assert design.knee_cycles["g", "bilinear_ml"] == pytest.approx(1.754e6, rel=7e-3)  # 0.1% in stress
    assert design.knee_cycles.isna().sum() == 3


def test_the_tables_hold_the_reference_crossings(study):
    assert list(study.table("traffic").loc[0, ["records", "kept"]]) == [8010, 7859]
    crossings = study.table("crossings").set_index("detail")
    columns = ["largest_range", "sum_range_3", "sum_range_5"]
    assert list(crossings.loc["mid", columns]) == pytest.approx(
        [2385.626, 5.706431e12, 9.151057e18], rel=1e-6
    )
    assert list(crossings.loc["end", columns]) == pytest.approx([351.3, 1.793e10, 6.144e14], rel=5e-4)


def read_vehicles(folder):
    """(entry time, exit time, speed, axle distances behind the first, axle loads times the lane's share)."""
    for path in folder.glob("*.xml"):
        for wim in ElementTree.parse(path).iter("wim"):
            loads, spacings = ([float(one.text) for one in wim.findall(tag)] for tag in ("acws/w", "ads/d"))
            speed = float(wim.findtext("v"))
            if min(*loads, *spacings, speed) > 0:
                stamp = datetime.strptime(wim.findtext("ts"), "%Y-%m-%d-%H-%M-%S-%f")
                time = (stamp - datetime(2013, 8, 1)).total_seconds()
                loads = SHARES[int(wim.findtext("lane"))] * np.array(loads)
                yield time, time + (28 + sum(spacings)) / speed, speed, np.cumsum([0, *spacings]), loads


def stepped_midspan_moment(vehicles, step=2.5e-4):
    """The local extremes of the history sampled every `step` seconds, skipping the empty bridge."""
    groups, end = [], -np.inf
    for vehicle in sorted(vehicles, key=lambda vehicle: vehicle[0]):
        if vehicle[0] > end:
            groups.append([])
        groups[-1].append(vehicle)
        end = max(end, vehicle[1])
    history = [0.0]
    for group in groups:
        times = np.arange(group[0][0], max(vehicle[1] for vehicle in group), step)
        moment = sum(
            load * np.interp(speed * (times - entry) - behind, [0, 14, 28], [0, 7, 0])
            for entry, _, speed, distances, loads in group
            for behind, load in zip(distances, loads, strict=True)
        )
        rise = np.diff(moment)
        history += [*moment[1:-1][rise[:-1] * rise[1:] <= 0], 0.0]
    return history


def test_recorded_damage_agrees_with_the_rainflow_package(study, shared):
    history = stepped_midspan_moment(read_vehicles(shared / "wim/sentvid"))
    ranges, counts = np.array(rainflow.count_cycles(history)).T
    ratio = 0.04 * ranges / 60
    expected = np.sum(counts * ratio ** np.where(ratio > 1, 3, 5)) / 2e6

    rows = study.table("damage").query("detail == 'mid' and curve == 'mine'")
    assert list(rows.recorded_damage) == pytest.approx([expected] * 2, rel=1e-3)
    traffic = study.table("traffic").loc[0]
    annual = expected * 365.25 / traffic.days * np.array([2500, 5000]) / traffic.adtt
    assert list(rows.life_years) == pytest.approx(1 / annual, rel=1e-3)


def test_the_measured_week_draws_no_doubt(study):
    assert list(study.table("warnings").query("severity == 'doubt'").warning) == []


def test_a_second_run_has_nothing_to_do(study):
    assert "Nothing to be done" in study.run().output
