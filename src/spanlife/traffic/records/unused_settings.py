"""A setting that has no effect on a site's records is probably not what the user meant."""

from spanlife.core.caveat import Caveat
from spanlife.traffic.records import recorded_days
from spanlife.traffic.records.selection import Selection
from spanlife.traffic.settings import Period


def unused_settings(selection: Selection) -> list[Caveat]:
    """Doubt the settings that none of the files has a use for."""
    logs = [log for log in selection.logs if log.records] or selection.logs
    reasons = {
        name: why for name, why in logs[0].unused.items() if all(name in log.unused for log in logs[1:])
    }
    options = selection.options
    for station in logs[0].stations_missed:
        if all(station in log.stations_missed for log in logs):
            reasons[f"station: {station}"] = "no file has that station"
    if not selection.dated:
        for name in ("outage_hours", "leave_out", "reset_clock"):
            if name in options.model_fields_set and getattr(options, name):
                reasons[name] = "the records have no times"
    elif idle := [period for period in options.leave_out if not _touches_records(selection, period)]:
        reasons["leave_out"] = f"{idle[0].start} to {idle[0].end} lies outside the records"
    return [
        Caveat.doubt("unused_setting", f"`{name}` has no effect, since {why}. Correct it, or remove it.")
        for name, why in reasons.items()
    ]


def _touches_records(selection: Selection, period: Period) -> bool:
    start, end = recorded_days.as_intervals([period])[0]
    activity = selection.overview.activity
    return bool(start <= activity.last.max() and end > activity.first.min())
