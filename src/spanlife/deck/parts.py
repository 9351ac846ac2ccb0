"""Settings for the parts of a deck. Lengths are in m and stresses in MPa, unless a key names its unit."""

from math import pi
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from spanlife.core.plausible import Plausible
from spanlife.core.settings import NonNegative, Number, Positive, Settings, Whole, as_list
from spanlife.core.units import MM_PER_M

CM2_PER_M2 = 1e4


def metres(low: float, high: float, or_zero: bool = False) -> Plausible:
    return Plausible(low, high, "m", "Give it in metres.", or_zero)


def _megapascals(low: float, high: float) -> Plausible:
    return Plausible(low, high, "MPa", "Give it in MPa.")


# A value beyond a `Field`'s limits is impossible, and is refused. One that is only implausible is a doubt.
_DEGREES = Plausible(0.3, 20, "degrees", "Give it in degrees, not in radians.", or_zero=True)
_LINE_LOAD = Plausible(0.5, 200, "kN/m", "Give each girder's load in kN/m.", or_zero=True)
Dimension = Annotated[Positive, Field(ge=0.02, le=6)]
Extra = Annotated[NonNegative, Field(le=6)]
Diameter = Annotated[Positive, Field(ge=4, le=60), Plausible(5, 57, "mm", "Give it in mm.")]
ConcreteStrength = Annotated[Positive, Field(ge=10, le=90), _megapascals(12, 90)]
ConcreteModulus = Annotated[Positive, Field(ge=10_000, le=70_000), _megapascals(15_000, 50_000)]
SteelModulus = Annotated[Positive, Field(ge=150_000, le=250_000), _megapascals(180_000, 215_000)]
Count = Annotated[Whole, Field(ge=1, le=500)]
Angles = Annotated[list[Annotated[Number, Field(ge=0, le=30)]], BeforeValidator(as_list), _DEGREES]
LineLoads = Annotated[list[Annotated[Number, Field(ge=-1000, le=1000)]], BeforeValidator(as_list), _LINE_LOAD]


def _bar_area(diameter_mm: float) -> float:
    return pi / 4 * (diameter_mm / MM_PER_M) ** 2


class Slab(Settings):
    """The deck slab."""

    thickness: Annotated[Dimension, metres(0.08, 0.45)] = Field(description="Thickness hf, m.")
    fck: ConcreteStrength | None = Field(None, description="Concrete strength, MPa. Default: the girders'.")
    modulus: ConcreteModulus | None = Field(None, description="Secant modulus, MPa. Default: from fck.")


class Flange(Settings):
    """A flange of an I-girder."""

    width: Annotated[Dimension, metres(0.15, 3.5)] = Field(description="Width (bs or bi), m.")
    thickness: Annotated[Dimension, metres(0.04, 0.6)] = Field(
        description="Thickness at its edge (hs or hi), m."
    )
    taper: Annotated[Extra, metres(0.01, 0.6, or_zero=True)] = Field(
        0, description="Height over which it narrows to the web (ts or ti), m."
    )


class Beam(Settings):
    """The girder below the slab: a rectangle, with or without flanges. All girders are alike."""

    height: Annotated[Dimension, metres(0.25, 3.5)] = Field(
        description="Height hv from the soffit to the underside of the slab, m."
    )
    web: Annotated[Dimension, metres(0.1, 1.2)] = Field(description="Web width bw, m.")
    top_flange: Flange | None = Field(None, description="The flange under the slab. Default: none.")
    bottom_flange: Flange | None = Field(None, description="The flange at the soffit. Default: none.")
    fck: ConcreteStrength = Field(description="Characteristic concrete strength, MPa.")
    modulus: ConcreteModulus | None = Field(
        None, description="Secant modulus Ecs, MPa. Default: NBR 6118's for fck, with granite aggregate."
    )
    torsion_constant: Annotated[Positive, Field(le=10), Plausible(5e-4, 1, "m⁴", "Give it in m⁴.")] | None = (
        Field(None, description="J of a girder with its slab, m⁴. Default: the sum over its rectangles.")
    )

    @property
    def flanges(self) -> dict[str, Flange]:
        named = {"top_flange": self.top_flange, "bottom_flange": self.bottom_flange}
        return {name: flange for name, flange in named.items() if flange}

    @model_validator(mode="after")
    def _flanges_fit(self) -> Self:
        for name, flange in self.flanges.items():
            if flange.width < self.web:
                raise ValueError(
                    f"{name}.width ({flange.width:g} m) is less than the web's ({self.web:g} m). "
                    "Widen it, or remove the flange"
                )
        taken = sum(flange.thickness + flange.taper for flange in self.flanges.values())
        if taken >= self.height:
            raise ValueError(
                f"the flanges and their tapers take {taken:g} m of a height of {self.height:g} m, "
                "which leaves no web. Check these dimensions"
            )
        return self


