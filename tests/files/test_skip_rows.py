"""`skip_rows` gets past one bad row in every kind of table, and the message that names it is exact."""

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from spanlife import InputError
from spanlife.core.caveat import Severity
from spanlife.files import from_text, text_file
from spanlife.files.reader import read_batches, read_tables
from tests.files.test_reader import read, save_workbook, weights

CELLS = ["10", "20", "heavy", "40", "50", "60"]


def as_text(path):
    path.write_text("time;weight\n" + "".join(f"{n};{cell}\n" for n, cell in enumerate(CELLS)))


def as_workbook(path):
    save_workbook(path, {"A": [["time", "weight"], *enumerate(CELLS)]})


def as_parquet(path):
    pq.write_table(pa.table({"time": range(6), "weight": CELLS}), path)


@pytest.mark.parametrize("reader", [read_tables, read_batches])
@pytest.mark.parametrize(("save", "row"), [(as_text, 4), (as_workbook, 4), (as_parquet, 3)])
def test_the_advised_row_is_left_out_and_listed(tmp_path, save, row, reader):
    save(path := tmp_path / "table")
    with pytest.raises(InputError, match=rf"row {row}.*`skip_rows: \[{row}\]`"):
        [weights(table) for table in read(path, reader=reader)]
    (table,) = read(path, reader=reader, skip_rows=row)
    assert weights(table) == [10, 20, 40, 50, 60]
    (listed,) = table.caveats
    assert listed.severity == Severity.NOTE and f"leaves out row {row}" in listed.text


def test_a_long_file_skips_rows_in_any_of_its_batches(tmp_path, monkeypatch):
    monkeypatch.setattr(text_file, "BLOCK_CHARACTERS", 600)
    monkeypatch.setattr(from_text, "_FAST_FROM", 100)
    text = "time,weight\n" + "".join(f"{row},{row}\n" for row in range(2, 900))
    tables = read(tmp_path / "long.csv", text, read_batches, skip_rows=[2, 450, 899])
    assert [weight for table in tables for weight in weights(table)] == [*range(3, 450), *range(451, 899)]


def test_a_row_of_the_header_can_be_skipped(tmp_path):
    table = read(tmp_path / "t.csv", "time,weight\ns,t\n1,10\n2,20\n", skip_rows=[2])
    assert weights(table) == [10, 20]


def test_rows_are_skipped_in_the_named_sheet_only(tmp_path):
    rows = [["time", "weight"], *enumerate(CELLS)]
    save_workbook(path := tmp_path / "w.xlsx", {"A": rows, "B": [rows[0], *enumerate(range(3))]})
    with pytest.raises(InputError, match=r"`skip_rows: \{'w.xlsx/A': \[4\]\}`"):
        [weights(table) for table in read(path, reader=read_tables, sheet="*")]
    tables = read(path, reader=read_tables, sheet="*", skip_rows={"w.xlsx/A": [4]})
    assert list(map(len, tables)) == [5, 3]


def test_a_row_that_is_not_there_is_a_doubt(tmp_path):
    as_text(path := tmp_path / "t.csv")
    assert [caveat.code for caveat in read(path, skip_rows=[40]).caveats] == [
        "rows_skipped",
        "unused_setting",
    ]


def test_a_column_of_words_is_not_to_be_skipped_row_by_row(tmp_path):
    with pytest.raises(InputError, match="the right column"):
        weights(read(tmp_path / "t.csv", "time,weight,x\n1,a,1\n2,b,1\n3,c,1\n"))


def test_a_row_of_units_may_hold_numbers(tmp_path):
    table = read(tmp_path / "t.csv", "time,weight,factor\n60,[t],2.1\n1,10,1\n2,20,1\n")
    assert weights(table) == pytest.approx([98.1, 196.2])
    assert "Row 2 is taken as units, and its '60', '2.1' is not read." in table.notes


def test_lost_bytes_spoil_only_their_own_cell(tmp_path):
    text = "time,weight\n1,10\0\n2,2\0\0\0\0" + "5\n3,30\n"
    with pytest.raises(InputError, match=r"row 3.*`skip_rows: \[3\]`"):
        weights(read(tmp_path / "t.csv", text))
    assert weights(read(tmp_path / "t.csv", skip_rows=[3])) == [10, 30]
