"""A short cut for a vehicle alone on a straight-sided line of many points, as finite elements give it.

The route is cut into cells, whose least and greatest slopes bound the effect's slope. Where the bounds have
one sign the effect cannot turn, so only the events in the other cells are followed.
"""

import numpy as np

from spanlife.bridge.sweep.arrays import (
    BEFORE,
    CELLS,
    CHANGE,
    DISTANCE,
    GROUP_AXLES,
    GROUP_VALUES,
    LoneSpace,
    Routes,
    Traffic,
    Workspace,
)
from spanlife.bridge.sweep.motion import NOMINAL_SPEED, SIMULTANEOUS, speed_and_factor
from spanlife.core.arrays import Floats
from spanlife.core.compiling import ONE, TWO, compiled, inlined, uint64


@compiled
def lone_on_dense(
    routes: Routes, traffic: Traffic, work: Workspace, start: int, index: int, stop: int, size: int
) -> tuple[int, int]:
    """Take lone vehicles until one needs the general sweep. Returns the new `index` and `size`."""
    time, lane, direction, speeds, axle_start, loads, spacings = traffic[:7]
    values, space = work.history[0], work.dense
    while index < stop and size + uint64(GROUP_VALUES) < uint64(len(values)):
        i = uint64(index)
        gap = np.inf if routes.alone or index + 1 == len(time) else time[i + ONE] - time[i]
        speed, factor = speed_and_factor(routes, speeds[i])
        cells = routes.cells[
            TWO * min(uint64(lane[i]), uint64(len(routes.first) - 1)) + uint64(direction[i] < 0)
        ]
        front, rear = uint64(axle_start[i]), uint64(axle_start[i + ONE])
        if not (cells.width > 0 and front < rear <= min(uint64(len(loads)), front + uint64(GROUP_AXLES))):
            break
        axles, wheelbase, sound = rear - front, 0.0, True
        for k in range(axles):
            spacing, load = spacings[front + k] if k else 0.0, loads[front + k] * factor
            wheelbase += spacing
            space.behind[k], space.loads[k] = wheelbase, load
            sound &= (spacing >= 0) & (load >= 0) & (load < np.inf)
        steps = CELLS + 1 + wheelbase / cells.width
        alone = cells.entry + steps * cells.width < (gap - SIMULTANEOUS) * speed
        if not (sound and alone and steps < len(space.least) - 1):
            break
        if size + TWO * (axles * uint64(routes.longest) + uint64(steps) + ONE) + ONE >= uint64(len(values)):
            break
        end, shortest = _cross(routes.vertices, cells, space, axles, uint64(steps), values, size)
        if routes.jumps and shortest < SIMULTANEOUS * max(speed, NOMINAL_SPEED):
            break  # jumps that happen together are left to the general sweep
        values[end], size = 0.0, end + ONE
        work.ends[index - start], work.cleared[index - start] = size, True
        index += 1
    return index, size


@inlined
def _cross(
    vertices: Floats, cells: np.record, space: LoneSpace, axles: int, steps: int, values: Floats, size: int
) -> tuple[int, float]:
    """Write the turning points. Returns the new `size`, and the least distance between two followed
    events.
    """
    least, greatest = space.least, space.greatest
    for step in range(steps + ONE):
        least[step] = greatest[step] = 0.0
    for k in range(axles):
        lag, load = uint64(space.behind[k] / cells.width), space.loads[k]
        for cell in range(uint64(CELLS + 2)):
            least[lag + cell] += load * cells.least[cell]
            greatest[lag + cell] += load * cells.greatest[cell]
    step, shortest, heading = uint64(0), np.inf, 0.0
    while step <= steps:
        first = step
        # The effect may turn in a cell whose bounds differ in sign, or oppose the way that it was heading.
        while step <= steps and min(least[step], heading) < 0 < max(greatest[step], heading):
            step, heading = step + ONE, 0.0
        if step > first:
            since, until = cells.entry + first * cells.width, cells.entry + step * cells.width
            size, shortest = _follow(vertices, cells, space, axles, since, until, values, size, shortest)
        else:
            step, heading = step + ONE, heading + least[step] + greatest[step]
    return size, shortest


@inlined
def _follow(
    vertices: Floats,
    cells: np.record,
    space: LoneSpace,
    axles: int,
    since: float,
    until: float,
    values: Floats,
    size: int,
    shortest: float,
) -> tuple[int, float]:
    """Follow the effect while the first axle drives from `since` to `until` (m), and write both ends too."""
    behind, loads, rows, due = space.behind, space.loads, space.rows, space.due
    value = slope = 0.0
    for k in range(axles):
        place = since - behind[k]
        row = uint64(cells.rows[uint64(min(max((place - cells.entry) / cells.width, 0.0), CELLS))])
        while vertices[row, DISTANCE] < place:
            row += ONE
        rows[k], due[k] = row, vertices[row, DISTANCE] + behind[k]
        if due[k] < np.inf:
            value += loads[k] * (vertices[row, BEFORE] + vertices[row, BEFORE + 1] * (since - due[k]))
            slope += loads[k] * vertices[row, BEFORE + 1]
    now, latest, values[size] = since, -np.inf, value
    size += ONE
    while True:
        k, next_due = uint64(0), due[0]
        for other in range(ONE, axles):
            k, next_due = other if due[other] < next_due else k, min(next_due, due[other])
        if next_due > until:
            values[size] = value + slope * (until - now)
            return size + ONE, shortest
        row, shortest, latest = rows[k], min(shortest, next_due - latest), next_due
        value, now, jump = value + slope * (next_due - now), next_due, loads[k] * vertices[row, CHANGE]
        values[size] = value
        size += uint64((jump != 0) & (jump * slope <= 0))
        arriving = jump if jump != 0 else slope
        value, slope = value + jump, slope + loads[k] * vertices[row, CHANGE + 1]
        values[size] = value
        size += uint64(arriving * slope <= 0)
        rows[k], due[k] = row + ONE, vertices[row + ONE, DISTANCE] + behind[k]
