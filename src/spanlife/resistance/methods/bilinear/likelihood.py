"""The bilinear model's log-likelihood, compiled (D'Angelo et al., Eq. 14; TNO-2016-R10819, Eq. 8 and 9).

F = Φ(z)·Φ(w), with z = (y − line(x))/σ and w = (x − μV)/σV. Here x and y are ln S and ln N less their means
over the failures. A point is (the line's value at x = pivot, β1, ln σ, μV, ln σV), with μV measured like x.
"""

from math import erfc, exp, log, pi, sqrt

import numpy as np
from numba import float64, njit

from spanlife.resistance.curve import Floats
from spanlife.resistance.specimens import FatigueTests

_VECTOR, _MATRIX = float64[::1], float64[:, ::1]
_ROOT_HALF, _PEAK = sqrt(0.5), 1 / sqrt(2 * pi)
_TINY = 1e-150


def tabulate(tests: FatigueTests, pivot: float = 0.0) -> Floats:
    """The tests as the kernels read them.

    Row 0 is what the line needs of the failures: their number, Sxx, the least-squares slope and its sum of
    squared residuals. Row 1 starts with the pivot. Then come rows (x, y, failures, run-outs), sorted by x.
    """
    failed = ~tests.runout
    x, y = tests.ln_stress - tests.ln_stress[failed].mean(), tests.ln_cycles - tests.ln_cycles[failed].mean()
    spread = x[failed] @ x[failed]
    slope = x[failed] @ y[failed] / spread
    header = [[failed.sum(), spread, slope, np.sum((y - slope * x)[failed] ** 2)], [pivot, 0, 0, 0]]
    keys, counts = np.unique(np.column_stack([x, np.where(failed, 0, y), failed]), axis=0, return_counts=True)
    return np.vstack([header, np.column_stack([keys[:, :2], counts * keys[:, 2], counts * (1 - keys[:, 2])])])


@njit(cache=True, inline="always")
def _tails(z: float) -> tuple[float, float]:
    """Φ(z) and 1 − Φ(z), each to full relative precision."""
    small = 0.5 * erfc(abs(z) * _ROOT_HALF)
    return (small, 1 - small) if z < 0 else (1 - small, small)


@njit(cache=True, error_model="numpy")
def _value(height: float, slope: float, ln_sigma: float, mu: float, ln_width: float, table: Floats) -> float:
    """The log-likelihood of a line with this `height` at x = 0."""
    count, per_sigma, per_width = table[0, 0], exp(-ln_sigma), exp(-ln_width)
    squares = table[0, 3] + count * height**2 + table[0, 1] * (slope - table[0, 2]) ** 2
    total = count * (log(_PEAK) - ln_sigma) - 0.5 * squares * per_sigma**2
    product, level, below, above = 1.0, np.inf, 0.0, 0.0
    for row in range(2, len(table)):
        x, factor = table[row, 0], 0.0
        if x != level:
            level, w = x, (x - mu) * per_width
            below, above = _tails(w) if w < 38 else (1.0, 0.0)
        if table[row, 2] > 0:
            factor = below
        else:
            ended, lasts = _tails((table[row, 1] - height - slope * x) * per_sigma)
            factor = lasts + ended * above
        if factor < _TINY:
            return -np.inf
        for _ in range(int(table[row, 2] + table[row, 3])):  # a product spares a logarithm per test
            product *= factor
            if product < _TINY:
                total, product = total + log(product), 1.0
    return total + log(product)


@njit(float64(_VECTOR, _MATRIX), cache=True)
def log_likelihood(point: Floats, table: Floats) -> float:
    return _value(point[0] - point[1] * table[1, 0], point[1], point[2], point[3], point[4], table)


@njit(float64(_VECTOR, _MATRIX), cache=True, error_model="numpy")
def log_posterior(scaled: Floats, table: Floats) -> float:
    """Under TNO's flat prior (Eq. 11), with the line given in standard errors from the least-squares one.

    That removes the funnel in which few failures let σ and the line wander together.
    """
    sigma = exp(scaled[2])
    slope = table[0, 2] + sigma * scaled[1] / sqrt(table[0, 1])
    if slope >= 0:
        return -np.inf
    height = sigma * scaled[0] / sqrt(table[0, 0])
    return _value(height, slope, scaled[2], scaled[3], scaled[4], table) + 2 * scaled[2]


@njit((_VECTOR, _MATRIX, _VECTOR, _MATRIX), cache=True, error_model="numpy")
def derivatives(point: Floats, table: Floats, gradient: Floats, hessian: Floats) -> None:
    """Fill in the gradient and the Hessian of the log-likelihood, at a point where it is finite."""
    count, spread, pivot = table[0, 0], table[0, 1], table[1, 0]
    per_sigma, per_width = exp(-point[2]), exp(-point[4])
    height, tilt, precision = point[0] - point[1] * pivot, point[1] - table[0, 2], per_sigma**2
    squares = (table[0, 3] + count * height**2 + spread * tilt**2) * precision
    for i in range(5):
        gradient[i] = 0.0
        for j in range(5):
            hessian[i, j] = 0.0
    gradient[0] = -count * height * precision
    gradient[1] = (count * height * pivot - spread * tilt) * precision
    gradient[2] = squares - count
    hessian[0, 0], hessian[1, 0] = -count * precision, count * pivot * precision
    hessian[1, 1] = -(count * pivot**2 + spread) * precision
    hessian[2, 0], hessian[2, 1], hessian[2, 2] = -2 * gradient[0], -2 * gradient[1], -2 * squares
    for row in range(2, len(table)):
        x, weight = table[row, 0], table[row, 2] + table[row, 3]
        z, w = (table[row, 1] - height - point[1] * x) * per_sigma, (x - point[3]) * per_width
        below, above = _tails(w)
        # One test's term l(z, w): its first derivatives and the mixed one.
        by_w, by_z, by_both = _PEAK * exp(-0.5 * w * w), 0.0, 0.0
        if table[row, 2] > 0:
            by_w /= below
        else:
            ended, lasts = _tails(z)
            survival, peak = lasts + ended * above, _PEAK * exp(-0.5 * z * z)
            by_both = -peak * by_w / survival
            by_z, by_w = -peak * below / survival, -ended * by_w / survival
            by_both -= by_z * by_w
        inner = (-per_sigma, (pivot - x) * per_sigma, -z, -per_width, -w)
        for i in range(5):
            first = by_z if i < 3 else by_w
            second = -first * (first + (z if i < 3 else w))
            gradient[i] += weight * first * inner[i]
            for j in range(i + 1):
                same = (i < 3) == (j < 3)
                hessian[i, j] += weight * (second if same else by_both) * inner[i] * inner[j]
                if same and i in (2, 4):
                    hessian[i, j] -= weight * first * inner[j]
    for i in range(5):
        for j in range(i):
            hessian[j, i] = hessian[i, j]
