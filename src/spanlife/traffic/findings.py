"""Recorded and generated traffic have these rows and caveats in common."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from spanlife.core.caveat import Caveat, Severity
from spanlife.core.errors import InputError
from spanlife.core.exposure import Exposure
from spanlife.core.findings import Findings
from spanlife.core.table_spec import Row
from spanlife.traffic import tables
from spanlife.traffic.dropped_damage import KeptWeights, Loss, dropped_damage_doubts
from spanlife.traffic.filters import Filter
from spanlife.traffic.presence import MultiplePresence
from spanlife.traffic.records.batch import DAY, stamp
from spanlife.traffic.records.intervals import Intervals
from spanlife.traffic.records.recorded_days import by_day
from spanlife.traffic.statistics import TrafficStatistics
from spanlife.traffic.summary import LaneTraffic, TrafficSummary
from spanlife.traffic.vehicle_count import VehicleCount

_FIELD_NAMES = {"length": "overall length", "gross": "gross weight of their own", "speed": "speed"}
#: The filters may remove this share of the trucks without a word.
_FEW_TRUCKS = 0.05
#: This code's note accompanies every life, as doubts and warnings do.
_LABEL = "synthetic_traffic"


def check_some_are_kept(counted: VehicleCount, records: int) -> None:
    if not counted.kept:
        worst = max(counted.filters.all, key=lambda one: one.removed)
        raise InputError(
            f"The filters leave none of the {records:,} records: {worst.removed:,} have {worst.rule}. "
            "Check the units, and the limits under `filters`."
        )


def describe(
    counted: VehicleCount,
    statistics: TrafficStatistics,
    presence: MultiplePresence | None,
    records: int,
    days: float,
    periods: Intervals | None,
    origin: Row,
) -> Findings:
    """`periods` are those of recording, if times are known; `origin` completes the traffic's own row."""
    check_some_are_kept(counted, records)
    row = {
        "records": records,
        "kept": counted.kept,
        "days": days,
        "adtt": counted.all_trucks / days,
        "trucks": counted.all_trucks,
        "adtt_kept": counted.kept_trucks / days,
        "truck_weight": counted.truck_weight,
        "timed": presence is not None,
    }
    findings = Findings()
    findings.add(tables.TRAFFICS, [row | origin])
    findings.add(tables.FILTERS, [_filter_row(one, records) for one in counted.filters.all])
    findings.add(tables.DAYS, [] if periods is None else _day_rows(counted, periods))
    findings.add(tables.CLASSES, statistics.classes())
    findings.add(tables.WEIGHTS, statistics.weights())
    findings.add(tables.PRESENCE, [presence.row()] if presence else [])
    return findings


def count_caveats(counted: VehicleCount, kept: KeptWeights, losses: Sequence[Loss] = ()) -> list[Caveat]:
    """Say what the filters and the other `losses` left of the trucks, and which filters did not apply."""
    if not counted.trucks:
        text = (
            f"No vehicle is heavier than {counted.truck_weight:g} kN, so there are no trucks. Check that "
            "the loads and `truck_weight` are in kN."
        )
        return [Caveat.doubt("no_trucks", text)]
    caveats = dropped_damage_doubts([_filter_loss(counted, kept), *losses], kept)
    removed = 1 - counted.kept_trucks / counted.trucks
    if removed > _FEW_TRUCKS and not any(caveat.code == "trucks_removed" for caveat in caveats):
        text = f"The filters removed {removed:.0%} of the trucks. They are light, and still count in ADTT."
        caveats.append(Caveat.note("trucks_removed", text))
    skipped = [one for one in counted.filters.further if not one.applied]
    for one in skipped:
        if one.name in counted.filters.chosen:
            text = f"`filters.{one.name}` has no effect: the records have no {_FIELD_NAMES[one.needs]}."
            caveats.append(Caveat.doubt("unused_setting", f"{text} Remove it."))
    if preset := ", ".join(str(one.number) for one in skipped if one.name not in counted.filters.chosen):
        text = f"These filters need a field that the records lack, and were not applied: {preset}."
        caveats.append(Caveat.note("filters_not_applied", text))
    return caveats


def _filter_loss(counted: VehicleCount, kept: KeptWeights) -> Loss:
    filters = counted.filters.all
    # A weighing that gave one axle no load has failed, so its total cannot be trusted either.
    damages = [kept.of_removed(one.removed_weights, trusted=one.name != "axle_load") for one in filters]
    damage = np.sum(damages, axis=0)
    worst = filters[int(np.argmax((damages / np.maximum(kept.damage + damage, 1)).max(axis=1)))]
    what = (
        f"The filters removed {sum(one.removed for one in filters):,} vehicles, above all "
        f"{worst.removed:,} with {worst.rule}."
    )
    cure = "Check the records and, in a table, `columns`."
    if worst.number:
        cure = f"Check `filters.{worst.name}` and its unit, or switch it off with `{worst.name}: null`."
    return Loss("trucks_removed", damage, what, cure)


def summarise(
    counted: VehicleCount,
    statistics: TrafficStatistics,
    timed: bool,
    days: float,
    caveats: Iterable[Caveat],
    recorded_as: Mapping[int, tuple[int, ...]],
    synthetic: bool = False,
) -> TrafficSummary:
    """`recorded_as` holds the files' own numbers for each of the deck's lanes."""
    lanes = tuple(
        LaneTraffic(
            lane,
            counted.trucks_in(lane) / max(counted.all_trucks, 1),
            recorded_as.get(lane, (lane,)),
            *statistics.lorries(lane),
        )
        for lane in statistics.lanes
    )
    return TrafficSummary(
        lanes,
        timed=timed,
        exposure=Exposure(
            days, counted.all_trucks / days, counted.kept, counted.unweighed_factor, synthetic=synthetic
        ),
        caveats=tuple(one for one in caveats if one.severity != Severity.NOTE or one.code == _LABEL),
        truck_weight=counted.truck_weight,
    )


def lane_row(counted: VehicleCount, lane: int, direction: int, days: float) -> Row:
    trucks = counted.trucks_in(lane)
    return {
        "lane": lane,
        "enters_at": "right end" if direction < 0 else "left end",
        "adtt": trucks / days,
        "share": trucks / max(counted.all_trucks, 1),
    }


def _filter_row(one: Filter, records: int) -> Row:
    note = ""
    if one.unjudged:
        whom = f"to {one.unjudged:,} records, which" if one.applied else "since the records"
        note = f"not applied {whom} have no {_FIELD_NAMES[one.needs]}"
    return {
        "number": one.number,
        "filter": one.name,
        "rule": one.rule,
        "applied": one.applied,
        "removed": one.removed if one.applied else None,
        "share": one.removed / records if one.applied else None,
        "note": note,
    }


def _day_rows(counted: VehicleCount, periods: Intervals) -> list[Row]:
    activity = counted.activity()
    days, recorded, hours = by_day(activity, periods)
    trucks = {}
    for lane in np.unique(activity.lane).tolist():
        own = activity.where(activity.lane == lane)
        trucks[lane] = hours.counts(own, own.trucks).reshape(-1, 24).sum(axis=1).astype(int).tolist()
    return [
        {"date": stamp(day * DAY)[:10], "lane": lane, "hours": length, "trucks": counts[i]}
        for i, (day, length) in enumerate(zip(days.tolist(), recorded.tolist(), strict=True))
        for lane, counts in trucks.items()
        if length or counts[i]
    ]
