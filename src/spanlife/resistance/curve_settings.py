"""Settings for the user's own S-N curves, and for comparing fits with published curves."""

from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from spanlife.core.plausible import Plausible
from spanlife.core.settings import Names, Number, Positive, Settings, as_list

_SHAPE_KEYS = ("knee_stress", "knee_cycles", "slopes", "cutoff_cycles", "probability")
_CHOICE_KEYS = ("bar_type", "steel_type", "diameter", "mandrel")
# A life below this is a life in millions or thousands of cycles, written without its zeros.
Cycles = Annotated[Positive, Field(ge=1e3, le=1e12)]
Slope = Annotated[
    Positive, Field(ge=1, le=100), Plausible(2, 25, hint="A slope is the m of N = K / stress^m, such as 3.")
]
IN_CYCLES = "Give single cycles, as in 2e6."
KneeCycles = Annotated[Cycles, Plausible(1e5, 1e8, "cycles", IN_CYCLES)]
KneeStress = Annotated[Positive, Plausible(10, 500, "MPa", "Give a stress range in MPa, not in Pa or ksi.")]
CutoffCycles = Annotated[
    Cycles, Plausible(1e7, 1e12, "cycles", "An early cut-off ignores most of the traffic. Codes take 1e8.")
]
IN_MM = "Give it in mm."


def _upper(value: Any) -> Any:
    return value.upper() if isinstance(value, str) else value


class UserCurve(Settings):
    """An entry of ``curves``: either a curve's own numbers, or a choice from the catalogue."""

    knee_stress: KneeStress | None = Field(None, description="Stress range at the first knee, MPa.")
    knee_cycles: Annotated[list[KneeCycles], BeforeValidator(as_list)] | None = Field(
        None, description="Cycles at the knee; a list for several knees. With one slope, any point's cycles."
    )
    slopes: Annotated[list[Slope], BeforeValidator(as_list)] | None = Field(
        None, description="Positive slopes m of N = K / stress^m, from high stress to low."
    )
    cutoff_cycles: CutoffCycles | None = Field(
        None, description="Ranges below the curve's stress at this life do no damage. Default: no cut-off."
    )
    probability: Annotated[Number, Plausible(0.05, 0.5)] = Field(
        0.05, description="What the curve stands for: 0.05 (characteristic) or 0.5 (median)."
    )
    allowed_damage: Annotated[Positive, Plausible(0.1, 1, hint="Codes allow 1 or less.")] | None = Field(
        None, description="The Miner sum at which the nominal life ends. Default: 1, or the catalogue's."
    )
    catalogue: str | None = Field(
        None, description="Instead of numbers: a family or a curve that `spanlife curves` lists."
    )
    bar_type: Literal["straight", "welded", "splice", "tendon"] | None = Field(
        None, description="Chooses within the family. Straightened and bent bars count as straight."
    )
    steel_type: Annotated[Literal["A", "B", "C", "HRCW", "QST"] | None, BeforeValidator(_upper)] = Field(
        None, description="Chooses within the family: A, B or C for TNO's; HRCW or QST for D'Angelo's."
    )
    diameter: Annotated[Positive, Field(ge=1), Plausible(4, 75, "mm", IN_MM)] | None = Field(
        None, description="Bar diameter, mm."
    )
    mandrel: Annotated[Positive, Plausible(10, 2000, "mm", IN_MM)] | None = Field(
        None, description="Mandrel diameter of a bent bar, mm: reduces the stresses by the bent-bar factor."
    )
    source: str = Field("", description="Where the curve comes from, for the report.")

    @model_validator(mode="after")
    def _is_one_kind(self) -> Self:
        given = [key for key in self.model_fields_set if getattr(self, key) is not None]
        if self.catalogue is None:
            if stray := [key for key in _CHOICE_KEYS if key in given]:
                raise ValueError(f"'{stray[0]}' chooses from the catalogue. Add 'catalogue', or remove it")
            self._check_shape()
        elif stray := [key for key in _SHAPE_KEYS if key in given]:
            raise ValueError(
                f"a curve from the catalogue has its own '{stray[0]}'. Remove it, or 'catalogue'"
            )
        elif self.mandrel is not None and (self.diameter is None or self.mandrel < self.diameter):
            raise ValueError("a bent bar needs 'diameter', and a 'mandrel' at least as large, both in mm")
        return self

    def _check_shape(self) -> None:
        if not (self.knee_stress and self.knee_cycles and self.slopes):
            missing = " and ".join(f"'{key}'" for key in _SHAPE_KEYS[:3] if not getattr(self, key))
            raise ValueError(
                f"{missing} must be given, as in {{knee_stress: 100, knee_cycles: 2e6, slopes: [3, 5]}}. "
                "Or choose a published curve with 'catalogue'"
            )
        needed = max(len(self.slopes) - 1, 1)
        if len(self.knee_cycles) != needed:
            raise ValueError(
                f"with {len(self.slopes)} in 'slopes', 'knee_cycles' needs {needed}, and has "
                f"{len(self.knee_cycles)}. Give one slope more than there are knees"
            )
        if any(first >= second for first, second in pairwise(self.knee_cycles)):
            raise ValueError("'knee_cycles' must rise. List the knees from high stress to low")
        if self.cutoff_cycles is not None and self.cutoff_cycles < self.knee_cycles[-1]:
            raise ValueError("'cutoff_cycles' lies before the last of 'knee_cycles'. Raise it, or remove it")
        if self.probability not in (0.05, 0.5):
            raise ValueError("'probability' must be 0.05 for a characteristic curve, or 0.5 for a median one")


class Proposal(Settings):
    """The shape of a code curve, whose height the tests are to decide."""

    knee_cycles: KneeCycles = Field(description="N*, the cycles at the knee.")
    slope: Slope = Field(description="k1, the slope above the knee. Below it, k2 = 2·k1 − 1.")


def _listed(value: Any) -> Any:
    return [value] if isinstance(value, dict) else value


class CompareOptions(Settings):
    """A dataset's keys for the comparison with code curves."""

    compare: Names = Field([], description="Curves to compare with the fits: the catalogue's or your own.")
    proposals: Annotated[list[Proposal], BeforeValidator(_listed)] = Field(
        [], description="Curve shapes for which to find the highest Δσ_Rsk that the tests support."
    )
