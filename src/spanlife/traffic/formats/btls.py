"""The four fixed-width formats of BTLS all have right-justified integers in fields that touch."""

import codecs
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from pathlib import Path
from typing import Any, ClassVar

import numpy as np

from spanlife.files import limits
from spanlife.files.source import open_binary, open_text
from spanlife.traffic.formats.building import PADDING, report_skipped, seconds, share_that_fits, too_long
from spanlife.traffic.records.batch import (
    AXLE_COUNT,
    BAD_TIME,
    BATCH,
    CUT_SHORT,
    NO_NEWLINE,
    NOT_A_NUMBER,
    OVERFLOW,
    FileLog,
    Records,
)
from spanlife.traffic.settings import RecordOptions

#: In the kernel's order. A format without one of them has width 0 for it.
FIELDS = (
    *("year", "month", "day", "hour", "minute", "second", "fraction"),
    *("axles", "direction", "lane", "speed", "gross", "length", "transverse"),
)
#: By the kernel's code; None costs no record.
_CAUSES = (None, CUT_SHORT, NOT_A_NUMBER, BAD_TIME, AXLE_COUNT, OVERFLOW)
_BLOCK = 2**18
_END = b"\n" + b" " * 8  # what the kernel may read beyond a block


@dataclass(frozen=True)
class Layout:
    """Widths by name, in order: `head` once, then `axle` for each. `force_unit` is in kN, speeds in m/s."""

    head: dict[str, int]
    axle: dict[str, int]
    force_unit: float
    steps_per_metre: float
    steps_per_speed: float
    steps_per_second: float
    transverse_steps_per_metre: float
    first_direction: int
    max_axles: int

    SETTINGS: ClassVar[tuple[str, ...]] = ("skip_rows",)

    @cached_property
    def places(self) -> dict[str, tuple[int, int]]:
        """The start and width of each field, for the first axle."""
        widths = self.head | self.axle
        return dict(
            zip(widths, zip(accumulate([0, *widths.values()]), widths.values(), strict=False), strict=False)
        )

    def recognise(self, start: str) -> float:
        return share_that_fits(start, self._fit)

    def _fit(self, line: str) -> float:
        def value(name: str, axle: int = 0) -> int:
            start, width = self.places.get(name, (0, 0))
            start += axle * sum(self.axle.values())
            text = line[start : start + width].lstrip(" ")
            if len(line) < start + width or text.strip("-0123456789"):
                raise ValueError(text)
            return int(text or 0)

        seconds(2000, value("month"), value("day"), value("hour"), value("minute"), value("second"))
        if not 0 < value("axles") <= self.max_axles:
            return 0.0
        total = sum(value("load", axle) for axle in range(value("axles")))
        return 1.0 if abs(total - value("gross")) <= 0.2 * total + 3 else 0.7

    def read(self, path: Path, options: RecordOptions, log: FileLog) -> Iterator[Records]:
        from spanlife.traffic.formats.btls_kernel import parse_block

        log.resolution, log.lanes_by_direction = 1 / self.steps_per_second, True
        log.opposite, log.btls_calendar = ["2"], True
        places = np.array([self.places.get(name, (0, 0)) for name in (*FIELDS, "load", "spacing")])
        integers = (sum(self.axle.values()), self.first_direction, self.max_axles)
        steps = (self.steps_per_metre, self.steps_per_speed, self.steps_per_second)
        units = (self.force_unit, *steps, self.transverse_steps_per_metre)
        batch, lines, skipped = _Batch(), 0, set(options.skipped_in(path))
        faults = np.empty((_BLOCK // 2 + 2, 4), np.int32)  # a line takes two characters or more
        for block in _blocks(path, options.encoding):
            if skipped:
                numbered = enumerate(block[: -len(_END)].split(b"\n"), lines + 1)
                block = b"\n".join(b"" if number in skipped else line for number, line in numbered) + _END
            size = len(block) - len(_END)
            if size > _BLOCK + limits.MAX_LINE_CHARACTERS:
                raise too_long(path, lines + block.count(b"\n", 0, size - 1) + 1)
            if not batch.has_room(size):
                yield batch.records()
                batch = _Batch()
            text = np.frombuffer(block, np.uint8)
            batch.count, found, seen = parse_block(
                text,
                size,
                places,
                integers,
                tuple(map(float, units)),
                batch.count,
                faults,
                *batch.arrays,
            )
            for code, number, start, end in faults[:found].tolist():
                line = block[start:end].decode("utf-8", "replace").strip(PADDING)
                if (cause := _CAUSES[code]) is None:
                    log.notice("values after the last axle, not read", f"line {lines + number}")
                elif line.strip():
                    log.reject_line(cause, lines + number, line)
            lines += seen
            if size and block[size - 1] != 10 and block[:size].rpartition(b"\n")[2].strip(b"\0\x1a"):
                log.notice(NO_NEWLINE, f"line {lines}")
        report_skipped(log, skipped, lines + 1)
        yield batch.records()


class _Batch:
    """Arrays that the kernel fills. Their untouched ends cost no memory."""

    def __init__(self) -> None:
        self.count = 0
        size = BATCH + (_BLOCK + limits.MAX_LINE_CHARACTERS) // 30
        self.arrays: tuple[Any, ...] = (
            np.empty((5, size)),
            np.empty((3, size), np.int8),
            np.empty(size + 1, np.int64),
            np.empty((2, 6 * size)),
        )
        self.arrays[2][0] = 0

    def has_room(self, characters: int) -> bool:
        return self.count < BATCH and self.arrays[2][self.count] + characters // 4 < self.arrays[3].shape[1]

    def records(self) -> Records:
        floats, small, start, per_axle = self.arrays
        time, speed, gross, length, lateral = floats[:, : self.count]
        axles, direction, lane = small[:, : self.count]
        loads, spacings = per_axle[:, : start[self.count]]
        return Records(
            time=time,
            lane=lane.astype(np.int16),
            direction=direction,
            speed=speed,
            gross=gross,
            length=length,
            vehicle_class=axles.astype(np.int32) - 1,
            number=np.zeros(self.count, np.int64),
            source=np.zeros(self.count, np.int32),
            axle_start=start[: self.count + 1],
            axle_load=loads,
            axle_spacing=spacings,
            class_names=tuple(f"{n + 1} axles" for n in range(axles.max(initial=0))),
            lateral=None if np.isnan(lateral).all() else lateral,
            direction_names=tuple(str(n) for n in range(int(direction.max(initial=0)) + 1)),
        )


def _blocks(path: Path, encoding: str | None) -> Iterator[bytes]:
    """Give whole lines and `_END` as bytes. They are decoded first unless they are ASCII with line feeds."""
    with open_binary(path) as file:
        start = file.read(1000)
    plain = encoding is None and start.isascii() and b"\n" in start and start.count(0) < 100
    with open_binary(path) if plain else open_text(path, encoding) as source:
        while block := source.read(_BLOCK):
            parts: Any = [block, source.readline(limits.MAX_LINE_CHARACTERS + 1)]
            data = b"".join(
                [
                    *(
                        parts
                        if plain
                        else (part.replace("\ufeff", "").encode("ascii", "replace") for part in parts)
                    ),
                    _END,
                ]
            )
            yield data.replace(codecs.BOM_UTF8, b"") if b"\xef" in data else data
