"""The bilinear random-fatigue-limit model by Bayes' theorem (TNO-2016-R10819, section 3).

The report's flat prior on (β0, β1, ln σ, μV, ln σV) gives an improper posterior, so it is used inside bounds.
"""

from spanlife.resistance.estimate import Estimate, FatigueLimit
from spanlife.resistance.methods.bilinear.model import Bilinear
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
    parameters, intervals = model.summary(likelihood.origin[0])
    return Estimate.of(
        evidence.weaknesses + convergence_weaknesses(chains),
        if_ok=all_determined(tests),
        model=model,
        parameters=parameters,
        intervals=intervals,
        log_likelihood=plain_log_likelihood(tests, **parameters),
        limit=FatigueLimit(model.limit_mu, model.limit_sigma) if evidence.has_limit else None,
        diagnostics=chains.diagnostics,
    )
