"""The samples themselves show a gauge's spikes, its flat runs and the outline of its history."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from spanlife.core.arrays import Floats, Integers

#: A lower spike harms no detail, and is not looked for. MPa.
LOWEST_SPIKE = 5.0
#: A spike stands this many times higher than its neighbours differ among themselves.
SPIKE_CONTRAST = 5.0
#: Those neighbours are this many samples on each side.
NEIGHBOURS = 3
#: Two equal samples may lie on either side of a peak. Three are flat.
FLAT_SAMPLES = 3
#: A gauge with any noise never repeats a value this often.
HELD_SAMPLES = 200
#: A piece of history is outlined in about this many windows, and a whole one in at most this many.
FIRST_WINDOWS, MOST_WINDOWS = 128, 1024


def find_spikes(values: Floats, rises: Floats) -> tuple[Integers, Floats]:
    """The samples that leap from quiet neighbours and back, alone or in pairs, and how high each leaps.

    `rises` holds the differences between successive values.

    >>> values = np.array([0, 1, 0, 90, 1, 0, 1, 20, 40, 60, 40, 20, 0.0])
    >>> find_spikes(values, np.diff(values))
    (array([3]), array([89.]))
    """
    leaps = np.flatnonzero((rises > LOWEST_SPIKE) | (rises < -LOWEST_SPIKE))
    if not len(leaps) or len(values) <= 2 * (NEIGHBOURS + 1):
        return np.empty(0, np.int64), np.empty(0)
    heights = np.zeros(len(values))
    for width in (2, 1):
        starts = np.r_[0, leaps + 1]
        starts = starts[starts + width <= len(values)]
        own = starts + np.arange(width)[:, None]
        away = np.arange(1, NEIGHBOURS + 1)[:, None]
        before, after = starts - away, starts + width - 1 + away
        # At an end of the piece, the neighbours on the other side count twice.
        around = values[
            np.r_[np.where(before < 0, after, before), np.where(after >= len(values), before, after)]
        ]
        low, high = around.min(axis=0), around.max(axis=0)
        leap = np.maximum(values[own] - high, low - values[own])
        is_spike = (leap > np.maximum(LOWEST_SPIKE, SPIKE_CONTRAST * (high - low))).all(axis=0)
        heights[own[:, is_spike]] = leap[:, is_spike]
    places = np.flatnonzero(heights)
    return places, heights[places]


def flat_runs(rises: Floats) -> tuple[Integers, Integers]:
    """Where each run of at least `FLAT_SAMPLES` equal values starts, and how many it has."""
    level = rises == 0
    flat = np.r_[False, level[1:] & level[:-1], False]
    edges = np.flatnonzero(flat[1:] != flat[:-1])
    return edges[::2], edges[1::2] - edges[::2] + FLAT_SAMPLES - 1


@dataclass(frozen=True)
class Extreme:
    """A history's highest or lowest value, how often it is flat there, and its longest run there."""

    value: float
    flats: int
    longest_flat: int

    @classmethod
    def of(cls, value: float, run_values: Floats, run_lengths: Integers) -> Self:
        lengths = run_lengths[run_values == value]
        return cls(float(value), len(lengths), int(lengths.max(initial=0)))

    def beside(self, other: Self, sign: int) -> Self:
        """The higher of the two for a `sign` of 1, and the lower for -1."""
        if self.value == other.value:
            return type(self)(
                self.value, self.flats + other.flats, max(self.longest_flat, other.longest_flat)
            )
        return max(self, other, key=lambda extreme: sign * extreme.value)


@dataclass(frozen=True)
class Outline:
    """Each window of a history has a start in recorded seconds, samples, an opening value and extremes."""

    starts: Floats
    samples: Floats
    openings: Floats
    lows: Floats
    highs: Floats

    @classmethod
    def of(cls, values: Floats, seconds: float) -> Self:
        """The outline of a piece that lasts this long."""
        firsts = np.arange(0, len(values), max(len(values) // FIRST_WINDOWS, 1))
        lows, highs = np.minimum.reduceat(values, firsts), np.maximum.reduceat(values, firsts)
        samples = np.diff(firsts, append=len(values)).astype(float)
        return cls(firsts * seconds / len(values), samples, values[firsts], lows, highs)._thinned()

    def followed_by(self, later: Self, at: float) -> Self:
        """Both outlines, with `later` starting after `at` recorded seconds."""
        shifted = vars(later) | {"starts": later.starts + at}
        return type(self)(
            *(np.concatenate([own, shifted[name]]) for name, own in vars(self).items())
        )._thinned()

    def _thinned(self) -> Self:
        if len(self.starts) <= MOST_WINDOWS:
            return self
        # Each width is a power of two, so that the windows of one lie within those of the next.
        return self.in_windows(2.0 ** np.ceil(np.log2(max(self.starts[-1], 1e-9) / (MOST_WINDOWS - 1))))

    def in_windows(self, seconds: float) -> Self:
        firsts = np.flatnonzero(np.diff(self.starts // seconds, prepend=-1))
        return type(self)(
            self.starts[firsts],
            np.add.reduceat(self.samples, firsts),
            self.openings[firsts],
            np.minimum.reduceat(self.lows, firsts),
            np.maximum.reduceat(self.highs, firsts),
        )

    @property
    def rest(self) -> float:
        """The level at rest. A median lets passing loads go by."""
        return _median(self.openings, self.samples)

    def drift(self, parts: int) -> float:
        """How far the history moves between so many successive parts. Load moves only one of its edges."""
        part_of = (np.cumsum(self.samples) - 1) * parts // self.samples.sum()
        owns = [part_of == part for part in np.unique(part_of)]
        edges = [[_median(edge[own], self.samples[own]) for own in owns] for edge in (self.lows, self.highs)]
        return float(np.ptp(edges, axis=1).min())


def _median(values: Floats, weights: Floats) -> float:
    return float(np.quantile(values, 0.5, weights=weights, method="inverted_cdf"))
