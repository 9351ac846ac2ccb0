"""Wall time of whole studies on two cores: the example, 10 and 100 datasets, and a rerun."""

import tempfile
import time
from pathlib import Path

from benchmarks.timing import Targets
from tests.rules.harness import Study
from tests.study.small import fatigue_csv


def timed(study):
    start = time.perf_counter()
    jobs = study.run(cores=2).jobs
    return time.perf_counter() - start, len(jobs)


def datasets(folder, count):
    """Synthetic series of 16 failures and 2 run-outs, each fitted by all six methods."""
    config = {
        f"d{n}": {"files": f"{n}.csv", "tensile_strength": 520, "synthetic": True} for n in range(count)
    }
    files = {f"{n}.csv": fatigue_csv(n, 16) + "100,20000000,1\n90,20000000,1\n" for n in range(count)}
    return Study(folder / str(count), {"datasets": config}, files)


def main(folder, targets):
    timed(Study(folder / "warm-up"))  # compiles the kernels, if that has not happened yet
    seconds, jobs = timed(Study(folder / "example"))
    print(f"the example, {jobs} jobs: {seconds:.0f} s (target about 60)", flush=True)
    ten, _ = timed(datasets(folder, 10))
    study = datasets(folder, 100)
    hundred, jobs = timed(study)
    study.write("0.csv", (study.folder / "0.csv").read_text() + "180,1500000,0\n")
    rerun, jobs_again = timed(study)
    print(f"10 datasets {ten:.0f} s; 100 datasets {hundred:.0f} s ({jobs} jobs)")
    print(f"after one new test {rerun:.0f} s ({jobs_again} jobs)")
    targets.at_most("100 datasets over 10", hundred / ten, 12, "times")
    targets.at_most("rerun over first run", rerun / hundred, 0.1, "times")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary, Targets() as targets:
        main(Path(temporary), targets)
