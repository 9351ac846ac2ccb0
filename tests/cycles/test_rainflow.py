import numpy as np
import pytest
import rainflow as peer

import spanlife
from spanlife.cycles.counted import Cycles
from spanlife.cycles.rainflow import BLOCK, RainflowCounter

SERIES = {
    "noise": lambda random, n: random.normal(size=n),
    "walk": lambda random, n: random.normal(size=n).cumsum(),
    "ties and plateaus": lambda random, n: random.integers(-2, 3, n),
    "long plateaus": lambda random, n: np.repeat(random.integers(-9, 9, n), random.integers(1, 900, n))[:n],
    "growing": lambda random, n: np.arange(n) * (-1.0) ** np.arange(n) + random.normal(size=n),
    "dying": lambda random, n: np.arange(n, 0, -1) * (-1.0) ** np.arange(n),
}


def listed(cycles):
    return list(zip(cycles.ranges.tolist(), cycles.means.tolist(), cycles.counts.tolist(), strict=True))


@pytest.mark.parametrize("kind", SERIES)
@pytest.mark.parametrize("size", [9, 70, 500, BLOCK, BLOCK + 1, BLOCK + 2, 3 * BLOCK + 100])
def test_every_cycle_is_that_of_the_rainflow_package(kind, size):
    series = SERIES[kind](np.random.default_rng(size), size)
    expected = [cycle[:3] for cycle in peer.extract_cycles(series.tolist()) if cycle[0] > 0]
    assert sorted(listed(spanlife.rainflow(series))) == sorted(expected)


@pytest.mark.parametrize(
    ("series", "expected"),
    [
        ([], []),
        ([3], []),
        ([3, 3], []),
        ([0] * 5000, []),
        ([1, 4], [(3, 2.5, 0.5)]),
        (range(5000), [(4999, 2499.5, 0.5)]),
        ([5, 5, 2, 2, 0, 0], [(5, 2.5, 0.5)]),
        ([0, 0, 2, 2, 2, 0, 0], [(2, 1, 0.5), (2, 1, 0.5)]),
        ([0, 4, 1, 1, 3, 3, -1], [(2, 2, 1), (4, 2, 0.5), (5, 1.5, 0.5)]),
        ([0, 1e-200, 0], [(1e-200, 5e-201, 0.5)] * 2),
        (np.array([0, 200, 100], np.uint8), [(200, 100, 0.5), (100, 150, 0.5)]),
        (np.array([0.0, 9, 2, 9, 0])[::2], [(2, 1, 0.5)] * 2),
    ],
)
def test_short_flat_and_monotone_series(series, expected):
    assert listed(spanlife.rainflow(series)) == expected


@pytest.mark.parametrize(
    ("series", "message"),
    [
        ([np.nan], "nan at index 0"),
        ([0, 1, None], "nan at index 2"),
        (np.r_[np.zeros(5000), -np.inf], "-inf at index 5000"),
        (np.ma.masked_equal([1, 2, 1], 2), "masked"),
        ([[1, 2], [3, 4]], "one dimension"),
        (["1", "b"], "real numbers"),
        ([1j, 2], "real numbers"),
    ],
)
def test_what_cannot_be_counted_is_refused(series, message):
    with pytest.raises(spanlife.InputError, match=message):
        spanlife.rainflow(series)


def test_the_counter_carries_its_residue_and_the_concurrent_across_pieces():
    random = np.random.default_rng(0)
    series = random.integers(-20, 20, 2000).astype(float)
    counter, parts = RainflowCounter(has_concurrent=True), []
    for piece in np.split(series, np.sort(random.integers(0, 2000, 300))):
        counter.add(piece, piece**2)
        parts.append(counter.take())
    cycles = Cycles.join([*parts, counter.finish()])
    assert listed(cycles) == [cycle[:3] for cycle in peer.extract_cycles(series.tolist())]
    assert np.array_equal(
        [cycles.concurrent_lows, cycles.concurrent_highs], [cycles.lows**2, cycles.highs**2]
    )
