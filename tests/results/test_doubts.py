import pytest

from spanlife.core.caveat import Caveat
from spanlife.results.step_file import Result
from tests.results.judging import case, detail, entry, judged

DOUBT = Caveat.doubt("slip", "spans: check the unit.")
ENTRIES = {
    "study": {},
    "dataset": {"dataset": "a"},
    "curve": {"curve": "mine"},
    "traffic": {"traffic": "t"},
    "bridge": {"bridge": "b"},
    "detail": {"bridge": "b", "detail": "fitted"},
}


def study(*caveats, accept=None, codes=("slip",), life=200):
    """Bridge b, under traffic t, has a fitted and an own curve. Bridge c shares only the traffic."""
    subjects = [entry(**labels) for name, labels in ENTRIES.items() if name != "detail"]
    subjects += [
        detail("b", "fitted", curves=["a/recommended"]),
        detail("b", "own", curves=["mine"]),
        detail("c"),
    ]
    if accept:
        subjects[list(ENTRIES).index(accept)]["accept"] = list(codes)
    results = [
        Result({"recommendations": [{"dataset": "a", "method": "weibull"}]}),
        case(life, detail="fitted", curve="a/recommended"),
        case(detail="own", curve="mine"),
        case(bridge="c"),
    ]
    return judged(results, subjects, caveats)


def withheld(tables):
    return " ".join(row["detail"] for row in tables["verdicts"] if row["verdict"] != "passes")


@pytest.mark.parametrize(
    ("subject", "details"),
    [
        ({}, "fitted own d"),
        ({"traffic": "t"}, "fitted own d"),
        ({"traffic": "other"}, ""),
        ({"bridge": "b"}, "fitted own"),
        ({"bridge": "b", "detail": "own", "traffic": "t", "adtt": 7}, "own"),
        ({"bridge": "c", "curve": "a curve that a deck brings"}, "d"),
        ({"bridge": "b", "curve": "mine"}, "own"),
        ({"curve": "mine"}, "own"),
        ({"dataset": "a"}, "fitted"),
        ({"dataset": "a", "method": "weibull"}, "fitted"),
        ({"dataset": "a", "method": "stussi"}, ""),
    ],
)
def test_a_doubt_withholds_the_pass_of_just_what_rests_on_it(subject, details):
    assert withheld(study(DOUBT.about(**subject))) == details


def test_warnings_and_notes_withhold_nothing():
    assert withheld(study(Caveat.warning("w", "W."), Caveat.note("n", "N."))) == ""


def test_the_reason_names_the_entry_the_setting_and_the_code():
    row = study(DOUBT.about(traffic="t"))["verdicts"][0]
    assert (row["verdict"], row["reason"]) == (
        "no verdict",
        "Nothing fails, but an input is in doubt. traffic 't': spans: check the unit. [slip]",
    )


def test_a_failure_stays_a_failure():
    row = study(DOUBT, life=10)["verdicts"][0]
    assert (row["verdict"], row["doubts"]) == ("fails", "slip")
    assert row["reason"].endswith("are needed. An input is also in doubt. spans: check the unit. [slip]")


@pytest.mark.parametrize("name", ENTRIES)
def test_an_entry_accepts_its_own_doubt(name):
    tables = study(DOUBT.about(**ENTRIES[name]), accept=name)
    assert withheld(tables) == ""
    assert [(row["code"], row["accepted"]) for row in tables["warnings"]] == [("slip", True)]
    assert name in tables["warnings"][0]["accepted_by"]
    assert "slip" in [row["accepted"] for row in tables["verdicts"]]


@pytest.mark.parametrize(("name", "details"), [("bridge", "d"), ("detail", "own d")])
def test_a_bridge_or_detail_accepts_a_doubt_on_its_traffic_for_itself_alone(name, details):
    tables = study(DOUBT.about(traffic="t"), accept=name)
    assert withheld(tables) == details
    assert [(row["code"], row["accepted"]) for row in tables["warnings"]] == [("slip", False)]


@pytest.mark.parametrize(("name", "code"), [("study", "slip"), ("dataset", "slip"), ("traffic", "slap")])
def test_an_accepted_code_that_matches_nothing_lifts_nothing_and_is_mentioned(name, code):
    tables = study(DOUBT.about(traffic="t"), accept=name, codes=[code])
    assert withheld(tables) == "fitted own d"
    assert [row["code"] for row in tables["warnings"]] == ["slip", "accept_unmatched"]
    assert f"'{code}'" in tables["warnings"][1]["warning"]


def test_a_step_that_could_not_be_made_cannot_be_accepted():
    failed = Caveat.doubt("not_assessed", "Unreadable.").about(bridge="b")
    tables = study(failed, accept="bridge", codes=["not_assessed"])
    assert withheld(tables) == "fitted own"
    assert tables["verdicts"][0]["reason"] == "Unreadable. [not_assessed]"


def test_a_stocks_rows_share_their_accepted_codes():
    rows = [detail(name, stock=True, accept=["slip", "slap"]) for name in "yz"]
    results = [
        case(bridge="z"),
        case(bridge="y"),
        Result(caveats=[DOUBT.about(bridge="z")]),
    ]
    tables = judged(results, rows)
    assert [(row["bridge"], row["verdict"]) for row in tables["verdicts"]] == [
        ("y", "passes"),
        ("z", "passes"),
    ]
    assert [(row["code"], row.get("bridge")) for row in tables["warnings"]] == [
        ("slip", "z"),
        ("accept_unmatched", None),
    ]
