"""A week of two gauges at 100 Hz, 1.2e8 samples, from CSV to cycles: beside pandas.read_csv alone.

The history is synthetic: FLM4's lorries stepped over a beam, with an offset and noise.
It takes 1.5 GB of disk.
"""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv

import spanlife
from benchmarks.timing import Targets, run_python, timed_in_turns
from spanlife.cycles.measured.measurement import measure
from spanlife.cycles.measured.settings import MeasurementOptions
from spanlife.resistance.catalogue import catalogue_curve
from spanlife.traffic.synthetic.fleet import fleet_path, load_fleet
from spanlife.traffic.synthetic.generator import START, generate_chunks

RATE, DAYS, ADTT, SPAN = 100, 7, 1100, 28.0
ROWS_A_DAY = RATE * 86_400
#: Each gauge's section, m.
GAUGES = {"midspan": 14.0, "quarter": 7.0}
MPA_PER_KNM, MPA_PER_MICROSTRAIN = 0.04, 0.21
OFFSET, NOISE = -1500, 0.2  # microstrain
COUNT_ALONE = """
import pathlib, sys
from spanlife.cycles.measured.measurement import MeasurementOptions, measure
measure([pathlib.Path(name) for name in sys.argv[1:]], MeasurementOptions())
"""


def moments(chunks, at, day):
    """One day's moment at a section of a simple span, at each tick of the logger."""
    history = np.zeros(ROWS_A_DAY)
    for vehicles in chunks:
        arrivals = vehicles.time - START - day * 86_400
        for index in np.flatnonzero((arrivals > -60) & (arrivals < 86_400)):
            own, speed = slice(*vehicles.axle_start[index : index + 2]), vehicles.speed[index]
            behind = np.cumsum(vehicles.axle_spacing[own])
            ticks = int(arrivals[index] * RATE) + np.arange(int((SPAN + behind[-1]) / speed * RATE) + 3)
            ticks = ticks[(ticks >= 0) & (ticks < ROWS_A_DAY)]
            places = (ticks / RATE - arrivals[index]) * speed - behind[:, None]
            history[ticks] += vehicles.axle_load[own] @ np.interp(
                places, [0, at, SPAN], [0, at * (1 - at / SPAN), 0]
            )
    return history


def write_day(path, chunks, day):
    rng = np.random.default_rng(day)
    columns = {"time [s]": (day * ROWS_A_DAY + np.arange(ROWS_A_DAY)) / RATE}
    for name, at in GAUGES.items():
        strains = MPA_PER_KNM / MPA_PER_MICROSTRAIN * moments(chunks, at, day)
        columns[f"{name} [um/m]"] = np.round(strains + rng.normal(OFFSET, NOISE, ROWS_A_DAY), 2)
    pyarrow.csv.write_csv(pa.table(columns), path)
    return path


def beside_pandas(targets, what, paths, repeats=1):
    def peer():
        return sum(len(pd.read_csv(path)) for path in paths)

    works = [lambda: measure(paths, MeasurementOptions()), peer]
    ((findings, measurement), ours), (rows, theirs) = timed_in_turns(works, repeats)
    samples = sum(gauge["samples"] for gauge in findings.tables["gauges"])
    targets.agrees(f"{what}: samples", samples, rows * len(measurement.loadings))
    targets.at_most(f"{what}: {ours:.2f} s, pandas {theirs:.2f} s; the ratio", ours / theirs, 1)
    return measurement


def main(folder, targets):
    chunks = list(generate_chunks(load_fleet(fleet_path("flm4_long")), DAYS, ADTT, 1))
    paths = [write_day(folder / f"{day}.csv", chunks, day) for day in range(DAYS)]
    stamped = pd.read_csv(paths[0], nrows=2_000_000)
    stamped.insert(
        0, "time", pd.Timestamp("2024-03-18") + pd.to_timedelta(stamped.pop("time [s]"), "s").dt.round("ms")
    )
    pyarrow.csv.write_csv(pa.Table.from_pandas(stamped), folder / "stamped.csv")
    measure([folder / "stamped.csv"], MeasurementOptions())  # loads the kernels
    beside_pandas(targets, "With time stamps", [folder / "stamped.csv"], repeats=5)
    measurement = beside_pandas(targets, "The week", paths)
    curve = catalogue_curve("en1993_71")
    for gauge, loading in measurement.loadings.items():
        exact = spanlife.crossing_cycles(chunks, [SPAN], "moment", GAUGES[gauge.name])
        damage = np.sum(loading.spectrum.counts / curve.cycles(loading.spectrum.ranges))
        expected = np.sum(exact.counts / curve.cycles(MPA_PER_KNM * exact.ranges))
        targets.agrees(f"The damage at {gauge.name}", damage, expected, relative=0.01)
    targets.at_most("Peak memory", run_python("-c", COUNT_ALONE, *paths).peak_mb, 1000, "MB")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary, Targets() as targets:
        main(Path(temporary), targets)
