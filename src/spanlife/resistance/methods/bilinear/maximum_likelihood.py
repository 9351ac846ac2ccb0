"""The bilinear random-fatigue-limit model by maximum likelihood (D'Angelo et al., section 1.2)."""

import numpy as np

from spanlife.core.arrays import Floats
from spanlife.core.caveat import Caveat
from spanlife.resistance.estimate import MIN_SIGMA, Estimate, FatigueLimit
from spanlife.resistance.methods.bilinear.model import PARAMETERS, Bilinear
from spanlife.resistance.numerics.sobol import normal_points
from spanlife.resistance.settings import FitOptions
from spanlife.resistance.specimens import FatigueTests

#: So many Sobol points give quantiles within 0.1% of those from the paper's million plain draws.
_DRAWS = 2**12
#: Below this curvature in any direction, the standard error is over 4 in logarithms: there is no peak.
_LEAST_CURVATURE = 0.05


def fit(tests: FatigueTests, options: FitOptions, seed: int) -> Estimate:
    """Quantiles come from N(estimate, inverse information) if ok, and from the bounded posterior if weak."""
    # Imported here, so that steps which only read a fit do not load numba.
    from spanlife.resistance.methods.bilinear.search import LN_SIGMA, SLOPE, Likelihood
    from spanlife.resistance.methods.bilinear.status import (
        all_determined,
        convergence_weaknesses,
        limit_evidence,
    )

    likelihood = Likelihood.of(tests, options)
    evidence = limit_evidence(likelihood, tests)
    weaknesses, diagnostics = list(evidence.weaknesses), {}
    points = None if weaknesses else _normal_draws(likelihood.best, likelihood.information, seed)
    if points is not None:
        points[:, LN_SIGMA] = np.maximum(points[:, LN_SIGMA], np.log(MIN_SIGMA))
        model = Bilinear(*likelihood.natural(points[points[:, SLOPE] < 0]))
    else:
        if not weaknesses:
            text = "Quite different curves suit these tests equally well. Test more specimens on each level."
            weaknesses.append(Caveat.note("no_clear_best_fit", text))
        draws, chains = likelihood.posterior(options.samples, seed)
        model, diagnostics = Bilinear(*draws), chains.diagnostics
        weaknesses += convergence_weaknesses(chains)
    return Estimate.of(
        weaknesses,
        if_ok=all_determined(tests),
        model=model,
        parameters=dict(zip(PARAMETERS, likelihood.natural(likelihood.best).tolist(), strict=True)),
        intervals=dict(zip(PARAMETERS, map(tuple, likelihood.intervals().tolist()), strict=True)),
        log_likelihood=likelihood.best_value,
        limit=FatigueLimit(model.limit_mu, model.limit_sigma) if evidence.has_limit else None,
        diagnostics=diagnostics,
    )


def _normal_draws(estimate: Floats, information: Floats, seed: int) -> Floats | None:
    """None where the information matrix has no usable inverse."""
    if np.linalg.eigvalsh(information)[0] < _LEAST_CURVATURE:
        return None
    return estimate + normal_points(_DRAWS, 5, seed) @ np.linalg.cholesky(np.linalg.inv(information)).T
