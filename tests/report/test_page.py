"""What the page says of the example's results, and of what is left when parts of them are missing."""

import html
import math
import re
from copy import deepcopy
from pathlib import Path

import pytest

from spanlife.core.caveat import Caveat
from spanlife.report import page as page_module
from spanlife.report.figure_index import read_index
from spanlife.report.figures import bridge, dataset, traffic
from spanlife.report.figures.saving import save
from spanlife.report.page import render
from spanlife.results.assemble import assemble
from spanlife.results.history import record
from spanlife.results.scope import Scope, where
from spanlife.results.step_file import Result
from spanlife.results.subjects import entry_labels
from spanlife.results.tables import TABLES

pytestmark = pytest.mark.xdist_group("example")
FIRST_RUN = Result(data={"previous": None})


@pytest.fixture(scope="module")
def study(example):
    return example.result("study.json")


def words(page, section=None):
    """The text of a page or of one of its sections, with a space between any two cells."""
    part = re.search(rf'<section id="{section}".*?</section>' if section else "<main>.*", page, re.DOTALL)[0]
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", re.sub("</?code>", "", part))).split())


def only(study, kind):
    """The study with nothing but its datasets, or nothing but its traffic."""
    tables = {
        name: [row for row in rows if kind in row and "bridge" not in row]
        for name, rows in study.tables.items()
    }
    return Result(tables, study.data | {"subjects": [one for one in study.data["subjects"] if kind in one]})


@pytest.mark.parametrize(
    ("kind", "sections", "said"),
    [
        ("nothing", ["provenance"], "no datasets, traffic or bridges yet"),
        ("dataset", ["method", "tests", "provenance", "terms"], "Recommended curves"),
        ("traffic", ["traffic", "provenance", "terms"], "Rests on br381"),
    ],
)
def test_a_partial_study_has_only_its_own_sections(study, kind, sections, said):
    page = render(only(study, kind), FIRST_RUN, [])
    assert re.findall(r'<section id="(\w+)"', page) == ["summary", *sections]
    assert said in words(page, "summary")
    assert "Verdicts" not in words(page)


def test_the_papers_comparisons_and_the_provenance_are_there(example, study):
    page = (example.folder / "results" / "report.html").read_text(encoding="utf-8")
    # Toasa Caiza et al. (2020), Tables 4 and 6: the code curves at 2e6 and 5e6 cycles.
    assert re.search(r"en1993_90 \S+ \S+ 90.0 66.3 \S+ greiner \S+ \S+ 90.0 74.9", words(page, "tests"))
    # From an independent calculation: the slope, CAFL5% and knee of the German bridges' bilinear fit.
    assert re.search(r"EN against maximum.*? bilinear_ml ok 6.79 \S+ 176.8 1.75×10⁶", words(page, "tests"))
    # Carneiro et al. (2021), Table 7: limited prestress.
    assert re.search(r"published indexes beside ours.*? tendons 2,500 4.1 ", words(page, "bridges"))
    shown = words(page)
    sentences = {
        "readings": "reading", "fits": "message", "design_curves": "rule", "traffic_filters": "rule",
        "reliability": "assumed", "load_models": "title", "damage_by_class": "vehicle_class",
    }  # fmt: skip
    expected = [row[key] for table, key in sentences.items() for row in study.tables[table]]
    expected += [one["note"] for one in study.data["subjects"]] + [
        one["sha256"] for one in study.data["inputs"]
    ]
    parts = [part for text in expected for part in text.replace("`", "").split(". ")]
    assert [part for part in parts if " ".join(part.split()) not in shown] == []
    for heading in (
        "Sensitivity to the prior",
        "From tests to β",
        "What each simplification does",
        "Code checks",
    ):
        assert heading in shown
    assert "Synthetic traffic: br381" in words(page, "summary")


def test_without_a_bridge_the_methods_are_compared_at_a_constant_stress(study):
    changed = deepcopy(only(study, "dataset"))
    for row in changed.tables["design_curves"]:
        slope = 5 if row["method"] == "weibull" else 3
        row.update(
            reference_stress=108 if row["dataset"] == "stahring" else 198, slope=slope, knee_cycles=None
        )
    # The lines meet at each dataset's lowest failing stress; at half of it, they are 2⁵ / 2³ apart.
    assert "by a factor of 4.00" in words(render(changed, FIRST_RUN, []), "summary")


def test_an_empty_strength_has_its_reason(study):
    changed = deepcopy(only(study, "dataset"))
    changed.tables["strengths"][0].update(stress=None, note="The model has no positive stress here.")
    shown = words(render(changed, FIRST_RUN, []), "tests")
    mark = re.search(r"least_squares \(\d\) – (\(\d\))", shown[shown.index("Strengths") :])[1]
    assert f"{mark} The model has no positive stress here." in shown


