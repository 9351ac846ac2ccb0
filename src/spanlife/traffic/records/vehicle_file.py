"""Measured traffic from file to file, in bounded memory."""

from collections.abc import Sequence
from pathlib import Path

from spanlife.traffic.findings import Observer, Summary, summarise_records
from spanlife.traffic.records.selection import Selection
from spanlife.traffic.settings import SelectionOptions
from spanlife.traffic.store import StoredRecords, write_chunks


def filter_records(records: Sequence[Path], vehicles: Path, options: SelectionOptions) -> Summary:
    """From the parsed files of a site to its file of vehicles."""
    selection = Selection([StoredRecords(path) for path in records], options)
    observer = Observer(options, selection.timed, selection.survey.resolution)
    chunks = selection.chunks(vehicles.parent, observer.statistics.add_unfiltered)
    write_chunks(vehicles, observer.watch(chunks))
    return summarise_records(selection, observer)
