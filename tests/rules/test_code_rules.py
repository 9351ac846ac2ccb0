"""The rule `code_checks`, on the manual's worked example."""

import re

import pytest
import yaml

from tests.conftest import ROOT
from tests.rules.harness import Study

PAGE = (ROOT / "docs/methods/codes.md").read_text()


def test_the_manuals_example_gives_its_table_and_a_failed_check_fails_the_detail(tmp_path):
    config = yaml.safe_load(re.search(r"```yaml\n(.*?)```", PAGE, re.S)[1])
    details = config["bridges"]["viaduct"]["details"]
    details["national"] = details["stiffener"] | {"lambda_1": 3, "lambda_max": 3}
    study = Study(tmp_path, config)
    study.run("results/tables/verdicts.csv")
    checks = study.table("code_checks").query("detail == 'stiffener'").set_index("check")
    printed = re.findall(r"^\| `(\w+)` \| (\S+) \| (\S+) \| True \|", PAGE, re.M)
    assert [name for name, _, _ in printed] == list(checks.index)
    for name, value, limit in printed:
        assert list(checks.loc[name, ["value", "limit"]]) == pytest.approx(
            [float(value), float(limit)], abs=0.05
        )
    assert checks.passes.all()
    factors = study.table("code_factors").query("detail == 'stiffener'").set_index("factor").value
    assert list(factors[["Qm1", "λ2"]]) == pytest.approx([445, 0.927], rel=2e-3)
    verdicts = study.table("verdicts").set_index("detail")
    assert (verdicts.verdict["stiffener"], round(verdicts.life_years["stiffener"])) == ("fails", 83)
    assert "EN 1993-2" in verdicts.reason["national"] and "EN 1993-2" not in verdicts.reason["stiffener"]
