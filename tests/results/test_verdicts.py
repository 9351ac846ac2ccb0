import math

import pytest

from spanlife.results.step_file import Result
from tests.results.judging import case, judged, verdict_of


def checks(*rows):
    labels = {"bridge": "b", "detail": "d", "traffic": "t", "value": 120, "limit": 110, "unit": "MPa"}
    return Result({"code_checks": [labels | row for row in rows]})


@pytest.mark.parametrize(
    ("other", "said", "words"),
    [
        ((50, 3.2, "meets target"), "passes", "meets its target"),
        ((math.inf, None, "no damage"), "passes", "meets its target"),
        ((200, 3.0, "below target"), "fails", "β is 3.00, below its target of 3.1."),
        ((200, None, "below target"), "fails", "β is below its target"),
        ((49.99, 3.5, "meets target"), "fails", "The life is 49.99 years, and 50 are needed."),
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
        ([case(), checks({"check": "en1993_2", "passes": None})], {}, "en1993_2 could not be made"),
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
        "The code check fatigue fails, with 120 MPa against 110."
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
