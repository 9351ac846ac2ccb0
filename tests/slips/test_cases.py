"""Nine ordinary slips in one study, through the workflow. `study/config.yaml` explains each."""

import shutil
from pathlib import Path

import pytest

from spanlife import InputError
from spanlife.cli import main
from tests.rules.harness import Study
from tests.slips.failing import with_fleet, with_records, with_tests
from tests.slips.in_memory import as_text, can_pass, saved_study, verdict_of

CASES = Path(__file__).parent / "study"
#: For each slip, the setting or column that its reason must name.
NAMED = {
    ("overpass", "lanes_from_0"): "lane_shares",
    ("overpass", "stress_1000_small"): "stress_per_effect",
    ("overpass", "curve_in_pa"): "knee_stress",
    ("span_24_comma_5", "d"): "spans",
    ("adtt_1_point_500", "d"): "adtt",
    ("wim_header_typo", "d"): "E3",
    ("wim_filter_in_tonnes", "d"): "max_gross",
    ("wim_lanes_0_1", "d"): "lane_shares",
}

in_study = pytest.mark.xdist_group("slips")


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    study = Study(shutil.copytree(CASES, tmp_path_factory.mktemp("slips") / "study"))
    study.run("results/tables/verdicts.csv")
    return study


@pytest.fixture(scope="module")
def verdicts(study):
    return study.table("verdicts").set_index(["bridge", "detail"])


@in_study
@pytest.mark.parametrize("slip", NAMED, ids=".".join)
def test_a_slip_does_not_pass_and_its_reason_names_it(verdicts, slip):
    assert verdicts.verdict[slip] in ("no verdict", "fails")
    assert NAMED[slip] in verdicts.reason[slip]


@in_study
def test_without_the_slips_the_details_fail(verdicts):
    assert list(verdicts.verdict[[("overpass", "right"), ("wim_right", "d")]]) == ["fails", "fails"]


@in_study
def test_a_bridge_past_its_design_life_is_judged_today(verdicts):
    century = verdicts.loc["century", "d"]
    assert (century.verdict, century.beta) == ("fails", pytest.approx(1.27, abs=0.02))
    assert century.remaining_years < 0
    assert "design_life_passed" in century.doubts


@in_study
def test_a_traffic_that_is_flm4_has_ratios_of_one_to_flm4(study):
    rows = study.table("load_models").query("bridge == 'two_way' and model == 'flm4_long'")
    assert rows[["damage_ratio", "load_ratio"]].to_numpy().tolist() == [pytest.approx([1, 1], rel=5e-3)]


def test_check_names_the_slips_that_need_no_crossing(capsys):
    main(["check", str(CASES)])
    said = "".join(capsys.readouterr())
    assert "No problems found" not in said
    assert [name for name in NAMED.values() if name not in said] == []


def check(folder, files, capsys):
    for name, content in files.items():
        (folder / name).write_text(as_text(content))
    main(["check", str(folder)])
    return "".join(capsys.readouterr())


def test_check_says_that_a_fleets_spacings_are_in_metres(tmp_path, capsys):
    said = check(tmp_path, with_fleet() | {"fleet.yaml": (CASES / "fleet_mm.yaml").read_text()}, capsys)
    assert "spacings in m" in said
    assert "No problems found" not in said


def test_a_total_row_is_named_with_the_last_row_that_cures_it(tmp_path):
    files = with_tests() | {"line.csv": (CASES / "influence_total_row.csv").read_text()}
    last = len(files["line.csv"].splitlines()) - 1
    with pytest.raises(InputError, match=f"Total.*last_row: {last}"):
        verdict_of(tmp_path, files)
    files["config.yaml"]["bridges"]["road"]["details"]["weld"] |= {"last_row": last, "lane_shares": {1: 1}}
    assert verdict_of(tmp_path, files)["life_years"] > 0


@pytest.mark.parametrize(
    ("right", "typed", "cure"),
    [
        ("stress_per_effect: 0.034", "stress_per_effect: 0,04", "0.04"),
        ("lane_shares: {1: 0.6}", "lane_shares: {1: 0,6}", "0.6"),
        ("lane_shares: {1: 0.6}", "lane_shares: {1:0.6}", "space"),
        ("files: tests.csv", r"files: .\tests.csv", "/"),
    ],
)
def test_a_typing_slip_is_refused_with_its_cure(tmp_path, monkeypatch, right, typed, cure):
    files = with_tests()
    config = as_text(files["config.yaml"], flow=None)
    assert right in config
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError) as refusal:
        saved_study(files | {"config.yaml": config.replace(right, typed)})
    assert cure in str(refusal.value)


@pytest.mark.parametrize(
    ("setting", "named"),
    [
        ({"years_served": 1975}, "years_served"),
        ({"spans": [2400]}, "spans"),
        ({"reliability": {"target": 0.001}}, "target"),
    ],
)
def test_a_value_of_another_kind_is_named(tmp_path, capsys, setting, named):
    files = with_fleet()
    files["config.yaml"]["bridges"]["road"] |= setting
    assert f"{named}` is" in check(tmp_path, files, capsys)
    assert not can_pass(tmp_path, files)


def test_a_fleet_of_vans_gives_no_verdict(tmp_path):
    files = with_fleet()
    files["fleet.yaml"]["classes"] = {"van": {"share": 1, "loads": [14, 16], "spacings": [3.5]}}
    files["config.yaml"]["bridges"]["road"]["adtt"] = [500]
    row = verdict_of(tmp_path, files)
    assert row["verdict"] == "no verdict"
    assert "truck" in row["reason"]


def test_an_accepted_doubt_lets_a_detail_pass(tmp_path):
    files = with_fleet()
    bridge = files["config.yaml"]["bridges"]["road"]
    del bridge["dynamic_factor"]
    row = verdict_of(tmp_path, files)
    assert (row["verdict"], row["doubts"]) == ("no verdict", "no_dynamic_factor")
    bridge["accept"] = [row["doubts"]]
    assert verdict_of(tmp_path, files)["verdict"] == "passes"


def test_spans_typed_without_spaces_draw_no_doubt(tmp_path):
    files = with_records()
    config = as_text(files["config.yaml"], flow=None).replace("[20, 30, 20]", "[20,30,20]")
    assert "[20,30,20]" in config
    assert verdict_of(tmp_path, files | {"config.yaml": config})["doubts"] == ""
