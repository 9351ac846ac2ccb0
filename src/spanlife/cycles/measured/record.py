"""A record is all that is kept of one gauge's samples. Those of successive blocks or files add up."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from spanlife.core.arrays import Floats, Integers
from spanlife.cycles.measured.counting import Count
from spanlife.cycles.measured.screening import HELD_SAMPLES, Extreme, Outline, find_spikes, flat_runs
from spanlife.cycles.measured.timing import Timing, is_gap

#: No spike is removed where a step is longer than this, s: a truck could be that brief.
LONGEST_STEP_OF_A_SPIKE = 0.11
#: A leap of this many times the largest step within two records is no load.
ZEROING_STEPS = 2.0
#: The history is counted in three ways, to tell what each kind of cleaning does or would do.
COUNTED, AS_RECORDED, WITHOUT_SPIKES = "counted", "as_recorded", "without_spikes"


@dataclass(frozen=True)
class Record:
    """`start` and `end` are the times of the first and the last sample, and `step` is the usual step, in s.

    `totals` holds what simply adds up:

    - `seconds`, the recorded time without gaps; `samples`, those that are counted;
    - `gaps` and `gap_seconds`; `uneven_steps`; `held_samples`, in long runs of one value;
    - `spikes_kept` and `spikes_removed`.
    """

    start: float
    end: float
    step: float
    totals: Counter[str]
    #: The largest step between two counted samples, and the highest spike, in MPa.
    largest_step: float
    highest_spike: float
    lowest: Extreme
    highest: Extreme
    outline: Outline
    #: By way of counting. A way that gives the same as COUNTED is left out.
    counts: dict[str, Count]

    @classmethod
    def of(cls, timing: Timing, values: Floats, failed: Integers, spike_limit: float) -> Self:
        """Screen and count finite samples. Those at the places `failed` are left out, which not all are."""
        counts, as_recorded = {}, timing.stretches(values)
        if len(failed):
            timing, values = timing.without(failed), np.delete(values, failed)
        rises = np.diff(values)
        spikes, heights = find_spikes(values, rises)
        removed = spikes[heights > spike_limit] if timing.step <= LONGEST_STEP_OF_A_SPIKE else spikes[:0]
        if len(removed) < len(spikes):
            counts[WITHOUT_SPIKES] = Count.of(timing.without(spikes).stretches(np.delete(values, spikes)))
        if len(removed):
            timing, values = timing.without(removed), np.delete(values, removed)
            rises = np.diff(values)
        if len(removed) or len(failed):
            counts[AS_RECORDED] = Count.of(as_recorded)
        counts[COUNTED] = Count.of(timing.stretches(values))
        rises[timing.gaps] = 0.0
        starts, lengths = flat_runs(rises)
        totals: dict[str, Any] = {
            "seconds": timing.seconds,
            "samples": len(values),
            "gaps": len(timing.gaps),
            "gap_seconds": timing.gap_seconds,
            "uneven_steps": timing.uneven_steps,
            "held_samples": int(lengths[lengths >= HELD_SAMPLES].sum()),
            "spikes_kept": len(spikes) - len(removed),
            "spikes_removed": len(removed),
        }
        outline = Outline.of(values, totals["seconds"])
        return cls(
            float(timing.times[0]),
            float(timing.times[-1]),
            timing.step,
            Counter(totals),
            float(max(rises.max(initial=0), -rises.min(initial=0))),
            float(heights.max(initial=0)),
            Extreme.of(outline.lows.min(), values[starts], lengths),
            Extreme.of(outline.highs.max(), values[starts], lengths),
            outline,
            counts,
        )

    def count(self, way: str = COUNTED) -> Count:
        return self.counts.get(way, self.counts[COUNTED])

    def followed_by(self, later: Self, zeroed: bool = False) -> Self:
        """Both records as one. A gap lies between them if their times say so, or if `zeroed`."""
        elapsed, step = later.start - self.end, max(self.step, later.step)
        gap = zeroed or bool(is_gap(elapsed, step))
        totals = self.totals.copy()
        totals.update({"gaps": 1, "gap_seconds": abs(elapsed)} if gap else {"seconds": elapsed - self.step})
        outline = self.outline.followed_by(later.outline, max(totals["seconds"], self.outline.starts[-1]))
        totals.update(later.totals)
        return type(self)(
            self.start,
            later.end,
            self.step or later.step,
            totals,
            max(self.largest_step, later.largest_step),
            max(self.highest_spike, later.highest_spike),
            self.lowest.beside(later.lowest, -1),
            self.highest.beside(later.highest, 1),
            outline,
            {way: self.count(way).followed_by(later.count(way), gap) for way in self.counts | later.counts},
        )

    def leaps_to(self, later: Self) -> bool:
        """Whether `later` starts further from where this record ends than load could have taken the gauge."""
        leap = abs(later.count().ends[0][0] - self.count().ends[-1][-1])
        return bool(leap > ZEROING_STEPS * max(self.largest_step, later.largest_step))

    def starting_at(self, start: float) -> Self:
        return replace(self, start=start, end=start + self.end - self.start)

    def to_dict(self) -> dict[str, Any]:
        parts = {name: vars(getattr(self, name)) for name in ("lowest", "highest", "outline")}
        return vars(self) | parts | {"counts": {way: count.to_dict() for way, count in self.counts.items()}}

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> Self:
        parts = {
            "totals": Counter(stored["totals"]),
            "lowest": Extreme(**stored["lowest"]),
            "highest": Extreme(**stored["highest"]),
            "outline": Outline(**stored["outline"]),
            "counts": {way: Count.from_dict(count) for way, count in stored["counts"].items()},
        }
        return cls(**{**stored, **parts})
