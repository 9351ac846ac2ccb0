"""Recorded directions and lanes become the deck's lanes, once for all of a site's files."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from spanlife.core.arrays import Flags
from spanlife.core.caveat import Caveat
from spanlife.core.errors import InputError, suggest
from spanlife.traffic.faults import Fault, as_yaml
from spanlife.traffic.records.batch import FIRST_LANE_WORD, FileLog, natural
from spanlife.traffic.records.first_pass import Overview, RecordedLanes

#: A lane 0, a third direction or a far-off lane with less than this share of the records is a corrupt field.
_STRAY = 0.01
#: A message's example lists this many lanes.
_MOST_LISTED = 12
Recorded = dict[tuple[str, int], int]


@dataclass(frozen=True)
class LaneMap:
    """For each lane id, this holds the deck's lane (0 to leave it out) and its direction."""

    lane: NDArray[np.int16]
    direction: NDArray[np.int8]
    #: Whether it is left out because its number or direction seems corrupt.
    stray: Flags
    #: Whether `lanes` leaves it out beside a kept lane. A whole direction may have a bridge of its own.
    omitted: Flags
    faults: list[Fault]


def map_lanes(overview: Overview, logs: Sequence[FileLog], chosen: dict[str, int | None] | None) -> LaneMap:
    """`chosen` is the setting `lanes`. The second direction's lanes are mirrored: its lane 1 is the last."""
    recorded = overview.recorded_lanes
    size = recorded.size
    records = np.bincount(overview.activity.lane, overview.activity.count, size).astype(np.int64)
    lane_ids = {recorded.name(lane_id): lane_id for lane_id in np.flatnonzero(records).tolist()}
    labels = {recorded.label(lane_id): key for key, lane_id in lane_ids.items()}
    given = _given(chosen or {}, labels, recorded)
    counts = {
        key: int(records[lane_id]) for key, lane_id in lane_ids.items() if given.get(key, 1) is not None
    }
    _check_words_are_mapped(counts, given, labels)
    directions = _directions(counts, logs)
    opposite = {name for log in logs for name in log.opposite}
    backward = directions[1:] or [name for name in directions if name in opposite]
    numbered = {key: n for key, n in counts.items() if key[0] in directions and key[1] < FIRST_LANE_WORD}
    numbers = _across_deck(numbered, directions, logs)
    for key, number in numbers.items():
        if key not in given and number in given.values():
            raise InputError(
                f"`lanes` gives {number} to another lane, and '{recorded.label(lane_ids[key])}' "
                f"has it by default. List all recorded lanes: {', '.join(sorted(labels))}."
            )
    lane, direction = np.zeros(size, np.int16), np.ones(size, np.int8)
    for key, lane_id in lane_ids.items():
        lane[lane_id] = given.get(key, numbers.get(key)) or 0
        direction[lane_id] = -1 if key[0] in backward else 1

    stray, omitted, faults = np.zeros(size, bool), np.zeros(size, bool), []
    out = {name: key for name, key in sorted(labels.items()) if not lane[lane_ids[key]]}
    if names := [name for name, key in out.items() if key in given]:
        count = sum(int(records[lane_ids[out[name]]]) for name in names)
        text = f"`lanes` leaves out {count:,} records, those of the lanes {', '.join(names)}."
        caveat = Caveat.note("lanes_left_out", text)
        faults.append(Fault("lanes left out by `lanes`", count, "left out", ", ".join(names), caveat))
        omitted[[lane_ids[out[name]] for name in names if out[name][0] in directions]] = True
    if names := [name for name, key in out.items() if key not in given]:
        stray[[lane_ids[out[name]] for name in names]] = True
        count = int(records[stray].sum())
        text = f"{count:,} stray records in the lanes {', '.join(names)} are left out. `lanes` can keep them."
        caveat = Caveat.note("stray_lanes", text)
        faults.append(Fault("no such lane or direction", count, "left out", ", ".join(names), caveat))
    return LaneMap(lane, direction, stray, omitted, faults)


