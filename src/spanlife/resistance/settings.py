"""A dataset's options for the statistical methods."""

from typing import Annotated, Literal

from pydantic import Field, field_validator

from spanlife.core.plausible import NotPhysical, Plausible
from spanlife.core.settings import NonNegative, Number, Positive, Settings

_IN_MPA = "Give it in MPa."
#: Design codes use slopes from 3 to 12; tests on plain material and concrete reach 20.
SLOPES = Plausible(1.5, 20, hint="It is m in N ∝ stress^−m, such as 3 for welded details.")


class FitOptions(Settings):
    """Each method reads the options that `methods.METHODS` lists for it, and ignores the others."""

    prior: Literal["welded"] | None = Field(
        None,
        description="`welded` adds the method informed, which borrows slope and scatter from published tests "
        "on welded joints. It does not suit bars, rivets or plain steel.",
    )
    slope: Annotated[Number, SLOPES] | None = Field(
        None,
        description="least_squares: a fixed slope m in N ∝ stress^−m, such as 3 for welded details. "
        "Default: estimated from the tests.",
    )
    knee_cycles: (
        Annotated[Positive, Plausible(1e5, 1e9, "cycles", "Write it in full, such as 2e6.")] | None
    ) = Field(
        None,
        description="least_squares: cycles at the design curve's knee. EN assumes 1e6, or 1e7 for welded "
        "bars. Default: no knee.",
    )
    limit_bounds: Annotated[tuple[Positive, Positive], Plausible(1, 2000, "MPa", _IN_MPA)] | None = Field(
        None,
        description="bilinear_ml and bilinear_bayes: lowest and highest median fatigue limit, MPa. Default: "
        "a quarter of the lowest stress at which a test failed, and the highest tested stress.",
    )
    limit_sigma_bounds: Annotated[
        tuple[Positive, Positive],
        Plausible(0.001, 2, hint="It is a fraction of the limit, not MPa or percent."),
    ] = Field(
        (0.01, 0.5),
        description="bilinear_ml and bilinear_bayes: lowest and highest standard deviation of the "
        "logarithm of the fatigue limit.",
    )
    samples: Annotated[int, NotPhysical()] = Field(
        10_000,
        ge=100,
        le=1_000_000,
        description="bilinear_bayes, and a weak bilinear_ml: Metropolis steps per chain after warm-up. "
        "Chains that have not converged by then are run again, up to 16 times as long.",
    )
    extrapolation_margin: Annotated[Number, Plausible(0.01, 0.5, hint="Write 0.05 for 5%.", or_zero=True)] = (
        Field(
            0.05,
            ge=0,
            le=0.5,
            description="Curved, informed and weak bilinear fits: the share of stress by which the "
            "design line stays below the 5% curve, because real failures at lower stresses come sooner than "
            "a line predicts.",
        )
    )
    confidence: Annotated[Number, Plausible(0.5, 0.9999, hint="Write 0.75 for 75%.")] = Field(
        0.75,
        ge=0.5,
        lt=1,
        description="random_limit: confidence of the lower bound on the 5% quantile; 0.5 gives the plain "
        "estimate.",
    )
    weibull_estimator: Literal["moments", "likelihood"] = Field(
        "likelihood",
        description="weibull: probability-weighted moments of the failures, or censored maximum likelihood.",
    )
    tensile_strength: Annotated[Positive, Plausible(100, 3000, "MPa", _IN_MPA)] | None = Field(
        None, description="stussi: tensile strength Rm, MPa."
    )
    fatigue_limit: Annotated[NonNegative, Plausible(5, 1000, "MPa", _IN_MPA, or_zero=True)] | None = Field(
        None, description="stussi: fatigue limit, MPa. Default: the weibull fit's."
    )

    @field_validator("slope")
    @classmethod
    def _plausible_slope(cls, slope: float | None) -> float | None:
        if slope is not None and not 0.5 <= slope <= 100:
            raise ValueError(
                f"the slope is m in N ∝ stress^−m, from 0.5 to 100, and {slope:g} is not. "
                "Write it as a positive number, such as 3"
            )
        return slope

    @field_validator("limit_bounds", "limit_sigma_bounds")
    @classmethod
    def _ascending(cls, bounds: tuple[float, float] | None) -> tuple[float, float] | None:
        if bounds and bounds[0] >= bounds[1]:
            raise ValueError(f"{bounds[0]:g} is not below {bounds[1]:g}. Write [lowest, highest]")
        return bounds
