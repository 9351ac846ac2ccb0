"""One verdict for each detail, from the worst of its traffics, curves and ADTTs."""

import math
from dataclasses import dataclass

from spanlife.core.numbers import known
from spanlife.results.scope import Scope, grouped
from spanlife.results.step_file import Row

PASS, FAIL, OPEN = "pass", "fail", "open"


@dataclass(frozen=True)
class Verdict:
    """`shortest` is the case with the shortest life, and `weakest` that with the lowest exact β."""

    tone: str
    text: str
    shortest: Row
    weakest: Row
    cases: list[Row]

    @property
    def urgency(self) -> int:
        """Sorts failures first, and passes last."""
        return (FAIL, OPEN, PASS).index(self.tone)


def cases(scope: Scope) -> list[Row]:
    """The rows of `damage`, each joined to its row of `reliability`.

    A deck's β rests on a median curve and may govern in another girder: `beta_curve` and `beta_girder`.
    """
    indexes = {_case(row): row for row in scope["reliability"]}
    failing = {_case(row)[:3] for row in scope["code_checks"] if not row["passes"]}
    joined = []
    for row in scope["damage"]:
        index = indexes.get(_case(row), {})
        own = {"beta_curve": index.get("curve"), "beta_girder": index.get("girder")}
        joined.append(index | row | own | ({"code_passes": False} if _case(row)[:3] in failing else {}))
    return joined


def _case(row: Row) -> tuple[object, ...]:
    curve = None if "girder" in row else row.get("curve")
    return row.get("bridge"), row.get("detail"), row.get("traffic"), row.get("adtt"), curve


def judge(rows: list[Row]) -> Verdict:
    """A case that fails decides. A pass needs, in every case, a life and a β that meets its target."""
    shortest = min(rows, key=lambda row: _rank(row, "life_years"))
    weakest = min(rows, key=lambda row: (row.get("verdict") != "below target", _rank(row, "beta_exact")))
    said = {row.get("verdict") for row in rows}
    failures = {
        "β below target": "below target" in said,
        "life too short": any(
            known(row["life_years"]) and row["life_years"] < row["design_life"] for row in rows
        ),
        "code check fails": any(row.get("code_passes") is False for row in rows),
    }
    doubts = {
        "a life is missing": not all(known(row["life_years"]) for row in rows),
        "no trucks": any(row["adtt"] == 0 for row in rows),
        "β is undecided": "undecided" in said,
        "a β is missing": not said <= {"meets target", "no damage"},
    }
    if failed := [reason for reason, applies in failures.items() if applies]:
        tone, text = FAIL, f"Fails: {', '.join(failed)}"
    elif doubt := next((reason for reason, applies in doubts.items() if applies), None):
        tone, text = OPEN, f"No verdict: {doubt}"
    elif said == {"no damage"}:
        tone, text = OPEN, "No damage, so no β"
    else:
        tone, text = PASS, "Meets target"
    return Verdict(tone, text, shortest, weakest, rows)


def verdicts(scope: Scope) -> dict[tuple[str, str], Verdict]:
    """By bridge and detail."""
    return {key: judge(rows) for key, rows in grouped(cases(scope), "bridge", "detail").items()}


def _rank(row: Row, column: str) -> tuple[bool, float, float]:
    """Low values first and empty cells last; among equals, the highest ADTT."""
    value = row.get(column)
    return not known(value), value if known(value) else math.inf, -(row.get("adtt") or 0)
