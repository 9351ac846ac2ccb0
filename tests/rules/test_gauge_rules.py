"""The rules of a measurement, on the manual's worked example."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from spanlife.cli import main
from tests.conftest import ROOT
from tests.cycles.measured.loggers import traffic_strains
from tests.rules.harness import Study

pytestmark = pytest.mark.xdist_group("gauges")


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    (commands,) = re.findall(r"^```sh\n(.*?)^```", (ROOT / "docs/gauges.md").read_text(), re.S | re.M)
    folder, path = tmp_path_factory.mktemp("gauges"), f"{Path(sys.executable).parent}:{os.environ['PATH']}"
    done = subprocess.run(
        ["bash", "-ec", commands], cwd=folder, env=os.environ | {"PATH": path}, capture_output=True, text=True
    )
    assert done.returncode == 0, (done.stdout + done.stderr)[-4000:]
    return Study(folder / "gauged")


def test_a_measured_detail_gets_a_life_an_index_a_verdict_and_a_report(study):
    (row,) = study.table("verdicts").to_dict("records")
    assert (row["detail"], row["traffic"], row["verdict"]) == ("flange", "logger", "fails")
    assert 0.98 * 34.4 < row["life_years"] < 34.4
    assert row["beta"] < 0 < row["stress_margin"] < 1
    assert "synthetic" in row["basis"]
    assert study.table("spectra").range.max() == pytest.approx(42, rel=0.01)
    assert set(study.table("warnings").query("severity != 'note'").code) == {
        "spikes_removed",
        "days_above_record",
    }
    assert "times as large on a slope of 3" in (study.folder / "results/report.html").read_text()


def test_check_reads_the_gauges(study, capsys):
    assert main(["check", str(study.folder)]) == 0
    assert "DMS_3" in capsys.readouterr().out


def test_a_new_file_is_the_only_one_that_is_read_and_a_short_record_withholds_the_pass(study):
    rows = [f"{1200 + index / 100:.2f},{strain}\n" for index, strain in enumerate(traffic_strains(20))]
    study.write("part3.csv", "time [s],DMS_3 [um/m]\n" + "".join(rows))
    config = (study.folder / "config.yaml").read_text()
    study.write(
        "config.yaml", config.replace("days: 0.25, ", "").replace("1.2,", "0.55,").replace("_71", "_160")
    )
    jobs = study.run("results/tables/verdicts.csv").jobs
    assert sum(job.startswith("count_strains") for job in jobs) == 1
    (row,) = study.table("verdicts").to_dict("records")
    assert row["verdict"] == "no verdict"
    assert "Set `days`" in row["reason"]
