import numpy as np
import pytest

from spanlife import InputError
from spanlife.results.collect import collect, write_tables
from spanlife.results.step_file import Result, read_result, write_result


def test_a_result_file_returns_what_was_stored(tmp_path):
    array = np.arange(6, dtype=np.int16).reshape(2, 3).T
    write_result(tmp_path / "r", Result({"t": [{"x": np.float64(0.1), "y": np.True_}]}, {"a": array}, ["w"]))
    result = read_result(tmp_path / "r")
    assert (result.tables, result.warnings) == ({"t": [{"x": 0.1, "y": True}]}, ["w"])
    np.testing.assert_array_equal(result.data["a"], array, strict=True)


def test_a_result_file_of_another_version_is_refused(tmp_path):
    (tmp_path / "r").write_text('{"format_version": 2}')
    with pytest.raises(InputError, match="format version 2"):
        read_result(tmp_path / "r")


def test_rows_say_what_is_synthetic_or_assumed():
    subjects = [
        {"dataset": "sim", "basis": "synthetic tests"},
        {"traffic": "fleet", "basis": "synthetic traffic"},
        {"bridge": "b", "detail": "guess", "basis": "assumed dimensions"},
    ]
    rows = {"damage": [{"curve": "sim/weibull"}, {"curve": "greiner"}]}
    results = [
        Result(rows, labels={"bridge": "b", "detail": "guess", "traffic": "fleet"}),
        Result(rows, labels={"bridge": "b", "detail": "known", "traffic": "site"}),
    ]
    assert [row["basis"] for row in collect(results, subjects)["damage"]] == [
        "synthetic tests; synthetic traffic; assumed dimensions",
        "synthetic traffic; assumed dimensions",
        "synthetic tests",
        "",
    ]


def test_cells_missing_numbers_are_empty_and_formulas_are_text(tmp_path):
    row = {"a": float("nan"), "b": None, "c": -1.5, "d": "=A1", "e": "@x", "f": 'say "so", then'}
    write_tables(collect([Result({"t": [row]})]), tmp_path / "tables")
    assert (
        tmp_path / "tables/t.csv"
    ).read_text() == 'a,b,c,d,e,f,basis\n,,-1.5,\'=A1,\'@x,"say ""so"", then",\n'
    assert (tmp_path / "tables/traffic.csv").read_text() == "traffic,records,kept,days,adtt,basis\n"
