import math

import pytest

from spanlife.report.table import tabulate, text

TABLES = "reliability damage damage_by_class strengths design_curves traffic code_comparison code_checks"


@pytest.mark.parametrize(
    ("key", "value", "written"),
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
def test_numbers_have_sensible_digits(key, value, written):
    assert text({key: value}, TABLES, key) == written


def test_rounding_never_hides_a_miss():
    assert text({"beta_exact": 3.0996, "target": 3.1}, TABLES, "beta_exact") == "3.0996"
    assert text({"life_years": 49.97, "required_life": 50}, TABLES, "life_years") == "49.97"
    assert text({"stress_margin": 0.996}, TABLES, "stress_margin") == "0.996"


def test_footnotes_say_each_note_once_and_whole():
    rows = [{"adtt": 1, "note": note} for note in ("It is weak. A short record.", "A short record.", "") * 2]
    table = tabulate(rows, "reliability", "adtt", note="note")
    assert (table.notes, table.remark) == (["It is weak. A short record.", "A short record."], "")
    assert [cells[-1].note for _, cells in table.lines] == [1, 2, None] * 2


def test_a_note_on_every_row_stands_once_below_the_table():
    table = tabulate([{"adtt": 1, "note": "A short record."}] * 2, "reliability", "adtt", note="note")
    assert (table.notes, table.remark, len(table.headings)) == ([], "A short record.", 1)
