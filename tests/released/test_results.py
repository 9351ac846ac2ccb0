"""The first release's results keep their columns and numbers, and its study folders still run.

Commit b381e66 made `numbers/`, and the Snakefile, profile and history in `study/`. Never regenerate them.
"""

import json
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from tests.rules.harness import Study

HERE = Path(__file__).parent
COLUMNS = json.loads((HERE / "interface.json").read_text())["columns"]
PINNED_TABLES = sorted(path.stem for path in HERE.glob("numbers/example/*.csv"))
LABELS = ("dataset", "method", "parameter", "traffic", "bridge", "detail", "curve", "adtt")
#: Another processor or version of numpy moves an optimum's last digits.
RELATIVE = 1e-4
#: The exact β was sampled, and a deck's drawn steel could lie outside the concrete. Neither is so any more.
BETA_MOVED = 0.04

in_study = pytest.mark.xdist_group("released")


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    study = Study(shutil.copytree(HERE / "study", tmp_path_factory.mktemp("released") / "study"))
    study.run()
    return study


def assert_same_numbers(study, folder, table):
    released = pd.read_csv(HERE / "numbers" / folder / f"{table}.csv")
    if "detail" in released:  # the torsion of the web, which the release left out, governs the stirrups
        stirrups = released.detail == "stirrups"
        released.loc[stirrups, released.columns.difference([*LABELS, "beta_paper"])] = np.nan
        if "beta_paper" in released:  # in this deck it makes girder 2 govern, where girder 3 did
            released.loc[stirrups & (released.bridge == "carneiro_complete"), "beta_paper"] = np.nan
    labels = ["traffic"] if table == "traffic" else [name for name in released if name in LABELS]
    today = released[labels].merge(study.table(table), on=labels, how="left", validate="one_to_one")
    for column in released.columns.difference(labels):
        pinned = released[column].notna()
        allowed = BETA_MOVED if column in ("beta", "beta_exact") else 0
        np.testing.assert_allclose(
            today[column][pinned], released[column][pinned], RELATIVE, allowed, err_msg=column
        )


@pytest.mark.xdist_group("example")
@pytest.mark.parametrize("table", PINNED_TABLES)
def test_the_example_gives_the_released_numbers(example, table):
    assert_same_numbers(example, "example", table)


@in_study
@pytest.mark.parametrize("table", PINNED_TABLES)
def test_a_released_study_gives_the_released_numbers(study, table):
    """Its numbers rest on its fleet file, its variables file and its influence line."""
    assert_same_numbers(study, "study", table)


@in_study
@pytest.mark.parametrize("table", COLUMNS)
def test_a_table_keeps_its_columns(study, table):
    header = list(study.table(table).columns)
    assert set(COLUMNS[table].split()) - set(header) == set()
    assert header[-1] == "basis"


@in_study
def test_the_results_stay_where_they_were(study):
    for name in ("report.html", "tables.xlsx", "figures/datasets/welds", "figures/bridges/steel", "logs"):
        assert (study.folder / "results" / name).exists()


@in_study
def test_a_released_history_is_kept_and_compared_with(study):
    entry = "results/history/000001.json"
    assert (study.folder / entry).read_bytes() == (HERE / "study" / entry).read_bytes()
    changes = study.result("changes.json")
    assert changes.data["previous"] == json.loads((HERE / "study" / entry).read_text())["time"]
    assert [row for row in changes.tables["input_changes"] if row["kind"] == "file"] == []
    moved = [row for row in changes.tables["result_changes"] if row["table"] in ("design_curves", "damage")]
    assert [row for row in moved if row["change"] != "changed"] == []
