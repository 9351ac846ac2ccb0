"""Divides a study's results among the parts of the report."""

from dataclasses import dataclass
from typing import Self

from spanlife.core.table_spec import Row
from spanlife.results.scope import Scope
from spanlife.results.step_file import Result


@dataclass(frozen=True)
class Part:
    """One entry of config.yaml: `subject` is its line in the provenance, and `tables` has its rows."""

    name: str
    subject: Row
    tables: Scope


@dataclass(frozen=True)
class Contents:
    """A stock's details are only ranked, so `study` and `subjects` leave them out."""

    study: Scope
    subjects: list[Row]
    stock_verdicts: list[Row]
    datasets: list[Part]
    traffics: list[Part]
    measurements: list[Part]
    bridges: list[Part]

    @classmethod
    def of(cls, result: Result) -> Self:
        stock = {one["bridge"] for one in result.data["subjects"] if one.get("stock")}
        subjects = [one for one in result.data["subjects"] if not one.get("stock")]
        study = Scope(
            {
                name: [row for row in rows if row.get("bridge") not in stock]
                for name, rows in result.tables.items()
            }
        )

        def entries(label: str) -> list[Part]:
            parts = study.split(label)
            return [
                Part(one[label], one, parts.get(one[label], Scope({})))
                for one in subjects
                if label in one and "detail" not in one
            ]

        sources = entries("traffic")
        return cls(
            study,
            subjects,
            [row for row in result.tables.get("verdicts", []) if row["bridge"] in stock],
            entries("dataset"),
            [entry for entry in sources if not entry.subject.get("measured")],
            [entry for entry in sources if entry.subject.get("measured")],
            entries("bridge"),
        )
