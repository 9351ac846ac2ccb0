"""bilinear_ml's log-likelihood against a brute-force search, on every well-posed weld series."""

import numpy as np

import spanlife
from benchmarks.timing import Targets
from tests.resistance import weld
from tests.resistance.bilinear_oracle import brute_force


def main():
    if not weld.FILE.exists():
        print(f"skipped: {weld.FILE} is not there")
        return
    chosen = list(filter(weld.well_posed, weld.series().values()))
    fits = [spanlife.fit(tests, "bilinear_ml") for tests in chosen]
    gaps = np.array(
        [brute_force(tests) - fit.log_likelihood for tests, fit in zip(chosen, fits, strict=True)]
    )
    share = np.mean(gaps <= 0.01)  # an unfit series has no likelihood, and counts as a miss
    print(f"furthest below: {np.nanmax(gaps):.2g}; more than 0.01 above: {np.sum(gaps < -0.01)} series")
    sampled = [fit.diagnostics for fit in fits if fit.diagnostics]
    rates = [entry["acceptance"] for entry in sampled]
    stuck = sum("not converged" in fit.message for fit in fits)
    print(
        f"{len(sampled)} posteriors: acceptance {min(rates):.2f} to {max(rates):.2f}, {stuck} not converged"
    )
    with Targets() as targets:
        what = f"of {len(gaps)} series, those within 0.01 of the brute-force optimum or above it"
        targets.at_least(what, 100 * share, 99.5, "%")


if __name__ == "__main__":
    main()
