"""Each fault of a gauge is found, and nothing that could be load is removed."""

import shutil

import numpy as np
import pytest

from spanlife import read_strains
from spanlife.cycles.measured.detail import measured_loading
from spanlife.cycles.measured.measurement import measure
from spanlife.cycles.measured.settings import MeasurementOptions
from tests.cycles.measured.loggers import FORMS, RATE, loading_of, text, traffic_strains, write_csv
from tests.cycles.measured.test_counting import cubed

SOUND = traffic_strains(200)
DAY = 86_400


@pytest.fixture
def judge(tmp_path):
    """The loading of some strains, and each caveat's severity by its code."""

    def judged(strains, seconds=None, **options):
        options.setdefault("days", len(strains) / RATE / DAY)
        loading, caveats = loading_of([write_csv(tmp_path / "a.csv", strains, seconds)], **options)
        judged.texts = {code: caveat.text for code, caveat in caveats.items()}
        return loading, {code: str(caveat.severity) for code, caveat in caveats.items()}

    return judged


def changed(places, values):
    strains = SOUND.copy()
    strains[places] = values
    return strains


def slow_days(days, step=10):
    """A smooth history, which is cheap to write for weeks."""
    seconds = np.arange(0, days * DAY, step, dtype=float)
    return 100 * np.sin(seconds / 97), seconds


@pytest.mark.parametrize(
    "strains", [SOUND, traffic_strains(200, noise=0), np.round(SOUND), traffic_strains(200, 3)]
)
def test_a_sound_gauge_has_no_fault(judge, strains):
    loading, caveats = judge(strains)
    assert (caveats, loading.power_sum(3)) == ({}, pytest.approx(cubed(strains), rel=1e-5))


@pytest.mark.parametrize("places", [[0], [1234], [4500], [1234, 1235], [100, 9000], [-1]])
def test_a_spike_that_cannot_be_load_is_removed_with_the_damage_that_it_would_have_done(judge, places):
    strains = changed(places, 2000)
    loading, caveats = judge(strains)
    assert loading.power_sum(3) == pytest.approx(cubed(np.delete(SOUND, places)), rel=1e-5)
    assert caveats == {"spikes_removed": "warning"}
    assert (
        f"{cubed(strains) / cubed(SOUND):.3g} times as large on a slope of 3" in judge.texts["spikes_removed"]
    )


def test_a_spike_that_could_be_load_is_counted_until_the_user_says_otherwise(judge):
    strains = changed([1234], -900)
    loading, caveats = judge(strains)
    assert (caveats, loading.power_sum(3)) == (
        {"spikes_kept": "warning"},
        pytest.approx(cubed(strains), rel=1e-5),
    )
    assert f"{cubed(SOUND) / cubed(strains):.3g} times as large" in judge.texts["spikes_kept"]
    loading, caveats = judge(strains, spike_limit=100)
    assert (caveats, loading.power_sum(3)) == (
        {"spikes_removed": "doubt"},
        pytest.approx(cubed(SOUND), rel=1e-4),
    )


def test_a_truck_that_fills_one_slow_sample_is_no_spike(judge):
    strains = 1500.0 * (np.arange(600) % 50 == 7) + np.random.default_rng(1).normal(0, 1, 600)
    loading, caveats = judge(strains, np.arange(600.0), days=600 / DAY)
    assert loading.power_sum(3) == pytest.approx(cubed(strains), rel=1e-5)
    assert caveats["sampled_slowly"] == "doubt"


@pytest.mark.parametrize(
    ("value", "code"),
    [(np.nan, "samples_missing"), (-9999, "readings_removed"), (9.9e37, "readings_removed")],
)
def test_the_history_goes_on_past_a_few_lost_samples(judge, value, code):
    loading, caveats = judge(changed(slice(470, 490), value))
    assert loading.power_sum(3) == pytest.approx(cubed(np.delete(SOUND, slice(470, 490))), rel=1e-5)
    assert caveats == {code: "warning"}


@pytest.mark.parametrize(
    ("value", "code"), [(np.nan, "samples_missing"), (7999, "readings_impossible"), (-1500, "gauge_stuck")]
)
@pytest.mark.parametrize("days", [None, 200 / DAY])
def test_a_gauge_that_dies_halfway_stands_for_half_the_time(judge, value, code, days):
    loading, caveats = judge(changed(slice(10_000, None), value), days=days)
    assert caveats[code] == "doubt"
    assert loading.exposure.days * DAY == pytest.approx(100, rel=1e-3)


def test_a_gauge_that_comes_loose_but_keeps_its_noise(judge):
    strains, seconds = slow_days(7)
    strains[seconds > 5 * DAY] = 0
    _, caveats = judge(strains + np.random.default_rng(1).normal(0, 0.3, len(strains)), seconds, days=None)
    assert caveats["gauge_silent"] == "doubt"


@pytest.mark.parametrize(
    "strains", [SOUND.clip(max=-1280), -SOUND.clip(max=-1280), SOUND.clip(max=SOUND.max() - 4)]
)
def test_clipped_peaks(judge, strains):
    assert judge(strains)[1] == {"gauge_clipped": "doubt", "gauges_spoilt": "note"}


