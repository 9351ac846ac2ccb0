"""One and ten million synthetic vehicles through the whole workflow: peak memory per process, and time.

``python -m benchmarks.scale [MILLIONS]`` needs about 4 GB of disk for ten million, in the temporary folder.
Half of the records are in one MON file whose pieces are shuffled, and the rest in ten files.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.timing import Targets, run_python
from spanlife.traffic.synthetic.fleet import load_fleet
from spanlife.traffic.synthetic.generator import generate_chunks
from tests.rules.harness import Study
from tests.traffic.writers import mon_bytes

ADTT = 4000
LIMIT_GB, LIMIT_RATIO = 1.5, 12
DETAIL = {"effect": "moment", "at": 14, "lane_shares": {1: 1.0, 2: 0.5}, "stress_per_effect": 0.02}
BRIDGE = {"spans": [28], "traffic": ["site"], "details": {"midspan": DETAIL | {"curves": ["en1993_71"]}}}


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
    """The usage of a whole run: the processor time of all its processes, and the largest one's memory."""
    with tempfile.TemporaryDirectory() as scratch:
        config = {"traffic": {"site": traffic or {"files": "wim/*"}}, "bridges": {"span": BRIDGE}}
        study = Study(scratch, config)
        if not traffic:
            write_records(Path(scratch, "wim"), vehicles)
        usage = run_python("-m", "snakemake", "--cores", 2, folder=study.folder)
        assert study.table("traffic").kept[0] == vehicles
        assert study.table("damage").recorded_damage[0] > 0
        return usage


def show(title, usage):
    peak = usage.peak_mb / 1000
    print(
        f"{title}: {usage.wall_seconds:.0f} s, of processor time {usage.seconds:.0f} s, {peak:.2f} GB",
        flush=True,
    )
    return peak, usage.seconds


def main(large):
    measure(20_000)  # compiles the kernels, if that has not happened yet
    _, small = show(f"{large // 10:,} from MON files", measure(large // 10))
    peak, seconds = show(f"{large:,} from MON files", measure(large))
    fleet = {"fleet": "br381", "adtt": ADTT, "days": large / ADTT}
    peak = max(peak, show(f"{large:,} from a fleet", measure(large, fleet))[0])
    with Targets() as targets:
        targets.at_most("peak memory", peak, LIMIT_GB, "GB")
        targets.at_most("processor time for ten times the vehicles", seconds / small, LIMIT_RATIO, "times")


if __name__ == "__main__":
    main(round(float(sys.argv[1]) * 1e6) if len(sys.argv) > 1 else 10_000_000)
