"""How much a Bayesian fit owes to the bounds of its prior."""

from dataclasses import dataclass

from spanlife.resistance.design import limit_quantile
from spanlife.resistance.estimate import FatigueLimit
from spanlife.resistance.fit_method import fit_method
from spanlife.resistance.fitted import Fit
from spanlife.resistance.methods.bilinear.model import Bilinear
from spanlife.resistance.methods.runout_evidence import default_limit_bounds
from spanlife.resistance.settings import FitOptions

#: Each variant multiplies the width of both ranges, on logarithmic scales, by this.
_VARIANTS = {"as set": 1.0, "narrower": 0.75, "wider": 1.5}


@dataclass(frozen=True)
class Variant:
    """One set of bounds on the median limit and on its scatter, and the 5% values that follow, in MPa."""

    prior: str
    limit_lower: float
    limit_upper: float
    limit_sigma_lower: float
    limit_sigma_upper: float
    limit_5: float
    stress_2e6: float
    stress_1e7: float


def prior_sensitivity(fit: Fit) -> list[Variant]:
    """The fit's strengths under its own, narrower and wider bounds; none where it rests on no prior.

    The range of σV grows at both ends. That of the median limit grows downward only: failures cap it.
    """
    if not isinstance(fit.model, Bilinear) or "r_hat" not in fit.diagnostics:
        return []
    low, high = fit.options["limit_bounds"] or default_limit_bounds(fit.used)
    lowest_failure = float(fit.used.failures.stress.min())
    anchor = min(high, lowest_failure) if low < lowest_failure else high
    sharp, vague = fit.options["limit_sigma_bounds"]
    variants = []
    for name, factor in _VARIANTS.items():
        spread = (vague / sharp) ** ((factor - 1) / 2)
        limits, sigmas = (anchor * (low / anchor) ** factor, high), (sharp / spread, vague * spread)
        options = FitOptions.parse(fit.options | {"limit_bounds": limits, "limit_sigma_bounds": sigmas})
        other = fit if factor == 1 else fit_method(fit.tests, "bilinear_bayes", options, fit.seed)
        if isinstance(other.model, Bilinear):
            limit = limit_quantile(FatigueLimit(other.model.limit_mu, other.model.limit_sigma), 0.05)
            variants.append(Variant(name, *limits, *sigmas, limit, other.stress(2e6), other.stress(1e7)))
    return variants
