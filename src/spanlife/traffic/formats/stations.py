"""A file may hold the records of several stations, which are not to be pooled unasked."""

from spanlife.core.caveat import Caveat
from spanlife.core.errors import suggest
from spanlife.traffic.records.batch import FileLog
from spanlife.traffic.settings import RecordOptions

#: The account of a file lists this many of the stations that were not read.
_MOST_LISTED = 20


class Stations:
    """Notes the stations that a file names, and tells which of them the setting `station` chooses."""

    def __init__(self, options: RecordOptions) -> None:
        self._wanted = {_key(name): name for name in options.station or []}
        #: The comparable form of each name, by its text in the file.
        self._seen: dict[str, str] = {}

    def is_read(self, text: str) -> bool:
        if (key := self._seen.get(text)) is None:
            key = self._seen[text] = _key(text)
        return not self._wanted or key in self._wanted

    def report(self, log: FileLog) -> None:
        """Complete the log, once the whole file has been read."""
        seen = {key: _spelled(text) for text, key in sorted(self._seen.items()) if key}
        if not self._wanted:
            log.stations = sorted(seen.values())
            return
        found = seen.keys() & self._wanted.keys()
        log.stations_missed = [name for key, name in self._wanted.items() if key not in seen]
        if others := sorted(name for key, name in seen.items() if key not in self._wanted):
            log.notes.append(f"Stations not read, as `station` says: {', '.join(others[:_MOST_LISTED])}.")
        if not found:
            first = log.stations_missed[0]
            text = f"it has no station {first}. {suggest(first, others) if others else 'It names none.'}"
            log.report(Caveat.warning("no_such_station", text))


def _spelled(text: str) -> str:
    """Leading zeros only fill a field."""
    text = text.strip()
    return text.lstrip("0") or text[:1]


def _key(text: str) -> str:
    return _spelled(text).casefold()
