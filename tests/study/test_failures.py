"""Runs that are killed, that fail, or that meet awkward names."""

import csv
import os
import signal
import subprocess
import sys

import pytest

from spanlife.study.outdated import BANNER
from tests.conftest import ROOT
from tests.rules.harness import SNAKEMAKE, Study
from tests.study.small import fatigue_csv, siwim_day, small_study

ONE_DATASET = {"methods": ["least_squares"], "datasets": {"a": {"files": "a.csv"}}}


def start_until(study, text):
    run = subprocess.Popen(
        [*SNAKEMAKE, "--printshellcmds"],  # which shows each job as it starts
        cwd=study.folder,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        start_new_session=True,
    )
    assert any(text in line for line in run.stdout), f"the run never printed {text!r}"
    return run


def kill(run):
    os.killpg(run.pid, signal.SIGKILL)
    run.communicate()


def test_a_killed_run_leaves_no_stale_result_and_snakemake_finishes_it(tmp_path):
    study = Study(tmp_path, ONE_DATASET, {"a.csv": fatigue_csv(1)})
    study.run()
    report, outdated = tmp_path / "results/report.html", tmp_path / "results/outdated/report.html"
    last_good = report.read_text()
    study.write("a.csv", fatigue_csv(1, count=12))
    run = start_until(study, "rule fit:")
    os.killpg(run.pid, signal.SIGSTOP)
    second = study.run(check=False)
    kill(run)
    assert second.returncode == 1
    assert "Another snakemake is running" in second.output
    assert not list(tmp_path.glob("results/tables/*.csv"))
    assert not report.exists()

    kill(start_until(study, "rule tables:"))
    assert not report.exists()
    assert "OUTDATED" in outdated.read_text()
    assert outdated.read_text().replace(BANNER, "").replace("OUTDATED: ", "") == last_good
    assert (tmp_path / "results/outdated/tables/fits.csv").exists()

    assert "ingest_tests:a" not in study.run().jobs
    assert list(study.table("fits").failures) == [12]
    assert report.read_text().rstrip().endswith("</html>")
    assert not outdated.parent.exists()
    assert not list(tmp_path.glob("results/**/.partial*"))
    assert (tmp_path / "a.csv").read_text() == fatigue_csv(1, count=12)


@pytest.mark.parametrize("ending", ["os.kill(os.getpid(), 9)", "raise InputError('no good')"])
def test_a_step_that_dies_while_writing_leaves_no_output(tmp_path, ending):
    (tmp_path / "step.py").write_text(
        "import os\nfrom spanlife import InputError\nfrom spanlife.study.step import run\n"
        f"def main(step):\n    step.outputs['out'].write_text('half')\n    {ending}\n"
        "run(main, '', [], ['out'])\n"
    )
    assert subprocess.run([sys.executable, "step.py", "--out", "out.json"], cwd=tmp_path).returncode != 0
    assert not (tmp_path / "out.json").exists()


def test_a_failed_jobs_reason_is_on_the_terminal_and_in_its_log(tmp_path):
    run = Study(tmp_path, ONE_DATASET, {"a.csv": fatigue_csv(1) + "150,-7,0\n"}).run(check=False)
    reason = (tmp_path / "results/logs/datasets/a/ingest_tests.log").read_text().splitlines()[1]
    assert run.returncode == 1
    assert "a.csv" in reason and "12" in reason and "-7" in reason
    assert run.output.endswith(f"{reason}\n")
    assert "Traceback" not in run.output


def test_a_faulty_config_stops_before_any_job_with_one_message(tmp_path):
    run = Study(tmp_path, ONE_DATASET | {"method": "weibull"}, {"a.csv": fatigue_csv(1)}).run(check=False)
    assert run.returncode == 1
    assert run.output.count("unknown key 'method'. Did you mean 'methods'?") == 1
    assert "Traceback" not in run.output
    assert not (tmp_path / "results").exists()


def test_awkward_names_stay_text_and_write_only_inside_results(tmp_path):
    dataset, traffic = "=1+1 ../../Brücke", 'it\'s "{x}" $(touch ran) `touch ran`'
    bridge, detail = "<script>alert(1)</script>", "/etc/$x^$ *"
    tests, records = "-a {b} $(touch ran); é'.csv", "wim [old]/day 1 {x}.xml"
    config, _ = small_study()
    point = config["bridges"]["road"]["details"]["fitted"] | {"curves": [f"{dataset}/least_squares"]}
    config["datasets"] = {dataset: {"files": tests}}
    config["traffic"] = {traffic: {"files": "wim [old]/*.xml"}}
    config["bridges"] = {bridge: {"spans": [20], "details": {detail: point}}}
    study = Study(tmp_path / "my study's {1} é", config, {tests: fatigue_csv(1), records: siwim_day(1)})
    before = set(tmp_path.rglob("*"))
    study.run()
    new = {path.relative_to(study.folder).parts[0] for path in set(tmp_path.rglob("*")) - before}
    assert new == {"results", ".snakemake"}
    with (study.folder / "results/tables/damage.csv").open() as table:
        (row,) = csv.DictReader(table)
    assert (row["bridge"], row["detail"], row["traffic"]) == (bridge, detail, traffic)
    assert row["curve"] == f"'{dataset}/least_squares"
    page = (study.folder / "results/report.html").read_text()
    assert "<script>alert" not in page
    assert "&lt;script&gt;alert(1)" in page


@pytest.mark.parametrize("script", sorted(path.name for path in (ROOT / "scripts").glob("*.py")))
def test_every_script_is_the_step_of_a_rule(script):
    rules = "".join(path.read_text() for path in (ROOT / "workflow/rules").glob("*.smk"))
    assert f"/{script} {{params.job}} --log {{log}}" in rules


def test_scripts_run_by_themselves(tmp_path, example_tests):
    def script(name, *arguments):
        subprocess.run([sys.executable, ROOT / "scripts" / name, *arguments], cwd=tmp_path, check=True)

    script("ingest_tests.py", "--files", example_tests / "stahring.csv", "--tests", "tests.json")
    script(
        "fit.py", "--tests", "tests.json", "--fit", "fit.json", "--settings", '{"method": "least_squares"}'
    )
    script("tables.py", "--results", "fit.json", "--study", "study.json", "--tables", "tables")
    assert "beta1,-5.895" in (tmp_path / "tables/parameters.csv").read_text()


def test_a_run_whose_last_steps_fail_ends_with_the_reason(tmp_path):
    study = Study(tmp_path, {"title": "Empty"}, {"results/history": "a file in the folder's place"})
    run = study.run(check=False)
    assert run.returncode == 1
    assert "results/history" in run.output.splitlines()[-1]
    assert run.output.endswith("(see results/logs/history.log)\n")
