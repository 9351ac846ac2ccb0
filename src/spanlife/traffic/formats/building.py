"""The readers of text formats turn lines into batches of records in the same way."""

import re
from collections.abc import Callable, Iterator
from datetime import date
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from spanlife.core.arrays import Flags
from spanlife.core.caveat import Caveat
from spanlife.core.errors import InputError
from spanlife.files import limits
from spanlife.files.source import open_text
from spanlife.traffic.axles import offsets
from spanlife.traffic.records.batch import (
    AXLE_COUNT,
    BAD_LANE,
    BAD_TIME,
    DAY,
    MAX_AXLES,
    MAX_LANE,
    NO_NEWLINE,
    NOT_A_NUMBER,
    OVERFLOW,
    FileLog,
    Records,
)
from spanlife.traffic.settings import RecordOptions

#: What editors, loggers and old programs leave around a line.
PADDING = "\0\x1a\ufeff\r\n"
#: A format is recognised by so many lines, within so many characters at the file's start.
SAMPLE_LINES, SAMPLE_CHARACTERS = 30, 2**15
MAX_DIRECTIONS = 100
#: Fortran and spreadsheets write these in place of a number that is too long for its field.
OVERFLOW_MARKS = r"\*\*|###"
#: Record numbers wrap around here, where floats stop being whole.
LARGEST_NUMBER = 2**53
_ROWS = 50_000
#: No load, spacing, speed or length reaches this, in our units.
_LARGEST = 1e6
#: Seconds since 1970 beyond the year 9999 are no date.
_LATEST = 3e11


class Unreadable(ValueError):
    """A record cannot be read, for the reason given."""


class VehicleRow(NamedTuple):
    """One vehicle with N loads and N - 1 spacings, in the units of `Records`."""

    time: float
    lane: float
    direction: str
    speed: float
    gross: float
    vehicle_class: str
    loads: list[float]
    spacings: list[float]
    number: int = 0


@lru_cache(maxsize=4096)
def _midnight(year: int, month: int, day: int) -> float:
    return (date(year, month, day) - date(1970, 1, 1)).days * DAY


def seconds(year: int, month: int, day: int, hour: int, minute: int = 0, second: float = 0.0) -> float:
    """Give a date and time as seconds since 1970."""
    try:
        if 0 <= hour < 24 and 0 <= minute < 60 and 0 <= second < 61:
            return _midnight(year, month, day) + hour * 3600 + minute * 60 + second
    except (ValueError, OverflowError):
        pass
    raise Unreadable(BAD_TIME)


def share_that_fits(start: str, fit: Callable[[str], Any]) -> float:
    """Give the mean of `fit` over the first lines that are not titles; it raises ValueError for a misfit."""
    scores: list[float] = []
    for line in start.split("\n", 10 * SAMPLE_LINES)[:-1] or [start]:
        line = line.strip(PADDING)[:1000]
        if len(scores) == SAMPLE_LINES or scores == [1.0] * 5:
            break
        if any(map(str.isdigit, line)) and line.lstrip()[0] not in "#%!":
            try:
                scores.append(float(fit(line)))
            except (ValueError, IndexError):
                scores.append(0.0)
    return sum(scores) / max(len(scores), 1)


def too_long(path: Path, number: int) -> InputError:
    return InputError(
        f"{path}, line {number}: is longer than the limit of {limits.MAX_LINE_CHARACTERS:,} characters. "
        "Check that it is the right file, and its line ends."
    )


def parse_lines(
    path: Path, options: RecordOptions, log: FileLog, parse: Callable[[str], VehicleRow | None]
) -> Iterator[Records]:
    """Read a file with a record a line. `parse` raises ValueError, or gives None for no vehicle."""

    skipped = set(options.skipped_in(path))

    def rows() -> Iterator[tuple[int, VehicleRow]]:
        number = 0
        with open_text(path, options.encoding) as file:
            lines = iter(lambda: file.readline(limits.MAX_LINE_CHARACTERS + 1), "")
            for number, text in enumerate(lines, 1):
                if len(text) > limits.MAX_LINE_CHARACTERS:
                    raise too_long(path, number)
                line = "" if number in skipped else text.strip(PADDING)
                try:
                    if line.strip(' \t,;|"') and (row := parse(line)):
                        yield number, checked(row)
                except ValueError as error:
                    cause = OVERFLOW if re.search(OVERFLOW_MARKS, line) else cause_of(error)
                    log.reject_line(cause, number, line)
                if line and not text.endswith("\n"):
                    log.notice(NO_NEWLINE, f"line {number}")
        report_skipped(log, skipped, number)

    return batches(rows(), log, "line")


