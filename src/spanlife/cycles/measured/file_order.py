"""A measurement's files are put in order by their times, or else by their names."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import pairwise

from spanlife.core.caveat import Caveat
from spanlife.cycles.measured.counted_file import FileLog
from spanlife.cycles.measured.timing import GAP_SECONDS

MONTHS = 12


@dataclass(frozen=True)
class FileOrder:
    #: The files to join, by their position among those given.
    positions: list[int]
    #: Whether the times of one file go on in the next. If not, each file starts a clock of its own.
    on_one_clock: bool
    caveats: list[Caveat]


def order_files(logs: Sequence[FileLog]) -> FileOrder:
    by_name = sorted(range(len(logs)), key=lambda position: natural_key(logs[position].name))
    by_time = sorted(by_name, key=lambda position: logs[position].start)
    pairs = list(pairwise(logs[position] for position in by_time))
    overlapping = [pair for pair in pairs if pair[1].start <= max(pair[0].end - GAP_SECONDS, pair[0].start)]
    if all(log.dated for log in logs):
        return FileOrder(by_time, True, _date_caveats(logs))
    if not overlapping and not any(log.dated for log in logs):
        return FileOrder(by_time, True, [])
    text = (
        "The files share no clock, so they are taken to follow each other in the order of their names. "
        "Where a gauge leaps between two files, no cycle is counted across."
    )
    return FileOrder(by_name, False, [Caveat.note("files_in_name_order", text)])


def natural_key(name: str) -> list[str | int]:
    """Sorts part2 before part10."""
    return [int(part) if index % 2 else part for index, part in enumerate(re.split(r"(\d{1,30})", name))]


def as_date(seconds: float) -> datetime:
    return datetime.fromtimestamp(seconds, UTC).replace(tzinfo=None)


def _date_caveats(logs: Sequence[FileLog]) -> list[Caveat]:
    """Loggers swap day and month even in a date that is written year first."""
    days = {as_date(time).date() for log in logs for time in (log.start, log.end)}
    first = min(days)
    if first.day == first.month or len({day.day for day in days}) > 1 or first.day > MONTHS:
        return []
    swapped = first.replace(month=first.day, day=first.month)
    text = (
        f"The time stamps are read as starting on {first.day} {first:%B %Y}. If the logger swapped day and "
        f"month, it was {swapped.day} {swapped:%B}. That changes no cycle."
    )
    return [Caveat.note("day_or_month", text)]
