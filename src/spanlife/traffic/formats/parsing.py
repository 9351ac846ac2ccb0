"""A file of records is recognised by its content, and read in batches."""

from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from types import ModuleType

from spanlife.core.caveat import Caveat
from spanlife.core.errors import InputError
from spanlife.core.progress import progress
from spanlife.files.source import open_text
from spanlife.traffic.formats import FORMATS
from spanlife.traffic.formats.building import SAMPLE_CHARACTERS
from spanlife.traffic.records.batch import FileLog, Records
from spanlife.traffic.settings import RecordOptions

#: A few bad lines may be all there is of a day on which the station failed; more mean a wrong layout.
_FEW_LINES = 20
#: Every format has a use for these settings.
_ALL_FORMATS = ("format", "encoding")


def _is_set(options: RecordOptions, setting: str) -> bool:
    default = RecordOptions.model_fields[setting].get_default(call_default_factory=True)
    return bool(getattr(options, setting) != default)


def _module(name: str) -> ModuleType:
    return import_module(f"spanlife.traffic.formats.{name}")


def _recognise(start: str) -> str:
    scores = {}
    for name in FORMATS:
        scores[name] = _module(name).recognise(start)
        if scores[name] == 1:
            break
    return max(scores, key=scores.__getitem__)


def parse_file(path: Path, options: RecordOptions) -> tuple[FileLog, Iterator[Records]]:
    """The log is complete once the batches have been gone through."""
    with open_text(path, options.encoding) as file:
        start = file.read(SAMPLE_CHARACTERS)
    if len(start) < SAMPLE_CHARACTERS and not start.strip("\0\x1a \t\n"):
        return FileLog(str(path), "empty", caveats=[Caveat.warning("empty_file", "it is empty.")]), iter(())
    if len(start) < SAMPLE_CHARACTERS:
        start += "\n"
    name = options.format or _recognise(start)
    log = FileLog(str(path), FORMATS[name])
    for setting in RecordOptions.model_fields:
        if _is_set(options, setting) and setting not in (*_ALL_FORMATS, *_module(name).SETTINGS):
            log.unused[setting] = f"the format {log.format} has no use for it"

    def batches() -> Iterator[Records]:
        read = 0
        with progress(f"Reading {path.name}", unit="records") as bar:
            for batch in _module(name).read(path, options, log):
                read += len(batch)
                bar.update(len(batch))
                if len(batch):
                    yield batch
        log.records = read + log.rejected
        if log.rejected > max(read, _FEW_LINES) or (options.format and not read and log.oddities):
            cause, (count, place) = max((log.unreadable or log.oddities).items(), key=lambda item: item[1])
            raise InputError(
                f"{path}: as {log.format}, only {read:,} records can be read, and {count:,} cannot ({cause}; "
                f"first at {place}). Check the file, and that it is of this `format`."
                + (" Check `columns` too." if name == "table" else "")
            )

    return log, batches()
