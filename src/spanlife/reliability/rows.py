"""An assessment is written out as rows of the result tables."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

from spanlife.core.exposure import Exposure
from spanlife.core.findings import Findings
from spanlife.core.table_spec import Row
from spanlife.damage.sampling_error import SamplingError
from spanlife.damage.settings import ServiceOptions
from spanlife.reliability.assessment import Assessment, LimitState
from spanlife.reliability.caveats import index_caveats, row_note
from spanlife.reliability.inspections.rows import inspection_findings
from spanlife.reliability.judgement import Judgement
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


def index_findings(
    judgements: Sequence[Judgement], paper: LimitState | None, assumed: str, **labels: Any
) -> Findings:
    """The rows of some cases of one assessment.

    `paper` is the limit state with the paper's settings. Without it, only what a verdict needs is found.
    """
    findings, assessment = Findings(), judgements[0].assessment
    explaining = _explaining_columns(assessment, paper) if paper else {}
    for judgement in judgements:
        case = judgement.case
        own = labels | {"adtt": assessment.horizon.adtts[case]}
        row = _index_row(judgement) | {name: values[case] for name, values in explaining.items()}
        row |= {"note": row_note(judgement, row), "assumed": assumed}
        # An infinite margin or age has a meaning: no stress, or no age, brings β down to the target.
        margins = {"stress_margin": judgement.stress_margin, "passes_until": judgement.passes_until}
        findings.add(RELIABILITY, finite([row]), **margins, **own)
        if paper:
            findings.add(RELIABILITY_YEARS, finite(_year_rows(assessment, case)), **own)
        if paper and case == assessment.horizon.busiest:
            influences = [influence._asdict() for influence in assessment.influences(case)]
            findings.add(RELIABILITY_SENSITIVITY, finite(influences), **own)
            findings.add(PROBABILITY_PAPER, finite(_paper_rows(assessment, case)), **own)
    return findings


def advice_findings(
    judgements: Sequence[Judgement], record: SamplingError, by_year: bool, **labels: Any
) -> Findings:
    """The caveats and inspection plans of cases that decide. `record` is the recorded damage's error."""
    findings = Findings()
    for judgement in judgements:
        own = labels | {"adtt": judgement.assessment.horizon.adtts[judgement.case]}
        subject = {name: own.get(name) for name in ("detail", "curve", "adtt")}
        findings.caveats += [caveat.about(**subject) for caveat in index_caveats(judgement, record)]
        findings.include(inspection_findings(judgement, by_year, **own))
    return findings


def rows_without_index(
    verdict: str, reason: str, exposure: Exposure, service: ServiceOptions, options: ReliabilityOptions
) -> list[Row]:
    """A row for each ADTT, where the tests give no curve or the traffic gives no annual damage."""
    row = {"years": service.required_life, "target": options.target_beta, "verdict": verdict, "note": reason}
    adtts = service.adtt if service.adtt and exposure.adtt is not None else [exposure.adtt]
    return [row | {"adtt": adtt, "beta": None, "beta_exact": None} for adtt in adtts]


def _index_row(judgement: Judgement) -> Row:
    assessment, case = judgement.assessment, judgement.case
    return {
        "years": assessment.horizon.age,
        "beta": assessment.fitted_beta(assessment.horizon.design_scales)[case],
        "beta_error": assessment.fitted_error()[case],
        "beta_exact": assessment.design.beta[case],
        "beta_exact_error": assessment.design.error[case],
        "beta_updated": judgement.updated.beta if judgement.updated else None,
        "target": judgement.target,
        "verdict": judgement.verdict,
        "target_year": assessment.target_years[case],
        "zero_share": assessment.zero_share,
        **_fit_columns(assessment, case),
        "capacity_mean": assessment.state.capacity.mean,
        "capacity_std": assessment.state.capacity.std,
    }


def _explaining_columns(assessment: Assessment, paper: LimitState) -> dict[str, Any]:
    """The columns that no verdict depends on, each with a value for every ADTT."""
    count, (statistic, p_value) = len(assessment.horizon.adtts), anderson_darling(assessment.sample)
    beta_paper, beta_paper_error = assessment.fifty_draws(paper)
    life_05, life_50, life_95 = map(assessment.horizon.ages, assessment.life_scales)
    return {
        "beta_paper": beta_paper,
        "beta_paper_error": beta_paper_error,
        "life_05": life_05,
        "life_50": life_50,
        "life_95": life_95,
        "draws": count * [len(assessment.sample)],
        "fit_statistic": count * [statistic],
        "fit_p_value": count * [p_value],
    }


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
