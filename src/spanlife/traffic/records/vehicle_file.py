"""Measured traffic goes from file to file in bounded memory."""

from collections.abc import Sequence
from pathlib import Path

from spanlife.core.findings import Findings
from spanlife.traffic.records.site import Site
from spanlife.traffic.settings import SelectionOptions
from spanlife.traffic.statistics import TrafficStatistics
from spanlife.traffic.store import StoredRecords, write_chunks
from spanlife.traffic.summary import TrafficSummary


def filter_records(
    records: Sequence[Path], vehicles: Path, options: SelectionOptions
) -> tuple[Findings, TrafficSummary]:
    """Merge and filter the parsed files of a site into its file of `vehicles`, and describe them."""
    site = Site([StoredRecords(path) for path in records], options)
    statistics = TrafficStatistics(options)
    write_chunks(vehicles, statistics.gather(site.chunks(vehicles.parent)))
    return site.describe(statistics)
