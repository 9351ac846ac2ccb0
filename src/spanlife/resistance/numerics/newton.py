"""Damped Newton ascent inside a box, from many starts at once.

A fit with profile intervals needs hundreds of small searches; scipy's optimisers spend longer on calling
back into Python than these take in all.
"""

from math import sqrt
from typing import Any

import numpy as np
from numba import float64, types

from spanlife.core.arrays import Floats
from spanlife.core.compiling import kernel

_VECTOR, _MATRIX = float64[::1], float64[:, ::1]
_FUNCTION = types.FunctionType(float64(_VECTOR, _MATRIX))
_DERIVATIVES = types.FunctionType(types.none(_VECTOR, _MATRIX, _VECTOR, _MATRIX))


@kernel(error_model="numpy")
def _step(
    gradient: Floats, hessian: Floats, free: Floats, damping: float, factor: Floats, step: Floats
) -> bool:
    """Solve Marquardt's equations for the free coordinates by Cholesky; False if they need more damping."""
    size = len(gradient)
    for i in range(size):
        for j in range(i + 1):
            entry = -hessian[i, j] * free[i] * free[j]
            if i == j:
                entry += damping * (abs(entry) + 1e-3) + 1 - free[i]
            for k in range(j):
                entry -= factor[i, k] * factor[j, k]
            if i == j and not entry > 0:
                return False
            factor[i, j] = sqrt(entry) if i == j else entry / factor[j, j]
        step[i] = gradient[i] * free[i]
        for k in range(i):
            step[i] -= factor[i, k] * step[k]
        step[i] /= factor[i, i]
    for i in range(size - 1, -1, -1):
        for k in range(i + 1, size):
            step[i] -= factor[k, i] * step[k]
        step[i] /= factor[i, i]
    return True


@kernel(_VECTOR(_FUNCTION, _DERIVATIVES, _MATRIX, _MATRIX, _VECTOR, _VECTOR))
def maximise(
    function: Any, derivatives: Any, data: Floats, points: Floats, lower: Floats, upper: Floats
) -> Floats:
    """Move each row of `points` to a local maximum of function(point, data), and return the values there.

    Equal bounds hold a coordinate fixed. A start at which the function is −inf stays where it is.
    """
    size = points.shape[1]
    values = np.empty(len(points))
    gradient, free, step, trial = np.empty(size), np.empty(size), np.empty(size), np.empty(size)
    hessian, factor = np.empty((size, size)), np.empty((size, size))
    for row in range(len(points)):
        point = points[row]
        for i in range(size):
            point[i] = min(max(point[i], lower[i]), upper[i])
        value, damping, moved = function(point, data), 1e-2, True
        for _ in range(400 if value > -np.inf else 0):
            if moved:
                derivatives(point, data, gradient, hessian)
                for i in range(size):
                    held = point[i] >= upper[i] if gradient[i] > 0 else point[i] <= lower[i]
                    free[i] = 0.0 if held else 1.0
            moved, promised = False, np.inf
            if _step(gradient, hessian, free, damping, factor, step):
                promised = 0.0
                for i in range(size):
                    trial[i] = min(max(point[i] + step[i], lower[i]), upper[i])
                    promised += gradient[i] * step[i]
                reached = function(trial, data)
                moved = reached > value
                if moved:
                    value = reached
                    for i in range(size):
                        point[i] = trial[i]
            if promised < 1e-10:
                break
            damping = max(damping / 8, 1e-12) if moved else max(damping * 6, 1e-4)
        values[row] = value
    return values
