"""Settings for reading, selecting and generating traffic."""

from datetime import date, datetime
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, NaiveDatetime, field_validator, model_validator

from spanlife.core.errors import suggest
from spanlife.core.plausible import NotPhysical, Plausible
from spanlife.core.settings import Names, NonNegative, Positive, Settings
from spanlife.files.settings import TableOptions
from spanlife.traffic.formats import FORMATS
from spanlife.traffic.summary import TRUCK_WEIGHT

#: The busiest roads carry about 40,000 trucks a day, and more in their peak hours.
ADTT_RANGE = Plausible(10, 80_000, "a day", "Write thousands without a point or comma: 1500.")
Adtt = Annotated[Positive, Field(le=200_000), ADTT_RANGE]
Span = Annotated[Positive, Plausible(2, 1000, "m", "Give it in m.")]
_LOAD_KEYS = ("loads", "left_loads", "right_loads")
_IN_KN, _IN_M = "Give it in kN: a tonne is 9.81 kN.", "Give it in m."


class TrafficColumns(Settings):
    """Which column of a plain table holds what: its header, its position from 1, or its letter."""

    time: str | None = Field(None, description="The time stamp, or the time of day if `date` is given too.")
    date: str | None = Field(None, description="The date, where it has a column of its own.")
    year: str | None = Field(None, description="The year, where the date is in parts.")
    month: str | None = Field(None, description="The month, from 1, likewise.")
    day: str | None = Field(None, description="The day of the month, likewise.")
    hour: str | None = Field(None, description="The hour, where the time of day is in parts.")
    minute: str | None = Field(None, description="The minute, likewise.")
    second: str | None = Field(None, description="The second, likewise.")
    millisecond: str | None = Field(None, description="The millisecond, likewise.")
    station: str | None = Field(None, description="The station, where a file holds several.")
    lane: str | None = Field(None, description="The lane. Without one, all vehicles are in lane 1.")
    lateral: str | None = Field(None, description="The position across the lane, for influence surfaces.")
    direction: str | None = Field(None, description="The direction of travel: any two values.")
    speed: str | None = Field(None, description="The speed. Without one, vehicles cross one at a time.")
    gross: str | None = Field(None, description="The gross weight. Default: the sum of the axle loads.")
    length: str | None = Field(None, description="The overall length.")
    axles: str | None = Field(None, description="The number of axles. Default: up to the last load.")
    vehicle_class: str | None = Field(None, description="The class. Default: the number of axles.")
    id: str | None = Field(None, description="The station's record number, which tells twins apart.")
    loads: Names | None = Field(
        None, description="The axle loads, front first: a list, or a pattern such as 'W*' or 'axle {n} kg'."
    )
    left_loads: Names | None = Field(
        None, description="The left wheels' loads, likewise. An axle is the sum of its two wheels."
    )
    right_loads: Names | None = Field(
        None, description="The right wheels'; the same columns if only one was weighed."
    )
    spacings: Names | None = Field(None, description="The distances between neighbouring axles, likewise.")
    positions: Names | None = Field(
        None, description="In place of `spacings`: each axle's distance from the first, in their unit."
    )

    @model_validator(mode="before")
    @classmethod
    def _other_spellings(cls, values: Any) -> Any:
        same = {"class": "vehicle_class", "axle_loads": "loads", "axle_spacings": "spacings", "gvw": "gross"}
        return {same.get(k, k): v for k, v in values.items()} if isinstance(values, dict) else values


