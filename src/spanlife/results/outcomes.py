"""Joins each case's life to its reliability index."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from spanlife.core.case import Case
from spanlife.core.numbers import known
from spanlife.core.table_spec import Row


@dataclass(frozen=True)
class Outcome:
    """`life` is the case's row of `damage`, and `index` its row of `reliability`. A missing row is empty."""

    case: Case
    life: Row
    index: Row

    @property
    def life_years(self) -> float | None:
        return self.life.get("life_years")

    @property
    def beta(self) -> float | None:
        """The index that decides."""
        return self.index.get("beta_updated" if self.inspected else "beta_exact")

    @property
    def inspected(self) -> bool:
        """After inspections, the updated β decides in place of the exact β and of the nominal life."""
        return known(self.index.get("beta_updated"))

    @property
    def beta_verdict(self) -> str | None:
        return self.index.get("verdict")

    @property
    def required_life(self) -> float:
        """The design life or today's age, whichever is later; NaN if the case has no life."""
        return self.life.get("required_life") or math.nan

    @property
    def years_served(self) -> float:
        """NaN if the life is missing or unbounded."""
        life, remaining = self.life_years, self.life.get("remaining_years")
        return life - remaining if known(life) and known(remaining) else math.nan

    @property
    def life_too_short(self) -> bool:
        return not self.inspected and known(self.life_years) and self.life_years < self.required_life

    @property
    def beta_too_low(self) -> bool:
        return self.beta_verdict == "below target"

    def limits(self, of_life: str, of_beta: str) -> list[float | None]:
        """A column of the life's row and one of β's, each only if its criterion sets the case a limit."""
        life = [] if self.inspected else [self.life.get(of_life)]
        return life + ([] if self.beta_verdict == "no damage" else [self.index.get(of_beta)])


def outcomes(damage: list[Row], reliability: list[Row]) -> list[Outcome]:
    """One outcome for each case that has a row in either table."""
    lives, indexes = ({_case(row): row for row in rows} for rows in (damage, reliability))
    return [Outcome(case, lives.get(case, {}), indexes.get(case, {})) for case in lives | indexes]


def _case(row: Row) -> Case:
    """A deck's steel has one life and one β, on different curves and perhaps in different girders."""
    case = Case.of(row)
    return case if row.get("girder") is None else replace(case, curve=None)


def shortest_life(cases: Sequence[Outcome]) -> Outcome:
    return min(cases, key=lambda one: _rank(one.life_years, one.case))


def lowest_beta(cases: Sequence[Outcome]) -> Outcome:
    """A β that is only known to be too low comes before one that meets its target."""
    return min(cases, key=lambda one: (not one.beta_too_low, _rank(one.beta, one.case)))


def _rank(value: float | None, case: Case) -> tuple[bool, float, float]:
    """Low values come first and missing ones last; among equals, the highest ADTT comes first."""
    return not known(value), value if known(value) else math.inf, -(case.adtt or 0)
