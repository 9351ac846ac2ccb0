"""Rainflow counting of ten million points, beside pyLife's four-point counter. Warm, on one core.

python -m benchmarks.rainflow
"""

from functools import partial

import numpy as np
from pylife.stress.rainflow import FourPointDetector, LoopValueRecorder

import spanlife
from benchmarks.timing import Targets, timed_in_turns

POINTS = 10_000_000
TARGET = 2.0


def pylife_count(series):
    detector = FourPointDetector(recorder=LoopValueRecorder())
    return detector.process(series)


def same_cycles(series):
    """Whether both find the same Σ n·range³, with pyLife's residue taken as half cycles."""
    ours, peer = spanlife.rainflow(series), pylife_count(series)
    closed = np.abs(peer.recorder.values_to - peer.recorder.values_from)
    expected = np.sum(closed**3) + np.sum(np.abs(np.diff(peer.residuals)) ** 3) / 2
    return np.isclose(np.sum(ours.counts * ours.ranges**3), expected, rtol=1e-10, atol=0)


def main(targets):
    noise = np.random.default_rng(1).normal(size=POINTS)
    cases = {"noise": noise, "random walk": np.cumsum(noise), "noise in whole steps": np.round(4 * noise)}
    for name, series in cases.items():
        targets.holds(f"{name}: the same cycles as pyLife's", same_cycles(series))
        works = [partial(spanlife.rainflow, series), partial(pylife_count, series)]
        (_, ours), (_, peer) = timed_in_turns(works, repeats=5)
        what = f"{name}, {POINTS:.0e} points in {ours * 1e3:.0f} ms; speed over pyLife's"
        targets.at_least(what, peer / ours, TARGET if name == "noise" else 1, "times")


if __name__ == "__main__":
    with Targets() as targets:
        main(targets)
