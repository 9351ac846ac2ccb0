"""A fitted curve is assessed with all that its tests leave unknown."""

from dataclasses import replace

import numpy as np

from spanlife.reliability.assessment import VERDICT_ERRORS, Assessment
from spanlife.reliability.horizon import Horizon
from spanlife.reliability.limit_states import fitted_curve_state, given_sets
from spanlife.reliability.parameters import Parameters, SmoothedSets
from spanlife.reliability.sampled import SampledAssessment
from spanlife.reliability.settings import ReliabilityOptions
from spanlife.reliability.spectrum_damage import SpectrumDamage
from spanlife.resistance.design_curve import DesignCurve

#: The smoothed parameter sets are checked against the given ones at these indexes, which those can show.
CHECKED_BETAS = (1.645, 2.3, 3.1)
#: Beyond their sampling errors, the two may differ by as much as two seeds are allowed to.
ALLOWED_DIFFERENCE = 0.05


def assess_fitted(
    design: DesignCurve, damage: SpectrumDamage, horizon: Horizon, options: ReliabilityOptions, seed: int
) -> tuple[Parameters, SampledAssessment]:
    """Use the smoothed sets, unless the given ones contradict them where those can tell."""
    sets, share = design.draws, design.independent_share
    assert sets is not None
    smoothed, given = SmoothedSets(sets, share), given_sets(sets, damage, share)
    assessment = SampledAssessment(fitted_curve_state(smoothed, damage, options), horizon, options, seed)
    if assessment.weighted is None:
        return smoothed, assessment
    check = replace(assessment, state=fitted_curve_state(given, damage, options))
    scales = assessment.weighted.ln_scale_at(CHECKED_BETAS)
    ours, theirs = assessment.weighted.index(scales), check.exact_beta(scales)
    allowed = ALLOWED_DIFFERENCE + VERDICT_ERRORS * np.hypot(ours.error, theirs.error)
    if np.any(np.abs(ours.beta - theirs.beta) > allowed):
        return given, check
    return smoothed, assessment


def removable_share(fitted: Assessment, known: Assessment) -> float:
    """The share of the squared width of the life's 90% interval, on a log scale, that tests could remove."""
    return max(1 - float(np.ptp(known.life_scales) / np.ptp(fitted.life_scales)) ** 2, 0.0)
