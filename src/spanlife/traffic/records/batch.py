"""Records are vehicles as a file has them, before clocks, lanes and duplicates are dealt with."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, ClassVar, Protocol

import numpy as np
from numpy.typing import NDArray

from spanlife.core.arrays import Floats, Integers
from spanlife.core.caveat import Caveat
from spanlife.traffic.axles import AxleArrays

#: Records in a batch or chunk, roughly: what is in memory at a time.
BATCH = 250_000
#: kN per kg, with g = 9.81.
KG = 9.81e-3
MAX_AXLES = 99
MAX_LANE = 99
FIRST_LANE_WORD, MAX_LANE_WORDS = MAX_LANE + 1, 100
MINUTE = 60.0
HOUR = 3600.0
DAY = 86400.0

# Why a record cannot be read.
NOT_A_NUMBER = "letters in a number"
BAD_TIME = "no such date or time"
CUT_SHORT = "cut short"
AXLE_COUNT = "axles that do not match their count"
OVERFLOW = "a number too long for its field"
BAD_LANE = "no such lane"
NO_NEWLINE = "no final newline"


@dataclass(frozen=True)
class Records(AxleArrays):
    """Units as in `Vehicles`. NaN stands for a speed, gross weight or length that was not recorded."""

    time: Floats
    #: As recorded, 0 to MAX_LANE; or one of the `lane_words`.
    lane: NDArray[np.int16]
    #: Index into `direction_names`.
    direction: NDArray[np.int8]
    speed: Floats
    gross: Floats
    length: Floats
    vehicle_class: NDArray[np.int32]
    #: The station's record number; 0 where there is none.
    number: Integers
    #: Which file the record is from.
    source: NDArray[np.int32]
    axle_start: Integers
    axle_load: Floats
    axle_spacing: Floats
    class_names: tuple[str, ...]
    #: As recorded; "" where the format has no direction.
    direction_names: tuple[str, ...]
    #: The lanes that are recorded as words, in capitals; `lane` numbers them from FIRST_LANE_WORD.
    lane_words: tuple[str, ...] = ()
    #: As recorded, from the lane's edge or its centre.
    lateral: Floats | None = None
    axle_left_share: Floats | None = None

    COLUMNS: ClassVar = (
        *("time", "lane", "direction", "speed", "gross", "length", "vehicle_class", "number", "source"),
    )
    NAMED: ClassVar = {"vehicle_class": "class_names", "direction": "direction_names"}


@dataclass
class FileLog:
    """The log holds what parsing finds out about a file, besides its records."""

    file: str
    format: str = ""
    #: The step of the time stamps, s; None where only the stamps themselves can tell.
    resolution: float | None = None
    dated: bool = True
    #: False where the times are elapsed seconds, from no known date.
    has_calendar: bool = True
    has_speed: bool = True
    #: Whether each direction has its own lane 1; None where only the records can tell.
    lanes_by_direction: bool | None = None
    #: Directions that enter at the right end, even if no other is recorded.
    opposite: list[str] = field(default_factory=list)
    #: Whether months may have 25 days and years 10 months, as BTLS simulates them.
    btls_calendar: bool = False
    #: Stations that are not to be pooled unasked.
    stations: list[str] = field(default_factory=list)
    #: Whether the names are free text, so that one station may have several.
    stations_are_text: bool = False
    #: Those that the setting `station` names, and that the file lacks.
    stations_missed: list[str] = field(default_factory=list)
    #: (direction, lane, start of the hour) of hours marked as missing, and as recorded without trucks.
    missing_hours: list[tuple[str, int, float]] = field(default_factory=list)
    empty_hours: list[tuple[str, int, float]] = field(default_factory=list)
    records: int = 0
    #: Cause -> the number of records that could not be read, and the place of the first.
    unreadable: dict[str, tuple[int, str]] = field(default_factory=dict)
    #: Likewise for what is odd but costs no record.
    oddities: dict[str, tuple[int, str]] = field(default_factory=dict)
    #: The unreadable records that are likely to be heavy: a field overflowed, or there are too many axles.
    heavy_rejected: int = 0
    #: Setting -> why it has no effect on this file.
    unused: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    #: Their texts follow the file's name, as in "a.csv: it is empty."
    caveats: list[Caveat] = field(default_factory=list)

    def report(self, caveat: Caveat) -> None:
        if caveat not in self.caveats:
            self.caveats.append(caveat)

    def reject(self, cause: str, place: str, count: int = 1) -> None:
        _count(self.unreadable, cause, place, count)
        if cause == OVERFLOW:
            self.heavy_rejected += count

    def notice(self, cause: str, place: str, count: int = 1) -> None:
        _count(self.oddities, cause, place, count)

    def reject_line(self, cause: str, number: int, line: str) -> None:
        """Log a line that is no record. A title or a comment is not counted as a lost record."""
        text = line.strip()
        place = f"line {number}: {text[:60]!r}"
        is_comment = re.match(r"[#%!](?!N/A|[A-Z/0]+[!?])", text)  # and not a spreadsheet's #REF!
        if is_comment or sum(map(str.isalpha, text)) >= sum(map(str.isdigit, text)):
            self.notice("a line of text, skipped", place)
        else:
            self.reject(cause, place)

    @property
    def rejected(self) -> int:
        return sum(count for count, _ in self.unreadable.values())


def _count(counts: dict[str, tuple[int, str]], cause: str, place: str, count: int) -> None:
    before, first = counts.get(cause, (0, place))
    counts[cause] = (before + count, first)


@dataclass(frozen=True)
class Stamps:
    """When and where a batch's records were taken: all that a first look at them needs."""

    time: Floats
    lane: NDArray[np.int16]
    direction: NDArray[np.int8]
    gross: Floats
    class_names: tuple[str, ...]
    direction_names: tuple[str, ...]
    lane_words: tuple[str, ...] = ()
    lateral: Floats | None = None


class Source(Protocol):
    """One parsed file, which can be gone through several times, in the file's order."""

    log: FileLog

    def batches(self) -> Iterator[Records]: ...

    def stamps(self) -> Iterator[Stamps | Records]: ...


@dataclass
class InMemory:
    log: FileLog
    parts: list[Records]

    def batches(self) -> Iterator[Records]:
        return iter(self.parts)

    def stamps(self) -> Iterator[Stamps | Records]:
        return iter(self.parts)


def natural(name: str) -> tuple[list[Any], str]:
    """Give a sort key that puts 2 before 10."""
    parts = re.split(r"([0-9]{1,18})", name)
    return [int(part) if i % 2 else part.lower() for i, part in enumerate(parts)], name


def stamp(time: float) -> str:
    """Write seconds since 1970 as ``2013-08-01 06:00:00``."""
    return str(np.datetime64(int(time // 1), "s")).replace("T", " ")


def lasting(seconds: float) -> str:
    """Write a duration in the unit that suits it."""
    unit, size = ("days", DAY) if seconds >= 2 * DAY else ("h", HOUR) if seconds >= HOUR else ("min", MINUTE)
    return f"{seconds / size:,.1f} {unit}"
