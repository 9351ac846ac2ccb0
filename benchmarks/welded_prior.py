"""Learns the prior of the method `informed` from published series, and checks the shipped one against it.

The prior is the distribution of the true slope and scatter over series. It is fitted by expectation and
maximisation to the series' own likelihoods, so that the noise of small series does not widen it.
"""

import argparse
import json
from pathlib import Path

import numpy as np

from benchmarks.timing import Targets
from spanlife.core.paths import resource
from spanlife.resistance.methods.informed.posterior import SIGMAS, SLOPES, log_likelihood
from spanlife.resistance.methods.informed.prior import FORMAT_VERSION, SCATTER, SLOPE, Prior, shipped_prior
from spanlife.resistance.specimens import FatigueTests
from tests.resistance import weld

#: Two components are learned from these starts. A third predicted the learning series no better.
START = Prior(np.full(2, 0.5), np.log([[3.5, 0.4], [6.0, 0.6]]), np.array([0.1 * np.eye(2), 0.3 * np.eye(2)]))
ROUNDS = 500
#: A wide component is added to them, for series that are like none of the published ones.
WIDE = {"weight": 0.05, "mean": [1.5, -0.5], "covariance": [[1.0, 0.0], [0.0, 1.0]]}


def learn(series):
    ln_slope, ln_sigma = np.linspace(*np.log(SLOPES), 96), np.linspace(*np.log(SIGMAS), 48)
    grid = np.stack(np.meshgrid(ln_slope, ln_sigma, indexing="ij"), axis=-1).reshape(-1, 2)
    likelihoods = []
    for tests in series:
        values = log_likelihood(tests, *np.ix_(ln_slope, ln_sigma, np.linspace(-4.5, 7.5, 17)))
        likelihoods.append(np.exp(values - values.max()).sum(axis=2).ravel())
    likelihoods, prior = np.array(likelihoods), START
    for _ in range(ROUNDS):
        densities = prior.component_densities(*grid.T)
        # How many of the series each component is expected to have in each cell.
        counts = densities.T * (1 / (likelihoods @ densities.sum(axis=1)) @ likelihoods)
        prior = Prior(
            counts.sum(axis=1) / counts.sum(),
            np.array([np.average(grid, axis=0, weights=own) for own in counts]),
            np.array([np.cov(grid.T, aweights=own, bias=True) for own in counts]),
        )
    return prior


def stored(prior, count):
    learned = zip(prior.weights * (1 - WIDE["weight"]), prior.means, prior.covariances, strict=True)
    return {
        "format_version": FORMAT_VERSION,
        "source": f"{count} constant-amplitude series of welded joints, from the database of Deng et al. "
        "(2025), doi:10.1038/s41597-025-06067-5. The last component is not learned, but assumed.",
        "command": "python -m benchmarks.welded_prior --write",
        "coordinates": ["ln of the slope m", "ln of the standard deviation of ln N"],
        "components": [
            *(
                {key: value.round(4).tolist() for key, value in zip(WIDE, part, strict=True)}
                for part in learned
            ),
            WIDE,
        ],
    }


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--series", type=Path, default=weld.FILE, help="columns series, stress, cycles, runout"
    )
    parser.add_argument("--write", action="store_true", help="replace resources/priors/welded.json")
    arguments = parser.parse_args()
    if not arguments.series.exists():
        print(f"Skipped: {arguments.series} is not there. docs/calibration.md says how to make it.")
        return
    series = map(FatigueTests.from_columns, weld.part(learning=True, file=arguments.series).values())
    series = [tests for tests in series if len(tests.failures) >= 3 and np.ptp(tests.failures.cycles) > 0]
    content = stored(learn(series), len(series))
    if arguments.write:
        resource("priors/welded.json").write_text(json.dumps(content, indent=1) + "\n", encoding="utf-8")
    learned, shipped = Prior.from_dict(content), shipped_prior("welded")
    with Targets() as targets:
        for name, coordinate in (("slope", SLOPE), ("σ", SCATTER)):
            ends = zip(
                ("5%", "95%"), shipped.usual_range(coordinate), learned.usual_range(coordinate), strict=True
            )
            for point, value, expected in ends:
                targets.agrees(f"the shipped prior's {point} {name}", value, expected, relative=1e-3)


if __name__ == "__main__":
    main()
