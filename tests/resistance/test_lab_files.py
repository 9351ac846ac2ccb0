"""Each file of lab_files/ has invented numbers, in a layout that a real laboratory uses."""

import random
import warnings
from pathlib import Path

import openpyxl
import pytest

import spanlife
from spanlife import InputError
from spanlife.resistance.reading.datasets import load_tests, series_names
from spanlife.resistance.reading.settings import ReadOptions

FILES = Path(__file__).parent / "lab_files"


def read(path, **options):
    return load_tests(FILES / path, ReadOptions.parse(options))


def codes(reading):
    return [caveat.code for caveat in reading.caveats]


def written(folder, text):
    (folder / "tests.csv").write_text(text)
    return folder / "tests.csv"


@pytest.mark.parametrize(
    ("name", "options", "stress", "last_life", "runouts", "caveats"),
    [
        ("merged_specimen.xlsx", {}, [210, 170, 135, 120, 110], 2840000, 0, []),
        ("marked_failures_near_round.csv", {}, [200, 200, 170, 170, 160, 160, 150, 150, 140], 5e6, 3, []),
        ("limit_in_units_row.csv", {}, [240, 220, 200, 220, 200, 180], 2000080, 2, []),
        ("element_columns.csv", {}, [300, 260, 220, 190], 2204300, 0, []),
        ("unit_only_header.txt", {}, [300, 260, 220, 190], 2204300, 0, ["stress_kind_assumed"]),
        ("tests_nul.csv", {}, [220.5] * 2 + [180.25] * 3 + [140.5] * 2 + [112.5] * 2 + [90.5], 1e7, 1, []),
        ("two_lives_in_a_cell.csv", {"skip_rows": [4]}, [240, 220, 220, 200], 1310900, 0, ["rows_skipped"]),
        ("log_lives_plain_name.csv", {"cycles_are": "log10"}, [260, 220, 190, 160, 140], 10**6.618, 0, []),
        (
            "unknown_outcome_word.csv",
            {"runout_value": "Right"},
            [210, 210, 170, 170, 135, 135, 120, 120, 110, 110],
            2840000,
            3,
            [],
        ),
        (
            "bad_cell_in_other_series.csv",
            {"split_by": "Series", "series": "fatigue"},
            [240, 200, 160, 140],
            2470000,
            0,
            [],
        ),
        (
            "compression_magnitude.csv",
            {"split_by": "stress_ratio", "series": 0.1},
            [234, 198, 162],
            912000,
            0,
            [],
        ),
        (
            "compression_magnitude.csv",
            {"split_by": "stress_ratio", "series": 10},
            [216, 184.5, 157.5],
            1210000,
            0,
            ["compression_as_magnitude"],
        ),
    ],
)
def test_the_right_tests_are_read(name, options, stress, last_life, runouts, caveats):
    reading = read(name, **options)
    assert reading.tests["stress"] == pytest.approx(stress)
    assert reading.tests["cycles"][-1] == pytest.approx(last_life)
    assert (reading.tests["runout"].sum(), codes(reading)) == (runouts, caveats)


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("unknown_outcome_word.csv", "row 6.*'Right'.*`runout_value`"),
        ("yield_strength_as_stress.csv", "the stress that was applied"),
        ("log_lives_plain_name.csv", r"cycles\. Set `cycles_are: log10`[^`]*$"),
        ("two_lives_in_a_cell.csv", r"row 4.*`skip_rows: \[4\]`"),
    ],
)
def test_the_right_question_is_asked(name, message):
    with pytest.raises(InputError, match=message):
        read(name)


def test_a_strength_named_as_the_stress_is_a_doubt():
    assert "stress_not_applied" in codes(read("yield_strength_as_stress.csv", columns={"stress": "ys_mpa"}))


def test_overruling_the_marks_is_a_doubt():
    assert codes(read("marked_failures_near_round.csv", runout_cycles=1e6)) == ["failure_marks_overruled"]


@pytest.mark.parametrize(
    "rows",
    [
        "150,2000000,failed\n140,2000000,failed\n130,2000100,failed",
        "150,2000000,\n140,2000000,\n130,2000100,\n135,3456789,",
    ],
)
def test_round_lives_are_mentioned_without_advice_that_would_lose_failures(tmp_path, rows):
    (warning,) = read(written(tmp_path, f"S,N,Note\n200,312345,\n{rows}")).warnings
    assert "3 tests end at or just past 2,000,000" in warning and "runout_cycles" not in warning


