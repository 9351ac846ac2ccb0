"""The S-N fits beside pyLife and emcee, warm, on german_bridges.csv; and the quantiles' Monte Carlo error."""

import emcee
import numpy as np
import pandas as pd
import pylife.materialdata.woehler as woehler
from arviz_stats.base import array_stats

import spanlife
from benchmarks.timing import Targets, timed
from spanlife.core.paths import resource
from spanlife.resistance.methods.bilinear.likelihood import log_likelihood
from spanlife.resistance.methods.bilinear.model import PARAMETERS
from spanlife.resistance.methods.bilinear.search import Likelihood
from spanlife.resistance.settings import FitOptions
from tests.resistance import bilinear_oracle as oracle


def best_time(function, repeats):
    return timed(function, repeats)[1]


def against_pylife(targets, tests):
    """Our times include the parameters' intervals and the draws for the quantile curves."""
    first = tests[tests.prior_stress.isna()]
    theirs = pd.DataFrame(
        {"load": first.stress * 1.0, "cycles": first.cycles * 1.0, "fracture": first.runout == 0}
    )
    peer = best_time(lambda: woehler.MaxLikeFull(theirs.fatigue_data).analyze(), 3)
    for method, target in (("bilinear_ml", 20), ("random_limit", 1)):
        ours = best_time(lambda method=method: spanlife.fit(tests, method), 7)
        figure = f"{1e3 * ours:.0f} ms against {1e3 * peer:.0f} ms"
        targets.at_least(f"{method} over pyLife's MaxLikeFull, {figure}", peer / ours, target, "times")


def least_effective_size(draws):
    """By arviz, for both samplers; `draws` has the shape (parameter, chain, draw)."""
    return min(float(array_stats.ess(parameter, method="bulk")) for parameter in draws)


def against_emcee(targets, tests):
    """emcee starts at the optimum, and is given the faster of a vectorised and our compiled likelihood."""
    runs = [timed(lambda seed=seed: spanlife.fit(tests, "bilinear_bayes", seed=seed)) for seed in range(11)][
        1:
    ]
    sizes = [
        least_effective_size(getattr(f.model, name).reshape(4, -1) for name in PARAMETERS) for f, _ in runs
    ]
    ours = sum(sizes) / sum(seconds for _, seconds in runs)
    fit = runs[0][0]
    search = Likelihood.of(fit.used, FitOptions())
    x, y, failed = oracle.columns(tests)
    x, y = x - search.origin[0], y - search.origin[1]

    def log_posterior(points, likelihood):
        inside = np.all((points >= search.bounds[0]) & (points <= search.bounds[1]), axis=1)
        values = np.full(len(points), -np.inf)
        values[inside] = likelihood(points[inside])
        return values

    likelihood = min(
        lambda points: oracle.log_likelihood(points.T, x, y, failed),
        lambda points: [log_likelihood(point, search.table) for point in points],
        key=lambda function: best_time(lambda: function(np.tile(search.best, (16, 1))), 50),
    )
    start = search.best + 0.01 * np.random.default_rng(1).normal(size=(32, 5))
    sampler = emcee.EnsembleSampler(32, 5, log_posterior, args=[likelihood], vectorize=True)
    state = emcee.State(start, random_state=np.random.RandomState(1).get_state())
    _, seconds = timed(lambda: sampler.run_mcmc(state, 10_000))
    chain = sampler.get_chain(discard=1000)
    draws = search.natural(chain)
    peer = least_effective_size(draws) / seconds
    figure = f"{ours:.0f} effective samples per second against {peer:.0f}"
    targets.at_least(f"bilinear_bayes over emcee, {figure}", ours / peer, 10, "times")
    points = draws[:, :, ::10].reshape(5, -1)
    points[[2, 4]] = np.log(points[[2, 4]])
    theirs = oracle.predictive_stress(points, 2e6, 0.05)
    targets.agrees("the 5% stress at 2e6 cycles, against emcee's", fit.stress(2e6), theirs, relative=0.005)


def monte_carlo_error(targets, tests):
    fits = [spanlife.fit(tests, "bilinear_ml", seed=seed) for seed in range(1, 6)]
    draws = oracle.plain_draws(fits[0], tests, 1_000_000)
    errors = []
    for probability in (0.05, 0.5, 0.95):
        for cycles in (1e5, 1e6, 2e6, 5e6, 1e7):
            reference = oracle.predictive_stress(draws, cycles, probability)
            errors += [abs(fit.stress(cycles, probability) / reference - 1) for fit in fits]
    what = "bilinear_ml's quantiles against 1e6 plain draws, the worst of 15 strengths and 5 seeds"
    targets.at_most(what, 100 * max(errors), 0.1, "%")


def main():
    tests = pd.read_csv(resource("example/tests/german_bridges.csv"))
    with Targets() as targets:
        for part in (against_pylife, against_emcee, monte_carlo_error):
            part(targets, tests)


if __name__ == "__main__":
    main()
