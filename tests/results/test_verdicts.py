import math

import pytest

from spanlife.core.caveat import Caveat
from spanlife.results.step_file import Result
from tests.results.judging import case, detail, judged, verdict_of


def checks(*rows):
    labels = {"bridge": "b", "detail": "d", "traffic": "t", "value": 120, "limit": 110, "unit": "MPa"}
    return Result({"code_checks": [labels | row for row in rows]})


@pytest.mark.parametrize(
    ("other", "said", "words"),
    [
        ((50, 3.2, "meets target"), "passes", "meets its target"),
        ((math.inf, None, "no damage"), "passes", "meets its target"),
        ((200, 3.0, "below target"), "fails", "β on other is 3.00, below its target of 3.1."),
        ((200, None, "below target"), "fails", "β on other is below its target"),
        ((49.99, 3.5, "meets target"), "fails", "The life on other is 49.99 years, and 50 are needed."),
        ((None, None, "no curve"), "no verdict", "no curve 'other'"),
        ((math.nan, 4.0, "meets target"), "no verdict", "no life on the curve 'other'"),
        ((200, 3.11, "undecided"), "no verdict", "cannot be told from its target"),
        ((200, None, None), "no verdict", "no β on the curve 'other'"),
        ((200, 4.0, "a word of a later version"), "no verdict", "no β"),
    ],
)
def test_the_worst_case_decides_and_a_gap_is_never_a_pass(other, said, words):
    cases = [case(), case(*other, curve="other")]
    for order in (cases, cases[::-1]):
        verdict = verdict_of(*order, curves=["c", "other"])
        assert verdict["verdict"] == said
        assert words in verdict["reason"]


def test_a_failure_beside_a_gap_stays_a_failure():
    verdict = verdict_of(case(None, None, "no curve"), case(10, 1, "below target", curve="other"))
    assert (verdict["verdict"], verdict["life_years"], verdict["beta"]) == ("fails", 10, 1)


@pytest.mark.parametrize(
    ("results", "planned", "words"),
    [
        ([], {}, "no result under 't' on the curve 'c'"),
        ([], {"sources": []}, "no result"),
        ([case()], {"sources": ["t", "u"]}, "no result under 'u'"),
        ([case()], {"curves": ["c", "e"]}, "on the curve 'e'"),
        ([Result({"reliability": case().tables["reliability"]})], {}, "no life"),
        ([case(life_keys={"required_life": None})], {}, "no life"),
        ([case(1e18, 14, adtt=0)], {}, "no trucks"),
        ([case(math.inf, None, "no damage")], {}, "[no_damage]"),
        ([case(), checks({"check": "en1993_2", "passes": None})], {}, "EN 1993-2's check could not be made"),
    ],
)
def test_a_missing_row_or_number_never_passes(results, planned, words):
    verdict = verdict_of(*results, **planned)
    assert verdict["verdict"] == "no verdict"
    assert words in verdict["reason"]


def test_results_of_a_detail_that_the_study_does_not_list_are_not_dropped():
    with pytest.raises(LookupError, match="does not list"):
        judged([case()], [])


def test_a_bridge_older_than_its_design_life_is_judged_today():
    verdict = verdict_of(case(98, life_keys={"design_life": 50, "required_life": 100}))
    assert (verdict["verdict"], verdict["required_life"]) == ("fails", 100)


def test_life_and_beta_may_govern_on_different_curves():
    verdict = verdict_of(case(80, 4.5), case(300, 3.3, curve="other"))
    assert (verdict["curve"], verdict["beta_curve"]) == ("c", "other")


def test_a_code_check_that_fails_in_any_girder_fails_the_detail():
    rows = [{"check": "fatigue", "girder": girder, "passes": girder == 1} for girder in (1, 2)]
    assert verdict_of(case(), checks(*rows))["reason"] == (
        "NBR 6118's fatigue check fails, with 120 MPa against 110."
    )
    assert verdict_of(case(), checks(rows[0]))["verdict"] == "passes"


def test_a_decks_life_is_joined_to_its_beta_across_curves_and_girders():
    index = {"curve": "crespo_bars", "girder": 3}
    verdict = verdict_of(
        case(900, 2, "below target", index_keys=index, curve="fib_bars", girder=2), curves=[]
    )
    assert [verdict[key] for key in ("verdict", "girder", "beta_girder", "beta_curve")] == [
        "fails", 2, 3, "crespo_bars",
    ]  # fmt: skip


def limits(life, beta, until=math.inf):
    """A case's stress margins, of its life and of its β, and the age until which β suffices."""
    return {
        "life_keys": {"stress_margin": life},
        "index_keys": {"stress_margin": beta, "passes_until": until},
    }


@pytest.mark.parametrize(
    ("first", "second", "said"),
    [(True, False, "passes"), (False, True, "passes"), (False, False, "fails"), (False, None, "no verdict")],
)
def test_aashto_is_met_by_either_limit_state(first, second, said):
    rows = [{"check": "aashto_fatigue_1", "passes": first}, {"check": "aashto_fatigue_2", "passes": second}]
    assert verdict_of(case(), checks(*rows), codes=["aashto"])["verdict"] == said


