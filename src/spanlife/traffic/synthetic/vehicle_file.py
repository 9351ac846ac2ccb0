"""Synthetic traffic from a fleet to a file, in bounded memory."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from spanlife.core.errors import InputError
from spanlife.core.progress import progress
from spanlife.traffic.filters import Sieve
from spanlife.traffic.findings import Observer, Summary, lane_row, summarise
from spanlife.traffic.records.batch import DAY
from spanlife.traffic.records.selection import Tally
from spanlife.traffic.settings import SelectionOptions
from spanlife.traffic.store import write_chunks
from spanlife.traffic.synthetic.fleet import DEFAULT_DAYS, Fleet
from spanlife.traffic.synthetic.generator import START, generate_chunks
from spanlife.traffic.vehicles import Vehicles


def write_fleet(
    fleet: Fleet, vehicles: Path, options: SelectionOptions, adtt: float | None, seed: int
) -> Summary:
    for name in ("lanes", "outage_hours", "leave_out"):
        if getattr(options, name):
            raise InputError(f"`{name}` is a setting for records, and this traffic is a fleet. Remove it.")
    days = options.days or DEFAULT_DAYS
    records = round(days * (adtt or fleet.adtt))
    tally = Tally(Sieve(options.filters), options.truck_weight)
    observer = Observer(options, timed=fleet.load_model is None)

    def chunks() -> Iterator[Vehicles]:
        with progress("Generating", records) as bar:
            for chunk in generate_chunks(fleet, days, adtt, seed):
                bar.update(len(chunk))
                yield tally.keep(chunk, np.ones(len(chunk), bool))

    write_chunks(vehicles, observer.watch(chunks()))
    summary = summarise(
        tally, observer, records, days, np.array([[START, START + days * DAY]]), synthetic=True
    )
    label = f"The traffic is synthetic, generated from {fleet.title}. {fleet.assumed}".strip()
    caveats = [label]
    if days < 7 and any(kind.gross for kind in fleet.classes.values()):
        caveats.append(f"{days:g} days of it, less than a week, miss the heaviest trucks. Raise `days`.")
    summary.data["caveats"] += caveats
    summary.warnings.extend(caveats)
    summary.tables["traffic"][0]["source"] = fleet.source
    summary.tables["traffic_lanes"] = [
        lane_row(tally, number, -1 if lane.reversed else 1, days)
        for number, lane in sorted(fleet.lanes.items())
    ]
    return summary
