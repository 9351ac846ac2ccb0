"""Inspections, past and planned, are written out as rows of the result tables."""

import math
from dataclasses import replace
from typing import Any

from spanlife.core.findings import Findings
from spanlife.core.table_spec import Row
from spanlife.reliability.assessment import BELOW, UNDECIDED
from spanlife.reliability.inspections.plans import (
    LONGEST_PLAN,
    Plan,
    future_ages,
    plan_with,
    planned_methods,
)
from spanlife.reliability.inspections.settings import Inspection
from spanlife.reliability.inspections.updating import UpdatedLife
from spanlife.reliability.judgement import Judgement
from spanlife.reliability.tables import INSPECTION_PLANS, INSPECTION_YEARS


def inspection_findings(judgement: Judgement, by_year: bool, **labels: Any) -> Findings:
    """The plans of a case that does not pass and has a crack to find; and β `by_year`, to be plotted."""
    findings, life, target = Findings(), judgement.life, judgement.target
    if life is None or not (life.record.inspections or life.record.crack_path):
        return findings
    life, plans = replace(life, ages=future_ages(life)), []
    if (
        judgement.verdict in (BELOW, UNDECIDED)
        and life.record.crack_path
        and 1 < len(life.ages) < LONGEST_PLAN
    ):
        methods = planned_methods(life)
        distinct = {one.detection: one for one in methods}
        found = {detection: plan_with(life, one, target) for detection, one in distinct.items()}
        plans = [(one, found[one.detection]) for one in methods]
        findings.add(INSPECTION_PLANS, [_plan_row(*pair) for pair in plans], target=target, **labels)
    best = max(
        (pair for pair in plans if pair[1].interval), key=lambda pair: pair[1].interval or 0, default=None
    )
    if by_year and (best or life.record.inspections):
        findings.add(INSPECTION_YEARS, _year_rows(life, best), target=target, **labels)
    return findings


def _plan_row(inspection: Inspection, plan: Plan) -> Row:
    notes = [] if plan.interval else ["No interval keeps β at its target; β is that of yearly inspections."]
    after = plan.interval_after_inspection
    if after == math.inf:
        notes.append("One inspection today that finds no crack would bring β to its target.")
    elif after and after > (plan.interval or 0):
        years = "year" if after == 1 else f"{after:g} years"
        notes.append(f"If an inspection today finds no crack, one every {years} is enough.")
    return {
        "method": inspection.name,
        "conditions": "own" if inspection.pod else inspection.conditions,
        "interval_years": plan.interval,
        "beta": float(plan.betas[-1]),
        "interval_after_inspection": after,
        "note": " ".join(notes),
    }


def _year_rows(life: UpdatedLife, planned: tuple[Inspection, Plan] | None) -> list[Row]:
    past = sorted(life.record.inspections, key=lambda one: one.age)
    future: list[Row] = [
        {"years": age, "beta_updated": float(beta) if past else None}
        for age, beta in zip(life.ages, life.beta_at(life.ages), strict=True)
    ]
    if planned:
        inspection, plan = planned
        for row, beta in zip(future, plan.betas, strict=True):
            row["beta_planned"] = float(beta)
        for row in future[(plan.interval or 1) - 1 : -1 : plan.interval]:
            row |= {"inspection": "planned", "method": inspection.name}
    return [{"years": one.age, "inspection": "past", "method": one.name} for one in past] + future
