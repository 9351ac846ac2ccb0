"""Lines of numbers are parsed here in one pass over their bytes, which is most of a long record's time."""

import numpy as np
from numpy.typing import NDArray

from spanlife.core.arrays import Floats, Integers
from spanlife.core.compiling import ONE, compiled, inlined, int64, uint64

Bytes = NDArray[np.uint8]
#: What a column holds.
NUMBER, STAMP, WORDS = 0, 1, 2
TAB, NEWLINE, SPACE, QUOTE, PLUS, MINUS, POINT, ZERO, NINE, SMALL_E, LARGE_E = b'\t\n "+-.09eE'
POWERS_OF_TEN = np.array([float(f"1e{power}") for power in range(100)])


@compiled
def parse_lines(
    text: Bytes,
    separator: int,
    decimal: int,
    kinds: Integers,
    numbers: Floats,
    lines: Integers,
    stamps: Bytes,
    stamp_ends: Integers,
) -> tuple[int, int, int]:
    """Parse the lines that have a cell for each of `kinds`. `text` must end a line.

    Returns the number of these rows, of the other lines that are not empty, and of all lines.
    Row i comes from line `lines[i]`. `numbers[:, i]` is NaN for a cell without digits, and infinite for one
    that needs a closer look. The cells of its time stamp are copied to `stamps`, up to `stamp_ends[i + 1]`.
    A `separator` of SPACE stands for any run of blanks.
    """
    at = uint64(0)
    rows = others = line = 0
    while at < uint64(len(text)):
        column, written, surplus = 0, stamp_ends[rows], False
        while True:
            while text[at] == SPACE or (text[at] == TAB and separator != TAB):
                at += ONE
            if text[at] == NEWLINE and (separator == SPACE or column == 0):
                break
            quoted = text[at] == QUOTE
            start = at + uint64(quoted)
            value, at = _number(text, start, decimal if quoted or decimal != separator else POINT)
            if quoted or not _ends_cell(text[at], separator):
                value, at = _rest_of_cell(text, at, separator, quoted, value)
            if column >= len(kinds):
                surplus |= not np.isnan(value)
            elif kinds[column] == NUMBER:
                numbers[uint64(column), uint64(rows)] = value
            elif kinds[column] == STAMP:
                written = _copy(text, start, at, stamps, written, written > stamp_ends[rows])
            column += 1
            if text[at] == NEWLINE:
                break
            at += ONE
        if column >= len(kinds) and not surplus:
            lines[rows] = line
            rows += 1
            stamp_ends[rows] = written
        else:
            others += column > 0
        at += ONE
        line += 1
    return rows, others, line


@inlined
def _ends_cell(byte: int, separator: int) -> bool:
    return (byte == separator) | (byte == NEWLINE) | ((byte == TAB) & (separator == SPACE))


@inlined
def _number(text: Bytes, at: int, decimal: int) -> tuple[float, int]:
    """The number that starts here, or NaN, and where it ends."""
    sign = -1.0 if text[at] == MINUS else 1.0
    at += uint64((text[at] == MINUS) | (text[at] == PLUS))
    start = at
    mantissa, at = _digits(text, at, 0.0)
    digits, exponent = int64(at - start), 0
    if text[at] == decimal:
        start = at + ONE
        mantissa, at = _digits(text, start, mantissa)
        exponent = -int64(at - start)
    if digits == exponent == 0:
        return np.nan, at
    if text[at] == SMALL_E or text[at] == LARGE_E:
        at += ONE
        direction, power = -1 if text[at] == MINUS else 1, 0
        at += uint64((text[at] == MINUS) | (text[at] == PLUS))
        if not ZERO <= text[at] <= NINE:
            return np.inf, at
        while ZERO <= text[at] <= NINE:
            power = min(10 * power + int64(text[at]) - ZERO, 9999)
            at += ONE
        exponent += direction * power
    if abs(exponent) >= len(POWERS_OF_TEN):
        return np.inf, at
    scale = POWERS_OF_TEN[uint64(abs(exponent))]
    return sign * (mantissa / scale if exponent < 0 else mantissa * scale), at


@inlined
def _digits(text: Bytes, at: int, mantissa: float) -> tuple[float, int]:
    """Append the digits that start here. Up to 15 are exact, and more are rounded as a double rounds."""
    while ZERO <= text[at] <= NINE:
        mantissa = 10.0 * mantissa + (int64(text[at]) - ZERO)
        at += ONE
    return mantissa, at


@inlined
def _rest_of_cell(text: Bytes, at: int, separator: int, quoted: bool, value: float) -> tuple[float, int]:
    """Pass what follows a number in its cell. Anything but blanks and quotes puts the number in doubt."""
    while text[at] != NEWLINE and (quoted or not _ends_cell(text[at], separator)):
        if text[at] == QUOTE:
            quoted = False
        elif ZERO <= text[at] <= NINE or (text[at] > SPACE and not np.isnan(value)):
            value = np.inf
        at += ONE
    return value, at


@inlined
def _copy(text: Bytes, at: int, end: int, stamps: Bytes, written: int, after_a_space: bool) -> int:
    if after_a_space:
        stamps[written] = SPACE
        written += 1
    while at < end:
        stamps[uint64(written)] = text[at]
        written += text[at] != QUOTE
        at += ONE
    return written
