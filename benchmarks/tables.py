"""Reading a million rows of traffic as a table, beside pandas told the dialect in advance."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.timing import Targets, timed
from spanlife.files.reader import read_batches
from spanlife.files.settings import TableOptions

ROWS = 1_000_000
DIALECTS = {
    "commas, ISO dates": {"sep": ",", "decimal": ".", "date_format": "%Y-%m-%d %H:%M:%S"},
    "semicolons, decimal commas, day first": {"sep": ";", "decimal": ",", "date_format": "%d/%m/%Y %H:%M:%S"},
}


def synthetic_records():
    rng = np.random.default_rng(1)
    times = np.datetime64("2020-01-01T00:00:00") + np.cumsum(rng.integers(1, 30, ROWS))
    axles = {f"W{axle}": rng.uniform(20, 120, ROWS).round(2) for axle in range(1, 12)}
    return pd.DataFrame({"time": times, **axles})


def ours(path):
    total, last = 0.0, None
    for table in read_batches(path, TableOptions(), lambda columns: columns[0].name == "time", "a time"):
        last = table.dates(table.columns[0])[-1]
        total += sum(table.numbers(column).sum() for column in table.columns[1:])
    return total, last


def main():
    records = synthetic_records()
    with tempfile.TemporaryDirectory() as folder, Targets() as targets:
        path = Path(folder) / "records.csv"
        for name, dialect in DIALECTS.items():
            records.to_csv(path, index=False, **dialect)
            (total, last), seconds = timed(lambda: ours(path), 2)
            frame, peer = timed(lambda: pd.read_csv(path, parse_dates=["time"], **dialect), 2)  # noqa: B023
            targets.agrees(
                f"{name}: the sum of the loads", total, frame.iloc[:, 1:].sum().sum(), relative=1e-9
            )
            targets.holds(f"{name}: the last time is pandas'", last == frame["time"].max())
            targets.at_most(
                f"{name}: {ROWS / seconds:,.0f} rows a second, time over pandas'", seconds / peer, 3
            )


if __name__ == "__main__":
    main()
