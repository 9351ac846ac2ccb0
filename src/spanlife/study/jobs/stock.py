"""The jobs that assess a stock, in batches that stay the same when other rows change."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from spanlife.results.layout import slug
from spanlife.study.jobs.bridges import datasets_behind
from spanlife.study.jobs.plan import Job, Plan, Wildcards, fixed_curves
from spanlife.study.stock import STOCK, StockDetail, load_stock

#: A job costs about as much as two details of its own, and an edited row reruns its whole batch.
LARGEST_BATCH = 100
#: These keys change no number, and reach the tables by way of the provenance.
_UNCALCULATED = dict.fromkeys(("accept", "assumed", "note", "traffic", "reliability"), True)


class Batch(NamedTuple):
    """Its details rest on the same traffic and datasets, so that a change of those reruns no other."""

    traffic: str
    details: list[StockDetail]


class StockJobs:
    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        stock = load_stock(plan.study)
        plan.subjects += stock.subjects
        plan.caveats += stock.caveats
        plan.problems += stock.problems
        plan.add_raw_files((STOCK, "influence"), _files(stock.details))
        groups: dict[tuple[str, ...], list[StockDetail]] = defaultdict(list)
        for row in stock.details:
            for traffic in row.traffic:
                groups[traffic, *datasets_behind(plan.study, _curves([row]))].append(row)
        self._batches = {
            f"{slug('+'.join(group))}-{number}": Batch(group[0], details)
            for group, rows in groups.items()
            for number, details in batches(rows)
        }

    def each(self) -> list[Job]:
        return [{"batch": name} for name in self._batches]

    def traffic(self, w: Wildcards) -> str:
        return slug(self._batches[w.batch].traffic)

    def datasets(self, w: Wildcards, recommended: bool = False) -> list[str]:
        return datasets_behind(self._plan.study, _curves(self._batches[w.batch].details), recommended)

    def labels(self, w: Wildcards) -> dict[str, Any]:
        return {"bridge": STOCK, "traffic": self._batches[w.batch].traffic}

    def rows(self, w: Wildcards) -> dict[str, Any]:
        return {"rows": [_calculated(row) for row in self._batches[w.batch].details]}

    def curves(self, w: Wildcards) -> dict[str, Any]:
        names = _curves(self._batches[w.batch].details)
        return {"curves": names} | fixed_curves(self._plan.study, names)

    def influence_files(self, w: Wildcards) -> list[Path]:
        return _files(self._batches[w.batch].details)


def batches(rows: list[StockDetail]) -> Iterator[tuple[int, list[StockDetail]]]:
    """Halve the rows by the bits of their names' checksums, until no part is above LARGEST_BATCH.

    So a row's batch does not depend on its place in the table, and a bridge's rows stay together.
    A batch's number is the bits that its rows share, after a leading 1.
    """
    keyed = sorted(((_bits(row.bridge) + _bits(row.detail), row) for row in rows), key=lambda pair: pair[0])
    waiting = [("", keyed)]
    while waiting:
        shared, part = waiting.pop()
        if len(part) > LARGEST_BATCH:
            waiting += [(shared + bit, [one for one in part if one[0][len(shared)] == bit]) for bit in "10"]
        elif part:
            yield int(f"1{shared}", 2), [row for _, row in part]


def _bits(name: str) -> str:
    return f"{int.from_bytes(hashlib.sha256(json.dumps(name).encode()).digest()[:8]):064b}"


def _calculated(row: StockDetail) -> dict[str, Any]:
    """The row, with those of its settings that the numbers depend on."""
    left_out: dict[str, Any] = _UNCALCULATED | {"details": {"__all__": _UNCALCULATED}}
    settings = row.settings.model_dump(mode="json", exclude_unset=True, exclude=left_out)
    file = row.file and str(row.file)
    return {"bridge": row.bridge, "settings": settings | {"reliability": row.reliability}, "file": file}


def _curves(rows: list[StockDetail]) -> list[str]:
    details = (row.settings.details[row.detail] for row in rows)
    return sorted({name for detail in details for name in detail.curves})


def _files(rows: list[StockDetail]) -> list[Path]:
    return sorted({row.file for row in rows if row.file})
