"""The exact sweep: from one moment at which an axle passes a vertex of its influence line to the next.

Between two such events the load effect is a cubic in time (a straight line, if the influence line is made
of straight lines), so its turning points are known in closed form. Times are measured from the latest
arrival, and the cubic is rebuilt from the axles' positions at every arrival: rounding errors neither grow
with the date nor add up on a bridge that is never empty.

Most vehicles take a short cut to the same values: `_triangles`, `small_groups` or `lone_on_dense`, by the
kind of line. Whatever these leave is followed by the general sweep here.
"""

import numpy as np

from spanlife.bridge.sweep.arrays import (
    BEFORE,
    CHANGE,
    CONCURRENT,
    DISTANCE,
    GROUP,
    GROUP_EVENTS,
    GROUP_VALUES,
    Routes,
    Traffic,
    Workspace,
)
from spanlife.bridge.sweep.dense import lone_on_dense
from spanlife.bridge.sweep.groups import small_groups
from spanlife.bridge.sweep.motion import (
    ABSURD,
    SIMULTANEOUS,
    Cubic,
    advanced,
    cubic_at,
    speed_and_factor,
    stationary_times,
    with_axle,
)
from spanlife.core.arrays import Floats, Integers
from spanlife.core.compiling import ONE, compiled, inlined, int64, uint64

#: The cubic is also rebuilt after this long a run of events (s), for the sake of crawling vehicles.
HORIZON = 8.0
#: An event's key is its time in ticks (of 3e-11 s), followed by its index.
TICKS_PER_SECOND, MOST_EVENTS = 2.0**35, 1 << 24
#: Up to this many keys, comparing all pairs is faster than merging.
FEW_KEYS = 40

# Why `sweep` returned.
DONE, FULL, CROWDED, NO_LINE, BAD_TIME, BAD_SPEED, BAD_AXLES = range(7)


@compiled
def sweep(
    routes: Routes, traffic: Traffic, work: Workspace, start: int, stop: int, active: int
) -> tuple[int, int, int, int]:
    """Follow the effect from the arrival of vehicle `start` until that of vehicle `stop`.

    It looks up to GROUP vehicles ahead, and may finish a group that reaches beyond `stop`. `active` axles are
    on the bridge or approaching it. Returns a reason, the first vehicle not done, the new `active`, and the
    number of values in `work.history`.
    """
    time, lane, direction, speeds, axle_start, loads, spacings, axle_path = traffic
    history, lone, first = work.history, work.lone, routes.first
    size, index = uint64(0), start
    short_cuts = (routes.sparse or len(routes.cells) > 0) and not routes.has_concurrent
    while index < stop:
        if short_cuts and not active:
            if len(lone):
                index, size = _triangles(routes, traffic, work, start, index, stop, size)
            elif routes.sparse:
                index, size = small_groups(routes, traffic, work, start, index, stop, size)
            else:
                index, size = lone_on_dense(routes, traffic, work, start, index, stop, size)
            if index >= stop:
                break
            if size + uint64(GROUP_VALUES) >= uint64(history.shape[1]):
                return FULL, index, active, size
        i = uint64(index)
        gap = np.inf if routes.alone or index + 1 == len(time) else time[i + ONE] - time[i]
        speed, factor = speed_and_factor(routes, speeds[i])
        if not gap >= 0:
            return BAD_TIME, index, active, size
        if np.isnan(speed):
            return BAD_SPEED, index, active, size
        route = first[min(uint64(lane[i]), uint64(len(first) - 1)), uint64(direction[i] < 0)]
        front, rear = axle_start[i], axle_start[i + ONE]
        most_events = (active + rear - front) * routes.longest + 1
        by_wheel = route < 0  # on a surface, a vehicle without a line has one for each wheel
        if by_wheel and not len(axle_path):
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
            if by_wheel:
                route = first[uint64(axle_path[j]), uint64(direction[i] < 0)]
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


@compiled
def _triangles(
    routes: Routes, traffic: Traffic, work: Workspace, start: int, index: int, stop: int, size: int
) -> tuple[int, int]:
    """On triangular lines, take lone vehicles and small groups until one needs the general sweep.

    A group's effect only rises until its first axle reaches the apex, and only falls once its last one has:
    just the events in between are needed. Returns the new `index` and `size`.
    """
    time, _, _, speeds, axle_start, loads, spacings = traffic[:7]
    values, keys, events = work.history[0], work.keys, work.events
    while index < stop and size + uint64(GROUP_VALUES) < uint64(len(values)):
        i, own = uint64(index), uint64(index - start)
        gap = np.inf if routes.alone or index + 1 == len(time) else time[i + ONE] - time[i]
        speed, factor = speed_and_factor(routes, speeds[i])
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
                speed, factor = speed_and_factor(routes, speeds[i + member])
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
            1 / speed_and_factor(routes, traffic.speed[i + member])[0],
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
                effect = with_axle(
                    effect, advanced(cubic_at(vertices, row, int64(BEFORE)), (now - due) * speed), load, speed
                )
                if routes.has_concurrent:
                    piece = cubic_at(vertices, row, BEFORE + CONCURRENT)
                    other = with_axle(other, advanced(piece, (now - due) * speed), load, speed)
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
        if curved and (lasts or not jumps) and _may_turn(effect, step):
            for root in stationary_times(effect):
                if 0 < root < step:
                    history[0, size], history[1, size] = advanced(effect, root)[0], advanced(other, root)[0]
                    size += ONE
        effect = advanced(effect, step)
        if routes.has_concurrent:
            other = advanced(other, step)
        history[0, size], history[1, size] = effect[0], other[0]
        size += lasts if jumps else uint64(k != last)
        effect = with_axle(effect, cubic_at(vertices, row, int64(CHANGE)), event.load, event.speed)
        if routes.has_concurrent:
            other = with_axle(other, cubic_at(vertices, row, CHANGE + CONCURRENT), event.load, event.speed)
    return now, size


@inlined
def _may_turn(c: Cubic, until: float) -> bool:
    """The slope cannot be zero on the way if it, and its own slope, have the same sign at both ends."""
    _, slope, bend, _ = advanced(c, until)
    return not ((slope * c[1] > 0) & (bend * c[2] >= 0))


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
