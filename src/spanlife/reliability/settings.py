"""The key `reliability:` of config.yaml."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from spanlife.core.plausible import NotPhysical, Plausible
from spanlife.core.settings import Number, Positive, Settings, Whole


def _plain_number(value: object) -> object:
    """A quoted 1e4 is text, which pydantic does not take for a whole number."""
    try:
        return float(value) if isinstance(value, str) else value
    except ValueError:
        return value


Spread = Annotated[Number, Field(ge=0, le=1)]
#: ISO 13822's targets for fatigue over 50 years, as Carneiro et al. quote them.
TARGET_BETA, INSPECTABLE_TARGET_BETA = 3.1, 2.3
_AN_INDEX = Plausible(1.2, 5.5, hint="Give the index β, such as 3.1, and not a probability of failure.")


def _variation(low: float, high: float, or_zero: bool = True) -> Plausible:
    return Plausible(
        low, high, hint="Give the standard deviation over the mean: 0.1 for 10%.", or_zero=or_zero
    )


class VariableOptions(Settings):
    """A change to one random variable of a deck. Keys left out keep their value."""

    distribution: Literal["normal", "lognormal"] | None = Field(None, description="Its distribution.")
    bias: Annotated[Positive, Plausible(0.7, 1.5, hint="Give a ratio: 1.05 for 5% more.")] | None = Field(
        None, description="Its mean divided by its nominal value."
    )
    cv: Annotated[Spread, _variation(0.005, 0.5)] | None = Field(
        None, description="Its standard deviation divided by its mean; 0 fixes it."
    )


class ReliabilityOptions(Settings):
    """The target, the sampling and the assumed uncertainties."""

    target: Annotated[Number, Field(gt=0, le=8), _AN_INDEX] | None = Field(
        None, description="Target β over the design life. Default: 3.1, or 2.3 if `inspectable`."
    )
    inspectable: bool = Field(
        False, description="Whether the details can be inspected, which lowers the default target to 2.3."
    )
    draws: (
        Annotated[Whole, Field(ge=10, le=200_000), BeforeValidator(_plain_number), NotPhysical()] | None
    ) = Field(
        None,
        description="Latin hypercube draws for the lognormal fit behind `beta`. Default: as many as bring "
        "its standard error to 0.01. Carneiro et al. use 50. `beta_exact` does not depend on it.",
    )
    stress_cv: Annotated[Spread, _variation(0.02, 0.4)] = Field(
        0.10,
        description="Coefficient of variation of a lognormal factor on stress, of mean 1, for the "
        "uncertainty of traffic and structural model. Assumed; Carneiro et al. use 0.",
    )
    miner_cv: Annotated[Number, Field(ge=0.01, le=1), _variation(0.1, 0.7, or_zero=False)] = Field(
        0.30,
        description="Coefficient of variation of the Miner sum at failure, lognormal of mean 1. Assumed. "
        "Not used for decks, whose Weibull capacity includes it.",
    )
    scatter: Annotated[
        Spread, Plausible(0.05, 0.4, hint="Give it in log10 N, not in ln N.", or_zero=True)
    ] = Field(
        0.20,
        description="Standard deviation of log10 N about a catalogue or user's curve. Assumed. "
        "A fitted curve brings its own.",
    )
    median_offset: Annotated[
        Number, Field(ge=0, le=5), Plausible(1, 3, "standard deviations", or_zero=True)
    ] = Field(
        2.0,
        description="By how many standard deviations the median life lies above a characteristic catalogue "
        "or user's curve. Assumed. A median curve is not shifted.",
    )
    variables: dict[str, VariableOptions] = Field(
        default_factory=dict,
        description="Decks: changes to the random variables, by name, such as `{fc: {cv: 0.15}}`.",
    )
    variables_file: str | None = Field(
        None,
        description="Decks: a YAML file of such changes, laid out like the shipped "
        "`resources/reliability/variables.yaml`. `variables` overrides it.",
    )
    compare_with: Literal["carneiro_limited", "carneiro_complete"] | None = Field(
        None,
        description="Decks: show the indexes that Carneiro et al. publish for this prestress level beside "
        "those computed here.",
    )

    @property
    def target_beta(self) -> float:
        if self.target is not None:
            return self.target
        return INSPECTABLE_TARGET_BETA if self.inspectable else TARGET_BETA
