"""Weigh-in-motion files are read into vehicles in memory, for scripts and notebooks."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from spanlife.core.caveat import Caveat
from spanlife.core.paths import PathLike, find_files
from spanlife.traffic.faults import Fault
from spanlife.traffic.formats.parsing import parse_file
from spanlife.traffic.records.batch import InMemory
from spanlife.traffic.records.site import Site
from spanlife.traffic.settings import RecordOptions, SelectionOptions
from spanlife.traffic.vehicles import Vehicles


class _Options(RecordOptions, SelectionOptions):
    pass


@dataclass(frozen=True, repr=False)
class Traffic(Vehicles):
    """The kept vehicles, and the account of the files that they came from."""

    records: int = 0
    #: The time of recording; None if the files have no times.
    days: float | None = None
    adtt: float | None = None
    faults: tuple[Fault, ...] = ()
    #: Each filter's rule, and how many records it removed; None if it could not be applied.
    removed: tuple[tuple[str, int | None], ...] = ()
    #: All trucks over the weighed ones. Multiply the vehicles' damage by it.
    unweighed_factor: float = 1.0
    caveats: tuple[Caveat, ...] = ()

    def __repr__(self) -> str:
        duration = f", {self.days:.4g} days, ADTT {self.adtt:,.0f}" if self.days else ""
        faults = "".join(f"\n  {one.fault}: {one.count:,} ({one.action})" for one in self.faults)
        return f"Traffic: {len(self):,} vehicles of {self.records:,} records{duration}{faults}"


def read_traffic(
    files: PathLike | Iterable[PathLike], filters: str | dict[str, Any] = "basic", **options: Any
) -> Traffic:
    """Read the vehicles of a path, a pattern or a list of them, in order of time and without duplicates.

    `filters` and `options` are the keys of a traffic in ``config.yaml``. What the workflow would say
    of the traffic is said through Python's `warnings`, and is in the result's `caveats`::

        vehicles = read_traffic("wim/*.xml", filters={"preset": "brazil", "min_gross": 90})
        len(vehicles), vehicles.days, vehicles.adtt
    """
    settings = _Options.parse({"filters": filters, **options}, "read_traffic")
    parsed = [parse_file(path, settings) for path in find_files(files)]
    site = Site([InMemory(log, list(batches)) for log, batches in parsed], settings)
    (vehicles,) = site.chunks()
    caveats = site.caveats()
    for caveat in caveats:
        warnings.warn(caveat.text, stacklevel=2)
    selection, counted, days = site.selection, site.selection.counted, site.selection.days
    return Traffic(
        **vars(vehicles),
        records=selection.records,
        days=days,
        adtt=counted.all_trucks / days if days else None,
        unweighed_factor=counted.unweighed_factor,
        caveats=tuple(caveats),
        faults=(*selection.faults, *counted.unweighed.faults()),
        removed=tuple((one.rule, one.removed if one.applied else None) for one in counted.filters.all),
    )
