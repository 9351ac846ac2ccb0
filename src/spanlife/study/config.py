"""The schema of config.yaml. Each stage defines its own settings; this module puts them into sections."""

from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, field_validator, model_validator

from spanlife.bridge.settings import BridgeOptions, Span
from spanlife.codes.settings import CheckedBridge, CheckedDetail
from spanlife.core.errors import suggest
from spanlife.core.plausible import NotPhysical
from spanlife.core.settings import Names, Settings, Whole, as_list
from spanlife.cycles.measured.settings import GaugeOptions, MeasurementOptions
from spanlife.deck.settings import Deck
from spanlife.reliability.inspections.settings import InspectionOptions
from spanlife.reliability.settings import ReliabilityOptions
from spanlife.resistance.curve_settings import CompareOptions, UserCurve
from spanlife.resistance.methods import DEFAULT_METHODS, METHODS
from spanlife.resistance.reading.settings import ReadOptions
from spanlife.resistance.settings import FitOptions
from spanlife.study.stock_settings import StockOptions
from spanlife.traffic.settings import FleetOptions, RecordOptions, SelectionOptions

FILES = "A path, a pattern or a list of them; the files are pooled."
_SPANS = BridgeOptions.model_fields["spans"].description
SYNTHETIC = "Set this if the files hold simulated data. Every result from them is then labelled synthetic."


class Entry(Settings):
    """What every entry of the config may have."""

    accept: Names = Field(
        [],
        description="The codes of doubts that you have checked. They then withhold no pass, and are listed.",
    )


class Curve(Entry, UserCurve):
    """An S-N curve of the user's own."""


class Dataset(Entry, CompareOptions, FitOptions, ReadOptions):
    """A series of fatigue tests."""

    files: Names = Field(min_length=1, description=FILES)
    note: str = Field("", description="A remark for the report, such as the source of the tests.")
    synthetic: bool = Field(False, description=SYNTHETIC)


class Traffic(Entry, FleetOptions, SelectionOptions, RecordOptions):
    """The traffic of one site: recorded (`files`) or generated (`fleet`)."""

    files: Names = Field([], description=FILES)
    note: str = Field("", description="A remark for the report, such as the station.")
    synthetic: bool = Field(False, description=SYNTHETIC)

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if bool(self.files) == bool(self.fleet):
            raise ValueError("give either 'files' (records) or 'fleet' (generated traffic), and not both")
        unused, source = (FleetOptions, "fleet") if self.files else (RecordOptions, "files")
        for key in sorted(self.model_fields_set & unused.model_fields.keys() - {"fleet"}):
            if key not in SelectionOptions.model_fields:
                raise ValueError(f"'{key}' applies only to traffic with '{source}'. Remove it")
        return self


class Measurement(Entry, MeasurementOptions):
    """A record of strain gauges."""

    files: Names = Field(min_length=1, description="A path, a pattern or a list of them; one record in all.")
    note: str = Field("", description="A remark for the report, such as where the gauges are.")
    synthetic: bool = Field(False, description=SYNTHETIC)


class Detail(Entry, GaugeOptions, InspectionOptions, CheckedDetail):
    """A place on the bridge whose stress is proportional to one load effect, or to one gauge's stress."""

    assumed: bool = Field(
        False, description="Set this if the detail's values are assumed, to label its results."
    )

    @property
    def is_crossed(self) -> bool:
        return self.measured is None

    @model_validator(mode="before")
    @classmethod
    def _at_its_gauge_by_default(cls, values: Any) -> Any:
        measured = isinstance(values, dict) and values.get("measured") is not None
        return {"stress_per_effect": 1.0} | values if measured else values

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.is_crossed and self.channel is not None:
            raise ValueError("'channel' is for a measured detail. Add 'measured', or remove it")
        for key in () if self.is_crossed else ("effect", "influence_line", "influence_surface", "codes"):
            if getattr(self, key):
                raise ValueError(
                    f"a measured detail is crossed by no vehicle, so '{key}' does not apply. Remove it or "
                    "'measured', or give the calculated detail a name of its own"
                )
        return self


class Bridge(Entry, CheckedBridge):
    """A bridge, with the details to assess, a concrete deck to assess girder by girder, or both."""

    spans: Annotated[list[Span], BeforeValidator(as_list)] = Field(
        [], max_length=200, description=f"{_SPANS} Not needed if every detail is measured."
    )
    traffic: Names = Field([], description="The names of the traffic that crosses it; by default, every one.")
    details: dict[str, Detail] = Field({}, description="The details, by name.")
    deck: Deck | None = Field(None, description="A multi-girder concrete deck.")
    reliability: ReliabilityOptions | None = Field(
        None, description="Overrides the study's `reliability` keys."
    )
    note: str = Field("", description="A remark for the report.")
    assumed: bool = Field(False, description="Set this if the dimensions are assumed, to label the results.")

    @property
    def is_crossed(self) -> bool:
        """Whether any of its results comes from traffic."""
        return self.deck is not None or any(detail.is_crossed for detail in self.details.values())

    @model_validator(mode="after")
    def _has_spans(self) -> Self:
        if self.is_crossed and not self.spans:
            raise ValueError("'spans' is required, unless every detail is measured. Add it")
        return self


class Stock(Entry, StockOptions):
    """Many bridges, as a table with a row for each detail."""


class Config(Entry):
    """A study. Every section is optional."""

    title: str = Field("Fatigue assessment", description="The heading of the report.")
    seed: Annotated[Whole, NotPhysical()] = Field(
        1, ge=0, lt=2**32, description="Seeds everything that is random."
    )
    methods: Annotated[list[str], BeforeValidator(as_list)] = Field(
        DEFAULT_METHODS, min_length=1, description="The S-N methods to fit to every dataset."
    )
    datasets: dict[str, Dataset] = Field({}, description="Fatigue tests, by name.")
    curves: dict[str, Curve] = Field({}, description="Your own S-N curves, by name.")
    traffic: dict[str, Traffic] = Field({}, description="Traffic, by name.")
    measurements: dict[str, Measurement] = Field({}, description="Records of strain gauges, by name.")
    bridges: dict[str, Bridge] = Field({}, description="Bridges, by name.")
    stock: Stock | None = Field(None, description="Many bridges, from a table with a row for each detail.")
    reliability: ReliabilityOptions | None = Field(None, description="How reliability indexes are computed.")

    @field_validator("methods")
    @classmethod
    def _known_methods(cls, methods: list[str]) -> list[str]:
        unknown = [
            f"unknown method '{name}'. {suggest(name, METHODS)}" for name in methods if name not in METHODS
        ]
        if unknown:
            raise ValueError(" Also, ".join(unknown))
        return list(dict.fromkeys(methods))
