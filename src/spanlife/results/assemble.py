"""Makes a study's result tables from its steps' results and its provenance."""

from collections.abc import Iterable

from spanlife.core.table_spec import Row
from spanlife.results.caveat_rows import repeat_beside_lives, warning_rows
from spanlife.results.collect import collect, mark_basis
from spanlife.results.step_file import Result
from spanlife.results.tables import VERDICTS, WARNINGS
from spanlife.results.verdicts import verdict_rows


def study_tables(results: Iterable[Result], provenance: Row) -> dict[str, list[Row]]:
    findings = collect(results)
    tables = findings.tables
    recommended = {row["dataset"]: row["method"] for row in tables["recommendations"]}
    repeat_beside_lives(tables, findings.caveats, recommended)
    findings.add(WARNINGS, warning_rows(findings.caveats))
    mark_basis(tables.values(), provenance.get("subjects", []))
    findings.add(VERDICTS, verdict_rows(tables))
    return tables
