"""The schema of config.yaml. Each stage defines its own settings; this module puts them into sections."""

from typing import Annotated, Self

from pydantic import BeforeValidator, Field, field_validator, model_validator

from spanlife.bridge.settings import BridgeOptions, DetailOptions
from spanlife.core.errors import suggest
from spanlife.core.plausible import NotPhysical
from spanlife.core.settings import Names, Settings, Whole, as_list
from spanlife.damage.settings import ServiceOptions, StressOptions
from spanlife.deck.settings import Deck
from spanlife.reliability.settings import ReliabilityOptions
from spanlife.resistance.curve_settings import CompareOptions, UserCurve
from spanlife.resistance.methods import METHODS
from spanlife.resistance.reading.settings import ReadOptions
from spanlife.resistance.settings import FitOptions
from spanlife.traffic.settings import FleetOptions, RecordOptions, SelectionOptions

FILES = "A path, a pattern or a list of them; the files are pooled."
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


class Detail(Entry, StressOptions, DetailOptions):
    """A place on the bridge whose stress is proportional to one load effect."""

    assumed: bool = Field(
        False, description="Set this if the detail's values are assumed, to label its results."
    )


class Bridge(Entry, ServiceOptions, BridgeOptions):
    """A bridge, with the details to assess, a concrete deck to assess girder by girder, or both."""

    traffic: Names = Field([], description="The names of the traffic that crosses it; by default, every one.")
    details: dict[str, Detail] = Field({}, description="The details, by name.")
    deck: Deck | None = Field(None, description="A multi-girder concrete deck.")
    reliability: ReliabilityOptions | None = Field(
        None, description="Overrides the study's `reliability` keys."
    )
    note: str = Field("", description="A remark for the report.")
    assumed: bool = Field(False, description="Set this if the dimensions are assumed, to label the results.")


class Config(Entry):
    """A study. Every section is optional."""

    title: str = Field("Fatigue assessment", description="The heading of the report.")
    seed: Annotated[Whole, NotPhysical()] = Field(
        1, ge=0, lt=2**32, description="Seeds everything that is random."
    )
    methods: Annotated[list[str], BeforeValidator(as_list)] = Field(
        list(METHODS), min_length=1, description="The S-N methods to fit to every dataset."
    )
    datasets: dict[str, Dataset] = Field({}, description="Fatigue tests, by name.")
    curves: dict[str, Curve] = Field({}, description="Your own S-N curves, by name.")
    traffic: dict[str, Traffic] = Field({}, description="Traffic, by name.")
    bridges: dict[str, Bridge] = Field({}, description="Bridges, by name.")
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
