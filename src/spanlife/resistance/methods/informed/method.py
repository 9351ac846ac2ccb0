"""The method `informed`: ln N = β0 + β1·ln S + σ·ε, with a prior on the slope and on σ."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.special import stdtrit

from spanlife.core.arrays import Floats
from spanlife.core.caveat import Caveat
from spanlife.resistance.estimate import Estimate, Unfit
from spanlife.resistance.methods.informed.posterior import plain_log_likelihood, posterior_lines
from spanlife.resistance.methods.informed.prior import SCATTER, SLOPE, Prior, shipped_prior
from spanlife.resistance.regression import own_line
from spanlife.resistance.screening import require_distinct_lives
from spanlife.resistance.settings import FitOptions
from spanlife.resistance.specimens import FatigueTests

_NAMES = {SLOPE: "slope", SCATTER: "scatter (σ of ln N)"}
#: With a smaller share of the information on the slope from the tests, the fit is weak.
_OWN_SHARE = 0.5


@dataclass(frozen=True)
class _Contradiction:
    """The tests' own value of one of the prior's coordinates, which lies clearly outside the usual range."""

    coordinate: int
    own: float


def fit(tests: FatigueTests, options: FitOptions, seed: int) -> Estimate:
    """Parameters are posterior medians, and intervals are central credible intervals. No seed is needed."""
    if options.prior is None:
        raise Unfit(
            "This method borrows from published tests, and no prior is given. If the specimens are welded "
            "joints, set `prior: welded`; otherwise use another method."
        )
    require_distinct_lives(tests.failures)
    prior = shipped_prior(options.prior)
    contradictions = _contradictions(tests, prior)
    set_aside = [one.coordinate for one in contradictions]
    model = posterior_lines(tests, partial(_log_prior, prior, set_aside))
    slope_share, scatter_share = (
        1.0
        if coordinate in set_aside
        else max(1 - float(np.log(draws).var()) / prior.variance(coordinate), 0.0)
        for coordinate, draws in ((SLOPE, -model.beta1), (SCATTER, model.sigma))
    )
    weaknesses = [_contradiction_caveat(prior, one) for one in contradictions]
    if slope_share < _OWN_SHARE:
        text = (
            "The slope is mostly that of other welded joints, so lives at lower stresses than those tested "
            "are uncertain. Tests over a wider range of stress would give these specimens' own."
        )
        weaknesses.append(Caveat.note("slope_from_prior", text))
    parameters, intervals = model.summary(tests.failures.ln_stress.mean())
    return Estimate.of(
        weaknesses,
        if_ok=f"The line rests on {len(tests.failures)} failures, and on published tests of welded joints.",
        remarks=f"The tests give the line's height, {slope_share:.0%} of what is known of its slope and "
        f"{scatter_share:.0%} of what is known of its scatter; the rest comes from the prior.",
        model=model,
        parameters=parameters,
        intervals=intervals,
        log_likelihood=plain_log_likelihood(tests, **parameters),
        diagnostics={"slope_from_tests": slope_share, "scatter_from_tests": scatter_share},
    )


def _contradictions(tests: FatigueTests, prior: Prior) -> list[_Contradiction]:
    """Where the 95% interval from the failures alone lies wholly outside the range of nine series in ten.

    Three failures contradict nothing, because they too often lie on a line by chance.
    """
    line = own_line(tests)
    if line is None or line.freedom < 2:
        return []
    error = max(line.sigma, prior.usual_range(SCATTER)[0]) / np.sqrt(line.spread)
    slope, margin = -line.beta1, float(stdtrit(line.freedom, 0.975) * error)
    if slope + margin < 0:
        raise Unfit(
            "The failures' lives do not fall as stress rises: they clearly grow. Check the columns, and "
            "whether different details are mixed."
        )
    own = {SLOPE: (slope, (slope - margin, slope + margin)), SCATTER: (line.sigma, line.sigma_interval)}
    return [
        _Contradiction(coordinate, value)
        for coordinate, (value, (low, high)) in own.items()
        if high < prior.usual_range(coordinate)[0] or low > prior.usual_range(coordinate)[1]
    ]


def _contradiction_caveat(prior: Prior, contradiction: _Contradiction) -> Caveat:
    name, (low, high) = _NAMES[contradiction.coordinate], prior.usual_range(contradiction.coordinate)
    text = (
        f"The tests contradict the prior: their {name} is {contradiction.own:.3g}, and that of nine welded "
        f"series in ten is {low:.2g} to {high:.2g}. It is taken from the tests alone. Check that the "
        "specimens are welded joints of one kind."
    )
    return Caveat.warning("prior_contradicted", text)


def _log_prior(prior: Prior, set_aside: list[int], ln_slope: Floats, ln_sigma: Floats) -> Floats:
    """Where the prior is set aside, it is flat in m or in ln σ, as behind the Student-t bound."""
    if not set_aside:
        return np.log(prior.component_densities(ln_slope, ln_sigma).sum(axis=-1))
    of_slope = ln_slope if SLOPE in set_aside else np.log(prior.marginal_density(SLOPE, ln_slope))
    return of_slope + (0 if SCATTER in set_aside else np.log(prior.marginal_density(SCATTER, ln_sigma)))
