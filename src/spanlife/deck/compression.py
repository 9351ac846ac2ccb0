"""A few thousand cycles stand for millions, and do the same damage under any dead load and prestress.

A girder's stress range depends on both ends of a cycle and on their torques, so a histogram of ranges
will not do. The cycles are points in two or four dimensions. They are divided into cells, finely where a
point can carry much of the damage, and each cell gives way to a few points with its count, mean and
covariance. The largest cycles end up alone in their cells, and so stay exact.
"""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from spanlife.core.arrays import Floats
from spanlife.core.compiling import kernel
from spanlife.deck.effects import EffectCycles, GirderEffects

#: A cell is divided while putting its cycles at their mean could change the damage by this share.
#: The points that replace it do far better than its mean.
TOLERANCE = 1e-4
#: β, and the heaviest trucks' share, need the damage to 1% only. That changes β by less than 0.005.
COARSE_TOLERANCE = 1e-2
#: Cycles compressed at a time, and how much finer they are kept for the final pass.
_BUFFER, _FINER = 1 << 18, 10
#: The cells must suit any S-N curve of a steel, whose slopes lie among these.
_SLOPES = (3, 7, 11)
#: The cycles' weights are estimated from histograms with this many bins: of an effect, and of each torque.
_EFFECT_BINS, _TORQUE_BINS = 256, 48
#: The weights are the worst over these levels at which a crack may open, measured down from the largest
#: effect as a share of it, and over these dead torques, as shares of the traffic's largest.
_OPENING_LEVELS, _DEAD_TORQUES = np.geomspace(1, 0.01, 24), np.linspace(-1, 1, 41)
#: An end of the cycles that stays within this share of the largest range opens no crack that matters.
_SMALL_END = 0.05
#: A cell is flat along an axis whose variance is below this share of the tolerance.
_FLAT_AXIS = 1e-3
#: Corners of a cube whose first 2, 4 or 8 have zero mean and unit covariance along 1, 3 or 4 axes.
_CORNERS = np.array([[a, b, a * b, c] for c in (1, -1) for b in (1, -1) for a in (1, -1)])
_CORNERS_NEEDED = np.array([1, 2, 4, 4, 8])
#: The stirrups' stress has kinks, which need finer cells than its curvature does: along the torques, and
#: along the lower end of the shear, where nearly all cycles lie close to zero.
_TORQUE_KINKS, _SHEAR_KINKS = 12, 16
#: Squared ratios of the stirrups' stress per kN to that per kNm, and the reverse, as is usual in girders.
_SHEAR_BESIDE_TORQUE, _TORQUE_BESIDE_SHEAR = 0.5, 4


class Compressor:
    """A compressor takes cycles in bounded memory. How they are divided into pieces changes nothing."""

    def __init__(self, dimensions: int, tolerance: float = TOLERANCE) -> None:
        self._tolerance = tolerance
        self._ends, self._counts = np.empty((dimensions, _BUFFER)), np.empty(_BUFFER)
        self._filled = 0
        self._earlier: Compressor | None = None
        self._lowest = self._highest = 0.0

    def add(self, ends: Floats, counts: Floats) -> None:
        """`ends` and `counts` are as in EffectCycles."""
        self._lowest = min(self._lowest, float(ends[:2].min(initial=0)))
        self._highest = max(self._highest, float(ends[:2].max(initial=0)))
        while len(counts):
            if self._filled == _BUFFER:
                self._pass_on()
            taken = min(len(counts), _BUFFER - self._filled)
            room = slice(self._filled, self._filled + taken)
            self._ends[:, room], self._counts[room] = ends[:, :taken], counts[:taken]
            self._filled += taken
            ends, counts = ends[:, taken:], counts[taken:]

    def finish(self) -> EffectCycles:
        if self._earlier:
            self._pass_on()
            cycles = self._earlier.finish()
            ends, counts = cycles.ends, cycles.counts
        else:
            ends, counts = compress(
                self._ends[:, : self._filled], self._counts[: self._filled], self._tolerance
            )
        return EffectCycles(ends, counts, self._lowest, self._highest)

    def _pass_on(self) -> None:
        self._earlier = self._earlier or Compressor(len(self._ends), self._tolerance)
        held = slice(self._filled)
        self._earlier.add(*compress(self._ends[:, held], self._counts[held], self._tolerance / _FINER))
        self._filled = 0


