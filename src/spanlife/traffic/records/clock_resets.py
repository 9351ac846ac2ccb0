"""Records under a reset clock are found, and given their true times.

Records fall into epochs, more than a week apart. An epoch is under a reset clock if it starts on a date to
which clocks fall back, or if its records alternate in a file with another epoch's, at a steady offset. Any
other epoch is simply another period of recording.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from spanlife.core.arrays import Flags, Floats
from spanlife.core.caveat import Caveat
from spanlife.traffic.faults import Fault
from spanlife.traffic.records.batch import DAY, HOUR, MINUTE, Source, lasting, stamp
from spanlife.traffic.records.first_pass import Overview
from spanlife.traffic.records.intervals import Intervals, between, contains, joined, lengths, union
from spanlife.traffic.records.lane_activity import CELL, LaneActivity

EPOCH_GAP = 7 * DAY
_FALLBACK_DATES = np.array(["1899-12-30", "1900", "1904", "1970", "1980", "2000"], "datetime64[s]").astype(
    float
)
#: Neighbours in a file that are at most this far apart, s, bear witness to the time of a record between them.
_WITNESS = 600.0
_YEAR = 366 * DAY
#: Two epochs alternate if a file changes between them this often; two campaigns change only once.
_LEAST_ALTERNATIONS = 20
#: An offset needs at least the first number of witnesses; the second is enough for any epoch.
_LEAST_WITNESSES, _ENOUGH_WITNESSES = 3, 20
#: This share of the witnesses must agree on an offset.
_AGREEMENT = 0.9
#: Re-timed records may fall on top of no more than this share of their number in the same lanes.
_MOST_COLLISIONS = 0.02
#: An epoch fills a gap that is no more than this share longer than itself.
_SLACK = 0.1
#: A restart shorter than this, s, is not worth a word.
_SHORT_RESTART = 2 * MINUTE
#: Fewer records than this are stray dates, and cost the other lanes no period.
_LEAST_RECORDS = 10


@dataclass
class Clock:
    """`epochs` are those under a reset clock; `offsets` holds, for each, the seconds to add, if known."""

    epochs: Intervals = field(default_factory=lambda: union([]))
    offsets: list[list[float]] = field(default_factory=list)
    #: Periods of the true clock whose records are incomplete.
    lost: Intervals = field(default_factory=lambda: union([]))
    faults: list[Fault] = field(default_factory=list)

    def true_times(self, time: Floats) -> Floats:
        """Correct a batch's times, given in its file's order. A time that cannot be recovered is NaN."""
        if not self.offsets:
            return time
        true = time.copy()
        for (start, end), offsets in zip(self.epochs, self.offsets, strict=True):
            own = (time >= start) & (time < end)
            if len(offsets) < 2:
                true[own] += offsets[0] if offsets else np.nan
            elif own.any():  # reset to the same date more than once
                before, after = (side[own] for side in _neighbours(time, ~contains(self.epochs, time)))
                options = time[own, None] + offsets
                misfit = np.fmin(np.abs(options - before[:, None]), np.abs(options - after[:, None]))
                best = np.arange(len(options)), np.nan_to_num(misfit, nan=np.inf).argmin(axis=1)
                true[own] = np.where(misfit[best] < HOUR, options[best], np.nan)
        return true


def check_clock(sources: Sequence[Source], overview: Overview, policy: str) -> Clock:
    """`policy` is the setting `reset_clock`."""
    activity = overview.activity
    epochs = joined(activity.busy(1e-3), EPOCH_GAP)
    if len(epochs) == 1 or policy == "keep":
        return Clock()
    after_fallback = epochs[:, :1] - _FALLBACK_DATES
    fallen = ((after_fallback > -DAY) & (after_fallback < DAY)).any(axis=1)
    fallen &= np.append(lengths(between(epochs)), 0) > _YEAR
    suspect = fallen | _alternating(sources, activity, epochs, fallen)
    if not suspect.any():
        return Clock()
    witnessed = _witnessed(sources, epochs[suspect])
    trusted = activity.where(~contains(epochs[suspect], activity.first))
    clock = Clock()
    for epoch, is_fallen in zip(epochs[suspect], fallen[suspect], strict=True):
        own = activity.where(contains(epoch[None], activity.first))
        same_lanes = trusted.where(np.isin(trusted.lane, own.lane))
        offsets = _steady_offsets(witnessed[contains(epoch[None], witnessed[:, 0])], own, same_lanes)
        if not offsets and not is_fallen:
            continue
        how = "from the records between which they stand"
        if not offsets:
            offsets, how = _fitting_gap(epoch, same_lanes), "into the one gap that they fit"
        count, lanes = (
            int(own.count.sum()),
            sorted(map(overview.recorded_lanes.label, np.unique(own.lane).tolist())),
        )
        found = f"The clock was reset to {stamp(epoch[0])} for {count:,} records (lanes {', '.join(lanes)})."
        if offsets and policy == "retime":
            starts = " and ".join(stamp(epoch[0] + offset) for offset in offsets)
            text = f"{found} They were re-timed {how}, and start at {starts}."
            text += _restart(epoch[0] + offsets[0], same_lanes)
            clock.faults.append(
                Fault("clock reset", count, "re-timed", text, Caveat.warning("clock_reset", text))
            )
        else:
            lost = (
                union([epoch + offset for offset in offsets])
                if offsets
                else _period(own, same_lanes, trusted)
            )
            clock.lost, offsets = union(clock.lost, lost), []
            clock.faults.append(_left_out(found, count, lost))
        clock.epochs = union(clock.epochs, epoch)
        clock.offsets.append(offsets)
    return clock


def _restart(start: float, same_lanes: LaneActivity) -> str:
    """Mention a gap before the reset that is too short to be found as an outage."""
    gap = start - same_lanes.last[same_lanes.last <= start].max(initial=-np.inf)
    if not _SHORT_RESTART < gap < CELL:
        return ""
    return f" Before that, these lanes have no records for {lasting(gap)}, which count as recorded."


def _left_out(found: str, count: int, lost: Intervals) -> Fault:
    period = "their period"
    if len(lost):
        period = f"all lanes' records from {stamp(lost[0, 0])} ({lasting(lengths(lost).sum())})"
    text = (
        f"{found} They were not re-timed, and are left out together with {period}. "
        "If their dates are right, set `reset_clock: keep`."
    )
    return Fault(
        "clock reset", count, "left out with their period", text, Caveat.warning("clock_reset", text)
    )


def _alternating(
    sources: Sequence[Source], activity: LaneActivity, epochs: Intervals, fallen: Flags
) -> Flags:
    """Of two epochs that alternate in a file, mark the one near a fallback date, or else the smaller."""
    changes: Counter[tuple[int, int]] = Counter()
    for source in sources:
        for batch in source.stamps():
            epoch = np.searchsorted(epochs[:, 0], batch.time, side="right") - 1
            pairs = np.sort(np.column_stack([epoch[:-1], epoch[1:]])[epoch[:-1] != epoch[1:]])
            distinct, counts = np.unique(pairs, axis=0, return_counts=True)
            changes.update(dict(zip(map(tuple, distinct.tolist()), counts.tolist(), strict=True)))

    def trust(index: int) -> tuple[bool, int, int]:
        own = activity.where(contains(epochs[index][None], activity.first))
        far = np.abs(epochs[index, 0] - _FALLBACK_DATES).min() > _YEAR
        return bool(far), len(np.unique(own.lane)), int(own.count.sum())

    suspect = np.zeros(len(epochs), bool)
    for pair, count in changes.items():
        if count >= _LEAST_ALTERNATIONS and not fallen[list(pair)].any():
            suspect[min(pair, key=trust)] = True
    return suspect


def _neighbours(time: Floats, trusted: Flags) -> tuple[Floats, Floats]:
    """Give the times of the trusted records before and after each record; NaN if there is none."""
    times, passed = np.concatenate([[np.nan], time[trusted], [np.nan]]), np.cumsum(trusted)
    return times[passed], times[passed + 1]


def _witnessed(sources: Sequence[Source], epochs: Intervals) -> Floats:
    """Give rows of a suspect time, and the least and the greatest offset that its neighbours allow.

    At a file's end the neighbour is in the file that goes on from there, so that a cut loses no witness.
    """
    pieces = []
    for source in sources:
        for batch in source.stamps():
            suspect = contains(epochs, batch.time)
            if not suspect.all():
                before, after = (side[suspect] for side in _neighbours(batch.time, ~suspect))
                pieces.append((*batch.time[~suspect][[0, -1]], batch.time[suspect], before, after))
    firsts, lasts = (np.array([piece[end] for piece in pieces]) for end in (0, 1))
    rows = [np.zeros((0, 3))]
    for index, (first, last, time, before, after) in enumerate(pieces):
        others = np.arange(len(pieces)) != index
        before[np.isnan(before)] = lasts[others & (lasts <= first)].max(initial=-np.inf)
        after[np.isnan(after)] = firsts[others & (firsts >= last)].min(initial=np.inf)
        close = np.abs(after - before) <= _WITNESS
        rows.append(np.column_stack([time, before - time, after - time])[close])
    return np.concatenate(rows)


def _best_offset(witnessed: Floats) -> float:
    """Give the median of all bounds in whole seconds: it is the offset that is, in sum, least outside them.

    Each time stamp counts once, with its narrowest bounds, so that overlapping files do not tip the balance.
    """
    time, least, greatest = witnessed[np.argsort(witnessed[:, 0])].T
    starts = np.flatnonzero(np.diff(time, prepend=-np.inf))
    bounds = [np.maximum.reduceat(least, starts), np.minimum.reduceat(greatest, starts)]
    return float(np.floor(np.median(bounds) + 0.5))


def _steady_offsets(witnessed: Floats, own: LaneActivity, same_lanes: LaneActivity) -> list[float]:
    """Find the offsets, one per reset, on which the witnesses agree and that put no records on others."""
    if len(witnessed) < max(_LEAST_WITNESSES, min(_ENOUGH_WITNESSES, own.count.sum() / 2)):
        return []
    middle = witnessed[:, 1:].mean(axis=1)
    order = np.argsort(middle)
    offsets, agreeing = [], 0
    for group in np.split(witnessed[order], np.flatnonzero(np.diff(middle[order]) > _WITNESS) + 1):
        offset = _best_offset(group)
        near = np.abs(group[:, 1:].mean(axis=1) - offset) <= _WITNESS / 2
        covered = np.array([[group[:, 0].min() + offset + MINUTE, group[:, 0].max() + offset - MINUTE]])
        agreed = near.sum() >= max(_LEAST_WITNESSES, _AGREEMENT * len(group))
        if agreed and same_lanes.inside(covered)[0] <= _MOST_COLLISIONS * len(group):
            offsets.append(offset)
            agreeing += len(group)
    return offsets if agreeing >= _AGREEMENT * len(witnessed) else []


def _fitting_gap(epoch: Floats, same_lanes: LaneActivity) -> list[float]:
    """Find the offset into the only gap of its lanes' other records that the epoch just fills."""
    gaps, length = between(same_lanes.busy()), epoch[1] - epoch[0]
    slack = lengths(gaps) - length
    fits = (slack > -1) & (slack <= max(_WITNESS, _SLACK * length))
    if length < CELL or fits.sum() != 1:
        return []
    return [float(np.round(gaps[fits][0, 0] + slack[fits][0] / 2 - epoch[0]))]


def _period(own: LaneActivity, same_lanes: LaneActivity, trusted: LaneActivity) -> Intervals:
    """Find the gap in the epoch's lanes during which the other lanes recorded most.

    If no other lane went on, the gap is one of the whole station, and is found with the other outages.
    """
    start, end = trusted.first.min(), trusted.last.max() + 1e-3
    edges = np.concatenate([[start], same_lanes.busy(1e-3).ravel(), [end]])
    gaps = edges.reshape(-1, 2)
    long = lengths(gaps) >= max(CELL, (own.last.max() - own.first.min()) / 2)
    long[[0, -1]] |= lengths(gaps)[[0, -1]] >= MINUTE
    others = trusted.where(~np.isin(trusted.lane, own.lane))
    meanwhile = np.where(long, others.inside(gaps), 0)
    return gaps[[meanwhile.argmax()]] if meanwhile.any() and own.count.sum() >= _LEAST_RECORDS else union([])
