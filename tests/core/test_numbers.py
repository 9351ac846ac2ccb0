import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spanlife.core import numbers
from spanlife.report.table import tabulate, text_of
from tests.report.pages import number


@pytest.mark.parametrize(
    ("key", "value", "text"),
    [
        ("life_years", 37.649, "37.6"),
        ("life_years", 12345.6, "12,300"),
        ("life_years", 999_600, "1.00×10⁶"),
        ("life_years", math.inf, "∞"),
        ("life_years", math.nan, "–"),
        ("life_years", None, "–"),
        ("beta_exact", -0.001, "0.00"),
        ("beta_exact", -1.234, "−1.23"),
        ("beta_exact_error", 0.002, "<0.01"),
        ("stress", 172.64, "172.6"),
        ("stress", 0.53217, "0.532"),
        ("annual_damage", 0.000_333_3, "3.33×10⁻⁴"),
        ("knee_cycles", 1e6, "10⁶"),
        ("knee_cycles", 1.754e6, "1.75×10⁶"),
        ("records", 1_234_567, "1,234,567"),
        ("records", 100, "100"),
        ("damage_share", 0.0001, "<0.1"),
        ("damage_share", 0.9999, ">99.9"),
        ("excess_percent", 3.26, "+3.3"),
        ("passes", False, "no"),
    ],
)
def test_numbers_have_sensible_digits(key, value, text):
    assert text_of({key: value}, key) == text


def test_rounding_never_hides_a_miss():
    assert text_of({"beta_exact": 3.0996, "target": 3.1}, "beta_exact") == "3.0996"
    assert text_of({"life_years": 49.97, "design_life": 50}, "life_years") == "49.97"


@settings(derandomize=True, database=None, deadline=None)
@given(st.floats(-1e300, 1e300))
def test_what_is_written_reads_back_within_its_rounding(value):
    assert number(numbers.significant(value)) == pytest.approx(value, rel=0.00501, abs=1e-300)
    assert number(numbers.plain(value)) == pytest.approx(value, rel=0.00501, abs=1e-300)


def test_footnotes_say_each_thing_once_and_lose_nothing():
    rows = [{"lane": 1, "note": note} for note in ("It is weak. A short record.", "A short record.") * 2]
    table = tabulate(rows, "lane", note="note")
    assert (table.notes, table.remark) == (["It is weak."], "A short record.")
    assert [cells[-1].note for _, cells in table.lines] == [1, None, 1, None]
