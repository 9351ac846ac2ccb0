"""The exact sweep: from one moment at which an axle passes a vertex of its influence line to the next.

Between two such events the load effect is a cubic in time (a straight line, if the influence line is made
of straight lines), so its turning points are known in closed form. Times are measured from the latest
arrival, and the cubic is rebuilt from the axles' positions at every arrival: rounding errors neither grow
with the date nor add up on a bridge that is never empty.
"""

import numpy as np

from spanlife.bridge.sweep.arrays import GROUP, GROUP_EVENTS, Routes, Traffic, Workspace
from spanlife.core.arrays import Floats, Integers
from spanlife.core.compiling import ONE, compiled, inlined, int64, uint64

Cubic = tuple[float, float, float, float]

# numba's cache sees only this file: delete __pycache__ after a change in arrays.py.

#: Jumps this close in time (s) happen together; it is four rounding steps of a time stamp since 1970.
SIMULTANEOUS = 1e-6
#: The cubic is also rebuilt after this long a run of events (s), for the sake of crawling vehicles.
HORIZON = 8.0
#: The speed (m/s) of a vehicle that crosses alone; it changes no turning point.
NOMINAL_SPEED = 16.0
#: An event's key is its time in ticks (of 3e-11 s), followed by its index.
TICKS_PER_SECOND, MOST_EVENTS = 2.0**35, 1 << 24
#: Up to this many keys, comparing all pairs is faster than merging.
FEW_KEYS = 40
#: No real speed (m/s) or spacing (m) is this large, and no speed is below its reciprocal.
ABSURD = 1e9

# Why `sweep` returned.
DONE, FULL, CROWDED, NO_LINE, BAD_TIME, BAD_SPEED, BAD_AXLES = range(7)
# Columns of `Routes.vertices`. Each cubic takes four. The concurrent effect's are CONCURRENT further on.
DISTANCE, BEFORE, CHANGE, CONCURRENT = 0, 1, 5, 8


@compiled
def sweep(
    routes: Routes, traffic: Traffic, work: Workspace, start: int, stop: int, active: int
) -> tuple[int, int, int, int]:
    """Follow the effect from the arrival of vehicle `start` until that of vehicle `stop`.

    It looks up to GROUP vehicles ahead, and may finish a group that reaches beyond `stop`. `active` axles are
    on the bridge or approaching it. Returns a reason, the first vehicle not done, the new `active`, and the
    number of values in `work.history`.
    """
    time, lane, direction, speeds, axle_start, loads, spacings = traffic
    history, lone, first = work.history, work.lone, routes.first
    size, index = uint64(0), start
    while index < stop:
        if len(lone) and not active:
            index, size = _triangles(routes, traffic, work, start, index, stop, size)
            if index >= stop:
                break
            if size + uint64(GROUP_EVENTS) >= uint64(history.shape[1]):
                return FULL, index, active, size
        i = uint64(index)
        gap = np.inf if routes.alone or index + 1 == len(time) else time[i + ONE] - time[i]
        speed, factor = _speed_and_factor(routes, speeds[i])
        if not gap >= 0:
            return BAD_TIME, index, active, size
        if np.isnan(speed):
            return BAD_SPEED, index, active, size
        route = first[min(uint64(lane[i]), uint64(len(first) - 1)), uint64(direction[i] < 0)]
        front, rear = axle_start[i], axle_start[i + ONE]
        most_events = (active + rear - front) * routes.longest + 1
        if route < 0:
            return NO_LINE, index, active, size
        if not 0 <= front <= rear <= len(loads):
            return BAD_AXLES, index, active, size
        if active + rear - front >= len(work.axles) or most_events > len(work.events):
            return CROWDED, index, active, size
        if int64(size) + 8 * most_events > history.shape[1]:
            return FULL, index, active, size
        pace, behind, earlier = 1 / speed, 0.0, uint64(active)
        for j in range(uint64(front), uint64(rear)):
            spacing, load = spacings[j] if j > uint64(front) else 0.0, loads[j] * factor
            if not (0 <= spacing < ABSURD and abs(load) < np.inf):
                return BAD_AXLES, index, active, size
            behind += spacing
            axle = work.axles[uint64(active)]
            axle.entry, axle.speed, axle.pace, axle.load, axle.vertex = (
                behind * pace,
                speed,
                pace,
                load,
                route,
            )
            active += 1
        active, size, cleared = _until_arrival(routes, work, earlier, active, gap, size)
        work.ends[index - start], work.cleared[index - start] = size, cleared
        index += 1
    return DONE, index, active, size