def coarsened(effects: GirderEffects) -> GirderEffects:
    """The same effects with far fewer cycles of shear, for the many draws of a reliability index."""
    shears = []
    for end in effects.shears:
        ends, counts = compress(end.ends, end.counts, COARSE_TOLERANCE)
        shears.append(replace(end, ends=ends, counts=counts))
    return replace(effects, shears=tuple(shears))


def compress(ends: Floats, counts: Floats, tolerance: float = TOLERANCE) -> tuple[Floats, Floats]:
    """Fewer cycles with the same total count."""
    if not len(counts):
        return ends.copy(), counts.copy()
    size = len(ends)
    if size == 4 and not ends[2:].any():
        tolerance /= 10  # without torsion, fewer cells share a kink, and their errors do not cancel
    points = np.zeros((len(counts), 9))  # four coordinates, their weights in the damage, the count
    points[:, :size], points[:, 8] = ends.T, counts
    for axis, weight in enumerate(_weights(ends, counts)):
        points[:, 4 + axis] = weight
    cells = _divide(points, tolerance)
    count, mean, covariance, weight = _describe(points, cells)

    # Principal axes, in units in which a spread along any coordinate matters equally.
    scale = np.sqrt(weight[:, :size] + 1e-9 * weight.max(axis=1, keepdims=True) + 1e-100)
    variance, axes = np.linalg.eigh(covariance[:, :size, :size] * scale[:, :, None] * scale[:, None, :])
    variance, axes = variance[:, ::-1], axes[:, :, ::-1]
    rank = (variance > _FLAT_AXIS * tolerance).sum(axis=1)
    spread = axes / scale[:, :, None] * np.sqrt(np.maximum(variance, 0))[:, None, :]
    sizes, needed = cells[:, 1] - cells[:, 0], _CORNERS_NEEDED[rank]
    exact = sizes <= needed

    kept = points[np.repeat(exact, sizes)]
    new_ends, new_counts = [kept[:, :size]], [kept[:, 8]]
    for number in (1, 2, 4, 8):
        chosen, corners = ~exact & (needed == number), _CORNERS[:number, :size]
        corners = corners - corners.mean(axis=0)  # without the axes along which they do not differ
        new_ends += [(mean[chosen, :size] + spread[chosen] @ corner) for corner in corners]
        new_counts += number * [count[chosen] / number]
    return np.ascontiguousarray(np.concatenate(new_ends).T), np.concatenate(new_counts)


def _weights(ends: Floats, counts: Floats) -> list[Floats]:
    """For each coordinate, a bound on each cycle's second derivative of damage, as a share of all damage."""
    ranges = np.abs(ends[0] - ends[1])
    bins, centres = _binned(ranges, _EFFECT_BINS)
    both = _curvature(centres[None], bins, counts)
    weights = []
    for values in (ends[0], -ends[1]):
        # Cracks open, and stirrups begin to work, beyond a level that may lie anywhere below the extreme.
        top = values.max()
        bins, centres = _binned(np.maximum(values, 0), _EFFECT_BINS)
        levels = top * (1 - _OPENING_LEVELS[:, None])
        matters = top > _SMALL_END * ranges.max()
        weights.append(both + matters * _curvature(np.maximum(centres - levels, 0), bins, counts))
    if len(ends) == 4:
        # The range of torque stops growing for a while where it reverses a dead load's torque, of any size.
        (rows, first), (columns, second) = _binned(ends[2], _TORQUE_BINS), _binned(ends[3], _TORQUE_BINS)
        dead = np.abs(ends[2:]).max() * _DEAD_TORQUES[:, None]
        first, second = dead + np.repeat(first, _TORQUE_BINS), dead + np.tile(second, _TORQUE_BINS)
        twists = np.minimum(np.abs(first - second), np.maximum(np.abs(first), np.abs(second)))
        twist = _curvature(twists, _TORQUE_BINS * rows + columns, counts)
        # Shear and torque add up in the stirrups, so where one makes a cycle matter, the other matters too.
        high, low = weights
        weights = [high + _SHEAR_BESIDE_TORQUE * twist, _SHEAR_KINKS * low + _SHEAR_BESIDE_TORQUE * twist]
        weights += 2 * [_TORQUE_KINKS * twist + _TORQUE_BESIDE_SHEAR * high * ends[2:].any()]
    return weights


