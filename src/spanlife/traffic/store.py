"""Records and vehicles are stored in Parquet files, a row group at a time."""

import json
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from numpy.typing import NDArray

from spanlife.core.caveat import Caveat
from spanlife.core.errors import InputError
from spanlife.core.progress import progress
from spanlife.traffic.axles import LATERAL, LEFT_SHARE, PER_AXLE, AxleArrays
from spanlife.traffic.records.batch import FileLog, Records, Stamps
from spanlife.traffic.vehicles import Vehicles

FORMAT_VERSION = 2
_KEY = b"spanlife"
_FURTHER = (*PER_AXLE, LATERAL, LEFT_SHARE)
_INTEGERS = {"lane": "i2", "direction": "i1", "vehicle_class": "i4", "number": "i8", "source": "i4"}


def write_chunks(path: Path, chunks: Iterable[Vehicles]) -> None:
    """Store time-ordered chunks of vehicles."""
    _write(path, Vehicles, chunks, dict)


def read_chunks(path: Path) -> Iterator[Vehicles]:
    """Give the chunks as they were written, but for empty ones."""
    about = _about(path, Vehicles)
    for fields in _read(path, about, Vehicles.COLUMNS + _FURTHER):
        yield Vehicles(**fields)


def read_with_progress(path: Path, description: str) -> Iterator[Vehicles]:
    """Give the chunks of `read_chunks` under a progress bar."""
    with progress(description, pq.read_metadata(path).num_rows) as bar:
        for chunk in read_chunks(path):
            yield chunk
            bar.update(len(chunk))


def write_records(path: Path, batches: Iterable[Records], log: FileLog) -> None:
    """Store a parsed file. `log` is taken after the last batch, when it is complete."""
    _write(
        path,
        Records,
        batches,
        lambda: {"log": vars(log) | {"caveats": [one.to_dict() for one in log.caveats]}},
    )


class StoredRecords:
    """Reads a file from `write_records` as a `Source`."""

    def __init__(self, path: Path) -> None:
        self._path, self._about = path, _about(path, Records)
        stored = self._about.pop("log")
        self.log = FileLog(**stored | {"caveats": [Caveat.from_dict(one) for one in stored["caveats"]]})

    def batches(self) -> Iterator[Records]:
        return (Records(**fields) for fields in _read(self._path, self._about, Records.COLUMNS + _FURTHER))

    def stamps(self) -> Iterator[Stamps]:
        columns = ("time", "lane", "direction", "gross", LATERAL)
        return (Stamps(**fields) for fields in _read(self._path, self._about, columns))


def _write(path: Path, kind: Any, parts: Iterable[Any], extra: Any) -> None:
    per_axle = pa.large_list(pa.float64())
    schema = pa.schema(
        [
            pa.field(name, pa.from_numpy_dtype(np.dtype(_INTEGERS.get(name, "f8"))), nullable=False)
            for name in kind.COLUMNS
        ]
        + [pa.field(name, per_axle, nullable=False) for name in PER_AXLE]
        + [pa.field(LATERAL, pa.float64()), pa.field(LEFT_SHARE, per_axle)]
    )
    shared = [*kind.NAMED.values(), "timed" if kind is Vehicles else "lane_words"]
    groups = []
    with pq.ParquetWriter(path, schema, use_dictionary=False, write_statistics=False) as writer:
        for part in filter(len, parts):
            columns = [_column(part, field) for field in schema]
            writer.write_table(pa.Table.from_arrays(columns, schema=schema), row_group_size=len(part))
            absent = {name: None for name in (LATERAL, LEFT_SHARE) if getattr(part, name) is None}
            groups.append({name: getattr(part, name) for name in shared} | absent)
        about = {"format_version": FORMAT_VERSION, "kind": kind.__name__, "groups": groups, **extra()}
        writer.add_key_value_metadata({_KEY: json.dumps(about)})


def _column(part: AxleArrays, field: Any) -> Any:
    values = getattr(part, field.name)
    if values is None:
        return pa.nulls(len(part), field.type)
    if field.name in part.axle_fields:
        return pa.LargeListArray.from_arrays(_arrow(part.axle_start, "i8"), _arrow(values, "f8"))
    return _arrow(values, _INTEGERS.get(field.name, "f8"))


def _about(path: Path, kind: type) -> dict[str, Any]:
    try:
        about: dict[str, Any] = json.loads((pq.read_metadata(path).metadata or {}).get(_KEY, "{}"))
    except pa.ArrowInvalid:
        about = {}
    if (about.get("kind"), about.get("format_version")) != (kind.__name__, FORMAT_VERSION):
        raise InputError(
            f"{path}: is not a spanlife file of {kind.__name__.lower()} with format version "
            f"{FORMAT_VERSION}. Upgrade spanlife, or delete the file and run snakemake again."
        )
    return about


def _read(path: Path, about: dict[str, Any], columns: tuple[str, ...]) -> Iterator[dict[str, Any]]:
    with pq.ParquetFile(path) as file:
        for index, group in enumerate(about["groups"]):
            present = [name for name in columns if name not in group]
            table = file.read_row_group(index, columns=present, use_threads=False)
            fields = {key: tuple(one) if isinstance(one, list) else one for key, one in group.items()}
            fields = {key: one for key, one in fields.items() if one is not None}
            for name in present:
                array = table[name].combine_chunks()
                if name in (*PER_AXLE, LEFT_SHARE):
                    fields["axle_start"], array = _numpy(array.offsets, "i8"), array.values
                fields[name] = _numpy(array, _INTEGERS.get(name, "f8"))
            del table, array
            yield fields


# pyarrow's own conversions import pandas, which would double the time of a small job.
def _arrow(values: NDArray[Any], kind: str) -> Any:
    values = np.ascontiguousarray(values, kind)
    return pa.Array.from_buffers(pa.from_numpy_dtype(values.dtype), len(values), [None, pa.py_buffer(values)])


def _numpy(array: Any, kind: str) -> NDArray[Any]:
    return np.frombuffer(array.buffers()[1], kind, len(array), array.offset * np.dtype(kind).itemsize).copy()
