"""A block holds successive rows of a logger's file, before it is known which columns are gauges."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from spanlife.core.arrays import Floats
from spanlife.cycles.measured import units
from spanlife.files.cells import fold
from spanlife.files.headers import Column
from spanlife.files.origin import Origin
from spanlife.files.table import Table

_TIME = re.compile(
    r"(?:(?:relative?|elapsed|test|run|unix|epoch|abs|absolute) ?)?"
    r"(?:time\w*|t|zeit\w*|messzeit|tid|tijd|temps|tempo|tiempo|sec\w*|elapsed|date ?time)"
    r"(?: (?:1 .*|stamp|elapsed|utc|local|s|ms|sec\w*))?|x value|epoch|index level 0"
)
_UNIT_IN_BRACKETS = re.compile(r"(.*?)[\s_]*[\[({]([^\[({]*)[\])}]")
_BEFORE_UNIT = re.compile(r"[\s_/,]+(?:in\s+)?")


@dataclass(frozen=True)
class Block:
    """`numbers` holds the numeric columns, with NaN where a cell has no number.

    `seconds` is the rows' time, if the format gives it apart from those. If `dated`, it counts from 1970.
    """

    numbers: dict[Column, Floats]
    seconds: Floats | None = None
    dated: bool = False
    #: The lines that were left out, because they are no row of samples.
    skipped: int = 0
    #: The columns that hold neither numbers nor the time stamp.
    words: tuple[Column, ...] = ()


def is_time(column: Column) -> bool:
    """Whether the name is one of a time. A T is a temperature if its unit says so."""
    other_unit = units.is_unit(column.unit) and not units.seconds_per_unit(column.unit)
    return bool(_TIME.fullmatch(fold(column.name))) and (not other_unit or column.unit == "TS")


def logger_column(index: int, header: str, unit: str = "") -> Column:
    """The column's name keeps its spelling, and loses only its unit.

    >>> [logger_column(0, header).name for header in ("DMS_3 (um/m)", "Strain(2)", "SG1_microstrain")]
    ['DMS_3', 'Strain(2)', 'SG1']
    """
    header = " ".join(header.split())
    bracketed = _UNIT_IN_BRACKETS.fullmatch(header)
    if bracketed and (units.is_unit(bracketed[2]) or bracketed[2] in ("", "-")):
        return Column(index, header, bracketed[1] or header, unit or bracketed[2])
    for gap in () if unit else _BEFORE_UNIT.finditer(header):
        name, suffix = header[: gap.start()], header[gap.end() :]
        # "Flange strain" names a quantity, and "SG_h" a place.
        of_gauge = units.mpa_per_unit(suffix, 1.0) and suffix.lower() not in ("strain", "eps", "ε", "bar")
        if name and (of_gauge or (units.seconds_per_unit(suffix) and is_time(Column(index, name=name)))):
            return Column(index, header, name, suffix)
    is_unit_alone = units.mpa_per_unit(header, 1.0) not in (None, 1.0) or header.lower() == "mpa"
    return Column(index, header, header, unit or header * is_unit_alone)


def stamp_seconds(stamps: Any, origin: Origin, column: Column) -> Floats:
    """Seconds since 1970, from a pyarrow array of time stamps in any spelling; NaN where one is faulty."""
    for kind in (pa.timestamp("ns"), pa.timestamp("ns", "UTC")):
        try:
            nanoseconds = pc.cast(pc.cast(stamps, kind), pa.int64())
        except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
            continue
        return np.asarray(nanoseconds.to_numpy(zero_copy_only=False) / 1e9)
    alone = Column(0, column.header)
    dates = Table(origin, [alone], np.arange(len(stamps)), [stamps]).dates(alone, strict=False)
    return as_seconds(dates)


def as_seconds(dates: Any) -> Floats:
    """Seconds since 1970, from numpy's dates."""
    return np.asarray((dates - np.datetime64(0, "s")) / np.timedelta64(1, "s"))