def test_a_faulty_series_does_not_hide_the_names_of_the_others():
    path, options = FILES / "bad_cell_in_other_series.csv", {"split_by": "Series"}
    assert series_names(path, ReadOptions(**options)) == ["fatigue", "static"]
    with pytest.raises(InputError, match=r"row 5.*'n\.n\.' is not a number"):
        read(path, series="static", **options)


def test_another_series_lends_no_warnings(tmp_path):
    path = written(tmp_path, "Series,S,N\na,200,112000\na,150,723000\na,80,\nb,180,250000\nb,170,330000\n")
    assert codes(read(path, split_by="Series", series="a")) == ["rows_left_out"]
    assert codes(read(path, split_by="Series", series="b")) == []


def test_rows_are_skipped_file_by_file(tmp_path):
    (tmp_path / "a.csv").write_text("S,N\n200,112000\n180,lost\n150,723000\n")
    (tmp_path / "b.csv").write_text("S,N\n190,150000\n170,345000\n")
    with pytest.raises(InputError, match=r"`skip_rows: \{'a.csv': \[3\]\}`"):
        read(tmp_path / "*.csv")
    assert read(tmp_path / "*.csv", skip_rows={"a.csv": [3]}).tests["stress"].tolist() == [200, 150, 190, 170]
    assert "rows_skipped_in_all_files" in codes(read(tmp_path / "*.csv", skip_rows=[3]))


def test_an_index_of_curves_is_a_warning_that_names_split_by():
    (warning,) = read("series_index.csv").warnings
    assert "3 different values" in warning and "`split_by: 'curve_index'`" in warning


def series_table(rng, strengths, shuffled):
    """Eight tests for each strength, with a column that names the series and three that do not."""
    rows = [
        f"{'xyz'[series]},{stress},{2e6 * (strength / stress) ** 3 * 10 ** rng.gauss(0, 0.15):.0f},"
        f"{10 if stress > 150 else 20},{stress * 0.4},{rng.choice(['toe', 'root'])}"
        for series, strength in enumerate(strengths)
        for stress in (220, 180, 140, 110) * 2
    ]
    return "\n".join(["Q,S,N,Hz,Force [kN],Where", *(rng.sample(rows, len(rows)) if shuffled else rows)])


@pytest.mark.parametrize(
    ("strengths", "shuffled", "warned"),
    [((90, 90), False, True), ((70, 90, 125), True, True), ((90,), False, False), ((90, 90), True, False)],
)
def test_a_column_of_any_name_that_parts_the_tests_is_found(tmp_path, strengths, shuffled, warned):
    for seed in range(10):
        found = read(written(tmp_path, series_table(random.Random(seed), strengths, shuffled))).warnings
        assert ["`split_by: 'Q'`" in warning for warning in found] == [True] * warned


@pytest.mark.parametrize(
    ("rows", "merged", "runout", "caveats"),
    [
        ([["B", 90, 5e6, "day 1"], [None, None, None, "run-out"]], "ABC", [False, True], []),
        ([["B", 90, 5e6, "run-out"], ["C", None, None, "run-out"]], "BC", [False, True, True], []),
        (
            [["B", 90, 1234567], [None, None, 2345678]],
            "AB",
            [False] * 3,
            ["tests_repeated"],
        ),
    ],
)
def test_a_merged_cell_is_one_specimen_unless_each_row_has_a_label(tmp_path, rows, merged, runout, caveats):
    book = openpyxl.Workbook()
    for row in [["Specimen", "S", "N", "Note"], ["A", 200, 123456, None], *rows]:
        book.active.append(row)
    for letter in merged:
        book.active.merge_cells(f"{letter}3:{letter}4")
    book.save(tmp_path / "tests.xlsx")
    reading = read(tmp_path / "tests.xlsx")
    assert (reading.tests["runout"].tolist(), codes(reading)) == (runout, caveats)


def test_python_warns_of_what_the_workflow_does():
    with warnings.catch_warnings(record=True) as issued:
        warnings.simplefilter("always")
        spanlife.read_tests(FILES / "compression_magnitude.csv")
    reported = read("compression_magnitude.csv").findings().caveats
    assert len(reported) == 2 and [str(one.message) for one in issued] == [one.text for one in reported]
