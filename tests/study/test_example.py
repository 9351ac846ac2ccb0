"""The example study, from an installed wheel."""

import subprocess

import pytest

from tests.conftest import ROOT
from tests.rules.harness import Study
from tests.study.installing import install

in_example = pytest.mark.xdist_group("example")


@in_example
def test_the_wheel_runs_the_example_with_its_own_rules(example):
    assert "site-packages/spanlife/shipped/scripts/fit.py" in example.first_run.output
    assert str(ROOT / "scripts") not in example.first_run.output
    assert f"The report is {example.folder}/results/report.html" in example.first_run.output
    fits = example.table("fits")
    assert len(fits) == 12
    assert "unfit" not in set(fits.status)
    assert example.run().jobs == []


@in_example
def test_the_example_has_the_papers_bridge_at_three_volumes(example):
    for name, answer in (("damage", "life_years"), ("reliability", "beta"), ("reliability", "beta_exact")):
        decks = example.table(name).query("bridge.str.startswith('carneiro')")
        assert set(zip(decks.bridge, decks.detail, decks.adtt, strict=True)) == {
            (bridge, detail, adtt)
            for bridge in ("carneiro_limited", "carneiro_complete")
            for detail in ("tendons", "bars", "stirrups")
            for adtt in (2500, 5000, 7500)
        }
        by_volume = decks.pivot(index="adtt", columns=["bridge", "detail"], values=answer)
        assert (by_volume.diff().iloc[1:] < 0).all(axis=None), f"{answer} falls as the traffic grows"


@in_example
def test_the_examples_results_are_labelled(example):
    assert set(example.table("traffic").basis) == {"synthetic traffic"}
    for name in ("damage", "reliability"):
        assert all(
            basis.startswith("synthetic traffic; assumed dimensions") for basis in example.table(name).basis
        )
    assert example.table("fits").basis.isna().all()
    assert "543 cycles" in (example.folder / "tests/README.md").read_text()
    assert "543 cycles" in (example.folder / "results/report.html").read_text()


@in_example
def test_the_example_draws_no_doubt(example):
    assert list(example.table("warnings").query("severity == 'doubt'").warning) == []


@in_example
def test_the_example_has_at_most_six_entries_above_a_note(example):
    assert len(example.table("warnings").query("severity != 'note'")) <= 6


@in_example
def test_the_examples_steel_bridge_has_a_pass_a_failure_with_a_plan_and_a_code_check(example):
    verdicts = example.table("verdicts").query("bridge == 'viaduct'")
    failing = set(verdicts.query("verdict == 'fails'").detail)
    assert set(verdicts.verdict) == {"passes", "fails"}
    assert failing & set(example.table("inspection_plans").dropna(subset="interval_years").detail)
    assert "en1993_2" in set(example.table("code_checks").query("bridge == 'viaduct'").check)


def test_an_install_from_a_git_url_runs_the_example(tmp_path):
    if subprocess.run(["git", "rev-parse", "HEAD"], cwd=ROOT, capture_output=True).returncode:
        pytest.skip("this is not a git checkout")
    study = Study(tmp_path / "study", python=install(f"git+{ROOT.as_uri()}", tmp_path))
    assert {"report", "girder_reliability:carneiro_limited/br381"} <= set(study.run("-n").jobs)
    study.run("results/work/datasets/stahring/fits/least_squares.json")
    assert study.result("datasets/stahring/fits/least_squares.json").tables["fits"][0]["failures"] == 48
