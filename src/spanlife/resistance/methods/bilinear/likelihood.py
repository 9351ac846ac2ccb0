"""The bilinear model's log-likelihood, compiled (D'Angelo et al., Eq. 14; TNO-2016-R10819, Eq. 8 and 9).

F = Φ(z)·Φ(w), with z = (y − line(x))/σ and w = (x − μV)/σV. Here x and y are ln S and ln N less their means
over the failures. A point is (the line's value at x = pivot, β1, ln σ, μV, ln σV), with μV measured like x.
"""

from math import erfc, exp, log, pi, sqrt

import numpy as np
from numba import float64
from scipy.special import log_ndtr

from spanlife.core.arrays import Floats
from spanlife.core.compiling import kernel
from spanlife.resistance.specimens import FatigueTests

_VECTOR, _MATRIX = float64[::1], float64[:, ::1]
_ROOT_HALF, _PEAK = sqrt(0.5), 1 / sqrt(2 * pi)
#: The product of two numbers above this is still a float.
_TINY = 1e-150
#: Beyond so many standard deviations, 1 − Φ is too small for a float.
_CERTAIN = 38

#: The rows of the kernels' table, and the columns of its row of sums and of its rows of tests.
SUMS, PIVOT, FIRST_TEST = range(3)
COUNT, SXX, FITTED_SLOPE, RESIDUAL_SQUARES = range(4)
X, Y, FAILURES, RUNOUTS = range(4)


def plain_log_likelihood(
    tests: FatigueTests, beta0: float, beta1: float, sigma: float, limit_mu: float, limit_sigma: float
) -> float:
    """The papers' equation, test by test. The kernels below give the same value faster.

    A failure counts with its density φ(z)/σ·Φ(w), and a run-out with 1 − F = 1 − Φ(w) + Φ(w)·(1 − Φ(z)).
    """
    z = (tests.ln_cycles - beta0 - beta1 * tests.ln_stress) / sigma
    w = (tests.ln_stress - limit_mu) / limit_sigma
    ln_density = -(z**2) / 2 - np.log(sigma * sqrt(2 * pi)) + log_ndtr(w)
    ln_survival = np.logaddexp(log_ndtr(-w), log_ndtr(w) + log_ndtr(-z))
    return float(np.where(tests.runout, ln_survival, ln_density).sum())


def tabulate(tests: FatigueTests, pivot: float = 0.0) -> Floats:
    """The tests as the kernels read them.

    Row SUMS is what the line needs of the failures: their number, Sxx, the least-squares slope and its sum of
    squared residuals. Row PIVOT starts with the pivot. The other rows are the distinct tests, sorted by x.
    """
    failed = ~tests.runout
    x, y = tests.ln_stress - tests.ln_stress[failed].mean(), tests.ln_cycles - tests.ln_cycles[failed].mean()
    spread = x[failed] @ x[failed]
    slope = x[failed] @ y[failed] / spread
    header = [[failed.sum(), spread, slope, np.sum((y - slope * x)[failed] ** 2)], [pivot, 0, 0, 0]]
    keys, counts = np.unique(np.column_stack([x, np.where(failed, 0, y), failed]), axis=0, return_counts=True)
    return np.vstack([header, np.column_stack([keys[:, :2], counts * keys[:, 2], counts * (1 - keys[:, 2])])])


@kernel(inline="always")
def _tails(z: float) -> tuple[float, float]:
    """Φ(z) and 1 − Φ(z), each to full relative precision."""
    small = 0.5 * erfc(abs(z) * _ROOT_HALF)
    return (small, 1 - small) if z < 0 else (1 - small, small)


@kernel(inline="always")
def _sum_of_squares(intercept: float, slope: float, table: Floats) -> float:
    """The failures' squared residuals about a line: those about the least-squares line, and what it adds."""
    from_shift = table[SUMS, COUNT] * intercept**2
    from_tilt = table[SUMS, SXX] * (slope - table[SUMS, FITTED_SLOPE]) ** 2
    return table[SUMS, RESIDUAL_SQUARES] + from_shift + from_tilt


