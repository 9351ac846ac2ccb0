"""A radix sort for the cycles' ranges. numpy's own sort takes eight times as long on some AMD processors."""

import numpy as np
from numpy.typing import NDArray

from spanlife.core.compiling import ONE, kernel, uint64

#: Six digits of eleven bits cover a key, and the counts of one digit fit the processor's first cache.
DIGITS, DIGIT_BITS = 6, 11


@kernel()
def radix_sorted(keys: NDArray[np.uint64]) -> NDArray[np.uint64]:
    """The keys in ascending order. The array that was given is used as scratch."""
    mask = uint64((1 << DIGIT_BITS) - 1)
    places = np.zeros((DIGITS, 1 << DIGIT_BITS), np.uint64)
    for key in keys:
        for digit in range(DIGITS):
            places[digit, (key >> uint64(digit * DIGIT_BITS)) & mask] += ONE
    spare = np.empty_like(keys)
    for digit in range(DIGITS):
        place, total, shift = places[digit], uint64(0), uint64(digit * DIGIT_BITS)
        for value in range(len(place)):
            place[value], total = total, total + place[value]
        for key in keys:
            spare[place[(key >> shift) & mask]] = key
            place[(key >> shift) & mask] += ONE
        keys, spare = spare, keys
    return keys
