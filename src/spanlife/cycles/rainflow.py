"""Rainflow counting after ASTM E1049-85, 5.4.4: without binning, and with the residue as half cycles."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from spanlife.core.arrays import Floats
from spanlife.core.compiling import ONE, TWO, compiled, inlined, int64, kernel, uint64
from spanlife.core.errors import InputError
from spanlife.cycles.counted import Cycles

#: Points of a series that are thinned together; their working arrays stay in the first-level cache.
BLOCK = 2048
#: Above this, a range or a mean would overflow.
LARGEST = np.finfo(float).max / 2
NOTHING = np.empty(0)


def rainflow(series: ArrayLike) -> Cycles:
    """The cycles of a series. Its first and last points count as turning points.

    The cycles are in no particular order. NaN, infinite and masked values are refused.

    >>> cycles = rainflow([-2, 1, -3, 5, -1, 3, -4, 4, -2])
    >>> cycles.ranges.tolist(), cycles.counts.tolist()
    ([3.0, 4.0, 4.0, 8.0, 9.0, 8.0, 6.0], [0.5, 0.5, 1.0, 0.5, 0.5, 0.5, 0.5])
    """
    values = _as_series(series)
    # Room for the worst case; the pages that stay unused cost nothing, and are given back below.
    ranges, means, counts, points = (np.empty(len(values) + 1) for _ in range(4))
    closed, left = _take_inner_cycles(values, points, ranges, means, counts)
    if closed < 0:
        index = int(np.argmin(np.abs(values) <= LARGEST))
        raise InputError(
            f"The series has {values[index]} at index {index} (NaN and infinite values cannot be counted). "
            "Remove the value, or fill the gap."
        )
    counter = RainflowCounter()
    counter.add(points[:left])
    rest = counter.finish()
    for array, tail in ((ranges, rest.ranges), (means, rest.means), (counts, rest.counts)):
        array[closed : closed + len(rest)] = tail
        array.resize(closed + len(rest), refcheck=False)
    return Cycles(ranges, means, counts)


class RainflowCounter:
    """Counts a series piece by piece. Where it is cut changes neither the cycles nor their order.

    Cycles up to the range `gate` are left out. With `has_concurrent`, each point brings along the value
    that a second effect has at the same moment.
    """

    def __init__(self, gate: float = 0.0, has_concurrent: bool = False) -> None:
        self._gate = float(gate)
        self._residue, self._depth = np.empty((2, 0)), 0
        self._columns, self._found = np.empty((5 if has_concurrent else 3, 0)), 0

    def add(self, values: Floats, concurrent: Floats = NOTHING, last: bool = False) -> None:
        """Count further, finite values; with `last`, also the series' end and its residue."""
        if len(self._columns) > 3 and len(concurrent) != len(values):
            raise ValueError("every value needs its concurrent value")
        most = self._depth + len(values) + 1
        self._residue = _with_room(self._residue, self._depth, most)
        self.reserve(most)
        if self._depth >= 2 and len(self._columns) == 3 and not last:
            self._depth, self._found = _stack_alone(
                values, self._residue[0], self._depth, self._gate, self._columns, self._found
            )
            return
        self._depth, self._found = _stack(
            values, concurrent, self._residue, self._depth, self._gate, last, self._columns, self._found
        )

    def reserve(self, cycles: int) -> None:
        """Make room for further cycles at once, rather than as they come."""
        self._columns = _with_room(self._columns, self._found, self._found + cycles)

    def take(self) -> Cycles:
        """The cycles that have closed since the last call."""
        cycles = Cycles(*self._columns[:, : self._found])
        self._columns, self._found = np.empty((len(self._columns), 0)), 0
        return cycles

    def finish(self) -> Cycles:
        """As `take`, after ending the series."""
        self.add(NOTHING, NOTHING, last=True)
        return self.take()


def _with_room(rows: Floats, used: int, needed: int) -> Floats:
    if needed <= rows.shape[1]:
        return rows
    larger = np.empty((len(rows), max(needed, 2 * rows.shape[1])))
    larger[:, :used] = rows[:, :used]
    return larger


def _as_series(series: ArrayLike) -> Floats:
    if hasattr(series, "mask") and np.ma.is_masked(series):
        raise InputError("The series has masked values. Remove them, or fill the gaps.")
    try:
        given: NDArray = np.asarray(list(series) if hasattr(series, "__next__") else series)  # type: ignore[arg-type]
        if given.dtype.kind not in "biufO":
            raise TypeError(f"it holds values of type {given.dtype}")
        values = given.astype(float, copy=False)
    except (TypeError, ValueError) as error:
        raise InputError(f"The series must be a sequence of real numbers: {error}.") from None
    if values.ndim != 1:
        raise InputError(
            f"The series must have one dimension, and has the shape {values.shape}. Pass one column."
        )
    view = np.ascontiguousarray(values).view()
    view.flags.writeable = False  # one compiled signature serves both kinds of array
    return view


