"""What changed since the previous results. The history is only ever read for this comparison."""

import json
import math
from collections.abc import Iterator
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from spanlife.results.step_file import Result, Row

FORMAT_VERSION = 1
#: Per table: the columns that identify a row, and those whose changes are reported.
TRACKED = {
    "fits": (("dataset", "method"), ("status",)),
    "recommendations": (("dataset",), ("method",)),
    "design_curves": (("dataset", "method"), ("reference_stress", "slope", "knee_stress", "knee_cycles")),
    "damage": (("bridge", "detail", "traffic", "curve", "adtt"), ("life_years",)),
    "reliability": (("bridge", "detail", "traffic", "curve", "adtt"), ("beta", "beta_exact")),
}
Snapshot = dict[str, Any]


def record(study: Result, folder: Path) -> Result:
    """Add the collected `study` to the history if it is new, and compare it with the one before it."""
    current = _snapshot(study)
    files = sorted(folder.glob("[0-9]" * 6 + ".json"))
    warnings: list[str] = []
    past = _newest_first(files, warnings)
    previous = next(past, None)
    if previous and _same(previous, current):
        previous = next(past, None)
    else:
        folder.mkdir(parents=True, exist_ok=True)
        partial = folder / ".partial"
        partial.write_text(json.dumps(current, indent=1), encoding="utf-8")
        partial.replace(folder / f"{int(files[-1].stem) + 1 if files else 1:06}.json")
    if previous is None:
        return Result({"input_changes": [], "result_changes": []}, {"previous": None}, warnings)
    tables = {
        "input_changes": input_changes(previous, current),
        "result_changes": result_changes(previous, current),
    }
    return Result(tables, {"previous": previous["time"]}, warnings)


def input_changes(before: Snapshot, after: Snapshot) -> list[Row]:
    return [
        {"kind": kind, "name": name, "change": _change(before[key], after[key], name)}
        | {"before": before[key].get(name), "after": after[key].get(name)}
        for key, kind in (("files", "file"), ("settings", "setting"), ("versions", "version"))
        for name in before[key] | after[key]
        if before[key].get(name) != after[key].get(name)
    ]


def result_changes(before: Snapshot, after: Snapshot) -> list[Row]:
    """One row per tracked quantity that moved, appeared or disappeared."""
    changes = []
    for table, (keys, quantities) in TRACKED.items():
        old, new = (_by_identity(snapshot["results"].get(table, []), keys) for snapshot in (before, after))
        for identity in new | old:
            row = new.get(identity) or old[identity]
            for quantity in quantities:
                was, now = (rows.get(identity, {}).get(quantity) for rows in (old, new))
                if was != now:
                    changes.append(
                        {"table": table, **{key: row[key] for key in keys}, "quantity": quantity}
                        | {"change": _change(old, new, identity), "before": was, "after": now}
                        | _movement(was, now)
                    )
    return changes


def _by_identity(rows: list[Row], keys: tuple[str, ...]) -> dict[tuple[Any, ...], Row]:
    """A case with a single ADTT stays the same case when that ADTT moves, as the recorded one does."""
    cases: dict[tuple[Any, ...], list[Row]] = {}
    for row in rows:
        cases.setdefault(tuple(row[key] for key in keys if key != "adtt"), []).append(row)
    return {
        (*case, row.get("adtt") if len(members) > 1 else None): row
        for case, members in cases.items()
        for row in members
    }


def _movement(was: Any, now: Any) -> Row:
    if not all(isinstance(value, int | float) and math.isfinite(value) for value in (was, now)):
        return {"difference": None, "percent": None}
    return {"difference": now - was, "percent": 100 * (now - was) / abs(was) if was else None}


def _change(before: dict[Any, Any], after: dict[Any, Any], key: Any) -> str:
    return "added" if key not in before else "removed" if key not in after else "changed"


def _snapshot(study: Result) -> Snapshot:
    return {
        "format_version": FORMAT_VERSION,
        "time": datetime.now(UTC).isoformat(timespec="seconds"),
        "files": {entry["file"]: entry["sha256"] for entry in study.data["inputs"]},
        "settings": dict(_flat(study.data["config"])),
        "versions": study.data["versions"],
        "results": {
            table: [
                {key: _plain(row.get(key)) for key in keys + quantities}
                for row in study.tables.get(table, [])
            ]
            for table, (keys, quantities) in TRACKED.items()
        },
    }


def _plain(value: Any) -> Any:
    return None if isinstance(value, float) and math.isnan(value) else value


def _flat(settings: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    for key, value in settings.items():
        if isinstance(value, dict):
            yield from _flat(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", json.dumps(value, ensure_ascii=False)


def _same(first: Snapshot, second: Snapshot) -> bool:
    return first | {"time": None} == second | {"time": None}


def _newest_first(files: list[Path], warnings: list[str]) -> Iterator[Snapshot]:
    """A file that cannot be read is passed over and left as it is: it must not stop a run."""
    for path in reversed(files):
        try:
            snapshot = json.loads(path.read_text(encoding="utf-8"))
            if snapshot["format_version"] != FORMAT_VERSION:
                warnings.append(
                    f"{path} has a format that this spanlife cannot read. Upgrade to compare with it."
                )
                continue
            input_changes(snapshot, snapshot)
            result_changes(snapshot, snapshot)
            datetime.fromisoformat(snapshot["time"])
        except (OSError, ValueError, LookupError, TypeError, AttributeError):
            warnings.append(f"{path} is damaged, and was left out of the comparison. Restore or delete it.")
        else:
            yield snapshot
