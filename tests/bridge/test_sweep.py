"""The sweep against exact arithmetic, and its independence of dates, chunks and crowding."""

import tracemalloc
from dataclasses import replace

import numpy as np
import pytest

from spanlife import InputError, crossing_cycles
from spanlife.bridge.crossing.cycles import Crossing
from spanlife.bridge.influence.lines import InfluenceLine, beam_line
from spanlife.bridge.settings import BridgeOptions
from spanlife.bridge.sweep import history as sweep
from spanlife.traffic.vehicles import Vehicles
from tests.bridge.convoys import EPOCH, SHARES, convoy, cross, exact_tally, in_chunks, tally
from tests.bridge.stepping import flexibility_line, stepped_cycles

POINTS = {
    "midspan": [(0, 0), (12, 6), (24, 0)],
    "near a support": [(0, 0), (3, 2.625), (24, 0)],
    "local and hogging": [(8, 0), (10, -1), (13, 0)],
    "shear": [(0, 0), (6, -0.25), (6, 0.75), (24, 0)],
    "reaction": [(0, 1), (24, 0)],
    "weight on the bridge": [(0, 1), (24, 1)],
    "zigzag": [(x, (x * 7 % 5 - 2) * (0 < x < 24)) for x in range(0, 25, 2)],
}
SECTIONS = [([28], "moment", 14), ([28], "shear", 2), ([20, 30, 20], "moment", 35)]


def lanes(line, shares=SHARES):
    return {lane: line.scaled(share) for lane, share in shares.items()}


@pytest.mark.parametrize("headway", [0.25, 3], ids=["never empty", "in small groups"])
@pytest.mark.parametrize("name", POINTS)
def test_every_cycle_equals_that_of_exact_arithmetic(name, headway):
    vehicles = convoy(100, headway)
    cycles = cross(lanes(InfluenceLine.through(*zip(*POINTS[name], strict=True))), [24], [vehicles])
    assert tally(cycles.ranges, cycles.counts) == exact_tally(vehicles, POINTS[name], 24, SHARES)


@pytest.mark.parametrize("shares", [{1: 1.0, 2: -0.5}, {1: 0.0, 2: 1.0}])
def test_lanes_that_relieve_or_miss_the_detail(shares):
    vehicles = convoy(120, 2, seed=1)
    cycles = crossing_cycles(vehicles, [24], "moment", 12, shares)
    assert tally(cycles.ranges, cycles.counts) == exact_tally(vehicles, POINTS["midspan"], 24, shares)


def test_negative_loads_and_very_many_axles():
    vehicles = convoy(30, 6, seed=2, most_axles=40)
    vehicles = replace(vehicles, axle_load=np.where(vehicles.axle_load == 10, -10.0, vehicles.axle_load))
    cycles = crossing_cycles(vehicles, [24], "moment", 12, SHARES)
    assert tally(cycles.ranges, cycles.counts) == exact_tally(vehicles, POINTS["midspan"], 24, SHARES)


@pytest.mark.parametrize(("effect", "at"), [("moment", 8), ("moment", 20), ("shear", 24), ("reaction", 50)])
def test_continuous_beam_agrees_with_fine_time_steps(effect, at):
    vehicles = convoy(12, 1.5, seed=3)
    vehicles = replace(vehicles, time=vehicles.time + np.linspace(0, 0.0771, 12))
    cycles = crossing_cycles(vehicles, [20, 30, 20], effect, at, SHARES)
    ranges, counts = stepped_cycles(vehicles, flexibility_line([20, 30, 20], effect, at), 70, SHARES, 1.01e-4)
    assert np.sum(cycles.counts * cycles.ranges**3) == pytest.approx(np.sum(counts * ranges**3), rel=5e-4)
    assert cycles.ranges.max() == pytest.approx(ranges.max(), rel=2e-4)


