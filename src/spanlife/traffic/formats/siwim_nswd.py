"""SiWIM's ``.nswd``: a vehicle a line, separated by white space, in kN, m and m/s.

Time stamp, offset, site, stage, flags, lane, speed, N, subclass, groups, gross weight, N loads, wheelbase,
N - 1 spacings, and further fields that are not read.
"""

from collections.abc import Iterator
from pathlib import Path

from spanlife.traffic.formats.building import Unreadable, VehicleRow, checked, parse_lines, share_that_fits
from spanlife.traffic.formats.siwim_xml import STAMP, time_of
from spanlife.traffic.records.batch import AXLE_COUNT, CUT_SHORT, FileLog, Records
from spanlife.traffic.settings import RecordOptions

SETTINGS: tuple[str, ...] = ()


def recognise(start: str) -> float:
    return share_that_fits(start, lambda line: bool(checked(_row(line))))


def read(path: Path, options: RecordOptions, log: FileLog) -> Iterator[Records]:
    log.resolution, log.lanes_by_direction = 0.001, False
    return parse_lines(path, options.encoding, log, _row)


def _row(line: str) -> VehicleRow:
    found = STAMP.match(line)
    time = time_of(found)
    fields = line[found.end() if found else 0 :].replace(",", ".").split()
    if len(fields) < 12 or len(fields) < 10 + 2 * (axles := int(fields[6])):
        raise Unreadable(CUT_SHORT)
    if axles < 1:
        raise Unreadable(AXLE_COUNT)
    values = [float(field) for field in fields[10 : 10 + 2 * axles]]
    loads, wheelbase, spacings = values[:axles], values[axles], values[axles + 1 :]
    # A wrong N would shift loads into spacings and leave no other trace.
    if abs(wheelbase - sum(spacings)) > 0.5 + 0.05 * abs(wheelbase):
        raise Unreadable("spacings that do not add up to the wheelbase")
    return VehicleRow(
        time, int(fields[4]), "", float(fields[5]), float(fields[9]), fields[7], loads, spacings
    )
