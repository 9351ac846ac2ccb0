"""The bilinear random-fatigue-limit model by Bayes' theorem (TNO-2016-R10819, section 3).

The report's flat prior on (β0, β1, ln σ, μV, ln σV) gives an improper posterior, so it is used inside bounds.
"""

import numpy as np

from spanlife.resistance.estimate import Estimate, FatigueLimit
from spanlife.resistance.methods.bilinear.model import PARAMETERS, Bilinear
from spanlife.resistance.settings import FitOptions
from spanlife.resistance.specimens import FatigueTests


def fit(tests: FatigueTests, options: FitOptions, seed: int) -> Estimate:
    """Parameters are posterior medians, and intervals are central credible intervals."""
    # Imported here, so that steps which only read a fit do not load numba.
    from spanlife.resistance.methods.bilinear.likelihood import plain_log_likelihood
    from spanlife.resistance.methods.bilinear.search import Likelihood
    from spanlife.resistance.methods.bilinear.status import (
        all_determined,
        convergence_weaknesses,
        limit_evidence,
    )

    likelihood = Likelihood.of(tests, options)
    evidence = limit_evidence(likelihood, tests)
    draws, chains = likelihood.posterior(options.samples, seed)
    model = Bilinear(*draws)
    lower, median, upper = np.quantile(draws, [0.025, 0.5, 0.975], axis=1)
    # The line's median is taken at the tests' centre: that of beta0 alone would not match beta1's.
    centre = likelihood.origin[0]
    median[0] = np.median(model.beta0 + model.beta1 * centre) - median[1] * centre
    return Estimate.of(
        evidence.weaknesses + convergence_weaknesses(chains),
        if_ok=all_determined(tests),
        model=model,
        parameters=dict(zip(PARAMETERS, median.tolist(), strict=True)),
        intervals=dict(zip(PARAMETERS, zip(lower.tolist(), upper.tolist(), strict=True), strict=True)),
        log_likelihood=plain_log_likelihood(tests, *median),
        limit=FatigueLimit(model.limit_mu, model.limit_sigma) if evidence.has_limit else None,
        diagnostics=chains.diagnostics,
    )
