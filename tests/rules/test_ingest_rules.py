import numpy as np

from tests.rules.harness import Study

LAB = "R3\nProbe;Amplitude [N/mm²];Lastspielzahl;Befund\nA;100,5;38.927;Bruch\nB;54;1.780.482;DL\nC;60;;\n"
RETESTS = "stress,cycles,prior_stress,prior_cycles\n261,134100,189,2000000\n100,10000018,,\n"


def test_ingest_tests_pools_a_dataset_s_files(tmp_path):
    config = {"datasets": {"lab": {"files": "tests/*.csv", "runout_cycles": 1e7}}}
    study = Study(tmp_path, config, files={"tests/a.csv": LAB.encode("cp1252"), "tests/b.csv": RETESTS})
    study.run("results/work/datasets/lab/tests.json")
    result = study.result("datasets/lab/tests.json")
    expected = {
        "stress": [201, 108, 261, 100],
        "cycles": [38927, 1780482, 134100, 10000018],
        "runout": [False, True, False, True],
        "prior_stress": [np.nan, np.nan, 189, np.nan],
        "prior_cycles": [np.nan, np.nan, 2e6, np.nan],
    }
    np.testing.assert_equal(result.data, expected)
    assert [(row["file"][-5:], row["row"]) for row in result.tables["tests"]] == [
        ("a.csv", 3),
        ("a.csv", 4),
        ("b.csv", 2),
        ("b.csv", 3),
    ]
    assert "Text in cp1252, separated by semicolons." in result.tables["readings"][0]["reading"]
    (caveat,) = result.caveats
    assert caveat.code == "rows_left_out" and "row 5" in caveat.text
