"""A site's records lose vehicles in ways that a fleet cannot: by being unreadable, or through their lane."""

from pathlib import Path

from spanlife.traffic.dropped_damage import KeptWeights, Loss
from spanlife.traffic.faults import some
from spanlife.traffic.records.selection import Selection


def record_losses(selection: Selection, kept: KeptWeights) -> list[Loss]:
    losses = []
    logs = sorted(selection.logs, key=lambda log: log.file)
    if unreadable := sum(log.rejected for log in logs):
        heavy = sum(log.heavy_rejected for log in logs)
        places = [
            f"{cause} in {Path(log.file).name}, {place}"
            for log in logs
            for cause, (_, place) in log.unreadable.items()
        ]
        damage = kept.of_heavy(heavy) + kept.damage * (unreadable - heavy) / (selection.records - unreadable)
        what = f"{unreadable:,} of {selection.records:,} records cannot be read ({some(places, 3)})."
        losses.append(Loss("unreadable_records", damage, what, "Mend them, or export the file again."))
    if strays := int(selection.stray_weights.counts.sum()):
        what = f"{strays:,} records are left out, since their lane or direction seems corrupt."
        cure = "The table of faults names those lanes, and `lanes` can keep them."
        losses.append(Loss("stray_lanes", kept.of_removed(selection.stray_weights), what, cure))
    if omitted := int(selection.omitted_weights.counts.sum()):
        what = f"`lanes` leaves out {omitted:,} records beside the lanes that it keeps."
        cure = "If those vehicles cross this bridge, give their lanes a number in `lanes`."
        losses.append(Loss("lanes_left_out", kept.of_removed(selection.omitted_weights), what, cure))
    return losses