X = np.cumsum(np.random.default_rng(0).uniform(0.1, 0.9, 60))
SHORT_CUTS = {
    "shear": beam_line([30], "shear", 7.03),
    "support moment": beam_line([20, 30, 20], "moment", 20),
    "short spans": beam_line([4, 6, 4], "moment", 7.1),
    "continuous shear": beam_line([12, 30, 20, 25], "shear", 14.07),
    "one hump": InfluenceLine.through(X, np.sin(np.pi * (X - X[0]) / np.ptp(X)) ** 3),
    "a local hump": InfluenceLine.through(
        np.r_[0, X[20:30], 40], np.r_[0, np.sin(np.arange(10) * np.pi / 9), 0]
    ),
    "steps": InfluenceLine.through(X, np.round(3 * np.sin(np.pi * (X - X[0]) / np.ptp(X)))),
    "a level between ramps": InfluenceLine.through([0, 1, 2, 3, 37, 38, 39, 40], [0, 1, 3, 4, 4, 3, 1, 0]),
    "waves and jumps": InfluenceLine.through(np.r_[X[:20], X[19:]], np.cos(np.r_[X[:20], X[19:] + 2] / 2)),
}


@pytest.mark.parametrize("name", SHORT_CUTS)
def test_the_short_cuts_give_the_general_sweeps_cycles(name):
    """A concurrent effect leaves every vehicle to the general sweep."""
    vehicles, lines = convoy(1500, 8, seed=7), lanes(SHORT_CUTS[name], {1: 1.0, 2: -0.4})
    stretch = np.random.default_rng(8).choice([1, 1.0137, 1.291], len(vehicles.axle_load))
    vehicles = replace(vehicles, axle_spacing=vehicles.axle_spacing * stretch)
    fast, general = (
        cross(lines, [SHORT_CUTS[name].positions[-1]], [vehicles], other) for other in (None, lines)
    )
    halves = [np.sort(np.repeat(one.ranges, (2 * one.counts).astype(int))) for one in (fast, general)]
    np.testing.assert_allclose(*halves, rtol=1e-8, atol=1e-7)


def test_jumps_that_cancel_at_one_moment_make_no_cycle():
    # The second axle enters as the first one leaves, to within the rounding of a time stamp.
    vehicles = Vehicles.from_lists([[100]] * 50, [[]] * 50, time=EPOCH + 1.2 * np.arange(50), speed=20)
    cycles = cross(InfluenceLine.through([0, 24], [1, 1]), [24], [vehicles])
    assert tally(cycles.ranges, cycles.counts) == {100: 1}


def test_a_plateau_makes_no_tiny_cycle():
    vehicles = Vehicles.from_lists([[97.3, 97.3]] * 200, [[4.7]] * 200, speed=np.linspace(7, 33, 200))
    for lines in (beam_line([28], "moment", 14), InfluenceLine.through([0, 1, 14, 28], [0, 0.4, 7, 0])):
        cycles = cross(lines, [28], [vehicles])
        assert cycles.counts.sum() == 200
        assert np.ptp(cycles.ranges) < 1e-9


@pytest.mark.parametrize("section", SECTIONS)
@pytest.mark.parametrize("options", [{}, {"counting": "maximum"}, {"presence": "one_at_a_time"}])
@pytest.mark.parametrize("headway", [0.3, 3])
def test_chunks_and_batches_change_no_bit(section, options, headway, monkeypatch):
    vehicles, lines = convoy(300, headway, seed=4), lanes(beam_line(*section))
    whole = cross(lines, section[0], [vehicles], **options)
    monkeypatch.setattr(sweep, "BATCH", 37)
    cuts = np.sort(np.r_[0, np.arange(100, 120), 150, 150, np.random.default_rng(5).integers(0, 300, 12)])
    parts = cross(lines, section[0], in_chunks(vehicles, cuts), **options)
    assert len(whole)
    for name in ("ranges", "means", "counts"):
        assert getattr(parts, name).tobytes() == getattr(whole, name).tobytes()


