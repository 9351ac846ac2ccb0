"""Vehicles in, cycles of a load effect out."""

import os
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from spanlife.bridge.crossing.counters import new_counter
from spanlife.bridge.influence.lines import DetailLines, InfluenceLine, Lines, beam_line
from spanlife.bridge.settings import BridgeOptions, DetailOptions, SectionOptions
from spanlife.bridge.sweep.history import History, Sweep
from spanlife.core.arrays import Floats
from spanlife.core.caveat import Caveat
from spanlife.core.errors import InputError
from spanlife.cycles.counted import Cycles
from spanlife.traffic.vehicles import Vehicles

#: A cycle takes two values of a history. The rest of this allows for a traffic that varies.
CYCLES_PER_VALUE = 0.7
SECONDS_PER_DAY = 86_400
ALL_LANES_IN_FULL = Caveat.warning(
    "no_lane_shares", "No lane_shares are given, so every lane loads the detail in full."
)


def crossing_cycles(
    vehicles: Vehicles | Iterable[Vehicles],
    spans: Sequence[float] | float,
    effect: str | None = None,
    at: float | None = None,
    lane_shares: Mapping[int, float] | None = None,
    **options: Any,
) -> Cycles:
    """The cycles of a load effect (kNm or kN) as the vehicles cross a beam, without a time step.

    `vehicles` come from `read_traffic`, whole or as successive chunks. `effect` is ``moment``, ``shear`` or
    ``reaction``, at `at` m from the left end. `lane_shares` multiply each lane's axle loads. `options` are
    further keys of a bridge or a detail: `influence_line` (a file, in place of `effect` and `at`),
    `influence_surface` with `lane_centres`, `wheel_spacing`, `lateral_scatter` and `seed`,
    `dynamic_factor`, `reversed_lanes`, `counting` and `presence`.

    >>> from spanlife.traffic.vehicles import Vehicles
    >>> lorry = Vehicles.from_lists(loads=[[70, 130]], spacings=[[4.5]])
    >>> float(crossing_cycles(lorry, spans=28, effect="moment", at=14).ranges.max().round(1))
    1242.5
    """
    given = {"spans": spans, "effect": effect, "at": at, "lane_shares": lane_shares, **options}
    settings = SectionOptions.parse({key: _plain(value) for key, value in given.items() if value is not None})
    influence = detail_lines(settings, settings, settings.seed)
    if settings.permanent_stress is not None:
        raise InputError(
            "permanent_stress has no effect on the cycles of a load effect. Set it in a study's detail."
        )
    crossing = Crossing(influence.lines, settings)
    lanes: set[int] = set()
    for chunk in vehicles if isinstance(vehicles, Iterable) else [vehicles]:
        if not isinstance(chunk, Vehicles):
            raise InputError(
                f"Expected vehicles, found a {type(vehicles).__name__}. Get them from read_traffic."
            )
        crossing.add(chunk)
        if ALL_LANES_IN_FULL in influence.caveats and len(chunk):
            lanes |= {int(chunk.lane.min()), int(chunk.lane.max())}
    for caveat in influence.caveats:
        if caveat != ALL_LANES_IN_FULL or len(lanes) > 1:
            warnings.warn(caveat.text, stacklevel=2)
    return crossing.finish()


def detail_lines(bridge: BridgeOptions, detail: DetailOptions, seed: int = 1) -> DetailLines:
    """The detail's influence line for each lane, shares included; a single line serves all lanes in full.

    `seed` is for the lateral scatter on a surface.
    """
    if detail.influence_surface is not None:
        from spanlife.bridge.influence.surface_file import read_surface

        return _warned_of_shares(read_surface(detail, sum(bridge.spans), seed), detail)
    if detail.influence_line is None:
        assert detail.effect is not None and detail.at is not None
        found = DetailLines(beam_line(bridge.spans, detail.effect, detail.at))
    else:
        from spanlife.bridge.influence.line_file import read_influence

        found = read_influence(detail.influence_line, detail, sum(bridge.spans))
    if detail.lane_shares is not None:
        return replace(_warned_of_shares(found, detail), lines=_with_shares(found.lines, detail.lane_shares))
    if isinstance(found.lines, InfluenceLine):
        return replace(found, caveats=(*found.caveats, ALL_LANES_IN_FULL))
    return found


