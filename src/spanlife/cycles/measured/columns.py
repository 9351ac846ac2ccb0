"""Among a logger's numeric columns, this finds the time and the gauges, and their units."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from spanlife.core.arrays import Floats
from spanlife.core.caveat import Caveat
from spanlife.core.errors import InputError, suggest
from spanlife.cycles.measured import units
from spanlife.cycles.measured.formats.block import Block, is_time
from spanlife.cycles.measured.settings import StrainOptions
from spanlife.files.cells import fold
from spanlife.files.headers import Column
from spanlife.files.origin import Origin

_COUNTER = re.compile(
    r"(?:record|rec|sample|scan|row|line|point)?s? ?(?:n[or]?|number|id|index|count\w*)?|unnamed \d+"
    r"|year|month|day|date|hours?|minutes?|milliseconds?|[mu]s|comment|status|events?"
)
_OTHER_SENSOR = re.compile(r"(?:(?:p|panel|air|logger) ?)?temp|batt|humid|acc(?:el|\b)")
#: Campbell's loggers end a name so if it is a statistic of each interval.
_STATISTIC = re.compile(r"_(?:Avg|Max|Min|Std)(?:\(\d+\))?$")
_LABEL = re.compile(r"(?:sensor|channel|gauge|gage|tag|variable|signal|name)(?: (?:id|name|no))?")
#: Steps whose middle half lies within this share of their median are those of a clock.
EVEN_STEPS = 0.25


@dataclass(frozen=True)
class Gauge:
    """`mpa_per_unit` is None if neither the header nor the settings give the gauge's unit."""

    name: str
    header: str
    mpa_per_unit: float | None
    caveats: tuple[Caveat, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        return vars(self) | {"caveats": [caveat.to_dict() for caveat in self.caveats]}

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> Self:
        return cls(**{**stored, "caveats": tuple(map(Caveat.from_dict, stored["caveats"]))})


def time_column(block: Block, options: StrainOptions, origin: Origin) -> Column | None:
    """The column of elapsed times: the one that is named so, or else a first one that rises evenly."""
    columns = list(block.numbers)
    if options.time_column:
        found = [one for one in columns if options.time_column in (one.header, one.name, str(one.index + 1))]
        if not found:
            hint = suggest(options.time_column, [one.header or one.index + 1 for one in columns])
            raise InputError(
                f"{origin}: no column of numbers is '{options.time_column}', as `time_column` says. {hint}"
            )
        return found[0]
    named = [one for one in columns if is_time(one) and not np.isnan(block.numbers[one]).all()]
    named = [one for one in named if _rises(block.numbers[one])] or named
    if named or len(columns) < 2:
        return named[0] if named else None
    first = columns[0]
    is_unknown = not _is_counter(first, block) and not units.mpa_per_unit(first.unit, 1)
    return first if is_unknown and _even_step(block.numbers[first]) else None


def _rises(values: Floats) -> bool:
    return bool(np.mean(np.diff(values, prepend=values[:1]) >= 0) > 0.9)


def _even_step(values: Floats) -> float:
    """The step by which values rise like a clock; 0 if they do not."""
    steps = np.diff(values[~np.isnan(values)])
    if len(steps) < 2 or np.mean(steps > 0) < 0.99:
        return 0.0
    low, middle, high = np.percentile(steps, [25, 50, 75])
    return float(middle) if high - low <= EVEN_STEPS * middle else 0.0


def _is_counter(column: Column, block: Block) -> bool:
    if column.header:
        return bool(_COUNTER.fullmatch(fold(column.name))) and not units.mpa_per_unit(column.unit, 1)
    return _even_step(block.numbers[column]) == 1


def refuse_a_row_for_each_gauge(block: Block, seconds: Floats, origin: Origin) -> None:
    """Gauges that stand below each other would be read as one that leaps from row to row."""
    labels = [one for one in (*block.words, *block.numbers) if _LABEL.fullmatch(fold(one.name))]
    labels = [one for one in labels if one in block.words or len(block.numbers) > 1 + (block.seconds is None)]
    if labels and np.count_nonzero(np.diff(seconds) == 0) > len(seconds) / 3:
        raise InputError(
            f"{origin}: its times repeat, and {labels[0]} seems to say whose sample each row is. Save the "
            "file with a column for each gauge."
        )


def gauge_columns(block: Block, time: Column | None) -> list[Column]:
    """All columns but times, counters and the sensors of other quantities."""

    def is_gauge(column: Column) -> bool:
        if units.mpa_per_unit(column.unit, 1) and column.header:
            return True
        if not column.header and any(one.header for one in block.numbers):
            return False  # what a closing separator leaves, or pandas' index
        other = units.is_other_quantity(column.unit) or _OTHER_SENSOR.match(fold(column.name))
        return not (other or is_time(column) or _is_counter(column, block))

    return [column for column in block.numbers if column != time and is_gauge(column)]


def describe_gauge(column: Column, earlier: Sequence[Gauge], options: StrainOptions) -> Gauge:
    name = column.name or f"channel {len(earlier) + 1}"
    if any(gauge.name == name for gauge in earlier):
        name = f"{name} (column {column.index + 1})"
    stated = units.mpa_per_unit(column.unit, options.modulus)
    given = units.mpa_per_unit(options.unit or "", options.modulus)
    caveats = []
    if given and any(map(str.isalpha, column.unit)) and not (stated and math.isclose(stated, given)):
        text = (
            f"`unit` is {options.unit}, and the header of '{name}' says {column.unit}. The setting is used."
        )
        caveat = Caveat.doubt if stated else Caveat.warning
        caveats.append(caveat("unit_contradicted", f"{text} Remove it if the header is right."))
    if _STATISTIC.search(column.name):
        text = (
            f"The logger saved statistics of intervals as '{name}', which miss its cycles. Use the samples "
            "themselves."
        )
        caveats.append(Caveat.doubt("averaged_samples", text))
    return Gauge(name, column.header, given or stated, tuple(caveats))


def find_gauge(gauges: Sequence[Gauge], channel: int | str | None) -> Gauge:
    """The gauge that `channel` names, by its header or by its position from 1."""
    names = [gauge.name for gauge in gauges]
    if channel is None:
        if len(gauges) > 1:
            raise InputError(
                f"the measurement has {len(gauges)} gauges. Name one in `channel`. {suggest('', names)}"
            )
        return gauges[0]
    text = str(channel).strip()
    named = [one for one in gauges if text in (one.name, one.header)]
    named = named or [one for one in gauges if text.casefold() == one.name.casefold()]
    placed = [one for position, one in enumerate(gauges, 1) if text == str(position)]
    if isinstance(channel, int) and named and placed and named != placed:
        raise InputError(
            f"`channel: {channel}` may be the gauge of that name, or '{placed[0].name}' at that position. "
            f"Write the name in quotes: '{channel}' or '{placed[0].name}'."
        )
    if len(named or placed) != 1:
        raise InputError(
            f"`channel`: none of the {len(gauges)} gauges is '{channel}'. {suggest(channel, names)}"
        )
    return (named or placed)[0]


def no_unit(gauge: Gauge) -> str:
    return (
        f"the unit of '{gauge.header or gauge.name}' is not given. Set `unit` to strain, microstrain or MPa."
    )
