"""One study is changed step by step; each test lists the jobs that its change reruns."""

import os
import re
import shutil
import subprocess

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
    study.first_run = study.run()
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


def test_the_terminal_shows_progress_then_the_verdicts_and_the_log_has_every_job(finished):
    lines = finished.first_run.output.splitlines()
    assert len(lines) < 40
    assert sum("steps" in line and "done" in line for line in lines) == 10
    for row in finished.table("verdicts").itertuples():
        assert any(row.verdict in line and f"road · {row.detail}" in line for line in lines)
    assert lines[-1] == f"The report is {finished.folder / 'results/report.html'}"
    assert set(on_both_details("cross", "damage", "reliability")) < set(finished.first_run.jobs)


@pytest.mark.parametrize(
    "flags", [["--rerun-triggers", "mtime"], ["--consider-ancient", "damage=crossing"], []]
)
def test_no_flag_and_no_loss_of_metadata_hides_an_edit(study, flags):
    """Without flags, the metadata is gone, as after --drop-metadata or --cleanup-metadata."""
    if not flags:
        shutil.rmtree(study.folder / ".snakemake/metadata")
    study.write("tests/a_1.csv", fatigue_csv(9))
    study.config["bridges"]["road"]["details"]["coded"]["stress_per_effect"] = 0.12
    study.configure(study.config)
    coded = ["damage:road/site/coded", "reliability:road/site/coded"]
    expected = ["ingest_tests:a", *CURVES_OF_A, *USERS_OF_A, *coded, *REPORTING]
    assert study.run("-n", *flags).jobs == sorted(expected)


@pytest.mark.parametrize("flags", [["--touch"], ["--list-untracked"], ["--archive", "study.tar"]])
def test_a_flag_that_cannot_work_is_refused_before_it_does_harm(study, finished, flags):
    study.configure(study.config | {"seed": 2})
    run = study.run(*flags, check=False)
    assert run.returncode == 1
    assert flags[0] in run.output
    assert study.tables() == finished.tables()
    assert (study.folder / "results/report.html").exists()


def test_a_configfile_changes_keys_or_is_another_study_and_prunes_nothing(study):
    study.write("few.yaml", "bridges: {road: {strength_factor: 1.35}}")
    assert study.run("-n", "--configfile", "few.yaml").jobs == sorted(
        [*on_both_details("damage"), "plot_bridge:road", *REPORTING]
    )
    study.write("other.yaml", "methods: least_squares\ndatasets: {a: {files: 'tests/a_*.csv'}}")
    assert study.run("--configfile", "other.yaml").jobs == REPORTING
    assert list(study.table("fits").dataset) == ["a"]
    assert study.run("-n").jobs == REPORTING


def test_an_input_edited_between_planning_and_its_job_is_not_taken_for_the_planned_one(study):
    planned = study.run("-n", "-p", "--force", "results/work/datasets/a/tests.json").output
    original = (study.folder / "tests/a_1.csv").read_text()
    study.write("tests/a_1.csv", fatigue_csv(9))
    command = re.search(r"Shell command: (.*)", planned)[1]
    job = subprocess.run(command, shell=True, cwd=study.folder, capture_output=True, text=True)
    assert "tests/a_1.csv: the file has changed since the run was planned" in job.stderr
    assert not study.result("datasets/a/tests.json").tables
    study.write("tests/a_1.csv", original)
    assert "ingest_tests:a" in study.run("-n").jobs


def test_damaged_work_files_and_results_are_rebuilt_by_the_next_run(study, finished):
    results = study.folder / "results"
    damaged = ["work/datasets/b/designs.json", "work/traffic/site/vehicles.parquet", "tables/damage.csv"]
    for path in (results / name for name in damaged):
        before = path.stat()
        path.write_bytes(path.read_bytes()[: before.st_size // 2])
        os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    figure = next(results.glob("figures/datasets/a/*.svg"))
    figure.unlink()
    jobs = study.run().jobs
    assert {"design_curves:b", "filter_traffic:site", "plot_dataset:a"} < set(jobs)
    assert not [job for job in jobs if job.startswith(("fit", "parse"))]
    assert study.tables() == finished.tables()
    assert figure.exists()
    (results / "report.html").write_text("")
    assert study.run("-n").jobs == ["report"]


def test_an_unreadable_input_costs_only_what_rests_on_it(study, finished):
    study.write("tests/a_1.csv", fatigue_csv(1) + "150,-7,0\n")
    study.config["traffic"]["lost"] = {"files": "lost.xml"}
    study.config["bridges"]["lane"] = study.config["bridges"]["road"] | {"traffic": ["lost"]}
    study.configure(study.config)
    run = study.run(check=False)
    assert run.returncode == 1
    assert "Traceback" not in run.output
    ending, page = "\n".join(run.output.splitlines()[-2:]), (study.folder / "results/report.html").read_text()
    assert all(name in text for name in ("a_1.csv", "lost.xml") for text in (ending, page))
    verdicts, before = (one.table("verdicts").set_index(["bridge", "detail"]) for one in (study, finished))
    shown = ["verdict", "reason", "life_years", "beta"]
    assert list(verdicts.loc[("road", "coded"), shown]) == list(before.loc[("road", "coded"), shown])
    assert list(verdicts.drop(("road", "coded")).verdict) == ["no verdict"] * 3
    assert "a_1.csv" in verdicts.reason["road", "fitted"]
    assert "lost.xml" in verdicts.reason["lane", "coded"]
    assert list(study.table("fits").dataset) == ["b"]
    assert (study.folder / "results/outdated/report.html").exists()
    assert "ingest_tests:a" in study.run("-n").jobs  # so the next run fails too, until the input is mended


HOST = """
import spanlife

configfile: "host.yaml"

module fatigue:
    snakefile: spanlife.SNAKEFILE
    config: config["fatigue"]
    prefix: "fatigue"

use rule * from fatigue as fatigue_*

rule host:
    default_target: True
    input: rules.fatigue_all.input, verdicts="fatigue/results/tables/verdicts.csv"
    output: "copy.csv"
    shell: "cp {input.verdicts} {output}"
"""


def test_another_workflow_uses_ours_as_a_module(tmp_path, finished):
    config, files = small_study()
    host = Study(tmp_path, {"fatigue": config}, files | {"Snakefile": HOST})
    (tmp_path / "config.yaml").rename(tmp_path / "host.yaml")
    theirs = ["fatigue/results/tables/theirs.csv", "fatigue/results/figures/theirs.png"]
    for name in theirs:
        host.write(name, "the host's own")
    host.run()
    assert (tmp_path / "copy.csv").read_text() == finished.tables()["verdicts.csv"]
    assert not (tmp_path / "results").exists()
    assert all((tmp_path / name).exists() for name in [*theirs, "fatigue/results/report.html"])
    assert host.run("-n").jobs == []
