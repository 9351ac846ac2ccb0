"""One study is changed step by step; each test lists the jobs that its change reruns."""

import os
import shutil

import pytest

from spanlife.results.layout import slug
from tests.conftest import ROOT
from tests.rules.harness import Study
from tests.study.small import fatigue_csv, siwim_day, small_study

pytestmark = pytest.mark.xdist_group("reruns")

REPORTING = ["history", "report", "tables", "workbook"]
CURVES_OF_A = ["design_curves:a", "fit:a/least_squares", "quantiles:a", "recommend:a"]
USERS_OF_A = ["damage:road/site/fitted", "reliability:road/site/fitted", "plot_bridge:road"]
USERS_OF_A += ["plot_dataset:a", "plot_overview"]


def on_both_details(*rules):
    return [f"{rule}:road/site/{detail}" for rule in rules for detail in ("coded", "fitted")]


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    study = Study(tmp_path_factory.mktemp("reruns"), *small_study())
    study.run()
    return study


@pytest.fixture
def study(finished, tmp_path):
    """A copy of the finished study, to be changed."""
    shutil.copytree(finished.folder, tmp_path / "copy")
    return Study(tmp_path / "copy", small_study()[0])


def test_nothing_reruns_after_touching_files_or_adding_a_comment(study):
    for path in [*study.folder.glob("tests/*"), *study.folder.glob("wim/*")]:
        path.touch()
    study.write("config.yaml", "# checked\n" + (study.folder / "config.yaml").read_text())
    run = study.run()
    assert run.jobs == []
    assert "Nothing to be done" in run.output


def test_an_edited_file_is_noticed_even_with_an_older_time(study):
    study.write("tests/a_1.csv", fatigue_csv(9))
    os.utime(study.folder / "tests/a_1.csv", (1e9, 1e9))
    assert study.run("-n").jobs == sorted(["ingest_tests:a", *CURVES_OF_A, *USERS_OF_A, *REPORTING])


def test_without_snakemakes_records_everything_reruns(study):
    everything = study.run("-n", "--forceall").jobs
    shutil.rmtree(study.folder / ".snakemake")
    assert study.run("-n").jobs == everything


def test_a_change_of_code_reruns_the_steps_that_depend_on_it(study, tmp_path):
    checkout = tmp_path / "checkout"
    for name in ("src", "scripts", "workflow", "resources"):
        shutil.copytree(ROOT / name, checkout / name, ignore=shutil.ignore_patterns("*.nb?"))
    shutil.copy(ROOT / "Snakefile", checkout)
    for name in ("reliability/form.py", "deck/shear.py"):  # this study has no deck
        with (checkout / "src/spanlife" / name).open("a") as module:
            module.write("CHANGED = True\n")
    run = study.run("-n", env={"PYTHONPATH": str(checkout / "src")})
    assert run.jobs == sorted([*on_both_details("reliability"), "plot_bridge:road", *REPORTING])


def test_a_sequence_of_changes_ends_as_a_run_from_scratch(study, tmp_path):
    study.write("tests/a_2.csv", fatigue_csv(3))
    assert study.run().jobs == sorted(["ingest_tests:a", *CURVES_OF_A, *USERS_OF_A, *REPORTING])
    assert study.table("fits").set_index("dataset").failures["a"] == 20
    changes = study.result("changes.json").tables
    assert [(row["name"], row["change"]) for row in changes["input_changes"]] == [("tests/a_2.csv", "added")]
    assert {row["table"] for row in changes["result_changes"]} >= {"design_curves", "damage", "reliability"}

    study.write("wim/3.xml", siwim_day(3))
    (study.folder / "wim/1.xml").unlink()
    traffic = [f"parse_traffic:site/{slug('wim/3.xml')}", "filter_traffic:site", "plot_traffic:site"]
    users = [*on_both_details("cross", "damage", "reliability"), "plot_bridge:road"]
    assert study.run().jobs == sorted([*traffic, *users, *REPORTING])
    assert "wim/1.xml" not in "".join(study.tables().values())
    assert len(list(study.folder.glob("results/work/traffic/site/records/*"))) == 2

    del study.config["datasets"]["b"]
    study.config["bridges"]["road"]["details"]["coded"]["stress_per_effect"] = 0.12
    study.configure(study.config)
    changed = ["damage:road/site/coded", "reliability:road/site/coded", "plot_bridge:road"]
    assert study.run().jobs == sorted([*changed, *REPORTING])
    assert list(study.table("fits").dataset) == ["a"]
    assert not list(study.folder.glob("results/*/datasets/b"))
    assert study.table("code_comparison").empty

    inputs = {path.relative_to(study.folder): path for path in study.folder.glob("[tw]*/*")}
    scratch = Study(tmp_path / "scratch", study.config, inputs)
    scratch.run("results/tables/fits.csv", cores=2)
    assert scratch.tables() == study.tables()
