"""Gathers the steps' rows and caveats under their labels."""

from collections.abc import Iterable, Mapping, Sequence

from spanlife.core.findings import Findings
from spanlife.core.table_spec import Row
from spanlife.results.step_file import Result
from spanlife.results.subjects import (
    BASIS_SEPARATOR,
    SubjectIndex,
    basis_labels,
    entry_labels,
    grounds,
    with_fit,
)
from spanlife.results.tables import TABLES, VERDICTS


def collect(results: Iterable[Result]) -> Findings:
    """Every table is there, if only empty."""
    findings = Findings({name: [] for name in TABLES})
    for result in results:
        for name, rows in result.tables.items():
            findings.add(TABLES[name], rows, **result.labels)
        findings.caveats += [
            caveat.about(**result.labels | caveat.subject.labels) for caveat in result.caveats
        ]
    return findings


def mark_basis(tables: Mapping[str, list[Row]], subjects: Sequence[Row]) -> None:
    """Say in each row's `basis` which of the entries that it rests on are synthetic or assumed."""
    marked = SubjectIndex((entry_labels(subject), subject) for subject in subjects if subject["basis"])
    details = {(one["bridge"], one["detail"]): one for one in subjects if "detail" in one}
    for name, rows in tables.items():
        for row in rows:
            cases = (
                grounds(details[row["bridge"], row["detail"]], {})
                if name == VERDICTS.name
                else [with_fit(row, {})]
            )
            row["basis"] = BASIS_SEPARATOR.join(basis_labels([*marked.concerning(*cases), row]))
