"""Castillo and Fernández-Canteli's Weibull model, with run-outs and retests."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from spanlife.core.arrays import Floats
from spanlife.core.caveat import Caveat
from spanlife.resistance.estimate import MIN_SIGMA, Estimate, FatigueLimit, Model, Unfit
from spanlife.resistance.methods.runout_evidence import missing_evidence, no_limit
from spanlife.resistance.methods.weibull import distribution
from spanlife.resistance.methods.weibull.asymptotes import (
    Asymptotes,
    fit_asymptotes,
    highest_limit,
    plausible_asymptotes,
)
from spanlife.resistance.methods.weibull.distribution import Weibull, span
from spanlife.resistance.settings import FitOptions
from spanlife.resistance.specimens import FatigueTests

#: The tests determine the limit if the ends of its interval differ by less than this factor.
_LIMIT_FACTOR = 1.5
#: A median this many times the highest failing stress has run into the asymptote B.
_WILD_FACTOR = 5


@dataclass(frozen=True)
class WeibullField(Model):
    """V = (ln N − B)(ln S − C) has the Weibull distribution (a, b, c) (Toasa Caiza et al. 2020, Eq. 2)."""

    B: float
    C: float
    a: float
    b: float
    c: float

    @property
    def scatter(self) -> Weibull:
        return Weibull(self.a, self.b, self.c)

    def stress(self, cycles: Floats, probability: float) -> Floats:
        beyond = np.log(cycles) - self.B
        with np.errstate(over="ignore"):
            stress = np.exp(
                self.C + self.scatter.quantile(probability) / np.where(beyond > 0, beyond, np.nan)
            )
        return np.where(np.isfinite(stress), stress, np.nan)

    def cdf(self, stress: Floats, cycles: Floats) -> Floats:
        return self.scatter.cdf(self._reduced(stress, cycles))

    def density(self, stress: Floats, cycles: Floats) -> Floats:
        return self.scatter.pdf(self._reduced(stress, cycles)) * np.maximum(np.log(stress) - self.C, 0)

    def _reduced(self, stress: Floats, cycles: Floats) -> Floats:
        return Asymptotes(self.B, self.C).reduced(np.log(stress), np.log(cycles))


def fit(tests: FatigueTests, options: FitOptions, seed: int) -> Estimate:
    best = asymptotes_of(tests)
    intervals, ends = plausible_asymptotes(tests, best)
    model, own = _field(tests, best, options)
    shortest = tests.without_retests.failures.cycles.min(keepdims=True)
    if not model.stress(shortest, 0.5) < _WILD_FACTOR * tests.failures.stress.max():
        raise Unfit(
            f"The model cannot follow these tests: at the shortest life, {shortest[0]:.4g} cycles, its "
            f"median is over {_WILD_FACTOR} times the highest stress at which a test failed. The model does "
            "not suit low-cycle fatigue; leave out such tests, or use another method."
        )
    # a, b and c move with the asymptotes, so their intervals take in those at both ends of C's.
    (lowest, low), (highest, high) = (_field(tests, end, options) for end in ends)
    intervals |= {name: span(own[name], low[name], high[name]) for name in own}
    limit_reasons = limit_weaknesses(tests, best, intervals)
    reasons = limit_reasons + distribution.shape_weaknesses(model.scatter, own["c"])
    limit, limit_lower, limit_upper = np.exp([best.C, *intervals["C"]]).tolist()
    remarks = (
        f"The curves level off at {limit:.3g} MPa, with a 95% interval from {limit_lower:.3g} to "
        f"{limit_upper:.3g} MPa."
    )
    if options.weibull_estimator == "moments" and tests.runout.any():
        remarks += " The moments leave out the run-outs; `weibull_estimator: likelihood` uses them."
    far = np.array([1e8])
    return Estimate.of(
        reasons,
        if_ok="The tests determine the model, and its fatigue limit.",
        remarks=remarks,
        model=model,
        parameters=dict(vars(model)),
        intervals=intervals,
        log_likelihood=_log_likelihood(model, tests, best),
        limit=None if limit_reasons else _limit(intervals["C"]),
        diagnostics={
            "least_life": float(np.exp(best.B)),
            "limit": limit,
            "limit_lower": limit_lower,
            "limit_upper": limit_upper,
            "stress_at_1e8_with_lower_limit": float(lowest.stress(far, 0.05)[0]),
            "stress_at_1e8_with_upper_limit": float(highest.stress(far, 0.05)[0]),
        },
    )


def asymptotes_of(tests: FatigueTests) -> Asymptotes:
    distribution.require_five(len(tests.failures))
    if tests.without_retests.failures.cycles.min() <= 1:
        raise Unfit(
            "The Weibull model needs lives above one cycle. Check that the lives are in single cycles, and "
            "leave out static failures."
        )
    return fit_asymptotes(tests)


def limit_weaknesses(
    tests: FatigueTests, best: Asymptotes, intervals: dict[str, tuple[float, float]]
) -> list[Caveat]:
    """Why the tests do not support e^C as a fatigue limit, given the intervals of B and C."""
    (low, high), weaknesses = intervals["C"], []
    if missing := missing_evidence(tests):
        weaknesses.append(no_limit(tests, missing))
    # Where B's interval reaches 0, only the condition B ≥ 0 holds up the lower end of C's.
    elif intervals["B"][0] == 0 or high - low > np.log(_LIMIT_FACTOR) or high >= highest_limit(tests):
        weaknesses.append(no_limit(tests, "The failures' curvature does not locate a fatigue limit"))
    elif tests.failures.levels < 3:
        weaknesses.append(no_limit(tests, "Failures on two levels cannot locate a fatigue limit"))
    if not best.settled:
        text = "The damage from the retests' first stages could not be settled. Compare a fit without them."
        weaknesses.append(Caveat.warning("retests_not_settled", text))
    return weaknesses


def _field(
    tests: FatigueTests, asymptotes: Asymptotes, options: FitOptions
) -> tuple[WeibullField, dict[str, tuple[float, float]]]:
    """The model with these asymptotes, and the intervals of a, b and c. With a ≥ 0 every quantile falls."""
    if options.weibull_estimator == "moments":
        tests = tests.failures
    values = asymptotes.reduced(tests.ln_stress, asymptotes.ln_lives(tests))
    # At the ends of C's interval, a converted life can slip behind B.
    values = np.where(tests.runout, values, np.maximum(values, 1e-6))
    failed = values[~tests.runout]
    least = MIN_SIGMA * float(np.mean(tests.failures.ln_stress - asymptotes.C))
    if scatter := distribution.with_least_scatter(failed, least):
        intervals = {
            "a": span(0.0, failed.max()),
            "b": span(scatter.b, failed.max()),
            "c": distribution.SHAPES,
        }
    else:
        if options.weibull_estimator == "moments":
            scatter = distribution.by_moments(values, lowest=0.0)
        else:
            scatter = distribution.by_likelihood(values, tests.runout, lowest=0.0)
        intervals = distribution.intervals(scatter, values, tests.runout, lowest=0.0)
    return WeibullField(asymptotes.B, asymptotes.C, **vars(scatter)), intervals


def _log_likelihood(model: WeibullField, tests: FatigueTests, asymptotes: Asymptotes) -> float:
    """For ln N, with a retest's converted life as its N. NaN if a failure lies below the threshold a."""
    values = asymptotes.reduced(tests.ln_stress, asymptotes.ln_lives(tests))
    # The density of ln N is that of V times dV/d(ln N) = ln S − C.
    return model.scatter.log_likelihood(values, tests.runout) + float(
        np.log(tests.failures.ln_stress - model.C).sum()
    )


def _limit(interval: tuple[float, float]) -> FatigueLimit:
    """The model gives all specimens one limit: these are its values across its interval, hardly scattered."""
    scores = ndtri((np.arange(200) + 0.5) / 200) / ndtri(0.975)
    mu = np.mean(interval) + scores * (interval[1] - interval[0]) / 2
    return FatigueLimit(mu, np.full(len(mu), 0.01))
