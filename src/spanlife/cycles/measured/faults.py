"""A gauge's whole record is judged here. Each fault says what was done about it, and what that costs."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from spanlife.core.caveat import Caveat
from spanlife.cycles.measured.counted_file import LARGEST_READING, Channel
from spanlife.cycles.measured.record import AS_RECORDED, WITHOUT_SPIKES, Record
from spanlife.cycles.measured.screening import Extreme
from spanlife.cycles.measured.settings import SPIKE_LIMIT
from spanlife.cycles.measured.units import SECONDS_PER_DAY, SECONDS_PER_HOUR

#: A loss of more than this share of the samples or of the damage is a doubt.
TOLERATED_LOSS = 0.05
#: White noise reverses at two samples in three. A gauge that does so at this share never holds a value.
NOISY_REVERSALS = 0.25
#: A record is mostly noise if its largest range is below both this many mean steps and this many MPa.
NOISE_STEPS, NOISE_RANGE = 25.0, 10.0
#: An hour is silent if its range is below this share of a busy hour's. No road is silent for a whole day.
SILENT_SHARE, BUSY_PERCENTILE = 0.05, 90
#: An extreme is a limit of the logger if it is flat this often, or, in noise, once for this many samples.
CLIPPED_FLATS, CLIPPED_SAMPLES = 3, 8
#: An extreme within this share of the whole range from the level at rest is that level, and no peak.
#: Without noise the level at rest is flat itself, so a wider share is taken for it.
NEAR_REST, NEAR_QUIET_REST = 0.1, 0.33
#: The level at rest is found in so many parts of the record. It drifts if it moves by this share of the
#: range.
DRIFT_PARTS, DRIFT_SHARE = 12, 0.1
#: In a part shorter than this, s, a passing truck would be taken for the level at rest.
SHORTEST_PART = 15
#: Below this rate, in Hz, the peak of a passing truck can fall between two samples.
SLOW_RATE = 5.0
#: A history is not resolved if one step covers this share of its largest range.
UNRESOLVED_STEP = 0.5
#: Uneven steps are reported from this share of all.
UNEVEN_SHARE = 0.01


@dataclass(frozen=True)
class Fault:
    """The other way to treat a fault would multiply the damage by `damage_factors`, on slopes 3 and 5."""

    caveat: Caveat
    count: int | None = None
    damage_factors: tuple[float, float] | None = None


def is_noisy(record: Record) -> bool:
    reversals = 2 * record.count().spectrum().counts.sum()
    return bool(reversals > NOISY_REVERSALS * (record.totals["samples"] - record.totals["held_samples"]))


def stuck_seconds(record: Record) -> float:
    """The time during which a gauge that has noise held one value."""
    return (
        is_noisy(record) * record.totals["seconds"] * record.totals["held_samples"] / record.totals["samples"]
    )


def find_faults(channel: Channel, spike_limit: float) -> list[Fault]:
    name, record = f"The gauge '{channel.gauge.name}'", channel.record
    if channel.lowest == channel.highest:
        text = f"{name} is stuck: it holds one value throughout. Choose another `channel`."
        return [Fault(Caveat.doubt("gauge_stuck", text), channel.totals["rows"])]
    faults = list(_lost_samples(channel, name))
    if record is not None:
        faults += _cleaning(channel, record, name, spike_limit)
        for judge in (_stuck, _clipping, _drift, _noise, _timing):
            faults += judge(record, name)
    return faults


def _lost_samples(channel: Channel, name: str) -> Iterator[Fault]:
    missing, failed, rows = (channel.totals[key] for key in ("missing", "failed", "rows"))
    if failed > TOLERATED_LOSS * rows:
        text = (
            f"{name} reads an error code, or more than {LARGEST_READING:,g} MPa, in {failed / rows:.0%} of "
            "its samples. Check `unit` and `modulus`. If they are right, the gauge is broken."
        )
        yield Fault(Caveat.doubt("readings_impossible", text), failed)
    if missing > TOLERATED_LOSS * rows:
        text = (
            f"{name} has no number in {missing / rows:.0%} of its samples. Loggers also fail under the "
            "largest loads, so check when these samples are missing."
        )
        yield Fault(Caveat.doubt("samples_missing", text), missing)
    elif missing:
        text = f"{name} has no number in {missing:,} of {rows:,} samples. The history goes on past them."
        yield Fault(Caveat.warning("samples_missing", text), missing)


def _cleaning(channel: Channel, record: Record, name: str, spike_limit: float) -> Iterator[Fault]:
    removed, kept, failed = (
        record.totals["spikes_removed"],
        record.totals["spikes_kept"],
        channel.totals["failed"],
    )
    if AS_RECORDED in record.counts:
        factors = _damage_factors(record, AS_RECORDED)
        what = [f"{removed:,} in spikes above {spike_limit:g} MPa"] * bool(removed)
        what += [f"{failed:,} with error codes or impossible readings"] * bool(failed)
        text = f"{name} had samples removed: {' and '.join(what)}. With them, {_would_be(factors)}."
        if removed and spike_limit < SPIKE_LIMIT and max(factors) > 1 + TOLERATED_LOSS:
            caveat = Caveat.doubt(
                "spikes_removed", f"{text} Check that no axle causes them, or raise `spike_limit`."
            )
        else:
            caveat = Caveat.warning("spikes_removed" if removed else "readings_removed", text)
        yield Fault(caveat, removed + failed, factors)
    if kept:
        factors = _damage_factors(record, WITHOUT_SPIKES)
        text = (
            f"{name} has {kept:,} samples in spikes that could be load, and are counted. Without them, "
            f"{_would_be(factors)}. If they are electrical, set `spike_limit` below their height. The "
            f"highest spike of all has {record.highest_spike:.3g} MPa."
        )
        yield Fault(Caveat.warning("spikes_kept", text), kept, factors)


def _damage_factors(record: Record, way: str) -> tuple[float, float]:
    counted, other = record.count().spectrum(), record.count(way).spectrum()
    with np.errstate(all="ignore"):
        third, fifth = (np.divide(other.power_sum(slope), counted.power_sum(slope)) for slope in (3, 5))
    return float(third), float(fifth)


def _would_be(factors: tuple[float, float]) -> str:
    return "the damage would be {:.3g} times as large on a slope of 3, and {:.3g} times on one of 5".format(
        *factors
    )


def _stuck(record: Record, name: str) -> Iterator[Fault]:
    if stuck := stuck_seconds(record):
        share = stuck / record.totals["seconds"]
        text = f"{name} is stuck for {duration(stuck)}, {share:.1%} of the record. That time does not count."
        caveat = Caveat.doubt if share > TOLERATED_LOSS else Caveat.warning
        yield Fault(
            caveat("gauge_stuck", f"{text} Check that it was sound otherwise."), record.totals["held_samples"]
        )
    hours = record.outline.in_windows(SECONDS_PER_HOUR)
    ranges, lengths = hours.highs - hours.lows, np.diff(hours.starts, append=record.totals["seconds"])
    busy = np.percentile(ranges, BUSY_PERCENTILE) or ranges.max()
    silent = ranges < SILENT_SHARE * busy
    longest = np.bincount(np.cumsum(~silent), lengths * silent).max()
    if longest - stuck >= SECONDS_PER_DAY:
        text = (
            f"{name} shows no load for {duration(longest)} on end, and may be stuck or loose. That time "
            "counts as service. Leave out those files, unless the bridge is often closed for so long."
        )
        yield Fault(Caveat.doubt("gauge_silent", text))


def _clipping(record: Record, name: str) -> Iterator[Fault]:
    rest, whole = record.outline.rest, record.highest.value - record.lowest.value

    def is_limit(extreme: Extreme) -> bool:
        flat = extreme.flats >= CLIPPED_FLATS or (
            extreme.longest_flat >= CLIPPED_SAMPLES and is_noisy(record)
        )
        return (
            flat and abs(extreme.value - rest) > (NEAR_REST if is_noisy(record) else NEAR_QUIET_REST) * whole
        )

    for extreme in filter(is_limit, (record.lowest, record.highest)):
        text = (
            f"{name} is clipped: {extreme.flats:,} of its peaks are cut flat at {extreme.value:.4g} MPa, as "
            "by the end of the logger's range. The true ranges are larger. Measure again with a wider range."
        )
        yield Fault(Caveat.doubt("gauge_clipped", text), extreme.flats)


def _drift(record: Record, name: str) -> Iterator[Fault]:
    parts = int(np.clip(record.totals["seconds"] // SHORTEST_PART, 2, DRIFT_PARTS))
    drift, largest = record.outline.drift(parts), record.count().spectrum().largest
    if drift > largest and record.totals["gaps"]:
        text = (
            f"{name} has levels at rest that differ by {drift:.3g} MPa across its gaps, by drift or by "
            "zeroing."
        )
        yield Fault(Caveat.note("gauge_drifts", f"{text} No cycle is counted between them."))
    elif largest and drift > DRIFT_SHARE * largest:
        text = (
            f"{name} has a level at rest that moves by {drift:.3g} MPa, beside a largest range of "
            f"{largest:.3g} MPa. That may be drift or temperature, or a plateau under a standing load, so it "
            "is counted as load."
        )
        yield Fault(Caveat.warning("gauge_drifts", text))


def _noise(record: Record, name: str) -> Iterator[Fault]:
    spectrum = record.count().spectrum()
    largest, mean_step = spectrum.largest, 2 * spectrum.power_sum(1) / record.totals["samples"]
    if is_noisy(record) and largest < min(NOISE_STEPS * mean_step, NOISE_RANGE):
        text = (
            f"{name} shows mostly noise: its largest range is {largest:.2g} MPa, and it moves by "
            f"{mean_step:.2g} MPa from sample to sample. Check `channel`, and that traffic passed."
        )
        yield Fault(Caveat.doubt("mostly_noise", text))


def _timing(record: Record, name: str) -> Iterator[Fault]:
    totals = record.totals
    if gaps := totals["gaps"]:
        text = (
            f"{name} has {gaps:,} gap{'s' * (gaps > 1)}, of {duration(totals['gap_seconds'])} in all. No "
            "cycle is counted across a gap, since the gauge may have been zeroed, and its time is not part "
            "of the duration."
        )
        yield Fault(Caveat.warning("record_gaps", text), gaps)
    if totals["uneven_steps"] > UNEVEN_SHARE * totals["samples"]:
        share = totals["uneven_steps"] / totals["samples"]
        text = (
            f"{name} has uneven time steps: {share:.0%} differ from {record.step:.3g} s. That changes no "
            "cycle."
        )
        yield Fault(Caveat.note("uneven_steps", text), totals["uneven_steps"])
    if totals["samples"] < SLOW_RATE * totals["seconds"] * (1 - TOLERATED_LOSS):
        text = (
            f"{name} has only {totals['samples'] / totals['seconds']:.2g} samples a second, so peaks may "
            "fall between them. Check `time_unit`. Road traffic needs 20 a second or more."
        )
        unresolved = record.largest_step > UNRESOLVED_STEP * record.count().spectrum().largest
        yield Fault((Caveat.doubt if unresolved else Caveat.warning)("sampled_slowly", text))


def duration(seconds: float) -> str:
    """A length of time in the largest unit of which it has two.

    >>> duration(90), duration(720), duration(604_800)
    ('90 s', '12 min', '7 days')
    """
    units = {"days": SECONDS_PER_DAY, "h": SECONDS_PER_HOUR, "min": 60.0}
    unit, size = next(((unit, size) for unit, size in units.items() if seconds >= 2 * size), ("s", 1.0))
    return f"{seconds / size:.3g} {unit}"