@inlined
def _speed_and_factor(routes: Routes, recorded: float) -> tuple[float, float]:
    """The speed of crossing (NaN if the recorded one is needed and impossible), and the dynamic factor."""
    speed = recorded if 1 / ABSURD < recorded < ABSURD else np.nan
    if routes.dynamic_per_speed:
        factor = routes.dynamic_base + routes.dynamic_per_speed * speed
        return NOMINAL_SPEED if routes.alone and speed > 0 else speed, factor
    return NOMINAL_SPEED if routes.alone else speed, routes.dynamic_base


@compiled
def _triangles(
    routes: Routes, traffic: Traffic, work: Workspace, start: int, index: int, stop: int, size: int
) -> tuple[int, int]:
    """On triangular lines, take lone vehicles and small groups until one needs the general sweep.

    A group's effect only rises until its first axle reaches the apex, and only falls once its last one has:
    just the events in between are needed. Returns the new `index` and `size`.
    """
    time, _, _, speeds, axle_start, loads, spacings = traffic
    values, keys, events = work.history[0], work.keys, work.events
    while index < stop and size + uint64(GROUP_EVENTS) < uint64(len(values)):
        i, own = uint64(index), uint64(index - start)
        gap = np.inf if routes.alone or index + 1 == len(time) else time[i + ONE] - time[i]
        speed, factor = _speed_and_factor(routes, speeds[i])
        members = ONE
        if work.lone[own].clear < gap * speed:
            values[size] = work.lone[own].peak * factor
            size += ONE
        else:
            members, since, until = _group(routes, traffic, work.lone, i, own)
            if not members:
                break
            value, slope, count = 0.0, 0.0, uint64(0)
            for member in range(members):
                work.ends[own + member], work.cleared[own + member] = size, False
                line, front = (
                    routes.triangles[work.lone[own + member].triangle],
                    uint64(axle_start[i + member]),
                )
                speed, factor = _speed_and_factor(routes, speeds[i + member])
                pace, rate = 1 / speed, factor * speed * line.height
                at = (time[i + member] - time[i] if member else 0.0) - since
                for j in range(front, uint64(axle_start[i + member + ONE])):
                    at += spacings[j] * pace if j > front else 0.0
                    rise, fall = loads[j] * rate * line.up, loads[j] * rate * line.down
                    enters, leaves = at + line.entry * pace, at + line.end * pace
                    value, slope = value - rise * min(enters, 0.0), slope + rise * (enters <= 0)
                    count = _queue(events, keys, count, enters, rise, enters > 0)
                    apex = max(at + line.apex * pace, 0.0)
                    count = _queue(events, keys, count, apex, -rise - fall, np.bool_(True))
                    count = _queue(events, keys, count, leaves, fall, leaves < until - since)
            first, now = _rank(keys, count), 0.0
            for k in range(count):
                event = events[uint64(keys[first + k] & (GROUP_EVENTS - 1))]
                value, before, now = value + slope * (event.due - now), slope, event.due
                slope += event.load
                values[size] = value
                size += uint64(before * slope <= 0)
        values[size] = 0.0
        size += ONE
        work.ends[own + members - ONE], work.cleared[own + members - ONE] = size, True
        index += int64(members)
    return index, size


@inlined
def _group(routes: Routes, traffic: Traffic, lone: np.ndarray, i: int, own: int) -> tuple[int, float, float]:
    """How many vehicles from `i` share the bridge (0: too many), and their first and last apex times."""
    since, until, busy, arrival = np.inf, 0.0, 0.0, 0.0
    for member in range(uint64(GROUP)):
        vehicle, following = lone[own + member], i + member + ONE
        line, pace = (
            routes.triangles[vehicle.triangle],
            1 / _speed_and_factor(routes, traffic.speed[i + member])[0],
        )
        leaves = arrival + (line.end + vehicle.wheelbase) * pace
        since = min(since, arrival + line.apex * pace)
        until, busy = max(until, arrival + (line.apex + vehicle.wheelbase) * pace), max(busy, leaves)
        last = routes.alone or following == uint64(len(traffic.time))
        before, arrival = arrival, np.inf if last else traffic.time[following] - traffic.time[i]
        if not (leaves < np.inf and arrival >= before):
            break
        if arrival >= busy:
            return member + ONE, since, until
    return uint64(0), since, until


