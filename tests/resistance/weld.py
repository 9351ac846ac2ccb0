"""The published series on welded joints (Deng et al. 2025), for tests and benchmarks."""

from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.stats import linregress

FILE = Path(__file__).resolve().parents[3] / "shared" / "data" / "tests" / "public" / "weld_series.csv"


@cache
def series(file=FILE):
    """Each series' tests, by its number."""
    table = pd.read_csv(file)
    return {
        name: tests.drop(columns="series").reset_index(drop=True) for name, tests in table.groupby("series")
    }


def part(learning, file=FILE):
    """The third of the constant-amplitude series on which every choice was made, or else the others.

    Series with neighbouring numbers may share a source, so they stay together in blocks of 50.
    """
    variable = set(pd.read_csv(file.with_stem(f"{file.stem}_variable_amplitude")).series)
    return {
        number: tests
        for number, tests in series(file).items()
        if number not in variable and (number // 50 % 3 == 0) == learning
    }


def has(tests, failures, levels):
    failed = tests.stress[tests.runout == 0]
    return len(failed) >= failures and failed.nunique() >= levels


def well_posed(tests):
    """Six failures on three levels, and a slope that is negative at the 1% level."""
    if not has(tests, failures=6, levels=3):
        return False
    x, y = np.log(tests[["stress", "cycles"]].to_numpy(float)[tests.runout == 0]).T
    return linregress(x, y, alternative="less").pvalue < 0.01