@kernel()
def _take_inner_cycles(
    values: Floats, points: Floats, ranges: Floats, means: Floats, counts: Floats
) -> tuple[int, int]:
    """Count the cycles that their neighbours enclose, and leave the other turning points in `points`.

    A range below its left neighbour and not above its right one is a full cycle of the standard's
    procedure, and taking it out changes no other cycle. Such ranges can be found all at once, without the
    unpredictable branches of a stack; in noise, each pass removes two thirds of the points.
    Returns the number of cycles (-1 if a value is not finite) and of points.
    """
    work = np.empty(BLOCK + 2)
    starts, stops = np.empty(BLOCK), np.empty(BLOCK)
    inner = np.zeros(BLOCK + 2, np.uint8)
    closed = left = uint64(0)
    for first in range(0, len(values), BLOCK):
        block = values[first : first + BLOCK]
        finite, level = True, False
        for i in range(len(block)):
            finite &= abs(block[i]) <= LARGEST
        if not finite:
            return -1, 0
        for i in range(len(block) - 1):
            level |= block[i] == block[uint64(i) + ONE]
        size = _turning_points(block, level, work, inner)
        while size >= 64:
            for i in range(size - 3):
                a, b, c, d = work[i], work[uint64(i) + ONE], work[uint64(i) + TWO], work[uint64(i + 3)]
                inner[uint64(i) + ONE] = (abs(c - b) < abs(b - a)) & (abs(c - b) <= abs(d - c))
            inner[0] = inner[size - 2] = inner[size - 1] = 0
            kept = found = second = uint64(0)
            for i in range(size):
                value, opens = work[i], uint64(inner[i])
                starts[found], stops[found] = value, work[uint64(i) + ONE]
                work[kept] = value
                found += opens
                kept += ONE - (opens | second)
                second = opens
            for j in range(found):
                ranges[closed + j] = abs(stops[j] - starts[j])
                means[closed + j] = 0.5 * (starts[j] + stops[j])
                counts[closed + j] = 1.0
            closed += found
            size, before = int64(kept), size
            if 8 * size > 7 * before:
                break
        for i in range(size):
            points[left + uint64(i)] = work[i]
        left += uint64(size)
    return int64(closed), int64(left)


@kernel(inline="always")
def _turning_points(block: Floats, level: bool, work: Floats, turns: NDArray[np.uint8]) -> int:
    """Put the block's ends and reversals into `work`. `level` says that it has equal neighbours."""
    size = len(block)
    work[0] = block[0]
    if level:
        kept = ONE
        for i in range(size - 1):
            work[kept] = block[uint64(i) + ONE]
            kept += uint64(block[uint64(i) + ONE] != block[i])
        size = int64(kept)
    else:
        for i in range(size):
            work[i] = block[i]
    if size < 3:
        return size
    for i in range(size - 2):
        turns[i] = (work[i] < work[uint64(i) + ONE]) != (work[uint64(i) + ONE] < work[uint64(i) + TWO])
    kept = ONE
    for i in range(size - 2):
        work[kept] = work[uint64(i) + ONE]
        kept += uint64(turns[i])
    work[kept] = work[size - 1]
    return int64(kept) + 1


@compiled
def _stack(
    values: Floats,
    concurrent: Floats,
    residue: Floats,
    depth: int,
    gate: float,
    last: bool,
    out: Floats,
    found: int,
) -> tuple[int, int]:
    """The standard's procedure on the stack `residue`. Returns its new depth, and the number of cycles.

    The top of the stack is the running extreme: it closes cycles only once the series turns away from it.
    """
    points, beside = residue[0], residue[1]
    carried = len(out) > 3
    for i in range(len(values) + last):
        ended = i == len(values)
        if not ended and depth > 0:
            top = points[uint64(depth - 1)]
            if values[i] == top:
                continue
            if depth > 1 and (values[i] > top) == (top > points[uint64(depth - 2)]):
                points[uint64(depth - 1)] = values[i]
                if carried:
                    beside[depth - 1] = concurrent[i]
                continue
        while depth >= 3:
            a, b, c = points[uint64(depth - 3)], points[uint64(depth - 2)], points[uint64(depth - 1)]
            if abs(c - b) < abs(b - a):
                break
            half = depth == 3  # the range contains the starting point
            found = _record(out, found, gate, residue, depth - 3, 0.5 if half else 1.0)
            if half:
                points[0], points[1], beside[0], beside[1] = b, c, beside[1], beside[2]
                depth = 2
            else:
                points[uint64(depth - 3)] = c
                if carried:
                    beside[depth - 3] = beside[depth - 1]
                depth -= 2
        if ended:
            for j in range(depth - 1):
                found = _record(out, found, gate, residue, j, 0.5)
            return 0, found
        points[uint64(depth)] = values[i]
        if carried:
            beside[depth] = concurrent[i]
        depth += 1
    return depth, found


@inlined
def _record(out: Floats, found: int, gate: float, residue: Floats, at: int, count: float) -> int:
    """Add the range from point `at` to the next one, and return the new number of cycles."""
    a, b, row = residue[0, uint64(at)], residue[0, uint64(at + 1)], uint64(found)
    out[0, row], out[1, row], out[2, row] = abs(b - a), 0.5 * (a + b), count
    if len(out) > 3:
        out[3, row], out[4, row] = residue[1, at + (b < a)], residue[1, at + (b > a)]
    return found + (abs(b - a) > gate)


@compiled
def _stack_alone(
    values: Floats, points: Floats, depth: int, gate: float, out: Floats, found: int
) -> tuple[int, int]:
    """Do as `_stack`, twice as fast, where no concurrent values come along and two points are stacked."""
    ranges, means, counts = out[0], out[1], out[2]
    below, row = uint64(depth - 2), uint64(found)
    b, c = points[below], points[below + ONE]
    rising = c > b
    for value in values:
        if value >= c if rising else value <= c:
            c = value
            continue
        while below:
            a = points[below - ONE]
            if abs(c - b) < abs(b - a):
                break
            ranges[row], means[row], counts[row] = abs(b - a), 0.5 * (a + b), 0.5 if below == ONE else 1.0
            row += uint64(abs(b - a) > gate)
            if below == ONE:  # the range contains the starting point
                points[0], below = b, uint64(0)
            else:
                below -= TWO
                b = points[below]
        below += ONE
        points[below] = c
        b, c, rising = c, value, not rising
    points[below + ONE] = c
    return int64(below) + 2, int64(row)
