import json

import pytest

from spanlife.results.history import record
from spanlife.results.step_file import Result


def study(life=100.0, checksum="aa", seed=1, adtt=900.0, curves=("c",)):
    case = {"bridge": "b", "detail": "d", "traffic": "t", "adtt": adtt}
    tables = {
        "damage": [case | {"curve": curve, "life_years": life} for curve in curves],
        "reliability": [case | {"curve": "c", "beta": float("nan"), "beta_exact": life / 25}],
    }
    data = {"inputs": [{"file": "a.csv", "sha256": checksum}], "config": {"seed": seed}, "versions": {}}
    return Result(tables, data)


def test_the_first_run_has_nothing_to_compare_with(tmp_path):
    assert record(study(), tmp_path).data["previous"] is None
    assert json.loads((tmp_path / "000001.json").read_text())["format_version"] == 1


def test_changed_inputs_and_how_far_each_result_moved(tmp_path):
    record(study(), tmp_path)
    changes = record(study(life=80.0, checksum="bb", seed=2, adtt=950.0), tmp_path).tables
    assert [tuple(row.values()) for row in changes["input_changes"]] == [
        ("file", "a.csv", "changed", "aa", "bb"),
        ("setting", "seed", "changed", "1", "2"),
    ]
    life, beta = changes["result_changes"]
    assert (life["quantity"], life["before"], life["after"], life["percent"]) == ("life_years", 100, 80, -20)
    assert (beta["quantity"], beta["difference"]) == ("beta_exact", pytest.approx(3.2 - 4))


def test_results_that_come_and_go(tmp_path):
    record(study(curves=("c", "old")), tmp_path)
    changes = record(study(curves=("c", "new")), tmp_path).tables["result_changes"]
    assert [(row["curve"], row["change"]) for row in changes] == [("new", "added"), ("old", "removed")]


def test_repeating_a_run_keeps_the_comparison_and_adds_no_entry(tmp_path):
    record(study(), tmp_path)
    first = record(study(life=float("inf")), tmp_path)
    assert record(study(life=float("inf")), tmp_path) == first
    assert len(list(tmp_path.iterdir())) == 2


@pytest.mark.parametrize(
    ("content", "words"),
    [("{", "damaged"), ('{"format_version": 1}', "damaged"), ('{"format_version": 9}', "Upgrade")],
)
def test_an_unreadable_entry_is_reported_kept_and_passed_over(tmp_path, content, words):
    record(study(), tmp_path)
    (tmp_path / "000002.json").write_text(content)
    changes = record(study(life=50.0), tmp_path)
    assert words in changes.caveats[0].text
    assert changes.tables["result_changes"][0]["before"] == 100
    assert (tmp_path / "000002.json").read_text() == content
