"""Synthetic sites, and the traffic stage run on their files without Snakemake."""

import tempfile
from pathlib import Path

import numpy as np

from spanlife.traffic.formats.parsing import parse_file
from spanlife.traffic.records.vehicle_file import filter_records
from spanlife.traffic.settings import RecordOptions, SelectionOptions
from spanlife.traffic.store import read_chunks, write_records
from spanlife.traffic.vehicles import Vehicles
from tests.traffic.writers import Truck, at

DAY, HOUR = 86400, 3600
START = Truck().seconds


def arrivals(days, per_day, night=0.1, weekend=0.2, seed=0):
    """Seconds from a Monday's midnight. `night` (20 to 6 h) and `weekend` are shares of the usual rate."""
    rng = np.random.default_rng(seed)
    hour = np.arange(round(24 * days))
    rate = np.where((hour % 24 >= 6) & (hour % 24 < 20), 1.0, night) * per_day / (14 + 10 * night)
    counts = rng.poisson(rate * np.where(hour // 24 % 7 >= 5, weekend, 1))
    return np.sort((np.repeat(hour, counts) + rng.random(counts.sum())) * HOUR).round(2)


def trucks(times, seed=0, **fields):
    """Trucks of different weights; a field may hold one value for each."""
    loads = np.random.default_rng(seed).integers(30, 115, (len(times), 3)) * 100
    each = {name: np.broadcast_to(value, len(times)).tolist() for name, value in fields.items()}
    return [
        at(time, loads=tuple(loads[i].tolist()), number=i, **{name: each[name][i] for name in each})
        for i, time in enumerate(times)
    ]


def stream(times, lane=1, direction=1, seed=0):
    """The same as `Vehicles`, for long records."""
    models = Vehicles.from_lists([[60, 100 + i] for i in range(50)], [[4.0]] * 50)
    vehicles = models.take(np.random.default_rng(seed).integers(0, 50, len(times)))
    lane, direction = (np.broadcast_to(value, len(times)) for value in (lane, direction))
    return vehicles.but(time=START + np.asarray(times), lane=lane, direction=direction)


class Described:
    """What the traffic stage reports. `data` is the traffic's own row."""

    def __init__(self, findings, summary):
        self.tables, self.summary, self.data = findings.tables, summary, findings.tables["traffic"][0]
        self.warnings = [caveat.text for caveat in findings.caveats]
        self.beside_a_life = [caveat.text for caveat in summary.caveats]
        self.doubts = {one.code: one.text for one in findings.caveats if one.severity == "doubt"}


def process(files, **settings):
    """The summary and the vehicles, by way of stored records, as in the workflow."""
    with tempfile.TemporaryDirectory() as scratch:
        stored = [Path(scratch, f"{i}.parquet") for i in range(len(files))]
        for file, path in zip(files, stored, strict=True):
            log, batches = parse_file(file, RecordOptions.pick(settings))
            write_records(path, batches, log)
        described = filter_records(stored, Path(scratch, "vehicles"), SelectionOptions.pick(settings))
        return Described(*described), Vehicles.concatenate(list(read_chunks(Path(scratch, "vehicles"))))


def faults(result):
    """Counts by fault, of a summary or of what `read_traffic` gives."""
    rows = result.tables["traffic_faults"] if hasattr(result, "tables") else map(vars, result.faults)
    return {row["fault"]: row["count"] for row in rows}


def assert_same(first, second):
    for name in (*Vehicles.COLUMNS, "axle_start", "axle_load", "axle_spacing", "class_names", "timed"):
        np.testing.assert_array_equal(getattr(first, name), getattr(second, name), err_msg=name)
