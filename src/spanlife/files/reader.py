"""Every table is read through these functions: fatigue tests, traffic, influence lines and the rest.

The caller says what a header must hold, and the reader finds it, whatever the file's format and dialect::

    def wanted(columns):
        return {"x", "moment"} <= {column.name for column in columns}

    table = read_table(Path("line.csv"), TableOptions(), wanted, "the columns x and moment")
    x = table.quantity(table.find("x"), "length", default="m")
    table.notes  # ["Text in utf-8, separated by semicolons.", "The header is in row 3.", ...]
"""

from collections.abc import Iterator
from pathlib import Path

from spanlife.core.errors import InputError
from spanlife.files import workbook
from spanlife.files.from_parquet import read_parquet
from spanlife.files.from_text import read_text
from spanlife.files.from_workbook import read_workbook
from spanlife.files.headers import (
    Wanted,
)
from spanlife.files.search import NoTable, Request
from spanlife.files.settings import TableOptions
from spanlife.files.source import open_binary
from spanlife.files.table import Table

__all__ = ["NoTable", "read_batches", "read_table", "read_tables"]


def read_table(
    path: Path, options: TableOptions, wanted: Wanted, need: str, headerless: bool = False
) -> Table:
    """The table whose header satisfies `wanted`; `need` says in words what that is, for the refusal.

    With `headerless`, a file of bare numbers is accepted too, and its columns have no names.
    """
    tables = read_tables(path, options, wanted, need, headerless)
    if len(tables) > 1:
        raise InputError(f"{path}: only one sheet can be read here. Name one in `sheet`.")
    return tables[0]


def read_tables(
    path: Path, options: TableOptions, wanted: Wanted, need: str, headerless: bool = False
) -> list[Table]:
    """As `read_table`, with a table for each sheet that `options.sheet` names."""
    return list(_read(Request(Path(path), options, wanted, need, headerless, whole=True)))


def read_batches(
    path: Path, options: TableOptions, wanted: Wanted, need: str, headerless: bool = False
) -> Iterator[Table]:
    """As `read_tables`, in pieces of bounded size, for files of any length."""
    return _read(Request(Path(path), options, wanted, need, headerless, whole=False))


def _read(request: Request) -> Iterator[Table]:
    with open_binary(request.path) as file:
        start = file.read(4)
    if start in workbook.SIGNATURES:
        return read_workbook(request)
    return read_parquet(request) if start == b"PAR1" else read_text(request)
