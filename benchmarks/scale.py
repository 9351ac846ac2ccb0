"""One and ten million synthetic vehicles through the whole workflow: peak memory per process, and time.

``python -m benchmarks.scale [MILLIONS]`` needs about 4 GB of disk for ten million, in the temporary folder.
Half of the records are in one MON file whose pieces are shuffled, and the rest in ten files.
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from benchmarks.timing import Targets
from spanlife.traffic.synthetic.fleet import load_fleet
from spanlife.traffic.synthetic.generator import generate_chunks
from tests.rules.harness import Study
from tests.traffic.writers import mon_bytes

ADTT = 4000
LIMIT_GB, LIMIT_RATIO = 1.5, 12
DETAIL = {"effect": "moment", "at": 14, "lane_shares": {1: 1.0, 2: 0.5}, "stress_per_effect": 0.02}
BRIDGE = {"spans": [28], "traffic": ["site"], "details": {"midspan": DETAIL | {"curves": ["en1993_71"]}}}
#: Every Python process of the study runs this at its start, and so reports its own peak at its end.
PROBE = """
import atexit, os, resource, sys

@atexit.register
def report():
    usage = resource.getrusage(resource.RUSAGE_SELF)
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    with open(os.path.join(os.path.dirname(__file__), "usage.txt"), "a") as file:
        print(os.path.basename(sys.argv[0]), peak, usage.ru_utime + usage.ru_stime, file=file)
"""


def write_records(folder, vehicles):
    folder.mkdir(parents=True)
    pieces = []
    for index, chunk in enumerate(generate_chunks(load_fleet("br381"), vehicles / ADTT, ADTT, seed=1)):
        pieces.append(folder / f"piece-{index}")
        pieces[-1].write_bytes(mon_bytes(chunk))
    for index, piece in enumerate(np.random.default_rng(1).permutation(pieces)):
        with (folder / ("half.mon" if index % 2 else f"{index // 2 % 10}.mon")).open("ab") as file:
            file.write(piece.read_bytes())
        piece.unlink()


def measure(vehicles, traffic=None):
    """Wall time, and each script's peak memory in GB and processor time."""
    with tempfile.TemporaryDirectory() as scratch:
        config = {"traffic": {"site": traffic or {"files": "wim/*"}}, "bridges": {"span": BRIDGE}}
        study = Study(scratch, config, {"probe/sitecustomize.py": PROBE})
        if not traffic:  # in a process of its own, since a child's peak starts from its parent's size
            command = [sys.executable, "-m", "benchmarks.scale", str(vehicles / 1e6), f"{scratch}/wim"]
            subprocess.run(command, check=True)
        started = time.perf_counter()
        study.run(cores=2, env={"PYTHONPATH": f"{scratch}/probe"})
        wall = time.perf_counter() - started
        assert study.table("traffic").kept[0] == vehicles
        assert study.table("damage").recorded_damage[0] > 0
        scripts = {}
        for line in Path(scratch, "probe/usage.txt").read_text().splitlines():
            name, peak, seconds = line.rsplit(" ", 2)
            before = scripts.get(name, (0, 0))
            scripts[name] = (max(before[0], int(peak) / 1e9), before[1] + float(seconds))
        return wall, scripts


def show(title, wall, scripts):
    seconds = sum(one[1] for one in scripts.values())
    print(f"{title}: {wall:.0f} s, of processor time {seconds:.0f} s", flush=True)
    for name, (peak, own) in scripts.items():
        print(f"  {name.replace('__main__.py', 'snakemake'):22} {peak:5.2f} GB {own:6.1f} s")
    return max(peak for peak, _ in scripts.values()), seconds


def main(large):
    measure(20_000)  # compiles the kernels, if that has not happened yet
    _, small = show(f"{large // 10:,} from MON files", *measure(large // 10))
    peak, seconds = show(f"{large:,} from MON files", *measure(large))
    fleet = {"fleet": "br381", "adtt": ADTT, "days": large / ADTT}
    peak = max(peak, show(f"{large:,} from a fleet", *measure(large, fleet))[0])
    with Targets() as targets:
        targets.at_most("peak memory", peak, LIMIT_GB, "GB")
        targets.at_most("processor time for ten times the vehicles", seconds / small, LIMIT_RATIO, "times")


if __name__ == "__main__":
    count = round(float(sys.argv[1]) * 1e6) if len(sys.argv) > 1 else 10_000_000
    if len(sys.argv) > 2:
        write_records(Path(sys.argv[2]), count)
    else:
        main(count)
