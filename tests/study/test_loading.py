from pathlib import Path

import pytest

from spanlife import InputError
from spanlife.study.loading import load_study
from tests.rules.harness import Study
from tests.study.small import fatigue_csv, small_study


@pytest.fixture
def study(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Study(tmp_path, *small_study())


def changed(key, value):
    for part in reversed(key.split(".")):
        value = {part: value}
    return load_study(Path("config.yaml"), value)


CODED = "bridges.road.details.coded"


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        ("dataset", {}, "unknown key 'dataset'. Did you mean 'datasets'?"),
        ("methods", ["least_square"], "unknown method 'least_square'. Did you mean 'least_squares'?"),
        ("seed", "soon", "seed: 'soon' is not a number. Write one number"),
        (
            "datasets.a.knee_cycle",
            1e6,
            "datasets.a.knee_cycle: unknown key 'knee_cycle'. Did you mean 'knee_cycles'?",
        ),
        ("datasets.a.columns.stres", "S", "Did you mean 'stress'?"),
        ("datasets.b.files", "tests/bb.csv", "No file matches 'tests/bb.csv'. Did you mean 'tests/b.csv'?"),
        ("datasets.b.files", "test/b.csv", "Did you mean 'tests'?"),
        ("datasets.b.files", "tests", "'tests' is a folder"),
        ("datasets.b.compare", ["griener"], "unknown curve 'griener'. Did you mean 'greiner'?"),
        ("datasets.c", "tests/b.csv", "datasets.c: expected 'key: value' entries"),
        ("datasets.c.note", "no files", "datasets.c.files: this key is required"),
        ("traffic.site.filters", "brasil", "Did you mean 'brazil'?"),
        ("traffic.site.fleet", "br381", "either 'files' (records) or 'fleet'"),
        ("traffic.site.adtt", 4000, "'adtt' applies only to traffic with 'fleet'"),
        ("traffic.other.fleet", "br318", "br381"),
        ("curves.en1993_71", {"knee_stress": 9, "knee_cycles": 1e6, "slopes": 3}, "has this name"),
        ("bridges.road.traffic", ["sites"], "unknown traffic 'sites'. Did you mean 'site'?"),
        ("bridges.road.spans", [-3], "bridges.road.spans.0: should be greater than 0"),
        ("bridges.road.dynamic_factor", "almieda", "Did you mean 'almeida'?"),
        ("bridges.empty.spans", [20], "nothing to assess"),
        (f"{CODED}.years_served", 20, "It belongs under 'bridges.NAME'"),
        (f"{CODED}.curves", "en1993_80, aashto_c", "in brackets: [en1993_80, aashto_c]"),
        ("traffic.other.fleet", "FLM4", "'flm4_local' or 'flm4_long'"),
        (f"{CODED}.codes", ["aashto"], "needs the detail's category in that code"),
        (f"{CODED}.inspections", [{"age": 5, "method": "visual"}], "lies in the future"),
        (f"{CODED}.channel", 2, "'channel' is for a measured detail"),
        (f"{CODED}.at", 25, "25 m is off the bridge"),
        (f"{CODED}.effect", "momnet", "Did you mean 'moment'?"),
        (f"{CODED}.stress_per_effect", True, "a number is needed"),
        (f"{CODED}.curves", ["en1993_72"], "unknown curve 'en1993_72'. Did you mean 'en1993_"),
        (f"{CODED}.curves", ["a/least_sq"], "Did you mean 'a/least_squares'?"),
        (f"{CODED}.curves", ["a/weibull"], "Add it to 'methods'"),
        (f"{CODED}.curves", ["a"], "such as 'a/recommended'"),
        (f"{CODED}.influence_line", "line.csv", "No file matches 'line.csv'"),
    ],
)
def test_a_fault_gets_one_message_with_the_file_and_the_cure(study, key, value, words):
    loaded = changed(key, value)
    (problem,) = [*loaded.problems, *loaded.unreadable.values()]
    assert problem.startswith("config.yaml: ")
    assert words in problem


def test_a_file_that_cannot_be_read_does_not_stop_the_study(study):
    loaded = changed("datasets.a.files", "tests/lost.csv")
    assert (loaded.problems, list(loaded.unreadable)) == ([], [("datasets", "a")])
    assert (list(loaded.datasets), loaded.files["datasets", "a"]) == (["a", "b"], [])


def test_inputs_may_not_lie_where_results_are_written(study):
    study.write("results/tables/mine.csv", fatigue_csv(1))
    (problem,) = changed("datasets.b.files", "results/tables/mine.csv").problems
    assert "a run overwrites" in problem


@pytest.mark.parametrize("text", ["", "# nothing yet\n", "datasets:\ntraffic:\nmethods:\n"])
def test_every_section_is_optional_and_nothing_is_inherited(study, text):
    study.write("config.yaml", text)
    loaded = load_study(Path("config.yaml"))
    assert (loaded.problems, loaded.datasets, loaded.config.bridges) == ([], {}, {})
    assert len(loaded.config.methods) == 6


def test_numbers_as_names_and_exponents_as_numbers(study):
    study.write("config.yaml", "datasets:\n  2024: {files: tests/b.csv, knee_cycles: 1e6}\n")
    assert load_study(Path("config.yaml")).datasets["2024"].knee_cycles == 1_000_000


def test_a_split_table_gives_one_dataset_per_series(study):
    study.write("tests/b.csv", "steel,stress,cycles\nS235,100,1000000\nS355,200,300000\nS235,150,500000\n")
    loaded = changed("datasets.b.split_by", "steel")
    assert {name: one.series for name, one in loaded.datasets.items()} == {
        "a": None,
        "b_S235": "S235",
        "b_S355": "S355",
    }


def test_a_config_that_is_missing_or_no_mapping_is_refused(study):
    with pytest.raises(InputError, match="spanlife init"):
        load_study(Path("other.yaml"))
    study.write("config.yaml", "- a\n")
    with pytest.raises(InputError, match="expected sections"):
        load_study(Path("config.yaml"))
