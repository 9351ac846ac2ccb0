"""Holds a detail's results against what it must meet: its life, its β and its code checks."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product

from spanlife.core import numbers
from spanlife.core.numbers import known
from spanlife.core.table_spec import Row
from spanlife.results.outcomes import Outcome, lowest_beta, shortest_life
from spanlife.results.scope import grouped

#: A life that keeps this share of its length at a lower prestress does not explain a low β.
_HARDLY_SHORTER = 0.9
_ALTERNATIVES = ("aashto_fatigue_1", "aashto_fatigue_2")
_REMAINING_LIFE = "mbe_remaining_life"
_TITLES = {
    "en1993_2": "EN 1993-2's check",
    "aashto_fatigue_1": "AASHTO's better check, Fatigue I,",
    "aashto_fatigue_2": "AASHTO's better check, Fatigue II,",
    _REMAINING_LIFE: "The remaining life by AASHTO's Manual",
    "fatigue": "NBR 6118's fatigue check",
}
#: What a check says, from the least favourable up; None is a check that could not be made.
_FAVOUR = (False, None, True)


@dataclass(frozen=True)
class Evidence:
    """`subject` is the detail's entry in the provenance, and says which results there must be."""

    subject: Row
    cases: Sequence[Outcome]
    checks: Sequence[Row]
    plans: Sequence[Row]

    @cached_property
    def shortest(self) -> Outcome | None:
        return shortest_life(self.cases) if self.cases else None

    @cached_property
    def weakest(self) -> Outcome | None:
        return lowest_beta(self.cases) if self.cases else None

    @cached_property
    def deciding_checks(self) -> list[Row]:
        """AASHTO is met by either of its two limit states, so only the more favourable one counts."""
        alternatives = [check for check in self.checks if check["check"] in _ALTERNATIVES]
        return [check for check in self.checks if check["check"] not in _ALTERNATIVES] + [
            max(pair, key=lambda check: (_FAVOUR.index(check["passes"]), check.get("stress_margin") or 0))
            for pair in grouped(alternatives, "traffic", "curve", "adtt").values()
        ]

    @cached_property
    def stress_margin(self) -> float | None:
        """The factor on stress at which the detail would just meet all its criteria."""
        margins = [margin for one in self.cases for margin in one.limits("stress_margin", "stress_margin")]
        return self._least(margins + [check.get("stress_margin") for check in self.deciding_checks])

    @cached_property
    def passes_until(self) -> float | None:
        """The age until which the lives and β suffice. There is none if only a code check fails."""
        code_fails = any(check["passes"] is False for check in self.deciding_checks)
        if code_fails and not any(one.life_too_short or one.beta_too_low for one in self.cases):
            return None
        ages = [age for one in self.cases for age in one.limits("life_years", "passes_until")]
        remaining = [check.get("value") for check in self.checks if check["check"] == _REMAINING_LIFE]
        served = next(filter(known, (one.years_served for one in self.cases)), 0.0)
        return self._least(ages + [served + years if known(years) else None for years in remaining])

    def _least(self, limits: Sequence[float | None]) -> float | None:
        """A limit that is missing could be the least, so there is then no answer."""
        complete = all(map(known, limits)) and not any(self._missing_results())
        return min(filter(known, limits), default=None) if complete else None

    def failures(self) -> Iterator[str]:
        """A sentence for each criterion that the detail is known to miss."""
        if too_short := [one for one in self.cases if one.life_too_short]:
            shortest = shortest_life(too_short)
            yield _short_life(shortest, self._place(shortest))
        if self.weakest and self.weakest.beta_too_low:
            said = too_short and shortest_life(too_short) is self.weakest
            yield from _low_beta(self.weakest, "" if said else self._place(self.weakest))
        if failed := [check for check in self.deciding_checks if check["passes"] is False]:
            yield _failed_check(max(failed, key=lambda check: check.get("utilisation") or 0))

    def _place(self, outcome: Outcome) -> str:
        """The words that tell one case from the detail's others."""
        case, words = outcome.case, ""
        if len({one.case.source for one in self.cases}) > 1:
            words += f" under {case.source}"
        if len({one.case.curve for one in self.cases}) > 1:
            words += f" on {case.curve}"
        if case.adtt and len({one.case.adtt for one in self.cases if one.case.source == case.source}) > 1:
            words += f" at an ADTT of {numbers.trucks(case.adtt)}"
        return words

    def gaps(self) -> Iterator[str]:
        """A sentence for each thing that is missing for a pass."""
        yield from self._missing_results()
        for one in self.cases:
            on_curve = f" on the curve '{one.case.curve}'" if one.case.curve else ""
            if one.beta_verdict == "no curve":
                yield f"The tests give no curve '{one.case.curve}', so there is no life."
            elif not (known(one.life_years) and known(one.required_life)):
                yield f"There is no life{on_curve}."
            elif one.case.adtt == 0:
                yield f"The traffic '{one.case.source}' has no trucks."
            elif one.beta_verdict == "undecided":
                yield f"β{on_curve} cannot be told from its target."
            elif one.beta_verdict not in ("meets target", "no damage"):
                yield f"There is no β{on_curve}."
        for check in self.deciding_checks:
            if check["passes"] is None:
                yield f"{_title(check)} could not be made."

    def _missing_results(self) -> Iterator[str]:
        found = {(one.case.source, curve) for one in self.cases for curve in (one.case.curve, None)}
        for source, curve in product(self.subject.get("sources", ()), self.subject.get("curves") or [None]):
            if (source, curve) not in found:
                yield f"There is no result under '{source}'" + (f" on the curve '{curve}'." if curve else ".")
        if not self.cases:
            yield "There is no result."
        for code in self.subject.get("codes", ()):
            if not any(check["check"].startswith(code) for check in self.checks):
                yield f"There is no check by the code {code}."


def _short_life(case: Outcome, place: str) -> str:
    life, required = case.life["life_years"], case.required_life
    return (
        f"The life{place} is {numbers.life(life, required)} years, and {numbers.plain(required)} are needed."
    )


def _low_beta(case: Outcome, place: str) -> Iterator[str]:
    target = case.index["target"]
    value = f" {numbers.index(case.beta, target)}," if known(case.beta) else ""
    yield f"β{place} is{value} below its target of {numbers.plain(target)}."
    yield from without_inspections(case)
    if known(case.life.get("low_prestress_life_years")) and not case.life_too_short:
        yield _long_life_of_deck(case.life)


def without_inspections(case: Outcome) -> Iterator[str]:
    if case.inspected:
        exact = case.index.get("beta_exact")
        without = f" ({numbers.index(exact)} without them)" if known(exact) else ""
        yield f"β counts the inspections{without}, and decides in place of the life."


def _long_life_of_deck(life: Row) -> str:
    """A cracked section is very sensitive to its prestress, so a long nominal life can go with a low β."""
    reduced, share = life["low_prestress_life_years"], life.get("decompressed_share")
    if reduced > life["life_years"] * _HARDLY_SHORTER:
        return "The life is for nominal values, while β counts the scatter of prestress, loads and strength."
    decompress = f", and {numbers.percent(100 * share)}% of the cycles decompress the girder" if share else ""
    return f"At 90% of the prestress the life is only {numbers.life(reduced)} years{decompress}."


def _failed_check(check: Row) -> str:
    value, limit = (numbers.significant(check[key]) for key in ("value", "limit"))
    return f"{_title(check)} fails, with {value} {check['unit']} against {limit}."


def _title(check: Row) -> str:
    return _TITLES.get(check["check"], f"The check {check['check']}")
