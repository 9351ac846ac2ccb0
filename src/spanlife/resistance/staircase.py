"""The mean fatigue strength from a staircase: tests on close levels that either fail or run out.

As in Dixon and Mood's method, the strength at the life where tests were stopped is normally distributed,
and a test only tells whether its stress exceeded that strength. The likelihood is maximised directly, so
the steps need not be equal and the order of the tests does not matter.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import log_ndtr, stdtrit

from spanlife.resistance.regression import SLOPE_SIGNIFICANCE, own_line
from spanlife.resistance.specimens import FatigueTests

#: A staircase needs at least so many failures, and so many run-outs.
_FEWEST = 2
#: Its highest stress is at most this multiple of its lowest. Its failures and run-outs overlap, or lie no
#: further apart than the second factor, which is a large step.
_WIDEST_SPAN, _LARGEST_STEP = 1.5, 1.15
#: About half of a staircase's tests run out. With less than this share, they were meant to give a curve.
_RUNOUT_SHARE = 1 / 3
#: The strength's standard deviation is sought between these shares of the mean. Few tests leave it open.
_VARIATIONS = (0.01, 0.2)
#: The mean is sought within this factor of the tested stresses.
_REACH = 1.5


@dataclass(frozen=True)
class Staircase:
    """The mean strength at `cycles`, and its 95% interval, in MPa."""

    cycles: float
    mean: float
    lower: float
    upper: float


def says_little_of_a_curve(tests: FatigueTests) -> bool:
    """Whether the failures show no slope, or the tests lie on close levels and many of them ran out."""
    line = own_line(tests)
    if line is None or line.slope_p_value >= SLOPE_SIGNIFICANCE:
        return True
    close = tests.stress.max() <= _WIDEST_SPAN * tests.stress.min()
    return bool(close and tests.runout.mean() >= _RUNOUT_SHARE)


def staircase(tests: FatigueTests) -> Staircase | None:
    """None unless there are failures and run-outs on close levels, with the failures on the higher ones."""
    if len(tests.runouts) < _FEWEST:
        return None
    # A test that was interrupted early says nothing; one that failed after the stop had survived it.
    stops = tests.runouts.cycles
    stop = float(stops[stops >= np.median(stops) / 2].min())
    tests = tests.take(~tests.runout | (tests.cycles >= stop))
    failed, survived = tests.stress[tests.cycles < stop], tests.stress[tests.cycles >= stop]
    if min(len(failed), len(survived)) < _FEWEST or tests.levels < 2:
        return None
    if failed.mean() <= survived.mean() or failed.min() > _LARGEST_STEP * survived.max():
        return None
    means = np.geomspace(failed.min() / _REACH, survived.max() * _REACH, 801)
    deviations = np.geomspace(*_VARIATIONS, 24)[:, None] * means
    log_likelihood = np.zeros_like(deviations)
    for stresses, sign in ((failed, 1), (survived, -1)):
        for level, count in zip(*np.unique(stresses, return_counts=True), strict=True):
            log_likelihood += count * log_ndtr(sign * (level - means) / deviations)
    drop = log_likelihood.max() - log_likelihood.max(axis=0)
    # Student's t in place of the normal quantile widens the profile interval for a small series.
    inside = means[drop <= stdtrit(len(tests) - 2, 0.975) ** 2 / 2]
    # Where no level has both outcomes, all means between two levels are equally good.
    return Staircase(stop, float(means[drop < 1e-3].mean()), float(inside[0]), float(inside[-1]))
