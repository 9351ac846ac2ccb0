"""The settings of a measurement, and of a detail that rests on one of its gauges."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, StrictInt

from spanlife.core.plausible import NotPhysical, Plausible
from spanlife.core.settings import Positive, Settings
from spanlife.cycles.measured.units import MICROSTRAIN, strain_per_unit
from spanlife.files.settings import TableOptions

#: No traffic takes even mild steel through its yield stress and back between two samples.
SPIKE_LIMIT = 235.0


def _usual_spelling(unit: Any) -> Any:
    if not isinstance(unit, str):
        return unit
    if unit.lower() in ("mpa", "n/mm2", "n/mm²"):
        return "MPa"
    return {1.0: "strain", MICROSTRAIN: "microstrain"}.get(strain_per_unit(unit) or 0, unit)


class StrainOptions(TableOptions):
    """How a logger's files are read."""

    unit: Annotated[Literal["strain", "microstrain", "MPa"], BeforeValidator(_usual_spelling)] | None = Field(
        None, description="The unit of the gauges' columns. Default: as the header says."
    )
    modulus: Annotated[Positive, Plausible(60_000, 230_000, "MPa", "Steel has 210000.")] = Field(
        210_000.0, description="Young's modulus of the metal, MPa. It turns strains into stresses."
    )
    sample_rate: Annotated[Positive, Plausible(5, 100_000, "Hz", "Write 1024, not 1.024.")] | None = Field(
        None, description="Samples a second, for files without a column of times."
    )
    time_column: str | None = Field(
        None, description="The column of elapsed times, by header or position. Default: recognised."
    )
    time_unit: Literal["s", "ms", "us", "min", "h", "d"] | None = Field(
        None, description="The unit of elapsed times. Default: as the header says, else seconds."
    )


class CountingOptions(StrainOptions):
    """How a logger's files are read and cleaned."""

    spike_limit: Annotated[Positive, Plausible(20, 1e6, "MPa", "Lower spikes may well be axles.")] = Field(
        SPIKE_LIMIT,
        description="Spikes of one or two samples are removed if they are higher than this, MPa. "
        "Lower ones are reported, and counted as load.",
    )


class DurationOptions(Settings):
    """What a record stands for."""

    days: Annotated[Positive, Plausible(0.001, 3660, "days")] | None = Field(
        None,
        description="The time in service that the record stands for. Default: its duration, without gaps. "
        "A record of triggered events, or of less than a week, needs this.",
    )


class GaugeOptions(Settings):
    """The gauge that a measured detail rests on."""

    measured: str | None = Field(
        None, description="The name of a measurement, in place of `effect` or `influence_line`."
    )
    channel: Annotated[StrictInt | str | None, NotPhysical()] = Field(
        None,
        description="The measurement's gauge: a header, or a position from 1 among the gauges' columns. "
        "Not needed if there is only one.",
    )


class MeasurementOptions(DurationOptions, CountingOptions):
    """All that a measurement may set, besides its files."""
