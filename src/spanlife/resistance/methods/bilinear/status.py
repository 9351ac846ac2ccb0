"""What the tests determine of the bilinear model, in words; the same for both ways of fitting it."""

from dataclasses import dataclass

import numpy as np

from spanlife.resistance.estimate import Unfit
from spanlife.resistance.methods.bilinear.search import (
    LIMIT_MU,
    LN_LIMIT_SIGMA,
    LOWER,
    SLOPE,
    UPPER,
    Likelihood,
)
from spanlife.resistance.numerics.metropolis import ACCEPTANCE, MAX_R_HAT, MIN_EFFECTIVE_SIZE, Chains
from spanlife.resistance.specimens import FatigueTests


@dataclass(frozen=True)
class LimitEvidence:
    """`determined`: the 95% profile intervals of μV and σV lie inside the bounds.

    `has_limit`: run-outs support a fatigue limit, even if they leave its scatter open.
    """

    determined: bool
    has_limit: bool
    message: str


def limit_evidence(likelihood: Likelihood, tests: FatigueTests) -> LimitEvidence:
    if likelihood.best[SLOPE] == likelihood.bounds[UPPER, SLOPE]:
        raise Unfit(
            "Counting the run-outs, life does not fall as stress rises: tests at high stress outlasted "
            "those that failed at lower ones. Check the run-out flags, and whether details are mixed."
        )
    runouts, failures = tests.runouts, tests.failures
    beta0, beta1, _, mu, _ = likelihood.natural(likelihood.best)
    low = runouts.ln_stress < likelihood.origin[0]  # higher ones point to a mix of details, not to a limit
    outlasting = int(np.sum(low & (runouts.ln_cycles > beta0 + beta1 * runouts.ln_stress)))
    open_ends = {
        (i, side)
        for i in (LIMIT_MU, LN_LIMIT_SIGMA)
        for side in (LOWER, UPPER)
        if likelihood.reaches(i, side)
    }
    if not open_ends:
        counts = f"{len(failures)} failures and {len(runouts)} run-outs"
        return LimitEvidence(
            True, True, f"The {counts} determine the line, the fatigue limit and their scatter."
        )
    # One run-out may be a stray specimen, however long it lasted.
    if (LIMIT_MU, LOWER) in open_ends or outlasting < 2:
        if len(runouts) == 0:
            cause = "There are no run-outs, so the tests do not determine a fatigue limit."
        elif not low.any():
            cause = "No run-out lies below the failures' mean stress, so none points to a fatigue limit."
        elif outlasting == 1:
            cause = (
                "Only one low run-out outlasts the line, which is too little to determine a fatigue limit."
            )
        else:
            cause = (
                "The run-outs do not determine a fatigue limit: the line alone explains them nearly as well."
            )
        lowest = f"{failures.stress.min():.4g} MPa"
        return LimitEvidence(
            False,
            False,
            f"{cause} Where the quantile curves flatten below {lowest}, that depends on the limit's bounds; "
            f"the design curve keeps one slope. Run more tests at and below {lowest}, to at least "
            f"{max(1e7, 3 * failures.cycles.max()):.0e} cycles.".replace("e+0", "e"),
        )
    parts = [
        name
        for i, name in ((LIMIT_MU, "median"), (LN_LIMIT_SIGMA, "scatter"))
        if any(i == j for j, _ in open_ends)
    ]
    return LimitEvidence(
        False,
        True,
        f"The run-outs support a fatigue limit, but do not determine its {' or its '.join(parts)}, so the "
        f"curves at long lives depend on the limit's bounds. Test on levels a few percent apart around "
        f"{np.exp(mu):.3g} MPa, until at least two of them have both failures and run-outs.",
    )


def convergence_warning(chains: Chains) -> str:
    """Empty where the chains have converged; otherwise sentences to append to a message."""
    if chains.converged:
        return ""
    return (
        f" The Markov chains have not converged (R-hat {chains.r_hat:.3f}, at most {MAX_R_HAT}; effective "
        f"sample size {chains.effective_size:.0f}, at least {MIN_EFFECTIVE_SIZE}; acceptance "
        f"{chains.acceptance:.2f}, {ACCEPTANCE[0]} to {ACCEPTANCE[1]}), so the quantiles are rough. "
        "Raise the option samples, or narrow the limit's bounds."
    )