def test_a_rerun_shows_which_input_changed_and_how_far_the_results_moved(study, tmp_path):
    before, after = deepcopy(study), deepcopy(study)
    for results, strength, life, beta, checksum in ((before, 100, 80, 3.5, "a"), (after, 95, 60, 3.25, "b")):
        results.data["inputs"][0]["sha256"] = checksum * 64
        results.tables["design_curves"][0]["reference_stress"] = strength
        results.tables["damage"][0]["life_years"] = life
        results.tables["reliability"][0]["beta_exact"] = beta
        changes = record(results, tmp_path)
    page = render(after, changes, [])
    assert (
        "1 input and 3 results changed. Largest moves: design strength −5.0%, life −25.0%, β −0.25."
        in words(page)
    )
    for line in ("german_bridges.csv changed aaa", "100.0 95.0 −5.0%", "80.0 60.0 −25.0%", "3.50 3.25 −0.25"):
        assert line in words(page, "changes")


@pytest.mark.parametrize("life", [None, math.inf])
def test_a_detail_without_any_life_or_beta_is_drawn_and_gets_no_pass(study, life, tmp_path):
    kept = ("damage", "method_lives", "reliability", "crossings")
    tables = {name: deepcopy(where(study.tables[name], bridge="overpass")) for name in kept}
    for row in tables["damage"] + tables["method_lives"]:
        row.update(life_years=life, single_slope_life_years=life)
    for row in tables["reliability"]:
        row.update(beta=None, beta_exact=None, verdict="no damage" if life else "no curve")
    save(bridge.draw(Scope(tables), {"bridge": "overpass"}), tmp_path / "f", {"bridge": "overpass"})
    about = study.data | {"subjects": where(study.data["subjects"], bridge="overpass")}
    page = render(assemble([Result(tables)], about), FIRST_RUN, [tmp_path / "f"])
    assert f"no verdict {'∞' if life else '–'} 50 –" in words(page)
    assert page.count("<img") == len(read_index(tmp_path / "f")) > 0


def test_the_s_n_plots_tell_the_tests_apart_and_shade_what_is_extrapolated(study):
    scope = Scope(study.tables).split("dataset")["german_bridges"]
    panels = {chart.kind: chart.panels[0] for chart in dataset.draw(scope, {})}
    for panel in panels.values():
        tests = [one for one in panel.series if one.label in ("failure", "run-out", "retest")]
        assert {one.style.marker: len(one.points) for one in tests} == {
            "circle": 25,
            "right": 10,
            "square": 24,
        }
    curves = [one for one in panels["methods"].series if not one.style.marker]
    assert len({one.style.colour for one in curves}) == len(curves) == 6
    failed = [row["cycles"] for row in scope["tests"] if not row["runout"] and not row["prior_stress"] > 0]
    left, right = panels["fits"].shading
    assert (max(left.points)[0], min(right.points)[0]) == pytest.approx((min(failed), max(failed)))


def test_the_spectrum_is_drawn_in_mpa(study):
    case = Scope(study.tables).split("bridge")["overpass"]
    panel = next(chart.panels[0] for chart in bridge.draw(case, {}) if chart.kind == "assessment")
    factor = study.data["config"]["bridges"]["overpass"]["details"]["midspan"]["stress_per_effect"]
    largest = max(stress for _, stress in panel.series[-1].points)
    assert largest == pytest.approx(factor * case.first("crossings")["largest_range"])


def test_figures_are_the_same_bytes_in_another_process(example, study, tmp_path):
    labels = {"traffic": "br381", "basis": "synthetic traffic"}
    save(traffic.draw(Scope(only(study, "traffic").tables), labels), tmp_path / "again", labels)
    folder = example.folder / "results" / "figures" / "traffic" / "br381"
    files = [path.name for path in (tmp_path / "again").iterdir()]
    assert len(files) == 5
    assert [
        name for name in files if (folder / name).read_bytes() != (tmp_path / "again" / name).read_bytes()
    ] == []


def test_a_study_of_which_nothing_could_be_read_still_gets_its_report(study, tmp_path):
    failed = [
        Caveat.doubt("not_assessed", "The file is `empty`.").about(**entry_labels(subject))
        for subject in study.data["subjects"]
        if "dataset" in subject or "traffic" in subject
    ]
    shown = words(render(assemble([Result(caveats=failed)], study.data), FIRST_RUN, [tmp_path]), "summary")
    assert f"Verdicts: {len(study.tables['verdicts'])} have no verdict" in shown
    assert "The file is empty. not_assessed" in shown


def test_the_report_shows_or_draws_every_table():
    folder = Path(page_module.__file__).parent
    sources = "".join(path.read_text() for pattern in ("*.html", "*.py") for path in folder.rglob(pattern))
    assert [name for name in TABLES if f'"{name}"' not in sources] == []
