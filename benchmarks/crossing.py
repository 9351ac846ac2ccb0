"""Crossing and counting beside PyBTLS at a step of 0.01 s: the same 100,000 vehicles, warm, one core each.

The traffic is synthetic: the BR-381 fleet, written to a MON file that both programs read.

python -m benchmarks.crossing
"""

import contextlib
import io
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pybtls

import spanlife
from benchmarks.timing import Targets, timed
from spanlife.traffic.synthetic.generator import generate
from tests.bridge.stepping import flexibility_line, stepped_cycles
from tests.traffic.writers import write_mon

VEHICLES = 100_000
ADTT = 3655
SHARES = {1: 1.0, 2: 0.5}
TIME_STEP = 0.01
SIMPLE = {"spans": [28], "effect": "moment", "at": 14}
CONTINUOUS = {"spans": [20, 30, 20], "effect": "moment", "at": 20}
#: The vehicles on which the continuous beam's damage is checked against fine time steps.
SAMPLE = 3000


def cubes(ranges, counts):
    """Σ n·range³, to which the damage on a curve of slope 3 is proportional."""
    return float(np.sum(counts * ranges**3))


def peer_line(section):
    line = pybtls.InfluenceLine("built-in" if section is SIMPLE else "discrete")
    if section is SIMPLE:
        line.set_IL(id=1, length=28.0)
    else:
        positions = np.linspace(0, 70, 141)
        line.set_IL(position=positions, ordinate=flexibility_line(**section)(positions))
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


def main(targets, folder):
    path = folder / "traffic.txt"
    fleet = generate("br381", days=VEHICLES / ADTT, adtt=ADTT)
    # From the first of a month, since the months of PyBTLS's calendar have 25 days.
    write_mon(path, replace(fleet, time=fleet.time - fleet.time[0] // 86400 * 86400 + 1_262_304_000))
    vehicles = spanlife.read_traffic(path)
    assert len(vehicles) == VEHICLES
    peer_times = []
    for name, section, target in (("28 m span", SIMPLE, 400), ("three spans", CONTINUOUS, 20)):
        traffic, loading = timed(lambda: peer_load(path))
        damage, peer = peer_cross(traffic, section, folder)
        cycles, ours = timed(lambda section=section: cross(vehicles, section), repeats=30)
        compare(targets, name, ours, peer, target)
        targets.agrees(f"{name}: Σ n·range³", cubes(cycles.ranges, cycles.counts), damage, relative=0.02)
        peer_times.append(loading + peer)
    _, ours = timed(lambda: cross(spanlife.read_traffic(path), SIMPLE), repeats=5)
    compare(targets, "MON file to cycles", ours, peer_times[0], 100)
    accuracy(targets, vehicles)


if __name__ == "__main__":
    with Targets() as targets, tempfile.TemporaryDirectory() as scratch:
        main(targets, Path(scratch))
