"""Makes a study's result tables from its steps' results and its provenance."""

from collections.abc import Iterable

from spanlife.core.caveat import Caveat
from spanlife.core.table_spec import Row
from spanlife.results.caveat_rows import repeat_beside_lives, warning_rows
from spanlife.results.collect import collect, mark_basis
from spanlife.results.doubts import Doubts
from spanlife.results.step_file import Result
from spanlife.results.tables import VERDICTS, WARNINGS
from spanlife.results.verdicts import gather_evidence, no_damage_doubts, verdict_rows


def assemble(results: Iterable[Result], provenance: Row) -> Result:
    """The result holds all the tables, and the provenance as its data."""
    findings, subjects = collect(results), provenance.get("subjects", [])
    tables = findings.tables
    details = gather_evidence(tables, subjects)
    planned = map(Caveat.from_dict, provenance.get("caveats", []))
    caveats = list(dict.fromkeys([*planned, *findings.caveats, *no_damage_doubts(details)]))
    recommended = {row["dataset"]: row["method"] for row in tables["recommendations"]}
    doubts = Doubts(subjects, caveats, recommended)
    repeat_beside_lives(tables, caveats, recommended)
    findings.add(WARNINGS, warning_rows(caveats + doubts.unmatched, doubts))
    findings.add(VERDICTS, verdict_rows(details, doubts.of_details))
    mark_basis(tables, subjects)
    return Result(tables, provenance)
