"""A slip in a dataset's settings that overrates the strength is a doubt; the sound dataset has none."""

import openpyxl
import pytest

from spanlife.core.caveat import Severity
from spanlife.resistance.reading.datasets import load_tests
from spanlife.resistance.reading.settings import ReadOptions

ROWS = "220,231000\n180,405000\n180,688000\n140,1490000\n112,2870000\n112,1760000\n90,>10000000\n"


def doubts(files, **options):
    caveats = load_tests(files, ReadOptions.parse(options)).caveats
    return {caveat.code: caveat.text for caveat in caveats if caveat.severity == Severity.DOUBT}


@pytest.mark.parametrize(
    ("header", "setting", "code"),
    [
        ("Stress,N", {"stress_unit": "ksi"}, "strength_implausible"),
        ("Stress,N", {"cycles_unit": 1000}, "lives_very_long"),
        ("Stress,N", {"runout_cycles": 10.000}, "runout_cycles_too_low"),
        ("Stress,N", {"runout_cycles": 1e6}, "runout_cycles_too_low"),
        ("Stress [MPa],N", {"stress_unit": 2}, "setting_contradicts_header"),
        ("Stress range,N", {"stress_is": "amplitude"}, "setting_contradicts_header"),
        ("Stress range,N", {"stress_ratio": 0.5}, "unused_setting"),
        ("Stress range,N", {"sheet": "Welds"}, "unused_setting"),
    ],
)
def test_a_slip_is_a_doubt_that_names_its_setting(tmp_path, header, setting, code):
    (tmp_path / "tests.csv").write_text(f"{header}\n{ROWS}")
    assert doubts(tmp_path / "tests.csv", runout_cycles=1e7) == {}
    assert f"`{next(iter(setting))}" in doubts(tmp_path / "tests.csv", **setting)[code]


def test_logarithms_read_as_millions_are_a_doubt(tmp_path):
    (tmp_path / "tests.csv").write_text("S,N\n260,4.31\n220,4.90\n190,5.48\n140,6.62\n")
    assert list(doubts(tmp_path / "tests.csv", cycles_unit=1e6)) == ["lives_hardly_change"]


def test_a_setting_that_one_of_the_pooled_files_needs_is_no_doubt(tmp_path):
    (tmp_path / "a.csv").write_text(f"S,N\n{ROWS}")
    book = openpyxl.Workbook()
    book.active.append(["S", "N"])
    book.active.append([150, 912345])
    book.save(tmp_path / "b.xlsx")
    assert doubts(tmp_path / "*", sheet=1) == {}


@pytest.mark.parametrize("name", ["german_bridges.csv", "stahring.csv"])
def test_the_example_s_tests_draw_no_doubt(example_tests, name):
    assert doubts(example_tests / name) == {}