def test_a_full_history_changes_no_bit(monkeypatch):
    vehicles = convoy(3000, 5, seed=6, most_axles=12)
    expected = crossing_cycles(vehicles, [4], "moment", 1, SHARES)
    monkeypatch.setattr(sweep, "BATCH", 501)  # too little room for a batch's many turning points
    assert crossing_cycles(vehicles, [4], "moment", 1, SHARES).ranges.tobytes() == expected.ranges.tobytes()


@pytest.mark.parametrize("section", SECTIONS)
def test_the_date_changes_no_bit(section):
    vehicles = convoy(200, 1)
    then = crossing_cycles(replace(vehicles, time=vehicles.time - EPOCH), *section, SHARES)
    assert crossing_cycles(vehicles, *section, SHARES).ranges.tobytes() == then.ranges.tobytes()


@pytest.mark.parametrize("section", SECTIONS)
def test_a_bridge_that_is_never_empty_does_not_drift_or_fill_the_memory(section):
    count = 4000
    train = Vehicles.from_lists(
        [[61.3, 117.9]] * count, [[3.7]] * count, time=np.arange(count) * 0.75, speed=21.7
    )
    crossing = Crossing(beam_line(*section), BridgeOptions(spans=section[0]))
    first = crossing.feed(replace(train, time=train.time + EPOCH))
    tracemalloc.start()
    for repeat in range(1, 30):
        last = crossing.feed(replace(train, time=train.time + EPOCH + repeat * count * 0.75))
    kept, _ = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert tally(last.means[-60:], np.ones(60)).keys() == tally(first.means[-60:], np.ones(60)).keys()
    assert last.counts.sum() % count == 0
    assert last.ranges.min() > 1e-3
    assert kept < 4e6


def test_a_crawling_vehicle_is_followed_exactly_while_others_pass():
    spans, line = [6, 6], flexibility_line([6, 6], "moment", 6)
    vehicles = Vehicles.from_lists([[100], [150]], [[], []], time=[EPOCH, EPOCH + 1], speed=[1e-4, 40])
    cycles = crossing_cycles(vehicles, spans, "moment", 6, {1: 1.0})
    peak = -line(np.array([6 / np.sqrt(3)]))[0]
    assert np.sum(cycles.counts[np.abs(cycles.ranges - 100 * peak) < 0.01]) == 2
    assert cycles.counts.sum() == 4
    assert np.abs(cycles.ranges - 100 * peak).min() < 1e-9


def test_the_concurrent_effect_is_taken_at_both_ends_of_each_cycle():
    shear, moment = beam_line([20], "shear", 5), beam_line([20], "moment", 10)
    cycles = cross(shear, [20], [Vehicles.from_lists([[100]], [[]])], concurrent=moment)
    ends = np.column_stack([cycles.lows, cycles.concurrent_lows, cycles.highs, cycles.concurrent_highs])
    assert ends == pytest.approx(np.array([[-25, 250, 0, 0], [-25, 250, 75, 250], [0, 0, 75, 250]]))


@pytest.mark.parametrize("section", SECTIONS)
@pytest.mark.parametrize("counting", ["rainflow", "maximum"])
def test_a_proportional_concurrent_effect_stays_proportional(section, counting):
    line, chunks = beam_line(*section), in_chunks(convoy(200, 2), [50, 51, 130])
    cycles = cross(lanes(line), section[0], chunks, lanes(line.scaled(-3)), counting=counting)
    assert cycles.concurrent_lows == pytest.approx(-3 * cycles.lows, abs=1e-7)
    assert cycles.concurrent_highs == pytest.approx(-3 * cycles.highs, abs=1e-7)


def test_a_queue_of_thousands_of_axles_and_the_limit(monkeypatch):
    vehicles = Vehicles.from_lists([[10, 10]] * 1000, [[1]] * 1000, time=0)
    assert crossing_cycles(vehicles, [100], "moment", 50, {1: 1}).ranges == pytest.approx([1000 * 495] * 2)
    monkeypatch.setattr(sweep, "MOST_AXLES", 512)
    with pytest.raises(InputError, match="axles are on the bridge at once"):
        crossing_cycles(vehicles, [100], "moment", 50, {1: 1})
