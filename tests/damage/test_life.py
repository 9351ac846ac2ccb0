"""Damage and life, against sums by hand."""

import math

import numpy as np
import pytest

from spanlife import InputError
from spanlife.core.exposure import Exposure
from spanlife.cycles.loading import Loading
from spanlife.cycles.spectrum import Spectrum
from spanlife.damage.assessment import assess_damage
from spanlife.damage.service import equivalent_years, life_years, remaining_years
from spanlife.damage.settings import ServiceOptions, StressOptions
from spanlife.resistance.curve import SNCurve
from spanlife.resistance.design_curve import DesignCurve

KNEE = SNCurve(100, 2e6, (3, 5), (2e6,), lowest_tested_stress=110)
#: On KNEE: 10 / 250,000 from 200 MPa, and 6,400 / 64,000,000 from 50 MPa.
STRESSES = Spectrum(np.array([200.0, 50.0]), np.array([10.0, 6400.0]))
TEN_DAYS = Exposure(days=10, adtt=500, vehicles=6410)


def assess(curve=KNEE, spectrum=STRESSES, record=TEN_DAYS, stress_per_effect=1.0, **service):
    parts = [Spectrum(*pair[:, None]) for pair in np.column_stack([spectrum.ranges, spectrum.counts])]
    loading = Loading(spectrum, "MPa", record, uncompressed=parts)
    stress = StressOptions(stress_per_effect=stress_per_effect, curves=["own"])
    return assess_damage(loading, [DesignCurve("own", curve)], ServiceOptions.parse(service), stress)


def test_a_loading_without_trucks_gives_a_life():
    (row,) = assess(record=Exposure(days=10), adtt=[500, 1000]).tables["damage"]
    assert (row["adtt"], row["annual_damage"]) == (None, pytest.approx(1.4e-4 * 36.525))


def test_damage_and_life_for_each_adtt():
    recorded, doubled = assess(adtt=[500, 1000]).tables["damage"]
    assert recorded == assess().tables["damage"][0]
    assert doubled["recorded_damage"] == pytest.approx(4e-5 + 1e-4)
    assert doubled["annual_damage"] == pytest.approx(1.4e-4 * 36.525 * 2)
    assert doubled["life_years"] == doubled["remaining_years"] == pytest.approx(97.78, abs=0.005)
    assert doubled["single_slope_life_years"] == pytest.approx(1 / ((4e-5 + 4e-4) * 73.05))
    assert doubled["extrapolated_share"] == pytest.approx(1 / 1.4)


def test_the_equivalent_range_does_the_design_lifes_damage_in_two_million_cycles():
    straight = KNEE.single_slope()
    (row,) = assess(straight, design_life=100, load_factor=1.1, strength_factor=1.35).tables["damage"]
    cubes = (10 * 200**3 + 6400 * 50**3) * 3652.5
    assert row["equivalent_range"] == pytest.approx(1.1 * (cubes / 2e6) ** (1 / 3))
    assert row["design_strength"] == pytest.approx(100 / 1.35)


def test_partial_factors_act_on_the_stresses_and_leave_the_recorded_damage():
    (row,) = assess(load_factor=1.25, strength_factor=2).tables["damage"]  # lifts 50 MPa above the knee
    assert row["recorded_damage"] == pytest.approx(1.4e-4)
    assert row["annual_damage"] == pytest.approx((10 * 5**3 + 6400 * 1.25**3) / 2e6 * 36.525)


@pytest.mark.parametrize(("growth", "past"), [(0, 0), (0.03, 0), (0.03, 0.03), (-0.01, 0.05), (0, 0.02)])
@pytest.mark.parametrize("age", [12, 30, 75])
def test_growth_and_years_served_against_a_sum_over_the_years(growth, past, age):
    service = ServiceOptions(traffic_growth=growth, past_growth=past, years_served=30)
    traffic = sum((1 + (past if year < 30 else growth)) ** (year - 30) for year in range(age))
    assert equivalent_years(service, age) == pytest.approx(traffic)
    assert life_years(service, 1 / traffic) == pytest.approx(age)
    assert remaining_years(service, 1 / traffic) == pytest.approx(age - 30, abs=1e-9)


def test_a_life_can_be_endless():
    assert (
        life_years(ServiceOptions(), 0) == life_years(ServiceOptions(traffic_growth=-0.1), 0.05) == math.inf
    )


@pytest.mark.parametrize(
    ("curve", "factor", "caveat"),
    [
        (KNEE, 1, "71% of the damage arises below the lowest tested stress (110 MPa)"),
        (
            SNCurve(100, 2e6, (3,), cutoff_cycles=2e6),
            0.4,
            "(the largest is 80 MPa) reaches the curve's cut-off",
        ),
        (KNEE, 4, "800 MPa, breaks the detail in under 10,000 cycles"),
        (SNCurve(100, 2e6, (3,), probability=0.5), 1, "median curve"),
    ],
)
def test_caveats_of_a_curve(curve, factor, caveat):
    (said,) = assess(curve, stress_per_effect=factor).caveats
    assert caveat in said.text


def test_no_caveat_within_the_tests():
    assert assess(stress_per_effect=2.5).caveats == []


@pytest.mark.parametrize(
    ("record", "reason"), [(Exposure(0, 0, 0), "no vehicles"), (Exposure(7, 0, 9), "no truck")]
)
def test_traffic_that_cannot_be_scaled_gives_no_life(record, reason):
    assessment = assess(record=record, adtt=2500)
    (row,) = assessment.tables["damage"]
    assert (row["adtt"], row["life_years"], row["annual_damage"]) == (2500, None, None)
    assert reason in assessment.caveats[0].text


@pytest.mark.parametrize(("key", "value"), [("traffic_growth", 2), ("strength_factor", 0.87), ("adtt", [0])])
def test_slips_in_the_settings_are_refused(key, value):
    with pytest.raises(InputError, match=key):
        ServiceOptions.parse({key: value})


def test_compared_curves_are_assessed_and_do_not_decide():
    stress = StressOptions.parse({"stress_per_effect": 1, "curves": "a", "compare": ["b"]})
    assert (stress.curves, stress.deciding_curves) == (["a", "b"], ["a"])
    assert StressOptions.parse(stress.model_dump(exclude_unset=True)) == stress
    with pytest.raises(InputError, match="none decides"):
        StressOptions.parse({"stress_per_effect": 1, "curves": "a", "compare": "a"})
