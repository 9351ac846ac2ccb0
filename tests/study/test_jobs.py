"""Snakemake reruns a job when its arguments change: which jobs does each setting reach?"""

import json
import re
import shlex

import pytest
from snakemake.iocontainers import Wildcards

from spanlife.results.layout import SLUG, slug
from spanlife.study.fingerprint import Checksums, dependencies
from spanlife.study.jobs import _pieces
from spanlife.study.running import plan
from tests.rules.harness import Study
from tests.study.small import small_study

DETAIL = {"bridge": "road", "traffic": "site", "detail": "coded"}
DECK = {"bridge": "deck", "traffic": "fleet"}
DATASET = {"dataset": "b"}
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


def arguments(overrides):
    jobs = plan([], overrides)
    return {name: getattr(jobs, name.split()[0])(Wildcards(fromdict=w)) for name, w in JOBS.items()}


@pytest.mark.parametrize(
    ("key", "value", "reached"),
    [
        ("title", "Another", []),
        ("datasets.b.note", "From the laboratory", []),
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
def test_a_setting_reaches_only_the_jobs_that_use_it(tmp_path, monkeypatch, key, value, reached):
    monkeypatch.chdir(Study(tmp_path, *small_study(deck=True)).folder)
    for part in reversed(key.split(".")):
        value = {part: value}
    before, after = arguments({}), arguments(value)
    assert [name for name in JOBS if before[name] != after[name]] == reached


def test_steps_depend_on_their_own_code_and_data():
    def names(script, *modules):
        return {"/".join(path.parts[-2:]) for path in dependencies(script, *modules)}

    assert {"bridge/crossing.py", "damage/rainflow.py"} <= names("cross")
    assert not any(name.startswith(("methods/", "report/")) for name in names("cross"))
    assert not any(name.startswith(("traffic/", "bridge/", "report/")) for name in names("fit"))
    assert "methods/weibull.py" in names("fit", "spanlife.resistance.methods.weibull.stussi")
    assert "formats/mon.py" in names("parse_traffic", "spanlife.traffic.formats.*")
    assert any(name.startswith("templates/") for name in names("report"))
    assert "reliability/variables.yaml" in names("girder_reliability")


def test_checksums_are_sha256_and_survive_a_damaged_store(tmp_path):
    (tmp_path / "store").write_text("{broken")
    (tmp_path / "file").write_text("abc")
    assert Checksums(tmp_path / "store")(tmp_path / "file").startswith("ba7816bf8f01cfea")  # FIPS 180-2


def test_slugs_are_plain_and_distinct():
    names = ["a", "A", "a ", "../a", "/a", "á", "-a", "$(a)", "桥", "梁", "a" * 300, "a" * 301, ".", ".."]
    slugs = [slug(name) for name in names]
    assert len(set(slugs)) == len(names)
    assert all(re.fullmatch(SLUG, one) and len(one) < 60 for one in slugs)


def test_long_settings_are_cut_into_arguments_and_join_again():
    settings = {"values": [-index for index in range(60_000)], "text": "-" * 70_000}
    pieces = shlex.split(shlex.join(_pieces(json.dumps(settings))))
    assert json.loads("".join(pieces)) == settings
    assert max(map(len, pieces)) < 128_000
    assert not any(piece.startswith("-") for piece in pieces)
