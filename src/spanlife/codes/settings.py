"""The settings that ask for a code's check of a detail, and the values that the codes leave open."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from spanlife.bridge.settings import BridgeOptions, DetailOptions
from spanlife.core.plausible import Plausible
from spanlife.core.settings import NonNegative, Positive, Settings, Whole, as_list
from spanlife.damage.settings import ServiceOptions, StressOptions

#: The settings that each code reads.
KEYS_OF_CODES = {
    "en1993_2": ("critical_length", "lambda_1", "lambda_2", "lambda_4", "lambda_max"),
    "aashto": (
        "aashto_impact",
        "cycles_per_truck",
        "truck_lanes",
        "mbe_resistance_factor",
        "mbe_stress_factor",
    ),
}


class CodeOptions(Settings):
    """Which codes check a detail, and with which values."""

    codes: Annotated[list[Literal["en1993_2", "aashto"]], BeforeValidator(as_list)] = Field(
        [],
        description="en1993_2, aashto or both. Each is checked on its own code's curve among `curves`.",
    )
    critical_length: Annotated[Positive, Plausible(1, 300, "m")] | None = Field(
        None, description="EN 1993-2: the length L for λ1 and λmax, in m. Default: from the spans and `at`."
    )
    lambda_1: Annotated[Positive, Plausible(1.5, 4)] | None = Field(
        None,
        description="EN 1993-2: λ1. Needed outside 10 to 80 m, for a reaction, and with a file of ordinates.",
    )
    lambda_2: Annotated[Positive, Plausible(0.3, 2.5)] | None = Field(
        None, description="EN 1993-2: λ2, at every ADTT. Default: from the traffic's lorries."
    )
    lambda_4: Annotated[Positive, Plausible(1, 2)] | None = Field(
        None, description="EN 1993-2: λ4. Default: from the lorries and shares of the other lanes."
    )
    lambda_max: Annotated[Positive, Plausible(1.8, 5)] | None = Field(
        None, description="EN 1993-2: λmax. Default: the code's; where it gives none, λ is not capped."
    )
    aashto_impact: (
        Annotated[NonNegative, Plausible(0.1, 0.75, "", "Give a fraction: 0.15 adds 15%.")] | None
    ) = Field(None, description="AASHTO: the fatigue truck's dynamic load allowance. Default: 0.15.")
    cycles_per_truck: Annotated[Positive, Plausible(1, 5)] | None = Field(
        None,
        description="AASHTO: n. Default: 1, or 1.5 near an inner support; with a file of ordinates, as the "
        "fatigue truck causes them.",
    )
    truck_lanes: Annotated[Whole, Field(ge=1), Plausible(1, 8)] | None = Field(
        None,
        description="AASHTO: the lanes of one direction, for a traffic without lane data. The busiest then "
        "takes 85% of the trucks of two lanes, and 80% of more.",
    )
    mbe_resistance_factor: Annotated[Positive, Plausible(1, 3)] | None = Field(
        None, description="Manual for Bridge Evaluation: R_R. Default: 1, for the minimum life."
    )
    mbe_stress_factor: Annotated[Positive, Plausible(0.85, 1.2)] | None = Field(
        None, description="Manual for Bridge Evaluation: Rs. Default: 1."
    )

    @model_validator(mode="after")
    def _has_its_code(self) -> Self:
        for code, keys in KEYS_OF_CODES.items():
            for key in keys:
                if getattr(self, key) is not None and code not in self.codes:
                    raise ValueError(f"'{key}' is for the check by {code}. Add that to 'codes', or remove it")
        return self


class CheckedBridge(ServiceOptions, BridgeOptions):
    """All that a code check reads of a bridge."""


class CheckedDetail(CodeOptions, StressOptions, DetailOptions):
    """All that a code check reads of a detail."""
