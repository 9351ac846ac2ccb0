"""Snakemake reruns a job when its arguments change: which jobs does each setting reach?"""

import re

import pytest
from snakemake.api import SnakemakeApi
from snakemake.iocontainers import Wildcards
from snakemake.settings.types import ConfigSettings, ResourceSettings

from spanlife.resistance.methods import METHODS
from spanlife.results.layout import SLUG, slug
from spanlife.study.config import Bridge, Dataset, Detail, Traffic
from tests.rules.harness import Study
from tests.study.small import small_study

DETAIL = {"bridge": "road", "traffic": "site", "detail": "coded"}
DECK = {"bridge": "deck", "traffic": "fleet"}
DATASET = {"dataset": "b"}
ENTRIES = ["datasets.b", "traffic.site", "bridges.road", "bridges.road.details.coded", "bridges.deck"]
JOBS = {
    **dict.fromkeys(["ingest_tests", "quantiles", "design_curves", "recommend", "compare_curves"], DATASET),
    "fit least_squares": {"dataset": "b", "method": "least_squares"},
    "fit weibull": {"dataset": "b", "method": "weibull"},
    "parse_traffic": {"traffic": "site", "file": slug("wim/1.xml")},
    "filter_traffic": {"traffic": "site"},
    "generate_traffic": {"traffic": "fleet"},
    **dict.fromkeys(["cross", "damage", "reliability"], DETAIL),
    **dict.fromkeys(["cross_deck", "girder_damage", "girder_reliability"], DECK),
}
CODES = {"code_checks": DETAIL}


def arguments(study, overrides, jobs=JOBS):
    """Each job's arguments, as the real rules give them."""
    with SnakemakeApi() as api:
        settings = ResourceSettings(cores=1), ConfigSettings(config=overrides)
        workflow = api.workflow(
            *settings, workdir=study.folder, snakefile=study.folder / "Snakefile"
        )._workflow
        return {
            name: workflow.get_rule(name.split()[0]).params.job(Wildcards(fromdict=w))
            for name, w in jobs.items()
        }


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    study = Study(tmp_path_factory.mktemp("jobs"), *small_study(deck=True))
    study.arguments = arguments(study, {})
    return study


@pytest.mark.parametrize(
    ("key", "value", "reached"),
    [
        ("title", "Another", []),
        ("datasets.b.note", "From the laboratory", []),
        *((f"{entry}.accept", ["implausible_spans"], []) for entry in ENTRIES),
        ("datasets.a.knee_cycles", 1e6, []),
        ("datasets.b.knee_cycles", 1e6, ["fit least_squares"]),
        ("datasets.b.tensile_strength", 400, []),
        ("datasets.b.runout_cycles", 1e7, ["ingest_tests"]),
        ("datasets.b.compare", ["greiner"], ["compare_curves"]),
        ("traffic.site.filters", "brazil", ["filter_traffic"]),
        ("traffic.site.format", "siwim_xml", ["parse_traffic"]),
        ("traffic.fleet.days", 2, ["generate_traffic"]),
        ("bridges.road.adtt", [100], ["damage", "reliability"]),
        ("bridges.road.strength_factor", 1.35, ["damage"]),
        ("bridges.road.dynamic_factor", 1.2, ["cross"]),
        ("bridges.road.details.coded.at", 8, ["cross"]),
        ("bridges.road.details.coded.curves", ["en1993_80"], ["damage", "reliability"]),
        ("bridges.deck.deck.bars.count", 14, ["girder_damage", "girder_reliability"]),
        ("bridges.road.reliability.target", 3.8, ["reliability"]),
        ("reliability.target", 3.8, ["reliability", "girder_reliability"]),
    ],
)
def test_a_setting_reaches_only_the_jobs_that_use_it(study, key, value, reached):
    for part in reversed(key.split(".")):
        value = {part: value}
    before, after = study.arguments, arguments(study, value)
    assert [name for name in JOBS if before[name] != after[name]] == reached


@pytest.mark.parametrize(
    ("entry", "otherwise"),
    [
        (Dataset, {"files", "synthetic"}),
        (Traffic, {"files", "synthetic"}),
        (Bridge, {"assumed", "details", "traffic", "reliability"}),
        (Detail, {"assumed", "measured", "channel"}),
    ],
)
def test_no_setting_is_left_out_of_every_job(study, monkeypatch, entry, otherwise):
    """The keys in `otherwise` choose jobs or label results, or belong to the gauges' rules."""
    passed, dump = set(), entry.model_dump

    def witness(self, **options):
        passed.update(options.get("include") or ())
        return dump(self, **options)

    monkeypatch.setattr(entry, "model_dump", witness)
    arguments(study, {}, JOBS | {f"fit {name}": DATASET | {"method": name} for name in METHODS} | CODES)
    assert entry.model_fields.keys() - passed - otherwise <= {"accept", "note"}


def test_slugs_are_plain_and_distinct():
    names = ["a", "A", "a ", "../a", "/a", "á", "-a", "$(a)", "桥", "梁", "a" * 300, "a" * 301, ".", ".."]
    slugs = [slug(name) for name in names]
    assert len(set(slugs)) == len(names)
    assert all(re.fullmatch(SLUG, one) and len(one) < 60 for one in slugs)


def test_settings_beyond_a_command_lines_limit_reach_the_step(tmp_path):
    study = Study(tmp_path, {"title": "long" * 50_000})
    study.run("results/tables/fits.csv")
    assert study.result("study.json").data["title"] == study.config["title"]
