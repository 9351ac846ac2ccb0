"""What was found in single files is said once for all of a site's files."""

from dataclasses import replace
from pathlib import Path

from spanlife.core.caveat import Caveat
from spanlife.core.errors import InputError
from spanlife.traffic.faults import Fault, as_yaml, some
from spanlife.traffic.records.batch import FileLog

#: Fewer unreadable records than this share cannot move a life noticeably.
_FEW_RECORDS = 0.01


def _stations(logs: list[FileLog]) -> list[str]:
    names = sorted(name for log in logs for name in log.stations)
    return sorted({name.casefold(): name for name in names}.values())


def _choose_a_station(stations: list[str]) -> str:
    first = as_yaml(stations[0])
    return (
        f"The records are from the stations {some(stations, 10)}. Choose one, as in `station: {first}`, or "
        "list those that make up one cross-section."
    )


def station_caveats(logs: list[FileLog]) -> list[Caveat]:
    """Doubt records that name several sites in free text, which may or may not be one station."""
    stations = _stations(logs)
    return [Caveat.doubt("stations_pooled", _choose_a_station(stations))] if len(stations) > 1 else []


def check_one_site(logs: list[FileLog]) -> None:
    if len(stations := _stations([log for log in logs if not log.stations_are_text])) > 1:
        raise InputError(_choose_a_station(stations))
    if len({log.dated for log in logs}) > 1:
        undated = next(log.file for log in logs if not log.dated)
        raise InputError(f"{undated}: has no times, and other files have. Name its column in `columns.time`.")


def file_faults(logs: list[FileLog]) -> list[Fault]:
    """Count the records that cannot be read, and the oddities that cost none, by their cause."""
    total = sum(log.records for log in logs)
    faults = []
    for cause, count, where in _by_cause({log.file: log.unreadable for log in logs}):
        text = f"{count:,} of {total:,} records cannot be read ({cause}), and are left out: {where}."
        caveat = Caveat.warning if count > _FEW_RECORDS * total else Caveat.note
        faults.append(Fault(cause, count, "left out", where, caveat("unreadable_records", text)))
    for cause, count, where in _by_cause({log.file: log.oddities for log in logs}):
        faults.append(Fault(cause, count, "no record lost", where))
    return faults


def _by_cause(files: dict[str, dict[str, tuple[int, str]]]) -> list[tuple[str, int, str]]:
    """List each cause with its count in all files, and its first place in the first few."""
    causes = []
    for cause in sorted({cause for counts in files.values() for cause in counts}):
        found = {file: counts[cause] for file, counts in sorted(files.items()) if cause in counts}
        where = some([f"{Path(file).name}, {place}" for file, (_, place) in found.items()], 3)
        causes.append((cause, sum(count for count, _ in found.values()), where))
    return causes


def file_caveats(logs: list[FileLog]) -> list[Caveat]:
    """Give each of the files' caveats once, headed by the names of the files that it concerns."""
    files: dict[Caveat, list[str]] = {}
    for log in sorted(logs, key=lambda log: log.file):
        for caveat in log.caveats:
            files.setdefault(caveat, []).append(Path(log.file).name)
    return [replace(caveat, text=f"{some(names, 3)}: {caveat.text}") for caveat, names in files.items()]
