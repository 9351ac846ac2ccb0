"""A stock of 1,000 bridges beside its bare crossings, and one of ten times the size.

The stocks and their traffic are synthetic. Times are processor times, with all processes counted.
"""

import tempfile
from pathlib import Path

import numpy as np

import spanlife
from benchmarks.timing import Targets, run_python, timed
from spanlife.traffic.store import read_chunks
from tests.rules.harness import Study

BRIDGES = 1000
SHARES = {1: 1.0, 2: 0.5}
DYNAMIC_FACTOR = 1.1


def details(count):
    """Bridges of one to three spans, each with a moment, a shear and a reaction."""
    random = np.random.default_rng(1)
    for number in range(count):
        span = round(random.uniform(12, 45), 1)
        spans = [span] * int(random.choice([1, 2, 3], p=[0.6, 0.2, 0.2]))
        strength = random.uniform(0.5, 1.5)
        for name, effect, at, stress in (
            ("flange", "moment", span / 2, 0.5 / span),
            ("web", "shear", 1.0, 0.08),
            ("bearing", "reaction", 0.0, 0.08),
        ):
            yield f"b{number}", name, spans, effect, at, round(strength * stress, 5)


def stock(folder, count, days, adtt):
    rows = [
        f"{bridge},{detail},{'+'.join(map(str, spans))},{effect},{at},{stress}\n"
        for bridge, detail, spans, effect, at, stress in details(count)
    ]
    defaults = {"curves": "en1993_71", "lane_shares": SHARES, "dynamic_factor": DYNAMIC_FACTOR}
    config = {
        "traffic": {"road": {"fleet": "br381", "days": days, "adtt": adtt}},
        "stock": {"files": "stock.csv", "defaults": defaults | {"years_served": 30, "assumed": True}},
    }
    return Study(
        folder, config, {"stock.csv": "bridge,detail,spans,effect,at,stress_per_effect\n" + "".join(rows)}
    )


def run(study):
    return run_python("-m", "snakemake", "--cores", 2, folder=study.folder)


def bare_seconds(study):
    vehicles = list(read_chunks(study.folder / "results/work/traffic/road/vehicles.parquet"))

    def cross(count):
        for _, _, spans, effect, at, _ in details(count):
            spanlife.crossing_cycles(vehicles, spans, effect, at, SHARES, dynamic_factor=DYNAMIC_FACTOR)

    cross(5)  # loads the kernels
    return sum(map(len, vehicles)), timed(lambda: cross(BRIDGES))[1]


def megabytes(path):
    return sum(file.stat().st_size for file in [path, *path.rglob("*")] if file.is_file()) / 1e6


def beside_bare_crossings(folder, targets):
    study = stock(folder / "heavy", BRIDGES, days=20, adtt=5000)
    usage = run(study)
    vehicles, bare = bare_seconds(study)
    print(
        f"{3 * BRIDGES:,} details, {vehicles:,} vehicles: {usage.seconds:.0f} s; bare crossings {bare:.0f} s"
    )
    targets.holds("every detail has a life", study.table("verdicts").life_years.count() == 3 * BRIDGES)
    targets.at_most("the stock over its bare crossings", usage.seconds / bare, 4, "times")
    targets.at_most("results", megabytes(study.folder / "results"), 500, "MB")
    targets.at_most("the report", megabytes(study.folder / "results/report.html"), 10, "MB")
    targets.at_most("the largest process", usage.peak_mb, 1500, "MB")


def ten_times(folder, targets):
    """The record is short, so that the crossings, which are linear anyway, cannot hide the rest."""
    small, large = (stock(folder / str(count), count, days=7, adtt=200) for count in (BRIDGES, 10 * BRIDGES))
    once, tenfold = run(small), run(large)
    print(
        f"1,400 vehicles: {once.seconds:.0f} s for {BRIDGES:,} bridges, {tenfold.seconds:.0f} s for tenfold"
    )
    targets.holds("every detail has a life", large.table("verdicts").life_years.count() == 30 * BRIDGES)
    targets.at_most("ten times the stock", tenfold.seconds / once.seconds, 12, "times as long")
    targets.at_most("its report", megabytes(large.folder / "results/report.html"), 10, "MB")
    targets.at_most("its largest process", tenfold.peak_mb, 1500, "MB")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary, Targets() as targets:
        run(stock(Path(temporary) / "warm-up", 10, days=1, adtt=500))  # compiles the kernels
        beside_bare_crossings(Path(temporary), targets)
        ten_times(Path(temporary), targets)
