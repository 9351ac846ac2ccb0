"""The parts of a run that need no Snakemake: the config's source, the workers, and a cluster's check."""

import os
import subprocess
import sys
import time
from pathlib import Path
from types import SimpleNamespace

import pytest

from spanlife import InputError
from spanlife.study import config_files, workers
from spanlife.study.loading import load_study
from spanlife.study.running import PlannedJob, Run
from tests.conftest import ROOT

#: How Snakemake reads the station 000123.
OCTAL = {"traffic": {"site": {"station": 83}}}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_configfile_is_read_by_our_rules_and_config_on_the_command_line_wins():
    Path("config.yaml").write_text("traffic: {site: {files: a.wgt}}")
    Path("a.wgt").touch()
    Path("few.yaml").write_text("seed: 2\ntraffic: {site: {station: 000123}}")
    source = config_files.of_workflow(OCTAL | {"seed": 3}, [], [Path("few.yaml")])
    config = load_study(*source).config
    assert (config.traffic["site"].station, config.seed) == (["000123"], 3)
    assert not source.is_plain


def test_a_section_of_a_hosts_config_is_read_by_our_rules():
    Path("host.yaml").write_text("fatigue: {traffic: {site: {files: a.wgt, station: 000123}}}")
    Path("a.wgt").touch()
    passed = {"traffic": {"site": {"files": "a.wgt", "station": 83}}}
    source = config_files.of_module(passed, [Path("host.yaml")])
    assert load_study(*source).config.traffic["site"].station == ["000123"]


def test_a_node_refuses_a_job_that_is_not_the_one_submitted():
    plan = SimpleNamespace(results=Path("results"), outputs=[], placed=Path)
    run = Run(plan, is_plain=False)
    run.start([PlannedJob(Path("a.log"), "submitted", [], [])], set())
    run.check_still_planned([PlannedJob(Path("a.log"), "submitted", [], [])])
    with pytest.raises(InputError, match="changed since the run was planned"):
        run.check_still_planned([PlannedJob(Path("a.log"), "edited", [], [])])


def launch(code):
    Path("step.py").write_text(f"import os, sys, time\nopen('pid', 'w').write(str(os.getpid()))\n{code}")
    return subprocess.Popen([sys.executable, "-S", ROOT / "workflow/launch.py", "step.py"])


def outcome(code):
    return launch(code).wait(), Path("pid").read_text()


def test_a_worker_serves_many_jobs_and_is_replaced_after_a_failure_or_a_crash():
    with workers.serving():
        first, second, failed, crashed, last = map(outcome, ["", "", "sys.exit(1)", "os._exit(0)", ""])
    assert [code for code, _ in (first, second, failed, crashed, last)] == [0, 0, 1, 1, 0]
    assert first[1] == second[1] == failed[1]
    assert len({failed[1], crashed[1], last[1]}) == 3
    assert outcome("sys.exit(3)")[0] == 3  # without workers, the script runs by itself


def test_a_cancelled_job_stops_its_worker():
    with workers.serving():
        job = launch("time.sleep(600)")
        while not (Path("pid").exists() and Path("pid").read_text()):
            time.sleep(0.02)
        job.kill()
        job.wait()
        with pytest.raises(ProcessLookupError):
            for _ in range(1000):
                os.kill(int(Path("pid").read_text()), 0)
                time.sleep(0.02)
