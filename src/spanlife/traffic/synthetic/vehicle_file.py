"""Synthetic traffic goes from a fleet to a file in bounded memory."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from spanlife.core.caveat import Caveat
from spanlife.core.errors import InputError
from spanlife.core.findings import Findings
from spanlife.core.progress import progress
from spanlife.core.units import DAYS_PER_WEEK
from spanlife.traffic import tables
from spanlife.traffic.dropped_damage import KeptWeights
from spanlife.traffic.filters import FilterChain
from spanlife.traffic.findings import count_caveats, describe, lane_row, summarise
from spanlife.traffic.presence import MultiplePresence
from spanlife.traffic.records.batch import DAY
from spanlife.traffic.settings import SelectionOptions
from spanlife.traffic.statistics import TrafficStatistics
from spanlife.traffic.store import write_chunks
from spanlife.traffic.summary import TrafficSummary
from spanlife.traffic.synthetic.doubts import fleet_doubts
from spanlife.traffic.synthetic.fleet import DEFAULT_DAYS, Fleet
from spanlife.traffic.synthetic.generator import START, NoRoom, generate_chunks
from spanlife.traffic.vehicle_count import VehicleCount
from spanlife.traffic.vehicles import Vehicles


def write_fleet(
    fleet: Fleet, vehicles: Path, options: SelectionOptions, adtt: float | None, seed: int
) -> tuple[Findings, TrafficSummary]:
    """Generate and filter a fleet's traffic into the file `vehicles`, and describe it."""
    for name in ("lanes", "outage_hours", "leave_out"):
        if getattr(options, name):
            raise InputError(f"`{name}` is a setting for records, and this traffic is a fleet. Remove it.")
    days = options.days or DEFAULT_DAYS
    records = round(days * (adtt or fleet.adtt))
    counted = VehicleCount(FilterChain(options.filters), options.truck_weight)
    statistics = TrafficStatistics(options)
    timed = fleet.load_model is None
    presence = MultiplePresence(options.presence_span, 0, options.truck_weight) if timed else None

    def chunks() -> Iterator[Vehicles]:
        with progress("Generating", records) as bar:
            for chunk in generate_chunks(fleet, days, adtt, seed):
                bar.update(len(chunk))
                kept = counted.keep(chunk, np.ones(len(chunk), bool))
                if presence:
                    presence.add(kept)
                yield kept

    doubts = fleet_doubts(fleet)
    try:
        write_chunks(vehicles, statistics.gather(chunks()))
    except NoRoom as error:  # a slip in the fleet's file is then the likelier cause
        raise InputError(" ".join(doubt.text for doubt in doubts) or str(error)) from None
    periods = np.array([[START, START + days * DAY]])
    origin = {"synthetic": True, "source": fleet.source}
    findings = describe(counted, statistics, presence, records, days, periods, origin)
    for number, lane in sorted(fleet.lanes.items()):
        findings.add(tables.LANES, [lane_row(counted, number, -1 if lane.reversed else 1, days)])
    weights = KeptWeights(counted.kept_weights, options.truck_weight)
    findings.caveats += doubts + count_caveats(counted, weights) + _fleet_caveats(fleet, options, days)
    return findings, summarise(
        counted, statistics, timed, days, findings.caveats, recorded_as={}, synthetic=True
    )


def _fleet_caveats(fleet: Fleet, options: SelectionOptions, days: float) -> list[Caveat]:
    text = f"The traffic is synthetic, generated from {fleet.title}. {fleet.assumed}".strip()
    caveats = [Caveat.note("synthetic_traffic", text)]
    if days < DAYS_PER_WEEK and any(kind.gross for kind in fleet.classes.values()):
        text = f"Only {days:g} days are generated, less than a week, so the heaviest trucks are missed."
        caveats.append(Caveat.warning("short_record", f"{text} Raise `days`."))
    if options.reset_clock != "retime":
        text = "`reset_clock` has no effect, since a fleet has no clock. Remove it."
        caveats.append(Caveat.doubt("unused_setting", text))
    return caveats
