"""Settings of a beam bridge and of the sections at which its load effects are followed."""

import re
from collections.abc import Sequence
from itertools import accumulate
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, field_validator, model_validator

from spanlife.core.errors import InputError, suggest
from spanlife.core.paths import PathLike
from spanlife.core.plausible import NotPhysical, Plausible
from spanlife.core.settings import NonNegative, Number, Positive, Settings, Whole, as_list
from spanlife.files.settings import TableOptions

#: A section this close to a support (m) is on it.
ON_SUPPORT = 1e-6
#: No bridge has a longer span (m).
LONGEST_SPAN = 3000.0
EFFECT_UNITS = {"moment": "kNm", "shear": "kN", "reaction": "kN"}


def _metres(span: float) -> float:
    if span > LONGEST_SPAN:
        raise ValueError(f"a span of {span:g} m is longer than any bridge's. Give it in metres")
    return span


def _amplifies(factor: float) -> float:
    if not 1 <= factor <= 3:
        raise ValueError(f"{factor:g} is not from 1 to 3. It multiplies the loads: 1.15 adds 15%")
    return factor


def _is_share(share: float) -> float:
    if abs(share) > 10:
        raise ValueError(f"a share of {share:g} is implausible. It multiplies the loads: 0.5 is 50%")
    return share


Lane = Annotated[int, Field(ge=0, le=999), NotPhysical()]
Span = Annotated[Positive, AfterValidator(_metres), Plausible(1.5, 600, "m", "Give the spans in metres.")]
DynamicFactor = Annotated[
    Number, AfterValidator(_amplifies), Plausible(1, 2, "", "1.15 adds 15% to the loads.")
]
Share = Annotated[
    Number, AfterValidator(_is_share), Plausible(-1.5, 2.5, "", "A share of 0.5 is half of the lane's load.")
]
Place = Annotated[Number, Plausible(0, 5000, "m", "Give it in metres from the bridge's left end.")]
#: A model's unit load is rarely less than a newton, or more than a meganewton.
UnitLoad = Annotated[Positive, Plausible(0.001, 1000, "kN", "Give the model's load in kN.")]


class BridgeOptions(Settings):
    """The beam, and how traffic crosses it."""

    spans: Annotated[list[Span], BeforeValidator(as_list)] = Field(
        min_length=1,
        max_length=200,
        description="Span lengths in m, from the left. Several make a continuous beam of constant stiffness.",
    )
    dynamic_factor: DynamicFactor | Literal["almeida"] = Field(
        1.0,
        description="Multiplies the axle loads: a number, or almeida for one that grows with the speed. "
        "Leaving it out is a doubt: give 1.0 if the loads include their impact.",
    )
    reversed_lanes: Annotated[list[Lane], BeforeValidator(as_list)] | None = Field(
        None,
        description="The lanes whose vehicles enter at the right end; all others enter at the left. "
        "Default: the recorded directions.",
    )
    counting: Literal["rainflow", "maximum"] = Field(
        "rainflow", description="rainflow, or maximum: one cycle from zero to each passage's largest effect."
    )
    presence: Literal["together", "one_at_a_time"] = Field(
        "together", description="together: vehicles share the bridge as recorded. Or one_at_a_time."
    )


class InfluenceOptions(TableOptions):
    """What the file of an influence line may leave open."""

    influence_columns: dict[str, str] | None = Field(
        None,
        description="The file's columns, by header or by position from 1: `position`, and either `ordinate` "
        "(with `lane` if the lanes' lines stand below each other) or one entry per lane number. "
        "For a surface: `x`, `y` and `ordinate`. Default: recognised by their headers.",
    )
    position_unit: str | None = Field(
        None, description="The unit of the file's positions, such as mm or ft. Default: the header's, or m."
    )
    unit_load: UnitLoad | None = Field(
        None, description="The load, in kN, for which the file's ordinates were calculated. Default: 1 kN."
    )

    @field_validator("influence_columns")
    @classmethod
    def _names_one_layout(cls, columns: dict[str, str] | None) -> dict[str, str] | None:
        roles = ("position", "ordinate", "lane", "x", "y")
        lanes = [key for key in columns or {} if key not in roles]
        for key in lanes:
            if not re.fullmatch(r"[0-9]{1,3}", key):
                raise ValueError(f"'{key}' is neither a role nor a lane's number. {suggest(key, roles)}")
        if lanes and {"ordinate", "lane"} & set(columns or {}):
            raise ValueError("there is a column per lane, so ordinate and lane do not apply. Remove them")
        return columns


