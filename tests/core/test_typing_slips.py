import pytest
import yaml

from spanlife.core.typing_slips import number_cure, path_cure


@pytest.mark.parametrize(
    ("typed", "cure"),
    [
        ("0,04", "write 0.04."),
        ("-1,5e-3", "write -1.5e-3."),
        ("1,500", "Write 1500 without a thousands separator, or 1.500"),
        ("2.000.000", ": 2000000."),
        ("1.234,5", ": 1234.5."),
        ("1 500", ": 1500."),
        ("2x10^6", ": 2e6."),
        ("10**7", ": 1e7."),
        ("2,5 %", ": 0.025."),
        ("24 m", "the number alone"),
        ("24/2", "Write the result"),
        ("20, 30, 20", "[20, 30, 20]"),
        ("20.5+30", "[20.5, 30]"),
    ],
)
def test_a_mistyped_number_gets_its_cure(typed, cure):
    assert cure in number_cure(typed, as_list=True)


@pytest.mark.parametrize("typed", [r"tests\new.csv", r'"tests\new.csv"', r"'tests\new.csv'"])
def test_a_windows_path_gets_its_cure_however_it_is_quoted(typed):
    assert "'tests/new.csv'" in path_cure(yaml.safe_load(typed))
    assert path_cure("tests/new.csv") is None
