"""The worked examples of the pages on reliability, inspections and decks give the numbers that they print."""

import re

import pytest
import yaml

from tests.conftest import ROOT
from tests.rules.harness import Study

pytestmark = pytest.mark.xdist_group("reliability_pages")

PAGES = {
    "methods/reliability.md": "bridges/underpass/lorries/details/flange",
    "inspections.md": "bridges/old_bridge/lorries/details/cover_plate",
    "methods/girder.md": "bridges/viaduct/fatigue_lorries/deck",
}


def worked_example(page):
    return (ROOT / "docs" / page).read_text().split("## A worked example")[1].split("\n## ")[0]


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    config = {}
    for page in PAGES:
        for section, entries in yaml.safe_load(
            worked_example(page).split("```")[1].removeprefix("yaml")
        ).items():
            config[section] = config.get(section, {}) | entries
    study = Study(tmp_path_factory.mktemp("pages"), config)
    files = [
        f"results/work/{folder}/{step}.json"
        for folder in PAGES.values()
        for step in ("damage", "reliability")
    ]
    study.run(*files[:-1])  # the deck's page prints no β
    return study


@pytest.mark.parametrize("page", PAGES)
def test_each_printed_result_is_the_studys(study, page):
    """A result is printed as | `table` | `column` | value |, and belongs to that table's first row."""
    printed = re.findall(r"^\| `(\w+)` \| `(\w+)` \| ([\d.,]+)", worked_example(page), re.M)
    assert len(printed) >= 4
    for table, column, text in printed:
        step = "reliability" if table in ("reliability", "inspection_plans") else "damage"
        value = study.result(f"{PAGES[page]}/{step}.json").tables[table][0][column]
        assert f"{value:,.{len(text.partition('.')[2])}f}" == text, column
