import warnings

import numpy as np
import openpyxl
import pandas as pd
import pytest

import spanlife
from spanlife import InputError
from spanlife.resistance.reading.datasets import series_names
from spanlife.resistance.reading.settings import ReadOptions


def quietly(files, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)
        return spanlife.read_tests(files, **options)


def as_pandas_reads(path):
    frame = pd.read_csv(path).astype(float)
    return frame.assign(runout=frame["runout"] == 1)


@pytest.fixture
def write(tmp_path):
    def write(text, name="tests.csv"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return write


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ["german_bridges.csv", "stahring.csv"])
def test_the_example_files(example_tests, name):
    tests = spanlife.read_tests(example_tests / name)
    pd.testing.assert_frame_equal(tests, as_pandas_reads(example_tests / name))
    assert "Text in utf-8, separated by commas." in tests.attrs["notes"][str(example_tests / name)]


def test_every_saved_form_gives_the_stahring_tests(shared):
    files = sorted((shared / "tests" / "as_saved").iterdir())
    assert len(files) >= 7
    for path in files:
        expected = as_pandas_reads(shared / "tests" / "stahring.csv")
        pd.testing.assert_frame_equal(quietly(path), expected, check_exact=True, obj=path.name)


def test_every_public_file(shared):
    public = (shared / "tests" / "public").iterdir()
    files = sorted(path for path in public if "variable_amplitude" not in path.name)  # that one lists names
    assert len(files) >= 8
    for path in files:
        tests = quietly(path)
        pd.testing.assert_frame_equal(tests, as_pandas_reads(path)[["stress", "cycles", "runout"]])
        said = " ".join(tests.attrs["warnings"])
        assert ("`runout_cycles: 10000000`" in said) == ("rebar" in path.name), path.name
        assert ("2,368 different values" in said) == ("weld_series" in path.name)
        assert ("above 10,000 MPa" in said) == ("weld_series" in path.name)
        assert ("may be ratios" in said) == ("holmen" in path.name)


def test_unflagged_tests_at_a_round_number(write):
    path = write("stress,cycles\n200,100000\n150,1234567\n90,5000012\n85,5000000\n80,5000031\n")
    with pytest.warns(UserWarning, match=r"3 tests end at or just past 5,000,000.*`runout_cycles: 5000000`"):
        assert not spanlife.read_tests(path)["runout"].any()
    tests = spanlife.read_tests(path, runout_cycles="5e6")
    assert (tests["runout"].tolist(), tests.attrs["warnings"]) == ([False, False, True, True, True], [])


def test_a_runout_without_a_count_needs_runout_cycles(write):
    path = write("stress,cycles,note\n200,100000,\n90,runout,\n80,,DL\n70,∞,\n")
    with pytest.raises(InputError, match=r"row 3.*`runout_cycles`"):
        spanlife.read_tests(path)
    tests = spanlife.read_tests(path, runout_cycles=1e7)
    assert tests[["cycles", "runout"]].to_numpy().tolist() == [[1e5, False]] + [[1e7, True]] * 3


def test_lives_that_may_be_thousands(write):
    path = write("stress;cycles\n225;38.927\n180;112.302\n")
    with pytest.raises(InputError, match="`decimal: comma`"):
        spanlife.read_tests(path)
    assert spanlife.read_tests(path, decimal=",")["cycles"].tolist() == [38927, 112302]
    with pytest.raises(InputError, match="`decimal: comma` if it is 38927"):
        spanlife.read_tests(write("stress,cycles\n225,38.927\n180,112.302\n"))
    with pytest.warns(UserWarning, match="`cycles_unit: 1000`"):
        spanlife.read_tests(write("stress,cycles\n225,39\n180,1123\n"))


def test_a_censor_code_that_the_lives_do_not_settle(write):
    path = write("stress,cycles,censor\n200,100000,0\n180,300000,1\n150,900000,0\n120,800000,1\n")
    with pytest.raises(InputError, match="`runout_value`"):
        spanlife.read_tests(path)
    assert spanlife.read_tests(path, runout_value=0)["runout"].tolist() == [True, False, True, False]
    assert quietly(path, runout_value=True)["runout"].tolist() == [False, True, False, True]
    with pytest.raises(InputError, match="no cell holds the `runout_value`"):
        spanlife.read_tests(path, runout_value="x")


