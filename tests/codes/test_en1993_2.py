"""EN 1993-2's λ method against values worked by hand."""

import pytest

from spanlife import InputError
from spanlife.codes.en1993_2 import Section
from tests.codes.sites import FLM3_MOMENT, checked, factors, rows

EN = {"codes": "en1993_2", "curves": "en1993_80"}


@pytest.mark.parametrize(
    ("spans", "effect", "at", "length", "first", "cap"),
    [
        ([10], "moment", 5, 10, 2.55, 2.5),
        ([17.5], "moment", 5, 17.5, 2.475, 2.25),
        ([40], "moment", 20, 40, 2.25, 2.0),
        ([80], "moment", 20, 80, 1.85, 2.0),
        ([50], "shear", 20, 20, 2.45, 2.5 - 0.5 * 10 / 15),
        ([20, 20], "moment", 20, 20, 1.85, 1.8),
        ([30, 50], "moment", 30, 40, 1.8, 1.98),
        ([30, 50], "moment", 25.6, 40, 1.8, 1.98),
        ([30, 50], "moment", 25.4, 30, 2.35, 2.0),
        ([30, 50], "moment", 37.4, 40, 1.8, 1.98),
        ([30, 50], "moment", 37.6, 50, 2.15, 2.0),
        ([9], "moment", 4, 9, None, None),
        ([81], "moment", 40, 81, None, None),
    ],
)
def test_the_critical_length_and_its_factors(spans, effect, at, length, first, cap):
    section = Section.on_beam(spans, effect, at)
    found = (section.critical_length, section.lambda_1, section.lambda_max)
    assert found == pytest.approx((length, first, cap))


def test_the_worked_example_is_capped():
    found = checked(**EN)
    shown, row = factors(found), rows(found)["en1993_2"]
    assert [shown[name] for name in ("λ1", "λ2", "λ3", "λ4", "λ")] == pytest.approx(
        [2.25, 0.927, 1, 1, 2], 1e-3
    )
    assert (row["value"], row["limit"]) == pytest.approx((2 * 0.01 * FLM3_MOMENT, 80))
    assert row["passes"] and row["stress_margin"] == pytest.approx(80 / 78.72)
    assert found.caveats == []


def test_other_lanes_life_adtt_and_partial_factors():
    bridge = {"design_life": 50, "load_factor": 1.1, "strength_factor": 1.35, "adtt": 125_000 / 365.25}
    found = checked([(200_000, 400), (50_000, 300)], bridge, lane_shares={1: 1, 2: 0.8}, **EN)
    expected = 2.25 * (400 / 480) * 0.2**0.2 * 0.5**0.2 * (1 + 0.25 * (0.8 * 300 / 400) ** 5) ** 0.2
    row = rows(found)["en1993_2"]
    assert (row["lambda"], row["limit"]) == pytest.approx((expected, 80 / 1.35))
    assert row["value"] == pytest.approx(1.1 * expected * 0.01 * FLM3_MOMENT)


def test_a_detail_under_the_fast_lane_is_capped_on_that_lanes_stress():
    found = checked([(2_000_000, 480), (500_000, 480)], lane_shares={1: 0.5, 2: 1}, **EN)
    assert rows(found)["en1993_2"]["value"] == pytest.approx(2 * 0.01 * FLM3_MOMENT)


def test_a_given_lambda_4_goes_with_the_slow_lane():
    found = checked([(100_000, 480), (1000, 480)], lane_shares={1: 0.9, 2: 1}, lambda_4=1, **EN)
    assert factors(found)["λ2"] == pytest.approx(0.2**0.2)


def test_an_old_bridge_is_checked_at_its_age_and_a_thick_plate_with_its_size_effect():
    found = checked(bridge={"design_life": 50, "years_served": 120}, thickness_mm=50, **EN)
    assert factors(found)["λ3"] == pytest.approx(1.2**0.2)
    assert rows(found)["en1993_2"]["limit"] == pytest.approx(80 * 0.5**0.2)


def test_the_sites_lambda_turns_flm3_into_the_sites_own_damage():
    """Two million cycles of one range are equivalent to that range, whatever the category."""
    for curve in ("en1993_50", "en1993_125"):
        found = checked([(20_000, 445)], moment=5000, codes="en1993_2", curves=curve)
        assert rows(found)["en1993_2"]["site_lambda"] == pytest.approx(5000 / FLM3_MOMENT, 1e-4)


@pytest.mark.parametrize(
    ("bridge", "detail"),
    [({"spans": [90]}, {}), ({"spans": [8]}, {"at": 4}), ({}, {"effect": "reaction", "at": 0})],
)
def test_outside_the_codes_figures_lambda_1_is_asked_for(bridge, detail):
    found = checked(bridge=bridge, **detail, **EN)
    assert [caveat.code for caveat in found.caveats] == ["lambda_1_needed"]
    assert rows(found)["en1993_2"]["passes"] is None
    answered = checked(bridge=bridge, lambda_1=3, **detail, **EN)
    assert answered.caveats == []
    assert rows(answered)["en1993_2"]["lambda"] == pytest.approx(3 * 445 / 480)


@pytest.mark.parametrize(("length", "codes"), [(20, []), (65.6, ["implausible_critical_length"])])
def test_a_critical_length_in_feet_is_a_doubt(length, codes):
    found = checked(bridge={"spans": [20]}, at=10, critical_length=length, **EN)
    assert [caveat.code for caveat in found.caveats] == codes


def test_a_users_influence_line_has_no_lambda_1(tmp_path):
    (tmp_path / "line.csv").write_text("x,ordinate\n0,0\n20,10\n40,0\n")
    line = {"influence_line": str(tmp_path / "line.csv")} | EN
    assert rows(checked(**line))["en1993_2"]["passes"] is None
    row = rows(checked(lambda_1=2.25, lambda_max=2, **line))["en1993_2"]
    assert row["value"] == pytest.approx(2 * 0.01 * FLM3_MOMENT)


@pytest.mark.parametrize(("curves", "used"), [("en1993_80", "en1993_80"), ("iiw_80", "en1993_50")])
def test_a_compared_curve_is_checked_only_if_the_code_has_no_other(curves, used):
    found = checked(codes="en1993_2", curves=curves, compare="en1993_50")
    assert [row["curve"] for row in found.tables["code_checks"]] == [used]


def test_a_traffic_without_lorries_cannot_pass():
    assert rows(checked([(1000, 80)], **EN))["en1993_2"]["passes"] is None


def test_a_code_needs_its_own_curve_and_a_factor_its_code():
    with pytest.raises(InputError, match="Add it to 'curves', as in en1993_71"):
        checked(codes="en1993_2", curves="aashto_c")
    with pytest.raises(InputError, match="'lambda_1' is for the check by en1993_2"):
        checked(codes="aashto", curves="aashto_c", lambda_1=2)
