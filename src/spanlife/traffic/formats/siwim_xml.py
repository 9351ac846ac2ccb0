"""SiWIM's XML: ``swd/site/vehicles/vehicle/wim``, in kN, m and m/s."""

import re
from collections.abc import Iterator
from math import nan
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, ParseError, XMLPullParser

from spanlife.core.caveat import Caveat
from spanlife.core.errors import InputError
from spanlife.files import limits
from spanlife.files.source import open_text
from spanlife.traffic.formats.building import Unreadable, VehicleRow, batches, cause_of, checked, seconds
from spanlife.traffic.records.batch import AXLE_COUNT, BAD_TIME, CUT_SHORT, FileLog, Records
from spanlife.traffic.settings import RecordOptions

MAX_DEPTH = 50
#: Characters from one vehicle to the next; a vehicle has about a thousand.
MAX_BETWEEN = 4 * limits.MB
STAMP = re.compile(r"\s*(\d{4})\D(\d\d)\D(\d\d)\D(\d\d)\D(\d\d)\D(\d\d)(?:[-_.,:](\d{1,9}))?(?!\S)")
_BLOCK = 2**16
SETTINGS: tuple[str, ...] = ()


def recognise(start: str) -> float:
    return float(
        start.lstrip().startswith("<") and bool(re.search(r"<(swd|wim|!DOCTYPE swd|!ENTITY)\b", start))
    )


def time_of(found: re.Match[str] | None) -> float:
    """Give the time of a match of `STAMP`, such as 2013-08-01-01-07-51-009."""
    if found is None:
        raise Unreadable(BAD_TIME)
    year, month, day, hour, minute = map(int, found.groups()[:5])
    return seconds(year, month, day, hour, minute, float(f"{found[6]}.{found[7] or 0}"))


def read(path: Path, options: RecordOptions, log: FileLog) -> Iterator[Records]:
    log.resolution, log.lanes_by_direction = 0.001, False

    def rows() -> Iterator[tuple[int, VehicleRow]]:
        for number, vehicle in enumerate(_vehicles(path, options.encoding, log), 1):
            try:
                yield number, _row(vehicle)
            except ValueError as error:
                log.reject(cause_of(error), f"vehicle {number}")

    return batches(rows(), log, "vehicle")


def _row(vehicle: Element) -> VehicleRow:
    wim = vehicle.find("wim")
    if wim is None:
        raise Unreadable("no weighing")

    def values(name: str) -> list[float]:
        group = wim.find(name)
        return [] if group is None else [float(one.text or "") for one in group]

    loads = values("acws")
    if int(wim.findtext("naxles") or len(loads)) != len(loads):
        raise Unreadable(AXLE_COUNT)
    return checked(
        VehicleRow(
            time=time_of(STAMP.match(wim.findtext("ts") or "")),
            lane=float(wim.findtext("lane") or nan),
            direction="",
            speed=float(wim.findtext("v") or nan),
            gross=float(wim.findtext("gvw") or nan),
            vehicle_class=(wim.findtext("cls") or "").strip() or f"{len(loads)} axles",
            loads=loads,
            spacings=values("ads"),
        )
    )


def _refuse_entities(path: Path, start: str) -> None:
    """Entities can be declared only above the root, so the fast parser is safe once this has reached it."""
    from io import StringIO

    from defusedxml import DefusedXmlException
    from defusedxml.ElementTree import iterparse

    try:
        next(iterparse(StringIO(start), events=("start",)))
    except DefusedXmlException:
        raise InputError(
            f"{path}: declares XML entities, which can expand without limit. Remove its DOCTYPE."
        ) from None
    except ParseError as error:
        raise _damaged(path, error) from None


def _damaged(path: Path, error: ParseError) -> InputError:
    return InputError(f"{path}: the XML is damaged ({error}). Mend that line, or export the file again.")


def _vehicles(path: Path, encoding: str | None, log: FileLog) -> Iterator[Element]:
    parser: Any = XMLPullParser(events=("start", "end"))
    open_elements: list[Element] = []
    between = 0
    with open_text(path, encoding) as file:
        text = file.read(_BLOCK).lstrip()
        _refuse_entities(path, text)
        while text:
            between += len(text)
            try:
                parser.feed(text.rstrip("\0\x1a"))
                for event, element in parser.read_events():
                    if event == "start":
                        if element.tag[0] == "{":
                            element.tag = element.tag.rpartition("}")[2]
                        open_elements.append(element)
                    elif open_elements.pop().tag == "vehicle" and open_elements:
                        yield element
                        del open_elements[-1][:]
                        between = 0
                    elif element.tag == "name" and open_elements and open_elements[-1].tag == "site":
                        log.notes.append(f"Site {(element.text or '').strip()[:80]}.")
                    if len(open_elements) > MAX_DEPTH:
                        raise InputError(
                            f"{path}: is nested deeper than the limit of {MAX_DEPTH}. Export it again."
                        )
            except ParseError as error:
                raise _damaged(path, error) from None
            if between > MAX_BETWEEN:
                raise InputError(
                    f"{path}: passes the limit of {MAX_BETWEEN // limits.MB} MB without a whole <vehicle>. "
                    "Check that it is the right file."
                )
            text = file.read(_BLOCK)
    if any(element.tag == "vehicle" for element in open_elements):
        log.reject(CUT_SHORT, "the last vehicle")
    if open_elements:
        log.notice("the file ends early", "its closing tags are missing")
        text = "it ends before its closing tags. Its whole records were read."
        log.report(Caveat.warning("file_ends_early", text))
