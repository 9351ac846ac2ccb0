"""The bilinear random-fatigue-limit model by maximum likelihood (D'Angelo et al., section 1.2)."""

import numpy as np

from spanlife.resistance.curve import Floats
from spanlife.resistance.fitted import MIN_SIGMA, Estimate, FatigueLimit
from spanlife.resistance.methods.bilinear.model import PARAMETERS, Bilinear
from spanlife.resistance.numerics.sobol import normal_points
from spanlife.resistance.settings import FitOptions
from spanlife.resistance.specimens import FatigueTests

MODEL = Bilinear

_DRAWS = 2**12


def fit(tests: FatigueTests, options: FitOptions, seed: int) -> Estimate:
    """Quantiles come from N(estimate, inverse information) if ok, and from the bounded posterior if weak."""
    # Imported here, so that steps which only read a fit do not load numba.
    from spanlife.resistance.methods.bilinear.search import LN_SIGMA, SLOPE, Landscape
    from spanlife.resistance.methods.bilinear.status import convergence_warning, judge

    landscape = Landscape.of(tests, options)
    verdict = judge(landscape, tests)
    message, diagnostics = verdict.message, {}
    points = _normal_draws(landscape.best, landscape.information, seed) if verdict.determined else None
    if points is not None:
        points[:, LN_SIGMA] = np.maximum(points[:, LN_SIGMA], np.log(MIN_SIGMA))
        model = Bilinear(*landscape.natural(points[points[:, SLOPE] < 0]))
    else:
        if verdict.determined:
            message = (
                "The likelihood has no clear peak, so the parameters' uncertainty is taken from the bounded "
                "posterior. Test more specimens on each level."
            )
        draws, chains = landscape.posterior(options.samples, seed)
        model, diagnostics = Bilinear(*draws), chains.diagnostics
        message += convergence_warning(chains)
    return Estimate(
        status="weak" if points is None else "ok",
        message=message,
        model=model,
        parameters=dict(zip(PARAMETERS, landscape.natural(landscape.best).tolist(), strict=True)),
        intervals=dict(zip(PARAMETERS, map(tuple, landscape.intervals().tolist()), strict=True)),
        log_likelihood=float(landscape.summits[1][0]),
        limit=FatigueLimit(model.limit_mu, model.limit_sigma) if verdict.has_limit else None,
        diagnostics=diagnostics,
    )


def _normal_draws(estimate: Floats, information: Floats, seed: int) -> Floats | None:
    """None where the information matrix has no usable inverse."""
    if np.linalg.eigvalsh(information)[0] < 0.05:
        return None
    return estimate + normal_points(_DRAWS, 5, seed) @ np.linalg.cholesky(np.linalg.inv(information)).T
