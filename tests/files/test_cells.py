import math

import pytest

from spanlife.files import units
from spanlife.files.cells import readings
from spanlife.files.headers import make_column

NO = math.nan


@pytest.mark.parametrize(
    ("texts", "point", "comma"),
    [
        (
            ["1234567", "+1234567", "1 234 567", "1'234'567", "1\xa0234\xa0567", "１２３４５６７"],
            1234567,
            1234567,
        ),
        (["1,234,567", "12,34,567", "1.234567E+06", "1.234567D6", "1.234567 Mio"], 1234567, NO),
        (["1.234.567", "1,234567e6", "1.234.567,00"], NO, 1234567),
        (["2×10^6", "2x10^6", "2*10**6", "2·10⁶", "2 × 106", "2x10E6", "2M", "2 million", "2000k"], 2e6, 2e6),
        (["10^7", "10⁷", "10E6"], 1e7, 1e7),
        (["1.234"], 1.234, 1234),
        (["1,234"], 1234, 1.234),
        (["−0.125", "-.125"], -0.125, NO),
        (["1.234E3"], 1234, NO),
        (["", "e5", "1.2.3", "12 34", "1,23,4", "2 m", "1e308", "inf", "12-14", "0x10", "1/2"], NO, NO),
    ],
)
def test_a_number_under_each_decimal_mark(texts, point, comma):
    for text in texts:
        assert readings(text) == pytest.approx((point, comma), nan_ok=True), text


@pytest.mark.parametrize(
    ("header", "name", "unit"),
    [
        ("Achslast_1 [t]", "achslast 1", "t"),
        ("W1", "w 1", ""),
        ("speed_km/h", "speed", "km/h"),
        ("Vitesse en km/h", "vitesse", "km/h"),
        ("Δσ / N/mm²", "delta sigma", "N/mm²"),
        ("Gross weight (tonnes)", "gross weight", "tonnes"),
        ("stressMin", "stress min", ""),
    ],
)
def test_a_header_splits_into_name_and_unit(header, name, unit):
    column = make_column(0, [header])
    assert (column.name, column.unit) == (name, unit)


def test_units_have_their_standard_sizes():
    # NIST Special Publication 811, appendix B
    for unit, kind, size in [
        ("ksi", "stress", 6.894757),
        ("psi", "stress", 6.894757e-3),
        ("kgf/mm²", "stress", 9.80665),
        ("mph", "speed", 0.44704),
        ("ft", "length", 0.3048),
    ]:
        assert units.factor(unit, kind) == pytest.approx(size, rel=1e-6)
    assert units.factor("ksi", "length") is None
