"""The key `reliability:` of config.yaml."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from spanlife.core.settings import Number, Positive, Settings, Whole


def _plain_number(value: object) -> object:
    """A quoted 1e4 is text, which pydantic does not take for a whole number."""
    try:
        return float(value) if isinstance(value, str) else value
    except ValueError:
        return value


Spread = Annotated[Number, Field(ge=0, le=1)]


class VariableOptions(Settings):
    """A change to one random variable of a deck. Keys left out keep their value."""

    distribution: Literal["normal", "lognormal"] | None = Field(None, description="Its distribution.")
    bias: Positive | None = Field(None, description="Its mean divided by its nominal value.")
    cv: Spread | None = Field(None, description="Its standard deviation divided by its mean; 0 fixes it.")


class ReliabilityOptions(Settings):
    """The target, the sampling and the assumed uncertainties."""

    target: Annotated[Number, Field(gt=0, le=8)] | None = Field(
        None, description="Target β over the design life. Default: 3.1, or 2.3 if `inspectable`."
    )
    inspectable: bool = Field(
        False, description="Whether the details can be inspected, which lowers the default target to 2.3."
    )
    draws: Annotated[Whole, Field(ge=10, le=200_000), BeforeValidator(_plain_number)] | None = Field(
        None,
        description="Latin hypercube draws for the lognormal fit behind `beta`. Default: as many as bring "
        "its standard error to 0.01. Carneiro et al. use 50. `beta_exact` does not depend on it.",
    )
    stress_cv: Spread = Field(
        0.10,
        description="Coefficient of variation of a lognormal factor on stress, of mean 1, for the "
        "uncertainty of traffic and structural model. Assumed; Carneiro et al. use 0.",
    )
    miner_cv: Annotated[Number, Field(ge=0.01, le=1)] = Field(
        0.30,
        description="Coefficient of variation of the Miner sum at failure, lognormal of mean 1. Assumed. "
        "Not used for decks, whose Weibull capacity includes it.",
    )
    scatter: Spread = Field(
        0.20,
        description="Standard deviation of log10 N about a catalogue or user's curve. Assumed. "
        "A fitted curve brings its own.",
    )
    median_offset: Annotated[Number, Field(ge=0, le=5)] = Field(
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
        """The targets are those of ISO 13822 for fatigue over 50 years, as Carneiro et al. quote them."""
        if self.target is not None:
            return self.target
        return 2.3 if self.inspectable else 3.1
