"""Says what would change a detail's verdict: lower stresses, an earlier end of service, or inspections."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from spanlife.core import numbers
from spanlife.core.numbers import finite, known
from spanlife.core.table_spec import Row
from spanlife.results.criteria import Evidence
from spanlife.results.scope import grouped

DOUBTED = "Mend each doubt, or check it and `accept` its code."
#: Years. A later age says only that fatigue sets no limit.
_BEYOND_PLANNING = 1000
_METHODS = {"magnetic": "magnetic particles", "eddy_current": "eddy current", "own": "your own method"}


class _Interval(NamedTuple):
    years: float
    methods: str


def of_failure(detail: Evidence) -> Iterator[str]:
    """Each figure is rounded to the safe side."""
    if known(margin := detail.stress_margin) and 0 < margin < 1:
        yield f"It would pass with stresses {min(math.ceil(100 * (1 - margin)), 99)}% lower."
    if finite(age := detail.passes_until):
        yield _until(age, detail)
    if detail.plans:
        yield _plan(detail.plans)


def _plan(plans: Sequence[Row]) -> str:
    if best := _longest_interval(plans, "interval_years"):
        return f"Inspection by {best.methods} every {_years(best.years)} would hold β at its target."
    if (best := _longest_interval(plans, "interval_after_inspection")) is None:
        return "No inspections would hold β at its target."
    then = "β meets" if math.isinf(best.years) else f"one every {_years(best.years)} holds β at"
    return f"If an inspection by {best.methods} finds no crack today, {then} its target."


def _longest_interval(plans: Sequence[Row], column: str) -> _Interval | None:
    """A method's interval must do for all of the detail's cases."""
    intervals = {
        method: min(row[column] for row in rows)
        for method, rows in grouped(plans, "method").items()
        if all(known(row.get(column)) for row in rows)
    }
    if not intervals:
        return None
    longest = max(intervals.values())
    methods = [_METHODS.get(method, method) for method, years in intervals.items() if years == longest]
    return _Interval(longest, " or ".join(methods))


def of_pass(detail: Evidence) -> Iterator[str]:
    if finite(margin := detail.stress_margin) and margin >= 1:
        reserve = math.floor(100 * (margin - 1))
        yield (
            f"It would still pass with stresses {numbers.plain(reserve)}% higher."
            if reserve
            else "It has no stress to spare."
        )
    if finite(age := detail.passes_until):
        yield _until(age, detail)


def _until(age: float, detail: Evidence) -> str:
    if age < 1:
        return "It falls short within its first year."
    if detail.shortest and age < detail.shortest.years_served:
        return f"It has fallen short since an age of {_years(age)}."
    suffice = "β suffices" if all(one.inspected for one in detail.cases) else "Life and β suffice"
    if age > _BEYOND_PLANNING:
        return f"{suffice} for over {_years(_BEYOND_PLANNING)}."
    return f"{suffice} until an age of {_years(age)}."


def _years(years: float) -> str:
    whole = math.floor(years)
    return f"{numbers.plain(whole)} year{'s' * (whole != 1)}"
