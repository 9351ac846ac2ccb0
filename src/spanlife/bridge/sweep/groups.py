"""A short cut for a few vehicles that find the bridge empty and leave it empty, on lines with few vertices.

A vehicle's axles pass a vertex in their own order, so each pair of a vehicle and a vertex is a sorted
stream of events. The streams are merged, four at a time, while the effect is followed.
The loops avoid branches that depend on the traffic, because the processor could not foresee them.
"""

import numpy as np

from spanlife.bridge.sweep.arrays import (
    CHANGE,
    DISTANCE,
    GROUP,
    GROUP_AXLES,
    GROUP_STREAMS,
    GROUP_VALUES,
    WAITING_PEAKS,
    GroupSpace,
    Routes,
    Traffic,
    Workspace,
)
from spanlife.bridge.sweep.motion import (
    SIMULTANEOUS,
    advanced,
    cubic_at,
    fused,
    speed_and_factor,
    stationary_times,
)
from spanlife.core.arrays import Floats
from spanlife.core.compiling import ONE, TWO, compiled, inlined, int64, uint64

#: An event's key is its time in ticks (of 3e-14 s), followed by the numbers of its stream and of its axle.
TICKS_PER_SECOND, TICK = 2.0**45, GROUP_STREAMS * GROUP_AXLES
#: A group that takes longer than this (s) is left to the general sweep, so that the keys stay below NEVER.
LONGEST_GROUP = 32.0
#: The key that fills the queue behind the last stream.
NEVER = 1 << 62
FOUR = uint64(4)
#: The keys of the next events of the four streams that are being merged, in ascending order.
Live = tuple[int, int, int, int]


@compiled
def small_groups(
    routes: Routes, traffic: Traffic, work: Workspace, start: int, index: int, stop: int, size: int
) -> tuple[int, int]:
    """Take lone vehicles and small groups until one needs the general sweep. Returns `index` and `size`."""
    values, peaks = work.history[0], uint64(0)
    while index < stop and size + uint64(GROUP_VALUES) < uint64(len(values)):
        members, events = _gather(routes, traffic, work.group, uint64(index))
        if not members:
            break
        # With `jumps` as a constant, the compiler makes a leaner loop for the lines that have none.
        if routes.curved and routes.jumps:
            end, found, shortest = _follow_cubics(work.group, events, values, size, peaks, np.bool_(True))
        elif routes.curved:
            end, found, shortest = _follow_cubics(work.group, events, values, size, peaks, np.bool_(False))
        else:
            end, shortest = _follow_straight(work.group, events, values, size)
            found = peaks
        if shortest < (SIMULTANEOUS if routes.jumps else 0.0):
            break  # jumps happened together, or a stream had to wait beyond its first event
        own = uint64(index - start)
        for member in range(members - ONE):
            work.ends[own + member], work.cleared[own + member] = size, False
        values[end], size = 0.0, end + ONE
        work.ends[own + members - ONE], work.cleared[own + members - ONE] = size, True
        index, peaks = index + int64(members), found
        if peaks >= uint64(WAITING_PEAKS):
            _solve_peaks(work.group.peaks, peaks, values)
            peaks = uint64(0)
    _solve_peaks(work.group.peaks, peaks, values)
    return index, size


@inlined
def _gather(routes: Routes, traffic: Traffic, group: GroupSpace, first: int) -> tuple[int, int]:
    """Fill `group` with the vehicles that share the bridge, from the `first` on.

    Returns the numbers of vehicles and events. It finds no vehicles if they are too many, or one is faulty.
    """
    time, lane, direction, speeds, axle_start, loads, spacings = traffic[:7]
    vertices, queue, changes = routes.vertices, group.queue, group.changes
    streams = axles = events = i = uint64(0)
    arrival = busy = 0.0
    for member in range(uint64(GROUP)):
        i = first + member
        speed, factor = speed_and_factor(routes, speeds[i])
        route = routes.first[min(uint64(lane[i]), uint64(len(routes.first) - 1)), uint64(direction[i] < 0)]
        front, rear = uint64(axle_start[i]), uint64(axle_start[i + ONE])
        fits = front < rear <= min(uint64(len(loads)), front + uint64(GROUP_AXLES) - axles)
        if route < 0 or not fits or int64(streams) + routes.longest - 1 > GROUP_STREAMS:
            break
        pace, leader, wheelbase, least, weight = 1 / speed, axles, 0.0, 0.0, loads[front]
        group.loads[axles] = loads[front] * factor
        for j in range(front + ONE, rear):
            wheelbase, least, weight = wheelbase + spacings[j], min(least, spacings[j]), weight + loads[j]
            group.to_next[axles] = _ticks(spacings[j] * pace) + 1
            axles += ONE
            group.loads[axles] = loads[j] * factor
        group.to_next[axles] = 0
        axles += ONE
        row, reach = uint64(route), 0.0
        while vertices[row, DISTANCE] < np.inf:
            reach, change = vertices[row, DISTANCE], cubic_at(vertices, row, int64(CHANGE))
            at = FOUR * streams
            changes[at], changes[at + ONE] = change[0], change[1] * speed
            changes[at + TWO], changes[at + TWO + ONE] = change[2] * speed**2, change[3] * speed**3
            key, place = (
                _ticks(arrival + reach * pace) + int64(streams) * GROUP_AXLES + int64(leader),
                streams,
            )
            while member and place and queue[place - ONE] > key:
                queue[place], place = queue[place - ONE], place - ONE
            queue[place] = key
            row, streams, events = row + ONE, streams + ONE, events + rear - front
        leaves, before = arrival + (reach + wheelbase) * pace, arrival
        busy = max(busy, leaves)
        last = routes.alone or i + ONE == uint64(len(time))
        arrival = np.inf if last else time[i + ONE] - time[first]
        if not (leaves < LONGEST_GROUP and least >= 0 and abs(weight) < np.inf and arrival >= before):
            break
        if arrival > busy + SIMULTANEOUS:
            for unused in range(FOUR):
                queue[streams + unused] = NEVER
            return member + ONE, events
    return uint64(0), events


