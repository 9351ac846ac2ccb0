"""Says what would change a detail's verdict: lower stresses, an earlier end of service, or inspections."""

import math
from collections.abc import Iterator

from spanlife.core import numbers
from spanlife.core.numbers import finite, known
from spanlife.results.criteria import Evidence
from spanlife.results.scope import grouped

DOUBTED = "Mend the cause of each doubt, or check it and list its code under `accept:`."


def of_failure(detail: Evidence) -> Iterator[str]:
    """Each figure is rounded to the safe side."""
    if known(margin := detail.stress_margin) and 0 < margin < 1:
        yield f"It would pass with stresses {min(math.ceil(100 * (1 - margin)), 99)}% lower."
    if finite(age := detail.passes_until):
        yield (
            f"Life and β suffice until an age of {_years(age)}."
            if age >= 1
            else "It fails in its first year."
        )
    intervals = {
        method: min(row["interval_years"] for row in rows)
        for method, rows in grouped(detail.plans, "method").items()
        if all(known(row["interval_years"]) for row in rows)
    }
    if intervals:
        plans = ", or ".join(f"{method} every {_years(years)}" for method, years in intervals.items())
        yield f"Inspections would hold β at its target: {plans}."
    elif detail.plans:
        yield "No inspections would hold β at its target."


def of_pass(detail: Evidence) -> Iterator[str]:
    if finite(margin := detail.stress_margin) and margin >= 1:
        reserve = math.floor(100 * (margin - 1))
        yield (
            f"It would still pass with stresses {reserve:,}% higher."
            if reserve
            else "It has no stress to spare."
        )
    if finite(age := detail.passes_until):
        yield f"Life and β suffice until an age of {_years(age)}."


def _years(years: float) -> str:
    whole = math.floor(years)
    return f"{numbers.plain(whole)} year{'s' * (whole != 1)}"
