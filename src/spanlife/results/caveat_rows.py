"""Turns the caveats into the table `warnings`, and repeats them beside each life."""

from collections.abc import Iterable, Mapping, Sequence

from spanlife.core.caveat import Caveat, Severity
from spanlife.core.table_spec import Row
from spanlife.results.subjects import SubjectIndex, with_fit
from spanlife.results.tables import TABLES


def warning_rows(caveats: Sequence[Caveat]) -> list[Row]:
    """The rows come in the order of their severity, the gravest first."""
    return [
        caveat.subject.labels | {"warning": caveat.text, "code": caveat.code, "severity": str(severity)}
        for severity in Severity
        for caveat in caveats
        if caveat.severity is severity
    ]


def repeat_beside_lives(
    tables: Mapping[str, list[Row]], caveats: Iterable[Caveat], recommended: Mapping[str, str | None]
) -> None:
    """Fill each column `warnings`, so that a life that is copied out of its table keeps its caveats."""
    index = SubjectIndex((caveat.subject.labels, caveat.text) for caveat in caveats)
    for name, table in TABLES.items():
        for row in tables[name] if "warnings" in table.columns else []:
            row["warnings"] = " ".join(dict.fromkeys(index.concerning(with_fit(row, recommended))))
