"""What is said about a dataset's fits: doubts on slips, and one caveat for one cause."""

from pathlib import Path

import pandas as pd
import pytest

from spanlife.resistance.caveats import dataset_caveats
from spanlife.resistance.checking import dataset_doubts
from spanlife.resistance.design import design_curve
from spanlife.resistance.fit_method import fit_method
from spanlife.resistance.settings import FitOptions
from spanlife.resistance.specimens import FatigueTests
from spanlife.resistance.unused_options import unused_options
from tests.resistance.simulated import bilinear_series, line_series

CASES = Path(__file__).parent / "fit_cases"
SIX = ["least_squares", "bilinear_ml", "bilinear_bayes", "random_limit", "weibull", "stussi"]
SOUND = bilinear_series(24)


def caveats_of(table, methods=SIX, **options):
    tests = FatigueTests.from_columns(table)
    fits = [fit_method(tests, method, FitOptions(**options)) for method in methods]
    return dataset_caveats(fits, {fit.method: design_curve(fit) for fit in fits})


@pytest.mark.parametrize(
    ("tests", "code"),
    [
        pytest.param(SOUND.assign(runout=~SOUND.runout), "runouts_look_reversed", id="flipped"),
        pytest.param(pd.read_csv(CASES / "flipped_flags.csv"), "runouts_look_reversed", id="flipped case"),
        pytest.param(SOUND.assign(stress=SOUND.stress / 20 + 150), "implausible_fitted_slope", id="flat"),
        pytest.param(SOUND.assign(cycles=SOUND.cycles**0.2), "implausible_fitted_slope", id="not lives"),
    ],
)
def test_a_slip_in_the_tests_is_a_doubt(tests, code):
    assert (
        dataset_doubts(tests.assign(file="a.csv", row=1), FitOptions(), ["least_squares"], 1)[0].code == code
    )


def test_a_strength_that_is_too_low_errs_safe_and_is_a_warning():
    (caveat,) = caveats_of(SOUND.assign(stress=SOUND.stress / 100), ["least_squares"])
    assert (caveat.code, caveat.severity) == ("very_low_strength", "warning")


@pytest.mark.parametrize("name", ["german_bridges", "stahring"])
def test_the_examples_tests_draw_only_notes_in_plain_words(example_tests, name):
    caveats = caveats_of(pd.read_csv(example_tests / f"{name}.csv"), tensile_strength=370)
    assert {caveat.severity for caveat in caveats} == {"note"}
    assert len({caveat.code for caveat in caveats}) == len(caveats)
    assert not any(word in caveat.text for caveat in caveats for word in ("e^", "limit_mu", "limit_sigma"))


def test_no_fatigue_limit_is_one_plain_note_for_all_methods():
    (note,) = [caveat for caveat in caveats_of(line_series()) if "fatigue limit" in caveat.text]
    assert (note.code, note.severity, note.subject.method) == ("no_fatigue_limit", "note", None)
    assert (
        note.text
        == "The tests show no fatigue limit, so none is credited. Long tests below 100 MPa could show one."
    )


def test_tests_that_give_no_curve_draw_one_warning():
    (warning,) = caveats_of(line_series()[:2])
    assert (warning.code, warning.severity) == ("no_curve", "warning")


def test_a_doubt_on_one_methods_curve_spares_the_others():
    flat = SOUND.assign(stress=SOUND.stress / 20 + 150)
    doubts = dataset_doubts(
        flat.assign(file="a.csv", row=1), FitOptions(slope=3), ["least_squares", "bilinear_ml"], 1
    )
    assert [doubt.subject.method for doubt in doubts] == ["bilinear_ml"]


def test_an_option_that_no_method_reads_is_a_doubt():
    options = FitOptions(knee_cycles=1e7, tensile_strength=400)
    assert [doubt.code for doubt in unused_options(options, ["stussi"])] == ["unused_knee_cycles"]
    assert unused_options(options, SIX) == []
    assert [caveat.severity for caveat in unused_options(options, ["least_squares"])] == ["note"]