def test_aashto_must_be_met_at_every_adtt():
    rows = [{"check": "aashto_fatigue_2", "adtt": adtt, "passes": adtt < 2000} for adtt in (1000, 3000)]
    assert verdict_of(case(), checks(*rows))["verdict"] == "fails"


def test_a_code_that_was_asked_for_and_not_checked_gives_no_pass():
    assert verdict_of(case(), codes=["aashto"])["reason"] == "There is no check by the code aashto."


def test_the_margin_is_the_least_of_all_criteria_and_the_better_of_aashtos():
    margins = {"aashto_fatigue_1": 0.5, "aashto_fatigue_2": 1.159, "en1993_2": 1.3}
    rows = [
        {"check": name, "passes": margin > 1, "stress_margin": margin} for name, margin in margins.items()
    ]
    verdict = verdict_of(case(200, **limits(1.6, 1.2, until=84.9)), checks(*rows))
    assert (verdict["stress_margin"], verdict["passes_until"]) == (1.159, 84.9)
    assert verdict["outlook"] == (
        "It would still pass with stresses 15% higher. Life and β suffice until an age of 84 years."
    )


def test_a_missing_margin_or_case_leaves_the_margin_empty():
    assert verdict_of(case(**limits(1.6, None)))["stress_margin"] is None
    assert verdict_of(case(**limits(1.6, 1.2)), sources=["t", "u"])["stress_margin"] is None


@pytest.mark.parametrize(
    ("updated", "said", "verdict"), [(3.3, "meets target", "passes"), (3, "below target", "fails")]
)
def test_the_updated_beta_decides_in_place_of_the_exact_one_and_the_life(updated, said, verdict):
    index = {"beta_updated": updated, "stress_margin": updated / 3.1, "passes_until": 60}
    row = verdict_of(case(30, 1.4, said, {"stress_margin": 0.8}, index))
    assert [row[key] for key in ("verdict", "beta", "beta_exact", "life_years")] == [
        verdict,
        updated,
        1.4,
        30,
    ]
    assert (row["stress_margin"], row["passes_until"]) == (updated / 3.1, 60)
    assert "The life is" not in row["reason"]
    assert "(1.40 without them)" in row["reason"]


@pytest.mark.parametrize(
    ("intervals", "words"),
    [
        ([(7, 9), (5, 9)], "Inspection by magnetic particles every 5 years would hold β"),
        ([(7, 9), (None, 4)], "finds no crack today, one every 4 years holds β"),
        ([(None, math.inf), (None, math.inf)], "finds no crack today, β meets its target"),
        ([(7, 9), (None, None)], "No inspections would"),
    ],
)
def test_a_plan_must_do_for_every_case_and_never_makes_a_pass(intervals, words):
    plan = {"bridge": "b", "detail": "d", "method": "magnetic"}
    plans = [plan | {"interval_years": now, "interval_after_inspection": then} for now, then in intervals]
    verdict = verdict_of(
        case(200, 2, "below target", **limits(1.5, 0.801)), Result({"inspection_plans": plans})
    )
    assert verdict["verdict"] == "fails"
    assert verdict["outlook"].startswith("It would pass with stresses 20% lower.")
    assert words in verdict["outlook"]


def test_a_curve_that_is_listed_for_comparison_has_no_say():
    doubt = Caveat.doubt("slip", "Text.").about(bridge="b", detail="d", curve="other")
    results = [case(), case(10, 1, "below target", curve="other"), Result(caveats=[doubt])]
    verdict = verdict_of(*results, compare=["other"])
    assert (verdict["verdict"], verdict["life_years"]) == ("passes", 200)
    assert verdict_of(*results, curves=["c", "other"], compare=["other"])["verdict"] == "fails"


def test_a_decks_low_beta_beside_a_long_life_explains_itself():
    deck = {"low_prestress_life_years": 886, "decompressed_share": 0.095}
    assert verdict_of(case(31_900, 1.3, "below target", deck))["reason"].endswith(
        "At 90% of the prestress the life is only 886 years, and 9.5% of the cycles decompress the girder."
    )


def test_the_rank_puts_failures_first_and_within_each_verdict_the_lowest_margin():
    lives = {
        "ample": (900, 2),
        "bad": (40, 0.9),
        "tight": (60, 1.1),
        "open": (None, None),
        "worst": (45, 0.7),
    }
    results = [case(life, detail=name, **limits(margin, 3)) for name, (life, margin) in lives.items()]
    rows = judged(results, [detail(name=name) for name in lives])["verdicts"]
    assert {row["rank"]: row["detail"] for row in rows} == {
        1: "worst",
        2: "bad",
        3: "open",
        4: "tight",
        5: "ample",
    }


def test_an_age_that_has_passed_is_said_to_have_passed():
    row = verdict_of(case(38.5, 2, "below target", {"remaining_years": -6.5}, {"passes_until": 20.9}))
    assert row["outlook"] == "It has fallen short since an age of 20 years."


def test_a_codes_remaining_life_also_ends_the_age_until_which_a_detail_passes():
    manual = checks({"check": "mbe_remaining_life", "passes": True, "value": 35})
    assert (
        verdict_of(case(200, 4, "meets target", {"remaining_years": 170}, {"passes_until": 90}), manual)[
            "passes_until"
        ]
        == 65
    )