class TrafficUnits(Settings):
    """Units of a plain table's columns. They override those in its header."""

    loads: str | None = Field(None, description="Of axle or wheel loads: kN, t, kg, lb, kip or short_ton.")
    gross: str | None = Field(None, description="Of the gross weight. Default: as the axle loads.")
    spacings: str | None = Field(None, description="Of axle spacings: m, cm, mm, ft or in.")
    length: str | None = Field(None, description="Of the overall length. Default: as the spacings.")
    lateral: str | None = Field(None, description="Of the lateral position. Default: as the spacings.")
    speed: str | None = Field(None, description="Of the speed: m/s, km/h or mph.")
    time: str | None = Field(None, description="Of a time that is a plain number from any start: s, ms or h.")

    @model_validator(mode="before")
    @classmethod
    def _wheels_are_loads(cls, values: Any) -> Any:
        if not isinstance(values, dict):
            return values
        given = {str(values[key]) for key in _LOAD_KEYS if values.get(key)}
        if len(given) > 1:
            raise ValueError("both wheels have the one unit of `loads`. Give only that")
        return {key: one for key, one in values.items() if key not in _LOAD_KEYS} | {
            "loads": min(given, default=None)
        }


class RecordOptions(TableOptions):
    """How a file of weigh-in-motion records is parsed."""

    format: str | None = Field(None, description=f"One of {', '.join(FORMATS)}. Default: by its content.")
    columns: TrafficColumns = Field(
        default_factory=lambda: TrafficColumns.parse({}), description="Plain tables: the columns' names."
    )
    units: TrafficUnits = Field(
        default_factory=lambda: TrafficUnits.parse({}), description="Plain tables: the columns' units."
    )
    station: Names | None = Field(
        None, description="The station to read, or several that make up one cross-section."
    )

    @field_validator("format")
    @classmethod
    def _is_known(cls, name: str | None) -> str | None:
        if name is not None and name.lower() not in FORMATS:
            raise ValueError(f"unknown format '{name}'. {suggest(name, FORMATS)}")
        return name and name.lower()


class LongAndLight(Settings):
    length: Annotated[Positive, Plausible(8, 40, "m", _IN_M)] = Field(
        15.4, description="Longer than this, m ..."
    )
    gross: Annotated[Positive, Plausible(30, 300, "kN", _IN_KN)] = Field(
        104.3, description="... and no heavier than this, kN."
    )


class Filters(Settings):
    """Limits beyond which a record is removed. Each overrides the preset's; null switches a filter off."""

    preset: Literal["basic", "brazil"] = Field(
        "basic",
        description="basic removes only the impossible: an axle load, spacing or speed that is not positive. "
        "brazil adds the 13 filters of Carneiro et al. 2021, whose limits are in brackets below.",
    )
    min_gross: Annotated[NonNegative, Plausible(10, 200, "kN", _IN_KN, or_zero=True)] | None = Field(
        None, description="1: gross weight at or below this, kN (62)."
    )
    min_axle: Annotated[NonNegative, Plausible(1, 50, "kN", _IN_KN, or_zero=True)] | None = Field(
        None, description="2: an axle load at or below this, kN (22)."
    )
    max_tandem: Annotated[Positive, Plausible(150, 2000, "kN", _IN_KN)] | None = Field(
        None, description="3: a two-axle group above this, kN (320)."
    )
    min_spacing: Annotated[NonNegative, Plausible(0, 1.25, "m", _IN_M)] | None = Field(
        None, description="4: a spacing at or below this, m (0.92)."
    )
    max_length: Annotated[Positive, Plausible(15, 150, "m", _IN_M)] | None = Field(
        None, description="5: overall length above this, m (36)."
    )
    long_and_light: LongAndLight | None = Field(None, description="6: long and light (15.4 m, 104.3 kN).")
    max_axle: Annotated[Positive, Plausible(100, 1000, "kN", _IN_KN)] | None = Field(
        None, description="7: an axle load above this, kN (180)."
    )
    gross_tolerance: (
        Annotated[Positive, Plausible(0.01, 1, "", "Give it as a fraction: 0.1 is 10%.")] | None
    ) = Field(
        None, description="8: gross weight off the sum of the axle loads by this share of it, or more (0.1)."
    )
    wheelbase_excess: Annotated[NonNegative, Plausible(0, 10, "m", _IN_M)] | None = Field(
        None, description="9: the spacings' sum above the overall length by more than this, m (0)."
    )
    min_length: Annotated[NonNegative, Plausible(0, 10, "m", _IN_M)] | None = Field(
        None, description="10: overall length below this, m (5)."
    )
    max_speed_kmh: Annotated[Positive, Plausible(90, 400, "km/h", "Give it in km/h.")] | None = Field(
        None, description="11: speed above this, km/h (170)."
    )
    max_first_axle: Annotated[Positive, Plausible(60, 1000, "kN", _IN_KN)] | None = Field(
        None, description="12: first axle above this, kN (100)."
    )
    max_gross: Annotated[Positive, Plausible(400, 10000, "kN", _IN_KN)] | None = Field(
        None, description="13: gross weight above this, kN (1500)."
    )
    group_spacing: Annotated[Positive, Plausible(1, 4, "m", _IN_M)] = Field(
        2.4, description="Axles at most this far apart form a group, m."
    )


