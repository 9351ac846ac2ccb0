"""How far β moves between seeds, and what it costs: the example's decks, and curves fitted to real series.

Run as ``python -m benchmarks.reliability``; ``--seeds`` and ``--series`` shorten it.
"""

import argparse
import warnings
from functools import partial

import numpy as np
import pandas as pd
from scipy.special import logsumexp, ndtri

import spanlife
from benchmarks.timing import Targets, timed
from spanlife.bridge.settings import BridgeOptions
from spanlife.core.exposure import Exposure
from spanlife.damage.settings import ServiceOptions
from spanlife.deck.crossing import cross_deck
from spanlife.deck.reliability import deck_reliability
from spanlife.deck.settings import CrossedDeck
from spanlife.reliability.settings import ReliabilityOptions
from spanlife.resistance.design import design_curve
from spanlife.resistance.design_curve import DesignCurve
from spanlife.resistance.draws import curve_draws, independent_share
from spanlife.traffic.synthetic.generator import generate
from tests.conftest import ROOT
from tests.deck.reliability_cases import BRIDGES, VARIABLES, example_deck
from tests.reliability.cases import detail_findings, lognormal
from tests.resistance import weld

LARGEST_MOVE = 0.05
#: A synthetic spectrum: shares of the lowest tested stress, and of the cycles.
LEVELS, SHARES = np.array([0.2, 0.4, 0.7]), np.array([0.9, 0.09, 0.01])


def moves(name, runs):
    """The range of β between seeds, in the worst row. `runs` are pairs of findings and seconds."""
    rows = [findings.tables["reliability"] for findings, _ in runs]
    betas = np.array([[(row["beta"], row["beta_exact"]) for row in run] for run in rows], dtype=float)
    seconds = np.median([seconds for _, seconds in runs])
    print(f"{name}: lowest beta_exact {betas[0, :, 1].min():.2f}; {seconds:.2f} s", flush=True)
    return np.ptp(betas, axis=0).max()


def over_stated(runs):
    rows = pd.DataFrame([findings.tables["reliability"][0] for findings, _ in runs])
    return rows.beta_exact.std() / rows.beta_exact_error.mean()


def deck_runs(name, seeds):
    deck, bridge = example_deck(name), BRIDGES[name]
    crossed = CrossedDeck.parse(deck.crossing_settings())
    effects = cross_deck(crossed, BridgeOptions.pick(bridge), [generate("br381", days=28)])
    service, options = ServiceOptions.pick(bridge), ReliabilityOptions.parse(bridge["reliability"])
    assess = partial(deck_reliability, deck, effects, Exposure(28, 3655), VARIABLES, service, options)
    return [timed(partial(assess, seed)) for seed in seeds]


def curve_of(tests, method, seed=1, **options):
    warnings.simplefilter("ignore", UserWarning)  # the real series have their caveats
    fit = spanlife.fit(tests, method, seed=seed, **options)
    if fit.status == "unfit":
        return None
    design = design_curve(fit)
    draws = curve_draws(fit, design)
    return DesignCurve(method, design.curve, draws=draws, independent_share=independent_share(fit))


def spectrum(tests, sets, damage):
    """Ranges and yearly counts that do `damage` in 50 years on the median line, taken without a knee."""
    ranges = LEVELS * tests.stress.min()
    lives = np.exp(np.median(sets.beta0[:, None] + sets.beta1[:, None] * np.log(ranges), axis=0))
    return ranges, SHARES * damage / 50 / np.sum(SHARES / lives)


def fitted_runs(tests, curves, damage):
    """One run on each of `curves`, with the seeds 1, 2, ..."""
    loads = spectrum(tests, curve_of(tests, "least_squares").draws, damage)
    return [timed(partial(detail_findings, curve, *loads, seed=seed)) for seed, curve in enumerate(curves, 1)]


def against_plain_monte_carlo(tests, curve):
    """β at the target year by plain Monte Carlo on the parameter sets, which should be 2.3; and the row."""
    sets = curve.draws
    ranges, counts = spectrum(tests, sets, 0.02)
    row = detail_findings(curve, ranges, counts, target=2.3).tables["reliability"][0]
    rng, shape = np.random.default_rng(1), (100, len(sets.sigma))
    stress = ranges[:, None, None] * lognormal(0.1, shape, rng)
    ln_life = rng.normal(sets.beta0, sets.sigma, shape) + sets.beta1 * np.log(stress)
    if sets.limit_mu is not None:
        below = np.minimum(np.log(stress) - rng.normal(sets.limit_mu, sets.limit_sigma, shape), 0)
        ln_life += np.minimum(sets.beta1 + 1, 0) * below
    ln_annual = logsumexp(np.log(counts)[:, None, None] - ln_life, axis=0)
    years = row["target_year"] or np.nan
    return -ndtri(np.mean(ln_annual + np.log(years) > np.log(lognormal(0.3, shape, rng)))), row


def survey(targets, count):
    names = np.random.default_rng(1).choice(list(weld.series()), count, replace=False)
    for method in ("least_squares", "bilinear_ml", "bilinear_bayes"):
        fitted = [(weld.series()[name], curve_of(weld.series()[name], method)) for name in names]
        results = [against_plain_monte_carlo(tests, curve) for tests, curve in fitted if curve]
        excess = np.array([2.3 - beta for beta, row in results if row["target_year"]])
        print(
            f"{method:15} {len(results)} real series: beta_exact is given for "
            f"{sum(row['beta_exact'] is not None for _, row in results)}, a verdict for "
            f"{sum(row['verdict'] != 'undecided' for _, row in results)}. At β = 2.3 it exceeds plain "
            f"Monte Carlo by {np.median(excess):+.3f} ({excess.min():+.2f} to {excess.max():+.2f})",
            flush=True,
        )
        targets.at_most("  the median difference", abs(np.median(excess)), LARGEST_MOVE)


def main(targets):
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--series", type=int, default=60)
    arguments = parser.parse_args()
    seeds = range(1, arguments.seeds + 1)
    runs = {name: deck_runs(name, seeds) for name in ("carneiro_limited", "carneiro_complete")}
    for name in ("german_bridges", "stahring"):
        tests = pd.read_csv(ROOT / "resources" / "example" / "tests" / f"{name}.csv")
        for method in ("least_squares", "bilinear_bayes"):
            runs[f"{name}/{method}"] = fitted_runs(tests, len(seeds) * [curve_of(tests, method)], 0.01)
        # A new seed also gives a new chain, whose error only a longer chain reduces. β's error must say so.
        chains = [curve_of(tests, "bilinear_bayes", seed) for seed in seeds]
        for damage in (0.12, 0.01):
            results = fitted_runs(tests, chains, damage)
            move = moves(f"{name}/bilinear_bayes with a new chain for each seed", results)
            targets.at_most(
                f"  β moves by {move:.3f}; its scatter over its stated error", over_stated(results), 2
            )
        chains = [curve_of(tests, "bilinear_bayes", seed, samples=50_000) for seed in seeds]
        runs[f"{name}/bilinear_bayes with new chains of 50,000 samples"] = fitted_runs(tests, chains, 0.12)
    for name, results in runs.items():
        targets.at_most("  β moves between seeds by", moves(name, results), LARGEST_MOVE)
    if weld.FILE.exists() and arguments.series:
        survey(targets, arguments.series)


if __name__ == "__main__":
    with Targets() as checked:
        main(checked)
