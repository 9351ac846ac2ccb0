"""A stock's rows are assessed in batches, with the same numbers as details of config.yaml."""

import shutil
from types import SimpleNamespace

import pandas as pd
import pytest

from spanlife.study import stock_assessment
from spanlife.study.jobs.stock import LARGEST_BATCH, batches
from spanlife.study.loading import load_study
from spanlife.study.stock import load_stock
from tests.rules.harness import Study
from tests.study.small import small_study

pytestmark = pytest.mark.xdist_group("stock")

HEADER = (
    "bridge,detail,spans,effect,at,influence_line,stress_per_effect,curves,codes,lane_share_1,lane_share_2\n"
)
ROWS = """\
twin,fitted,20,moment,10,,0.1,a/recommended,,1,0.5
twin,coded,20,moment,10,,0.1,en1993_71,en1993_2,1,0.5
twin,meshed,20,,,line.csv,0.1,en1993_71,,1,0.5
bad,cell,20,moment,ten,,0.1,en1993_71,,1,0.5
bad,curve,20,moment,10,,0.1,en1993_17,,1,0.5
bad,missing_line,20,,,lost.csv,0.1,en1993_71,,1,0.5
bad,broken_line,20,,,broken.csv,0.1,en1993_71,,1,0.5
bad,in_pascals,20,moment,10,,0.0000001,en1993_71,,1,0.5
road,coded,20,moment,10,,0.01,en1993_71,,1,0.5
"""
#: A stock leaves these columns empty. No verdict depends on them.
COMPARISONS = ["heaviest_1_share", "heaviest_10_share", "beta_paper", "beta_paper_error", "draws"]
COMPARISONS += ["life_05", "life_50", "life_95", "fit_statistic", "fit_p_value"]
LINES = {"line.csv": "x,ordinate\n0,0\n8,4\n20,0\n", "broken.csv": "x,ordinate\n0,0\n9,high\n20,0\n"}


def many(count):
    """Rows of synthetic bridges with one detail each."""
    return [f"b{n},mid,{20 + n % 7},moment,10,,0.05,en1993_71,,1,0.5\n" for n in range(count)]


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    config, files = small_study()
    del config["datasets"]["b"]
    road = config["bridges"]["road"]
    shared = {key: value for key, value in road.items() if key not in ("spans", "details")}
    details = road["details"]
    details["coded"]["codes"] = ["en1993_2"]
    details["meshed"] = {key: details["coded"][key] for key in ("lane_shares", "stress_per_effect", "curves")}
    details["meshed"]["influence_line"] = "line.csv"
    config["stock"] = {"files": "stock.csv", "defaults": shared | {"assumed": True}}
    table = HEADER + ROWS + "".join(many(2 * LARGEST_BATCH + 1))
    study = Study(tmp_path_factory.mktemp("stock"), config, files | LINES | {"stock.csv": table})
    study.first_run = study.run(check=False)
    return study


@pytest.mark.parametrize("table", ["verdicts", "damage", "reliability", "code_checks"])
def test_a_row_gives_the_same_numbers_as_the_detail_in_the_config(study, table):
    rows = study.table(table).drop(columns=["basis", "rank", *COMPARISONS], errors="ignore")
    rows = rows[rows.detail.isin(["fitted", "coded", "meshed"])].sort_values("detail", kind="stable")
    in_config, in_stock = (
        rows[rows.bridge == name].drop(columns="bridge").reset_index(drop=True) for name in ("road", "twin")
    )
    assert len(in_config) > 0
    pd.testing.assert_frame_equal(in_stock, in_config, check_exact=True)


def test_a_bad_row_is_named_and_costs_only_its_own_detail(study):
    verdicts = study.table("verdicts").set_index(["bridge", "detail"])
    assert len(verdicts) == 3 + len(ROWS.splitlines()) + 2 * LARGEST_BATCH + 1
    assert set(verdicts.verdict["bad"]) == {"no verdict"}
    for detail, words in {
        "cell": ["row 5", "ten"],
        "curve": ["row 6", "en1993_17"],
        "missing_line": ["row 7", "lost.csv"],
        "broken_line": ["broken.csv", "high"],
    }.items():
        assert all(word in verdicts.reason["bad", detail] for word in words), detail
        assert all(word in study.first_run.output.split("Results are missing")[1] for word in words)
    assert "stress_per_effect" in verdicts.reason["bad", "in_pascals"]
    assert "config.yaml has this bridge and detail" in verdicts.reason["road", "coded (stock.csv, row 10)"]
    others = verdicts[verdicts.index.get_level_values("bridge").str.fullmatch(r"b\d+")]
    assert others.life_years.notna().all()
    assert set(others.basis) == {"assumed dimensions"}
    assert study.first_run.returncode == 1
    assert (study.folder / "results/report.html").exists()


def test_an_edited_row_reruns_only_its_batch_wherever_the_others_have_moved(study, tmp_path):
    assert sum(job.startswith("assess_stock") for job in study.first_run.jobs) >= 4
    copy = Study(shutil.copytree(study.folder, tmp_path / "copy"), study.config)
    rows = many(2 * LARGEST_BATCH + 1)
    rows[5] = rows[5].replace("0.05", "0.06")
    copy.write("stock.csv", HEADER + "".join(reversed(rows)) + ROWS)
    copy.configure(study.config | {"stock": study.config["stock"] | {"accept": ["short_record"]}})
    batch, *rest = copy.run("-n").jobs
    assert batch.startswith("assess_stock")
    assert rest == ["history", "report", "tables", "workbook"]


def test_a_row_that_comes_or_goes_changes_only_the_batch_that_holds_it():
    rows = [SimpleNamespace(bridge=f"b{n // 3}", detail=f"d{n % 3}") for n in range(3000)]
    whole = dict(batches(rows))
    assert sum(map(len, whole.values())) == 3000
    assert LARGEST_BATCH / 2 < 3000 / len(whole) <= max(map(len, whole.values())) <= LARGEST_BATCH
    assert all(len(batch) % 3 == 0 for batch in whole.values())
    for gone in range(0, 3000, 301):
        fewer = dict(batches(rows[:gone] + rows[gone + 1 :]))
        (changed,) = [number for number, batch in fewer.items() if whole.get(number) != batch]
        assert rows[gone] in whole.get(changed, []) or changed not in whole  # or two halves have merged


def test_one_bridge_with_very_many_details_is_split_too():
    sizes = [len(batch) for _, batch in batches([SimpleNamespace(bridge="b", detail=n) for n in range(500)])]
    assert sum(sizes) == 500
    assert max(sizes) <= LARGEST_BATCH


def test_a_record_too_long_to_hold_is_read_again_for_each_detail(study):
    path = study.folder / "results/work/traffic/site/vehicles.parquet"
    streamed = stock_assessment.StoredVehicles(path, stock_assessment.MOST_VEHICLES_HELD + 1)
    assert [sum(map(len, streamed)) for _ in range(2)] == [192, 192]


@pytest.mark.parametrize("content", [None, "colour,size\nred,7\n"])
def test_a_stock_that_cannot_be_read_is_one_problem(tmp_path, monkeypatch, content):
    monkeypatch.chdir(tmp_path)
    if content:
        (tmp_path / "stock.csv").write_text(content)
    stock = load_stock(load_study(None, {"stock": {"files": "stock.csv"}}))
    assert not stock.details
    assert ["stock.csv" in problem for problem in stock.problems] == [True]
    assert [caveat.code for caveat in stock.caveats] == ["not_assessed"]