def _binned(values: Floats, number: int) -> tuple[NDArray[np.intp], Floats]:
    """Each value's bin, and the bins' centres."""
    lowest = values.min()
    step = max(values.max() - lowest, 1e-9) / (number - 1)
    return ((values - lowest) / step + 0.5).astype(np.intp), lowest + step * np.arange(number)


def _curvature(stresses: Floats, bins: NDArray[np.intp], counts: Floats) -> Floats:
    """The most that n·m²·s^(m−2) / Σ n·s^m reaches for any slope m and any row s of `stresses` by bin."""
    histogram = np.bincount(bins, counts, stresses.shape[1])
    used = np.flatnonzero(histogram)
    stresses, worst = stresses[:, used], np.zeros_like(histogram)
    for m in _SLOPES:
        power = stresses ** (m - 2)
        total = (power * stresses**2 * histogram[used]).sum(axis=1, keepdims=True)
        worst[used] = np.maximum(worst[used], (m * m * power / (total + 1e-100)).max(axis=0))
    return counts * worst[bins]


@kernel(error_model="numpy")
def _divide(points: Floats, tolerance: float) -> NDArray[np.int64]:
    """Reorder the points into cells, and give each cell's first row and the row after its last."""
    cells = np.empty((len(points), 2), np.int64)
    pending = np.empty(len(points), np.int64)
    sums = np.empty((5, 4))  # of n·d, w, w·d, w·d² and n·d², with d measured from the cell's first point
    start, found, waiting = 0, 0, 1
    pending[0] = len(points)
    while waiting:
        stop = pending[waiting - 1]
        for axis in range(4):
            sums[0, axis] = sums[1, axis] = sums[2, axis] = sums[3, axis] = sums[4, axis] = 0.0
        count = 0.0
        for row in range(start, stop):
            count += points[row, 8]
            for axis in range(4):
                distance, weight = points[row, axis] - points[start, axis], points[row, 4 + axis]
                sums[0, axis] += points[row, 8] * distance
                sums[1, axis] += weight
                sums[2, axis] += weight * distance
                sums[3, axis] += weight * distance * distance
                sums[4, axis] += points[row, 8] * distance * distance
        widest, worst, error = 0, 0.0, 0.0
        for axis in range(4):
            shift = sums[0, axis] / count
            effect = sums[3, axis] - shift * (2 * sums[2, axis] - shift * sums[1, axis])
            effect = max(effect, (sums[4, axis] / count - shift * shift) * sums[1, axis])
            error += effect
            if effect > worst:
                widest, worst = axis, effect
        middle = start
        if error > tolerance:
            mean = points[start, widest] + sums[0, widest] / count
            for row in range(start, stop):
                lower = points[row, widest] < mean
                for column in range(9):  # swapped in any case: a branch here would be mispredicted
                    points[row, column], points[middle, column] = points[middle, column], points[row, column]
                middle += lower
        if start < middle < stop:
            pending[waiting] = middle
            waiting += 1
        else:
            cells[found, 0], cells[found, 1] = start, stop
            start, found, waiting = stop, found + 1, waiting - 1
    return cells[:found]


def _describe(points: Floats, cells: NDArray[np.int64]) -> tuple[Floats, Floats, Floats, Floats]:
    """Each cell's count, mean, covariance and summed weights."""
    sums = np.add.reduceat(points[:, 4:], cells[:, 0])
    count = sums[:, 4]
    first, second = np.zeros((len(cells), 4)), np.zeros((len(cells), 4, 4))
    _add_moments(points, cells, first, second)
    shift = first / count[:, None]
    covariance = second / count[:, None, None] - shift[:, :, None] * shift[:, None, :]
    return count, points[cells[:, 0], :4] + shift, covariance, sums[:, :4]


@kernel()
def _add_moments(points: Floats, cells: NDArray[np.int64], first: Floats, second: Floats) -> None:
    """Moments about each cell's first point."""
    for cell in range(len(cells)):
        start = cells[cell, 0]
        for row in range(start, cells[cell, 1]):
            for i in range(4):
                weighted = points[row, 8] * (points[row, i] - points[start, i])
                first[cell, i] += weighted
                for j in range(4):
                    second[cell, i, j] += weighted * (points[row, j] - points[start, j])
