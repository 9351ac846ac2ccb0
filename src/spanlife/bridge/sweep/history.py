"""Traffic in, the history of a load effect out, in pieces of bounded size."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from spanlife.bridge.influence.lines import InfluenceLine, Lines
from spanlife.bridge.influence.surface import SurfaceLines
from spanlife.bridge.settings import BridgeOptions
from spanlife.bridge.sweep import kernel
from spanlife.bridge.sweep.arrays import GROUP, Traffic, Workspace
from spanlife.bridge.sweep.paths import WheelPaths, missing_centre
from spanlife.bridge.sweep.routes import build_routes
from spanlife.bridge.sweep.triangle import lone_peaks
from spanlife.core.arrays import Floats
from spanlife.core.errors import InputError
from spanlife.traffic.vehicles import Vehicles

#: Beyond this many axles on the bridge at once, the traffic's times or speeds cannot be right.
MOST_AXLES = 1 << 16
#: There is room for this many at first, and it doubles when they are more.
FIRST_AXLES = 32
#: The most vehicles in one piece.
BATCH = 1 << 13
TYPES = (np.float64, np.int16, np.int8, np.float64, np.int64, np.float64, np.float64, np.int16)
NO_PATHS = np.empty(0, np.int16)


@dataclass(frozen=True)
class History:
    """Successive values of a load effect, with all its turning points. The next piece overwrites them."""

    values: Floats
    #: the concurrent effect at the same moments.
    concurrent: Floats
    #: For each vehicle of this piece: the number of values until the next one arrives,
    ends: NDArray[np.int64]
    #: whether the bridge is empty by then,
    cleared: NDArray[np.bool_]
    #: when it arrived,
    times: Floats
    #: and the label that it was fed with.
    labels: NDArray[np.int32]

    def carry_labels(self) -> None:
        """Put each vehicle's label in place of the concurrent values of its own stretch."""
        self.concurrent[:] = np.repeat(self.labels, np.diff(self.ends, prepend=0))

    def part(self, start: int, stop: int) -> "History":
        """The history from the arrival of this piece's vehicle `start` until that of its vehicle `stop`."""
        first = self.ends[start - 1] if start else 0
        values, vehicles = slice(first, self.ends[stop - 1]), slice(start, stop)
        per_vehicle = self.cleared[vehicles], self.times[vehicles], self.labels[vehicles]
        return History(
            self.values[values], self.concurrent[values], self.ends[vehicles] - first, *per_vehicle
        )


