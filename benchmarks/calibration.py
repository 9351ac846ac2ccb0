"""Is a 5% curve really 5%? Prints the tables of docs/calibration.md, and judges them.

`simulated` fits synthetic series and asks the true model how many specimens would fall below each 5% curve.
The other parts hold tests out of the real weld series, or plant typos in them. The prior, the rule of
`recommended` and every threshold were chosen on a third of the series (--learning); by default only the other
two thirds are used.
"""

import argparse

import numpy as np
import pandas as pd

from benchmarks.calibration_figures import mean_and_error, percent, print_table, real_series
from benchmarks.calibration_small_series import small_series
from benchmarks.calibration_strays import stray_tests
from benchmarks.timing import Targets
from spanlife.core.progress import progress
from spanlife.resistance.design import design_curve
from spanlife.resistance.fit_method import fit_method
from spanlife.resistance.held_out import log_scores
from spanlife.resistance.methods import DEFAULT_METHODS, METHODS
from spanlife.resistance.recommend import recommend
from spanlife.resistance.settings import FitOptions
from spanlife.resistance.specimens import FatigueTests
from tests.resistance import weld
from tests.resistance.simulated import TRUE_MODELS, share_below, simulate

#: The recommendation is made without a prior, and again with one.
COLUMNS = [*METHODS, "recommended", "recommended, with prior"]
#: Of all the lowest levels' failures, this share falls below the EN line.
EN_SHARE = 0.094


def all_fits(tests, methods=METHODS):
    """By method, and the recommended ones under the last two of COLUMNS. Unfit ones are left out."""
    options = FitOptions(tensile_strength=2 * tests.stress.max(), prior="welded")
    fits = {method: fit_method(tests, method, options) for method in methods}
    recommended = {
        "recommended": recommend([fit for fit in fits.values() if fit.method != "informed"]).fit,
        "recommended, with prior": recommend(list(fits.values())).fit,
    }
    return {name: fit for name, fit in (fits | recommended).items() if fit and fit.model}


def one_in_eight(tests, number):
    """A random eighth of the tests, and at least one."""
    return np.random.default_rng(number).permutation(len(tests)) < max(round(len(tests) / 8), 1)


def lowest_level(tests, number):
    return tests.stress == tests.failures.stress.min()


def predictions(fit, new, with_design):
    row = {"failed": ~new.runout, "score": log_scores(fit, new), "stress": new.stress}
    row |= {f"{p:.0%}": fit.stress(new.cycles, p) for p in (0.05, 0.5, 0.95)}
    return row | ({"design": design_curve(fit).curve.stress(new.cycles)} if with_design else {})


def trials(series, choose, methods=METHODS):
    """A row per method and held-out test."""
    parts = []
    with progress(choose.__name__, len(series), "series") as bar:
        for number, tests in series.items():
            out = choose(tests, number)
            new = tests.take(out)
            rows = {}
            for name, fit in all_fits(tests.take(~out), methods).items():
                if fit.method not in rows:
                    rows[fit.method] = predictions(fit, new, with_design=choose is lowest_level)
                labels = {"series": number, "test": np.flatnonzero(out), "method": name, "chosen": fit.method}
                parts.append(pd.DataFrame(labels | rows[fit.method]))
            bar.update()
    return pd.concat(parts, ignore_index=True) if parts else pd.DataFrame()


def true_shares(truth, count, seed):
    tests = simulate(truth, count, np.random.default_rng([list(TRUE_MODELS).index(truth), count, seed]))
    return {name: share_below(truth, fit) for name, fit in all_fits(FatigueTests.from_columns(tests)).items()}


def simulated(repeats):
    rows = []
    for truth in TRUE_MODELS:
        for count in (10, 20, 50):
            table = pd.DataFrame(
                [true_shares(truth, count, seed) for seed in range(repeats)], columns=COLUMNS
            )
            cells = {name: percent(values.dropna(), values.dropna().index) for name, values in table.items()}
            rows.append({"True model": truth, "Tests": count} | cells)
    print(f"Percent of specimens below the 5% curve, {repeats} synthetic series per row:")
    print_table(rows)


