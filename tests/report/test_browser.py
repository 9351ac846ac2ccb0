"""The example's report, as an engineer gets it."""

import shutil
import subprocess
from copy import deepcopy

import pytest

from spanlife.report.figure_index import Entry, read_index, write_index
from spanlife.report.page import render
from spanlife.results.step_file import Result
from tests.report.pages import Opened, chromium, number

pytestmark = pytest.mark.xdist_group("example")


@pytest.fixture(scope="module")
def browser():
    with chromium() as started:
        yield started


@pytest.fixture(scope="module")
def report(browser, example):
    return Opened(browser, example.folder / "results" / "report.html")


def test_it_loads_without_errors_and_asks_for_nothing_but_itself(report, example):
    assert report.errors == []
    asked = [url for url in report.requests if not url.startswith("data:")]
    assert asked == [(example.folder / "results" / "report.html").as_uri()]


def test_the_verdicts_have_the_tables_worst_numbers(report, example):
    deciding = "curve != 'dnv_e'"  # the example lists that curve for comparison
    lives = example.table("damage").query(deciding).groupby(["bridge", "detail"])
    indexes = example.table("reliability").query(deciding)
    indexes = indexes.assign(decides=indexes.beta_updated.fillna(indexes.beta_exact)).groupby(
        ["bridge", "detail"]
    )
    verdicts = example.table("verdicts").set_index(["bridge", "detail"])
    shown = report.rows("#verdicts")
    assert sorted((row[0], row[1]) for row in shown) == sorted(lives.groups)
    for bridge, detail, verdict, life, required, beta, target, *_ in shown:
        worst = lives.get_group((bridge, detail)).sort_values("life_years").iloc[0]
        weakest = indexes.get_group((bridge, detail)).sort_values("decides").iloc[0]
        assert number(life) == pytest.approx(worst.life_years, rel=0.005)
        assert number(beta) == pytest.approx(weakest.decides, abs=0.005)
        assert (number(required), number(target)) == (worst.required_life, weakest.target)
        assert verdict == verdicts.verdict[bridge, detail]


def test_the_recommended_curves_are_the_tables(report, example):
    chosen = example.table("recommendations").merge(example.table("design_curves"), on=["dataset", "method"])
    for shown, row in zip(report.rows("#recommended"), chosen.itertuples(), strict=True):
        assert [*shown[:3], shown[6]] == [row.dataset, row.method, row.status, row.reason]
        assert number(shown[3]) == pytest.approx(row.reference_stress, abs=0.05)
        assert number(shown[4]) == pytest.approx(row.slope, abs=0.005)


def test_the_effect_of_the_method_is_the_ratio_of_the_extreme_lives(report, example):
    lives = example.table("method_lives").query("adtt == adtt.max()").life_years
    said = report.page.inner_text("#summary .lead b").removeprefix("a factor of")
    assert number(said) == pytest.approx(lives.max() / lives.min(), rel=0.005)


def test_every_cause_of_a_warning_follows_the_verdicts(report, example):
    listed = report.page.locator("#warnings .cause").all_text_contents()
    assert set(listed) == (set(example.table("warnings").code))


def test_extrapolated_strengths_and_no_others_are_marked(report, example):
    strengths = example.table("strengths").query("extrapolated").stress.dropna()
    marked = [text for text in report.page.locator("td.extrapolated").all_text_contents() if text[0] != "–"]
    assert list(map(number, marked)) == pytest.approx(list(strengths), abs=0.05)


def test_print_gives_the_summary_then_a_page_for_each_detail_then_the_appendices(browser, example, tmp_path):
    printed = Opened(browser, example.folder / "results" / "report.html")
    checksum = printed.page.get_by_text(example.result("study.json").data["inputs"][0]["sha256"])
    assert not checksum.is_visible()
    printed.page.emulate_media(media="print")
    printed.page.set_viewport_size({"width": round(184 / 25.4 * 96), "height": 1000})
    assert checksum.is_visible()
    assert printed.too_wide() == []
    if not shutil.which("pdftotext"):
        pytest.skip("there is no pdftotext on the PATH")
    details = example.table("verdicts")
    pdf, last = tmp_path / "report.pdf", len(details) + 2
    printed.page.pdf(path=pdf, prefer_css_page_size=True, page_ranges=f"1-{last}")
    summary, *sheets, appendix, _ = subprocess.check_output(["pdftotext", pdf, "-"], text=True).split("\f")
    assert all(words in summary for words in ("Verdicts", "What would change", "Checked by"))
    for sheet, detail in zip(sheets, details.itertuples(), strict=True):
        assert sheet.startswith(f"{detail.bridge} · {detail.detail}")
        assert "Values given and assumed" in sheet
    assert appendix.startswith("Appendix A")
    printed.page.evaluate("document.getElementById('print-appendices').click()")
    assert (printed.page.is_visible("#sheets"), printed.page.is_visible("#bridges")) == (True, False)


def test_every_link_leads_somewhere_and_a_verdict_leads_to_its_sheet(report):
    dangling = "links => links.map(a => a.hash.slice(1)).filter(id => !document.getElementById(id))"
    assert report.page.eval_on_selector_all("a", dangling) == []
    sheet = report.page.locator(f"[id='{report.page.get_attribute('#verdicts a', 'href')[1:]}']")
    assert report.rows("#verdicts")[0][3] in sheet.locator(".steps").first.inner_text()


def test_the_example_has_at_most_six_entries_above_a_note_and_they_fit_the_first_screen(report):
    assert 1 <= report.page.locator("#warnings li:not(.note)").count() <= 6
    box = report.page.locator("#warnings").bounding_box()
    assert box["y"] + box["height"] <= 900


def test_unfolded_it_has_every_figure_whole_and_never_scrolls_sideways(browser, example):
    report = Opened(browser, example.folder / "results" / "report.html")
    report.unfold()
    files = list((example.folder / "results" / "figures").rglob("*.svg"))
    assert report.page.locator("img").count() == len(files) > 20
    assert report.broken_figures() == []
    assert report.too_wide() == []


def test_a_hundred_datasets_leave_the_warnings_on_the_first_screen(browser, example, tmp_path):
    study = example.result("study.json")
    names = [f"series {number}" for number in range(100)]
    tables = {
        table: [row | {"dataset": name} for name in names for row in rows if _is_stahring(row)]
        for table, rows in study.tables.items()
    }
    about = deepcopy(study.data) | {
        "subjects": [{"dataset": name, "basis": "", "note": ""} for name in names]
    }
    figures = shutil.copytree(
        example.folder / "results" / "figures" / "datasets" / "stahring", tmp_path / "f"
    )
    write_index(figures, [Entry(**vars(e) | {"labels": {"dataset": names[-1]}}) for e in read_index(figures)])
    page = render(Result(tables, about), Result(data={"previous": None}), [figures])
    (tmp_path / "report.html").write_text(page, encoding="utf-8")
    report = Opened(browser, tmp_path / "report.html")
    assert len(report.rows("#recommended")) == 100
    assert report.page.locator("#warnings").bounding_box()["y"] < 600
    assert report.page.evaluate("document.documentElement.scrollHeight") < 8000
    assert not report.page.locator("img").first.is_visible()
    report.page.click(f"#recommended >> text='{names[-1]}'")
    report.page.locator("img").first.wait_for(timeout=20_000)


def _is_stahring(row):
    return row.get("dataset") == "stahring" and "bridge" not in row
