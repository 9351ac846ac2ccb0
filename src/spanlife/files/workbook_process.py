"""This process opens a workbook: ``python workbook_process.py MEMORY CELLS < workbook > sheets``.

The Excel reader lays a sheet out as a full grid, so a tiny file with one far cell can ask for terabytes,
and a failed request aborts the process. Here that costs only this process, which has a memory cap.
"""

import contextlib
import datetime
import io
import marshal
import re
import sys
import zipfile
from typing import Any
from xml.etree import ElementTree

TOO_LARGE = 3
_VALUELESS = re.compile(
    rb'<c r="([A-Z]{1,3})(\d{1,7})"(?:[^>]* t="e"'
    rb'|(?![^>]* t="str")[^>]*><f\b[^>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>|</c>))'
)


def _cell(value: Any) -> str | float:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return float(value)
    if isinstance(value, datetime.timedelta):
        return value.total_seconds() / 86400
    return value if isinstance(value, str) else value.isoformat()


def _grid(sheet: Any) -> tuple[list[list[str | float]], list[tuple[int, int]]]:
    """Give the used cells, and the row (from 1) and column (from 0) of each that is merged with one above.

    A cell merged downwards, such as one stress for five tests, fills each of its rows.
    """
    grid, merged = [[_cell(value) for value in row] for row in sheet.to_python()], []
    top, left = sheet.start or (0, 0)
    for (first, column), (last, _) in sheet.merged_cell_ranges or []:
        if 0 <= first - top < len(grid) and 0 <= column - left < sheet.width:
            for number, row in enumerate(grid[first - top + 1 : last - top + 1], first + 2):
                row[column - left] = grid[first - top][column - left]
                merged.append((number, column))
    return grid, merged


def _valueless(content: bytes, sheet: str) -> list[tuple[int, int]]:
    """Find an .xlsx sheet's errors and uncalculated formulas, which the Excel reader gives as empty."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            book, links = (
                ElementTree.fromstring(archive.read(f"xl/{name}"))
                for name in ("workbook.xml", "_rels/workbook.xml.rels")
            )
            named = next(one for one in book.iterfind("{*}sheets/*") if one.get("name") == sheet)
            link = next(value for key, value in named.attrib.items() if key.endswith("}id"))
            part = next(one.attrib["Target"] for one in links if one.get("Id") == link)
            cells = _VALUELESS.findall(archive.read("xl/" + part.removeprefix("/xl/")))
    except (zipfile.BadZipFile, KeyError, StopIteration, ElementTree.ParseError):  # another kind of workbook
        return []
    return [
        (int(row), sum(26**place * (letter - 64) for place, letter in enumerate(letters[::-1])) - 1)
        for letters, row in cells
    ]


def main(memory: int, cells: int) -> None:
    with contextlib.suppress(ImportError, ValueError, OSError):  # not every system has this cap
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    content = sys.stdin.buffer.read()
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets = []
    for about in book.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet:
            sheet = book.get_sheet_by_name(about.name)
            top, left = sheet.start or (0, 0)
            cells -= sheet.height * (left + sheet.width)
            if cells < 0:
                sys.exit(TOO_LARGE)
            visible = about.visible == SheetVisibleEnum.Visible
            sheets.append((about.name, visible, top, left, *_grid(sheet), _valueless(content, about.name)))
    sys.stdout.buffer.write(marshal.dumps(sheets))


if __name__ == "__main__":
    main(int(sys.argv[1]), int(sys.argv[2]))
