"""The compiled parser of fixed-width records. A field is checked and converted as one 64-bit word."""

from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic
from numpy.typing import NDArray

from spanlife.core.arrays import Floats, Integers
from spanlife.core.compiling import compiled, inlined

_BAD = -(2**40)  # what a field gives that is no integer; a sum of fields that holds one stays far below zero
_EXTRA, _CUT_SHORT, _NOT_A_NUMBER, _BAD_TIME, _AXLE_COUNT, _OVERFLOW = range(6)
#: The axles' sum misses the gross weight if it is off by more than this share, besides rounding.
_GROSS_TOLERANCE = 0.05
_SOUND = -1
_u = np.uint64
_ONES = 0x0101010101010101
_LOW, _DIGIT, _SPACE, _HIGH, _SIX = (_u(byte * _ONES) for byte in (0x0F, 0x10, 0x20, 0xE0, 0x06))
_memchr: Any = types.ExternalFunction("memchr", types.intp(types.intp, types.intc, types.intp))


def _load_word(context: Any, text: Any, at: Any) -> Any:
    """The eight bytes from ``text[at]`` on, the first one lowest."""

    def build(target: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = target.make_array(signature.args[0])(target, builder, arguments[0]).data
        pointer = target.get_value_type(types.uint64).as_pointer()
        return builder.load(builder.bitcast(builder.gep(data, [arguments[1]]), pointer), align=1)

    return types.uint64(text, types.int64), build


_word: Any = intrinsic(_load_word)


@compiled
def _signed(text: NDArray[np.uint8], at: int, width: int) -> int:
    """The slow way, for a field with a sign."""
    end = at + width
    while at < end and text[at] == 32:
        at += 1
    if at >= end - 1 or (text[at] != 45 and text[at] != 43):
        return _BAD
    value = 0
    for i in range(at + 1, end):
        if not 48 <= text[i] <= 57:
            return _BAD
        value = 10 * value + (int(text[i]) - 48)
    return -value if text[at] == 45 else value


@inlined
def _field(text: NDArray[np.uint8], at: int, width: int) -> int:
    """Spaces and then digits, at most 7 characters in all; only spaces are 0."""
    if width == 0:
        return 0
    word = (_word(text, at) ^ _SPACE) << _u(64 - 8 * width)  # now a space is 0x00, and a digit 0x1d
    digits, low = word & _DIGIT, word & _LOW
    not_decimal = (word & _HIGH) | ((low + _SIX) & _DIGIT)
    out_of_place = ((low + _LOW) | (digits << _u(8))) & _DIGIT & ~digits
    if not_decimal | out_of_place:
        return _signed(text, at, width)
    low = (low * _u(2561)) >> _u(8) & _u(0x00FF00FF00FF00FF)  # pairs, then fours, then all eight
    low = (low * _u(6553601)) >> _u(16) & _u(0x0000FFFF0000FFFF)
    return np.int64((low * _u(42949672960001)) >> _u(32))  # type: ignore[return-value]


@inlined
def _has_value(text: NDArray[np.uint8], at: int, end: int) -> bool:
    """Whether there is anything but spaces and zeros."""
    if at >= end:
        return False
    seen = _word(text, end - 8) >> _u(8 * max(0, 8 + at - end))
    while at < end - 8 and not seen & _LOW:
        seen |= _word(text, at)
        at += 8
    return bool(seen & _LOW)


@compiled
def _days(year: int, month: int, day: int) -> int:
    """Since 1970, or _BAD. Years of two digits are 1980 to 2079."""
    if year < 0 or not 1 <= month <= 12:
        return _BAD
    if year < 100:
        year += 2000 if year < 80 else 1900
    leap = year % 4 == 0 and (year % 100 != 0 or year % 400 == 0)
    if not 1 <= day <= (28 + leap if month == 2 else 30 + (month + month // 8) % 2):
        return _BAD
    year -= month <= 2  # counted from March, so that the leap day comes last
    within = (153 * ((month + 9) % 12) + 2) // 5 + day
    return 365 * year + year // 4 - year // 100 + year // 400 + within - 719469


@compiled
def parse_block(
    text: NDArray[np.uint8],
    size: int,
    places: Integers,
    integers: tuple[int, ...],
    units: tuple[float, ...],
    count: int,
    faults: NDArray[np.int32],
    floats: Floats,
    small: NDArray[np.int8],
    axle_start: Integers,
    per_axle: Floats,
) -> tuple[int, int, int]:
    """Append the records in ``text[:size]`` to the `count` in the last four arrays.

    A line feed and eight more bytes must follow `size`. Gives the numbers of records, of `faults` (code,
    line, start, end) and of lines.
    """
    stride, first_direction, max_axles = integers
    force, per_metre, per_speed, per_second, per_transverse = units
    (load_at, load_width), (gap_at, gap_width) = (
        (places[14, 0], places[14, 1]),
        (places[15, 0], places[15, 1]),
    )
    address = np.int64(text.ctypes.data)
    found = lines = following = 0
    last_date, date_sum, days = _u(0), _BAD, _BAD
    while following < size:
        at = following
        end = _memchr(address + at, np.intc(10), size + 1 - at) - address
        following, lines = end + 1, lines + 1
        while at < end and text[at] == 0:
            at += 1
        while end > at and text[end - 1] < 32:
            end -= 1
        if end == at:
            continue
        fault = _SOUND if end - at >= load_at + load_width else _CUT_SHORT
        axles = 0
        if fault == _SOUND:
            date = _word(text, at + places[2, 0]) << _u(32 - 8 * places[0, 1])  # day, month and year touch
            if date != last_date:
                year = _field(text, at + places[0, 0], places[0, 1])
                month = _field(text, at + places[1, 0], places[1, 1])
                day = _field(text, at + places[2, 0], places[2, 1])
                last_date, date_sum, days = date, year + month + day, _days(year, month, day)
            hour = _field(text, at + places[3, 0], places[3, 1])
            minute = _field(text, at + places[4, 0], places[4, 1])
            second = _field(text, at + places[5, 0], places[5, 1])
            fraction = _field(text, at + places[6, 0], places[6, 1])
            axles = _field(text, at + places[7, 0], places[7, 1])
            direction = _field(text, at + places[8, 0], places[8, 1])
            lane = _field(text, at + places[9, 0], places[9, 1])
            speed = _field(text, at + places[10, 0], places[10, 1])
            gross = _field(text, at + places[11, 0], places[11, 1])
            length = _field(text, at + places[12, 0], places[12, 1])
            clock = second + fraction / per_second
            total = date_sum + hour + minute + second + fraction + axles + direction + lane
            if total + speed + gross + length < _BAD // 2:
                fault = _NOT_A_NUMBER
            elif days == _BAD or not (0 <= hour < 24 and 0 <= minute < 60 and 0 <= clock < 61):
                fault = _BAD_TIME
            elif not 1 <= axles <= max_axles:
                fault = _AXLE_COUNT
            elif end - at < load_at + (axles - 1) * stride + load_width:
                fault = _CUT_SHORT
        if fault == _SOUND:
            first = axle_start[count]
            total = weight = load = _field(text, at + load_at, load_width)
            per_axle[0, first], per_axle[1, first] = load * force, 0.0
            for i in range(1, axles):
                gap = _field(text, at + gap_at + (i - 1) * stride, gap_width)
                load = _field(text, at + load_at + i * stride, load_width)
                per_axle[0, first + i], per_axle[1, first + i] = load * force, gap / per_metre
                total, weight = total + gap + load, weight + load
            extra = _has_value(text, at + load_at + axles * stride, end)
            # A number too long for its field shifts all behind it, so the line does not end with a field.
            last = end
            while text[last - 1] == 32:
                last -= 1
            written = last - at - load_at
            ends_at = written % stride
            shifted = written > 0 and ends_at not in (0, load_width, gap_at - load_at)
            too_long = written >= max_axles * stride
            off_gross = gross > 0 and abs(weight - gross) > _GROSS_TOLERANCE * gross + axles
            if (shifted and not extra) or ((shifted or too_long) and off_gross):
                fault = _OVERFLOW
            elif total < _BAD // 2:
                fault = _NOT_A_NUMBER
            else:
                floats[0, count] = (days * 86400 + hour * 3600 + minute * 60) + clock
                floats[1, count] = speed / per_speed
                floats[2, count] = gross * force if gross > 0 else np.nan
                floats[3, count] = length / per_metre if length > 0 else np.nan
                transverse = _field(text, at + places[13, 0], places[13, 1])
                floats[4, count] = transverse / per_transverse if transverse > 0 else np.nan
                small[0, count], small[2, count] = axles, lane
                small[1, count] = direction - first_direction + 1
                count += 1
                axle_start[count] = first + axles
                if extra:
                    fault = _EXTRA
        if fault != _SOUND:
            faults[found, 0], faults[found, 1], faults[found, 2], faults[found, 3] = fault, lines, at, end
            found += 1
    return count, found, lines
