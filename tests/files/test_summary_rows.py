import pytest

from spanlife import InputError
from spanlife.files.reader import read_table
from spanlife.files.settings import TableOptions
from spanlife.files.summary_rows import refuse_summary_rows

LINE = "Node,x,y\nN1,0,0\nN2,6,3\nmax,12,6\nN4,18,3\nN5,24,0\n"


def checked(folder, text, **options):
    (folder / "line.csv").write_text(text)
    table = read_table(folder / "line.csv", TableOptions(**options), lambda columns: True, "anything")
    refuse_summary_rows(table)
    return table


@pytest.mark.parametrize("end", ["Total,60,12", "\nSumme:,,12\nMax,24,6", ",60,12"])
def test_a_closing_summary_is_refused_with_the_last_row_that_works(tmp_path, end):
    with pytest.raises(InputError, match=r"row \d: .*12' is a total.*`last_row: 6`"):
        checked(tmp_path, LINE + end)
    assert len(checked(tmp_path, LINE + end, last_row=6)) == 5


def test_a_label_among_the_records_is_no_summary(tmp_path):
    assert len(checked(tmp_path, LINE)) == 5
