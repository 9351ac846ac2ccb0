"""Numbers as an engineer writes them."""

import math
from typing import Any, TypeGuard

MISSING = "–"
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def known(value: Any) -> TypeGuard[float]:
    """Whether a cell holds a number; an infinite one counts."""
    return isinstance(value, int | float) and not math.isnan(value)


def finite(value: Any) -> TypeGuard[float]:
    return isinstance(value, int | float) and math.isfinite(value)


def power_of_ten(exponent: int) -> str:
    return "10" + str(exponent).translate(_SUPERSCRIPTS)


def significant(value: float, digits: int = 3) -> str:
    """Plain from 0.001 to a million, and with a power of ten outside.

    >>> significant(12345.6), significant(0.5), significant(2.5e-7)
    ('12,300', '0.500', '2.50×10⁻⁷')
    """
    if value == 0 or math.isinf(value):
        return fixed(value, 0)
    mantissa, _, exponent = f"{value:.{digits - 1}e}".partition("e")
    if -3 <= int(exponent) < 6:
        return fixed(float(f"{mantissa}e{exponent}"), max(digits - 1 - int(exponent), 0))
    return f"{mantissa.replace('-', '−')}×{power_of_ten(int(exponent))}"


def fixed(value: float, decimals: int) -> str:
    if 1e12 <= abs(value) < math.inf:
        return significant(value)
    return f"{value:z,.{decimals}f}".replace("inf", "∞").replace("-", "−")


def plain(value: float) -> str:
    """A count or a setting: without trailing zeros, and whole numbers in full."""
    if math.isinf(value) or 1000 <= abs(value) < 1e12:
        return fixed(value, 0)
    mantissa, times, power = significant(value, 4).partition("×")
    return (mantissa.rstrip("0").rstrip(".") if "." in mantissa else mantissa) + times + power


def cycles(value: float) -> str:
    """A number of cycles: 10⁶, 2×10⁶, 1.75×10⁶."""
    if not 1e4 <= value < math.inf:
        return plain(value)
    mantissa, _, exponent = f"{value:.2e}".partition("e")
    mantissa = mantissa.rstrip("0").rstrip(".")
    return ("" if mantissa == "1" else f"{mantissa}×") + power_of_ten(int(exponent))


def trucks(value: float) -> str:
    """An ADTT: whole trucks, unless there are very few."""
    return plain(round(value) if value >= 10 else value)


def percent(value: float) -> str:
    """A share given in percent; one that is nearly none or nearly all does not read as 0 or 100."""
    if 0 < value < 0.05:
        return "<0.1"
    return ">99.9" if 99.95 <= value < 100 else fixed(value, 1)


def signed(value: float, decimals: int = 1) -> str:
    return ("+" if round(value, decimals) > 0 else "") + fixed(value, decimals)


def index(value: float, target: float | None = None) -> str:
    """A reliability index to two decimals, or as many more as show that it misses `target`."""
    decimals = 2
    while known(target) and value < target <= round(value, decimals) and decimals < 8:
        decimals += 1
    return fixed(value, decimals)


def life(value: float, required: float | None = None) -> str:
    """A life to three digits, or as many more as show that it misses `required`."""
    digits = 3
    while known(required) and value < required <= float(f"{value:.{digits}g}") and digits < 9:
        digits += 1
    return significant(value, digits)
