"""W records of the FHWA Traffic Monitoring Guide (2016) are in fixed columns or separated by ``|``.

They give the hour only, and no speed.
"""

from collections.abc import Iterator
from itertools import accumulate, pairwise
from math import nan
from pathlib import Path

from spanlife.core.errors import InputError
from spanlife.files.source import open_text
from spanlife.traffic.formats.building import (
    SAMPLE_CHARACTERS,
    Unreadable,
    VehicleRow,
    checked,
    parse_lines,
    seconds,
    share_that_fits,
)
from spanlife.traffic.formats.stations import Stations
from spanlife.traffic.records.batch import (
    AXLE_COUNT,
    BAD_LANE,
    BAD_TIME,
    CUT_SHORT,
    HOUR,
    MAX_LANE,
    FileLog,
    Records,
)
from spanlife.traffic.settings import RecordOptions

_POUND = 4.4482216152605e-3  # kN
_TENTH_OF_A_FOOT = 0.03048  # m
# W, state, station, direction, lane, year, month, day, hour, class, open, gross, axles; load, spacing, ...
_COLUMNS = list(pairwise(accumulate((0, 1, 2, 6, 1, 1, 4, 2, 2, 2, 2, 3, 6, 2, *(5, 4) * 25))))
_MISSING, _NO_TRUCKS = "m", "d"
SETTINGS = ("station", "skip_rows")


def recognise(start: str) -> float:
    fit = share_that_fits(start, lambda line: line[0] in "Ww" and bool(_row(_fields(line))))
    return max(fit, share_that_fits(start, _is_of_2001))


def _is_of_2001(line: str) -> bool:
    """Tell whether a record is in the older, metric layout, by its axles adding up to its gross weight."""
    if line[0] not in "Ww":
        return False
    gross, axles = int(line[24:28]), int(line[28:30])
    total = sum(int(line[30 + 6 * axle : 33 + 6 * axle]) for axle in range(axles))
    return gross > 0 and abs(total - gross) <= axles


def read(path: Path, options: RecordOptions, log: FileLog) -> Iterator[Records]:
    log.resolution, log.has_speed, log.lanes_by_direction = HOUR, False, True
    with open_text(path, options.encoding) as file:
        if share_that_fits(file.read(SAMPLE_CHARACTERS) + "\n", _is_of_2001) > 0.5:
            raise InputError(
                f"{path}: seems to hold W records of the Traffic Monitoring Guide of 2001 (TMG 2001), which "
                "are not read, since their widths and units are unconfirmed. Export the records in the "
                "layout of 2016, or as a table."
            )
    stations = Stations(options)

    def parse(line: str) -> VehicleRow | None:
        fields = _fields(line)
        row = _row(fields)
        if not stations.is_read(fields[2]):
            return None
        if not row.loads:
            hours = log.missing_hours if row.vehicle_class == _MISSING else log.empty_hours
            hours.append((row.direction, int(row.lane), row.time))
        return row if row.loads else None

    yield from parse_lines(path, options, log, parse)
    stations.report(log)


def _fields(line: str) -> list[str]:
    if "|" in line:
        return line.rstrip("| \t").split("|")
    line = line.rstrip()
    # A marker may be left-justified; any other field that ends beyond the line is cut off.
    return [line[a:b] for a, b in _COLUMNS[: 13 + len(line) // 4] if b <= max(len(line), 23)]


def _row(fields: list[str]) -> VehicleRow:
    """Read a vehicle, or a row without axles that marks an hour."""
    if fields[0].strip().upper() != "W":
        raise Unreadable("no W record")
    if len(fields) < 10:
        raise Unreadable(CUT_SHORT)
    direction, lane, year, month, day, hour = map(int, fields[3:9])
    if not 0 <= lane <= MAX_LANE:
        raise Unreadable(BAD_LANE)
    if not 1900 <= year < 2100:  # as in the layout of 2001, whose units differ too
        raise Unreadable(BAD_TIME)
    time, name = seconds(year, month, day, hour), fields[9].strip().lower()
    if name in (_MISSING, _NO_TRUCKS):
        return VehicleRow(time, lane, str(direction), nan, nan, name, [], [])
    if len(fields) < 14 or len(fields) < 12 + 2 * (axles := int(fields[12])):
        raise Unreadable(CUT_SHORT)
    if axles < 1 or any(field.strip(" 0") for field in fields[13 + 2 * axles : 14 + 2 * axles]):
        raise Unreadable(AXLE_COUNT)
    values = [float(field) for field in fields[13 : 12 + 2 * axles]]
    return checked(
        VehicleRow(
            time=time,
            lane=lane,
            direction=str(direction),
            speed=nan,
            gross=float(fields[11].strip() or nan) * _POUND,
            vehicle_class=name.lstrip("0") or f"{axles} axles",
            loads=[value * _POUND for value in values[::2]],
            spacings=[value * _TENTH_OF_A_FOOT for value in values[1::2]],
        )
    )
