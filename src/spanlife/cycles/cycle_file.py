"""The counted cycles of a detail in a Parquet file, a row group at a time."""

from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from spanlife.core.errors import InputError
from spanlife.cycles.counted import Cycles, Floats

VERSION = {b"spanlife_cycles": b"1"}
COLUMNS = ("range", "mean", "count")
#: A fixed size, so that neither the file nor a sum over its groups depends on how the cycles arrived.
GROUP = 1 << 19


def write_cycles(path: Path, parts: Iterable[Cycles]) -> None:
    schema = pa.schema([pa.field(name, pa.float64(), nullable=False) for name in COLUMNS], VERSION)
    with pq.ParquetWriter(path, schema, use_dictionary=["count"], write_statistics=False) as writer:
        for group in _groups(parts):
            # From buffers: pyarrow's own conversion imports pandas, which would double a small job's time.
            arrays = [
                pa.Array.from_buffers(pa.float64(), len(row), [None, pa.py_buffer(row)]) for row in group
            ]
            writer.write_table(pa.Table.from_arrays(arrays, schema=schema), row_group_size=GROUP)


def read_cycles(path: Path) -> Iterator[Cycles]:
    try:
        file = pq.ParquetFile(path)
    except pa.ArrowInvalid:
        file = None
    if file is None or file.schema_arrow.metadata != VERSION:
        raise InputError(
            f"{path}: is not a file of cycles in this spanlife's format. Delete it, and run snakemake again."
        )
    with file:
        for index in range(file.num_row_groups):
            arrays = [
                column.combine_chunks() for column in file.read_row_group(index, use_threads=False).columns
            ]
            yield Cycles(*(np.frombuffer(a.buffers()[1], float, len(a), 8 * a.offset) for a in arrays))


def _groups(parts: Iterable[Cycles]) -> Iterator[Floats]:
    group, filled = np.empty((3, GROUP)), 0
    for part in parts:
        rest = np.stack([part.ranges, part.means, part.counts])
        while taken := min(rest.shape[1], GROUP - filled):
            group[:, filled : filled + taken], rest = rest[:, :taken], rest[:, taken:]
            filled += taken
            if filled == GROUP:
                yield group
                group, filled = np.empty((3, GROUP)), 0
    if filled:
        yield group[:, :filled]
