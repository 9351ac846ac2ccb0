import math

import openpyxl

from spanlife.results import workbook
from spanlife.results.step_file import Result

ABOUT = {"title": "=title", "seed": 1, "versions": {"spanlife": "1"}, "inputs": []}


def written(path, rows):
    workbook.write_workbook(Result({"parameters": rows}, ABOUT), path)
    return openpyxl.load_workbook(path)


def test_text_stays_text(tmp_path):
    texts = ["=1+1", "{=A1}", "@x", "007", "http://example.org", "<r>a & b</r>", " Šentvid ", "<script>"]
    book = written(tmp_path / "a.xlsx", [{"dataset": text} for text in texts])
    cells = [*book["parameters"]["A"][1:], book["contents"]["B1"]]
    assert [(cell.value, cell.data_type, cell.hyperlink) for cell in cells] == [
        (text, "s", None) for text in [*texts, "=title"]
    ]


def test_numbers_stay_numbers_and_no_number_stays_empty(tmp_path):
    values = [1 / 3, 0, False, None, math.nan, math.inf]
    sheet = written(tmp_path / "a.xlsx", [{"value": value} for value in values])["parameters"]
    assert [cell.value for cell in sheet["D"]] == ["value", 1 / 3, 0, False, None, None, "inf"]


def test_a_table_too_long_for_a_sheet_continues_on_the_next(tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "SHEET_ROWS", 2)
    book = written(tmp_path / "a.xlsx", [{"value": value} for value in range(5)])
    parts = [
        [cell.value for cell in book[name]["D"][1:]]
        for name in ("parameters", "parameters 2", "parameters 3")
    ]
    assert parts == [[0, 1], [2, 3], [4]]


def test_equal_tables_give_equal_files(tmp_path):
    for name in ("a.xlsx", "b.xlsx"):
        written(tmp_path / name, [{"value": 1}])
    assert (tmp_path / "a.xlsx").read_bytes() == (tmp_path / "b.xlsx").read_bytes()
