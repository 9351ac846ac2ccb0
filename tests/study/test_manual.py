"""The manual's commands run, its generated page is current, and its links lead somewhere."""

import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from spanlife.study.reference import reference
from tests.conftest import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(language):
    return re.findall(rf"^```{language}\n(.*?)^```", (ROOT / "docs/tutorial.md").read_text(), re.S | re.M)


def test_the_tutorial_runs_and_does_what_it_says(tmp_path):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    env = os.environ | {"PATH": path, "MPLBACKEND": "agg"}
    done = subprocess.run(
        ["bash", "-ec", "".join(blocks("sh"))], cwd=tmp_path, env=env, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr[-4000:]
    study = tmp_path / "footing-road"
    assert sum(log.read_text().count("rule cross:") for log in study.glob(".snakemake/log/*.log")) == 1
    (verdict,) = pd.read_csv(study / "results/tables/verdicts.csv").itertuples()
    assert (verdict.verdict, round(verdict.life_years), round(verdict.beta, 2)) == ("fails", 185, 1.88)
    assert pd.isna(verdict.doubts)
    fits = pd.read_csv(study / "results/tables/fits.csv")
    assert (list(fits.status), set(fits.failures)) == (["ok", "weak"], {11})
    designs = pd.read_csv(study / "results/tables/design_curves.csv")
    assert designs.knee_cycles.isna().all()
    failures = pd.read_csv(study / "results/tables/tests.csv").query("not runout")
    assert designs.slope[0] == pytest.approx(
        -np.polyfit(np.log(failures.stress), np.log(failures.cycles), 1)[0]
    )
    assert pd.read_csv(study / "results/tables/damage.csv").life_years.between(10, 1e4).all()
    assert len(list(study.glob("results/history/*.json"))) == 2
    (code,) = blocks("python")
    assert "185 years" in subprocess.check_output([sys.executable, "-c", code], cwd=study, env=env, text=True)


def test_the_configuration_page_is_the_schemas():
    assert (ROOT / "docs/configuration.md").read_text() == reference(), "run `make docs`"


def test_every_setting_is_described():
    assert [line for line in reference().splitlines() if line.endswith("|  |")] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files_and_headings(page):
    for target, heading in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if heading:
            titles = re.findall(r"^#+ (.*)", linked.read_text(), re.M)
            assert heading in [re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-") for title in titles]


def test_the_readmes_python_reaches_a_miner_sum(capsys):
    exec(re.search(r"```python\n(.*?)```", (ROOT / "README.md").read_text(), re.S)[1])
    knee = 71 * 0.4 ** (1 / 3)  # one cycle of 80 MPa lies above it, and one of 50 MPa below
    assert float(capsys.readouterr().out) == pytest.approx((80 / 71) ** 3 / 2e6 + (50 / knee) ** 5 / 5e6)
