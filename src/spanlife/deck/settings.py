"""The ``deck`` key of a bridge: a simply supported concrete deck on parallel girders."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from spanlife.core.errors import InputError
from spanlife.core.plausible import Plausible
from spanlife.core.settings import NonNegative, Number, Positive, Settings
from spanlife.core.units import MM_PER_M
from spanlife.deck.parts import CM2_PER_M2, Barriers, Bars, Beam, DeadLoads, Slab, Stirrups, Tendons, metres
from spanlife.reliability.inspections.settings import InspectionOptions

#: EN 1992-1-1, 5.3.1: a member whose span is less than this many times its depth is a deep beam.
DEEP_BEAM_RATIO = 3
#: Steel of more than this share of the web's area could not be placed, even with a wide bottom flange.
MOST_STEEL = 0.15
_PAVEMENT = Plausible(0.5, 12, "kN/m²", "Give its weight in kN/m², not its thickness.", or_zero=True)


class Layout(Settings):
    """The concrete and the lanes: all that the transverse distribution of a load depends on."""

    width: Annotated[Positive, Field(le=100), metres(3, 45)] = Field(
        description="Width of the deck, edge to edge, m."
    )
    girders: Annotated[list[Number], metres(0.05, 45)] = Field(
        min_length=2, max_length=50, description="Each girder's axis, from the deck's left edge, m."
    )
    lanes: dict[Annotated[int, Field(ge=1, le=100)], Annotated[Number, metres(0.5, 45)]] = Field(
        min_length=1, description="For each lane number of the traffic, its centre from the left edge, m."
    )
    wheel_spacing: Annotated[NonNegative, Field(le=4), metres(1.5, 2.5, or_zero=True)] = Field(
        2, description="Distance between the wheels of an axle, m."
    )
    slab: Slab = Field(description="The deck slab.")
    beam: Beam = Field(description="The girders' section below the slab.")
    torsion_stiffness: Annotated[
        NonNegative, Field(le=1), Plausible(0.05, 1, hint="Give 0.15 for 15%.", or_zero=True)
    ] = Field(1, description="Share of the uncracked torsional stiffness that acts; 0 leaves torsion out.")

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        if problems := list(self._problems()):
            raise ValueError(". ".join(problems))
        return self

    def _problems(self) -> Iterator[str]:
        widest = max([self.beam.web, *(flange.width for flange in self.beam.flanges.values())])
        top = self.beam.top_flange.width if self.beam.top_flange else self.beam.web
        for number, axis in enumerate(self.girders, 1):
            if not _within(axis, top / 2, self.width):
                yield (
                    f"girders: girder {number} at {axis:g} m is not wholly under the deck, which runs from 0 "
                    f"to {self.width:g} m. Measure from the left edge, or correct 'width'"
                )
        if any(right - left < widest - 1e-9 for left, right in pairwise(self.girders)):
            yield (
                f"girders: they overlap or are out of order. List them from left to right, at least "
                f"{widest:g} m (a girder's width) apart"
            )
        for lane, centre in self.lanes.items():
            if not _within(centre, self._kerb() + self.wheel_spacing / 2, self.width):
                yield (
                    f"lanes: lane {lane} at {centre:g} m has a wheel off the deck's roadway, which runs from "
                    f"{self._kerb():g} to {self.width - self._kerb():g} m. Give the lane's centre, measured "
                    "from the left edge"
                )

    def _kerb(self) -> float:
        return 0


class CrossedDeck(Layout):
    """What the crossing depends on. Reinforcement and dead loads are no part of it."""

    shear_at: Annotated[NonNegative, metres(0.1, 15, or_zero=True)] | None = Field(
        None, description="The stirrups' section, from the support, m."
    )


class Deck(InspectionOptions, Layout):
    """A deck with its reinforcement, which is the same in every girder."""

    tendons: Tendons | None = Field(None, description="Prestressing steel. Default: a reinforced girder.")
    bars: Bars | None = Field(None, description="Longitudinal bars.")
    stirrups: Stirrups | None = Field(None, description="Stirrups. Without them, shear is not assessed.")
    staged: bool | None = Field(
        None,
        description="Whether each prestressed beam carries its own weight and the wet slab alone, as a "
        "precast one does. It then decompresses sooner. Left out, it counts as false, with a warning.",
    )
    barriers: Barriers = Field(Barriers.model_construct(), description="The barriers along both edges.")
    pavement: Annotated[NonNegative, Field(le=50), _PAVEMENT] = Field(
        3.2, description="Weight of the pavement on the roadway, with any allowance for resurfacing, kN/m²."
    )
    unit_weight: Annotated[Positive, Field(ge=10, le=40), Plausible(16, 28, "kN/m³")] = Field(
        25, description="Of concrete, kN/m³."
    )
    dead_loads: DeadLoads = Field(
        DeadLoads.model_construct(), description="Line loads per girder. Default: from the dimensions."
    )

    @property
    def components(self) -> tuple[str, ...]:
        """Those of tendons, bars and stirrups that the girders have."""
        return tuple(name for name in ("tendons", "bars", "stirrups") if getattr(self, name))

    def crossing_settings(self) -> dict[str, Any]:
        """The fields of a CrossedDeck, as JSON values."""
        layout = self.model_dump(mode="json", include=set(Layout.model_fields))
        return layout | {"shear_at": self.stirrups.at if self.stirrups else None}

    def span(self, spans: Sequence[float]) -> float:
        """The one span in m, once it is known to suit this deck."""
        span = single_span(spans)
        if self.stirrups and self.stirrups.at > span / 2:
            raise InputError(
                f"deck.stirrups.at: {self.stirrups.at:g} m lies beyond the middle of the {span:g} m span. "
                "Measure from the nearer support"
            )
        if span < DEEP_BEAM_RATIO * (depth := self.beam.height + self.slab.thickness):
            raise InputError(
                f"deck.beam.height: a girder {depth:g} m deep on a span of {span:g} m is a deep beam, to "
                "which beam theory does not apply. Check 'spans' and the height"
            )
        return span

    def _kerb(self) -> float:
        return self.barriers.width

    def _problems(self) -> Iterator[str]:
        yield from super()._problems()
        yield from self._steel_problems()
        if self.tendons and self.tendons.duct_mm / MM_PER_M >= self.beam.web:
            yield (
                f"tendons.duct_mm: a duct of {self.tendons.duct_mm:g} mm does not fit in the web of "
                f"{self.beam.web:g} m. Check both"
            )
        if self.stirrups and self.stirrups.wall and self.stirrups.wall >= self.beam.web:
            yield (
                f"stirrups.wall: {self.stirrups.wall:g} m leaves nothing enclosed in the web of "
                f"{self.beam.web:g} m. Reduce it, or remove it"
            )
        if self.stirrups and self.stirrups.spacing <= self.stirrups.diameter_mm / MM_PER_M:
            yield "stirrups.spacing: the stirrups overlap. Give their spacing in m"
        for name, loads in self.dead_loads:
            if loads is not None and len(loads) not in (1, len(self.girders)):
                yield (
                    f"dead_loads.{name}: has {len(loads)} values for {len(self.girders)} girders. "
                    "Give one, or one for each"
                )

    def _steel_problems(self) -> Iterator[str]:
        if not (self.tendons or self.bars):
            yield "the girders have no longitudinal steel. Add 'tendons', 'bars' or both"
        for name, steel in (("tendons", self.tendons), ("bars", self.bars)):
            if steel and steel.above_soffit >= self.beam.height / 2:
                outside = steel.above_soffit >= self.beam.height + self.slab.thickness
                where = "outside the section" if outside else "in the upper half of the girder"
                yield (
                    f"{name}.above_soffit: {steel.above_soffit:g} m puts the {name} {where}, whose beam is "
                    f"{self.beam.height:g} m high. Measure from the soffit up to their centroid at midspan"
                )
        areas = {
            "tendons.area_cm2": self.tendons.area if self.tendons else 0,
            "bars.count": self.bars.area if self.bars else 0,
        }
        for name, area in areas.items():
            if area > MOST_STEEL * self.beam.web * (self.beam.height + self.slab.thickness):
                yield f"{name}: {area * CM2_PER_M2:.0f} cm² of steel does not fit in a girder. Check its unit"


def single_span(spans: Sequence[float]) -> float:
    if len(spans) != 1:
        raise InputError(
            f"deck: needs one simply supported span, and 'spans' has {len(spans)}. Give each simply "
            "supported span as a bridge of its own; for a continuous beam use 'details' instead"
        )
    return spans[0]


def _within(centre: float, margin: float, width: float) -> bool:
    return margin - 1e-9 <= centre <= width - margin + 1e-9
