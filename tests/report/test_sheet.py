"""A checker follows the printed calculation sheets with a pocket calculator."""

import html
import math
import re

import numpy as np
import pytest

from spanlife.report.sheet.drawing import beam_sketch
from tests.report import pages
from tests.rules.harness import Study

pytestmark = pytest.mark.xdist_group("sheets")
PIXELS_PER_MM = 96 / 25.4
DETAILS = {
    "flange": {
        "effect": "moment",
        "at": 35,
        "lane_shares": {1: 0.8, 2: 0.4},
        "stress_per_effect": 0.05,
        "curves": ["en1993_71", "aashto_c"],
        "codes": ["en1993_2", "aashto"],
        "thickness_mm": 40,
        "inspections": [{"age": 30, "method": "magnetic"}],
    },
    "<gauge>": {"measured": "gauges", "channel": "g1", "stress_per_effect": 1.2, "curves": ["iiw_71"]},
}
BRIDGE = {
    "spans": [20, 30, 20],
    "dynamic_factor": 1.1,
    "adtt": [2000],
    "years_served": 35,
    "design_life": 100,
    "past_growth": 0.02,
    "traffic_growth": 0.01,
    "strength_factor": 1.15,
    "details": DETAILS,
}


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    time = np.arange(4000) / 20
    stress = 40 * np.sin(time) ** 8 * (1 + 0.5 * np.sin(time / 7)) + np.random.default_rng(1).normal(
        0, 0.2, len(time)
    )
    config = {
        "traffic": {"site": {"fleet": "br381", "adtt": 300, "days": 7}},
        "measurements": {"gauges": {"files": "gauges.csv", "days": 1, "synthetic": True}},
        "bridges": {"viaduct": BRIDGE},
    }
    record = "time [s],g1 [MPa]\n" + "\n".join(f"{t:.2f},{s:.3f}" for t, s in zip(time, stress, strict=True))
    study = Study(tmp_path_factory.mktemp("sheets"), config, {"gauges.csv": record})
    study.run()
    return study


@pytest.fixture(params=list(DETAILS))
def printed(request, study):
    """A detail's sheet, and its row of the table `damage`."""
    page = (study.folder / "results/report.html").read_text(encoding="utf-8")
    sheets = dict(
        zip(DETAILS, re.findall(r'<div class="calculation">.*?</article>', page, re.S), strict=True)
    )
    verdict = study.table("verdicts").set_index("detail").loc[request.param]
    return sheets[request.param], study.table("damage").set_index(["detail", "curve"]).loc[
        request.param, verdict.curve
    ]


def number(text):
    return pages.number(re.sub("^(?=10[⁻⁰¹²³⁴⁵⁶⁷⁸⁹])", "1×", text))


def cells(sheet, table):
    body = re.search(rf'<table class="{table}">.*?<tbody>(.*?)</tbody>', sheet, re.S)[1]
    return [
        list(map(html.unescape, re.findall(r"<td[^>]*>(.*?)</td>", row, re.S)))
        for row in body.split("<tr>")[1:]
    ]


def evaluated(working):
    """The arithmetic of a printed step, without its words."""
    plain = re.sub(r"ADTT|recorded|days|,", "", working.partition(", against")[0]).translate(
        str.maketrans("×−", "*-")
    )
    return eval(plain.replace("^", "**"), {"ln": math.log})


def test_the_printed_bins_sum_to_the_tables_damage(printed):
    sheet, life = printed
    steps = {name: number(result) for name, _, result in cells(sheet, "steps")}
    bins = [[number(cell) for cell in row[2:]] for row in cells(sheet, "bins")]
    assert 7 <= len(bins) <= 11
    for damage in (sum(n / to_failure for n, to_failure, _ in bins), sum(share for *_, share in bins)):
        assert damage * steps["Records in a year"] == pytest.approx(life.annual_damage, rel=0.01)
    assert steps["Life, years"] == pytest.approx(life.life_years, rel=0.01)


def test_the_printed_curve_gives_each_bins_life(printed):
    formula = r"N = (\S+) × \((\S+) / Δσ\)\^([\d.]*\d)(?: down to (\S+) MPa)?"
    segments = [[number(part or "0") for part in found] for found in re.findall(formula, printed[0])]
    for _, stress, _, to_failure, _ in cells(printed[0], "bins"):
        if to_failure != "∞":
            cycles, through, slope, _ = next(one for one in segments if number(stress) >= one[3])
            assert cycles * (through / number(stress)) ** slope == pytest.approx(number(to_failure), rel=0.02)


def test_each_printed_step_gives_its_result(printed):
    steps = cells(printed[0], "steps")
    assert [name.split()[0] for name, *_ in steps] == [
        "Records",
        "Damage",
        "Years",
        "Damage",
        "Life,",
        "Remaining,",
    ]
    for _, working, result in steps[:5]:
        working = re.sub(r"(\S+×10\S+)", lambda found: f"{number(found[1]):.15f}", working)
        assert evaluated(working) == pytest.approx(number(result), rel=5e-3)


def test_the_sheet_shows_the_bridge_the_truck_the_checks_and_the_defaults(study):
    page = html.unescape((study.folder / "results/report.html").read_text(encoding="utf-8"))
    for words in (
        "detail, at 35 m",
        "from the left, share of the load 0.8",
        "most damaging truck",
        "λ1 = ",
        "AASHTO Fatigue II",
    ):
        assert words in page
    assert "the size effect, 0.910" in page
    assert re.search(r"By default:.*load_factor</code>\s1;", page)


def test_the_fullest_sheet_fits_a_printed_page_with_room_for_doubts(study):
    with pages.chromium() as browser:
        page = pages.Opened(browser, study.folder / "results/report.html").page
        page.emulate_media(media="print")
        page.set_viewport_size({"width": round(184 * PIXELS_PER_MM), "height": 1000})
        heights = page.eval_on_selector_all(".sheet", "sheets => sheets.map(sheet => sheet.offsetHeight)")
    assert len(heights) == len(DETAILS)
    assert max(heights) / PIXELS_PER_MM < 267 - 20


def test_close_axles_share_a_label():
    line = [{"position": x, "ordinate": y} for x, y in ((0, 0), (50, 25), (100, 0))]
    axles = [{"position": x, "load": load, "ordinate": 20} for x, load in ((58, 71), (50, 134), (48.7, 134))]
    labels = re.findall(r">([^<]+)</text>", beam_sketch([100], 50, [], line, axles, "kNm"))
    assert labels[-2:] == ["268", "71"]