@inlined
def _queue(events: np.ndarray, keys: Integers, count: int, due: float, change: float, wanted: bool) -> int:
    """Add a change of slope, if `wanted`. The bits of a time that is not negative sort as the time does."""
    events[count].due, events[count].load = due, change
    keys[count] = (np.float64(due).view(np.int64) & -GROUP_EVENTS) | int64(count)
    return count + uint64(wanted)


@compiled
def _until_arrival(
    routes: Routes, work: Workspace, earlier: int, active: int, gap: float, size: int
) -> tuple[int, int, bool]:
    """Follow the effect for `gap` s. Of the `active` axles, the `earlier` ones may be on the line already.

    Returns the new `active` and `size`, and whether the bridge is empty.
    """
    vertices, axles, events, history = routes.vertices, work.axles, work.events, work.history
    now = earliest = 0.0
    arrived = False
    while active and not arrived:
        origin, until = earliest, min(gap, earliest + HORIZON)
        arrived, earliest = until == gap, np.inf
        effect = other = (0.0, 0.0, 0.0, 0.0)
        count = kept = uint64(0)
        for k in range(uint64(active)):
            axle = axles[k]
            entry, speed, pace, load, row = axle.entry, axle.speed, axle.pace, axle.load, uint64(axle.vertex)
            due = entry + vertices[row, DISTANCE] * pace
            if k < earlier and due < np.inf:
                effect = _add(
                    effect, _advance(_cubic(vertices, row, int64(BEFORE)), (now - due) * speed), load, speed
                )
                if routes.has_concurrent:
                    piece = _cubic(vertices, row, BEFORE + CONCURRENT)
                    other = _add(other, _advance(piece, (now - due) * speed), load, speed)
            work.runs[k] = count
            while due <= until:
                event = events[count]
                event.due, event.load, event.speed, event.vertex = due, load, speed, row
                work.keys[count] = int64((due - origin) * TICKS_PER_SECOND) * MOST_EVENTS + int64(count)
                count, row = count + ONE, row + ONE
                due = entry + vertices[row, DISTANCE] * pace
            axle = axles[kept]
            axle.entry, axle.speed, axle.pace = entry - gap if arrived else entry, speed, pace
            axle.load, axle.vertex = load, row
            kept += uint64(due < np.inf)
            earliest = min(earliest, due)
        first = _sort(work.keys, work.runs, active, count)
        active, earlier = int64(kept), kept
        if active and arrived:  # the arrival, as an event that changes nothing
            event = events[count]
            event.due, event.load, event.speed, event.vertex = gap, 0.0, 0.0, 0
            work.keys[first + count] = count
            count += ONE
        keys = work.keys[first : first + count]
        now, size = _follow(routes, events, keys, now, effect, other, history, size, active == 0)
    if active or (routes.jumps and gap - now <= SIMULTANEOUS):
        return active, size, False
    history[0, size] = history[1, size] = 0.0
    return 0, size + ONE, True


