"""SiWIM's XML has a ``swd/site/vehicles/vehicle/wim`` for each vehicle, in kN, m and m/s."""

import re
from collections.abc import Iterator
from functools import lru_cache
from math import nan
from pathlib import Path

from spanlife.core.caveat import Caveat
from spanlife.traffic.formats.building import Unreadable, VehicleRow, batches, cause_of, checked, seconds
from spanlife.traffic.formats.siwim_stream import VehicleStream, Weighing
from spanlife.traffic.formats.stations import Stations
from spanlife.traffic.records.batch import AXLE_COUNT, BAD_TIME, CUT_SHORT, FileLog, Records
from spanlife.traffic.settings import RecordOptions

SETTINGS = ("station",)
STAMP = re.compile(r"\s*(\d{4}\D\d\d\D\d\d\D\d\d)\D([0-5]\d)\D([0-5]\d|60)(?:[-_.,:](\d{1,9}))?(?!\S)")


def recognise(start: str) -> float:
    return float(
        start.lstrip().startswith("<") and bool(re.search(r"<(swd|wim|!DOCTYPE swd|!ENTITY)\b", start))
    )


def time_of(found: re.Match[str] | None) -> float:
    """Give the time of a match of `STAMP`, such as 2013-08-01-01-07-51-009."""
    if found is None:
        raise Unreadable(BAD_TIME)
    hour, minute, second, fraction = found.groups("0")
    return _start_of(hour) + int(minute) * 60 + float(f"{second}.{fraction}")


@lru_cache(maxsize=4096)
def _start_of(hour: str) -> float:
    return seconds(int(hour[:4]), int(hour[5:7]), int(hour[8:10]), int(hour[11:]))


def read(path: Path, options: RecordOptions, log: FileLog) -> Iterator[Records]:
    log.resolution, log.lanes_by_direction, log.stations_are_text = 0.001, False, True
    stream, stations = VehicleStream(path, options.encoding), Stations(options)

    def rows() -> Iterator[tuple[int, VehicleRow]]:
        for number, weighing in enumerate(stream, 1):
            try:
                if stations.is_read(stream.site):
                    yield number, _row(weighing)
            except ValueError as error:
                log.reject(cause_of(error), f"vehicle {number}")

    yield from batches(rows(), log, "vehicle")
    log.notes += [f"Site {site}." for site in stream.sites]
    stations.report(log)
    if any(element.tag == "vehicle" for element in stream.open_elements):
        log.reject(CUT_SHORT, "the last vehicle")
    if stream.open_elements:
        log.notice("the file ends early", "its closing tags are missing")
        text = "it ends before its closing tags. Its whole records were read."
        log.report(Caveat.warning("file_ends_early", text))


def _row(weighing: Weighing | None) -> VehicleRow:
    if weighing is None:
        raise Unreadable("no weighing")
    stamp, lane, speed, axles, name, gross, load_texts, spacing_texts = weighing
    loads = list(map(float, load_texts))
    if axles and int(axles) != len(loads):
        raise Unreadable(AXLE_COUNT)
    time = time_of(STAMP.match(stamp))
    return checked(
        VehicleRow(
            time,
            float(lane or nan),
            "",
            float(speed or nan),
            float(gross or nan),
            name.strip() or f"{len(loads)} axles",
            loads,
            list(map(float, spacing_texts)),
        )
    )
