"""These settings decide what a file of fatigue tests leaves open."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from spanlife.core.plausible import Plausible
from spanlife.core.settings import Number, Positive, Settings
from spanlife.files.settings import TableOptions

RunoutCycles = Annotated[
    Positive, Plausible(1e5, 1e10, "cycles", "Give single cycles, as in 1e7, whatever the file's multiple.")
]
StressRatio = Annotated[
    Number, Plausible(-5, 0.95, "", "R is the minimum stress over the maximum, as in 0.1.")
]
StressUnit = Annotated[
    Positive, Plausible(1e-6, 250_000, "MPa", "Give the MPa that 1 in the file stands for.")
]
CyclesUnit = Annotated[Positive, Plausible(0.5, 1e7, "cycles", "Give 1000 for a column in thousands.")]


def _changes_the_stress(ratio: float) -> float:
    if ratio == 1:
        raise ValueError("at R = 1 the stress does not change. R is the minimum stress over the maximum")
    return ratio


def _marks(value: Any) -> Any:
    """YAML reads a bare yes or no as a boolean; as a mark, it is the word."""
    values = value if isinstance(value, list | tuple) else [value]
    return [str(one).lower() if isinstance(one, bool) else one for one in values]


class Columns(Settings):
    """Columns by header, by position from 1, or by spreadsheet letter."""

    stress: str | None = Field(default=None, description="The column of stresses.")
    cycles: str | None = Field(default=None, description="The column of lives.")
    runout: str | None = Field(default=None, description="The column that tells run-outs from failures.")
    ratio: str | None = Field(
        default=None, description="The column of stress ratios R, beside maximum stresses."
    )
    minimum: str | None = Field(
        default=None, description="The column of minimum stresses, beside maximum ones."
    )
    prior_stress: str | None = Field(default=None, description="The column with a retest's first stress.")
    prior_cycles: str | None = Field(
        default=None, description="The column with the cycles at that first stress."
    )


class ReadOptions(TableOptions):
    """How files of tests are read. Most are needed only when a message asks for them."""

    columns: Columns = Field(
        default=Columns(),
        description="Which column is which, as in {stress: load, cycles: N, runout: censor}.",
    )
    runout_value: Annotated[list[str], BeforeValidator(_marks)] | None = Field(
        default=None,
        description="What marks a run-out in the run-out column or beside a life: one mark or a list; "
        "'' for an empty cell. Any other mark is then a failure.",
    )
    runout_cycles: RunoutCycles | None = Field(
        default=None, description="A test of this many cycles or more is a run-out, whatever its mark."
    )
    stress_is: Literal["range", "amplitude", "maximum"] | None = Field(
        default=None, description="What the stress column holds. Default: as its header says, else the range."
    )
    stress_ratio: Annotated[StressRatio, AfterValidator(_changes_the_stress)] | None = Field(
        default=None,
        description="R = minimum / maximum stress, for a file that gives only maximum stresses. "
        "Above 1, a positive stress is the size of the largest compression.",
    )
    stress_unit: str | StressUnit | None = Field(
        default=None,
        description="The unit of the stress column (MPa, ksi, ...), or the MPa per unit of it, as for "
        "forces or strains. Default: as its header says, else MPa.",
    )
    cycles_unit: CyclesUnit | None = Field(
        default=None,
        description="Cycles per unit of the cycles column, such as 1000. Default: as its header says.",
    )
    cycles_are: Literal["cycles", "log10", "ln"] | None = Field(
        default=None,
        description="Whether the cycles column holds lives or their logarithms. Default: as its header says.",
    )
    fill_down: bool | None = Field(
        default=None,
        description="Whether an empty stress cell repeats the one above (true) or is no test (false).",
    )
    split_by: str | None = Field(
        default=None,
        description="A column, or 'sheet' or 'file', each of whose values is a series and becomes a dataset. "
        "'none' pools the series without a warning.",
    )
    series: str | None = Field(default=None, description="Read only this series of the `split_by` column.")
