"""The worked examples of the manual give the numbers that it prints."""

import re

import pytest
import yaml

from tests.conftest import ROOT
from tests.rules.harness import Study


def block(page, language):
    return re.search(rf"^```{language}\n(.*?)^```", (ROOT / "docs" / page).read_text(), re.S | re.M)[1]


def test_the_worked_example_of_a_surface(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(block("surfaces.md", "python"), {})
    study = Study(tmp_path, yaml.safe_load(block("surfaces.md", "yaml")))
    printed = re.findall(
        r"^\| `(rib\w*)` \| ([\d.]+) \| (\S+) \|", (ROOT / "docs/surfaces.md").read_text(), re.M
    )
    files = {detail: f"bridges/viaduct/site/details/{detail}/damage.json" for detail, _, _ in printed}
    study.run(*(f"results/work/{file}" for file in files.values()))
    assert len(files) == 2
    for detail, largest, life in printed:
        (row,) = study.result(files[detail]).tables["damage"]
        assert (row["largest_stress"], row["life_years"]) == pytest.approx(
            (float(largest), float(life)), abs=0.06
        )


def test_the_worked_example_of_a_life(capsys):
    code = block("methods/damage.md", "python")
    exec(code, {})
    assert capsys.readouterr().out == f"{2e6 * (71 / (1242.5 * 0.055)) ** 3 / 365_250:.1f} years\n"
    assert code.endswith("# 6.1 years\n")
