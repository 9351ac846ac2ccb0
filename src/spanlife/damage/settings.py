"""Settings that turn counted cycles into damage and life."""

from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from spanlife.bridge.settings import WeldOptions
from spanlife.core.plausible import Plausible
from spanlife.core.settings import Names, NonNegative, Number, Positive, Settings, as_list


def _yearly_fraction(value: float) -> float:
    if not -0.2 <= value <= 0.2:
        raise ValueError(
            f"{value:g} would be {value:.0%} a year. Give a fraction from -0.2 to 0.2: 0.02 is 2%"
        )
    return value


def _at_least_one(value: float) -> float:
    if value < 1:
        raise ValueError(f"a partial factor of {value:g} would lengthen the life. Give 1 or more")
    return value


Growth = Annotated[
    Number, AfterValidator(_yearly_fraction), Plausible(-0.03, 0.1, "", "Give a fraction: 0.02 is 2% a year.")
]
PartialFactor = Annotated[
    Number, AfterValidator(_at_least_one), Plausible(1, 2, "", "Give a factor such as 1.35.")
]
Adtt = Annotated[
    Positive,
    Plausible(25, 50_000, "trucks a day", "Write it without a thousands point: 1.500 is read as 1.5."),
]
Age = Annotated[
    NonNegative,
    Plausible(1, 200, "years", "Give the bridge's age, not the year in which it opened.", or_zero=True),
]
DesignLife = Annotated[
    Positive, Plausible(10, 300, "years", "Give the years from the opening, not a calendar year.")
]
#: For a moment, the range's ends are section moduli of 10 m³ and of 20 cm³.
StressPerEffect = Annotated[
    Positive,
    Plausible(1e-4, 50, "MPa per kNm or kN", "For a moment it is 1000 over the section modulus in cm³."),
]


class ServiceOptions(Settings):
    """How much traffic a bridge carries, and for how long."""

    adtt: Annotated[list[Adtt], BeforeValidator(as_list)] = Field(
        [],
        description="Trucks a day in all lanes together, today; one result for each. Default: as recorded.",
    )
    traffic_growth: Growth = Field(
        0.0, description="Yearly growth of the number of trucks from today on, as a fraction: 0.02 is 2%."
    )
    past_growth: Growth = Field(
        0.0,
        description="Yearly growth during the years already served. With 0, they all had today's traffic.",
    )
    years_served: Age = Field(0.0, description="Years for which the bridge has carried traffic.")
    design_life: DesignLife = Field(50.0, description="Years, from the opening, that the bridge should last.")
    load_factor: PartialFactor = Field(1.0, description="Partial factor γFf: multiplies the stress ranges.")
    strength_factor: PartialFactor = Field(
        1.0, description="Partial factor γMf: divides the curve's stresses."
    )

    @property
    def required_life(self) -> float:
        """The age at which a bridge is judged: its design life or today, whichever is later."""
        return max(self.design_life, self.years_served)


class StressOptions(WeldOptions):
    """From a detail's load effect to its damage."""

    stress_per_effect: StressPerEffect = Field(description="Stress in the detail: MPa per kNm, or per kN.")
    curves: Names = Field(
        min_length=1, description="S-N curves: your own, the catalogue's, or DATASET/METHOD for a fitted one."
    )
    compare: Names = Field(
        [], description="Curves whose life and β are given for comparison. They do not decide the verdict."
    )
    thickness_mm: Annotated[Positive, Plausible(3, 200, "mm", "Give the plate's thickness in mm.")] | None = (
        Field(
            None,
            description="The thickness of the plate that would crack, in mm, for inspections and the size "
            "effect.",
        )
    )
    size_effect: bool | None = Field(
        None,
        description="Whether a plate above 25 mm has (25/t)^0.2 of the curves' strength, as in EN 1993-1-9. "
        "Default: on that code's curves for direct stress, and on no others.",
    )

    @property
    def deciding_curves(self) -> list[str]:
        """The curves on which the detail must pass."""
        return [name for name in self.curves if name not in self.compare]

    @model_validator(mode="before")
    @classmethod
    def _compared_curves_are_assessed(cls, values: Any) -> Any:
        """They join `curves`, so that every stage treats them like the others."""
        if not isinstance(values, dict):
            return values
        curves, compare = (as_list(values.get(key)) for key in ("curves", "compare"))
        if not (isinstance(curves, list) and isinstance(compare, list)):
            return values
        return values | {"curves": curves + [name for name in compare if name not in curves]}

    @model_validator(mode="after")
    def _has_a_deciding_curve(self) -> Self:
        if not self.deciding_curves:
            raise ValueError("every curve is only compared, so none decides. Take one out of compare")
        return self

    @model_validator(mode="after")
    def _has_thickness(self) -> Self:
        if self.size_effect and self.thickness_mm is None:
            raise ValueError("size_effect needs the plate's thickness. Add thickness_mm")
        return self
