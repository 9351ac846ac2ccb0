"""The rules cross and damage, on single axles whose cycles are known by hand."""

from datetime import datetime, timedelta

import pytest

from spanlife.cycles.cycle_file import CycleFile
from tests.bridge.convoys import tally
from tests.rules.harness import Study

pytestmark = pytest.mark.xdist_group("damage_rules")
START = datetime(2024, 3, 4)
FOLDER = "bridges/b/site/details"
#: Every hour for two days: a pair of 200 kN side by side, and later one of 100 kN. The axles are 1 m apart.
PASSAGES = [(0, 1, 100, "heavy"), (0, 2, 100, "heavy"), (1800, 1, 50, "light")]
#: At the middle of 20 m, two axles of P make 9.5 P; lane 2 counts half, and 0.1 MPa come from each kNm.
PAIR, HEAVY, LIGHT = 142.5, 95.0, 47.5


def damage(*stresses):
    return 48 * sum(stress**3 for stress in stresses) / (2e6 * 100**3)


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    rows = [
        f"{START + timedelta(hours=hour, seconds=second + 0.25)},{lane},72,{name},{load},{load},1"
        for hour in range(48)
        for second, lane, load, name in PASSAGES
    ]
    header = "time,lane,speed [km/h],class,axle load 1 [kN],axle load 2 [kN],spacing 1 [m]"
    stress = {"stress_per_effect": 0.1, "curves": ["own", "few/least_squares"]}
    details = {
        "beam": {"effect": "moment", "at": 10, "lane_shares": {1: 1, 2: 0.5}, **stress},
        "file": {"influence_line": "line.csv", **stress},
    }
    config = {
        "methods": ["least_squares"],
        "datasets": {"few": {"files": "few.csv"}},
        "curves": {"own": {"knee_stress": 100, "knee_cycles": 2e6, "slopes": [3]}},
        "traffic": {"site": {"files": "trucks.csv", "days": 2}},
        "bridges": {
            "b": {
                "spans": [20],
                "traffic": ["site"],
                "adtt": [720],
                "years_served": 5,
                "dynamic_factor": 1,
                "details": details,
            }
        },
    }
    files = {
        "trucks.csv": "\n".join([header, *rows]),
        "few.csv": "stress,cycles\n200,100000\n150,400000\n",
        "line.csv": "x [mm];M [kNm/kN]\n0;0\n10000;5,0\n20000;0\n",
    }
    study = Study(tmp_path_factory.mktemp("damage"), config, files)
    study.run(f"results/work/{FOLDER}/beam/damage.json", f"results/work/{FOLDER}/file/crossing.json")
    return study


def test_cross(study):
    (cycles,) = CycleFile(study.folder / "results/work" / FOLDER / "beam/cycles.bin")
    assert tally(cycles.ranges, cycles.counts) == {475: 48, 1425: 48}
    tables = study.result(f"{FOLDER}/beam/crossing.json").tables
    assert tables["crossings"][0]["sum_range_3"] == pytest.approx(48 * (475**3 + 1425**3))
    assert tables["spectra"][-1] == {"range": pytest.approx(475), "unit": "kNm", "exceedances": 96}


def test_cross_with_a_file_and_without_shares(study):
    result = study.result(f"{FOLDER}/file/crossing.json")
    assert result.tables["crossings"][0]["largest_range"] == pytest.approx(1900)
    assert "converted from mm" in result.tables["crossings"][0]["reading"]
    assert "every lane loads the detail in full" in result.caveats[0].text


def test_damage(study):
    result = study.result(f"{FOLDER}/beam/damage.json")
    own, unfit = result.tables["damage"]
    assert own["recorded_damage"] == pytest.approx(damage(PAIR, LIGHT))
    assert own["remaining_years"] == pytest.approx(1 / (damage(PAIR, LIGHT) * 365.25 / 2 * 10) - 5)
    assert unfit["life_years"] is None
    assert ("no_life", "few/least_squares") in {(one.code, one.subject.curve) for one in result.caveats}


def test_simplifications_classes_and_load_models(study):
    tables = study.result(f"{FOLDER}/beam/damage.json").tables
    alone = damage(HEAVY, HEAVY / 2, LIGHT)
    ratios = {(row["presence"], row["counting"]): row["damage_ratio"] for row in tables["simplifications"]}
    assert ratios["together", "maximum"] == pytest.approx(1)
    assert ratios["one_at_a_time", "rainflow"] == pytest.approx(alone / damage(PAIR, LIGHT))
    shares = {row["vehicle_class"]: row["damage_share"] for row in tables["damage_by_class"]}
    assert shares == pytest.approx({"heavy": 0.9, "light": 0.1})
    aashto = next(row for row in tables["load_models"] if row["model"] == "aashto")
    stress = 0.115 * (35 * 2.85 + 145 * 5 + 145 * 0.5)
    assert aashto["stress_range"] == pytest.approx(stress)
    assert aashto["damage_ratio"] == pytest.approx(
        damage(PAIR, LIGHT) / (2 * damage(stress) + damage(stress / 2)), rel=1e-4
    )
    assert aashto["load_ratio"] == pytest.approx(aashto["damage_ratio"] ** (1 / 3))
    assert [row["status"] for row in tables["method_lives"]] == ["unfit"]
