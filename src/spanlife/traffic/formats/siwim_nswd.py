"""SiWIM's ``.nswd`` has a vehicle a line, separated by tabs, in kN, m and m/s.

Time stamp, offset, site, stage, flags, lane, speed, N, subclass, groups, gross weight, N loads, wheelbase,
N - 1 spacings, and further fields that are not read.
"""

from collections.abc import Iterator
from pathlib import Path

from spanlife.traffic.formats.building import Unreadable, VehicleRow, checked, parse_lines, share_that_fits
from spanlife.traffic.formats.siwim_xml import STAMP, time_of
from spanlife.traffic.formats.stations import Stations
from spanlife.traffic.records.batch import AXLE_COUNT, CUT_SHORT, FileLog, Records
from spanlife.traffic.settings import RecordOptions

SETTINGS = ("station", "skip_rows")
#: The spacings add up to the wheelbase within this length, m, and this share of it.
_WHEELBASE_MARGIN, _WHEELBASE_SHARE = 0.5, 0.05
#: A vehicle with one axle has this many fields behind its time stamp.
_FEWEST_FIELDS = 12


def recognise(start: str) -> float:
    return share_that_fits(start, lambda line: bool(checked(_site_and_row(line)[1])))


def read(path: Path, options: RecordOptions, log: FileLog) -> Iterator[Records]:
    log.resolution, log.lanes_by_direction, log.stations_are_text = 0.001, False, True
    stations = Stations(options)

    def parse(line: str) -> VehicleRow | None:
        site, row = _site_and_row(line)
        return row if stations.is_read(site) else None

    yield from parse_lines(path, options, log, parse)
    stations.report(log)


def _site_and_row(line: str) -> tuple[str, VehicleRow]:
    """Between tabs, a field may be empty or hold spaces. An editor may have left other white space."""
    line = line.replace('"', "")
    found = STAMP.match(line)
    time = time_of(found)
    rest = line[found.end() if found else 0 :]
    fields = rest.rstrip().split("\t")[1:]
    if len(fields) >= _FEWEST_FIELDS:
        try:
            return fields[1], _row(time, fields)
        except ValueError:
            if " " in fields[1].strip():  # split at spaces too, it would shift all the fields behind it
                raise
    fields = rest.split()
    row = _row(time, fields)
    return fields[1], row


def _row(time: float, fields: list[str]) -> VehicleRow:
    fields = [field.replace(",", ".") for field in fields]
    if len(fields) < _FEWEST_FIELDS or len(fields) < 10 + 2 * (axles := int(fields[6])):
        raise Unreadable(CUT_SHORT)
    if axles < 1:
        raise Unreadable(AXLE_COUNT)
    values = [float(field) for field in fields[10 : 10 + 2 * axles]]
    loads, wheelbase, spacings = values[:axles], values[axles], values[axles + 1 :]
    # A wrong N would shift loads into spacings and leave no other trace.
    if abs(wheelbase - sum(spacings)) > _WHEELBASE_MARGIN + _WHEELBASE_SHARE * abs(wheelbase):
        raise Unreadable("spacings that do not add up to the wheelbase")
    return VehicleRow(
        time, int(fields[4]), "", float(fields[5]), float(fields[9]), fields[7], loads, spacings
    )
