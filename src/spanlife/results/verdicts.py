"""Gives each detail one verdict, from the worst of its sources of cycles, curves and ADTTs."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from spanlife.core import numbers
from spanlife.core.numbers import known
from spanlife.core.table_spec import Row
from spanlife.results.outcomes import Outcome, lowest_beta, outcomes, shortest_life
from spanlife.results.scope import grouped
from spanlife.results.subjects import BASIS_SEPARATOR, basis_labels

PASSES, FAILS, NO_VERDICT = "passes", "fails", "no verdict"
#: The verdicts from the most urgent down.
URGENCY = (FAILS, NO_VERDICT, PASSES)


def verdict_rows(tables: Mapping[str, list[Row]]) -> list[Row]:
    """The rows of the table `verdicts`."""
    details: dict[tuple[str, str], list[Outcome]] = defaultdict(list)
    for outcome in outcomes(tables["damage"], tables["reliability"]):
        details[outcome.case.bridge, outcome.case.detail].append(outcome)
    checks = grouped(tables["code_checks"], "bridge", "detail")
    return [
        {"bridge": bridge, "detail": detail} | _judge(cases, checks.get((bridge, detail), []))
        for (bridge, detail), cases in details.items()
    ]


def _judge(cases: Sequence[Outcome], checks: Sequence[Row]) -> Row:
    """A case that fails decides. A pass needs, in every case, a life and a β that meets its target."""
    shortest, weakest = shortest_life(cases), lowest_beta(cases)
    if reasons := list(_failures(shortest, weakest, checks)):
        verdict = FAILS
    elif reasons := list(_gaps(cases))[:1]:
        verdict = NO_VERDICT
    else:
        verdict, reasons = PASSES, ["The life reaches the design life, and β meets its target."]
    place = ("traffic", "curve", "adtt", "girder")
    return {
        "verdict": verdict,
        "reason": " ".join(reasons),
        **{key: shortest.life.get(key) for key in ("life_years", "remaining_years", "design_life", *place)},
        "beta": weakest.beta,
        "target": weakest.index.get("target"),
        **{f"beta_{key}": weakest.index.get(key) for key in place},
        "basis": BASIS_SEPARATOR.join(basis_labels(one.life or one.index for one in cases)),
    }


def _failures(shortest: Outcome, weakest: Outcome, checks: Sequence[Row]) -> Iterator[str]:
    if shortest.life_too_short:
        life, required = shortest.life["life_years"], shortest.life["design_life"]
        yield f"The life of {numbers.life(life, required)} years is short of {numbers.plain(required)}."
    if weakest.beta_too_low:
        target = weakest.index["target"]
        value = f" {numbers.index(weakest.beta, target)}," if known(weakest.beta) else ""
        yield f"β is{value} below its target of {numbers.plain(target)}."
    if not all(check["passes"] for check in checks):
        yield "A code check fails."


def _gaps(cases: Sequence[Outcome]) -> Iterator[str]:
    """Why a detail that does not fail cannot be said to pass."""
    said = {one.beta_verdict for one in cases}
    if not all(known(one.life_years) for one in cases):
        yield "A life is missing."
    if any(one.case.adtt == 0 for one in cases):
        yield "The traffic has no trucks."
    if "undecided" in said:
        yield "β cannot be told from its target."
    if not said <= {"meets target", "no damage"}:
        yield "A β is missing."
    if said == {"no damage"}:
        yield "No cycle does damage, so there is no β."