class Sweep:
    """Drives vehicles over the bridge. How they are divided into chunks changes no bit of the history.

    With `alone`, each has the bridge to itself. `concurrent` are the lines of a second effect.
    """

    def __init__(
        self, lines: Lines, bridge: BridgeOptions, alone: bool, concurrent: Lines | None = None
    ) -> None:
        self._lanes = None if isinstance(lines, InfluenceLine) else sorted(lines)
        self._bridge = bridge
        self._paths = WheelPaths(lines, bridge.reversed_lanes) if isinstance(lines, SurfaceLines) else None
        self._routes = build_routes(lines, concurrent, bridge, alone)
        self._work, self._active = Workspace.empty(FIRST_AXLES, self._routes, BATCH), 0
        # The latest vehicles wait for the next chunk, which tells with whom they share the bridge.
        self._waiting: tuple[Traffic, NDArray[np.int32]] | None = None
        self._done = 0

    def feed(self, vehicles: Vehicles, labels: NDArray[np.int32] | None = None) -> Iterator[History]:
        """The history until shortly before the last of these vehicles, which must be in order of time.

        The history repeats each vehicle's entry of `labels`, which is by default its class.
        """
        if not len(vehicles):
            return
        traffic = _traffic(vehicles) if self._paths is None else self._on_surface(self._paths, vehicles)
        labels = vehicles.vehicle_class if labels is None else labels
        if not self._routes.alone and not np.isfinite(traffic.time[[0, -1]]).all():
            raise InputError(
                "A vehicle has no valid time. Filter the traffic, or set presence: one_at_a_time."
            )
        if self._waiting:
            traffic, labels = _joined(self._waiting[0], traffic), np.concatenate([self._waiting[1], labels])
        yield from self._run(traffic, labels, len(labels) - GROUP)

    def finish(self) -> Iterator[History]:
        """The history until the bridge is empty."""
        if self._waiting:
            yield from self._run(*self._waiting, len(self._waiting[1]))

    def _on_surface(self, paths: WheelPaths, vehicles: Vehicles) -> Traffic:
        """New paths are appended to the routes, so the axles on the bridge keep their rows."""
        known, placed = len(paths.lines), paths.place(vehicles)
        if len(paths.lines) > known:
            as_placed = self._bridge.model_copy(update={"reversed_lanes": None})
            self._routes = build_routes(paths.lines, None, as_placed, self._routes.alone)
            self._renew_workspace(len(self._work.axles))
        return _traffic(placed.vehicles, placed.axle_path)

    def _run(self, traffic: Traffic, labels: NDArray[np.int32], stop: int) -> Iterator[History]:
        start = 0
        while start < stop:
            work, end = self._work, min(stop, start + BATCH)
            if len(work.lone):
                lone_peaks(self._routes.triangles, traffic, start, min(end + GROUP, len(labels)), work.lone)
            reason, end, self._active, size = kernel.sweep(
                self._routes, traffic, work, start, end, self._active
            )
            done = end - start
            self._done += done
            if reason > kernel.CROWDED:
                raise InputError(self._explain(reason, traffic, end))
            if done:
                values, concurrent = work.history[:, :size]
                per_vehicle = (
                    work.ends[:done],
                    work.cleared[:done],
                    traffic.time[start:end],
                    labels[start:end],
                )
                yield History(values, concurrent, *per_vehicle)
            if reason == kernel.CROWDED:
                self._make_room()
            start = end
        self._waiting = (_tail(traffic, start), labels[start:].copy()) if start < len(labels) else None

    def _make_room(self) -> None:
        axles = 2 * len(self._work.axles)
        if axles > MOST_AXLES or axles * self._routes.longest > kernel.MOST_EVENTS:
            raise InputError(
                f"At vehicle {self._done + 1}, {axles // 2:,} axles are on the bridge at once, on lines of "
                f"{self._routes.longest - 1:,} points: too many to follow. Check the traffic's times and "
                "speeds, use fewer points, or set presence: one_at_a_time."
            )
        self._renew_workspace(axles)

    def _renew_workspace(self, axles: int) -> None:
        larger = Workspace.empty(axles, self._routes, BATCH)
        larger.axles[: self._active] = self._work.axles[: self._active]
        self._work = larger

    def _explain(self, reason: int, traffic: Traffic, index: int) -> str:
        vehicle = f"Vehicle {self._done + 1}"
        if reason == kernel.NO_LINE:
            return missing_lane(int(traffic.lane[index]), self._lanes or [])
        if reason == kernel.BAD_TIME:
            return (
                f"{vehicle} and the next one are not in order of time. Sort the traffic, as its filters do."
            )
        if reason == kernel.BAD_AXLES:
            return f"{vehicle} has a missing axle load, or a missing or negative spacing. Use filters: basic."
        if self._routes.dynamic_per_speed and np.isnan(traffic.speed[index]):
            return f"dynamic_factor: almeida needs speeds, and {vehicle.lower()} has none. Give a number."
        return f"{vehicle} has a speed of {traffic.speed[index]:g} m/s and cannot cross. Use filters: basic."


def check_lanes(lines: Lines, recorded: Iterable[int]) -> None:
    """Refuse a recorded lane without a line now, rather than when its first vehicle arrives."""
    if not isinstance(lines, InfluenceLine):
        for lane in recorded:
            if lane not in lines:
                on_surface = isinstance(lines, SurfaceLines)
                raise InputError(missing_centre(lane) if on_surface else missing_lane(lane, sorted(lines)))


def missing_lane(lane: int, known: list[int]) -> str:
    return (
        f"The traffic has vehicles in lane {lane}, which has no share in this detail "
        f"(lanes with one: {', '.join(map(str, known)) or 'none'}). "
        f"Add lane {lane} to lane_shares; give it 0 if it does not load the detail."
    )


def _traffic(vehicles: Vehicles, axle_path: NDArray[np.int16] = NO_PATHS) -> Traffic:
    traffic = _frozen([*(getattr(vehicles, name) for name in Traffic._fields[:-1]), axle_path])
    sizes = {len(traffic.axle_start) - 1, len(vehicles.vehicle_class), *(len(array) for array in traffic[:4])}
    if len(sizes) > 1 or len(traffic.axle_load) != len(traffic.axle_spacing):
        raise InputError("The arrays of the vehicles differ in length. Build them with read_traffic.")
    return traffic


def _tail(traffic: Traffic, start: int) -> Traffic:
    front, rear = traffic.axle_start[[start, -1]]
    own = [array[start:].copy() for array in traffic[:4]]
    return _frozen(
        [*own, traffic.axle_start[start:] - front, *(array[front:rear].copy() for array in traffic[5:])]
    )


def _joined(tail: Traffic, traffic: Traffic) -> Traffic:
    front = traffic.axle_start[0]
    later = [
        *traffic[:4],
        traffic.axle_start[1:] - front + len(tail.axle_load),
        *(a[front:] for a in traffic[5:]),
    ]
    return _frozen([np.r_[tail[field], array] for field, array in enumerate(later)])


def _frozen(arrays: list[np.ndarray]) -> Traffic:
    """Read-only views of one type each, so that the kernel is compiled once."""
    views = [np.ascontiguousarray(array, kind).view() for array, kind in zip(arrays, TYPES, strict=True)]
    for view in views:
        view.flags.writeable = False
    return Traffic(*views)