class Tendons(Settings):
    """The bonded prestressing steel of one girder."""

    area_cm2: Annotated[Positive, Field(ge=0.5, le=1000), Plausible(3, 200, "cm²", "Give it in cm².")] = (
        Field(description="Total area Ap, cm².")
    )
    count: Annotated[Count, Plausible(1, 100, hint="Count those of one girder.")] = Field(
        description="Number of tendons (bundles of strands) that share this area."
    )
    above_soffit: Annotated[Dimension, metres(0.04, 0.8)] = Field(
        description="Height of their centroid above the soffit at midspan, m."
    )
    initial_stress: Annotated[Positive, Field(ge=100), _megapascals(500, 1700)] = Field(
        description="Stress σ0p before losses, MPa."
    )
    losses: Annotated[NonNegative, Plausible(0.08, 0.5, hint="Count all losses, to the end of the life.")] = (
        Field(description="All losses, as a share of the initial stress: 0.25 for 25%.")
    )
    angles: Angles = Field(
        [0],
        min_length=1,
        description="Inclination at the stirrups' section, degrees: one for all, or each's.",
    )
    duct_mm: Annotated[
        NonNegative, Field(le=300), Plausible(20, 170, "mm", "Give it in mm.", or_zero=True)
    ] = Field(description="Diameter of a duct in the web, mm; 0 for none. It weakens the web in shear.")
    strength: Annotated[Positive, Field(le=2500), _megapascals(800, 2400)] = Field(
        1900, description="Tensile strength fptk, MPa."
    )
    modulus: SteelModulus = Field(200_000, description="Modulus Ep, MPa.")
    bond_ratio: Annotated[Positive, Field(le=1), Plausible(0.15, 0.8)] = Field(
        0.4, description="Bond strength ξ relative to ribbed bars; 0.4 for post-tensioned strands."
    )
    level: Literal["limited", "complete"] | None = Field(
        None, description="NBR 6118's prestress level, for its decompression and crack-formation checks."
    )
    system: Literal["steel_ducts", "plastic_ducts", "pretensioned"] = Field(
        "steel_ducts", description="How they are held, which sets the default of `code_limit`."
    )
    code_limit: Annotated[Positive, _megapascals(50, 200)] | None = Field(
        None,
        description="Stress range allowed in the code check, MPa. Default: 110 in steel ducts, 140 in "
        "plastic ducts, 150 if pretensioned.",
    )

    @property
    def area(self) -> float:
        """Ap, m²."""
        return self.area_cm2 / CM2_PER_M2

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        if self.losses >= 1:
            raise ValueError(
                f"'losses' of {self.losses:g} would take all of the prestress or more. "
                "Give them as a share of 'initial_stress': 0.25 for 25%"
            )
        if self.initial_stress > self.strength:
            raise ValueError(
                f"'initial_stress' ({self.initial_stress:g} MPa) is above 'strength' "
                f"({self.strength:g} MPa), so the tendons would break. Check both"
            )
        if len(self.angles) not in (1, self.count):
            raise ValueError(
                f"'angles' has {len(self.angles)} values for {self.count} tendons. Give one, or one for each"
            )
        if self.system == "pretensioned" and self.duct_mm:
            raise ValueError("pretensioned strands lie in no duct. Set 'duct_mm' to 0, or correct 'system'")
        if 0 < self.duct_mm < 10:
            raise ValueError(f"'duct_mm' of {self.duct_mm:g} holds no strand. Give it in mm")
        return self


