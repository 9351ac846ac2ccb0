"""How much a Bayesian fit owes to the bounds of its prior."""

from typing import Any

import numpy as np

from spanlife.resistance.design import REFERENCE_CYCLES, limit_quantile
from spanlife.resistance.fitted import FatigueLimit, Fit
from spanlife.resistance.fitting import fit_method
from spanlife.resistance.methods.bilinear.model import Bilinear
from spanlife.resistance.settings import FitOptions

#: Each variant multiplies the width of both ranges, on logarithmic scales, by this.
_VARIANTS = {"as set": 1.0, "narrower": 0.75, "wider": 1.5}


def prior_sensitivity(fit: Fit) -> list[dict[str, Any]]:
    """The fit's strengths under its own, narrower and wider bounds; no rows where it rests on no prior.

    The range of σV grows at both ends. That of the median limit grows downward only: failures cap it.
    """
    if not isinstance(fit.model, Bilinear) or "r_hat" not in fit.diagnostics:
        return []
    low, high = fit.options["limit_bounds"] or (fit.used.failures.stress.min() / 4, fit.used.stress.max())
    anchor = min(high, fit.used.failures.stress.min()) if low < fit.used.failures.stress.min() else high
    sharp, vague = fit.options["limit_sigma_bounds"]
    rows: list[dict[str, Any]] = []
    for name, factor in _VARIANTS.items():
        spread = (vague / sharp) ** ((factor - 1) / 2)
        limits, sigmas = (anchor * (low / anchor) ** factor, high), (sharp / spread, vague * spread)
        options = FitOptions.parse(fit.options | {"limit_bounds": limits, "limit_sigma_bounds": sigmas})
        other = fit if factor == 1 else fit_method(fit.tests, "bilinear_bayes", options, fit.seed)
        if not isinstance(other.model, Bilinear):
            continue
        results = {
            "limit_5": limit_quantile(FatigueLimit(other.model.limit_mu, other.model.limit_sigma), 0.05),
            "stress_2e6": other.stress(REFERENCE_CYCLES, 0.05),
            "stress_1e7": other.stress(1e7, 0.05),
        }
        bounds = ("limit_lower", "limit_upper", "limit_sigma_lower", "limit_sigma_upper")
        first = rows[0] if rows else results
        rows.append(
            {"method": fit.method, "prior": name}
            | dict(zip(bounds, np.array([*limits, *sigmas]).tolist(), strict=True))
            | results
            | {f"{key}_change_percent": 100 * (value / first[key] - 1) for key, value in results.items()}
        )
    return rows
