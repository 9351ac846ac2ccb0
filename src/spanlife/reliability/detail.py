"""The reliability stage of a detail: from its loading and its curves to β."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from spanlife.core.findings import Findings
from spanlife.core.table_spec import Row
from spanlife.cycles.loading import Loading
from spanlife.damage.sampling_error import sampling_error
from spanlife.damage.settings import ServiceOptions, StressOptions
from spanlife.damage.size_effect import with_size_effect
from spanlife.reliability.assessment import Assessment, LimitState
from spanlife.reliability.distributions import Lognormal
from spanlife.reliability.fitted_curve import assess_fitted, removable_share
from spanlife.reliability.horizon import Horizon
from spanlife.reliability.inspections.crack import is_welded
from spanlife.reliability.inspections.settings import Inspection, check_inspections
from spanlife.reliability.inspections.updating import InspectionRecord
from spanlife.reliability.integral import IntegratedAssessment
from spanlife.reliability.judgement import Judgement
from spanlife.reliability.limit_states import FixedCurve, fitted_curve_state
from spanlife.reliability.parameters import known_parameters
from spanlife.reliability.rows import (
    NO_CURVE,
    NO_TRAFFIC,
    advice_findings,
    finite,
    index_findings,
    rows_without_index,
)
from spanlife.reliability.settings import ReliabilityOptions
from spanlife.reliability.spectrum_damage import SpectrumDamage
from spanlife.reliability.tables import RELIABILITY, UNCERTAINTY
from spanlife.resistance.curve import CurveDraws, SNCurve
from spanlife.resistance.design_curve import DesignCurve


def detail_reliability(
    loading: Loading,
    curves: Iterable[DesignCurve],
    stress: StressOptions,
    service: ServiceOptions,
    options: ReliabilityOptions,
    seed: int,
    inspections: Sequence[Inspection] = (),
    explained: bool = True,
) -> Findings:
    """Assess one detail on each of its curves, at each ADTT.

    Unless it is to be `explained`, the result has only the table `reliability`, without the columns that no
    verdict depends on, and the inspection plans. Its numbers and caveats are the same.
    """
    findings, exposure = Findings(), loading.exposure
    check_inspections(inspections, service.years_served)
    damage = SpectrumDamage(loading.spectrum.ranges * stress.stress_per_effect, loading.spectrum.counts)
    for design in {one.name: with_size_effect(one, stress) for one in curves}.values():
        if design.curve is None:
            rows = rows_without_index(NO_CURVE, design.message, exposure, service, options)
            findings.add(RELIABILITY, rows, curve=design.name)
            continue
        if obstacle := exposure.obstacle(service.adtt):
            rows = rows_without_index(NO_TRAFFIC, obstacle.text, exposure, service, options)
            findings.add(RELIABILITY, rows, curve=design.name)
            continue
        horizon = Horizon.of(service, exposure)
        assessment, paper = _assess(design, damage, horizon, options, seed)
        inspected = InspectionRecord(tuple(inspections), stress.thickness_mm, is_welded(design.name, stress))
        judgements = [Judgement(assessment, case, inspected) for case in horizon.cases]
        assumed = _assumptions(design.draws or design.curve, options)
        findings.include(index_findings(judgements, paper if explained else None, assumed, curve=design.name))
        if design.name not in stress.compare:
            record = sampling_error(loading, design.curve, stress.stress_per_effect, bool(service.adtt))
            findings.include(advice_findings(judgements, record, explained, curve=design.name))
        if explained and design.draws:
            known = replace(
                assessment, state=fitted_curve_state(known_parameters(design.draws), damage, options)
            )
            findings.add(UNCERTAINTY, finite(_uncertainty_rows(assessment, known)), curve=design.name)
    return findings


def _assess(
    design: DesignCurve,
    damage: SpectrumDamage,
    horizon: Horizon,
    options: ReliabilityOptions,
    seed: int,
) -> tuple[Assessment, LimitState]:
    """The assessment, and the limit state with the paper's settings, which have no factor on stress."""
    if design.curve and not design.draws:
        limit = FixedCurve.of(damage.on_curve(design.curve), options)
        paper = replace(limit, stress_factor=Lognormal(0, 0))
        return IntegratedAssessment(limit.state, horizon, options, seed, limit), paper.state
    parameters, assessment = assess_fitted(design, damage, horizon, options, seed)
    return assessment, fitted_curve_state(parameters, damage, options.model_copy(update={"stress_cv": 0.0}))


def _uncertainty_rows(fitted: Assessment, known: Assessment) -> list[Row]:
    if fitted.weighted is None:
        return []
    life_05, _, life_95 = map(fitted.horizon.ages, fitted.life_scales)
    known_05, _, known_95 = map(known.horizon.ages, known.life_scales)
    return [
        {
            "adtt": adtt,
            "beta_exact": fitted.design.beta[case],
            "beta_known_curve": known.design.beta[case],
            "life_05": life_05[case],
            "life_95": life_95[case],
            "life_05_known_curve": known_05[case],
            "life_95_known_curve": known_95[case],
            "removable_share": removable_share(fitted, known),
        }
        for case, adtt in enumerate(fitted.horizon.adtts)
    ]


def _assumptions(curve: SNCurve | CurveDraws, options: ReliabilityOptions) -> str:
    both = (
        f"Lognormal factor on stress with a CV of {options.stress_cv:g}; "
        f"Miner sum at failure with a CV of {options.miner_cv:g}"
    )
    if isinstance(curve, CurveDraws):
        return f"{both}; the fitted line holds at all stresses."
    median = (
        "the curve"
        if curve.probability == 0.5
        else f"a median {options.median_offset:g} such deviations above the curve"
    )
    return f"{both}; a standard deviation of {options.scatter:g} in log10 N about {median}."
