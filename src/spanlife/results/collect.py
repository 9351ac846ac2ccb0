"""Gathers the steps' rows and caveats under their labels."""

from collections.abc import Iterable

from spanlife.core.caveat import Caveat
from spanlife.core.findings import Findings
from spanlife.core.table_spec import Row
from spanlife.results.step_file import Result
from spanlife.results.subjects import BASIS_SEPARATOR, SubjectIndex, basis_labels, entry_labels, with_fit
from spanlife.results.tables import TABLES


def collect(results: Iterable[Result]) -> Findings:
    """Every table is there, if only empty. A caveat that several steps report is kept once."""
    findings = Findings({name: [] for name in TABLES})
    for result in results:
        for name, rows in result.tables.items():
            findings.add(TABLES[name], rows, **result.labels)
        unnamed = [Caveat.warning("unnamed", text) for text in getattr(result, "warnings", [])]
        findings.caveats += [
            caveat.about(**result.labels | caveat.subject.labels) for caveat in result.caveats + unnamed
        ]
    findings.caveats = list(dict.fromkeys(findings.caveats))
    return findings


def mark_basis(tables: Iterable[list[Row]], subjects: Iterable[Row]) -> None:
    """Say in each row's `basis` which of its subjects, and of its curve's, are synthetic or assumed."""
    marked = SubjectIndex((entry_labels(subject), subject) for subject in subjects if subject["basis"])
    for rows in tables:
        for row in rows:
            own = marked.concerning(with_fit(row, {}))
            row["basis"] = BASIS_SEPARATOR.join(basis_labels([*own, row]))
