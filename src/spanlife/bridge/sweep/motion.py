"""The sweep's loops share these steps: a vehicle's speed, and the load effect as a cubic in time."""

import numpy as np

from spanlife.bridge.sweep.arrays import Routes
from spanlife.core.arrays import Floats
from spanlife.core.compiling import inlined, kernel

Cubic = tuple[float, float, float, float]
#: As `inlined`, but a product and a sum may become one instruction, which is faster and rounds only once.
fused = kernel(error_model="numpy", _nrt=False, forceinline=True, fastmath={"contract"})

#: Jumps this close in time (s) happen together; it is four rounding steps of a time stamp since 1970.
SIMULTANEOUS = 1e-6
#: The speed (m/s) of a vehicle that crosses alone; it changes no turning point.
NOMINAL_SPEED = 16.0
#: No real speed (m/s) or spacing (m) is this large, and no speed is below its reciprocal.
ABSURD = 1e9


@inlined
def speed_and_factor(routes: Routes, recorded: float) -> tuple[float, float]:
    """The speed of crossing (NaN if the recorded one is needed and impossible), and the dynamic factor."""
    speed = recorded if 1 / ABSURD < recorded < ABSURD else np.nan
    if routes.dynamic_per_speed:
        factor = routes.dynamic_base + routes.dynamic_per_speed * speed
        return NOMINAL_SPEED if routes.alone and speed > 0 else speed, factor
    return NOMINAL_SPEED if routes.alone else speed, routes.dynamic_base


@inlined
def cubic_at(vertices: Floats, row: int, column: int) -> Cubic:
    return (
        vertices[row, column],
        vertices[row, column + 1],
        vertices[row, column + 2],
        vertices[row, column + 3],
    )


@fused
def advanced(c: Cubic, t: float) -> Cubic:
    """The same cubic, in powers of the distance or time from `t`, by Horner's scheme."""
    last = t * c[3]
    square = c[2] + last
    linear, bend = c[1] + t * square, square + last
    return c[0] + t * linear, linear + t * bend, bend + last, c[3]


@inlined
def with_axle(c: Cubic, line: Cubic, load: float, speed: float) -> Cubic:
    """Add an axle, whose `line` is a cubic in distance, to a cubic in time."""
    rate, bend = load * speed, load * speed * speed
    return c[0] + load * line[0], c[1] + rate * line[1], c[2] + bend * line[2], c[3] + bend * speed * line[3]


@inlined
def stationary_times(c: Cubic) -> tuple[float, float]:
    """The times at which the slope is zero, in order; NaN or infinite where there is none."""
    q = -(c[2] + np.copysign(np.sqrt(c[2] * c[2] - 3 * c[3] * c[1]), c[2]))
    one, other = c[1] / q, q / (3 * c[3])
    return (one if one < other else other), (other if one < other else one)
