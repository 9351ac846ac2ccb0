"""An assessment is written out as rows of the result tables."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from spanlife.core.arrays import Floats
from spanlife.core.exposure import Exposure
from spanlife.core.findings import Findings
from spanlife.core.table_spec import Row
from spanlife.damage.sampling_error import SamplingError
from spanlife.damage.settings import ServiceOptions
from spanlife.reliability.assessment import Assessment
from spanlife.reliability.caveats import index_caveats, row_note
from spanlife.reliability.lognormal_fit import anderson_darling, probability_paper
from spanlife.reliability.settings import ReliabilityOptions
from spanlife.reliability.tables import (
    PROBABILITY_PAPER,
    RELIABILITY,
    RELIABILITY_SENSITIVITY,
    RELIABILITY_YEARS,
)

NO_CURVE, NO_TRAFFIC = "no curve", "no traffic"


def finite(rows: Iterable[Row]) -> list[Row]:
    """The same rows, with an empty cell for each number that is not finite."""

    def cell(value: Any) -> Any:
        return (float(value) if math.isfinite(value) else None) if isinstance(value, float) else value

    return [{name: cell(value) for name, value in row.items()} for row in rows]


def assessment_findings(
    assessment: Assessment, rows: Mapping[int, Row], record: SamplingError, **labels: Any
) -> Findings:
    """The tables and caveats that go with `rows`, which are those of `design_rows` by their case.

    `record` is the sampling error of the recorded damage.
    """
    findings, horizon = Findings(), assessment.horizon
    findings.add(RELIABILITY, finite(rows.values()), **labels)
    subject = {name: labels.get(name) for name in ("detail", "curve")}
    for case, row in rows.items():
        adtt = horizon.adtts[case]
        findings.add(RELIABILITY_YEARS, finite(_year_rows(assessment, case)), adtt=adtt, **labels)
        findings.caveats += [
            one.about(adtt=adtt, **subject) for one in index_caveats(assessment, case, row, record)
        ]
        if case == horizon.busiest:
            influences = [influence._asdict() for influence in assessment.influences(case)]
            findings.add(RELIABILITY_SENSITIVITY, finite(influences), adtt=adtt, **labels)
            findings.add(PROBABILITY_PAPER, finite(_paper_rows(assessment, case)), adtt=adtt, **labels)
    return findings


def rows_without_index(
    verdict: str, reason: str, exposure: Exposure, service: ServiceOptions, options: ReliabilityOptions
) -> list[Row]:
    """A row for each ADTT, where the tests give no curve or the traffic gives no annual damage."""
    row = {"years": service.required_life, "target": options.target_beta, "verdict": verdict, "note": reason}
    adtts = service.adtt if service.adtt and exposure.adtt is not None else [exposure.adtt]
    return [row | {"adtt": adtt, "beta": None, "beta_exact": None} for adtt in adtts]


def design_rows(assessment: Assessment, paper: tuple[Floats, Floats]) -> list[Row]:
    """One row per ADTT at the judged age. `paper` is β with the paper's settings, and its error."""
    horizon, target, ln_damage = assessment.horizon, assessment.options.target_beta, assessment.sample
    beta, error = assessment.fitted_beta(horizon.design_scales), assessment.fitted_error()
    target_years = assessment.target_years()
    life_05, life_50, life_95 = map(horizon.ages, assessment.life_scales)
    statistic, p_value = anderson_darling(ln_damage)
    rows = []
    for case, adtt in enumerate(horizon.adtts):
        row = {
            "adtt": adtt,
            "years": horizon.age,
            "beta": beta[case],
            "beta_error": error[case],
            "beta_exact": assessment.design.beta[case],
            "beta_exact_error": assessment.design.error[case],
            "beta_paper": paper[0][case],
            "beta_paper_error": paper[1][case],
            "target": target,
            "verdict": assessment.verdict(case),
            "target_year": target_years[case],
            "life_05": life_05[case],
            "life_50": life_50[case],
            "life_95": life_95[case],
            "draws": len(ln_damage),
            "zero_share": float(np.isinf(ln_damage).mean()),
            **_fit_columns(assessment, case),
            "fit_statistic": statistic,
            "fit_p_value": p_value,
            "capacity_mean": assessment.state.capacity.mean,
            "capacity_std": assessment.state.capacity.std,
        }
        rows.append(row | {"note": row_note(assessment, case, row)})
    return rows


def _fit_columns(assessment: Assessment, case: int) -> Row:
    if assessment.fit is None:
        return dict.fromkeys(("damage_mean", "damage_std"), 0.0 if assessment.weighted is None else None)
    fit = assessment.fit.scaled(assessment.horizon.design_scales[case])
    point = fit.design_point(assessment.state.capacity)
    return {
        "damage_mean": fit.mean,
        "damage_std": fit.std,
        "ln_damage_mean": fit.lognormal.mu,
        "ln_damage_std": fit.lognormal.sigma,
        "design_point": float(point.value),
        "alpha_capacity": float(point.alpha_capacity),
        "alpha_damage": float(point.alpha_damage),
    }


def _year_rows(assessment: Assessment, case: int) -> list[Row]:
    scales = assessment.horizon.yearly_scales[case]
    beta, exact = assessment.fitted_beta(scales), assessment.exact_beta(scales)
    return [
        {
            "years": years,
            "beta": beta[at],
            "beta_exact": exact.beta[at],
            "beta_exact_error": exact.error[at],
            "target": assessment.options.target_beta,
        }
        for at, years in enumerate(assessment.horizon.years)
    ]


def _paper_rows(assessment: Assessment, case: int) -> list[Row]:
    if assessment.fit is None:
        return []
    points = probability_paper(assessment.sample, assessment.fit, assessment.horizon.design_scales[case])
    return [
        {"normal_score": score, "damage": damage, "fitted_damage": fitted}
        for score, damage, fitted in zip(*points, strict=True)
    ]