def test_drift_is_reported_and_counted(judge):
    strains = SOUND + np.linspace(0, 100, len(SOUND))
    loading, caveats = judge(strains)
    assert (caveats, loading.power_sum(3)) == (
        {"gauge_drifts": "warning"},
        pytest.approx(cubed(strains), rel=1e-5),
    )


@pytest.mark.parametrize(
    ("recorded", "days", "expected"),
    [
        (7, None, {}),
        (6.9, None, {"short_record": "doubt"}),
        (1, 1, {}),
        (1, 7, {"days_above_record": "warning"}),
        (7, 7, {}),
        (7, 168, {"days_differ": "doubt"}),
        (2, 365, {"days_differ": "doubt"}),
    ],
)
def test_what_a_record_stands_for(judge, recorded, days, expected):
    loading, caveats = judge(*slow_days(recorded), days=days)
    assert caveats == expected | {"sampled_slowly": "warning"}
    assert loading.exposure.days == pytest.approx(days or recorded)


def test_an_outage_is_no_service_but_the_pauses_between_events_are(judge):
    strains, seconds = slow_days(7)
    assert judge(strains, seconds + 7 * DAY * (seconds > DAY), days=14)[1]["days_differ"] == "doubt"
    events = np.arange(len(SOUND)) / RATE + np.arange(len(SOUND)) // 1000 * DAY
    assert judge(SOUND, events, days=19)[1] == {"record_gaps": "warning"}
    assert judge(SOUND, events, days=190)[1]["days_differ"] == "doubt"


@pytest.mark.parametrize(
    ("options", "code"),
    [
        ({"unit": "MPa"}, "unit_contradicted"),
        ({"unit": "strain"}, "readings_impossible"),
        ({"sample_rate": 10}, "sample_rate_contradicted"),
    ],
)
def test_a_setting_that_the_file_contradicts(judge, options, code):
    assert judge(SOUND, **options)[1][code] == "doubt"


@pytest.mark.parametrize(
    ("header", "row", "code"),
    [
        ("time,s [ue]", "{n}0,{a}", "time_unit_unknown"),
        ("t,s_Avg [ue]", "{t},{a}", "averaged_samples"),
        ("t,s_Min [ue]", "{t},{a}", "averaged_samples"),
    ],
)
def test_a_header_that_hides_a_slip(tmp_path, header, row, code):
    text(row, header + "\n")(tmp_path / "a.csv")
    assert loading_of([tmp_path / "a.csv"])[1][code].severity == "doubt"


def test_a_stress_per_effect_meant_for_a_moment(tmp_path):
    _, measurement = measure([write_csv(tmp_path / "a.csv", SOUND)], MeasurementOptions())
    assert "implausible_stress_per_effect" in [
        one.code for one in measured_loading(measurement, 1, 0.04)[0].caveats
    ]


def test_a_copy_of_a_file_is_left_out_and_an_overlap_is_named(tmp_path):
    FORMS["stamps"][0](first := tmp_path / "a.csv")
    once, _ = loading_of([first], 1)
    twice, caveats = loading_of([first, shutil.copy(first, tmp_path / "b.csv")], 1)
    assert (twice.power_sum(3), twice.exposure) == (once.power_sum(3), once.exposure)
    assert "b.csv" in caveats["files_repeated"].text
    (tmp_path / "b.csv").write_text("".join(first.read_text().splitlines(True)[:-1]))
    assert "files_overlap" in loading_of([first, tmp_path / "b.csv"], 1)[1]


@pytest.mark.parametrize(
    ("name", "options", "shape", "faults"),
    [
        ("munich_reference.csv.gz", {}, (60_000, 1), {"uneven_steps", "gauge_drifts"}),
        ("munich_load_test.csv.gz", {}, (72_000, 1), {"gauge_drifts"}),
        ("leirelva_no_train.txt.gz", {"unit": "strain"}, (24_576, 5), {"mostly_noise", "gauge_stuck"}),
    ],
)
def test_real_files_and_their_faults(shared, name, options, shape, faults):
    path = shared / "strain" / name
    stresses = read_strains(path, **options)
    findings, _ = measure([path], MeasurementOptions(**options))
    assert stresses.shape == shape
    assert {row["fault"] for row in findings.tables["gauge_faults"]} == faults | {"short_record"}
    first, said = findings.tables["gauges"][0], " ".join(caveat.text for caveat in findings.caveats)
    assert first["largest_range"] == pytest.approx(np.ptp(stresses.iloc[:, 0]), rel=2e-3)  # plateaus stay
    assert first["sum_range_3"] == pytest.approx(cubed(stresses.iloc[:, 0] / 0.21), rel=1e-4)
    if "load_test" in name:
        assert "swapped day and month, it was 11 April" in said
    elif "reference" in name:
        assert r"'um\m' is read as microstrain" in findings.tables["gauge_files"][0]["notes"]
    else:
        assert "'channel 4' is stuck, 'channel 5' is stuck" in said
        assert first["offset"] == pytest.approx(-1528e-6 * 210_000, abs=1)
