"""Fit every method to each of the 2,368 real weld series, and check the curves and the statuses.

Run as ``python -m benchmarks.weld_series``; ``--sample 200`` and ``--methods`` shorten it.
"""

import argparse
import time
import warnings
from collections import Counter
from dataclasses import dataclass

import numpy as np

import spanlife
from benchmarks.timing import Targets
from spanlife.resistance.design import design_curve
from spanlife.resistance.methods import METHODS
from tests.resistance import weld

#: A fit that takes longer than this, in CPU seconds, counts as hanging. The first one may have to compile.
HANG = 60.0
#: In percent of the sound series.
MOST_UNFIT = 1


@dataclass(frozen=True)
class Outcome:
    status: str
    faults: list[str]
    seconds: float


def try_method(tests, method):
    """Fit, and list whatever is wrong with the result. An exception or numpy's warning is a fault."""
    started = time.process_time()
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            warnings.simplefilter("ignore", UserWarning)
            fit = spanlife.fit(tests, method, prior="welded", tensile_strength=2 * float(tests.stress.max()))
            seconds = time.process_time() - started
            faults = faults_of(fit, tests) + ["hangs"] * (seconds > HANG)
    except Exception as error:
        return Outcome("error", [repr(error)], time.process_time() - started)
    return Outcome(fit.status, faults, seconds)


def faults_of(fit, tests):
    if fit.status == "unfit":
        return [] if fit.message else ["unfit without a reason"]
    failed = tests.cycles[tests.runout == 0]
    lives = np.geomspace(failed.min(), failed.max(), 12)
    curves = np.array([fit.stress(lives, probability) for probability in (0.05, 0.5, 0.95)])
    design = design_curve(fit).curve
    checks = {
        "a curve is not positive": np.all(np.isfinite(curves) & (curves > 0)),
        "a curve rises with life": np.all(np.diff(curves, axis=1) <= 1e-9 * curves[:, 1:]),
        "the quantiles are out of order": np.all(np.diff(curves, axis=0) >= 0),
        "a parameter is not finite": np.all(np.isfinite(list(fit.parameters.values()))),
        "a parameter has no interval": all(np.less_equal(*fit.intervals[name]) for name in fit.parameters),
        "the design curve is not positive": np.all(design.stress(lives) > 0),
        "a knee without run-outs": tests.runout.any() or not design.knee_cycles,
    }
    return [fault for fault, passed in checks.items() if not passed]


def report(targets, method, series, sound):
    """Print one method's line and its faults, and judge them."""
    outcomes = {number: try_method(tests, method) for number, tests in series.items()}
    counts = Counter(outcome.status for outcome in outcomes.values())
    faulty = {number: outcome.faults for number, outcome in outcomes.items() if outcome.faults}
    unfit = [number for number in sound if outcomes[number].status == "unfit"]
    times = [1e3 * outcome.seconds for outcome in outcomes.values() if outcome.status != "unfit"]
    print(
        f"{method:<15}{counts['ok']:>6}{counts['weak']:>6}{counts['unfit']:>6}{len(faulty):>7}"
        f"{len(unfit):>7} ({len(unfit) / len(sound):5.2%}){np.median(times):>10.0f}{max(times):>9.0f}",
        flush=True,
    )
    for number, faults in faulty.items():
        print(f"    series {number}: {'; '.join(faults)}")
    if unfit:
        print(f"    sound but unfit: {', '.join(map(str, unfit))}")
    targets.at_most(f"    {method}, series with a fault", len(faulty), 0)
    targets.at_most(f"    {method}, sound series unfit", 100 * len(unfit) / len(sound), MOST_UNFIT, "%")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sample", type=int, help="number of series (default: all)")
    parser.add_argument("--methods", nargs="+", choices=list(METHODS), default=list(METHODS))
    arguments = parser.parse_args()
    if not weld.FILE.is_file():
        print("Skipped: the weld series are not in ../shared/data.")
        return
    numbers = np.random.default_rng(1).permutation(sorted(weld.series()))[: arguments.sample]
    series = {number: weld.series()[number] for number in sorted(numbers)}
    sound = [number for number, tests in series.items() if weld.well_posed(tests)]
    print(f"{len(series)} series; {len(sound)} are sound (six failures, three levels, slope negative at 1%).")
    print("method             ok  weak unfit faults  sound & unfit median ms   max ms")
    with Targets() as targets:
        for method in arguments.methods:
            report(targets, method, series, sound)


if __name__ == "__main__":
    main()
