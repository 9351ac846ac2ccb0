"""Which of a dataset's fits to use. docs/calibration.md has the study behind the rule."""

from collections.abc import Sequence
from dataclasses import dataclass

from spanlife.resistance.fitted import Fit

#: The methods whose 5% curves proved close to 5% on real series, the best predictor of a large series first.
CALIBRATED = ("random_limit", "bilinear_bayes", "informed", "least_squares")
#: The order among the others, for a study that fits none of those.
_FALLBACKS = ("bilinear_ml", "stussi", "weibull")
#: Up to this many failures, informed is recommended. It leads on real series at 6, and is level at 10.
FEW_FAILURES = 8
#: The confidence at which the 5% curve of random_limit was calibrated.
_CONFIDENCE = 0.75


@dataclass(frozen=True)
class Recommendation:
    """`fit` is None where every fit is unfit."""

    fit: Fit | None
    reason: str

    @property
    def method(self) -> str | None:
        return self.fit.method if self.fit else None


def is_calibrated(fit: Fit) -> bool:
    """random_limit is so only with its confidence bound, which stands in for the parameters' uncertainty."""
    return fit.method in CALIBRATED and fit.options.get("confidence", 1) >= _CONFIDENCE


def recommend(fits: Sequence[Fit]) -> Recommendation:
    """Among the calibrated methods, take one that determines a fatigue limit, or else the best predictor."""
    order = [*CALIBRATED, *_FALLBACKS, *(fit.method for fit in fits)]
    usable = sorted((fit for fit in fits if fit.status != "unfit"), key=lambda fit: order.index(fit.method))
    if not usable:
        return Recommendation(None, f"No method gives a curve. {fits[0].message if fits else ''}".strip())
    chosen, why = _choose(usable)
    reason = f"{chosen.method} is recommended: {why}."
    if any(fit.options.get("slope") for fit in usable if fit is not chosen):
        reason += " It finds its own slope; the fixed `slope` holds only for least_squares."
    return Recommendation(chosen, reason)


def _choose(usable: list[Fit]) -> tuple[Fit, str]:
    candidates = [fit for fit in usable if is_calibrated(fit)]
    if not candidates:
        return usable[0], (
            "no calibrated method gave a curve, so its 5% curve may be optimistic; add bilinear_bayes or "
            "least_squares to the methods"
        )
    if len(candidates) == 1:
        why = "it is the only one with a curve here among the methods that are calibrated on real series"
        return candidates[0], why
    for fit in candidates:
        # A line is ok on far weaker evidence than a fatigue limit is, so its status earns it no precedence.
        if fit.status == "ok" and fit.limit:
            return fit, "the tests determine its fatigue limit, and it is calibrated on real series"
    for fit in candidates:
        if fit.method == "informed" and len(fit.used.failures) <= FEW_FAILURES:
            return fit, "with so few failures, borrowing from other welded joints predicts real series best"
    return candidates[0], "of the calibrated methods fitted here, it predicts real series best"