class Bars(Settings):
    """The longitudinal tension bars of one girder, at midspan."""

    count: Annotated[Count, Plausible(2, 100, hint="Count those of one girder.")] = Field(
        description="Number of bars."
    )
    diameter_mm: Diameter = Field(description="Diameter, mm.")
    above_soffit: Annotated[Dimension, metres(0.025, 0.4)] = Field(
        description="Height of their centroid above the soffit, m."
    )
    modulus: SteelModulus = Field(210_000, description="Modulus Es, MPa.")
    code_limit: Annotated[Positive, _megapascals(50, 230)] | None = Field(
        None,
        description="Stress range allowed in the code check, MPa. Default: NBR 6118's, from 190 up to 16 mm "
        "down to 150 at 40 mm.",
    )

    @property
    def area(self) -> float:
        """As, m²."""
        return self.count * _bar_area(self.diameter_mm)


class Stirrups(Settings):
    """Closed vertical stirrups at the critical section, which is assessed at both ends of the span."""

    at: Annotated[NonNegative, Field(le=100), metres(0.1, 15, or_zero=True)] = Field(
        description="Distance from the support, m."
    )
    diameter_mm: Diameter = Field(description="Diameter, mm.")
    spacing: Annotated[Positive, Field(ge=0.02, le=1), metres(0.05, 0.6)] = Field(
        description="Spacing s along the girder, m."
    )
    legs: Annotated[Count, Field(ge=2, le=12), Plausible(2, 8)] = Field(
        2, description="Legs. The outer two take the torsion."
    )
    truss_model: Literal["I", "II"] = Field("I", description="NBR 6118's truss model.")
    strut_angle: Annotated[Number, Field(ge=30, le=45), Plausible(30, 45, "degrees")] = Field(
        45, description="Strut angle θ, degrees: 45 in model I, 30 to 45 in model II."
    )
    wall: Annotated[Dimension, metres(0.05, 0.5)] | None = Field(
        None, description="Wall he of the equivalent hollow section, m. Default: area / perimeter."
    )
    code_limit: Annotated[Positive, _megapascals(50, 200)] = Field(
        85, description="Stress range allowed in the code check, MPa."
    )

    @property
    def leg_area(self) -> float:
        """The area of one leg per length of girder, m²/m."""
        return _bar_area(self.diameter_mm) / self.spacing

    @model_validator(mode="after")
    def _angle_suits_model(self) -> Self:
        if self.truss_model == "I" and self.strut_angle != 45:
            raise ValueError(
                "truss model I has struts at 45°. Remove 'strut_angle', or set 'truss_model: II'"
            )
        return self


class Barriers(Settings):
    """A barrier along each edge of the deck."""

    width: Annotated[Extra, metres(0.15, 3, or_zero=True)] = Field(
        0.4, description="Width of each, m. The roadway lies between them."
    )
    load: Annotated[
        NonNegative, Field(le=200), Plausible(1, 30, "kN/m", "Give it in kN/m, not in t/m.", or_zero=True)
    ] = Field(5.8, description="Weight of each, kN/m.")


class DeadLoads(Settings):
    """Line loads that replace the computed ones: one value for all girders, or one for each."""

    girder: LineLoads | None = Field(None, description="The girder's own weight g1, kN/m.")
    slab: LineLoads | None = Field(None, description="Slab and barriers g2, kN/m.")
    pavement: LineLoads | None = Field(None, description="Pavement g3, kN/m.")

    @model_validator(mode="after")
    def _have_weight(self) -> Self:
        if self.girder and min(self.girder) <= 0:
            raise ValueError("'girder' must be positive. Give downward loads as positive numbers")
        return self
