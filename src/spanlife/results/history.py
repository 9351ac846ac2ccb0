"""What changed since the previous results. The history is only ever read for this comparison."""

import json
import math
from collections.abc import Iterator
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from spanlife.core.caveat import Caveat
from spanlife.core.table_spec import ADTT, BRIDGE, CURVE, DATASET, DETAIL, METHOD, TRAFFIC, Row
from spanlife.results.step_file import Result
from spanlife.results.tables import TABLES

FORMAT_VERSION = 1
#: The columns whose changes are reported, by their table.
QUANTITIES = {
    "fits": ("status",),
    "recommendations": ("method",),
    "design_curves": ("reference_stress", "slope", "knee_stress", "knee_cycles"),
    "verdicts": ("verdict", "stress_margin"),
    "damage": ("life_years",),
    "reliability": ("beta", "beta_exact"),
}
#: Those of these columns that a table has, unless they are among its quantities, tell its rows apart.
_LABELS = (DATASET, METHOD, BRIDGE, DETAIL, TRAFFIC, CURVE, ADTT)
TRACKED = {
    name: (
        tuple(one.name for one in _LABELS if one in TABLES[name].declared and one.name not in quantities),
        quantities,
    )
    for name, quantities in QUANTITIES.items()
}
Snapshot = dict[str, Any]


def record(study: Result, folder: Path) -> Result:
    """Add the collected `study` to the history if it is new, and compare it with the one before it."""
    current = _snapshot(study)
    files = sorted(folder.glob("[0-9]" * 6 + ".json"))
    caveats: list[Caveat] = []
    past = _newest_first(files, caveats)
    previous = next(past, None)
    if previous and _same(previous, current):
        previous = next(past, None)
    else:
        folder.mkdir(parents=True, exist_ok=True)
        partial = folder / ".partial"
        partial.write_text(json.dumps(current, indent=1), encoding="utf-8")
        partial.replace(folder / f"{int(files[-1].stem) + 1 if files else 1:06}.json")
    if previous is None:
        return Result({"input_changes": [], "result_changes": []}, {"previous": None}, caveats=caveats)
    tables = {
        "input_changes": input_changes(previous, current),
        "result_changes": result_changes(previous, current),
    }
    return Result(tables, {"previous": previous["time"]}, caveats=caveats)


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
        if table not in before["results"]:  # an earlier version did not keep it
            continue
        old, new = (_by_identity(snapshot["results"][table], keys) for snapshot in (before, after))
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


def _newest_first(files: list[Path], caveats: list[Caveat]) -> Iterator[Snapshot]:
    """A file that cannot be read is passed over and left as it is: it must not stop a run."""
    for path in reversed(files):
        try:
            snapshot = json.loads(path.read_text(encoding="utf-8"))
            if snapshot["format_version"] != FORMAT_VERSION:
                text = f"{path} has a format that this spanlife cannot read. Upgrade to compare with it."
                caveats.append(Caveat.warning("history_too_new", text))
                continue
            input_changes(snapshot, snapshot)
            result_changes(snapshot, snapshot)
            datetime.fromisoformat(snapshot["time"])
        except (OSError, ValueError, LookupError, TypeError, AttributeError):
            text = f"{path} is damaged, and was left out of the comparison. Restore or delete it."
            caveats.append(Caveat.warning("history_damaged", text))
        else:
            yield snapshot
