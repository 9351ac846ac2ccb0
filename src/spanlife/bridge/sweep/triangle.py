"""A short cut for the commonest case: a vehicle alone on a triangular influence line that is longer than it.

If no axle is off the line while another is at the apex, the effect rises to one peak and falls again. The
peak is the effect with the first axle at the apex, plus each later stretch on which the effect still rises.
"""

import numpy as np

from spanlife.bridge.sweep.arrays import GROUP, GROUP_EVENTS, Traffic
from spanlife.core.compiling import ONE, TWO, compiled, uint64

MOST_AXLES = (GROUP_EVENTS - 1) // (3 * GROUP)


@compiled
def lone_peaks(triangles: np.ndarray, traffic: Traffic, start: int, stop: int, lone: np.ndarray) -> None:
    """Fill a record of `lone` (see `LONE`) for each vehicle from `start` to `stop`."""
    _, lane, direction, _, axle_start, loads, spacings = traffic[:7]
    last_lane = uint64(len(triangles) // 2 - 1)
    for i in range(uint64(start), uint64(stop)):
        vehicle, front, rear = lone[i - uint64(start)], uint64(axle_start[i]), uint64(axle_start[i + ONE])
        vehicle.triangle = TWO * min(uint64(lane[i]), last_lane) + uint64(direction[i] < 0)
        if not front < rear <= min(uint64(len(loads)), front + uint64(MOST_AXLES)):
            vehicle.wheelbase = vehicle.clear = np.nan
            continue
        line = triangles[vehicle.triangle]
        weight, wheelbase, moment, least = loads[front], 0.0, 0.0, loads[front]
        for j in range(front + ONE, rear):
            wheelbase += spacings[j]
            weight += loads[j]
            moment += loads[j] * wheelbase
            least = min(least, min(loads[j], spacings[j]))
        peak, slope = weight - moment * line.up, weight * line.up
        wheelbase = wheelbase if (least >= 0) & (abs(peak) < np.inf) else np.nan
        for j in range(front + ONE, rear):
            slope -= loads[j - ONE] * (line.up + line.down)
            peak += max(slope, 0.0) * spacings[j]
        vehicle.wheelbase, vehicle.peak = wheelbase, peak * line.height
        vehicle.clear = wheelbase + line.end if wheelbase * max(line.up, line.down) <= 1 else np.nan
