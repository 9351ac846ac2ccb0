"""The part of the calibration benchmark that plants tenfold typos in real series."""

from dataclasses import replace

import numpy as np

from benchmarks.calibration_figures import real_series
from spanlife.resistance.regression import own_line
from spanlife.resistance.strays import find_strays


def found_typos(tests, quantity):
    """For each failure made ten times too large, and ten times too small: whether it is named."""
    for position in np.flatnonzero(~tests.runout):
        for factor in (10, 0.1):
            values = getattr(tests, quantity).copy()
            values[position] *= factor
            yield position in [stray.position for stray in find_strays(replace(tests, **{quantity: values}))]


def stray_tests(targets, learning, sample):
    series = list(real_series(learning, sample, failures=5, levels=2).values())
    large = [tests for tests in series if len(tests) >= 15 and own_line(tests)]
    tidy = [tests for tests in large if own_line(tests).sigma < 0.5]
    for quantity in ("cycles", "stress"):
        found = [named for tests in tidy for named in found_typos(tests, quantity)]
        what = f"typos in {quantity} found, of {len(found)} in {len(tidy)} series"
        targets.at_least(what, 100 * np.mean(found), 90, "%")
    for kind, group in (("with five failures", series), ("of those with typos planted", tidy)):
        fired = np.mean([bool(find_strays(tests)) for tests in group])
        targets.at_most(f"notices on {len(group)} untouched series, {kind}", 100 * fired, 5, "%")
    fired = np.mean([bool(find_strays(tests)) for tests in large])
    print(f"On the {len(large)} untouched series of 15 tests or more, whatever their scatter: {fired:.1%}.")
