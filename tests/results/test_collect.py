import csv

import numpy as np
import pytest

from spanlife import InputError
from spanlife.core.caveat import Caveat
from spanlife.results.assemble import assemble
from spanlife.results.collect import collect
from spanlife.results.csv_files import write_tables
from spanlife.results.manual import manual
from spanlife.results.step_file import Result, read_result, write_result
from spanlife.results.tables import GROUPS, TABLES
from tests.conftest import ROOT

LABELS = {"bridge": "b", "detail": "d", "traffic": "site"}


def test_a_result_file_returns_what_was_stored(tmp_path):
    array = np.arange(6, dtype=np.int16).reshape(2, 3).T
    caveats = [Caveat.note("code", "Text.").about(adtt=5.0)]
    tables = {"t": [{"x": np.float64(0.1), "y": np.True_}]}
    write_result(tmp_path / "r", Result(tables, {"a": array}, caveats=caveats))
    result = read_result(tmp_path / "r")
    assert (result.tables, result.caveats) == ({"t": [{"x": 0.1, "y": True}]}, caveats)
    np.testing.assert_array_equal(result.data["a"], array, strict=True)


def test_a_result_file_of_another_version_is_refused(tmp_path):
    (tmp_path / "r").write_text('{"format_version": 99}')
    with pytest.raises(InputError, match="format version 99"):
        read_result(tmp_path / "r")


def test_rows_say_what_is_synthetic_or_assumed():
    curves = {"curves": ["sim/weibull", "greiner"]}
    subjects = [
        {"dataset": "sim", "basis": "synthetic tests"},
        {"traffic": "fleet", "basis": "synthetic traffic"},
        {"bridge": "b", "detail": "guess", "basis": "assumed dimensions", "sources": ["fleet"]} | curves,
        {"bridge": "b", "detail": "known", "basis": "", "sources": ["site"]} | curves,
    ]
    rows = {"damage": [{"curve": "sim/weibull"}, {"curve": "greiner"}]}
    results = [
        Result(rows, labels={"bridge": "b", "detail": "guess", "traffic": "fleet"}),
        Result(rows, labels={"bridge": "b", "detail": "known", "traffic": "site"}),
    ]
    tables = assemble(results, {"subjects": subjects}).tables
    assert [row["basis"] for row in tables["damage"]] == [
        "synthetic tests; synthetic traffic; assumed dimensions",
        "synthetic traffic; assumed dimensions",
        "synthetic tests",
        "",
    ]
    assert [row["basis"] for row in tables["verdicts"]] == [row["basis"] for row in tables["damage"][::2]]


def test_caveats_are_listed_once_gravest_first_and_repeated_beside_the_lives_that_they_concern():
    weak = Caveat.warning("weak", "Weak.")
    results = [
        Result(
            {"recommendations": [{"method": "stussi"}]},
            labels={"dataset": "a"},
            caveats=[weak.about(method="stussi"), Caveat.note("other", "Other.").about(method="weibull")],
        ),
        Result(labels={"dataset": "a"}, caveats=[weak.about(method="stussi")]),
        Result(labels={"traffic": "site"}, caveats=[Caveat.doubt("short", "Short.")]),
        Result({"damage": [{"curve": "a/recommended"}, {"curve": "greiner"}]}, labels=LABELS),
    ]
    tables = assemble(results, {"subjects": [{"bridge": "b", "detail": "d", "basis": ""}]}).tables
    assert [(row["severity"], row["code"], row.get("method")) for row in tables["warnings"]] == [
        ("doubt", "short", None),
        ("warning", "weak", "stussi"),
        ("note", "other", "weibull"),
    ]
    assert [row["warnings"] for row in tables["damage"]] == ["Weak. Short.", "Short."]


def test_an_undeclared_column_raises():
    with pytest.raises(KeyError, match="'damage' declares no column lief"):
        collect([Result({"damage": [{"lief": 1}]})])


def test_missing_numbers_are_empty_formulas_are_text_and_every_table_has_its_columns(tmp_path):
    row = {
        "dataset": "=A1",
        "method": "@x",
        "parameter": 'say "so", then',
        "value": -1.5,
        "lower": float("nan"),
    }
    write_tables({"parameters": [row]}, tmp_path / "tables")
    assert (tmp_path / "tables/parameters.csv").read_text() == (
        'dataset,method,parameter,value,lower,upper,basis\n\'=A1,\'@x,"say ""so"", then",-1.5,,,\n'
    )
    headers = {path.stem: next(csv.reader(path.read_text().splitlines())) for path in tmp_path.glob("*/*")}
    assert headers == {name: list(table.columns) for name, table in TABLES.items()}


def test_no_table_or_column_is_declared_twice():
    assert len(TABLES) == sum(map(len, GROUPS.values()))
    assert [name for name, table in TABLES.items() if len(table.columns) != len(table.declared) + 1] == []


def test_the_manuals_page_on_the_tables_is_current():
    assert (ROOT / "docs" / "results.md").read_text(encoding="utf-8") == manual(), "run `make docs`"
