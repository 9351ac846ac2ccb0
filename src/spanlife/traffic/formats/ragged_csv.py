"""A ragged CSV file has no header, and its lines are as long as their vehicles.

Direction, ``DD-MON-YYYY hh:mm:ss``, number, lane within the direction, km/h, class, N, and N pairs of load
(kg) and distance from the previous axle (cm).
"""

import re
from collections.abc import Iterator
from math import nan
from pathlib import Path

from spanlife.traffic.formats.building import (
    Unreadable,
    VehicleRow,
    checked,
    parse_lines,
    seconds,
    share_that_fits,
)
from spanlife.traffic.records.batch import AXLE_COUNT, BAD_TIME, CUT_SHORT, KG, FileLog, Records
from spanlife.traffic.settings import RecordOptions

_STAMP = re.compile(r"\s*(\d\d?)[- /]([A-Za-z]{3})[- /](\d{4}|\d\d)\s+(\d\d?):(\d\d):(\d\d(?:\.\d+)?)\s*")
_THOUSANDS = re.compile(r"\s*[1-9]\d?\.\d{3}\s*")
_NAMES = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTHS = {name: i + 1 for i, name in enumerate(_NAMES)}
_COMMAS = str.maketrans(";\t|", ",,,", '"')
SETTINGS = ("skip_rows",)


def recognise(start: str) -> float:
    return share_that_fits(start, lambda line: ":" in line and bool(checked(_row(line))))


def read(path: Path, options: RecordOptions, log: FileLog) -> Iterator[Records]:
    log.resolution, log.lanes_by_direction, log.opposite = 1.0, True, ["2"]
    return parse_lines(path, options, log, lambda line: _row(line, log))


def _whole(text: str) -> int:
    """Also from ``5.0``, as other programs write it back."""
    if not (value := float(text)).is_integer():
        raise ValueError(text)
    return int(value)


def _row(line: str, log: FileLog | None = None) -> VehicleRow:
    fields = line.translate(_COMMAS).rstrip(", ").split(",")
    if len(fields) < 7:
        raise Unreadable(CUT_SHORT)
    found = _STAMP.fullmatch(fields[1])
    if not found:
        raise Unreadable(BAD_TIME)
    day, month, year, hour, minute, second = found.groups()
    century = 0 if len(year) == 4 else 2000 if year < "70" else 1900
    if "." in line and any(_THOUSANDS.fullmatch(field) for field in fields[7:]):
        raise Unreadable("a point that may group thousands")
    axles, values = _whole(fields[6]), [float(field) for field in fields[7:]]
    if len(values) < 2 * axles:
        raise Unreadable(CUT_SHORT)
    if axles < 1 or any(values[2 * axles :]):
        raise Unreadable(AXLE_COUNT)
    if values[1] and log:
        log.notice("a distance before the first axle, not read", repr(line[:60]))
    return VehicleRow(
        time=seconds(
            int(year) + century,
            _MONTHS.get(month.lower(), 0),
            int(day),
            int(hour),
            int(minute),
            float(second),
        ),
        lane=_whole(fields[3]),
        direction=str(_whole(fields[0])),
        speed=float(fields[4]) / 3.6,
        gross=nan,
        vehicle_class=fields[5].strip().removesuffix(".0"),
        loads=[value * KG for value in values[0 : 2 * axles : 2]],
        spacings=[value / 100 for value in values[3 : 2 * axles : 2]],
        number=_whole(fields[2]),
    )
