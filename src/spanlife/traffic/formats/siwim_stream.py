"""The vehicles of a SiWIM XML file are streamed as the texts of their fields.

An XML parser reads the file and enforces its limits. Building elements is slow, however, and a station
writes all its vehicles alike. So each vehicle that the parser has read gives a pattern with the same tags,
and the vehicles that match a pattern bypass the parser. A pattern matches nothing but well-formed XML.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from types import SimpleNamespace
from typing import Any
from xml.etree.ElementTree import Element, ParseError, XMLPullParser

from spanlife.core.errors import InputError
from spanlife.files import limits
from spanlife.files.source import open_text

MAX_DEPTH = 50
#: Characters from one vehicle to the next; a vehicle has about a thousand.
MAX_BETWEEN = 4 * limits.MB
_BLOCK = 2**16
#: The slow, defused parser gets the file in such steps, so that it stops soon behind the root's tag.
_PROLOGUE_STEP = 256
_END = "</vehicle>"
#: Compiling a pattern costs as much as parsing 50 vehicles, so only so many are made, for so many tags.
_MOST_PATTERNS, _MOST_ELEMENTS = 24, 400
#: Where this many vehicles have matched no pattern, more patterns will not help.
_MOST_LESSONS = 500
_SPACE = r"[ \t\n]*+"
#: Characters that XML takes as they stand: no control character, and none of ``"&<]``.
_PLAIN = r"[\t\n !#-%'-;=-\\^-~\xa0-\u2fff]*+"
_SINGLE, _LISTS = ("ts", "lane", "v", "naxles", "cls", "gvw"), ("acws", "ads")
_ITEM = re.compile(r">([^<]*)</")
#: The texts of the `_SINGLE` fields and of the `_LISTS` below a vehicle's ``wim``; empty if missing.
Weighing = tuple[str, str, str, str, str, str, list[str], list[str]]


class VehicleStream:
    """Iterating gives each vehicle's weighing, or None if it has none. `site` is the current site's name."""

    def __init__(self, path: Path, encoding: str | None) -> None:
        self._path, self._encoding = path, encoding
        self._parser: Any = XMLPullParser(events=("start", "end"))
        self._patterns: list[_Pattern] = []
        #: Whether the parser stands right behind a vehicle, and the characters that it has had since one.
        self._behind_vehicle, self._between = False, 0
        #: The lines, and the characters of the last one, that have bypassed the parser.
        self._lines = self._columns = 0
        self._parsed = 0
        self.open_elements: list[Element] = []
        self.site = ""
        self.sites: list[str] = []

    def __iter__(self) -> Iterator[Weighing | None]:
        with open_text(self._path, self._encoding) as file:
            block, rest = file.read(_BLOCK).lstrip(), ""
            self._refuse_entities(block)
            while block:
                text = rest + block.rstrip("\0\x1a")
                whole = text.rfind(_END) + len(_END) if _END in text else len(text)
                yield from self._vehicles(text, whole)
                block, rest = file.read(_BLOCK), text[whole:]
            yield from self._parse(rest)

    def _vehicles(self, text: str, end: int) -> Iterator[Weighing | None]:
        at = 0
        while at < end:
            start = at
            while self._behind_vehicle and (found := self._match(text, at)):
                at = found.end()
                ts, lane, v, naxles, cls, gvw, acws, ads = found.group(*_SINGLE, *_LISTS)
                yield ts, lane, v, naxles, cls, gvw, _ITEM.findall(acws), _ITEM.findall(ads)
            self._bypassed(text, start, at)
            # The parser gets one vehicle; or all the rest, if the last end tag that it got closed none.
            close = text.find(_END, at, end) if not (at and self._between) else -1
            start, at = at, end if close < 0 else close + len(_END)
            yield from self._parse(text[start:at])

    def _match(self, text: str, at: int) -> re.Match[str] | None:
        for pattern in self._patterns:
            if (found := pattern.regex.match(text, at)) and pattern.depth == len(self.open_elements):
                return found
        return None

    def _bypassed(self, text: str, start: int, end: int) -> None:
        if lines := text.count("\n", start, end):
            self._lines, self._columns = self._lines + lines, end - text.rfind("\n", start, end) - 1
        else:
            self._columns += end - start

    def _parse(self, text: str) -> Iterator[Weighing | None]:
        if not text:
            return
        self._behind_vehicle, self._between = False, self._between + len(text)
        try:
            # White space stands for what bypassed the parser, so that it names the right line and column.
            for blank, count in (("\n", self._lines), (" ", self._columns)):
                for done in range(0, count, _BLOCK):
                    self._parser.feed(blank * min(_BLOCK, count - done))
            self._lines = self._columns = 0
            self._parser.feed(text)
            if text.endswith(_END) and hasattr(self._parser, "flush"):  # newer parsers put work off
                self._parser.flush()
            yield from self._events()
        except ParseError as error:
            raise self._damaged(error) from None
        # An end tag inside a comment or the like is none.
        self._behind_vehicle &= text.endswith(_END) and "<!" not in text and "<?" not in text
        if self._between > MAX_BETWEEN:
            raise InputError(
                f"{self._path}: passes the limit of {MAX_BETWEEN // limits.MB} MB without a whole <vehicle>. "
                "Check that it is the right file."
            )

    def _events(self) -> Iterator[Weighing | None]:
        above = self.open_elements
        for event, element in self._parser.read_events():
            self._behind_vehicle = False
            if event == "start":
                element.tag = element.tag.rpartition("}")[2]
                above.append(element)
            elif above.pop().tag == "vehicle" and above:
                yield _weighing(element)
                self._learn(element)
                del above[-1][:]
                self._behind_vehicle, self._between = True, 0
            elif element.tag == "name" and above and above[-1].tag == "site":
                self.site = (element.text or "").strip()[:80]
                self.sites.append(self.site)
            if len(above) > MAX_DEPTH:
                raise InputError(
                    f"{self._path}: is nested deeper than the limit of {MAX_DEPTH}. Export it again."
                )

    def _learn(self, vehicle: Element) -> None:
        self._parsed += 1
        wanted = len(self._patterns) < _MOST_PATTERNS and self._parsed <= _MOST_LESSONS
        if wanted and (source := _pattern_of(vehicle)):
            pattern = _Pattern(re.compile(source), len(self.open_elements))
            if pattern not in self._patterns:
                self._patterns.append(pattern)

    def _refuse_entities(self, start: str) -> None:
        """Entities are declared only above the root, so the fast parser is safe once this reaches it."""
        from defusedxml import DefusedXmlException
        from defusedxml.ElementTree import DefusedXMLParser

        tags: list[str] = []
        parser = DefusedXMLParser(target=SimpleNamespace(start=lambda tag, _: tags.append(tag)))
        try:
            for at in range(0, len(start), _PROLOGUE_STEP):
                parser.feed(start[at : at + _PROLOGUE_STEP])
                if tags:
                    return
            parser.close()
        except DefusedXmlException:
            raise InputError(
                f"{self._path}: declares XML entities, which can expand without limit. Remove its DOCTYPE."
            ) from None
        except ParseError as error:
            raise self._damaged(error) from None

    def _damaged(self, error: ParseError) -> InputError:
        return InputError(
            f"{self._path}: the XML is damaged ({error}). Mend that line, or export the file again."
        )


def _weighing(vehicle: Element) -> Weighing | None:
    wim = vehicle.find("wim")
    if wim is None:
        return None
    ts, lane, v, naxles, cls, gvw = (wim.findtext(name) or "" for name in _SINGLE)
    acws, ads = ([item.text or "" for item in next(iter(wim.findall(name)), ())] for name in _LISTS)
    return ts, lane, v, naxles, cls, gvw, acws, ads


@dataclass(frozen=True)
class _Pattern:
    regex: re.Pattern[str]
    #: A pattern holds only as deep in the file as the vehicle that passed the limit on depth.
    depth: int


def _pattern_of(vehicle: Element) -> str | None:
    """Write a pattern for vehicles with the same tags, which has a named group for each field of a weighing.

    Give None for a vehicle that is large, or whose fields are not plain texts and lists of texts.
    """
    wim, elements = vehicle.find("wim"), list(vehicle.iter())
    if wim is None or len(elements) > _MOST_ELEMENTS:
        return None
    fields = {field: name for name in (*_SINGLE, *_LISTS) if (field := wim.find(name)) is not None}
    plain = all(_is_list(field) == (name in _LISTS) and _is_flat(field) for field, name in fields.items())
    names = (name for element in elements for name in (element.tag, *element.attrib))
    if not plain or not all(re.fullmatch(r"\w+", name) for name in names):
        return None
    missing = "".join(f"(?P<{name}>)" for name in (*_SINGLE, *_LISTS) if name not in fields.values())
    return _SPACE + _element_pattern(vehicle, fields) + missing


def _is_list(element: Element) -> bool:
    """Tell whether an element holds nothing but one or more bare texts under the same tag."""
    return len({item.tag for item in element}) == 1 and not any(len(one) or one.attrib for one in element)


def _is_flat(element: Element) -> bool:
    return not len(element) or _is_list(element)


def _element_pattern(element: Element, fields: dict[Element, str]) -> str:
    opening = f"<{element.tag}" + "".join(f' {name}="{_PLAIN}"' for name in element.attrib)
    is_list = _is_list(element) and element.tag not in ("vehicle", "wim") and element[0].tag != "vehicle"
    if is_list:
        content = f"(?:{_SPACE}<{element[0].tag}>{_PLAIN}</{element[0].tag}>)*{_SPACE}"
    elif len(element):
        content = "".join(_SPACE + _element_pattern(child, fields) for child in element) + _SPACE
    else:
        content = _PLAIN
    if element in fields:
        return f"{opening}>(?P<{fields[element]}>{content})</{element.tag}>"
    if len(element) and not is_list:
        return f"{opening}>{content}</{element.tag}>"
    return f"{opening}(?:>{content}</{element.tag}>| ?/>)"
