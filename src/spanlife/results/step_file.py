"""The file that a step leaves for later steps: rows for the result tables, caveats, and its own data."""

import base64
import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from spanlife.core.caveat import Caveat
from spanlife.core.errors import InputError
from spanlife.core.findings import Findings
from spanlife.core.table_spec import Row

FORMAT_VERSION = 2
FAILURE_START = b'{"failure": "'


@dataclass(frozen=True)
class Result:
    """`tables` maps a table's name to rows of plain values; `data` may also hold numpy arrays.

    `labels` say whose result this is (dataset, bridge, ...), and become the rows' leading columns.
    """

    tables: dict[str, list[Row]] = field(default_factory=dict)
    data: dict[str, Any] = field(default_factory=dict)
    labels: dict[str, str] = field(default_factory=dict)
    caveats: list[Caveat] = field(default_factory=list)
    #: Why the step has no results, if it has none.
    failure: str | None = None

    @classmethod
    def failed(cls, reason: str, labels: dict[str, str]) -> "Result":
        """What stands in for each output of a step that failed, or that rests on one that did."""
        return cls(labels=labels, caveats=[not_assessed(reason)], failure=reason)

    @classmethod
    def of(cls, findings: Findings, data: dict[str, Any] | None = None) -> "Result":
        return cls(findings.tables, data or {}, caveats=findings.caveats)


def not_assessed(reason: str) -> Caveat:
    return Caveat.doubt("not_assessed", f"There is no result, because an input could not be used: {reason}")


def failure_in(path: Path) -> str | None:
    """The reason, if this file of any format is a failed step's. Only its first bytes are read otherwise."""
    if not path.is_file():
        return None
    with path.open("rb") as file:
        has_failed = file.read(len(FAILURE_START)) == FAILURE_START
    return read_result(path).failure if has_failed else None


def write_result(path: Path, result: Result) -> None:
    stored = {"failure": result.failure, "format_version": FORMAT_VERSION, **vars(result)}
    path.write_text(json.dumps(stored, default=_encode), encoding="utf-8")


def read_result(path: Path, arrays: bool = True) -> Result:
    """Read a step's file. Without `arrays`, they stay encoded and numpy is not imported."""
    stored = json.loads(path.read_text(encoding="utf-8"), object_hook=_decode if arrays else None)
    version = stored.pop("format_version", None)
    if version != FORMAT_VERSION:
        raise InputError(
            f"{path}: has format version {version}, and this spanlife reads {FORMAT_VERSION}. "
            "Upgrade spanlife, or delete the file and run snakemake again."
        )
    return Result(**stored | {"caveats": [Caveat.from_dict(caveat) for caveat in stored["caveats"]]})


def _encode(value: Any) -> Any:
    if isinstance(value, Caveat):
        return value.to_dict()
    if not hasattr(value, "dtype"):
        raise TypeError(f"cannot store a {type(value).__name__}")
    if value.ndim == 0 or value.dtype.kind not in "biuf":
        return value.tolist()
    text = base64.b64encode(value.tobytes()).decode()
    return {"__array__": text, "dtype": value.dtype.str, "shape": value.shape}


def _decode(entry: dict[str, Any]) -> Any:
    if entry.keys() != {"__array__", "dtype", "shape"}:
        return entry
    import numpy as np

    return np.frombuffer(bytearray(base64.b64decode(entry["__array__"])), entry["dtype"]).reshape(
        entry["shape"]
    )
