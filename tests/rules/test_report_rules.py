"""The rules that plot and report, on a study with closed-form results and with names that look like code."""

import html
import math
import re

import openpyxl
import pytest
from defusedxml import ElementTree
from PIL import Image

from spanlife.results.layout import slug
from tests.report.pages import Opened, chromium, number
from tests.rules.harness import Study

pytestmark = pytest.mark.xdist_group("report_rules")
LINE, UNFIT, SITE = "_$x^$ <script>", "=1+1", '"site" & $(x)'
BRIDGE, DETAIL, CURVE = "<img src=x onerror=alert(1)>", "Šentvid's $\\bad$", "_mine </td>"
# FLM3's four axles of 120 kN stand at ordinates of 7, 6.4, 4 and 3.4 m on a span of 28 m.
STRESS = 0.04 * 120 * (7 + 6.4 + 4 + 3.4)
LIFE = 2e6 * (100 / STRESS) ** 3 / (200 * 365.25)


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    detail = {
        "effect": "moment",
        "at": 14,
        "lane_shares": {1: 1},
        "stress_per_effect": 0.04,
        "curves": [CURVE],
    }
    config = {
        "title": "</title><script>alert(1)</script>",
        "methods": ["least_squares"],
        "datasets": {
            LINE: {"files": "line.csv", "synthetic": True, "note": "<b>not bold</b>"},
            UNFIT: {"files": "unfit.csv"},
        },
        "curves": {CURVE: {"knee_stress": 100, "knee_cycles": 2e6, "slopes": [3, 3]}},
        "traffic": {SITE: {"fleet": "flm3", "days": 1, "adtt": 200}},
        "bridges": {
            BRIDGE: {"spans": [28], "adtt": [200], "presence": "one_at_a_time", "details": {DETAIL: detail}}
        },
    }
    # A second bridge has what an old one is assessed with: inspections, code checks and a gauge.
    inspected = detail | {"stress_per_effect": 0.015, "curves": ["en1993_50"], "thickness_mm": 20}
    inspected |= {"codes": ["en1993_2"], "inspections": [{"age": 50, "method": "magnetic"}]}
    gauged = {"measured": "gauges", "channel": "flange", "curves": ["en1993_71"]}
    config["measurements"] = {"gauges": {"files": "gauges.csv", "unit": "MPa", "synthetic": True}}
    config["bridges"]["old"] = config["bridges"][BRIDGE] | {
        "years_served": 50,
        "design_life": 100,
        "dynamic_factor": 1.0,
        "details": {"inspected": inspected, "gauged": gauged},
    }
    pairs = "".join(f"{s},{2e12 / s**3 * factor},0\n" for s in (110, 150, 210) for factor in (0.8, 1.25))
    files = {"line.csv": "stress,cycles,runout\n" + pairs, "unfit.csv": "stress,cycles,runout\n90,123456,0\n"}
    # A cycle of 30 MPa every 100 s.
    stresses = (30 * math.sin(math.pi * time / 100) ** 20 for time in range(4001))
    files["gauges.csv"] = "time,flange\n" + "".join(f"{time},{s:.4f}\n" for time, s in enumerate(stresses))
    study = Study(tmp_path_factory.mktemp("report"), config, files)
    study.run()
    return study


def texts(study, name):
    """All that is written on a figure, after a check that it also comes as a PNG."""
    path = study.folder / "results" / "figures" / name
    with Image.open(f"{path}.png") as picture:
        assert picture.width == 1440
        assert picture.convert("L").getextrema()[0] < 100
    return [element.text.strip() for element in ElementTree.parse(f"{path}.svg").findall(".//{*}text")]


def test_plot_dataset(study):
    written = texts(study, f"datasets/{slug(LINE)}/fits")
    assert {LINE, "Synthetic tests", "least_squares: ok, recommended", "design curve", "5%"} <= set(written)
    written = texts(study, f"datasets/{slug(UNFIT)}/methods")
    assert {UNFIT, "failure"} <= set(written)
    assert not {"Synthetic tests", "least_squares"} & set(written)


def test_plot_overview(study):
    assert {LINE, UNFIT, "no curve", "Synthetic tests"} <= set(texts(study, "overview/strengths"))
    assert f"{LINE}/least_squares" in texts(study, "overview/curves")


def test_plot_traffic(study):
    written = texts(study, f"traffic/{slug(SITE)}/weights")
    assert {f"traffic {SITE}", "Synthetic traffic", "Gross weight", "Tandem"} <= set(written)
    assert "Tridem" not in written


def test_plot_bridge(study):
    written = texts(study, f"bridges/{slug(BRIDGE)}/{slug(DETAIL)}-{slug(SITE)}-assessment")
    assert {
        f"{BRIDGE} · {DETAIL} · {SITE}",
        CURVE,
        "Synthetic traffic",
        "β at an ADTT of 200",
    } <= set(written)


def test_plot_bridge_shows_the_inspections_and_the_plan(study):
    written = texts(study, f"bridges/old/inspected-{slug(SITE)}-inspections")
    assert {"past inspection", "with the past inspections", "with the plan", "without inspections"} <= set(
        written
    )


def test_workbook(study):
    book = openpyxl.load_workbook(study.folder / "results" / "tables.xlsx")
    assert set(book.sheetnames) == {
        "contents",
        "inputs",
        *(name.removesuffix(".csv") for name in study.tables()),
    }
    damage = dict(zip(*list(book["damage"].values)[:2], strict=True))
    assert (damage["bridge"], damage["life_years"]) == (BRIDGE, pytest.approx(LIFE))
    assert [(cell.value, cell.data_type) for cell in book["fits"]["A"][1:]] == [(LINE, "s"), (UNFIT, "s")]


def test_report(study):
    page = (study.folder / "results" / "report.html").read_text(encoding="utf-8")
    assert not re.search("<script|<img src=x|<b>not bold", page)
    assert all(
        text in html.unescape(page) for text in (LINE, UNFIT, SITE, BRIDGE, DETAIL, CURVE, "<b>not bold")
    )
    assert f"life {LIFE:.1f} years" in page


def test_report_in_a_browser(study):
    with chromium() as browser:
        report = Opened(browser, study.folder / "results" / "report.html")
        (bridge, detail, verdict, life, *_), _, _ = report.rows("#verdicts")
        assert (bridge, detail, verdict) == (BRIDGE, DETAIL, "fails")
        assert number(life) == pytest.approx(LIFE, abs=0.05)
        line, unfit = report.rows("#recommended")
        assert (line[4], unfit[:4]) == ("3.00", [UNFIT, "none", "unfit", "–"])
        inspected = study.table("reliability").set_index("detail").loc["inspected"]
        _, (*_, beta, _, why, outlook), gauged = report.rows("#verdicts")
        assert number(beta) == pytest.approx(inspected.beta_updated, abs=0.005)
        assert f"({inspected.beta_exact:.2f} without them)" in why
        assert "EN 1993-2's check fails" in why
        assert f"every {study.table('inspection_plans').interval_years.max():.0f} year" in outlook
        assert "short_record" in gauged[7]
        kinds = report.page.eval_on_selector_all("#warnings li", "all => all.map(one => one.className)")
        assert kinds == sorted(kinds, key=["doubt", "warning", "note"].index)
        assert not report.page.locator("#warnings li.note").first.is_visible()
        assert report.rows("#gauges")[0][0] == "flange"
        report.unfold()
        assert report.errors == report.broken_figures() == report.too_wide() == []