def _preset(value: Any) -> Any:
    return {"preset": value} if isinstance(value, str) else value


def _midnight(value: Any) -> Any:
    return datetime(value.year, value.month, value.day) if type(value) is date else value


class Period(Settings):
    start: Annotated[NaiveDatetime, BeforeValidator(_midnight)] = Field(
        description="On the station's clock, such as 2013-08-01 06:00. A bare date means its 00:00."
    )
    end: Annotated[NaiveDatetime, BeforeValidator(_midnight)] = Field(description="Likewise; not included.")

    @model_validator(mode="after")
    def _is_forward(self) -> Self:
        if self.end <= self.start:
            raise ValueError("end must be later than start. For one whole day, end is the next day's date")
        return self


class Duration(Settings):
    days: Annotated[Positive, Plausible(0.01, 7500, "days", "Give it in days.")] | None = Field(
        None,
        description="Records: the days during which the station was recording; default: found from the time "
        "stamps. A fleet: the days to generate; default 28.",
    )


class SelectionOptions(Duration):
    """Which records are kept, and how they are counted."""

    filters: Annotated[Filters, BeforeValidator(_preset)] = Field(
        default_factory=lambda: Filters.parse({}), description="basic, brazil, or your own limits."
    )
    truck_weight: Annotated[NonNegative, Plausible(20, 200, "kN", _IN_KN)] = Field(
        TRUCK_WEIGHT, description="ADTT counts the vehicles heavier than this, kN."
    )
    presence_span: Span = Field(28, description="The span on which multiple presence is counted, m.")
    lanes: dict[str, Annotated[int, Field(ge=1, le=99), NotPhysical()] | None] | None = Field(
        None,
        description="The deck's lane for each recorded 'direction/lane' (or 'lane'), such as {2/1: 4} or "
        "{slow: 1}; null leaves a lane out. Default: numbered across the deck, from the first direction's "
        "lane 1.",
    )
    reset_clock: Literal["retime", "leave_out", "keep"] = Field(
        "retime",
        description="Records under a reset clock. retime: where the offset can be recovered, else leave_out. "
        "leave_out: together with their period. keep: their time stamps are right.",
    )
    outage_hours: Annotated[Positive, Plausible(0.1, 750, "h", "Give it in hours.")] | None = Field(
        None,
        description="Gaps between records longer than this are outages, and shorter ones are not, h. "
        "Default: judged from the traffic usual at that time of the week.",
    )
    leave_out: list[Period] = Field(
        [], description="Periods whose records and time do not count, such as road works."
    )


class FleetOptions(Duration):
    """Traffic without records."""

    fleet: str | None = Field(
        None,
        description="Instead of `files`: a shipped fleet (br381, flm3, flm4_long, flm4_medium, flm4_local, "
        "aashto, tb450), or the path of your own YAML file.",
    )
    adtt: Adtt | None = Field(
        None, description="A fleet's vehicles a day, all lanes. Default: as in its file."
    )
