"""The rules fit, quantiles, design_curves and recommend, against values from an independent calculation."""

from pathlib import Path

import pandas as pd
import pytest
from pytest import approx

from spanlife.resistance.design_curve import DesignCurve
from tests.rules.harness import Study

pytestmark = pytest.mark.xdist_group("fit_rules")


@pytest.fixture(scope="module")
def study(tmp_path_factory, example_tests):
    """stussi lacks its tensile strength, so it is unfit."""
    config = {
        "methods": ["least_squares", "bilinear_bayes", "stussi"],
        "datasets": {"g": {"files": "g.csv", "knee_cycles": 5e5}, "w": {"files": "w.csv", "prior": "welded"}},
    }
    typo = Path(__file__).parents[1] / "resistance" / "fit_cases" / "dropped_zero.csv"
    files = {"g.csv": example_tests / "german_bridges.csv", "w.csv": typo}
    study = Study(tmp_path_factory.mktemp("fits"), config, files)
    study.run(
        "results/work/datasets/w/designs.json",
        *(f"results/work/datasets/g/{name}.json" for name in ("quantiles", "designs", "recommendation")),
    )
    return study


def table(study, file, name, *index):
    return pd.DataFrame(study.result(f"datasets/g/{file}.json").tables[name]).set_index(list(index))


def test_fit(study):
    summary = table(study, "fits/least_squares", "fits", "method").loc["least_squares"]
    assert (summary.status, summary.failures, summary.runouts, summary.retests) == ("ok", 25, 10, 0)
    slope = table(study, "fits/least_squares", "parameters", "parameter").loc["beta1"]
    assert slope.lower < slope.value == approx(-6.7022, abs=1e-4)
    assert 0.2 < table(study, "fits/bilinear_bayes", "diagnostics", "name").value["acceptance"] < 0.5
    limits = table(study, "fits/bilinear_bayes", "prior_sensitivity", "prior").limit_5
    assert limits["wider"] < limits["as set"] < limits["narrower"]


def test_quantiles(study):
    stress = table(study, "quantiles", "strengths", "method", "probability", "cycles").stress
    assert len(stress) == 3 * 3 * 5
    assert stress["least_squares", 0.05, 5e6] == approx(148.87, abs=0.01)
    assert stress["bilinear_bayes", 0.05, 2e6] == approx(183.7, rel=0.005)
    assert stress["stussi"].isna().all()


def test_design_curves(study):
    rows, result = table(study, "designs", "design_curves", "method"), study.result("datasets/g/designs.json")
    line = rows.loc["least_squares"]
    assert [line.reference_stress, line.paper_knee_stress] == approx(
        [172.64, 191.45 * 2 ** (1 / 6.7022)], abs=0.01
    )
    assert (line.knee_cycles, line.slope_below_knee) == approx((5e5, 2 * 6.7022 - 1), rel=1e-4)
    said = {(caveat.code, caveat.subject.method): caveat.text for caveat in result.caveats}
    assert "9 of the tests failed below the knee" in said["failures_below_knee", "least_squares"]
    assert "tensile_strength" in said["no_curve", "stussi"]
    _, bayes, stussi = map(DesignCurve.from_dict, result.data["curves"])
    assert (stussi.name, stussi.curve, stussi.status) == ("g/stussi", None, "unfit")
    assert 400 / 4000 <= bayes.independent_share < 1
    assert bayes.draws.beta1.mean() == approx(-6.9, abs=0.2)


def test_a_prior_adds_informed_to_its_own_dataset_and_a_stray_is_named_by_its_row(study):
    result = study.result("datasets/w/designs.json")
    *_, informed = map(DesignCurve.from_dict, result.data["curves"])
    assert (informed.name, informed.curve.knee_cycles) == ("w/informed", ())
    assert 2.5 < -informed.draws.beta1.mean() < 3.5
    (stray,) = [caveat for caveat in informed.caveats if caveat.code == "stray_test"]
    assert "row 16 of w.csv" in stray.text


def test_recommend(study):
    assert study.result("datasets/g/recommendation.json").data["method"] == "bilinear_bayes"
    scores = table(study, "recommendation", "method_scores", "method")
    assert scores.held_out.tolist() == [35, 35, 0]
    # The line takes no account of the ten run-outs, and finds them very unlikely.
    assert scores.lead["least_squares"] < -10
