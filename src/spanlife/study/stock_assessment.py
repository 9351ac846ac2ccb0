"""Assesses a stock's details in memory, by the same stages as the details of the config's bridges."""

import logging
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from spanlife.bridge.crossing.stage import load_detail
from spanlife.codes.stage import check_codes
from spanlife.core.errors import InputError
from spanlife.core.findings import Findings
from spanlife.damage.assessment import assess_damage
from spanlife.reliability.detail import detail_reliability
from spanlife.reliability.settings import ReliabilityOptions
from spanlife.resistance.design_curve import DesignCurve
from spanlife.results.step_file import not_assessed
from spanlife.study.config import Bridge
from spanlife.traffic.store import read_chunks
from spanlife.traffic.summary import TrafficSummary
from spanlife.traffic.vehicles import Vehicles

#: So many vehicles take about 200 MB. A longer record is read anew for each detail.
MOST_VEHICLES_HELD = 1_000_000


class StoredVehicles:
    """A traffic's chunks of vehicles, which can be gone through again and again."""

    def __init__(self, path: Path, count: int) -> None:
        self._path = path
        self._held = list(read_chunks(path)) if count <= MOST_VEHICLES_HELD else None

    def __iter__(self) -> Iterator[Vehicles]:
        return read_chunks(self._path) if self._held is None else iter(self._held)


@dataclass(frozen=True)
class StockAssessment:
    """This holds what the details of a batch share."""

    vehicles: Iterable[Vehicles]
    traffic: TrafficSummary
    curves: Mapping[str, DesignCurve]
    seed: int

    def of_rows(self, rows: Sequence[Mapping[str, Any]]) -> tuple[Findings, list[str]]:
        """Each row has a `bridge`, its `settings` with one detail, and the detail's influence `file` or None.

        A detail that cannot be assessed costs no other. The reasons are returned with the findings.
        """
        findings, problems = Findings(), []
        for row in rows:
            labels = {"bridge": row["bridge"], "detail": next(iter(row["settings"]["details"]))}
            try:
                own = self.of_detail(Bridge.parse(row["settings"]), row["file"] and Path(row["file"]))
            except Exception as error:
                problems.append(
                    f"the stock's bridge '{labels['bridge']}', detail '{labels['detail']}': {_reason(error)}"
                )
                own = Findings(caveats=[not_assessed(problems[-1])])
            tables = {name: [labels | one for one in table] for name, table in own.tables.items()}
            findings.include(Findings(tables, [caveat.about(**labels) for caveat in own.caveats]))
        return findings, problems

    def of_detail(self, bridge: Bridge, file: Path | None) -> Findings:
        """The life, reliability index and code checks of a bridge's one detail, without the comparisons."""
        (detail,) = bridge.details.values()
        detail = detail.with_file(file) if file else detail
        curves = [self.curves[name] for name in detail.curves]
        options = bridge.reliability or ReliabilityOptions.parse({})
        findings, loading = load_detail(
            self.vehicles, self.traffic, bridge, detail, detail.stress_per_effect, self.seed
        )
        findings.include(assess_damage(loading, curves, bridge, detail))
        findings.include(
            detail_reliability(
                loading, curves, detail, bridge, options, self.seed, detail.inspections, explained=False
            )
        )
        if detail.codes:
            findings.include(check_codes(loading, self.traffic, bridge, detail))
        return findings


def _reason(error: Exception) -> str:
    if isinstance(error, InputError | OSError):
        return str(error)
    logging.getLogger("spanlife").info("internal error", exc_info=error)
    return f"internal error ({error!r}). Please report it, with the log under results/logs/stock."
