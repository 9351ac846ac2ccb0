import numpy as np
import pytest

from spanlife import InputError
from spanlife.cycles import cycle_file
from spanlife.cycles.sorting import sorted_cycles
from spanlife.cycles.spectrum import Spectrum, SpectrumBuilder, exceedance
from spanlife.damage.miner import miner_sum
from spanlife.resistance.curve import SNCurve


@pytest.fixture(scope="module")
def spectrum():
    """Scattered ranges, and a few that repeat, as those of a load model do."""
    random = np.random.default_rng(0)
    ranges = np.r_[random.lognormal(3, 0.6, 300_000), random.choice([18.0, 31.0, 55.0], 30_000)]
    return Spectrum(random.permutation(ranges), random.choice([0.5, 1.0], len(ranges)))


def worst_error_in_counts(compressed, whole):
    """Over all cut-offs. Any damage that grows with the range is a sum of such counts."""
    order = np.argsort(-whole.ranges)
    ranges, above = whole.ranges[order], np.cumsum(whole.counts[order])
    cutoffs = np.r_[ranges, np.nextafter(ranges, np.inf)[1:]]
    exact = above[np.searchsorted(-ranges, -cutoffs, "right") - 1]
    found = np.cumsum(compressed.counts)[np.searchsorted(-compressed.ranges, -cutoffs, "right") - 1]
    return np.abs(found / exact - 1).max()


def test_compression_changes_no_damage_by_a_thousandth(spectrum):
    compressed = spectrum.compressed()
    assert len(compressed) < 15_000
    assert compressed.largest == spectrum.largest
    assert worst_error_in_counts(compressed, spectrum) < 1e-3
    for curve in (SNCurve(71, 2e6, (3, 5), (5e6,), 1e8), SNCurve(200, 1e6, (9, 17), (1e6,))):
        assert miner_sum(compressed, curve) == pytest.approx(miner_sum(spectrum, curve), rel=1e-4)


def test_the_builder_keeps_the_bound_and_ignores_the_pieces(spectrum):
    built = []
    for pieces in (1, 37):
        builder = SpectrumBuilder(tolerance=0.01)
        for part in np.array_split(np.arange(len(spectrum)), pieces):
            builder.add(spectrum.ranges[part], spectrum.counts[part])
        built.append(builder.spectrum())
    assert built[0].ranges.tobytes() == built[1].ranges.tobytes()
    assert built[0].power_sum(0) == spectrum.power_sum(0)
    assert worst_error_in_counts(built[0], spectrum) < 0.01


def test_nothing_compresses_to_nothing():
    empty = SpectrumBuilder().spectrum()
    assert (len(empty), empty.largest, len(exceedance(empty))) == (0, 0, 0)


def test_exceedance_counts_the_cycles_at_or_above():
    steps = exceedance(Spectrum(np.arange(1.0, 1001), np.ones(1000)), points=20)
    assert len(steps) <= 20
    assert steps.ranges[[0, -1]].tolist() == [1000, 1]
    assert steps.counts.tolist() == (1001 - steps.ranges).tolist()


def test_the_file_of_cycles_does_not_depend_on_their_pieces(tmp_path, monkeypatch):
    monkeypatch.setattr(cycle_file, "PART", 40)
    rng = np.random.default_rng(1)
    columns = np.array([rng.random(100), rng.choice([0.5, 1.0], 100)])
    file = cycle_file.CycleFile(tmp_path / "cycles")
    file.write(Spectrum(*part) for part in np.split(columns, [0, 7, 40, 40, 95], axis=1))
    assert [len(part) for part in file] == [40, 40, 20]
    assert np.array_equal(np.hstack([[part.ranges, part.counts] for part in file]), columns)
    for damaged in (file.path.read_bytes()[:-3], b"range,count"):
        file.path.write_bytes(damaged)
        with pytest.raises(InputError, match="not a file of cycles"):
            list(file)


@pytest.mark.parametrize("scatter", [3, 1e-5, 1e-13, 0])
def test_the_radix_sort_agrees_with_numpys(scatter):
    rng = np.random.default_rng(2)
    ranges, counts = 700 * rng.lognormal(0, scatter, 3000), rng.choice([0.5, 1.0], 3000)
    order = np.lexsort([counts, ranges])
    assert np.array_equal(sorted_cycles(ranges, counts), [ranges[order], counts[order]])


def test_a_builder_can_keep_every_cycle():
    builder, ranges = SpectrumBuilder(tolerance=0.5, keep=True), np.arange(5000.0)
    builder.add(ranges, np.ones(5000))
    assert np.array_equal(Spectrum.join(builder.uncompressed(700)).ranges, ranges)