def _given(
    chosen: dict[str, int | None], labels: dict[str, tuple[str, int]], recorded: RecordedLanes
) -> dict[tuple[str, int], int | None]:
    given = {}
    for label, number in chosen.items():
        matches = (
            [labels[label.upper()]]
            if label.upper() in labels
            else [key for key in labels.values() if recorded.lane_name(key[1]) == label.upper()]
        )
        if len(matches) != 1:
            raise InputError(f"`lanes`: '{label}' is not one recorded lane. {suggest(label, sorted(labels))}")
        given[matches[0]] = number
    return given


def _check_words_are_mapped(
    counts: Recorded, given: dict[tuple[str, int], int | None], labels: dict[str, tuple[str, int]]
) -> None:
    """A word has no place on the deck until `lanes` gives it one. Among numbered lanes, it is a stray."""
    words = {key: count for key, count in counts.items() if key[1] >= FIRST_LANE_WORD}
    total, unmapped = sum(counts.values()), sum(count for key, count in words.items() if key not in given)
    if sum(words.values()) > total / 2 and unmapped > _STRAY * total:
        names = sorted(labels, key=lambda name: (labels[name][0], -counts.get(labels[name], 0), name))
        example = ", ".join(
            f"{as_yaml(name.lower())}: {number}" for number, name in enumerate(names[:_MOST_LISTED], 1)
        )
        raise InputError(
            "The lanes are recorded as words. Give each its number across the deck, in the order in which "
            f"they lie, as in `lanes: {{{example}}}`."
        )


def _directions(counts: Recorded, logs: Sequence[FileLog]) -> list[str]:
    """Find the one or two real directions; the first enters at the left end."""
    totals: dict[str, int] = {}
    for (name, _), count in counts.items():
        totals[name] = totals.get(name, 0) + count
    names = sorted(totals, key=lambda name: (-totals[name], name))
    if all(log.opposite == ["2"] for log in logs) and {"1", "2"} & set(names):
        names.sort(key=lambda name: name not in ("1", "2"))
        real = sum(name in ("1", "2") for name in names)
    else:
        real = min(2, sum(name != "" for name in names)) or 1
        names.sort(key=lambda name: name == "")
    if sum(totals[name] for name in names[real:]) > _STRAY * sum(totals.values()) and (
        len(names) > 2 or "" in names
    ):
        listed = ", ".join(f"{name or 'none'} ({totals[name]:,} records)" for name in names[:8])
        raise InputError(
            f"The records have the directions {listed}, and a bridge has two. Give each site its own "
            "traffic, or leave lanes out, as in `lanes: {3/1: null}`."
        )
    if len(names) == 2 and totals[names[1]] > _STRAY * sum(totals.values()):
        real = 2
    return sorted(names[:real], key=lambda name: (name.startswith("-"), natural(name)))


def _across_deck(counts: Recorded, directions: list[str], logs: Sequence[FileLog]) -> Recorded:
    rare = _STRAY * sum(counts.values())
    shift = int(sum(count for (_, lane), count in counts.items() if lane == 0) >= max(rare, 1))
    lanes = [sorted(lane for name, lane in counts if name == one and lane + shift) for one in directions]
    declared = {log.lanes_by_direction for log in logs}
    usual = [
        {lane for lane in own if counts[name, lane] >= rare}
        for name, own in zip(directions, lanes, strict=True)
    ]
    if len(directions) < 2 or not (True in declared or usual[0] & usual[1]):
        return {(name, n): n + shift for name, own in zip(directions, lanes, strict=True) for n in own}
    # Here one corrupt lane number would shift all the lanes behind it.
    for name, own in zip(directions, lanes, strict=True):
        while len(own) > 1 and own[-1] > own[-2] + 1 and counts[name, own[-1]] < rare:
            own.pop()
    total = sum(own[-1] + shift for own in lanes if own)
    first = {(directions[0], n): n + shift for n in lanes[0]}
    return first | {(directions[1], n): total + 1 - n - shift for n in lanes[1]}
