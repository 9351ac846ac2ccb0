"""The sheets of a workbook (xlsx, xlsm, xlsb, xls, ods) become rows of cells."""

import io
import marshal
import re
import subprocess
import sys
import zipfile
import zlib
from dataclasses import dataclass
from pathlib import Path

from spanlife.core.errors import InputError
from spanlife.files import limits, workbook_process
from spanlife.files.cells import Cell, Row, clean
from spanlife.files.source import check_unpacked, open_binary

SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_RESAVE = "Open it in a spreadsheet program and save it again, as .xlsx or CSV."


@dataclass(frozen=True)
class Sheet:
    """`rows` leaves out the empty ones. `merged` and `valueless` are as in `Origin`."""

    name: str
    visible: bool
    rows: list[Row]
    merged: frozenset[tuple[int, int]] = frozenset()
    valueless: frozenset[tuple[int, int]] = frozenset()


def read_sheets(path: Path) -> list[Sheet]:
    with open_binary(path) as file:
        content = b"".join(file.read(limits.MB) for _ in range(limits.MAX_WORKBOOK_BYTES // limits.MB + 1))
    check_unpacked(path, len(content), len(content), limits.MAX_WORKBOOK_BYTES)
    size = _unpacked_size(path, content) if content.startswith(b"PK") else len(content)
    memory = 512 * limits.MB + 20 * size
    command = [sys.executable, "-P", workbook_process.__file__, str(memory), str(limits.MAX_CELLS)]
    done = subprocess.run(command, input=content, capture_output=True, check=False)
    complaint = done.stderr.decode(errors="replace").strip()
    if done.returncode == workbook_process.TOO_LARGE or re.search(
        "(?i)memory|overflow|cell limit", complaint
    ):
        raise InputError(
            f"{path}: its sheets pass the limit of {limits.MAX_CELLS:,} cells (empty ones between filled "
            f"ones count) or {memory // limits.MB:,} MB. Delete stray cells far from the table, or save it "
            "as CSV."
        )
    if "PasswordError" in complaint:
        raise InputError(f"{path}: is protected by a password. Save a copy without one.")
    if done.returncode:
        cause = complaint.rpartition("\n")[2].rpartition("Error: ")[2][:200]
        raise InputError(f"{path}: is not a workbook that can be read ({cause}). {_RESAVE}")
    sheets = marshal.loads(done.stdout)
    return [
        Sheet(name, visible, _rows(grid, top, left), frozenset(merged), frozenset(valueless))
        for name, visible, top, left, grid, merged, valueless in sheets
    ]


def _rows(grid: list[list[Cell]], top: int, left: int) -> list[Row]:
    margin: list[Cell] = [""] * left
    rows = []
    for number, row in enumerate(grid, top + 1):
        if row.count("") < len(row):
            cells = margin + [clean(cell) if isinstance(cell, str) else cell for cell in row]
            while cells and cells[-1] == "":
                cells.pop()
            if cells:
                rows.append((number, cells))
    return rows


def _unpacked_size(path: Path, content: bytes) -> int:
    """Unpack every part once, keeping nothing, to refuse zip bombs, false sizes and XML entities."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            parts = archive.infolist()
            if len(parts) > limits.MAX_WORKBOOK_PARTS:
                raise InputError(
                    f"{path}: has more than the limit of {limits.MAX_WORKBOOK_PARTS:,} parts. {_RESAVE}"
                )
            size = sum(part.file_size for part in parts)
            check_unpacked(path, len(content), size, limits.MAX_WORKBOOK_BYTES)
            if not any(part.filename.lower().startswith(("xl/", "xl\\", "content.xml")) for part in parts):
                raise InputError(f"{path}: is a zip archive, not a workbook. Unpack it and name its files.")
            for part in parts:
                with archive.open(part) as stream:
                    tail = b""
                    while block := stream.read(limits.MB):
                        tail = tail[-8:] + block.replace(b"\0", b"")
                        if b"<!ENTITY" in tail and not part.filename.lower().endswith(".svg"):
                            raise InputError(
                                f"{path}: its part '{part.filename}' declares XML entities, which no "
                                f"spreadsheet program writes and which are never expanded. {_RESAVE}"
                            )
            return size
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError) as error:
        raise InputError(f"{path}: the workbook is damaged or cut short ({error}). {_RESAVE}") from None
