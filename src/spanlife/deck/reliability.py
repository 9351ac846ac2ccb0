"""The reliability stage of a deck: β of its tendons, bars and stirrups (Carneiro et al. 2021, 5.2)."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from spanlife.core.caveat import Caveat
from spanlife.core.exposure import Exposure
from spanlife.core.findings import Findings
from spanlife.core.table_spec import Row
from spanlife.damage.settings import ServiceOptions
from spanlife.deck.compression import coarsened
from spanlife.deck.effects import DeckEffects
from spanlife.deck.limit_states import MEDIAN_CURVES, Member
from spanlife.deck.model import deck_girders
from spanlife.deck.published import comparison_rows
from spanlife.deck.record import SteelRecord
from spanlife.deck.settings import Deck
from spanlife.deck.tables import PUBLISHED_INDEXES, RELIABILITY_GIRDERS
from spanlife.reliability.horizon import Horizon
from spanlife.reliability.inspections.settings import check_inspections
from spanlife.reliability.inspections.updating import InspectionRecord
from spanlife.reliability.judgement import Judgement
from spanlife.reliability.rows import NO_TRAFFIC, advice_findings, finite, index_findings, rows_without_index
from spanlife.reliability.sampled import SampledAssessment
from spanlife.reliability.sampling.hypercube import Variable
from spanlife.reliability.settings import ReliabilityOptions
from spanlife.reliability.tables import RELIABILITY

#: A steel's damage grows with stress alike in all draws, so a few hundred of them give its stress margin.
RESTRESSED_DRAWS = 512


def deck_reliability(
    deck: Deck,
    effects: DeckEffects,
    exposure: Exposure,
    variables: Mapping[str, Variable],
    service: ServiceOptions,
    options: ReliabilityOptions,
    seed: int,
) -> Findings:
    """Assess each of a deck's steels in every girder, at each ADTT."""
    findings = Findings()
    check_inspections(deck.inspections, service.years_served)
    if obstacle := exposure.obstacle(service.adtt):
        rows = rows_without_index(NO_TRAFFIC, obstacle.text, exposure, service, options)
        for component in deck.components:
            findings.add(RELIABILITY, rows, detail=component, curve=MEDIAN_CURVES[component])
        return findings
    girders = list(zip(deck_girders(deck, effects.span), map(coarsened, effects.girders), strict=True))
    for component in deck.components:
        members = [Member(*girder, component, variables) for girder in girders]
        _assess_component(findings, members, exposure, Horizon.of(service, exposure), options, seed)
    if options.compare_with and not findings.tables[PUBLISHED_INDEXES.name]:
        text = (
            f"compare_with: {options.compare_with} is published for 50 years at ADTT 2500, 5000 and 7500. "
            "This bridge has none of those cases, so nothing is compared."
        )
        findings.caveats.append(Caveat.warning("nothing_to_compare", text))
    return findings


def _assess_component(
    findings: Findings,
    members: list[Member],
    exposure: Exposure,
    horizon: Horizon,
    options: ReliabilityOptions,
    seed: int,
) -> None:
    states = [member.limit_state(options.stress_cv, "governing", seed) for member in members]
    assessments = _refined(
        [
            SampledAssessment(
                state, horizon, options, seed, screening=True, restressed_draws=RESTRESSED_DRAWS
            )
            for state in states
        ]
    )
    governing = [_governing(assessments, case) for case in horizon.cases]
    for at, (member, assessment) in enumerate(zip(members, assessments, strict=True)):
        cases = [case for case, girder in enumerate(governing) if girder == at]
        findings.add(RELIABILITY_GIRDERS, finite(_girder_rows(assessment, cases)), **member.labels)
        if cases:
            _add_governing(findings, member, exposure, assessment, cases)


def _add_governing(
    findings: Findings, member: Member, exposure: Exposure, assessment: SampledAssessment, cases: list[int]
) -> None:
    """Add the full results of a member, at the ADTTs for which it governs."""
    options, seed = assessment.options, assessment.seed
    paper = replace(assessment, state=member.limit_state(0.0, "paper", seed), screening=True)
    service, inspected = assessment.horizon.service, tuple(member.girder.deck.inspections)
    judgements = [Judgement(assessment, case, InspectionRecord(inspected, embedded=True)) for case in cases]
    assumed = f"Lognormal factor on stress with a CV of {options.stress_cv:g}."
    own = index_findings(judgements, paper.state, assumed, **member.labels)
    record = SteelRecord(member.girder, member.effects, member.component).sampling_error(exposure, service)
    findings.include(own)
    findings.include(advice_findings(judgements, record, by_year=True, **member.labels))
    if options.compare_with:
        between = [paper, replace(paper, state=member.limit_state(options.stress_cv, "paper", seed))]
        rows = dict(zip(cases, own.tables[RELIABILITY.name], strict=True))
        compared = comparison_rows(options.compare_with, member.component, rows, between)
        findings.add(PUBLISHED_INDEXES, finite(compared), **member.labels)


def _refined(assessments: list[SampledAssessment]) -> list[SampledAssessment]:
    """Sample fully each girder that may govern at some ADTT."""
    cases = assessments[0].horizon.cases
    low, high = np.array([[one.bounds(case) for case in cases] for one in assessments]).transpose(2, 0, 1)
    may_govern = (low <= high.min(axis=0)).any(axis=1)
    return [
        replace(one, screening=False) if may and one.weighted else one
        for one, may in zip(assessments, may_govern, strict=True)
    ]


def _governing(assessments: list[SampledAssessment], case: int) -> int:
    """The girder with the lowest `beta_exact`. One without that number counts with its lower bound."""

    def lowest(at: int) -> tuple[bool, float]:
        one = assessments[at]
        return one.screening, one.design.beta[case] if one.design.converged[case] else one.bounds(case)[0]

    return min(range(len(assessments)), key=lowest)


def _girder_rows(assessment: SampledAssessment, governing_cases: list[int]) -> list[Row]:
    horizon = assessment.horizon
    beta, error = assessment.fitted_beta(horizon.design_scales), assessment.fitted_error()
    return [
        {
            "adtt": adtt,
            "governing": case in governing_cases,
            "beta": beta[case],
            "beta_error": error[case],
            "beta_exact": assessment.design.beta[case],
            "beta_exact_error": assessment.design.error[case],
            "verdict": assessment.verdict(case),
        }
        for case, adtt in enumerate(horizon.adtts)
    ]