class SurfaceOptions(Settings):
    """An influence surface, and where the wheels run on it."""

    influence_surface: str | None = Field(
        None,
        description="A table of x, y and ordinate, or a grid with y in its first row and x in its first "
        "column, in place of effect.",
    )
    lane_centres: (
        dict[Lane, Annotated[Number, Plausible(-50, 50, "m", "Give the surface's y in metres.")]] | None
    ) = Field(None, min_length=1, description="The y of each lane's centre on the surface, in m.")
    wheel_spacing: Annotated[Positive, Plausible(1.4, 3, "m", "Give it in metres; 2 is usual.")] = Field(
        2.0, description="The distance between an axle's two wheels, in m."
    )
    lateral_scatter: Annotated[
        NonNegative, Plausible(0.02, 0.5, "m", "Give it in metres; 0.1 is usual.", or_zero=True)
    ] = Field(
        0.0,
        description="The standard deviation, in m, of the vehicles' places across their lane. It is for "
        "the vehicles that have no recorded place.",
    )


class WeldOptions(Settings):
    """Whether a detail has a weld's residual stresses and flaws."""

    welded: bool = Field(
        True,
        description="Set it to false for a riveted, bolted or plain detail. Inspections then credit "
        "survival only, and `permanent_stress` can credit compression.",
    )


class CompressionOptions(WeldOptions):
    """What EN 1993-1-9's rule for compression needs to know of a detail that is not welded."""

    permanent_stress: (
        Annotated[Number, Plausible(-500, 1500, "MPa", "Give it in MPa, with tension positive.")] | None
    ) = Field(
        None,
        description="The stress without traffic in a detail that is not welded, in MPa; tension is positive. "
        "With it, 60% of a range's compressive part counts. Default: all of it counts.",
    )
    tension_from: Literal["positive", "negative"] | None = Field(
        None,
        description="With `permanent_stress`: the sign of the load effect that puts the detail in tension. "
        "It is positive for a bottom flange (sagging), and negative for a top flange.",
    )

    @model_validator(mode="after")
    def _knows_compression(self) -> Self:
        if self.permanent_stress is not None and self.welded:
            raise ValueError(
                "permanent_stress is for details that are not welded, since a weld's residual stress keeps "
                "it in tension. Add `welded: false`, or remove it"
            )
        if (self.permanent_stress is None) != (self.tension_from is None):
            raise ValueError(
                "permanent_stress and tension_from go together. Give both, as in `permanent_stress: -40` "
                "and `tension_from: negative` for a top flange, or neither"
            )
        return self


