"""Large tables take this fast path through pyarrow. Each function gives None where it cannot be sure."""

import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from spanlife.core.errors import InputError
from spanlife.files import limits
from spanlife.files.cells import LARGEST, Cell, decimal_marks
from spanlife.files.source import check_unpacked

_BATCH_CELLS = 2_000_000
_MINUTES = (
    r"^(?P<head>[^:]*:)(?P<minutes>[0-5]\d):(?P<seconds>[0-5]\d(?:[.,]\d+)?)(?P<tail>(?:[ a-zA-Z+-].*)?)$"
)


def split_block(text: str, separator: str, width: int) -> list[Any] | None:
    """Columns of text, if every line is one row of `width` cells."""
    names = [str(index) for index in range(width)]
    try:
        table = pyarrow.csv.read_csv(
            pa.BufferReader(text.encode(errors="replace")),
            pyarrow.csv.ReadOptions(column_names=names, use_threads=False, block_size=4 * len(text) + 1),
            pyarrow.csv.ParseOptions(delimiter=separator),
            pyarrow.csv.ConvertOptions(
                column_types=dict.fromkeys(names, pa.string()), null_values=[""], strings_can_be_null=True
            ),
        )
    except pa.ArrowInvalid:
        return None
    if table.num_rows != text.count("\n") + (not text.endswith("\n")):
        return None
    return [column.combine_chunks() for column in table.columns]


def _is_numeric(cells: Any) -> bool:
    return any(test(cells.type) for test in (pa.types.is_integer, pa.types.is_floating, pa.types.is_decimal))


def _floats(cells: Any) -> np.ndarray:
    """Without `Array.to_numpy`, which imports pandas."""
    cells = pc.cast(cells, pa.float64(), safe=False)
    if not len(cells):
        return np.empty(0)
    valid, data = cells.buffers()
    end = cells.offset + len(cells)
    values = np.frombuffer(data, np.float64, end)[cells.offset :].copy()
    if cells.null_count:
        bits = np.unpackbits(np.frombuffer(valid, np.uint8), count=end, bitorder="little")
        values[bits[cells.offset :] == 0] = np.nan
    return values


def distinct(cells: Any) -> tuple[list[Cell], np.ndarray]:
    cells = pc.cast(cells, pa.float64(), safe=False) if _is_numeric(cells) else pc.cast(cells, pa.string())
    encoded = pc.dictionary_encode(cells, null_encoding="encode")
    values = ["" if value is None or value != value else value for value in encoded.dictionary.to_pylist()]
    return values, _floats(encoded.indices).astype(np.intp)


def numbers(cells: Any, decimal: str | None) -> np.ndarray | None:
    if not _is_numeric(cells):
        if cells.type != pa.string() or not len(cells) or cells.buffers()[2] is None:
            return None
        content = cells.buffers()[2].to_pybytes()
        used = {mark for mark in ".," if mark.encode() in content}
        if used and used != ({decimal} if decimal else decimal_marks(filter(None, cells[:200].to_pylist()))):
            return None
        if used == {","}:
            cells = pc.replace_substring(cells, ",", ".")
        if b" " in content:
            cells = pc.ascii_trim_whitespace(cells)
    try:
        values = _floats(cells)
    except pa.ArrowInvalid:
        return None
    return None if np.any(np.abs(values) >= LARGEST) else values


def milliseconds(cells: Any) -> np.ndarray | None:
    """Since 1970, for time stamps and ISO 8601 text."""
    if _is_numeric(cells):
        return None
    try:
        if not pa.types.is_timestamp(cells.type):
            cells = pc.cast(cells, pa.timestamp("us"))
        elif cells.type.tz:
            return None
        return _floats(pc.cast(pc.cast(cells, pa.timestamp("ms"), safe=False), pa.int64()))
    except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
        return None


def split_minutes(cells: Any) -> tuple[Any, np.ndarray | float]:
    """Times as their full hour, and the milliseconds past it. Other cells stay as they are."""
    if cells.type != pa.string():
        return cells, 0.0
    parts = pc.extract_regex(cells, _MINUTES)
    head, minutes, seconds, tail = parts.flatten()
    hours = pc.binary_join_element_wise(
        pc.replace_substring(head, ":", ":00:00"), tail, pc.utf8_slice_codeunits(tail, 0, 0)
    )
    rest = _floats(minutes) * 60_000 + np.floor(
        _floats(pc.replace_substring(seconds, ",", ".")) * 1000 + 1e-6
    )
    return pc.coalesce(hours, cells), np.nan_to_num(rest)


def without_long_texts(cells: Any) -> Any:
    """Cells cut short, to leave few different ones. Every way of saying "empty" still says it."""
    return (
        pc.utf8_slice_codeunits(pc.utf8_trim_whitespace(cells), 0, 10) if cells.type == pa.string() else cells
    )


def parquet_shape(path: Path) -> tuple[list[str], int]:
    """The names of the columns that hold single values, and the number of rows."""
    with _open_parquet(path) as file:
        try:
            about = file.metadata
            size = sum(about.row_group(group).total_byte_size for group in range(about.num_row_groups))
            names = [one.name for one in file.schema_arrow if not pa.types.is_nested(one.type)]
        except (pa.ArrowException, OSError, UnicodeError) as error:
            raise _damaged(path, error) from None
        # Repeated values take no room in the file, so each cell counts for a byte at least.
        size = max(size, about.num_rows * about.num_columns)
        check_unpacked(path, path.stat().st_size, size, limits.MAX_FILE_BYTES)
        return names, max(about.num_rows, 0)


def parquet_batches(path: Path, names: list[str]) -> Iterator[list[Any]]:
    with _open_parquet(path) as file:
        try:
            size = max(_BATCH_CELLS // len(names), 1)
            for batch in file.iter_batches(size, columns=names, use_threads=False):
                batch.validate(full=True)  # text that is not UTF-8 would otherwise fail wherever it is used
                yield [_simple(column) for column in batch.columns]
        except (pa.ArrowException, OSError, UnicodeError) as error:
            raise _damaged(path, error) from None


def _simple(cells: Any) -> Any:
    if pa.types.is_dictionary(cells.type):
        cells = cells.dictionary_decode()
    if cells.type == pa.float32():  # 0.1 is meant, not 0.10000000149
        return pc.cast(pc.cast(cells, pa.string()), pa.float64())
    return cells if _is_numeric(cells) or pa.types.is_timestamp(cells.type) else pc.cast(cells, pa.string())


def _open_parquet(path: Path) -> Any:
    from pyarrow.parquet import ParquetFile

    try:
        return ParquetFile(pa.OSFile(os.fspath(path)))
    except (pa.ArrowException, OSError, UnicodeError) as error:
        raise _damaged(path, error) from None


def _damaged(path: Path, error: Exception) -> InputError:
    return InputError(
        f"{path}: is not a Parquet file that can be read ({error}). Save it again, not gzipped."
    )