@pytest.mark.parametrize(
    ("column", "marks"),
    [
        ("Grip failure", "x,,,"),
        ("Failure", "toe,,,"),
        ("Condition", "intact,corroded,intact,corroded"),
        ("ID", "RO-1,RO-2,DL 3,DL 4"),
    ],
)
def test_other_columns_make_no_runouts(write, column, marks):
    rows = zip(("200,100000", "180,300000", "150,900000", "120,800000"), marks.split(","), strict=True)
    assert not quietly(write(f"S,N,{column}\n" + "\n".join(map(",".join, rows))))["runout"].any()


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("S,N,runout\n200,100000,1\n180,300000,1\n150,900000,1\n90,8123456,0", "longest tests failed"),
        (
            "S,N,Q\n200,100000,0\n180,300000,0\n150,900000,0\n90,8123456,1",
            "column 'Q' has '1' at the longest",
        ),
        ("stress,N,delta\n200,100000,1\n180,300000,1\n150,900000,1\n90,8123456,0", "'delta' has '0' at the"),
        ("S,N,Note\n200,100000,fail\n150,900000,fail\n90,8123456,utan fail", "'utan fail' at the longest"),
        ("S,N,,\n200,100000,123000,\n180,300000,410000,290000", "like the lives beside them"),
        ("S,N,Loading\n200,100000,CA\n180,300000,VA", "row 3 may be of variable amplitude"),
        ("Q,S,N\n1,200,1e5\n1,160,3e5\n1,130,9e5\n2,99,2e5\n2,80,2.5e5\n2,60,8e5", "`split_by: 'Q'`"),
        ("S,N,Note\n200,100000,invalid\n180,300000,", "row 2 may be invalid"),
        ("S,N,Valid?\n200,100000,no\n180,300000,yes", "row 2 may be invalid"),
        ("S,N,Note\n200,100000,retested\n180,300000,", "row 2 may be a retest"),
        ("ID,S,N\nA,200,100000\nB,90,>5000000\nB,180,300000", "row 4 may be a retest"),
        ("S,N,runout\n200,100000,0\n90,>5000000,0", "row 3 is a run-out by column 'N', but a failure by"),
        ("S,N\n200,100000\n180,300000\n90,>107", "without its raised digit"),
        ("Range,Smax,Smin,N\n200,220,20,100000\n108,200,20,300000", "in row 3, column 'Range' is not what"),
    ],
)
def test_doubts_are_warned_of(write, text, warning):
    with pytest.warns(UserWarning, match=warning):
        spanlife.read_tests(write(text))


def test_a_stress_written_once_for_its_level(write):
    path = write("stress,cycles\n200,100000\n,120000\n150,500000\n,600000\n")
    with pytest.raises(InputError, match=r"row 3.*`fill_down: true`"):
        spanlife.read_tests(path)
    assert spanlife.read_tests(path, fill_down=True)["stress"].tolist() == [200, 200, 150, 150]
    with pytest.warns(UserWarning, match=r"left out.*rows 3, 5"):
        assert spanlife.read_tests(path, fill_down=False)["stress"].tolist() == [200, 150]
    assert spanlife.read_tests(write('S,N\n200,100000\n",120000\n",130000\n'))["stress"].tolist() == [200] * 3


def test_a_row_that_counts_several_specimens(write):
    with pytest.warns(UserWarning, match="number of specimens in column 'Count'"):
        tests = spanlife.read_tests(write("S,N,Status,Count\n200,123456,Failed,1\n90,2e6,Censored,3\n"))
    assert tests["runout"].tolist() == [False, True, True, True]


def test_retests_follow_the_units_of_their_columns(write):
    text = "Amplitude [ksi],kcycles,Previous stress,Previous cycles\n10,500,,\n20,100,5,2e6\n"
    tests = spanlife.read_tests(write(text))
    np.testing.assert_allclose(tests[["prior_stress", "prior_cycles"]], [[np.nan] * 2, [68.947573, 2e6]])


def test_files_are_pooled_and_a_copy_is_noticed(write, tmp_path):
    write("S,N\n200,100000\n180,300000\n150,900000\n", "a.csv")
    write("Lastspielzahl;Amplitude\n>5.000.000;45,5\n", "b.csv")
    assert spanlife.read_tests(tmp_path / "*.csv")["stress"].tolist() == [200, 180, 150, 91]
    write("S;N\n200;100000\n180;300000\n150;900000\n140;950000\n", "c.csv")
    with pytest.warns(UserWarning, match=r"c\.csv has 3 failures with the same stress and cycles as a\.csv"):
        spanlife.read_tests(tmp_path / "*.csv")


def test_splitting_by_a_column(write):
    path = write("Reihe,S,N\nB/1,200,100000\n,180,300000\n7,150,900000\n7,140,950000\nTotal,,2250000\n")
    assert series_names(path, ReadOptions(split_by="reihe")) == ["B/1", "7"]
    assert series_names(path, ReadOptions()) == []
    assert quietly(path, split_by="Reihe")["series"].tolist() == ["B/1", "B/1", "7", "7"]
    assert quietly(path, split_by="Reihe", series=7)["stress"].tolist() == [150, 140]
    with pytest.raises(InputError, match=r"no series 'B1'. Did you mean 'B/1'"):
        spanlife.read_tests(path, split_by="Reihe", series="B1")
    with pytest.raises(InputError, match=r"no column 'Riehe', as `split_by` says. Did you mean 'Reihe'"):
        spanlife.read_tests(path, split_by="Riehe")


def test_splitting_by_sheet(tmp_path):
    book = openpyxl.Workbook()
    for sheet, stress in ((book.active, 200), (book.create_sheet("Ground"), 250)):
        sheet.append(["S", "N"])
        sheet.append([stress, 123456])
    book.save(tmp_path / "lab.xlsx")
    tests = spanlife.read_tests(tmp_path / "lab.xlsx", split_by="sheet")
    assert tests[["series", "stress"]].to_numpy().tolist() == [["Sheet", 200], ["Ground", 250]]


def test_an_unknown_keyword_suggests_the_nearest(write):
    with pytest.raises(InputError, match=r"unknown key 'runout_cycle'. Did you mean 'runout_cycles'"):
        spanlife.read_tests(write("S,N\n200,100000\n"), runout_cycle=1e7)
