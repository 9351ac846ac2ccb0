"""What the tests determine of the bilinear model, in words; the same for both ways of fitting it."""

from dataclasses import dataclass

import numpy as np

from spanlife.core.caveat import Caveat
from spanlife.resistance.estimate import Unfit
from spanlife.resistance.methods.bilinear.search import (
    LIMIT_MU,
    LN_LIMIT_SIGMA,
    LOWER,
    SLOPE,
    UPPER,
    Likelihood,
)
from spanlife.resistance.methods.runout_evidence import loose_limit, no_limit
from spanlife.resistance.numerics.metropolis import Chains
from spanlife.resistance.specimens import FatigueTests


@dataclass(frozen=True)
class LimitEvidence:
    """`has_limit`: run-outs support a fatigue limit, even if they leave its scatter open.

    There are no `weaknesses` if the 95% profile intervals of μV and σV lie inside the bounds.
    """

    has_limit: bool
    weaknesses: list[Caveat]


def limit_evidence(likelihood: Likelihood, tests: FatigueTests) -> LimitEvidence:
    if likelihood.best[SLOPE] == likelihood.bounds[UPPER, SLOPE]:
        raise Unfit(
            "Counting the run-outs, life does not fall as stress rises: tests at high stress outlasted "
            "those that failed at lower ones. Check the run-out flags, and whether details are mixed."
        )
    runouts = tests.runouts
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
        return LimitEvidence(True, [])
    # One run-out may be a stray specimen, however long it lasted.
    if (LIMIT_MU, LOWER) in open_ends or outlasting < 2:
        if not low.any():
            cause = "No run-out supports a fatigue limit"
        elif outlasting == 1:
            cause = "Only one run-out at low stress outlasts the line, too few to support a fatigue limit"
        else:
            cause = "The run-outs show no fatigue limit, as the line alone explains them nearly as well"
        return LimitEvidence(False, [no_limit(tests, cause)])
    parts = [
        name
        for i, name in ((LIMIT_MU, "median"), (LN_LIMIT_SIGMA, "scatter"))
        if any(i == j for j, _ in open_ends)
    ]
    return LimitEvidence(True, [loose_limit(" or its ".join(parts), np.exp(mu))])


def all_determined(tests: FatigueTests) -> str:
    """The message of an ok fit."""
    counts = f"{len(tests.failures)} failures and {len(tests.runouts)} run-outs"
    return f"The {counts} determine the line, the fatigue limit and their scatter."


def convergence_weaknesses(chains: Chains) -> list[Caveat]:
    if chains.converged:
        return []
    text = (
        "The sampling has not converged, so the curves are rough; diagnostics.csv has its figures. "
        "Raise `samples`, or narrow `limit_bounds`."
    )
    return [Caveat.warning("sampling_not_converged", text)]
