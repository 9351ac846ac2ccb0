import math

import pytest

from spanlife.results.scope import Scope
from spanlife.results.verdicts import verdicts

DETAIL = {"bridge": "b", "detail": "d", "traffic": "t", "adtt": 1000}
GOOD = (200, 4.0, "meets target")


def verdict_of(*cases, **tables):
    """Each case is a curve's life, exact β and verdict on β."""
    damage, reliability = [], []
    for number, (life, beta, said) in enumerate(cases):
        label = DETAIL | {"curve": f"c{number}"}
        damage.append(label | {"life_years": life, "design_life": None if life is None else 50})
        reliability += [label | {"beta_exact": beta, "target": 3.1, "verdict": said}] if said else []
    return verdicts(Scope({"damage": damage, "reliability": reliability} | tables))["b", "d"]


@pytest.mark.parametrize(
    ("cases", "tone", "text"),
    [
        ([GOOD, (50, 3.2, "meets target")], "pass", "Meets target"),
        ([GOOD, (math.inf, None, "no damage")], "pass", "Meets target"),
        ([GOOD, (200, 3.0, "below target")], "fail", "Fails: β below target"),
        ([GOOD, (49.99, 3.5, "meets target")], "fail", "Fails: life too short"),
        (
            [(None, None, "no curve"), (10, 1, "below target")],
            "fail",
            "Fails: β below target, life too short",
        ),
        ([GOOD, (None, None, "no curve")], "open", "No verdict: a life is missing"),
        ([GOOD, (math.nan, 4.0, "meets target")], "open", "No verdict: a life is missing"),
        ([GOOD, (200, 3.11, "undecided")], "open", "No verdict: β is undecided"),
        ([GOOD, (200, None, None)], "open", "No verdict: a β is missing"),
        ([GOOD, (200, 4.0, "a word of a later version")], "open", "No verdict: a β is missing"),
        ([(math.inf, None, "no damage")], "open", "No damage, so no β"),
    ],
)
def test_the_worst_case_decides_and_a_gap_is_never_a_pass(cases, tone, text):
    for order in (cases, cases[::-1]):
        verdict = verdict_of(*order)
        assert (verdict.tone, verdict.text) == (tone, text)


def test_life_and_beta_may_govern_on_different_curves():
    verdict = verdict_of((None, None, "no curve"), (80, 4.5, "meets target"), (300, 3.3, "meets target"))
    assert (verdict.shortest["curve"], verdict.weakest["curve"]) == ("c1", "c2")


def test_a_beta_known_only_to_be_too_low_governs_over_a_good_one():
    assert verdict_of(GOOD, (200, None, "below target")).weakest["curve"] == "c1"


def test_a_code_check_that_fails_in_any_girder_fails_the_detail():
    checks = [{"bridge": "b", "traffic": "t", "detail": "d", "passes": passes} for passes in (True, False)]
    assert verdict_of(GOOD, code_checks=checks).text == "Fails: code check fails"
    assert verdict_of(GOOD, code_checks=checks[:1]).tone == "pass"


def test_a_traffic_without_trucks_earns_no_pass():
    row = DETAIL | {
        "adtt": 0,
        "life_years": 1e18,
        "design_life": 50,
        "beta_exact": 14,
        "verdict": "meets target",
    }
    assert verdict_of(damage=[row], reliability=[row]).text == "No verdict: no trucks"


def test_a_decks_life_is_joined_to_its_beta_across_curves_and_girders():
    damage = [DETAIL | {"curve": "fib_bars", "girder": 2, "life_years": 900, "design_life": 50}]
    index = [DETAIL | {"curve": "crespo_bars", "girder": 3, "beta_exact": 2.0, "verdict": "below target"}]
    verdict = verdict_of(damage=damage, reliability=index)
    assert verdict.tone == "fail"
    assert [verdict.weakest[key] for key in ("girder", "beta_girder", "beta_curve")] == [2, 3, "crespo_bars"]