def held_out(targets, learning, sample):
    series = real_series(learning, sample)
    table = trials(series, one_in_eight)
    gap = np.log(table.stress.to_numpy()[:, None] / table[["5%", "50%", "95%"]].to_numpy())
    table["loss"] = 100 * np.mean(gap * ([0.05, 0.5, 0.95] - (gap < 0) * 1), axis=1)
    scores = table.pivot(index=["series", "test"], columns="method", values="score")
    # Only failures for which every method has a curve, or a method would gain by having none for a stray.
    losses = table[table.failed].pivot(index=["series", "test"], columns="method", values="loss").dropna()
    rows, leads = [], {}
    for name in COLUMNS:
        own = table[table.method == name]
        failed, lead = own[own.failed], (scores["recommended"] - scores[name]).dropna()
        leads[name] = mean_and_error(lead, lead.index.get_level_values("series"))
        rows.append(
            {
                "Method": name,
                "Failures": len(failed),
                "Below the 5% curve, %": percent(failed.stress < failed["5%"], failed.series),
                "Log score": f"{own.score.mean():.3f}",
                "Lead of recommended": "{:.3f} ± {:.3f}".format(*leads[name]),
                "Log score, failures only": f"{failed.score.mean():.3f}",
                "Quantile loss, %": f"{losses[name].mean():.2f}",
            }
        )
    print(f"An eighth of the tests held out of each of {len(series)} series:")
    print_table(rows)
    chosen = table[table.method == "recommended"]
    print("Recommended:", chosen.groupby("series").chosen.first().value_counts().to_dict())
    share = np.mean((chosen.stress < chosen["5%"])[chosen.failed])
    best = min(DEFAULT_METHODS, key=lambda name: leads[name][0])
    lead, error = leads[best]
    targets.at_least("failures below the recommended 5% curve", 100 * share, 3, "%")
    targets.at_most("failures below the recommended 5% curve", 100 * share, 6, "%")
    targets.at_least(f"the lead of its log score over {best}'s", lead, -2 * error)


def extrapolated(targets, learning, sample):
    series = real_series(learning, sample)
    table = trials(series, lowest_level).query("failed")
    rows = [
        {
            "Method": name,
            "Failures": len(own),
            "Below the 5% curve, %": percent(own.stress < own["5%"], own.series),
            "Below the design curve, %": percent(own.stress < own.design, own.series),
        }
        for name in COLUMNS
        for own in [table[table.method == name]]
    ]
    print(f"The lowest failing level held out of each of {len(series)} series:")
    print_table(rows)
    shares = (table.stress < table.design).groupby(table.method).mean()
    en_share = 100 * min(EN_SHARE, shares["least_squares"])
    targets.at_most("failures below the recommended design curve", 100 * shares["recommended"], en_share, "%")
    targets.at_most("failures below the design curve of informed", 100 * shares["informed"], 6, "%")


PARTS = {
    "small_series": small_series,
    "strays": stray_tests,
    "held_out": held_out,
    "lowest_level": extrapolated,
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=["simulated", *PARTS])
    parser.add_argument("--repeats", type=int, default=30, help="synthetic series per true model and size")
    parser.add_argument("--learning", action="store_true", help="use the series on which all was chosen")
    parser.add_argument("--sample", type=int, help="use only this many real series, drawn with a fixed seed")
    arguments = parser.parse_args()
    if arguments.only in (None, "simulated"):
        simulated(arguments.repeats)
    if not weld.FILE.exists():
        print(f"The real series are skipped: {weld.FILE} is not there.")
    elif arguments.only != "simulated":
        with Targets() as targets:
            for part, study in PARTS.items():
                if arguments.only in (None, part):
                    study(targets, arguments.learning, arguments.sample)


if __name__ == "__main__":
    main()
