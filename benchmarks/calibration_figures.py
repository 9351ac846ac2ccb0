"""What the parts of the calibration benchmark share: their series, standard errors and tables."""

import numpy as np

from spanlife.resistance.specimens import FatigueTests
from tests.resistance import weld


def real_series(learning=False, sample=None, failures=8, levels=3):
    """The weld series with so many failures on so many levels, in a random but fixed order."""
    series = weld.part(learning)
    numbers = [number for number, tests in series.items() if weld.has(tests, failures, levels)]
    chosen = np.random.default_rng(1).permutation(numbers)[:sample].tolist()
    return {number: FatigueTests.from_columns(series[number]) for number in chosen}


def mean_and_error(values, groups):
    """The standard error allows for tests of one series being alike."""
    sums = (values - values.mean()).groupby(groups).sum()
    return values.mean(), np.sqrt(np.sum(sums**2)) / len(values)


def percent(values, groups):
    return "{:.1f} ± {:.1f}".format(*mean_and_error(100.0 * values, groups))


def print_table(rows):
    print("\n| " + " | ".join(rows[0]) + " |\n" + "|---" * len(rows[0]) + "|")
    print("\n".join("| " + " | ".join(map(str, row.values())) + " |" for row in rows) + "\n", flush=True)
