"""A plan inspects every so many whole years from today. A crack that it finds is repaired in time."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtr

from spanlife.core.arrays import Floats
from spanlife.reliability.inspections.crack import ln_miss
from spanlife.reliability.inspections.settings import SURFACE_METHODS, Inspection
from spanlife.reliability.inspections.updating import UpdatedLife

#: No plan is made for this many years or more. The work grows with their square, and no bridge needs it.
LONGEST_PLAN = 300


@dataclass(frozen=True, eq=False)
class Plan:
    """A plan's β is for a failure that no inspection has caught in time."""

    #: The longest interval that meets the target, in years. If none does, the rest is for yearly inspections.
    interval: int | None
    #: β for a failure by each of `future_ages`, of which the last is the judged age.
    betas: Floats
    #: The interval if an inspection today found nothing; infinite if that one were enough.
    interval_after_inspection: float | None = None


def future_ages(life: UpdatedLife) -> list[float]:
    """Each whole year from today on, and then the judged age."""
    today, last = life.horizon.service.years_served, life.horizon.age
    return [*(today + year for year in range(1, min(math.ceil(last - today), LONGEST_PLAN))), last]


def planned_methods(life: UpdatedLife) -> list[Inspection]:
    """Each method is planned as it was last used on this detail, or else in normal conditions."""
    today = life.horizon.service.years_served
    usual = [Inspection.model_validate({"age": today, "method": method}) for method in SURFACE_METHODS]
    used = sorted((one for one in life.record.inspections if one.detection), key=lambda one: one.age)
    return [one.model_copy(update={"age": today}) for one in {one.name: one for one in usual + used}.values()]


def plan_with(life: UpdatedLife, inspection: Inspection, target: float) -> Plan:
    """Plan inspections like this one. `life` needs a cell's end at each of its `future_ages`."""
    uncaught = _uncaught(life, inspection)
    interval = _longest(uncaught, target)
    betas, past = life.beta_at(future_ages(life), uncaught[(interval or 1) - 1]), life.record.inspections
    if not inspection.age or any(one.age == inspection.age and one.detection for one in past):
        return Plan(interval, betas)
    clear = replace(life, record=replace(life.record, inspections=(*past, inspection)))
    after = math.inf if clear.beta >= target else _longest(_uncaught(clear, inspection), target)
    return Plan(interval, betas, after)


def _uncaught(life: UpdatedLife, inspection: Inspection) -> Floats:
    """The probability of a failure that every inspection misses, for intervals of 1, 2, ... years.

    The shape is (intervals, cells up to the judged age, initial flaws).
    """
    assert inspection.detection and life.record.crack_path
    *years, judged = future_ages(life)
    failing = life.ends <= life.ln_scale(judged)
    ln_used = np.array([life.ln_scale(age) for age in years])[:, None] - life.middles[failing]
    ln_missed = ln_miss(np.exp(np.minimum(ln_used, 0)), life.record.crack_path, inspection.detection)
    ln_missed *= (ln_used < 0)[..., None]  # an inspection after the failure comes too late
    by_interval = [ln_missed[first :: first + 1].sum(axis=0) for first in range(len(years))]
    return life.probabilities[failing] * np.exp(by_interval)


def _longest(uncaught: Floats, target: float) -> int | None:
    meeting = np.flatnonzero(uncaught.sum(axis=(1, 2)) <= ndtr(-target))
    return int(meeting[-1]) + 1 if len(meeting) else None
