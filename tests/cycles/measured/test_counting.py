"""A record gives the cycles of the `rainflow` package, however it is cut into blocks and files."""

import tracemalloc

import numpy as np
import pytest
import rainflow
from hypothesis import given, settings
from hypothesis import strategies as st

import spanlife
from spanlife.cycles.measured.counted_file import count_file
from spanlife.cycles.measured.counting import Count
from spanlife.cycles.measured.formats import text
from spanlife.cycles.measured.settings import CountingOptions
from spanlife.resistance.catalogue import catalogue_curve
from tests.bridge.stepping import flexibility_line, stepped_history
from tests.cycles.measured.loggers import MPA_PER_MICROSTRAIN, RATE, loading_of, traffic_strains, write_csv


def cubed(*histories):
    """Σ n·range³ in MPa of histories in microstrain, each counted by itself."""
    cycles = [cycle for history in histories for cycle in rainflow.count_cycles(history.tolist())]
    return sum(count * (MPA_PER_MICROSTRAIN * size) ** 3 for size, count in cycles)


@settings(max_examples=60, deadline=None)
@given(st.lists(st.lists(st.integers(0, 6), min_size=1, max_size=12), min_size=1, max_size=6))
def test_pieces_give_the_cycles_of_the_whole(pieces):
    """Whole numbers make the ties and plateaus on which counters differ."""
    count = Count.of([np.array(pieces[0], float)])
    for piece in pieces[1:]:
        count = Count.from_dict(count.to_dict()).followed_by(Count.of([np.array(piece, float)]), gap=False)
    whole, spectrum = [value for piece in pieces for value in piece], count.spectrum()
    expected = {
        size: count for size, count in rainflow.count_cycles([*whole[:1], *whole, *whole[-1:]]) if size
    }
    assert dict(zip(spectrum.ranges, spectrum.counts, strict=True)) == expected


@pytest.mark.parametrize("clock", ["running on", "restarting", "none"])
def test_a_cut_changes_nothing_even_through_a_truck(tmp_path, clock):
    strains = traffic_strains(100)
    parts = np.split(np.arange(len(strains)), [1, 450, 500, 2520, 2522, 7777])
    times = {
        "running on": lambda rows: rows / RATE,
        "restarting": lambda rows: None,
        "none": lambda rows: False,
    }
    paths = [
        write_csv(tmp_path / f"{2 * n}.csv", strains[rows], times[clock](rows))
        for n, rows in enumerate(parts)
    ]
    loading, caveats = loading_of(paths[::-1], **({"sample_rate": RATE} if clock == "none" else {}))
    assert loading.power_sum(3) == pytest.approx(cubed(strains), rel=1e-5)
    assert loading.exposure.days * 86400 == pytest.approx(100, rel=1e-3)
    assert caveats.keys() - {"files_in_name_order"} == {"short_record"}


@pytest.mark.parametrize("files", ["one", "two", "two without times"])
def test_no_cycle_is_counted_across_a_gap_in_which_the_gauge_was_zeroed(tmp_path, files):
    before, after = traffic_strains(50), traffic_strains(50, seed=2) + 1500
    early, late = np.arange(5000) / RATE, 3650 + np.arange(5000) / RATE
    if files == "one":
        paths = [write_csv(tmp_path / "a.csv", np.r_[before, after], np.r_[early, late])]
    else:
        times = (early, late) if files == "two" else (False, False)
        paths = [
            write_csv(tmp_path / f"{n}.csv", *part)
            for n, part in enumerate(zip((before, after), times, strict=True))
        ]
    loading, caveats = loading_of(paths, sample_rate=RATE)
    assert loading.power_sum(3) == pytest.approx(cubed(before, after), rel=1e-5)
    assert loading.exposure.days * 86400 == pytest.approx(100)
    assert caveats["gauge_drifts"].severity == "note"
    assert "1 gap" in caveats["record_gaps"].text


def test_memory_does_not_grow_with_the_file(tmp_path, monkeypatch):
    monkeypatch.setattr(text, "BLOCK_CHARACTERS", 100_000)
    peaks = []
    for seconds in (10, 600, 2400):  # the first run loads the kernels
        path = write_csv(tmp_path / "a.csv", traffic_strains(seconds))
        tracemalloc.start()
        count_file(path, CountingOptions())
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 1.1 * peaks[1]


def test_the_week_at_sentvid_as_a_logger_would_save_it(shared, tmp_path):
    """A synthetic history at 100 Hz, triggered by the trucks, with the noise of the gauge in Munich."""
    vehicles, shares, stress = spanlife.read_traffic(shared / "wim/sentvid/*.xml"), {1: 1.0, 2: 0.5}, 0.04
    exact = spanlife.crossing_cycles(vehicles, [28], "moment", 14, shares)
    moments = stepped_history(vehicles, flexibility_line([28], "moment", 14), 28, shares, 1 / RATE)
    rng = np.random.default_rng(1)
    strains = np.round(stress * moments / MPA_PER_MICROSTRAIN - 1500 + rng.normal(0, 0.2, len(moments)), 2)
    curve, damages = catalogue_curve("en1993_71"), []
    for files in (1, 40):
        parts = np.split(np.arange(len(strains)), np.sort(rng.integers(1, len(strains), files - 1)))
        paths = [write_csv(tmp_path / f"{n}.csv", strains[rows], rows / RATE) for n, rows in enumerate(parts)]
        loading, caveats = loading_of(paths, days=7)
        assert list(caveats) == ["days_above_record"]
        damages.append(np.sum(loading.spectrum.counts / curve.cycles(loading.spectrum.ranges)))
    assert damages[0] == pytest.approx(np.sum(exact.counts / curve.cycles(stress * exact.ranges)), rel=0.01)
    assert damages[1] == pytest.approx(damages[0], rel=1e-9)