@inlined
def _ticks(seconds: float) -> int:
    """The time as a key. A time that is out of range gives some key, and its group is then given up."""
    return int64(seconds * TICKS_PER_SECOND if abs(seconds) < LONGEST_GROUP else 0.0) * TICK


@inlined
def _next_event(group: GroupSpace, live: Live, waiting: int) -> tuple[float, float, int, Live, int]:
    """Take the first event from the `live` streams. If its stream ends, the one at `waiting` steps in.

    Returns the event's time, its load and the place of its change, and the new `live` and `waiting`.
    """
    first, second, third, fourth = live
    axle, stream = uint64(first & (GROUP_AXLES - 1)), uint64(first & (TICK - 1)) // uint64(GROUP_AXLES)
    to_next, newcomer = group.to_next[axle], group.queue[waiting]
    key = ((first + to_next) & -int64(to_next != 0)) | (newcomer & -int64(to_next == 0))
    live = min(second, key), max(second, min(third, key)), max(third, min(fourth, key)), max(fourth, key)
    due = (first & -TICK) * (1 / (TICKS_PER_SECOND * TICK))
    return due, group.loads[axle], FOUR * stream, live, waiting + uint64(to_next == 0)


@fused
def _follow_straight(group: GroupSpace, events: int, values: Floats, size: int) -> tuple[int, float]:
    """Write the values that may be turning points. Returns the new `size` and the least time
    between events.
    """
    queue, changes = group.queue, group.changes
    live, waiting = (queue[0], queue[1], queue[2], queue[3]), FOUR
    value, slope, now, shortest = 0.0, 0.0, -1.0, np.inf
    jump, turns = 0.0, False
    for _ in range(events):
        values[size] = value
        size += uint64(turns)
        due, load, at, live, waiting = _next_event(group, live, waiting)
        shortest, value, now = min(shortest, due - now), value + slope * (due - now), due
        jump = load * changes[at]
        values[size] = value
        size += uint64(jump * slope < 0)
        arriving = jump if jump != 0 else slope
        value, slope = value + jump, slope + load * changes[at + ONE]
        turns = arriving * slope <= 0
    return size, shortest


@fused
def _follow_cubics(
    group: GroupSpace, events: int, values: Floats, size: int, peaks: int, jumps: np.bool_
) -> tuple[int, int, float]:
    """Do as `_follow_straight` on curved lines, where the effect may also turn between two events.

    Such a peak only gets its place among the `values` here, and is added to the `peaks` that wait for
    `_solve_peaks`. Returns their new number between the other two results.
    """
    queue, changes = group.queue, group.changes
    live, waiting = (queue[0], queue[1], queue[2], queue[3]), FOUR
    effect = (0.0, 0.0, 0.0, 0.0)
    now, shortest, turns = -1.0, np.inf, False
    for _ in range(events):
        values[size] = effect[0]
        size += uint64(turns)
        due, load, at, live, waiting = _next_event(group, live, waiting)
        step, now = due - now, due
        shortest, ending = min(shortest, step), advanced(effect, step)
        peak = group.peaks[peaks]
        peak.value, peak.slope, peak.square, peak.cube = effect
        peak.step, peak.place = step, size
        reverses = uint64(effect[1] * ending[1] < 0)
        peaks, size = peaks + reverses, size + reverses
        # The slope is a parabola. To change its sign twice, its middle Bernstein coefficient must
        # oppose both ends.
        middle = effect[1] + effect[2] * step
        if (middle * (effect[1] + ending[1]) < 0) & (not reverses):
            for root in stationary_times(effect):
                values[size] = advanced(effect, root)[0]
                size += uint64((root > 0) & (root < step))
        value, arriving = ending[0], ending[1]
        if jumps:
            jump, values[size] = load * changes[at], value
            size += uint64(jump * arriving < 0)
            value, arriving = value + jump, jump if jump != 0 else arriving
        effect = (
            value,
            ending[1] + load * changes[at + ONE],
            ending[2] + load * changes[at + TWO],
            ending[3] + load * changes[at + TWO + ONE],
        )
        turns = arriving * effect[1] <= 0
    return size, peaks, shortest


@inlined
def _solve_peaks(peaks: np.ndarray, count: int, values: Floats) -> None:
    """Put in its place the one turning point of each stretch whose slope reverses."""
    for index in range(count):
        peak = peaks[index]
        root = np.copysign(np.sqrt(max(peak.square**2 - 3 * peak.cube * peak.slope, 0.0)), peak.slope)
        # Of the quadratic formula's two forms, take the one that subtracts no like numbers.
        opposed = peak.square * peak.slope <= 0
        time = (peak.slope if opposed else -peak.square - root) / (
            root - peak.square if opposed else 3 * peak.cube
        )
        effect = peak.value, peak.slope, peak.square, peak.cube
        values[peak.place] = advanced(effect, time if 0 <= time < peak.step else peak.step)[0]
