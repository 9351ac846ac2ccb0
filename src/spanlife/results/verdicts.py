"""Gives each detail one verdict, from the worst of its sources of cycles, curves and ADTTs."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

from spanlife.core.caveat import Caveat
from spanlife.core.numbers import known
from spanlife.core.table_spec import Row
from spanlife.results import outlook
from spanlife.results.caveat_rows import describe
from spanlife.results.criteria import Evidence, without_inspections
from spanlife.results.doubts import NOT_ASSESSED, DetailDoubts
from spanlife.results.outcomes import Outcome, lowest_beta, outcomes
from spanlife.results.scope import grouped

PASSES, FAILS, NO_VERDICT = "passes", "fails", "no verdict"
URGENCY = (FAILS, NO_VERDICT, PASSES)
_PLACE = ("traffic", "curve", "adtt", "girder")
_OF_LIFE = (
    "life_years",
    "remaining_years",
    "required_life",
    "low_prestress_life_years",
    "decompressed_share",
    *_PLACE,
)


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
    checks, plans = (
        grouped(tables[name], "bridge", "detail") for name in ("code_checks", "inspection_plans")
    )
    evidence = {}
    for key, subject in details.items():
        compared = set(subject.get("compare", ())) - set(subject.get("curves", ()))
        deciding = [one for one in cases[key] if one.case.curve not in compared]
        own_plans = [plan for plan in plans.get(key, []) if plan.get("curve") not in compared]
        evidence[key] = Evidence(subject, deciding, checks.get(key, []), own_plans)
    return evidence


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


def verdict_rows(
    details: Mapping[tuple[str, str], Evidence], doubts: Mapping[tuple[str, str], DetailDoubts]
) -> list[Row]:
    """The rows keep the order of the study, and `rank` gives that of urgency."""
    rows = [_verdict_row(detail, doubts[key]) for key, detail in details.items()]
    for rank, row in enumerate(sorted(rows, key=_urgency), 1):
        row["rank"] = rank
    return rows


def _urgency(row: Row) -> tuple[float, ...]:
    """Failures come first and passes last. Within each, a number that is missing counts as the lowest."""
    measures = (row.get(key) for key in ("stress_margin", "beta", "life_years"))
    return URGENCY.index(row["verdict"]), *(value if known(value) else -math.inf for value in measures)


def _judge(detail: Evidence, doubts: DetailDoubts) -> tuple[str, list[str]]:
    """The verdict and its sentences. A failure stays a failure; a pass needs all results and no doubt."""
    if failures := list(detail.failures()):
        return FAILS, [*failures, "An input is also in doubt."] if doubts.open else failures
    if gap := next(detail.gaps(), None):
        return NO_VERDICT, [gap]
    if doubts.open:
        return NO_VERDICT, ["Nothing fails, but an input is in doubt."]
    return PASSES, list(_passed(detail))


def _outlook(detail: Evidence, doubts: DetailDoubts, verdict: str) -> Iterator[str]:
    if verdict == FAILS:
        yield from outlook.of_failure(detail)
    elif verdict == PASSES:
        yield from outlook.of_pass(detail)
    if any(doubt.code != NOT_ASSESSED for doubt in doubts.open):
        yield outlook.DOUBTED


def _verdict_row(detail: Evidence, doubts: DetailDoubts) -> Row:
    verdict, findings = _judge(detail, doubts)
    reasons = list(_doubted(detail, doubts))
    # The doubt `not_assessed` says itself that there is no result, and why.
    if verdict == FAILS or all(doubt.code != NOT_ASSESSED for doubt in doubts.open):
        reasons = findings + reasons
    row = {
        "bridge": detail.subject["bridge"],
        "detail": detail.subject["detail"],
        "verdict": verdict,
        "reason": " ".join(reasons),
        "finding": " ".join(findings),
        "outlook": " ".join(_outlook(detail, doubts, verdict)),
        "stress_margin": detail.stress_margin,
        "passes_until": detail.passes_until,
        "doubts": " ".join(dict.fromkeys(doubt.code for doubt in doubts.open)),
        "accepted": " ".join(dict.fromkeys(doubt.code for doubt in doubts.accepted)),
    }
    if detail.shortest and detail.weakest:
        row |= {key: detail.shortest.life.get(key) for key in _OF_LIFE}
        row |= {f"beta_{key}": detail.weakest.index.get(key) for key in _PLACE}
        row |= {key: detail.weakest.index.get(key) for key in ("target", "beta_exact", "beta_updated")}
        row["beta"] = detail.weakest.beta
    return row


def _doubted(detail: Evidence, doubts: DetailDoubts) -> Iterator[str]:
    """Each cause is named once, however many curves or ADTTs it touches."""
    first: dict[str, Caveat] = {}
    for doubt in doubts.open:
        first.setdefault(doubt.code, doubt)
    one_source = len(detail.subject.get("sources", ())) == 1
    for doubt in first.values():
        yield describe(
            doubt, own=["bridge", "detail"] + ["traffic"] * bool(one_source and doubt.subject.bridge)
        )


def _passed(detail: Evidence) -> Iterator[str]:
    if inspected := [one for one in detail.cases if one.inspected]:
        yield "β meets its target."
        yield from without_inspections(lowest_beta(inspected))
    else:
        yield "The life is long enough, and β meets its target."
    if detail.checks:
        yield "The code checks pass."