class DetailOptions(InfluenceOptions, SurfaceOptions, CompressionOptions):
    """The load effect that a detail feels."""

    effect: Literal["moment", "shear", "reaction"] | None = Field(
        None, description="moment (kNm), shear or reaction (kN). Not needed with influence_line."
    )
    at: Place | None = Field(None, description="The section or the support, in m from the left end.")
    influence_line: str | None = Field(
        None, description="A table of positions and ordinates, for all lanes or for each, in place of effect."
    )
    lane_shares: dict[Lane, Share] | None = Field(
        None,
        min_length=1,
        description="The part of each lane's load that reaches the detail. Every recorded lane needs one. "
        "Default: all lanes in full, with a warning.",
    )

    @model_validator(mode="before")
    @classmethod
    def _file_given_as_effect(cls, values: Any) -> Any:
        if not isinstance(values, dict) or "influence_line" in values:
            return values
        if isinstance(effect := values.get("effect"), str) and re.search(r"\.\w{2,7}$", effect):
            return {key: value for key, value in values.items() if key != "effect"} | {
                "influence_line": effect
            }
        return values

    @model_validator(mode="after")
    def _has_one_line(self) -> Self:
        if self.influence_surface is not None:
            if self.influence_line is not None:
                raise ValueError("influence_line and influence_surface both define the effect. Remove one")
            if self.lane_centres is None:
                raise ValueError("the surface needs the y of each lane. Add `lane_centres: {1: 2.0, 2: 5.6}`")
        else:
            for key in SurfaceOptions.model_fields:
                if (
                    key in self.model_fields_set
                    and getattr(self, key) != SurfaceOptions.model_fields[key].default
                ):
                    raise ValueError(
                        f"{key} is for an influence surface. Add influence_surface, or remove it"
                    )
        if self.file is not None or not self.is_crossed:
            return self
        if self.effect is None:
            raise ValueError(
                "the load effect is missing. Add effect (moment, shear or reaction), or influence_line"
            )
        if self.at is None:
            raise ValueError(f"the place of the {self.effect} is missing. Add at, in m from the left end")
        for key in InfluenceOptions.model_fields:
            if getattr(self, key) is not None:
                raise ValueError(
                    f"{key} is for the file of an influence line. Add influence_line, or remove it"
                )
        return self

    @property
    def unit(self) -> str:
        """The unit of the load effect; empty where only a file defines the effect."""
        return EFFECT_UNITS.get(self.effect or "", "")

    @property
    def file(self) -> str | None:
        """The file of ordinates, if the detail has one."""
        return self.influence_line if self.influence_surface is None else self.influence_surface

    @property
    def file_key(self) -> str:
        """The setting that names that file."""
        return "influence_line" if self.influence_surface is None else "influence_surface"

    def with_file(self, path: PathLike) -> Self:
        """The same settings, with the file of ordinates at `path`."""
        return self.model_copy(update={self.file_key: str(path)})

    @property
    def is_crossed(self) -> bool:
        """Whether the detail's cycles come from traffic. A class that adds another source overrides this."""
        return True

    @property
    def lanes_key(self) -> str:
        """The setting that says which lanes load the detail."""
        if self.influence_surface is not None:
            return "lane_centres"
        return "lane_shares" if self.lane_shares or not self.file else "influence_line"

    def check_place(self, spans: Sequence[float]) -> None:
        """Refuse a section that the beam does not have."""
        if self.file is None and self.effect is not None and self.at is not None:
            locate_section(spans, self.effect, self.at)


class SectionOptions(BridgeOptions, DetailOptions):
    """A beam and one load effect on it."""

    seed: Annotated[Whole, NotPhysical()] = Field(1, ge=0, description="Seeds the lateral scatter.")


def locate_section(spans: Sequence[float], effect: str, at: float) -> tuple[int, float]:
    """The index of the span that holds a section and the distance into it; for a reaction, of the support."""
    supports = [0.0, *accumulate(spans)]
    if not -ON_SUPPORT <= at <= supports[-1] + ON_SUPPORT:
        raise InputError(f"at: {at:g} m is off the bridge. Give a place from 0 to {supports[-1]:g} m.")
    nearest = min(range(len(supports)), key=lambda index: abs(supports[index] - at))
    on_support = abs(supports[nearest] - at) <= ON_SUPPORT
    if effect == "reaction":
        if not on_support:
            places = ", ".join(f"{support:g}" for support in supports)
            raise InputError(f"at: there is no support at {at:g} m. For a reaction, give one of {places}.")
        return nearest, 0.0
    if not on_support:
        index = nearest if at > supports[nearest] else nearest - 1
        return index, at - supports[index]
    if effect == "shear" and 0 < nearest < len(spans):
        raise InputError(
            f"at: the shear differs on the two sides of the support at {at:g} m. "
            f"Give {at - 0.01:g} or {at + 0.01:g}, or use effect: reaction."
        )
    return (nearest, 0.0) if nearest < len(spans) else (nearest - 1, spans[-1])
