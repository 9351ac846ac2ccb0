"""Gives each detail one verdict, from the worst of its sources of cycles, curves and ADTTs."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from spanlife.core.caveat import Caveat
from spanlife.core.table_spec import Row
from spanlife.results.caveat_rows import describe
from spanlife.results.criteria import Evidence
from spanlife.results.doubts import DetailDoubts
from spanlife.results.outcomes import Outcome, outcomes
from spanlife.results.scope import grouped

PASSES, FAILS, NO_VERDICT = "passes", "fails", "no verdict"
_PLACE = ("traffic", "curve", "adtt", "girder")
_OF_LIFE = ("life_years", "remaining_years", "low_prestress_life_years", "decompressed_share", *_PLACE)


def gather_evidence(
    tables: Mapping[str, list[Row]], subjects: Iterable[Row]
) -> dict[tuple[str, str], Evidence]:
    """By bridge and detail, for each detail of the study, whether or not it has any results."""
    details = {(one["bridge"], one["detail"]): one for one in subjects if "detail" in one}
    cases: dict[tuple[str, str], list[Outcome]] = defaultdict(list)
    for outcome in outcomes(tables["damage"], tables["reliability"]):
        cases[outcome.case.bridge, outcome.case.detail].append(outcome)
    if unplanned := cases.keys() - details.keys():
        raise LookupError(f"there are results for details that the study does not list: {sorted(unplanned)}")
    checks = grouped(tables["code_checks"], "bridge", "detail")
    return {key: Evidence(subject, cases[key], checks.get(key, [])) for key, subject in details.items()}


def no_damage_doubts(details: Mapping[tuple[str, str], Evidence]) -> list[Caveat]:
    """A detail that nothing damages has no β to meet a target with, and more often than not a wrong input."""
    text = (
        "No cycle does any damage, so there is no β. Check the detail's place, its stresses and its curves."
    )
    return [
        Caveat.doubt("no_damage", text).about(bridge=bridge, detail=detail)
        for (bridge, detail), one in details.items()
        if {outcome.beta_verdict for outcome in one.cases} == {"no damage"}
    ]


def verdict_row(detail: Evidence, doubts: DetailDoubts) -> Row:
    """A failure stays a failure. A pass needs every result, and no open doubt."""
    if reasons := list(detail.failures()):
        verdict = FAILS
    elif reasons := _doubted(doubts) or list(detail.gaps())[:1]:
        verdict = NO_VERDICT
    else:
        verdict, reasons = PASSES, [_passed(detail)]
    row = {
        "bridge": detail.subject["bridge"],
        "detail": detail.subject["detail"],
        "verdict": verdict,
        "reason": " ".join(reasons),
        "doubts": " ".join(dict.fromkeys(doubt.code for doubt in doubts.open)),
        "accepted": " ".join(dict.fromkeys(doubt.code for doubt in doubts.accepted)),
    }
    if detail.shortest and detail.weakest:
        row |= {key: detail.shortest.life.get(key) for key in _OF_LIFE}
        row |= {f"beta_{key}": detail.weakest.index.get(key) for key in _PLACE}
        row |= {"beta": detail.weakest.beta, "target": detail.weakest.index.get("target")}
        row["design_life"] = detail.shortest.required_age
    return row


def _doubted(doubts: DetailDoubts) -> list[str]:
    """Each cause is named once, however many curves or ADTTs it touches."""
    first: dict[str, Caveat] = {}
    for doubt in doubts.open:
        first.setdefault(doubt.code, doubt)
    return [describe(doubt, own=("bridge", "detail")) for doubt in first.values()]


def _passed(detail: Evidence) -> str:
    return "The life is long enough, and β meets its target." + " The code checks pass." * bool(detail.checks)
