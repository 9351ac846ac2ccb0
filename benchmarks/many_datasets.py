"""The processor time of 10 and of 100 synthetic datasets, and of a rerun after one new test."""

import tempfile
from pathlib import Path

from benchmarks.timing import Targets
from benchmarks.workflow import datasets, usage


def main(folder, targets):
    usage(datasets(folder / "warm-up", 1))  # compiles the kernels, if that has not happened yet
    ten = usage(datasets(folder / "ten", 10)).seconds
    study = datasets(folder / "hundred", 100)
    hundred = usage(study).seconds
    study.write("0.csv", (study.folder / "0.csv").read_text() + "180,1500000,0\n")
    rerun = usage(study).seconds
    print(f"10 datasets: {ten:.0f} s; 100 datasets: {hundred:.0f} s; after one new test: {rerun:.0f} s")
    targets.at_most("100 datasets over 10", hundred / ten, 12, "times")
    targets.at_most("rerun over first run", rerun / hundred, 0.1, "times")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary, Targets() as targets:
        main(Path(temporary), targets)
