"""The time in service that a gauge's record stands for."""

from spanlife.core.caveat import Caveat
from spanlife.core.units import DAYS_PER_WEEK
from spanlife.cycles.measured.faults import TOLERATED_LOSS, duration, stuck_seconds
from spanlife.cycles.measured.record import Record
from spanlife.cycles.measured.units import SECONDS_PER_DAY, SECONDS_PER_HOUR

#: A week may lack this share of its time, as when a logger pauses to start each new file.
SHORTFALL = 0.005
#: A triggered record has this many unbroken stretches or more, and they are shorter than this on average, s.
FEWEST_EVENTS, LONGEST_EVENT = 10, SECONDS_PER_HOUR / 4


def service_days(record: Record, logged_seconds: float, days: float | None) -> tuple[float, list[Caveat]]:
    """The days that the record's damage is divided by, and what must be said of them.

    The logger ran for `logged_seconds`. A gauge that worked for part of them gets that part of `days`.
    """
    working = record.totals["seconds"] - stuck_seconds(record)
    if days is None:
        return working / SECONDS_PER_DAY, _without_days(record, working)
    caveats, share = (
        _with_days(record, logged_seconds, days),
        working / logged_seconds if logged_seconds else 1,
    )
    if share > 1 - SHORTFALL:
        return days, caveats
    text = (
        f"The gauge worked for {share:.0%} of the record, so it stands for {share * days:.3g} of its "
        f"{days:g} `days`."
    )
    return share * days, [*caveats, Caveat.warning("days_reduced", text)]


def _is_triggered(record: Record) -> bool:
    events = record.totals["gaps"] + 1
    return events >= FEWEST_EVENTS and record.totals["seconds"] / events < LONGEST_EVENT


def _without_days(record: Record, working: float) -> list[Caveat]:
    cure = "Set `days` to the time in service whose traffic it holds."
    if (
        min(working, abs(record.end - record.start) + record.step)
        < (1 - SHORTFALL) * DAYS_PER_WEEK * SECONDS_PER_DAY
    ):
        text = f"The record covers {duration(working)}, less than a week, and says little of a year. {cure}"
        return [Caveat.doubt("short_record", text)]
    if _is_triggered(record):
        text = (
            "The record looks like triggered events, and is taken as if they followed each other without "
            f"pause. {cure}"
        )
        return [Caveat.warning("triggered_record", text)]
    return []


def _with_days(record: Record, logged_seconds: float, days: float) -> list[Caveat]:
    """A short record may stand for a week, and events for the time from the first to the last."""
    shown = max(logged_seconds, abs(record.end - record.start) * _is_triggered(record)) / SECONDS_PER_DAY
    if days <= shown * (1 + TOLERATED_LOSS):
        return []
    text = (
        f"`days` is {days:g}, and the record covers {duration(shown * SECONDS_PER_DAY)}. Its damage is taken "
        f"as all that {days:g} days do, which holds only if it has every truck of that time."
    )
    if shown > 1 - SHORTFALL and days > DAYS_PER_WEEK:
        return [Caveat.doubt("days_differ", f"{text} Remove `days` if the logger ran without pause.")]
    return [Caveat.warning("days_above_record", text)]
