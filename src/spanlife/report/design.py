"""What the figures and the page both read from a dataset's tables."""

from spanlife.core.numbers import finite
from spanlife.core.table_spec import Row
from spanlife.resistance.curve import SNCurve
from spanlife.results.scope import Scope


def recommended_method(dataset: Scope) -> str | None:
    return dataset.first("recommendations").get("method")


def design_curve_of(row: Row) -> SNCurve | None:
    """None where the fit is unfit."""
    if not finite(row.get("slope")):
        return None
    knees = (row["knee_cycles"],) if finite(row["knee_cycles"]) else ()
    slopes = (row["slope"], row["slope_below_knee"])[: 1 + len(knees)]
    return SNCurve(row["reference_stress"], row["reference_cycles"], slopes, knees)


def specimen_kind(test: Row) -> str:
    if finite(test.get("prior_stress")):
        return "retest, run-out" if test["runout"] else "retest"
    return "run-out" if test["runout"] else "failure"
