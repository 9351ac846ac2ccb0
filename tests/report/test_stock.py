"""The ranking of a stock, from invented results."""

from spanlife.core.caveat import Caveat
from spanlife.report.page import render
from spanlife.results.assemble import assemble
from spanlife.results.step_file import Result
from tests.report.pages import Opened, chromium, number
from tests.results.judging import case, detail

ABOUT = {"title": "Stock", "seed": 1, "versions": {"spanlife": "1"}, "config": {}, "inputs": []}
FIRST_RUN = Result(data={"previous": None})


def stock(count):
    """Each detail's margin follows from its life, as on a slope of 3. The last row could not be read."""
    lives = {f"b{place}": 10 + 37 * place % count for place in range(count)}
    results = [
        case(
            life,
            4,
            "meets target",
            {"stress_margin": (life / 50) ** (1 / 3)},
            {"stress_margin": 9},
            bridge=name,
        )
        for name, life in lives.items()
    ]
    subjects = [detail(name, stock=True, basis="assumed dimensions") for name in [*lives, "<b>bad</b>"]]
    unread = Caveat.doubt("not_assessed", "stock.csv, row 7: `spans` is no number.").about(
        bridge="<b>bad</b>"
    )
    return assemble([*results, Result(caveats=[unread])], ABOUT | {"subjects": subjects})


def test_the_most_urgent_come_first_and_a_bad_row_is_named(tmp_path):
    (tmp_path / "report.html").write_text(render(stock(150), FIRST_RUN, []), encoding="utf-8")
    with chromium() as browser:
        report = Opened(browser, tmp_path / "report.html")
        rows = report.rows("#stock")
        assert "The stock: 40 fail, 1 has no verdict, 110 pass" in report.page.inner_text("#summary")
        assert [row[3] for row in rows] == ["fails"] * 40 + ["no verdict"] + ["passes"] * 110
        bad = rows.pop(40)
        assert (bad[1], "stock.csv, row 7" in bad[8]) == ("<b>bad</b>", True)
        assert [number(row[6]) for row in rows] == list(range(10, 160))
        assert all("assumed dimensions" in row[8] for row in rows)
        assert report.page.locator("#warnings").bounding_box()["y"] < 900
        assert report.errors == report.too_wide() == []


def test_thirty_thousand_details_stay_under_ten_megabytes():
    study = stock(1)
    wordy = study.tables["verdicts"][0] | {"reason": "A doubt with <markup> & β. " * 20}
    study.tables["verdicts"] = [wordy | {"detail": f"d{rank}", "rank": rank} for rank in range(30_000, 0, -1)]
    page = render(study, FIRST_RUN, [])
    assert 1e6 < len(page.encode()) < 10e6
    assert (">d1<" in page, ">d30000<" in page, "All 30,000 details are in" in page) == (True, False, True)
