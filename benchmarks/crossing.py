"""Crossing and counting beside PyBTLS at a step of 0.01 s: the same 100,000 vehicles, warm, one core each.

Each effect is also timed against the first release.
The traffic is synthetic: the BR-381 fleet, written to a MON file that both programs read.

python -m benchmarks.crossing
"""

import contextlib
import io
import os
import subprocess
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pybtls

import spanlife
from benchmarks.timing import RELEASE, ROOT, Targets, released_tree, timed
from spanlife.traffic.synthetic.generator import generate
from tests.bridge.stepping import flexibility_line, stepped_cycles
from tests.traffic.writers import write_mon

VEHICLES = 100_000
ADTT = 3655
SHARES = {1: 1.0, 2: 0.5}
TIME_STEP = 0.01
REPEATS = 20
SIMPLE = {"spans": [28], "effect": "moment", "at": 14}
CONTINUOUS = {"spans": [20, 30, 20], "effect": "moment", "at": 20}
#: Each section, the least speed over PyBTLS's, and the least over the first release's.
SECTIONS = {
    "midspan moment of 28 m": (SIMPLE, 400, 0.8),
    "shear at its support": ({"spans": [28], "effect": "shear", "at": 0}, 100, 2),
    "shear 2 m from its support": ({"spans": [28], "effect": "shear", "at": 2}, 100, 2),
    "three spans, moment at a pier": (CONTINUOUS, 100, 2),
    "three spans, moment at the middle": (CONTINUOUS | {"at": 35}, 100, 2),
    "three spans, shear beside a pier": (CONTINUOUS | {"effect": "shear", "at": 21}, 100, 2),
}
#: It answers each line of settings with the processor time of one crossing.
TIMER = """
import sys, time, warnings, spanlife
warnings.simplefilter("ignore")
vehicles = spanlife.read_traffic(sys.argv[1])
for line in sys.stdin:
    started = time.process_time()
    spanlife.crossing_cycles(vehicles, **eval(line))
    print(time.process_time() - started, flush=True)
"""
#: The vehicles on which the continuous beam's damage is checked against fine time steps.
SAMPLE = 3000


def cubes(ranges, counts):
    """Σ n·range³, to which the damage on a curve of slope 3 is proportional."""
    return float(np.sum(counts * ranges**3))


def peer_line(section):
    """PyBTLS's own line where it has one; else points every 0.5 m, with a jump as steep as a millimetre."""
    line = pybtls.InfluenceLine("built-in" if section is SIMPLE else "discrete")
    if section is SIMPLE:
        line.set_IL(id=1, length=28.0)
    else:
        length, at = sum(section["spans"]), section["at"]
        positions = np.union1d(np.linspace(0, length, 2 * length + 1), [at + 1e-3])
        line.set_IL(position=positions, ordinate=flexibility_line(**section)(positions - 1e-9))
    return line


def peer_load(path):
    traffic = pybtls.TrafficLoader(no_lane=len(SHARES))
    traffic.add_traffic(traffic=path, traffic_format=4)
    return traffic


def peer_cross(traffic, section, folder):
    """Σ n·range³, and the time of the simulation alone."""
    bridge = pybtls.Bridge(length=float(sum(section["spans"])), no_lane=len(SHARES))
    bridge.add_load_effect(peer_line(section), inf_weight=list(SHARES.values()))
    output = pybtls.OutputConfig()
    output.set_fatigue_output(write_rainflow_output=True)
    simulation = pybtls.Simulation(Path(tempfile.mkdtemp(dir=folder)))
    simulation.add_sim(bridge=bridge, traffic=traffic, output_config=output, time_step=TIME_STEP, tag="run")
    with contextlib.redirect_stdout(io.StringIO()):
        _, seconds = timed(lambda: simulation.run(no_core=1))
    (counted,) = simulation.get_output()["run"].read_data("fatigue_rainflow").values()
    return cubes(*counted.to_numpy().T), seconds


def cross(vehicles, section):
    return spanlife.crossing_cycles(vehicles, lane_shares=SHARES, **section)


def compare(targets, name, ours, peer, target):
    what = f"{name}: {ours * 1e3:.1f} ms, PyBTLS {peer:.1f} s; speed over PyBTLS's"
    targets.at_least(what, peer / ours, target, "times")


def accuracy(targets, vehicles):
    sample = vehicles.take(np.arange(SAMPLE))
    stepped = cubes(*stepped_cycles(sample, flexibility_line(**CONTINUOUS), 70, SHARES, step=5e-4))
    cycles = cross(sample, CONTINUOUS)
    what = f"three spans, damage of {SAMPLE} vehicles against an independent line at steps of 0.0005 s"
    targets.agrees(what, cubes(cycles.ranges, cycles.counts), stepped, relative=1e-3)


def against_release(targets, path):
    """Both versions run in processes of their own, and take turns."""
    with contextlib.ExitStack() as stack:
        timers = [
            stack.enter_context(
                subprocess.Popen(
                    [sys.executable, "-c", TIMER, path],
                    env=os.environ | {"PYTHONPATH": str(tree / "src")},
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    text=True,
                )
            )
            for tree in (ROOT, released_tree())
        ]
        for name, (section, _, target) in SECTIONS.items():
            seconds = np.empty((REPEATS, len(timers)))
            for repeat, index in np.ndindex(seconds.shape):
                print(section | {"lane_shares": SHARES}, file=timers[index].stdin, flush=True)
                seconds[repeat, index] = float(timers[index].stdout.readline())
            ours, released = seconds.min(axis=0)
            targets.at_least(f"{name}: speed over {RELEASE}'s", released / ours, target, "times")


def write_traffic(path):
    """It starts on the first of a month, since the months of PyBTLS's calendar have 25 days."""
    fleet = generate("br381", days=VEHICLES / ADTT, adtt=ADTT)
    return write_mon(path, replace(fleet, time=fleet.time - fleet.time[0] // 86400 * 86400 + 1_262_304_000))


def main(targets, folder):
    path = write_traffic(folder / "traffic.txt")
    vehicles = spanlife.read_traffic(path)
    assert len(vehicles) == VEHICLES
    against_release(targets, path)
    peer_times = []
    for name, (section, target, _) in SECTIONS.items():
        traffic, loading = timed(lambda: peer_load(path))
        damage, peer = peer_cross(traffic, section, folder)
        cycles, ours = timed(lambda section=section: cross(vehicles, section), REPEATS)
        compare(targets, name, ours, peer, target)
        # A time step misses the peak at a jump by up to the step's 0.22 m of driving.
        error = 0.01 if section["effect"] == "moment" else 0.03
        targets.agrees(f"{name}: Σ n·range³", cubes(cycles.ranges, cycles.counts), damage, relative=error)
        peer_times.append(loading + peer)
    _, ours = timed(lambda: cross(spanlife.read_traffic(path), SIMPLE), repeats=5)
    compare(targets, "MON file to cycles", ours, peer_times[0], 100)
    accuracy(targets, vehicles)


if __name__ == "__main__":
    with Targets() as targets, tempfile.TemporaryDirectory() as scratch:
        main(targets, Path(scratch))
