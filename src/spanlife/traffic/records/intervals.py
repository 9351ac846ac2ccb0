"""A set of intervals of time is an array with a row ``(start, end)`` for each."""

import numpy as np
from numpy.typing import ArrayLike

from spanlife.core.arrays import Flags, Floats

Intervals = Floats


def union(*sets: ArrayLike) -> Intervals:
    """Sort the intervals and join overlaps. That is the form that the other functions take and give."""
    rows = np.concatenate([np.asarray(one, float).reshape(-1, 2) for one in sets])
    if not len(rows):
        return rows
    rows = rows[np.argsort(rows[:, 0], kind="stable")]
    reach = np.maximum.accumulate(rows[:, 1])
    apart = rows[1:, 0] > reach[:-1]
    return np.column_stack([rows[np.append(True, apart), 0], reach[np.append(apart, True)]])


def between(intervals: Intervals) -> Intervals:
    return np.column_stack([intervals[:-1, 1], intervals[1:, 0]])


def joined(intervals: Intervals, gap: float) -> Intervals:
    """Fill in the gaps up to this length."""
    gaps = between(intervals)
    return np.concatenate([intervals[:1, 0], gaps[lengths(gaps) > gap].ravel(), intervals[-1:, 1]]).reshape(
        -1, 2
    )


def without(intervals: Intervals, holes: Intervals) -> Intervals:
    if not len(holes):
        return intervals
    edges = np.unique(np.concatenate([intervals.ravel(), holes.ravel()]))
    pieces = np.column_stack([edges[:-1], edges[1:]])
    return union(pieces[contains(intervals, pieces[:, 0]) & ~contains(holes, pieces[:, 0])])


def contains(intervals: Intervals, times: Floats) -> Flags:
    """Starts are inside, and ends outside."""
    return np.searchsorted(intervals.ravel(), times, side="right") % 2 == 1


def lengths(intervals: Intervals) -> Floats:
    return intervals[:, 1] - intervals[:, 0]


def integral(pieces: Intervals, amounts: ArrayLike, over: Intervals) -> Floats:
    """Sum what falls into each of `over`, with each amount spread evenly over its piece."""
    if not len(pieces) or not len(over):
        return np.zeros(len(over))
    ends = np.cumsum(amounts)
    running = np.column_stack([np.append(0, ends[:-1]), ends]).ravel()
    return lengths(np.interp(over, pieces.ravel(), running))


def overlap(intervals: Intervals, over: Intervals) -> Floats:
    """Measure how much of each of `over` the intervals cover."""
    return integral(intervals, lengths(intervals), over)
