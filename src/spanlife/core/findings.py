"""What a stage has to report: rows of result tables, and caveats."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from spanlife.core.caveat import Caveat
from spanlife.core.table_spec import Row, TableSpec


@dataclass
class Findings:
    """`tables` holds the rows by the name of their table. The step adds whose rows and caveats they are."""

    tables: dict[str, list[Row]] = field(default_factory=dict)
    caveats: list[Caveat] = field(default_factory=list)

    def add(self, table: TableSpec, rows: Iterable[Row], **labels: Any) -> None:
        """Add rows to a table, with `labels` as further columns of each."""
        self.tables.setdefault(table.name, []).extend(table.checked(labels | row for row in rows))

    def include(self, other: "Findings") -> None:
        """Add all that `other` has found."""
        for name, rows in other.tables.items():
            self.tables.setdefault(name, []).extend(rows)
        self.caveats += other.caveats
