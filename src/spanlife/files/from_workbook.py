"""The sheet of a workbook that holds the wanted table is chosen and read."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from spanlife.core.errors import InputError, suggest
from spanlife.files import workbook
from spanlife.files.cells import as_text, shown
from spanlife.files.headers import is_data
from spanlife.files.origin import Origin
from spanlife.files.search import Request, header_in, header_in_lines, sideways_table, whole_table
from spanlife.files.table import Table


def read_workbook(request: Request) -> Iterator[Table]:
    sheets = workbook.read_sheets(request.path)
    asked = request.options.sheet or []
    named = bool(asked) and asked != ["*"]
    chosen = list(
        {one.name: one for one in (_sheet(request, sheets, text) for text in asked if named)}.values()
    )
    found: list[tuple[workbook.Sheet, Callable[[], Table]]] = []
    for bare in (False, True)[: 1 + request.headerless]:
        readers = [(sheet, _in_sheet(request, sheet, bare)) for sheet in chosen or sheets]
        found = [(sheet, reader) for sheet, reader in readers if reader]
        if len(found) >= max(len(chosen), 1):
            break
    else:
        lacking = [sheet for sheet, reader in readers if not reader]
        fullest = max(lacking, key=lambda sheet: len(sheet.rows), default=workbook.Sheet("", True, []))
        raise request.refusal(fullest.rows[: request.depth], f" (in sheet '{fullest.name}')")
    if not named:
        found = [(sheet, reader) for sheet, reader in found if sheet.visible] or found
        # An unused copy of the form, or a page that explains the columns, has the names but no data.
        found = [one for one in found if any(is_data(cells) for _, cells in one[0].rows)] or found
    if len(found) > 1 and not asked:
        names = ", ".join(shown(sheet.name) for sheet, _ in found)
        raise InputError(
            f"{request.path}: the sheets {names} all have the needed columns. Choose one, as in "
            f"`sheet: {found[0][0].name}`, or pool them with a list or with `sheet: '*'`."
        )
    read = {sheet.name for sheet, _ in found}
    others = ", ".join(shown(sheet.name) for sheet in sheets if sheet.rows and sheet.name not in read)
    for sheet, reader in found:
        table = reader()
        table.notes.insert(
            0, f"Sheet '{sheet.name}' of a workbook" + (f" (not read: {others})." if others else ".")
        )
        for other in sheets if asked == ["*"] and sheet is found[0][0] else ():
            if other.name not in read and sum(is_data(cells) for _, cells in other.rows) > 2:
                table.origin.warn(
                    "sheet_not_pooled",
                    f"sheet '{other.name}' is hidden or lacks the columns, and is not pooled.",
                )
        yield table


def _sheet(request: Request, sheets: list[workbook.Sheet], text: str) -> workbook.Sheet:
    by_name = [sheet for sheet in sheets if sheet.name.strip().casefold() == text.strip().casefold()]
    by_position = [sheet for position, sheet in enumerate(sheets, 1) if str(position) == text]
    if not by_name + by_position:
        hint = suggest(text, [sheet.name for sheet in sheets])
        raise InputError(f"{request.path}: has no sheet '{text}' (positions count from 1). {hint}")
    return (by_name + by_position)[0]


def _in_sheet(request: Request, sheet: workbook.Sheet, bare: bool) -> Callable[[], Table] | None:
    """A function that reads the sheet's table, if it has one."""
    request = replace(request, sheet=sheet.name)
    origin = Origin(request.path, request.options, sheet.name, merged=sheet.merged, valueless=sheet.valueless)
    origin.has_no_use_for("encoding", because="this is a workbook")
    rows = sheet.rows
    if rows and all(len(cells) == 1 for _, cells in rows):  # CSV that Excel did not split into columns
        by_number = {number: as_text(cells[0]) for number, cells in rows}
        lines = [by_number.get(number, "") for number in range(1, rows[-1][0] + 1)]
        dialect, header, _ = header_in_lines(request, lines[: request.depth], bare)
        rows = list(dialect.rows(lines, width=len(header.columns) if header else 0))
        origin.separator = dialect.separator
    else:
        origin.has_no_use_for("separator", because="this is a workbook")
        header = header_in(request, rows[: request.depth], bare)
    if header is None:
        return sideways_table(request, origin, rows)
    return lambda: whole_table(request, origin, header, rows)
