"""The part of the calibration benchmark in which a method sees a few failures, and predicts the others."""

from functools import partial

import numpy as np
import pandas as pd
from scipy.optimize import brentq
from scipy.special import stdtrit

from benchmarks.calibration_figures import mean_and_error, percent, print_table, real_series
from benchmarks.timing import timed_in_turns
from spanlife.resistance.design import design_curve
from spanlife.resistance.fit_method import fit_method
from spanlife.resistance.held_out import log_scores
from spanlife.resistance.regression import own_line
from spanlife.resistance.settings import FitOptions

OPTIONS = FitOptions(prior="welded")
RIVALS = ("least_squares", "random_limit")
#: No series gives more failures to predict than this, so that the few large ones do not decide.
MOST_PREDICTED = 8
#: random_limit is slow, so it meets only this many series of each size.
RIVAL_SERIES = 400


def life_ratio(fit, stress):
    """The fit's 5% life over the Student-t bound's. NaN unless the failures' own line falls."""
    line = own_line(fit.tests)
    if line is None or line.beta1 >= 0:
        return np.nan
    scale = line.sigma * np.sqrt(1 + line.leverage(np.log(stress)))
    bound = line.beta0 + line.beta1 * np.log(stress) + stdtrit(line.freedom, 0.05) * scale
    ours = brentq(lambda y: fit.model.cdf(np.array([stress]), np.exp([y]))[0] - 0.05, -300, 300, xtol=1e-3)
    return np.exp(min(ours - bound, 300))


def trial(tests, number, count, with_rivals):
    """A row for each failure that informed is to predict from `count` others; none if it is unfit."""
    order = np.random.default_rng([number, count]).permutation(len(tests.failures))
    given, new = (
        tests.failures.take(np.sort(order[:count])),
        tests.failures.take(order[count:][:MOST_PREDICTED]),
    )
    fit = fit_method(given, "informed", OPTIONS)
    if fit.model is None:
        return pd.DataFrame()
    row = {"series": number, "below": fit.model.cdf(new.stress, new.cycles) < 0.05}
    row["ratio"] = life_ratio(fit, new.stress[0])
    for method in RIVALS if with_rivals else RIVALS[:1]:
        row[method] = log_scores(fit, new) - log_scores(fit_method(given, method, OPTIONS), new)
    return pd.DataFrame(row)


def below_design_curve(series, count, method):
    """For each failure on a lowest level, whether it is below the design curve from `count` higher ones."""
    rows = []
    for number, tests in list(series.items())[:RIVAL_SERIES]:
        failures = tests.failures
        lowest = failures.stress == failures.stress.min()
        order = np.random.default_rng([number, count]).permutation(np.flatnonzero(~lowest))
        design = design_curve(fit_method(failures.take(np.sort(order[:count])), method, OPTIONS))
        if design and len(order) >= count:
            early = failures.cycles < design.curve.cycles(failures.stress)
            rows += [(number, below) for below in early[lowest]]
    return pd.DataFrame(rows, columns=["series", "below"])


def one_size(targets, series, count):
    numbered = list(enumerate(series.items()))
    table = pd.concat(
        [trial(tests, number, count, i < RIVAL_SERIES) for i, (number, tests) in numbered], ignore_index=True
    )
    lowest, en_line = (below_design_curve(series, count, method) for method in ("informed", "least_squares"))
    per_series, what = table.groupby("series").first(), f"{count} failures given:"
    unfit, ratio = 100 * (1 - len(per_series) / len(series)), per_series.ratio.median()
    row = {
        "Failures given": count,
        "Series": len(series),
        "Unfit, %": f"{unfit:.1f}",
        "Below the 5% curve, %": percent(table.below, table.series),
        "5% life over Student-t's": "–" if count == 2 else f"{ratio:.2f}",
        "Lowest level below the design curve, %": percent(lowest.below, lowest.series),
        "Below the EN line, %": "–" if count == 2 else percent(en_line.below, en_line.series),
    }
    targets.at_least(f"{what} others below the 5% curve", 100 * table.below.mean(), 3, "%")
    targets.at_most(f"{what} others below the 5% curve", 100 * table.below.mean(), 6, "%")
    targets.at_most(f"{what} the lowest level below the design curve", 100 * lowest.below.mean(), 6, "%")
    for method in RIVALS:
        leads = table[method].dropna()
        row[f"Lead over {method}"] = "–"
        if count > 2:
            lead, error = mean_and_error(leads, table.series[leads.index])
            row[f"Lead over {method}"] = f"{lead:.3f} ± {error:.3f}"
            # It must lead up to 6 failures. At 10 it is no worse if it is not behind by two standard errors.
            least = 0 if count <= 6 else -2 * error
            targets.at_least(f"{what} lead in log score over {method}", lead, least)
    if count == 4:
        targets.at_least(f"{what} the 5% life over the Student-t bound's", ratio, 1.35, "times")
        targets.at_most(f"{what} unfit", unfit, 3, "%")
        significant = per_series.ratio[per_series.least_squares.notna()].median()
        print(f"Where least_squares itself gives a curve, that ratio is {significant:.2f}.")
    return row


def small_series(targets, learning, sample):
    rows = [one_size(targets, real_series(learning, sample, n + 1, 1), n) for n in (2, 3, 4, 6, 10)]
    print_table(rows)
    four = [tests for tests in real_series(learning, None, 4, 1).values() if len(tests.failures) == 4]
    unfit = np.mean([fit_method(tests, "informed", OPTIONS).model is None for tests in four])
    targets.at_most(f"unfit among the {len(four)} whole series with four failures", 100 * unfit, 3, "%")
    ratios = []
    for tests in real_series(learning, 60, 4, 2).values():
        (_, ours), (rival, theirs) = timed_in_turns(
            [partial(fit_method, tests, method, OPTIONS) for method in ("informed", "random_limit")]
        )
        ratios += [ours / theirs] if rival.model else []
    print(f"informed takes {np.median(ratios):.2f} of the time of random_limit, in the median.")
    targets.at_most(f"informed's time over random_limit's, the worst of {len(ratios)} series", max(ratios), 1)
