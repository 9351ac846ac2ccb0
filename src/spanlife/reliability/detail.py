"""The reliability stage of a detail: from its loading and its curves to β."""

from collections.abc import Iterable
from dataclasses import replace

from spanlife.core.findings import Findings
from spanlife.core.table_spec import Row
from spanlife.cycles.loading import Loading
from spanlife.damage.sampling_error import SamplingError, sampling_error
from spanlife.damage.settings import ServiceOptions
from spanlife.reliability.assessment import Assessment
from spanlife.reliability.fitted_curve import assess_fitted, removable_share
from spanlife.reliability.horizon import Horizon
from spanlife.reliability.limit_states import fitted_curve_state, fixed_curve_state
from spanlife.reliability.parameters import known_parameters
from spanlife.reliability.rows import (
    NO_CURVE,
    NO_TRAFFIC,
    assessment_findings,
    design_rows,
    finite,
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
    stress_per_effect: float,
    service: ServiceOptions,
    options: ReliabilityOptions,
    seed: int,
) -> Findings:
    """Assess one detail on each of its curves, at each ADTT."""
    findings, exposure = Findings(), loading.exposure
    damage = SpectrumDamage(loading.spectrum.ranges * stress_per_effect, loading.spectrum.counts)
    for design in curves:
        if design.curve is None:
            rows = rows_without_index(NO_CURVE, design.message, exposure, service, options)
            findings.add(RELIABILITY, rows, curve=design.name)
        elif obstacle := exposure.obstacle(service.adtt):
            rows = rows_without_index(NO_TRAFFIC, obstacle.text, exposure, service, options)
            findings.add(RELIABILITY, rows, curve=design.name)
        else:
            curve, horizon = design.draws or design.curve, Horizon.of(service, exposure)
            record = sampling_error(loading, design.curve, stress_per_effect, bool(service.adtt))
            findings.include(_curve_findings(design.name, curve, damage, record, horizon, options, seed))
    return findings


def _curve_findings(
    name: str,
    curve: SNCurve | CurveDraws,
    damage: SpectrumDamage,
    record: SamplingError,
    horizon: Horizon,
    options: ReliabilityOptions,
    seed: int,
) -> Findings:
    findings, papers_options = Findings(), options.model_copy(update={"stress_cv": 0.0})
    if isinstance(curve, SNCurve):
        assessment = Assessment(fixed_curve_state(curve, damage, options), horizon, options, seed)
        paper = fixed_curve_state(curve, damage, papers_options)
    else:
        parameters, assessment = assess_fitted(curve, damage, horizon, options, seed)
        paper = fitted_curve_state(parameters, damage, papers_options)
        known = replace(assessment, state=fitted_curve_state(known_parameters(curve), damage, options))
        findings.add(UNCERTAINTY, finite(_uncertainty_rows(assessment, known)), curve=name)
    betas = replace(assessment, state=paper).fifty_draws()
    rows = [row | {"assumed": _assumptions(curve, options)} for row in design_rows(assessment, betas)]
    findings.include(assessment_findings(assessment, dict(enumerate(rows)), record, curve=name))
    return findings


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