@kernel(error_model="numpy")
def _value(
    intercept: float, slope: float, ln_sigma: float, mu: float, ln_limit_sigma: float, table: Floats
) -> float:
    """The log-likelihood of a line with this `intercept` at x = 0."""
    count, per_sigma, per_limit_sigma = table[SUMS, COUNT], exp(-ln_sigma), exp(-ln_limit_sigma)
    squares = _sum_of_squares(intercept, slope, table)
    total = count * (log(_PEAK) - ln_sigma) - 0.5 * squares * per_sigma**2
    product, level, limit_below, limit_above = 1.0, np.inf, 0.0, 0.0
    for row in range(FIRST_TEST, len(table)):
        x, factor = table[row, X], 0.0
        if x != level:
            level, w = x, (x - mu) * per_limit_sigma
            limit_below, limit_above = _tails(w) if w < _CERTAIN else (1.0, 0.0)
        if table[row, FAILURES] > 0:
            factor = limit_below
        else:
            life_over, life_left = _tails((table[row, Y] - intercept - slope * x) * per_sigma)
            factor = life_left + life_over * limit_above
        if factor < _TINY:
            return -np.inf
        for _ in range(
            int(table[row, FAILURES] + table[row, RUNOUTS])
        ):  # a product spares a logarithm per test
            product *= factor
            if product < _TINY:
                total, product = total + log(product), 1.0
    return total + log(product)


@kernel(float64(_VECTOR, _MATRIX))
def log_likelihood(point: Floats, table: Floats) -> float:
    return _value(point[0] - point[1] * table[PIVOT, 0], point[1], point[2], point[3], point[4], table)


@kernel(float64(_VECTOR, _MATRIX), error_model="numpy")
def log_posterior(scaled: Floats, table: Floats) -> float:
    """Under TNO's flat prior (Eq. 11), with the line given in standard errors from the least-squares one.

    That removes the funnel in which few failures let σ and the line wander together.
    """
    sigma = exp(scaled[2])
    slope = table[SUMS, FITTED_SLOPE] + sigma * scaled[1] / sqrt(table[SUMS, SXX])
    if slope >= 0:
        return -np.inf
    intercept = sigma * scaled[0] / sqrt(table[SUMS, COUNT])
    return _value(intercept, slope, scaled[2], scaled[3], scaled[4], table) + 2 * scaled[2]


@kernel((_VECTOR, _MATRIX, _VECTOR, _MATRIX), error_model="numpy")
def derivatives(point: Floats, table: Floats, gradient: Floats, hessian: Floats) -> None:
    """Fill in the gradient and the Hessian of the log-likelihood, at a point where it is finite."""
    count, spread, pivot = table[SUMS, COUNT], table[SUMS, SXX], table[PIVOT, 0]
    per_sigma, per_limit_sigma = exp(-point[2]), exp(-point[4])
    intercept, tilt, precision = (
        point[0] - point[1] * pivot,
        point[1] - table[SUMS, FITTED_SLOPE],
        per_sigma**2,
    )
    squares = _sum_of_squares(intercept, point[1], table) * precision
    for i in range(5):
        gradient[i] = 0.0
        for j in range(5):
            hessian[i, j] = 0.0
    gradient[0] = -count * intercept * precision
    gradient[1] = (count * intercept * pivot - spread * tilt) * precision
    gradient[2] = squares - count
    hessian[0, 0], hessian[1, 0] = -count * precision, count * pivot * precision
    hessian[1, 1] = -(count * pivot**2 + spread) * precision
    hessian[2, 0], hessian[2, 1], hessian[2, 2] = -2 * gradient[0], -2 * gradient[1], -2 * squares
    for row in range(FIRST_TEST, len(table)):
        x, weight = table[row, X], table[row, FAILURES] + table[row, RUNOUTS]
        z, w = (table[row, Y] - intercept - point[1] * x) * per_sigma, (x - point[3]) * per_limit_sigma
        limit_below, limit_above = _tails(w)
        # One test's term l(z, w): its first derivatives and the mixed one.
        by_w, by_z, by_both = _PEAK * exp(-0.5 * w * w), 0.0, 0.0
        if table[row, FAILURES] > 0:
            by_w /= limit_below
        else:
            life_over, life_left = _tails(z)
            survival, peak = life_left + life_over * limit_above, _PEAK * exp(-0.5 * z * z)
            by_both = -peak * by_w / survival
            by_z, by_w = -peak * limit_below / survival, -life_over * by_w / survival
            by_both -= by_z * by_w
        inner = (-per_sigma, (pivot - x) * per_sigma, -z, -per_limit_sigma, -w)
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
