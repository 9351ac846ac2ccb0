"""A fleet describes, in YAML, the traffic of a site without records."""

from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from spanlife.core.errors import InputError, suggest
from spanlife.core.paths import PathLike, resource
from spanlife.core.plausible import NotPhysical, Plausible
from spanlife.core.settings import NonNegative, Positive, Settings
from spanlife.files.yaml_file import load_yaml
from spanlife.traffic.settings import Adtt, Span

DEFAULT_DAYS = 28
Share = Annotated[NonNegative, Field(le=1), Plausible(0, 1)]
Weight = Annotated[Positive, Plausible(5, 5000, "kN", "Give it in kN.")]
#: Only the proportions of these numbers count.
Proportion = Annotated[Positive, NotPhysical()]


class GrossWeight(Settings):
    """A class's gross weights follow a beta distribution, kN."""

    min: Weight = Field(description="The lightest vehicle, kN.")
    mean: Weight = Field(description="The mean, kN.")
    max: Weight = Field(description="The heaviest vehicle, kN.")
    std: Annotated[Positive, Plausible(1, 1000, "kN", "Give it in kN.")] | None = Field(
        None, description="The standard deviation, kN. Default: as if the two shape parameters added up to 6."
    )

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        if not self.min < self.mean < self.max:
            raise ValueError("min, mean and max must rise. For one fixed weight, leave `gross` out")
        widest = ((self.mean - self.min) * (self.max - self.mean)) ** 0.5
        if self.std is not None and self.std >= widest:
            raise ValueError(f"between these bounds std must be below {widest:.4g} kN")
        return self


class VehicleClass(Settings):
    share: Proportion = Field(description="How often it occurs, relative to the other classes.")
    # With `gross` they are proportions, so `fleet_doubts` judges the two together.
    loads: list[Proportion] = Field(
        min_length=1, description="Axle loads, front first, kN. With `gross`, only their proportions count."
    )
    spacings: Annotated[list[Positive], Plausible(0.6, 25, "m", "Give spacings in m.")] = Field(
        [], description="Between neighbouring axles, m."
    )
    gross: GrossWeight | None = Field(None, description="Default: always the sum of `loads`.")
    overhang: Annotated[NonNegative, Plausible(0, 20, "m")] = Field(
        2.5, description="Overall length less the spacings' sum, m."
    )

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if len(self.spacings) != len(self.loads) - 1:
            raise ValueError(
                f"{len(self.loads)} axles need {len(self.loads) - 1} spacings, not {len(self.spacings)}"
            )
        return self


class Lane(Settings):
    share: Proportion = Field(1, description="Its vehicles, relative to the other lanes'.")
    speed_kmh: Annotated[Positive, Field(ge=5, le=250), Plausible(5, 140, "km/h")] = Field(
        80, description="The mean speed, km/h."
    )
    speed_std_kmh: Annotated[NonNegative, Plausible(0, 35, "km/h")] = Field(
        0, description="The speeds' standard deviation, km/h."
    )
    reversed: bool = Field(False, description="Whether its vehicles enter at the right end.")

    @model_validator(mode="after")
    def _keeps_moving(self) -> Self:
        if self.speed_std_kmh > self.speed_kmh / 4:
            raise ValueError("speed_std_kmh must be at most a quarter of speed_kmh")
        return self


class Presence(Settings):
    span: Span = Field(28, description="The span to which the shares refer, m.")
    multiple: Share = Field(description="The share of vehicles that meet another on it, 0 to 1.")
    side_by_side: Share = Field(0, description="The share that are side by side; part of `multiple`.")

    @model_validator(mode="after")
    def _is_a_part(self) -> Self:
        if self.side_by_side > self.multiple:
            raise ValueError("side_by_side is a part of multiple, so it cannot be larger")
        return self


class Fleet(Settings):
    format_version: Annotated[int, NotPhysical()] = Field(1, ge=1, le=1, description="Of this file's layout.")
    title: str = Field("the fleet", description="What the report calls it.")
    source: str = Field("", description="Where its figures are from.")
    assumed: str = Field("", description="What is assumed; shown with every result.")
    adtt: Adtt = Field(description="Vehicles a day, all lanes.")
    classes: dict[str, VehicleClass] = Field({}, description="By name.")
    load_model: Literal["flm3", "flm4_long", "flm4_medium", "flm4_local", "aashto", "tb450"] | None = Field(
        None, description="Instead of `classes`: this model's lorries, which cross one at a time."
    )
    lanes: dict[Annotated[int, Field(ge=1, le=99)], Lane] = Field(
        default_factory=lambda: {1: Lane.parse({})}, min_length=1, description="By number. Default: lane 1."
    )
    presence: Presence | None = Field(None, description="Default: each lane's vehicles arrive at random.")

    @model_validator(mode="after")
    def _has_vehicles(self) -> Self:
        if bool(self.classes) == bool(self.load_model):
            raise ValueError("give either `classes` or `load_model`")
        if self.load_model and self.presence:
            raise ValueError("a load model's lorries cross one at a time. Remove `presence`")
        return self


def fleet_path(name_or_path: PathLike) -> Path:
    """Find the file of a shipped fleet, or the user's own."""
    shipped = {path.stem: path for path in sorted(resource("fleets").glob("*.yaml"))}
    path = shipped.get(str(name_or_path), Path(name_or_path).expanduser())
    if not path.is_file():
        raise InputError(
            f"'{name_or_path}' is neither a shipped fleet nor a file. {suggest(name_or_path, shipped)}"
        )
    return path


def load_fleet(name_or_path: PathLike) -> Fleet:
    path = fleet_path(name_or_path)
    return Fleet.parse(load_yaml(path), str(path))
