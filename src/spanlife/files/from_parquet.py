"""A Parquet file is read whole or in batches."""

from collections.abc import Iterator

import numpy as np

from spanlife.core.errors import InputError
from spanlife.files import limits
from spanlife.files.body import check_size
from spanlife.files.headers import make_column
from spanlife.files.origin import Origin
from spanlife.files.search import Request
from spanlife.files.table import Table


def read_parquet(request: Request) -> Iterator[Table]:
    from spanlife.files import arrow

    names, count = arrow.parquet_shape(request.path)
    columns = [make_column(index, [name]) for index, name in enumerate(names)]
    if not names or not request.wanted(columns):
        raise request.refusal([(1, list(names))])
    origin = Origin(request.path, request.options, notes=["A Parquet file."])
    origin.has_no_use_for("sheet", "header_row", "separator", "encoding", because="this is a Parquet file")
    origin.list_skipped({})
    count = min(count, request.options.last_row or count)
    if request.whole:
        check_size(origin, count, len(names))
        if count > limits.MAX_ROWS:
            raise InputError(f"{origin}: has more than the limit of {limits.MAX_ROWS:,} rows. Split it.")

    def batches() -> Iterator[Table]:
        done = 0
        for cells in arrow.parquet_batches(request.path, names):
            size = min(len(cells[0]), count - done)
            if size:
                table = Table(origin, columns, done + 1 + np.arange(size), [one[:size] for one in cells])
                yield table.take(~np.isin(table.rows, origin.skipped)) if origin.skipped else table
            done += size

    if request.whole or not count:
        parts = list(batches())
        cells = [[cell for part in parts for cell in part.values(column)] for column in columns]
        yield Table(origin, columns, np.concatenate([np.arange(0), *(part.rows for part in parts)]), cells)
    else:
        origin.scan = batches
        yield from batches()
