import math

import pytest

from spanlife.results.assemble import study_tables
from spanlife.results.step_file import Result

DETAIL = {"bridge": "b", "detail": "d", "traffic": "t", "adtt": 1000}
GOOD = (200, 4.0, "meets target")


def verdict_of(*cases, **tables):
    """Each case is a curve's life, exact β and verdict on β."""
    damage, reliability = [], []
    for number, (life, beta, said) in enumerate(cases):
        label = DETAIL | {"curve": f"c{number}"}
        damage.append(label | {"life_years": life, "design_life": None if life is None else 50})
        reliability += [label | {"beta_exact": beta, "target": 3.1, "verdict": said}] if said else []
    (row,) = study_tables([Result({"damage": damage, "reliability": reliability} | tables)], {})["verdicts"]
    return row


@pytest.mark.parametrize(
    ("cases", "said", "words"),
    [
        ([GOOD, (50, 3.2, "meets target")], "passes", "meets its target"),
        ([GOOD, (math.inf, None, "no damage")], "passes", "meets its target"),
        ([GOOD, (200, 3.0, "below target")], "fails", "β is 3.00, below its target of 3.1"),
        ([GOOD, (49.99, 3.5, "meets target")], "fails", "life of 49.99 years is short"),
        (
            [(None, None, "no curve"), (10, 1, "below target")],
            "fails",
            "β is 1.00",
        ),
        ([GOOD, (None, None, "no curve")], "no verdict", "life is missing"),
        ([GOOD, (math.nan, 4.0, "meets target")], "no verdict", "life is missing"),
        ([GOOD, (200, 3.11, "undecided")], "no verdict", "cannot be told from its target"),
        ([GOOD, (200, None, None)], "no verdict", "β is missing"),
        ([GOOD, (200, 4.0, "a word of a later version")], "no verdict", "β is missing"),
        ([(math.inf, None, "no damage")], "no verdict", "does damage"),
    ],
)
def test_the_worst_case_decides_and_a_gap_is_never_a_pass(cases, said, words):
    for order in (cases, cases[::-1]):
        verdict = verdict_of(*order)
        assert verdict["verdict"] == said
        assert words in verdict["reason"]


def test_life_and_beta_may_govern_on_different_curves():
    verdict = verdict_of((None, None, "no curve"), (80, 4.5, "meets target"), (300, 3.3, "meets target"))
    assert (verdict["curve"], verdict["beta_curve"]) == ("c1", "c2")


def test_a_beta_known_only_to_be_too_low_governs_over_a_good_one():
    assert verdict_of(GOOD, (200, None, "below target"))["beta_curve"] == "c1"


def test_a_code_check_that_fails_in_any_girder_fails_the_detail():
    checks = [{"bridge": "b", "traffic": "t", "detail": "d", "passes": passes} for passes in (True, False)]
    assert verdict_of(GOOD, code_checks=checks)["verdict"] == "fails"
    assert verdict_of(GOOD, code_checks=checks[:1])["verdict"] == "passes"


def test_a_traffic_without_trucks_earns_no_pass():
    life = DETAIL | {"adtt": 0, "life_years": 1e18, "design_life": 50}
    index = DETAIL | {"adtt": 0, "beta_exact": 14, "target": 3.1, "verdict": "meets target"}
    verdict = verdict_of(damage=[life], reliability=[index])
    assert (verdict["verdict"], verdict["reason"]) == ("no verdict", "The traffic has no trucks.")


def test_a_decks_life_is_joined_to_its_beta_across_curves_and_girders():
    damage = [DETAIL | {"curve": "fib_bars", "girder": 2, "life_years": 900, "design_life": 50}]
    index = [
        DETAIL
        | {"curve": "crespo_bars", "girder": 3, "beta_exact": 2.0, "target": 3.1, "verdict": "below target"}
    ]
    verdict = verdict_of(damage=damage, reliability=index)
    assert verdict["verdict"] == "fails"
    assert [verdict[key] for key in ("girder", "beta_girder", "beta_curve")] == [2, 3, "crespo_bars"]
