"""What every benchmark shares: measuring, judging against targets, and the first release to compare with.

Times are processor times, which other load on the machine hardly changes.
"""

import io
import json
import math
import os
import resource
import subprocess
import sys
import tarfile
import tempfile
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
#: The commit of the first release.
RELEASE = "b381e66"
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")
#: Linux counts the memory of a process's parent in its peak, so a small process starts the measured one.
LAUNCHER = """
import json, resource, subprocess, sys, time
started = time.perf_counter()
code = subprocess.call(sys.argv[1:], stdout=sys.stderr)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(json.dumps([code, used.ru_utime + used.ru_stime, time.perf_counter() - started, used.ru_maxrss]))
"""
MAXRSS_PER_MB = 1e6 if sys.platform == "darwin" else 1e6 / 1024


class Targets:
    """Prints each figure beside its target. Leaving the `with` block exits non-zero if any was missed.

    with Targets() as targets:
        targets.at_least("speed over pyLife's", peer / ours, 2, "times")
        targets.agrees("the sum of cubed ranges", found, expected, relative=1e-10)
    """

    def __init__(self):
        self.checked = 0
        self.missed = []

    def holds(self, what, condition):
        self.checked += 1
        if not condition:
            self.missed.append(what)
        print(f"{what}: {'met' if condition else 'MISSED'}", flush=True)

    def at_least(self, what, value, limit, unit=""):
        self.holds(f"{what}: {_figure(value, unit)} (at least {limit:g})", value >= limit)

    def at_most(self, what, value, limit, unit=""):
        self.holds(f"{what}: {_figure(value, unit)} (at most {limit:g})", value <= limit)

    def agrees(self, what, value, expected, relative=0.0, absolute=0.0):
        close = math.isclose(value, expected, rel_tol=relative, abs_tol=absolute)
        self.holds(f"{what}: {value:.8g} (expected {expected:.8g})", close)

    def __enter__(self):
        return self

    def __exit__(self, error_type, error, traceback):
        if error_type is None and not self.checked:
            sys.exit("This benchmark checked nothing.")
        if error_type is None and self.missed:
            sys.exit("\n".join(["Missed:", *self.missed]))


def _figure(value, unit):
    return f"{value:{',.0f' if abs(value) >= 1000 else '.3g'}} {unit}".rstrip()


def processor_time():
    """The seconds that this process and its finished children have used."""
    usages = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return sum(usage.ru_utime + usage.ru_stime for usage in usages)


def timed(work, repeats=1):
    """The result of `work()`, and its least processor time."""
    return timed_in_turns([work], repeats)[0]


def timed_in_turns(works, repeats=1):
    """The same for each of `works`. They take turns, so that all meet the same load."""
    results, least = [None] * len(works), [math.inf] * len(works)
    for _ in range(repeats):
        for index, work in enumerate(works):
            started = processor_time()
            results[index] = work()
            least[index] = min(least[index], processor_time() - started)
    return list(zip(results, least, strict=True))


@dataclass(frozen=True)
class Usage:
    """`seconds` is the processor time of all of a command's processes, and `peak_mb` the largest one's."""

    seconds: float
    wall_seconds: float
    peak_mb: float
    output: str


def run_python(*arguments, folder=ROOT, tree=ROOT):
    """Run Python in `folder` with the spanlife of `tree`, which may be `released_tree()`.

    run_python("-m", "snakemake", "--cores", 2, folder=study, tree=released_tree())
    """
    done = subprocess.run(
        [sys.executable, "-S", "-c", LAUNCHER, sys.executable, *map(str, arguments)],
        cwd=folder,
        env=os.environ | ONE_THREAD | {"PYTHONPATH": str(tree / "src")},
        capture_output=True,
        text=True,
        check=True,
    )
    code, seconds, wall_seconds, maxrss = json.loads(done.stdout)
    if code:
        sys.exit(f"{done.stderr[-4000:]}\nThe measured command failed.")
    return Usage(seconds, wall_seconds, maxrss / MAXRSS_PER_MB, done.stderr)


def released_tree():
    """The files of the first release, from git. They stay in the environment, so its kernels compile once."""
    tree = Path(sys.prefix) / f"spanlife-{RELEASE}"
    if not tree.is_dir():
        archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True)
        if archive.returncode:
            sys.exit(f"This benchmark needs commit {RELEASE}. Run it in a clone with the whole history.")
        unpacked = Path(tempfile.mkdtemp(dir=sys.prefix))
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
            files.extractall(unpacked)
        unpacked.rename(tree)
    return tree