def report_skipped(log: FileLog, skipped: set[int], lines: int) -> None:
    """List the lines that `skip_rows` has left out of a file with so many `lines`."""
    if found := sorted(number for number in skipped if number <= lines):
        text = f"`skip_rows` leaves out line{'s' * (len(found) > 1)} {', '.join(map(str, found))}."
        log.report(Caveat.note("rows_skipped", text))
    elif skipped:
        log.unused["skip_rows"] = f"the file has only {lines:,} lines"


def cause_of(error: ValueError) -> str:
    return str(error) if isinstance(error, Unreadable) else NOT_A_NUMBER


def checked(row: VehicleRow) -> VehicleRow:
    if not 0 < len(row.loads) == len(row.spacings) + 1 <= MAX_AXLES:
        raise Unreadable(AXLE_COUNT)
    return row


def batches(rows: Iterator[tuple[int, VehicleRow]], log: FileLog, place: str) -> Iterator[Records]:
    """Make batches from rows and their numbers in the file, each of which is called a `place`."""
    held: list[tuple[int, VehicleRow]] = []
    for row in rows:
        held.append(row)
        if len(held) == _ROWS:
            yield _batch(held, log, place)
            held = []
    if held:
        yield _batch(held, log, place)


def _batch(held: list[tuple[int, VehicleRow]], log: FileLog, place: str) -> Records:
    rows = [row for _, row in held]
    time, lane, direction, speed, gross, classes, loads, spacings, number = zip(*rows, strict=True)
    return assemble(
        log,
        lambda i: f"{place} {held[i][0]}",
        time=np.array(time),
        lane=np.array(lane, float),
        directions=direction,
        speed=np.array(speed),
        gross=np.array(gross),
        length=np.full(len(rows), np.nan),
        classes=classes,
        number=np.array([one % LARGEST_NUMBER for one in number], np.int64),
        axles=np.array([len(row) for row in loads]),
        loads=np.array([load for row in loads for load in row]),
        spacings=np.array([gap for row in spacings for gap in (0.0, *row)]),
    )


def assemble(log: FileLog, place: Callable[[int], str], **columns: Any) -> Records:
    """Make records from columns, without those that hold no usable number. `place` names a row."""
    direction_names, direction = _indexed(columns["directions"])
    class_names, vehicle_class = _indexed(columns["classes"])
    if len(direction_names) > MAX_DIRECTIONS:
        raise InputError(
            f"{log.file}: has {len(direction_names):,} directions, such as {direction_names[-1]!r}. "
            "Check its layout; in a table, name the right column with `columns: {direction: ...}`."
        )
    lane, lane_words = columns["lane"], columns.get("lane_words", ())
    is_lane = (lane >= 0) & (lane <= MAX_LANE + len(lane_words)) & (lane == np.floor(lane))
    records = Records(
        time=columns["time"],
        lane=np.where(is_lane, lane, 0).astype(np.int16),
        direction=direction.astype(np.int8),
        speed=columns["speed"],
        gross=np.where(columns["gross"] > 0, columns["gross"], np.nan),
        length=np.where(columns["length"] > 0, columns["length"], np.nan),
        vehicle_class=vehicle_class,
        number=columns["number"].astype(np.int64),
        source=np.zeros(len(lane), np.int32),
        axle_start=offsets(columns["axles"]),
        axle_load=columns["loads"],
        axle_spacing=columns["spacings"],
        class_names=class_names,
        direction_names=direction_names,
        lane_words=lane_words,
        lateral=columns.get("lateral"),
        axle_left_share=columns.get("left_share"),
    )
    # float() takes "inf", "nan" and "4e70" for numbers.
    absurd = records.owners(
        ~((np.abs(records.axle_load) < _LARGEST) & (np.abs(records.axle_spacing) < _LARGEST))
    )
    for values in (records.speed, records.gross, records.length):
        absurd |= np.abs(values) >= _LARGEST
    faults = {BAD_TIME: ~(np.abs(records.time) < _LATEST), BAD_LANE: ~is_lane, NOT_A_NUMBER: absurd}
    return records.take(sound(log, place, faults))


def sound(log: FileLog, place: Callable[[int], str], faults: dict[str, Flags]) -> Flags:
    """Mark the rows that have none of the faults. The others are logged, each under its first."""
    left = np.ones(len(next(iter(faults.values()))), bool)
    for cause, faulty in faults.items():
        if (found := np.flatnonzero(faulty & left)).size:
            log.reject(cause, place(int(found[0])), len(found))
            left[found] = False
    return left


def _indexed(labels: Any) -> tuple[tuple[str, ...], NDArray[np.int32]]:
    names = {name: i for i, name in enumerate(dict.fromkeys(labels))}
    return tuple(names), np.fromiter(map(names.__getitem__, labels), np.int32, len(labels))
