"""Records from any number of files are put in one order, in bounded memory, and without their duplicates."""

import pickle
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from spanlife.core.arrays import Flags, Floats
from spanlife.traffic.axles import offsets
from spanlife.traffic.records.batch import BATCH, MINUTE, Records
from spanlife.traffic.records.lane_activity import CELL, LaneActivity

#: Twins within one second have record numbers this close; a renumbered copy has any other.
_TWIN_NUMBERS = 20


def cuts(activity: LaneActivity) -> Floats:
    """Find times that divide the records into chunks of about BATCH."""
    running = np.cumsum(activity.count)
    cells = np.searchsorted(running, np.arange(BATCH, running[-1] if len(running) else 0, BATCH))
    return np.unique(np.floor(activity.first[cells] / CELL) * CELL)


def by_period(batches: Iterable[Records], times: Floats, folder: Path | None) -> Iterator[Records]:
    """Give the records between each two of `times`, unsorted. They wait in a nameless file in `folder`."""
    if folder is None or not len(times):
        if parts := [batch for batch in batches if len(batch)]:
            yield Records.concatenate(parts)
        return
    places: list[list[int]] = [[] for _ in range(len(times) + 1)]
    with tempfile.TemporaryFile(dir=folder) as file:
        for batch in batches:
            period = np.searchsorted(times, batch.time, side="right")
            if np.any(period[1:] < period[:-1]):
                order = np.argsort(period, kind="stable")
                batch, period = batch.take(order), period[order]
            bounds = np.searchsorted(period, np.arange(len(places) + 1))
            for index in np.flatnonzero(np.diff(bounds)):
                places[index].append(file.tell())
                pickle.dump(batch.take(slice(bounds[index], bounds[index + 1])), file, protocol=5)
        for positions in filter(None, places):
            parts = []
            for position in positions:
                file.seek(position)
                parts.append(pickle.load(file))
            yield Records.concatenate(parts)


def in_order(records: Records, resolution: float, dated: bool = True) -> tuple[Records, int, int]:
    """Sort by time, lane and content, so that files and their order leave no trace.

    Also gives the number of duplicates removed, and of identical records kept because they may be twins.
    The arrays of `records` may be reused.
    """
    time = records.time
    order = None if np.all(time[1:] >= time[:-1]) else np.argsort(time, kind="stable")
    time = time if order is None else time[order]
    same = time[1:] == time[:-1]
    if not same.any():
        return records if order is None else records.take(order), 0, 0
    slots = np.flatnonzero(np.append(same, False) | np.append(False, same))
    positions = slots if order is None else order[slots]
    tied = records.take(positions)
    content = _fingerprint(tied)
    rank = np.lexsort((tied.source, tied.number, content, tied.lane, tied.time))
    tied, content = tied.take(rank), content[rank]
    time, lane, number, source = tied.time, tied.lane, tied.number, tied.source
    repeat = np.append(
        False, (time[1:] == time[:-1]) & (lane[1:] == lane[:-1]) & (content[1:] == content[:-1])
    )
    step = np.diff(number, prepend=0)
    if not dated:
        duplicate = np.zeros(len(time), bool)
    elif resolution < MINUTE:
        duplicate = repeat & ((step == 0) | (step > _TWIN_NUMBERS) | (resolution < 1))
    else:
        repeat &= step == 0
        duplicate = (repeat & (number != 0)) | _in_overlap(time, repeat, source)
    if order is None and not duplicate.any():
        _overwrite(records, slots, tied)
        return records, 0, int(repeat.sum())
    order = np.arange(len(records)) if order is None else order
    order[slots] = positions[rank]
    return (
        records.take(np.delete(order, slots[duplicate])),
        int(duplicate.sum()),
        int((repeat & ~duplicate).sum()),
    )


def _overwrite(records: Records, slots: NDArray[np.intp], sorted_ties: Records) -> None:
    """Ties are neighbours, so they can change places without moving any other vehicle's axles."""
    counts = records.axle_start[slots + 1] - records.axle_start[slots]
    axles = np.repeat(records.axle_start[slots] - offsets(counts)[:-1], counts) + np.arange(counts.sum())
    for name in records.vehicle_fields:
        getattr(records, name)[slots] = getattr(sorted_ties, name)
    for name in records.axle_fields:
        getattr(records, name)[axles] = getattr(sorted_ties, name)
    records.axle_start[slots] = axles[sorted_ties.axle_start[:-1]]


def _in_overlap(time: NDArray[Any], repeat: Flags, source: NDArray[Any]) -> Flags:
    """Mark the duplicates among records timed to the minute or the hour, where two vehicles can be identical.

    Files overlap at a time stamp if at least half of one file's records there are in another file too. Each
    record is then kept as often as any one file has it.
    """
    index = np.arange(len(time))
    starts = np.flatnonzero(~repeat)
    kind = np.cumsum(~repeat) - 1
    same_file = repeat & (np.diff(source, prepend=-1) == 0)
    in_file = index + 1 - np.maximum.accumulate(np.where(same_file, 0, index))
    surplus = index - starts[kind] >= np.maximum.reduceat(in_file, starts)[kind]
    moment = np.cumsum(np.append(False, time[1:] != time[:-1]))
    share = np.unique(moment * (int(source.max()) + 1) + source, return_inverse=True)[1]
    matched = np.logical_or.reduceat(surplus, starts)[kind]
    overlaps = (2 * np.bincount(share, matched) >= np.bincount(share))[share]
    return surplus & np.logical_or.reduceat(overlaps, starts)[kind]


def _mixed(state: NDArray[np.uint64], values: NDArray[Any]) -> NDArray[np.uint64]:
    """Apply one round of SplitMix64's finaliser to the values' bits."""
    state = state + (np.nan_to_num(values.astype(float), nan=-1.0) + 0.0).view(np.uint64)
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        state = (state ^ (state >> np.uint64(shift))) * np.uint64(factor)
    return state ^ (state >> np.uint64(31))


def _fingerprint(records: Records) -> NDArray[np.uint64]:
    position = np.arange(len(records.axle_load)) - np.repeat(records.axle_start[:-1], records.axles)
    per_axle = _mixed(_mixed(position.astype(np.uint64), records.axle_load), records.axle_spacing)
    state = records.over_axles(np.add, per_axle)
    for values in (records.direction, records.speed, records.gross, records.length, records.vehicle_class):
        state = _mixed(state, values)
    return state
