"""The reliability of a detail with a stress spectrum: the limit state Δ − Σ n/N, about the median curve."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from spanlife.reliability.assessment import Assessment, LimitState
from spanlife.reliability.distributions import Lognormal
from spanlife.reliability.horizon import Horizon
from spanlife.reliability.parameters import GivenSets, Parameters, SmoothedSets, known_parameters
from spanlife.reliability.rows import Findings, Row, design_rows
from spanlife.reliability.sampling.hypercube import stress_factor
from spanlife.reliability.settings import ReliabilityOptions
from spanlife.reliability.spectrum_damage import SpectrumDamage
from spanlife.resistance.curve import CurveDraws, SNCurve

Floats = NDArray[np.float64]

NO_CURVE = "no curve"
#: Where smoothed parameter sets are checked against the given ones, and how far β may differ beyond noise.
CHECKED_BETAS, ALLOWED_DIFFERENCE = (1.645, 2.3, 3.1), 0.05

_STRESS = ("stress", stress_factor(0).description)
_SCATTER = ("scatter", "scatter of life about the median curve")
_KNEE = ("knee", "scatter of the fatigue limit")
_PARAMETERS = ("parameters", "uncertainty of the fitted parameters")


def fixed_curve_state(curve: SNCurve, damage: SpectrumDamage, options: ReliabilityOptions) -> LimitState:
    """A catalogue or user's curve. Its lives are shifted and scattered; its knees stay at their stresses."""
    factor, scatter = Lognormal.from_moments(1, options.stress_cv), options.scatter * math.log(10)
    offset = 0.0 if curve.probability == 0.5 else options.median_offset

    def ln_damage(u: Floats) -> Floats:
        return damage.on_curve(curve, factor.ln_value(u[:, 0])) - scatter * (offset + u[:, 1])

    return LimitState((_STRESS, _SCATTER), ln_damage, Lognormal.from_moments(1, options.miner_cv))


def fitted_curve_state(
    parameters: Parameters, damage: SpectrumDamage, options: ReliabilityOptions
) -> LimitState:
    """Each draw has its own median line, and scatters about it by that line's σ alone.

    The design curve plays no part: its margin already stands for the scatter and the uncertainty.
    """
    factor, first = Lognormal.from_moments(1, options.stress_cv), parameters.dimensions
    limits = parameters.at(np.zeros((1, first))).limit_sigma
    knee = (_KNEE,) if limits is not None and limits.any() else ()

    def ln_damage(u: Floats) -> Floats:
        sets = parameters.at(u[:, :first])
        knee_score = u[:, -1] if knee else 0.0
        return _ln_damage(damage, sets, factor.ln_value(u[:, first]), u[:, first + 1], knee_score)

    return LimitState(
        (_PARAMETERS,) * first + (_STRESS, _SCATTER) + knee,
        ln_damage,
        Lognormal.from_moments(1, options.miner_cv),
        lambda u, shares: parameters.relative_error(u[:, :first], shares),
    )


def _ln_damage(
    damage: SpectrumDamage, sets: CurveDraws, ln_factor: Floats, scatter: Floats | float, knee: Floats | float
) -> Floats:
    ln_knee = (
        None if sets.limit_mu is None or sets.limit_sigma is None else sets.limit_mu + sets.limit_sigma * knee
    )
    return damage.on_lines(sets.beta0, -sets.beta1, ln_knee, ln_factor) - sets.sigma * scatter


def given_sets(sets: CurveDraws, damage: SpectrumDamage) -> GivenSets:
    return GivenSets(sets, _ln_damage(damage, sets, np.full(len(sets.sigma), 0.1), -2.0, -2.0))


def assess_curve(
    findings: Findings,
    name: str,
    curve: SNCurve | CurveDraws,
    damage: SpectrumDamage,
    horizon: Horizon,
    options: ReliabilityOptions,
    seed: int,
) -> None:
    """Add one curve's rows: a catalogue or user's curve, or the parameter sets of a fitted one."""
    papers_options = options.model_copy(update={"stress_cv": 0.0})
    if isinstance(curve, SNCurve):
        assessment = Assessment(fixed_curve_state(curve, damage, options), horizon, options, seed)
        paper = fixed_curve_state(curve, damage, papers_options)
    else:
        parameters, assessment = _assess_fitted(curve, damage, horizon, options, seed)
        paper = fitted_curve_state(parameters, damage, papers_options)
        known = replace(assessment, state=fitted_curve_state(known_parameters(curve), damage, options))
        findings.add("uncertainty", {"curve": name}, _uncertainty_rows(assessment, known))
    betas = replace(assessment, state=paper).fifty_draws()
    rows = [row | {"assumed": _assumptions(curve, options)} for row in design_rows(assessment, betas)]
    findings.add_assessment({"curve": name}, assessment, dict(enumerate(rows)), f"Curve {name}")


def report_missing_curve(
    findings: Findings, name: str, reason: str, horizon: Horizon, options: ReliabilityOptions
) -> None:
    row = {"years": horizon.service.design_life, "target": options.target_beta, "verdict": NO_CURVE}
    row |= dict.fromkeys(("damage_mean", "damage_std", "beta", "beta_exact")) | {"note": reason}
    findings.add("reliability", {"curve": name}, [{"adtt": adtt} | row for adtt in horizon.adtts])


def _assess_fitted(
    sets: CurveDraws, damage: SpectrumDamage, horizon: Horizon, options: ReliabilityOptions, seed: int
) -> tuple[Parameters, Assessment]:
    """With the smoothed sets, unless the given ones contradict them where those can tell."""
    smoothed, given = SmoothedSets(sets), given_sets(sets, damage)
    assessment = Assessment(fitted_curve_state(smoothed, damage, options), horizon, options, seed)
    if assessment.weighted is None:
        return smoothed, assessment
    check = replace(assessment, state=fitted_curve_state(given, damage, options))
    scales = assessment.weighted.ln_scale_at(CHECKED_BETAS)
    ours, theirs = (
        assessment.weighted.index(scales),
        check.exact_beta(scales),
    )
    if np.any(np.abs(ours.beta - theirs.beta) > ALLOWED_DIFFERENCE + 2 * np.hypot(ours.error, theirs.error)):
        return given, check
    return smoothed, assessment


def _uncertainty_rows(fitted: Assessment, known: Assessment) -> list[Row]:
    """The removable share is that of the squared width of the life's 90% interval, on a log scale."""
    if fitted.weighted is None:
        return []
    now, then = fitted.life_scales[[0, -1]], known.life_scales[[0, -1]]
    ages = [fitted.horizon.ages(scale) for scale in (*now, *then)]
    names = ("life_05", "life_95", "life_05_known_curve", "life_95_known_curve")
    return [
        {"adtt": adtt, "beta_exact": fitted.design.beta[case], "beta_known_curve": known.design.beta[case]}
        | {name: age[case] for name, age in zip(names, ages, strict=True)}
        | {"removable_share": max(1 - (np.ptp(then) / np.ptp(now)) ** 2, 0.0)}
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
