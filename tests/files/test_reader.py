import datetime
import gzip

import numpy as np
import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import xlwt

from spanlife import InputError
from spanlife.files import from_text, text_file
from spanlife.files.reader import NoTable, read_batches, read_table, read_tables
from spanlife.files.settings import TableOptions


def wanted(columns):
    return {"time", "weight"} <= {column.name for column in columns}


def read(path, content=None, reader=read_table, **options):
    if content is not None:
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return reader(path, TableOptions.parse(options), wanted, "a time and a weight")


def weights(table):
    return table.quantity(table.find("weight"), "force", default="kN").tolist()


def times(table):
    return table.dates(table.find("time")).astype(str).tolist()


def save_workbook(path, sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return book


@pytest.fixture
def path(tmp_path):
    return tmp_path / "table.dat"  # the content tells the format, never the name


@pytest.fixture
def small_blocks(monkeypatch):
    monkeypatch.setattr(text_file, "BLOCK_CHARACTERS", 600)
    monkeypatch.setattr(from_text, "_FAST_FROM", 100)


SPELLINGS = """2013-08-21 14:05:09|2013-08-21T14:05:09|2013-08-21T14:05:09Z|2013/08/21 14:05:09.000
21.08.2013 14:05:09|21.8.13 14:05:09|21/08/2013 14:05:09,0|21-08-2013 14.05.09|8/21/2013 2:05:09 PM
21-AUG-2013 14:05:09|Aug 21, 2013 2:05:09 p.m.|Wed Aug 21 14:05:09 2013|21 août 2013 14h05m09
21. August 2013, 14:05:09 Uhr|21 de agosto de 2013 14:05:09|20130821140509|20130821_140509
2013-08-21-14-05-09-000|1377093909|1377093909000|41507.586909722|2013-08-21 14:05:09+02:00
21st August 2013 14:05:09|Wednesday, 21 August 2013 14:05:09"""


@pytest.mark.parametrize("text", SPELLINGS.replace("\n", "|").split("|"))
def test_dates_in_their_usual_spellings(path, small_blocks, text):
    content = "time;weight\n" + f"{text};5\n" * 12
    assert set(times(read(path, content))) == {"2013-08-21T14:05:09.000"}
    assert {time for batch in read(path, reader=read_batches) for time in times(batch)} == {
        "2013-08-21T14:05:09.000"
    }


def test_a_date_and_a_time_in_two_columns(path):
    table = read(path, "time;clock;weight\n21/08/2013;12:30 AM;1\n22/08/2013;1405;1\n23/08/2013;0,5;1\n;;1")
    expected = ["2013-08-21T00:30:00.000", "2013-08-22T14:05:00.000", "2013-08-23T12:00:00.000", "NaT"]
    assert table.dates(table.find("time"), table.find("clock")).astype(str).tolist() == expected


def test_summer_time_makes_no_gap(path):
    table = read(path, "time,weight\n2024-03-31T01:59:00+01:00,1\n2024-03-31T03:00:00+02:00,1\n")
    assert times(table) == ["2024-03-31T01:59:00.000", "2024-03-31T02:00:00.000"]


def test_day_or_month_first_is_asked_for(path):
    content = "time;weight\n01/02/2024;5\n02/02/2024;6\n"
    with pytest.raises(InputError, match="date_order: dmy"):
        times(read(path, content))
    assert times(read(path, date_order="dmy"))[0][:10] == "2024-02-01"
    assert times(read(path, date_order="mdy"))[0][:10] == "2024-01-02"
    assert times(read(path, content + "02/13/2024;7\n"))[0][:10] == "2024-01-02"


def test_a_thousand_or_not_is_asked_for(path):
    with pytest.raises(
        InputError, match=r"row 2, column 'weight': is '1\.234' 1\.234 or 1234\?.*`decimal: comma`"
    ):
        weights(read(path, "time;weight;other\n1;1.234;7\n2;17;8\n"))
    assert weights(read(path, decimal="point")) == [1.234, 17]
    assert weights(read(path, decimal=",")) == [1234, 17]
    assert weights(read(path, "time;weight;other\n1;1.234;7,5\n2;17;8\n")) == [1234, 17]
    assert weights(read(path, "time;weight;other\n1;1.234;7,5\n2;1.5;8\n")) == [1.234, 1.5]


def test_the_last_row_settles_the_first_batch(path, small_blocks):
    content = "time;weight\n" + "01/02/2024 10:00:00;1.234\n" * 300 + "13/02/2024 10:00:00;0,5\n"
    batches = list(read(path, content, read_batches))
    assert len(batches) > 5
    assert (times(batches[0])[0], weights(batches[0])[0]) == ("2024-02-01T10:00:00.000", 1234)


@pytest.mark.parametrize(("separator", "mark"), [(",", "."), (";", ","), ("\t", ".")])
def test_batches_give_what_was_written_with_its_row_numbers(path, small_blocks, separator, mark):
    start, lines, expected = datetime.datetime(2020, 3, 30), ["# site 4", f"time{separator}weight [t]"], []
    for i in range(400):
        if i % 97 == 50:
            lines += ["", "# restart", lines[1], separator]
        time, weight = start + datetime.timedelta(seconds=1234.567 * i), "" if i == 9 else f"{i / 8}"
        lines.append(f"{time:%d/%m/%Y %H:%M:%S.%f}{separator}{weight.replace('.', mark)}")
        expected.append((len(lines), time.isoformat(timespec="milliseconds"), float(weight or "nan") * 9.81))
    batches = list(read(path, gzip.compress("\r\n".join(lines).encode("utf-16")), read_batches))
    assert {isinstance(batch.cells[0], list) for batch in batches} == {True, False}
    np.testing.assert_equal(
        [row for one in batches for row in zip(one.rows, times(one), weights(one), strict=True)], expected
    )


def test_letters_are_refused_with_their_place_or_left_as_nan(path, small_blocks):
    content = "time,weight\n" + "1,2\n" * 100 + "1,2O\n1,n/a\n"
    for table in (read(path, content), next(read(path, reader=read_batches))):
        column = table.find("weight")
        with pytest.raises(InputError, match="row 102, column 'weight': '2O' is not a number"):
            table.numbers(column)
        assert np.flatnonzero(
            np.isnan(table.numbers(column, strict=False)) & ~table.empty(column)
        ).tolist() == [100]


def test_units_of_cell_setting_and_header(path):
    table = read(path, "time,weight (kg)\n1,1000\n2,2 t\n")
    assert weights(table) == pytest.approx([9.81, 19.62])
    assert table.quantity(table.find("weight"), "force", unit="kN").tolist() == pytest.approx([1000, 19.62])
    with pytest.raises(InputError, match="'stone' is no unit of force"):
        weights(read(path, "time,weight (stone)\n1,1000\n"))


def test_the_settings_override_detection(path):
    table = read(
        path, "čas;time;weight\nx;1;2\n".encode("cp1250"), encoding="cp1250", separator=";", header_row=1
    )
    assert table.columns[0].header == "čas"
    with pytest.raises(NoTable, match=r"The likeliest has 'a', 'b'\. Needed: a time and a weight"):
        read(path, "a,b\n1,2\n")
    with pytest.raises(InputError, match="unknown encoding 'rot13'"):
        read(path, encoding="rot13")


def test_xlsx_xls_and_parquet_give_the_same(path):
    when = [datetime.datetime(2013, 8, 1, 6, 30, 15, 250_000), datetime.datetime(2013, 8, 2)]
    rows = [["Time", "Weight [t]"], [when[0], 10], [when[1], 0.1]]

    def check():
        for table in (read(path), *read(path, reader=read_batches)):
            assert times(table) == ["2013-08-01T06:30:15.250", "2013-08-02T00:00:00.000"]
            assert weights(table) == pytest.approx([98.1, 0.981], rel=1e-12)

    save_workbook(path, {"Notes": [["Site", 4]], "Data": [["Title"], [], *rows]})
    check()
    book = xlwt.Workbook()
    sheet = book.add_sheet("Data")
    for r, row in enumerate(rows):
        sheet.write(r + 3, 2, row[0], xlwt.easyxf(num_format_str="DD/MM/YYYY hh:mm"))
        sheet.write(r + 3, 3, row[1])
    book.save(str(path))
    xls = read(path)
    assert (xls.rows.tolist(), xls.find("weight").letter, weights(xls)[0]) == (
        [5, 6],
        "D",
        pytest.approx(98.1),
    )
    assert times(xls)[0][:19] == "2013-08-01T06:30:15"
    pq.write_table(
        pa.table({"Time": when, "Weight [t]": pa.array([10, 0.1], pa.float32()), "x": [[1], [2]]}), path
    )
    check()


def test_choosing_among_sheets(path):
    book = save_workbook(path, {name: [["time", "weight"], [1, n]] for n, name in enumerate(["May", "June"])})
    with pytest.raises(InputError, match=r"'May', 'June' all have the needed columns.*`sheet: May`"):
        read(path)
    assert weights(read(path, sheet="june")) == weights(read(path, sheet=2)) == [1]
    assert [weights(table) for table in read(path, reader=read_tables, sheet="*")] == [[0], [1]]
    with pytest.raises(InputError, match=r"no sheet 'Juno'.*Did you mean 'June'"):
        read(path, sheet="Juno")
    book.create_sheet("Form").append(["time", "weight"])
    book["May"].sheet_state = "hidden"
    book.active = 1
    book.save(path)
    assert read(path).notes[0] == "Sheet 'June' of a workbook (not read: 'May', 'Form')."


def test_a_sheet_that_cannot_be_pooled_is_a_warning(path):
    save_workbook(path, {"May": [["time", "weight"], [1, 5]], "June": [["time", "wieght"], *[[1, 5]] * 3]})
    assert "sheet 'June' is hidden or lacks the columns" in read(path, sheet="*").caveats[0].text


def test_merged_cells_and_csv_in_one_column(path):
    book = save_workbook(path, {"A": [["time", "weight"], [1, 7], [2], [3, 8]]})
    book["A"].merge_cells("B2:B3")
    book.save(path)
    assert weights(read(path)) == [7, 7, 8]
    save_workbook(path, {"A": [["time;weight"], ["1;7,5"]]})
    assert weights(read(path)) == [7.5]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (gzip.compress(b"time,weight\n1,2\n")[:-6], "gzip file is damaged"),
        (b"PK\x03\x04 and no more", "workbook is damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "not a workbook that can be read"),
        (b"PAR1 and no more", "not a Parquet file"),
        (b"%PDF-1.7", "is a PDF"),
    ],
    ids=["gzip", "xlsx", "xls", "parquet", "pdf"],
)
def test_damaged_files_are_refused(path, content, message):
    with pytest.raises(InputError, match=message):
        read(path, content)
