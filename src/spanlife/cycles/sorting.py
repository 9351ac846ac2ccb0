"""Counted cycles are sorted by radix. numpy's own sort takes ten times as long on some AMD processors.

A range's bits sort as the range does, and its sign bit leaves room for its count. So one key holds a cycle.
"""

import numpy as np
from numpy.typing import NDArray

from spanlife.core.arrays import Floats
from spanlife.core.compiling import ONE, kernel, uint64

Keys = NDArray[np.uint64]
#: The counts of one digit of this many bits fit the processor's first cache.
DIGIT_BITS = 11
#: The three highest digits tell ranges apart to 2e-7, which leaves few for an insertion sort. Six cover all.
LEADING_DIGITS, ALL_DIGITS = 3, 6


def sorted_cycles(ranges: Floats, counts: Floats) -> tuple[Floats, Floats]:
    """The ranges and counts in ascending order of range. Every count must be 1 or 0.5."""
    keys = np.ascontiguousarray(ranges, dtype=float).view(np.uint64) << np.uint64(1)
    keys |= counts == 1
    keys, spare = _radix_sort(keys, np.empty_like(keys), LEADING_DIGITS)
    if not _insertion_sort(keys, len(keys)):
        keys, spare = _radix_sort(keys, spare, ALL_DIGITS)
    halves = np.add(np.bitwise_and(keys, np.uint64(1), out=spare).astype(np.uint8), 1, out=spare.view(float))
    keys >>= np.uint64(1)
    return keys.view(float), np.multiply(halves, 0.5, out=halves)


@kernel()
def _radix_sort(keys: Keys, spare: Keys, digits: int) -> tuple[Keys, Keys]:
    """Sort by the highest `digits`. Returns the array that then holds the keys, and the other one."""
    mask, places = uint64((1 << DIGIT_BITS) - 1), np.empty(1 << DIGIT_BITS, np.uint64)
    for digit in range(digits, 0, -1):
        shift, total = uint64(max(64 - digit * DIGIT_BITS, 0)), uint64(0)
        places[:] = 0
        for key in keys:
            places[(key >> shift) & mask] += ONE
        for value in range(len(places)):
            places[value], total = total, total + places[value]
        for key in keys:
            spare[places[(key >> shift) & mask]] = key
            places[(key >> shift) & mask] += ONE
        keys, spare = spare, keys
    return keys, spare


@kernel()
def _insertion_sort(keys: Keys, most_moves: int) -> bool:
    """Finish sorting keys that are nearly in order. Gives up, and returns False, after `most_moves`."""
    for index in range(1, len(keys)):
        key, place = keys[uint64(index)], uint64(index)
        while place and keys[place - ONE] > key:
            keys[place], place, most_moves = keys[place - ONE], place - ONE, most_moves - 1
        keys[place] = key
        if most_moves < 0:
            return False
    return True