@inlined
def _follow(
    routes: Routes,
    events: np.ndarray,
    keys: Integers,
    now: float,
    effect: Cubic,
    other: Cubic,
    history: Floats,
    size: int,
    empties: bool,
) -> tuple[float, int]:
    """Write each value of the effect that may be a turning point. Returns the new `now` and `size`."""
    vertices, curved, jumps = routes.vertices, routes.curved, routes.jumps
    last = len(keys) - 1 if empties else -1  # after it, the caller writes an exact zero
    history[0, size], history[1, size] = effect[0], other[0]
    size += uint64(not jumps)
    if not (curved or jumps or routes.has_concurrent):
        value, slope = effect[0], effect[1]
        for k in range(len(keys)):
            event = events[uint64(keys[k] & (MOST_EVENTS - 1))]
            value, before, now = value + slope * (event.due - now), slope, event.due
            slope += event.load * event.speed * vertices[uint64(event.vertex), CHANGE + 1]
            history[0, size] = value
            size += uint64((before * slope <= 0) & (k != last))
        return now, size
    for k in range(len(keys)):
        event = events[uint64(keys[k] & (MOST_EVENTS - 1))]
        step, now, row = event.due - now, event.due, uint64(event.vertex)
        lasts = uint64(jumps and step > SIMULTANEOUS)
        history[0, size], history[1, size] = effect[0], other[0]
        size += lasts
        if curved and (lasts or not jumps):
            for root in _stationary(effect, step):
                if 0 < root < step:
                    history[0, size], history[1, size] = _advance(effect, root)[0], _advance(other, root)[0]
                    size += ONE
        effect = _advance(effect, step)
        if routes.has_concurrent:
            other = _advance(other, step)
        history[0, size], history[1, size] = effect[0], other[0]
        size += lasts if jumps else uint64(k != last)
        effect = _add(effect, _cubic(vertices, row, int64(CHANGE)), event.load, event.speed)
        if routes.has_concurrent:
            other = _add(other, _cubic(vertices, row, CHANGE + CONCURRENT), event.load, event.speed)
    return now, size


@inlined
def _cubic(vertices: Floats, row: int, column: int) -> Cubic:
    return (
        vertices[row, column],
        vertices[row, column + 1],
        vertices[row, column + 2],
        vertices[row, column + 3],
    )


@inlined
def _advance(c: Cubic, t: float) -> Cubic:
    """The same cubic, in powers of the distance or time from `t`."""
    return (
        c[0] + t * (c[1] + t * (c[2] + t * c[3])),
        c[1] + t * (2 * c[2] + 3 * t * c[3]),
        c[2] + 3 * t * c[3],
        c[3],
    )


@inlined
def _add(c: Cubic, line: Cubic, load: float, speed: float) -> Cubic:
    """Add an axle, whose `line` is a cubic in distance, to a cubic in time."""
    rate, bend = load * speed, load * speed * speed
    return c[0] + load * line[0], c[1] + rate * line[1], c[2] + bend * line[2], c[3] + bend * speed * line[3]


@inlined
def _stationary(c: Cubic, until: float) -> tuple[float, float]:
    """The times at which the slope is zero, in order; negative or NaN where there is none to look for."""
    _, slope, bend, _ = _advance(c, until)
    discriminant = c[2] * c[2] - 3 * c[3] * c[1]
    if ((slope * c[1] > 0) & (bend * c[2] >= 0)) | (discriminant <= 0):
        return -1.0, -1.0
    q = -(c[2] + np.copysign(np.sqrt(discriminant), c[2]))
    one, other = c[1] / q, q / (3 * c[3])
    return (one, other) if one < other else (other, one)


@inlined
def _sort(keys: Integers, runs: Integers, run_count: int, count: int) -> int:
    """Sort the first `count` keys, in which sorted runs begin at `runs`. Returns where they then begin.

    They move between the halves of `keys`, with no branch that depends on them: it could not be foreseen.
    """
    source, target = uint64(0), uint64(len(keys) // 2)
    if count <= FEW_KEYS:
        return _rank(keys, count)
    runs[run_count] = count
    width = 1
    while width < run_count:
        for run in range(0, run_count, 2 * width):
            left, to = source + uint64(runs[run]), target + uint64(runs[run])
            right = middle = source + uint64(runs[min(run + width, run_count)])
            end = source + uint64(runs[min(run + 2 * width, run_count)])
            while left < middle and right < end:
                keys[to], first = min(keys[left], keys[right]), uint64(keys[left] < keys[right])
                left, right, to = left + first, right + (ONE - first), to + ONE
            rest = left if left < middle else right
            for k in range(middle - left + end - right):
                keys[to + k] = keys[rest + k]
        source, target, width = target, source, 2 * width
    return source


@inlined
def _rank(keys: Integers, count: int) -> int:
    """As `_sort`, for few keys: each one's place is the number of smaller ones."""
    target = uint64(len(keys) // 2)
    for k in range(count):
        key, rank = keys[k], 0
        for j in range(count):
            rank += keys[j] < key
        keys[target + uint64(rank)] = key
    return target
