"""The key `inspections:` of a detail or a deck."""

from collections.abc import Iterable
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from spanlife.core.errors import InputError
from spanlife.core.plausible import Plausible
from spanlife.core.settings import Number, Positive, Settings

#: Keys with which a user might record what an inspection found.
_FINDINGS = ("found", "find", "crack", "defect", "result", "outcome", "depth", "length", "size", "repair")


class Detection(Settings):
    """An inspection finds a crack of depth a with the probability 1 − 1 / (1 + (a / x0)^b)."""

    x0_mm: Annotated[Positive, Plausible(0.2, 30, "mm", "Give it in mm.")] = Field(
        description="The depth x0 of a crack that is found half of the time, mm."
    )
    b: Annotated[Positive, Field(le=50), Plausible(0.4, 3)] = Field(
        description="How sharply the probability rises with the depth."
    )


#: Magnetic particles and eddy current, by the conditions of the work (DNV-RP-C210, Table 11-1): x0 and b.
SURFACE_DETECTION = {"good": (0.40, 1.43), "normal": (0.45, 0.90), "bad": (1.16, 0.90)}
SURFACE_METHODS = ("magnetic", "eddy_current")


class Inspection(Settings):
    """One inspection that found no crack."""

    age: Annotated[Number, Plausible(0, 200, "years", "Give the bridge's age, not the year.")] = Field(
        description="The bridge's age at the inspection, in years from the opening."
    )
    method: Literal["visual", "magnetic", "eddy_current"] | None = Field(
        None, description="`visual` shows only that the detail had not failed. Required without `pod`."
    )
    conditions: Literal["good", "normal", "bad"] = Field(
        "normal", description="Access, light and surface, for `magnetic` and `eddy_current`."
    )
    pod: Detection | None = Field(
        None, description="The probability of detection, in place of that of the method and its conditions."
    )

    @property
    def detection(self) -> tuple[float, float] | None:
        """x0 in mm and b. It is None where the inspection finds nothing short of a failure."""
        if self.pod:
            return self.pod.x0_mm, self.pod.b
        return None if self.method == "visual" else SURFACE_DETECTION[self.conditions]

    @property
    def name(self) -> str:
        return self.method or "own"

    @model_validator(mode="before")
    @classmethod
    def _found_nothing(cls, given: Any) -> Any:
        for key in given if isinstance(given, dict) else ():
            if any(word in str(key).lower() for word in _FINDINGS):
                raise ValueError(
                    f"'{key}': only inspections that found no crack can be listed, and they need no such "
                    "key. A cracked detail needs a fracture assessment, which spanlife does not make"
                )
        return given

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        if self.age < 0:
            raise ValueError(
                f"an 'age' of {self.age:g} lies before the opening. Give the years from the opening to "
                "the inspection"
            )
        if not (self.method or self.pod):
            raise ValueError("'method' is required. Give visual, magnetic or eddy_current; or give 'pod'")
        if self.pod and self.conditions != "normal":
            raise ValueError("'pod' replaces 'conditions'. Remove one of them")
        return self


class InspectionOptions(Settings):
    """What inspections have shown of a detail, or of a deck's steels."""

    inspections: list[Inspection] = Field(
        [],
        max_length=200,
        description="Past inspections that found no crack, such as `[{age: 40, method: magnetic}]`. They "
        "give `beta_updated`, which then decides the verdict.",
    )


def check_inspections(inspections: Iterable[Inspection], years_served: float) -> None:
    """Refuse an inspection that has not taken place, and one that would be credited twice."""
    seen = set()
    for one in inspections:
        if one.age > years_served:
            raise InputError(
                f"inspections: the one at an age of {one.age:g} lies in the future, since `years_served` "
                f"is {years_served:g}. List past inspections only, by the bridge's age and not by the "
                "calendar year. Future ones are planned in inspection_plans.csv."
            )
        if (one.age, one.method) in seen:
            raise InputError(
                f"inspections: the {one.name} one at an age of {one.age:g} is listed twice. Remove one: "
                "a second look at once tells little more."
            )
        seen.add((one.age, one.method))
