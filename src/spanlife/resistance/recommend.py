"""Which of a dataset's fits to use. docs/calibration.md has the study behind the rule."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from spanlife.core.arrays import Floats
from spanlife.resistance.fit_method import fit_method
from spanlife.resistance.fitted import Fit
from spanlife.resistance.held_out import cross_validate
from spanlife.resistance.settings import FitOptions
from spanlife.resistance.specimens import FatigueTests

#: The methods whose 5% curves proved close to 5% on real series, the best predictor first.
CALIBRATED = ("random_limit", "bilinear_bayes", "least_squares")
#: The order among the others, for a study that fits none of those.
_FALLBACKS = ("bilinear_ml", "stussi", "weibull")
#: With fewer failures, refits to three quarters of the tests say too little about the fit to all of them.
MIN_FAILURES = 10
#: A rival must lead by this much in summed log score, and by two standard errors. Smaller leads are noise.
_MIN_LEAD = 4.0


@dataclass(frozen=True)
class Score:
    """A method's mean log score over `held_out` tests, and its summed lead over the first choice."""

    held_out: int
    log_score: float
    lead: float
    lead_error: float

    @property
    def clearly_better(self) -> bool:
        return self.lead > max(_MIN_LEAD, 2 * self.lead_error)


@dataclass(frozen=True)
class Recommendation:
    """`fit` is None where every fit is unfit. `scores` are by method."""

    fit: Fit | None
    reason: str
    scores: dict[str, Score]

    @property
    def method(self) -> str | None:
        return self.fit.method if self.fit else None


def recommended_fit(tests: FatigueTests, options: FitOptions, seed: int) -> Fit:
    """The recommended method's fit, with the reason at the start of its message."""
    fits = [fit_method(tests, method, options, seed) for method in CALIBRATED]
    choice = recommend(fits)
    if choice.fit is None:
        return fits[-1]
    return replace(choice.fit, message=f"{choice.reason} {choice.fit.message}")


def is_calibrated(fit: Fit) -> bool:
    """random_limit is so only with its confidence bound, which stands in for the parameters' uncertainty."""
    return fit.method in CALIBRATED and fit.options.get("confidence", 1) >= 0.75


def recommend(fits: Sequence[Fit], score_all: bool = False) -> Recommendation:
    """Take the first choice by status and calibration, unless a calibrated rival predicts clearly better.

    `score_all` also scores the methods that cannot win, for display.
    """
    order = [*CALIBRATED, *_FALLBACKS, *(fit.method for fit in fits)]
    usable = sorted((fit for fit in fits if fit.status != "unfit"), key=lambda fit: order.index(fit.method))
    if not usable:
        return Recommendation(None, f"No method gives a curve. {fits[0].message if fits else ''}".strip(), {})
    candidates = [fit for fit in usable if is_calibrated(fit)]
    # A line is ok on far weaker evidence than a fatigue limit is, so its status earns it no precedence.
    determined = [fit for fit in candidates if fit.status == "ok" and fit.limit]
    first = (determined or candidates or usable)[0]
    scores = {}
    if len(first.tests.without_retests.failures) >= MIN_FAILURES and (score_all or len(candidates) > 1):
        held_out = {fit.method: cross_validate(fit) for fit in (usable if score_all else candidates)}
        scores = {method: _score(values, held_out[first.method]) for method, values in held_out.items()}
    rivals = [fit for fit in candidates if fit.method in scores and scores[fit.method].clearly_better]
    if rivals:
        best = max(rivals, key=lambda fit: scores[fit.method].lead)
        score = scores[best.method]
        why = (
            f"it is calibrated on real series, and predicts this dataset's held-out tests clearly better "
            f"than {first.method} (by {score.lead:.1f} ± {score.lead_error:.1f} in log score)"
        )
        return Recommendation(best, f"{best.method} is recommended: {why}.", scores)
    why = _reason(first, len(candidates), bool(determined), any(s.held_out for s in scores.values()))
    return Recommendation(first, f"{first.method} is recommended: {why}.", scores)


def _score(scores: Floats, baseline: Floats) -> Score:
    scored, leads = scores[~np.isnan(scores)], (scores - baseline)[~np.isnan(scores - baseline)]
    if len(leads) < 2:
        return Score(0, np.nan, np.nan, np.nan)
    error = float(np.sqrt(len(leads)) * leads.std(ddof=1))
    return Score(len(scored), float(scored.mean()), float(leads.sum()), error)


def _reason(first: Fit, candidates: int, determined: bool, scored: bool) -> str:
    if candidates == 0:
        return (
            "no calibrated method gave a curve, so its 5% curve may be optimistic; add bilinear_bayes or "
            "least_squares to the methods"
        )
    if candidates == 1:
        return "it is the only one with a curve here among the methods that are calibrated on real series"
    merit = "of the calibrated methods fitted here, it predicts real series best"
    if determined:
        merit = "the tests determine its fatigue limit, it is calibrated on real series"
    if scored:
        return f"{merit}, and no rival predicts this dataset's held-out tests clearly better"
    return f"{merit}, and this dataset has too few failures to show that a rival would do better"