def _warned_of_shares(found: DetailLines, detail: DetailOptions) -> DetailLines:
    """A file that tells the lanes apart holds their shares already, so further ones may count twice."""
    reduced = any(0 < abs(share) < 1 for share in (detail.lane_shares or {}).values())
    if isinstance(found.lines, InfluenceLine) or not reduced:
        return found
    text = (
        "The file has ordinates of its own for each lane, and `lane_shares` reduce them once more. "
        "Remove `lane_shares`, or give 1, if the file includes how the load is shared across the deck."
    )
    return replace(found, caveats=(*found.caveats, Caveat.doubt("shares_taken_twice", text)))


def _with_shares(lines: Lines, shares: Mapping[int, float]) -> Lines:
    if isinstance(lines, InfluenceLine):
        return {lane: lines.scaled(share) for lane, share in shares.items()}
    for lane, share in shares.items():
        if lane not in lines and share != 0:
            raise InputError(
                f"lane_shares: lane {lane} has a share, but the influence line's file has no line for it "
                f"(it has lanes {', '.join(map(str, lines))}). Add the line, or give the lane a share of 0."
            )
    some = next(iter(lines.values()))
    return {lane: lines.get(lane, some).scaled(share) for lane, share in shares.items()}


class Crossing:
    """Crosses and counts a traffic chunk by chunk, in bounded memory, as the settings `bridge` say.

    `concurrent` are the influence lines of a second effect, whose values at both ends of each cycle come
    with the cycles. Traffic that is not `timed` crosses one vehicle at a time.
    """

    def __init__(self, lines: Lines, bridge: BridgeOptions, concurrent: Lines | None = None) -> None:
        self._setup = lines, bridge, concurrent
        self._counter = new_counter(bridge.counting, lines, concurrent is not None)
        self._sweep: Sweep | None = None
        self._timed = True

    def add(self, vehicles: Vehicles) -> None:
        """Cross further vehicles, and keep their cycles for `feed` or `finish` to return."""
        for piece, history in enumerate(self._histories(vehicles)):
            if piece == 0:
                expected = len(history.values) / len(history.ends) * len(vehicles)
                self._counter.reserve(int(CYCLES_PER_VALUE * expected))
            self._counter.add(history)

    def by_day(self, vehicles: Vehicles) -> Iterator[tuple[int, Cycles]]:
        """Cross further vehicles, and yield the cycles that close, in bounded pieces, each with its day."""
        for history in self._histories(vehicles):
            for day, start, stop in runs_of_days(history.times):
                self._counter.add(history.part(start, stop))
                yield day, self._counter.take()

    def _histories(self, vehicles: Vehicles) -> Iterator[History]:
        if not len(vehicles):
            return
        if self._sweep is None:
            lines, bridge, concurrent = self._setup
            self._timed = vehicles.timed
            self._sweep = Sweep(
                lines, bridge, bridge.presence != "together" or not vehicles.timed, concurrent
            )
        if vehicles.timed != self._timed:
            raise InputError(
                "Some of the vehicles have exact times and others do not. Cross them separately."
            )
        yield from self._sweep.feed(vehicles)

    def feed(self, vehicles: Vehicles) -> Cycles:
        """Cross further vehicles, and return the cycles that have closed."""
        self.add(vehicles)
        return self._counter.take()

    def finish(self) -> Cycles:
        """The cycles not yet returned: also those of the last vehicle, and the residue."""
        for history in self._sweep.finish() if self._sweep else []:
            self._counter.add(history)
        return self._counter.finish()


def runs_of_days(times: Floats) -> Iterator[tuple[int, int, int]]:
    """For each run of `times` on one day: the day's number, and the run's start and stop. NaN is on day 0."""
    days = times / SECONDS_PER_DAY
    np.floor(days, out=days)[~np.isfinite(days)] = 0
    starts = [0, *(np.flatnonzero(days[1:] != days[:-1]) + 1).tolist()]
    for start, stop in pairwise([*starts, len(days)] if len(days) else []):
        yield int(days[start]), start, stop


def _plain(value: Any) -> Any:
    """Numpy values and paths as the plain types that the settings expect."""
    if isinstance(value, Mapping):
        return {_plain(key): _plain(entry) for key, entry in value.items()}
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    return value.tolist() if hasattr(value, "tolist") else value
