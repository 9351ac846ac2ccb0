"""Writes a value as its column's format asks."""

from collections.abc import Callable
from typing import Any

from spanlife.core import numbers
from spanlife.core.table_spec import Column, Format, Row
from spanlife.results.verdicts import FAILS, NO_VERDICT, PASSES

#: A standard error below this would be written as 0.00.
_SMALLEST_ERROR = 0.005
_WRITERS: dict[Format, Callable[[float], str]] = {
    Format.DIGITS: numbers.significant,
    Format.ONE_DECIMAL: lambda value: numbers.fixed(value, 1),
    Format.TWO_DECIMALS: lambda value: numbers.fixed(value, 2),
    Format.THREE_DECIMALS: lambda value: numbers.fixed(value, 3),
    Format.SIGNED: numbers.signed,
    Format.CYCLES: numbers.cycles,
    # Four digits from 100 up, as in 172.6 MPa, and three below.
    Format.STRESS: lambda value: numbers.significant(value, 4 if 99.95 <= abs(value) < 1e6 else 3),
    Format.PERCENT: numbers.percent,
    Format.SHARE: lambda value: numbers.percent(100 * value),
    Format.INDEX_ERROR: lambda value: "<0.01" if value < _SMALLEST_ERROR else numbers.fixed(value, 2),
}
#: The style sheet's classes. Numbers have none.
_STYLES = {Format.WORD: "word", Format.NAME: "name", Format.TEXT: "text"}
#: The values that get a colour, and a sign for grey print.
_TONES: dict[tuple[str, Any], str] = {
    ("status", "weak"): "open",
    ("status", "unfit"): "fail",
    ("status", "not assessed"): "open",
    **{("verdict", said): "pass" for said in (PASSES, "meets target")},
    **{("verdict", said): "fail" for said in (FAILS, "below target", "above")},
    **{
        ("verdict", said): "open"
        for said in (NO_VERDICT, "undecided", "no curve", "no fit", "above beyond the tests")
    },
    **{(key, False): "fail" for key in ("passes", "code_passes")},
}


def text_of(row: Row, column: Column) -> str:
    value: Any = row.get(column.name)
    if isinstance(value, bool):
        return "yes" if value else "no"
    if not numbers.known(value):
        return numbers.MISSING if value is None or isinstance(value, float) else str(value)
    if column.name == "stress_margin":  # like β, it is never rounded up to a pass
        return numbers.index(value, 1)
    if column.format is Format.LIFE:
        return numbers.life(value, row.get("required_life"))
    if column.format is Format.INDEX:
        return numbers.index(value, row.get("target"))
    return _WRITERS.get(column.format, numbers.plain)(value)


def style_of(column: Column) -> str:
    return _STYLES.get(column.format, "")


def tone_of(row: Row, key: str) -> str:
    return _TONES.get((key, value), "") if isinstance(value := row.get(key), str | bool) else ""
