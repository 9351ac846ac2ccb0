"""The reliability of a deck's tendons, bars and stirrups, in every girder (Carneiro et al. 2021, 5.2)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from spanlife.core.paths import resource
from spanlife.deck.damage import Model, recorded_damage, variables_of
from spanlife.deck.effects import DeckEffects, GirderEffects
from spanlife.deck.model import Girder, deck_girders
from spanlife.deck.published import comparison_rows
from spanlife.deck.settings import Deck
from spanlife.deck.steels import THIN_BAR, size_factor
from spanlife.files.yaml_file import load_yaml
from spanlife.reliability.assessment import Assessment, LimitState
from spanlife.reliability.distributions import Weibull
from spanlife.reliability.horizon import Horizon
from spanlife.reliability.rows import Findings, Row, design_rows
from spanlife.reliability.sampling.hypercube import Variable, latin_hypercube, stress_factor
from spanlife.reliability.settings import ReliabilityOptions
from spanlife.resistance.catalogue import catalogue_curve

Floats = NDArray[np.float64]

MEDIAN_CURVES = {"tendons": "crespo_tendons", "bars": "crespo_bars", "stirrups": "crespo_bars"}


def weighted_capacity(damage: Floats, intervals: Sequence[Mapping[str, float]]) -> Weibull:
    """The Weibull with the moments of the intervals' capacities, mixed by their mean share of the damage.

    `damage` has a row per draw and a column per stress interval (Carneiro et al. 2021, section 2.5).
    Without any damage the last interval stands in: that of the lowest stresses, where damage begins.
    """
    damage = damage[damage.sum(axis=1) > 0]
    shares = np.eye(len(intervals))[-1]
    if len(damage):
        shares = (damage / damage.sum(axis=1, keepdims=True)).mean(axis=0)
    means, stds = np.array([(interval["mean"], interval["std"]) for interval in intervals]).T
    mean = shares @ means
    return Weibull.from_moments(mean, np.sqrt(shares @ (stds**2 + (means - mean) ** 2)))


@dataclass(frozen=True, eq=False)
class Member:
    """The tendons, bars or stirrups of one girder."""

    girder: Girder
    effects: GirderEffects
    component: str
    variables: Mapping[str, Variable]
    intervals: Sequence[Mapping[str, float]]

    @property
    def labels(self) -> Row:
        return {
            "detail": self.component,
            "girder": self.girder.number,
            "curve": MEDIAN_CURVES[self.component],
        }

    def limit_state(self, stress_cv: float, model: Model, seed: int) -> LimitState:
        size = size_factor(self.girder.deck, self.component)
        curve = catalogue_curve(MEDIAN_CURVES[self.component]).scaled(size)
        relevant = variables_of(self.component)
        used = {name: variable for name, variable in self.variables.items() if name in relevant}
        used["stress"] = stress_factor(stress_cv)

        def damage(u: Floats) -> Floats:
            factors = {name: variable.ratio(x) for (name, variable), x in zip(used.items(), u.T, strict=True)}
            return recorded_damage(self.girder, self.effects, self.component, curve, factors, model)

        def ln_damage(u: Floats) -> Floats:
            with np.errstate(divide="ignore"):
                return np.log(damage(u).sum(axis=1))

        draws = latin_hypercube(512, len(used), np.random.default_rng([seed, 4]))
        names = tuple((name, variable.description) for name, variable in used.items())
        return LimitState(names, ln_damage, weighted_capacity(damage(draws), self.intervals))


def assess_deck(
    deck: Deck,
    effects: DeckEffects,
    variables: Mapping[str, Variable],
    horizon: Horizon,
    options: ReliabilityOptions,
    seed: int,
) -> Findings:
    findings = Findings(warnings=_thick_bar_warnings(deck))
    capacities = load_yaml(resource("reliability/capacities.yaml"))
    girders = list(zip(deck_girders(deck, effects.span), effects.girders, strict=True))
    for component in deck.components:
        members = [
            Member(*girder, component, variables, capacities[MEDIAN_CURVES[component]]) for girder in girders
        ]
        _assess_component(findings, members, horizon, options, seed)
    if options.compare_with and not findings.tables["published_indexes"]:
        findings.warnings.append(
            f"compare_with: {options.compare_with} is published for 50 years at ADTT 2500, 5000 and 7500. "
            "This bridge has none of those cases, so nothing is compared."
        )
    return findings


def _assess_component(
    findings: Findings, members: list[Member], horizon: Horizon, options: ReliabilityOptions, seed: int
) -> None:
    states = [member.limit_state(options.stress_cv, "governing", seed) for member in members]
    assessments = _refined([Assessment(state, horizon, options, seed, screening=True) for state in states])
    governing = [_governing(assessments, case) for case in range(len(horizon.adtts))]
    for at, (member, assessment) in enumerate(zip(members, assessments, strict=True)):
        cases = [case for case, girder in enumerate(governing) if girder == at]
        findings.add("reliability_girders", member.labels, _girder_rows(assessment, cases))
        if cases:
            _add_governing(findings, member, assessment, cases)


def _add_governing(findings: Findings, member: Member, assessment: Assessment, cases: list[int]) -> None:
    """The full results of a member, at the ADTTs for which it governs."""
    options, seed = assessment.options, assessment.seed
    paper = replace(assessment, state=member.limit_state(0.0, "paper", seed), screening=True)
    assumed = {"assumed": f"Lognormal factor on stress with a CV of {options.stress_cv:g}."}
    every = design_rows(assessment, paper.fifty_draws())
    rows = {case: every[case] | assumed for case in cases}
    subject = f"{member.component.capitalize()} of girder {member.girder.number}"
    findings.add_assessment(member.labels, assessment, rows, subject)
    if options.compare_with:
        between = [paper, replace(paper, state=member.limit_state(options.stress_cv, "paper", seed))]
        compared = comparison_rows(options.compare_with, member.component, rows, between)
        findings.add("published_indexes", member.labels, compared)


def _refined(assessments: list[Assessment]) -> list[Assessment]:
    """Sample fully each girder that may govern at some ADTT."""
    cases = range(len(assessments[0].horizon.adtts))
    low, high = np.array([[one.bounds(case) for case in cases] for one in assessments]).transpose(2, 0, 1)
    may_govern = (low <= high.min(axis=0)).any(axis=1)
    return [
        replace(one, screening=False) if may and one.weighted else one
        for one, may in zip(assessments, may_govern, strict=True)
    ]


def _governing(assessments: list[Assessment], case: int) -> int:
    """The girder with the lowest `beta_exact`. One without that number counts with its lower bound."""

    def lowest(at: int) -> tuple[bool, float]:
        one = assessments[at]
        return one.screening, one.design.beta[case] if one.design.converged[case] else one.bounds(case)[0]

    return min(range(len(assessments)), key=lowest)


def _girder_rows(assessment: Assessment, governing_cases: list[int]) -> list[Row]:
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


def _thick_bar_warnings(deck: Deck) -> list[str]:
    return [
        f"The {component} are thicker than {THIN_BAR} mm. For their β, the stresses of the median curve are "
        f"assumed to fall to {size:.0%}, as those of fib's characteristic curve do."
        for component in deck.components
        if (size := size_factor(deck, component)) != 1
    ]
