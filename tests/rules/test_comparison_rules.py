"""The rule compare_curves."""

import numpy as np
import pandas as pd
import pytest

from tests.rules.harness import Study


def test_compare_curves(tmp_path, example_tests):
    dataset = {
        "files": "tests.csv",
        "compare": ["en1993_90", "bold"],
        "proposals": [{"knee_cycles": 5e6, "slope": 6}],
    }
    config = {
        "methods": ["least_squares", "stussi"],
        "datasets": {"a": dataset},
        "curves": {"bold": {"knee_stress": 100, "knee_cycles": 5e6, "slopes": [6, 11]}},
    }
    study = Study(tmp_path, config, files={"tests.csv": example_tests / "stahring.csv"})
    study.run("results/work/datasets/a/comparison.json")
    result = study.result("datasets/a/comparison.json")
    rows = {(row["method"], row["curve"]): row for row in result.tables["code_comparison"]}

    # Toasa Caiza's Table 6 has 66.3 MPa for the code and 90.6 for Basquin's 5% curve, at 5e6 cycles.
    code = rows["least_squares", "en1993_90"]
    assert (code["curve_stress_5e6"], code["fitted_stress_5e6"]) == pytest.approx((66.3, 90.6), abs=0.06)
    failed = pd.read_csv(example_tests / "stahring.csv").query("runout == 0")
    bold = rows["least_squares", "bold"]
    assert bold["verdict"] == "above" and bold["excess_percent"] == pytest.approx(100 / 0.9055 - 100, abs=1)
    assert bold["failures_below"] == np.sum(failed.cycles < 5e6 * (100 / failed.stress) ** 6)
    assert rows["stussi", "bold"]["verdict"] == "no fit"
    assert ("curve_above_tests", "bold") in [(caveat.code, caveat.subject.curve) for caveat in result.caveats]
    # A slope of 6 is nearly the fit's own, so Δσ_Rsk is just below the 5% stress at the knee.
    assert 89.5 < result.tables["proposals"][0]["knee_stress"] <= 90.56
