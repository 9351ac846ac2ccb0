"""The interval of the annual damage, against simulated weeks whose true damage is known."""

import numpy as np
import pytest

from spanlife.core.exposure import Exposure
from spanlife.cycles.daily import DailyTally
from spanlife.cycles.loading import Loading
from spanlife.cycles.spectrum import Spectrum
from spanlife.damage.assessment import assess_damage
from spanlife.damage.sampling_error import sampling_error
from spanlife.damage.settings import ServiceOptions, StressOptions
from spanlife.resistance.curve import SNCurve
from spanlife.resistance.design_curve import DesignCurve
from tests.bridge.details import doubts

CURVE = SNCurve(80, 2e6, (3,))
#: Trucks on each day of the week. A truck's range is lognormal about 40 MPa.
WEEK, SCATTER = np.array([300, 300, 300, 300, 300, 120, 60]), 0.35


def record(rng, weeks=1, day_scatter=0.0, volume_scatter=0.0):
    """`day_scatter` moves all of a day's ranges together, and `volume_scatter` its number of trucks."""
    tally, days = DailyTally(), []
    volumes = np.tile(WEEK, weeks) * rng.normal(1, volume_scatter, 7 * weeks)
    for day, trucks in enumerate(rng.poisson(volumes), start=4):  # from a Monday
        days.append(40 * rng.lognormal(rng.normal(0, day_scatter), SCATTER, trucks))
        tally.add(day, days[-1], np.ones(trucks))
        tally.add_size(day, trucks)
    ranges = np.concatenate(days)
    exposure = Exposure(7 * weeks, len(ranges) / 7 / weeks, len(ranges))
    return Loading(Spectrum(ranges, np.ones(len(ranges))), "MPa", exposure, daily=tally.daily())


@pytest.mark.parametrize(
    ("scaled", "day_scatter", "volume_scatter"),
    [(True, 0, 0), (False, 0, 0), (True, 0.03, 0.15), (False, 0, 0.15)],
)
def test_the_interval_covers_the_truth_in_nine_weeks_of_ten(scaled, day_scatter, volume_scatter):
    rng, covered = np.random.default_rng(1), []
    per_truck = 40**3 * np.exp(4.5 * (SCATTER**2 + day_scatter**2))
    for _ in range(1000):
        week = record(rng, 1, day_scatter, volume_scatter)
        error = sampling_error(week, CURVE, 1.0, scaled)
        truth = per_truck * (len(week.spectrum) if scaled else WEEK.sum())
        covered.append(error.low <= truth / week.power_sum(3) <= error.high)
    assert np.mean(covered) == pytest.approx(0.9, abs=0.04)


def test_the_days_that_it_names_halve_the_interval():
    rng = np.random.default_rng(2)
    short, long = (
        [sampling_error(record(rng, weeks), CURVE, 1.0, True) for _ in range(100)] for weeks in (1, 3)
    )
    assert short[0].more_days == pytest.approx(14, abs=1)
    widths = [np.mean([error.high - error.low for error in errors]) for errors in (short, long)]
    assert widths[1] / widths[0] == pytest.approx(0.5, abs=0.06)


def test_cycles_without_days_are_taken_to_come_at_random():
    hundred = Loading(Spectrum(np.array([50.0]), np.array([100.0])), "MPa", Exposure(1))
    error = sampling_error(hundred, CURVE, 1.0, False)
    assert (error.low, error.high, error.more_days) == pytest.approx((1 - 0.1645, 1.1645, 3), abs=1e-4)


@pytest.mark.parametrize(("damage", "expected"), [(0.5, set()), (0.99, {"sampling_error"}), (1.01, set())])
def test_a_pass_within_the_error_is_a_doubt(damage, expected):
    week = record(np.random.default_rng(3))
    in_design_life = week.power_sum(3) / (2e6 * 80**3) * 365.25 / 7 * 50
    stress = StressOptions(stress_per_effect=(damage / in_design_life) ** (1 / 3), curves=["own"])
    assert doubts(assess_damage(week, [DesignCurve("own", CURVE)], ServiceOptions(), stress)) == expected
