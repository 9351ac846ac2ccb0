"""These doubts ask whether a bridge and its details can be what the engineer meant. None needs a crossing.

Where the traffic is not known, it is None, and the doubts that need it are left out.
"""

from collections.abc import Iterable, Mapping

from spanlife.bridge.dynamic import dynamic_caveats
from spanlife.bridge.influence.lines import DetailLines, beam_line, lines_by_lane
from spanlife.bridge.settings import BridgeOptions, DetailOptions, locate_section
from spanlife.core.caveat import Caveat
from spanlife.cycles.compression import COMPRESSION_COUNTS
from spanlife.traffic.summary import TrafficSummary

#: A moment's line whose peak is below this part of a simple span's is beside an end support.
#: Even a point of contraflexure reaches three times as much.
NEARLY_ZERO = 0.1
#: On a span longer than this (m), a moment at 1 m or less is more likely a fraction of the span.
SHORT_SPAN = 4.0
#: A share this small, of the lane with the most trucks, is more likely a percentage taken twice.
TINY_SHARE = 0.01


def bridge_doubts(bridge: BridgeOptions, traffic: TrafficSummary | None) -> list[Caveat]:
    """Judge how the traffic is set to cross a bridge."""
    caveats = dynamic_caveats(bridge)
    if "dynamic_factor" not in bridge.model_fields_set:
        text = (
            "No `dynamic_factor` is given, so the axle loads act without impact, and 20% more load would "
            "about halve the life. Give a number or almeida; give 1.0 if the loads include their impact."
        )
        caveats.append(Caveat.doubt("no_dynamic_factor", text))
    if traffic is None or not traffic.lanes:
        return caveats
    if unknown := sorted(set(bridge.reversed_lanes or []) - set(traffic.lanes)):
        text = (
            f"`reversed_lanes` has no effect on lane {_listed(unknown)}, since the traffic is in lane "
            f"{_listed(traffic.lanes)}. Number the lanes from 1 across the deck."
        )
        caveats.append(Caveat.doubt("unused_setting", text))
    if "presence" in bridge.model_fields_set and bridge.presence == "together" and not traffic.timed:
        text = (
            "`presence: together` has no effect, since the traffic has no exact times and speeds. Its "
            "vehicles cross one at a time. Use records that have both, or remove the setting."
        )
        caveats.append(Caveat.doubt("unused_setting", text))
    return caveats


def detail_doubts(
    bridge: BridgeOptions, detail: DetailOptions, influence: DetailLines, traffic: TrafficSummary | None
) -> list[Caveat]:
    """Judge a detail's place and lanes. The result includes the caveats of its `influence` lines."""
    peaks = {lane: line.peak for lane, line in lines_by_lane(influence.lines).items() if lane is not None}
    return [
        *influence.caveats,
        *_place_doubts(bridge, detail),
        *_compression_notes(detail),
        *lane_doubts(peaks, traffic, detail.lanes_key),
        *_share_doubts(detail.lane_shares or {}, traffic),
    ]


def lane_doubts(
    weights: Mapping[int, float], traffic: TrafficSummary | None, key: str = "lane_shares"
) -> list[Caveat]:
    """Judge the lanes that the setting `key` names. `weights` say how strongly each loads the detail."""
    if 0 in weights:
        text = (
            f"`{key}` names a lane 0, which no vehicle uses. Lanes are numbered from 1 across the deck, "
            "whatever the traffic's files call them: add 1 to each lane's number."
        )
        return [Caveat.doubt("lane_zero", text)]
    if traffic is None or not traffic.lanes:
        return []
    idle = sorted(lane for lane, weight in weights.items() if weight and lane not in traffic.lanes)
    if not idle:
        return []
    renumbered = [lane for lane in traffic.lane_traffic if set(lane.recorded_as) & set(idle)]
    if renumbered:
        numbers = ", ".join(f"{_listed(lane.recorded_as)} is {lane.number}" for lane in renumbered)
        text = (
            f"`{key}` uses the files' lane numbers, and these were renumbered: {numbers}. Use the "
            "new numbers."
        )
        return [Caveat.doubt("lanes_renumbered", text)]
    text = (
        f"`{key}` names lane {_listed(idle)}, and the traffic is in lane {_listed(traffic.lanes)} only. "
        "Check the lanes' numbers, and that the traffic is that of all the bridge's lanes."
    )
    # An empty lane beside the used ones is common, and hides little unless it would load the detail most.
    strongest = max(weights.get(lane, 0.0) for lane in traffic.lanes)
    if any(weights[lane] > strongest or (lane > 1 and lane - 1 not in weights) for lane in idle):
        return [Caveat.doubt("lane_without_traffic", text)]
    return [Caveat.note("lane_without_traffic", text)]


def _share_doubts(shares: Mapping[int, float], traffic: TrafficSummary | None) -> list[Caveat]:
    lanes = traffic.lane_traffic if traffic else ()
    busiest = max(lanes, key=lambda lane: lane.truck_share).number if lanes else 1
    if not 0 < abs(shares.get(busiest, 0.0)) <= TINY_SHARE:
        return []
    text = (
        f"`lane_shares` gives lane {busiest}, which has the most trucks, a share of only "
        f"{shares[busiest]:g}. "
        "A share of 0.5 is half of the lane's load; give 0 if the lane does not load the detail."
    )
    return [Caveat.doubt("implausible_lane_shares", text)]


def _place_doubts(bridge: BridgeOptions, detail: DetailOptions) -> list[Caveat]:
    if detail.at is None:
        return []
    if detail.file is not None:
        text = (
            f"`at: {detail.at:g}` has no effect, since the file of ordinates fixes the detail's place. "
            "Check that the file is for this place, and remove `at`."
        )
        return [Caveat.doubt("unused_setting", text)]
    if detail.effect != "moment":
        return []
    span = bridge.spans[locate_section(bridge.spans, "moment", detail.at)[0]]
    part = beam_line(bridge.spans, "moment", detail.at).peak / (span / 4)
    if part >= NEARLY_ZERO and not (detail.at <= 1 and span > SHORT_SPAN):
        return []
    text = (
        f"`at: {detail.at:g}` is beside an end support, where the moment is only {part:.0%} of that at "
        f"midspan. Give `at` in metres from the left end, not as a fraction of the span of {span:g} m."
    )
    return [Caveat.doubt("effect_nearly_zero", text)]


def _compression_notes(detail: DetailOptions) -> list[Caveat]:
    if detail.permanent_stress is None:
        return []
    text = (
        f"The detail is not welded, so its ranges count {COMPRESSION_COUNTS:.0%} of their compressive part, "
        "about "
        f"a permanent stress of {detail.permanent_stress:g} MPa. The tables show these reduced ranges."
    )
    return [Caveat.note("compression_reduced", text)]


def _listed(lanes: Iterable[int]) -> str:
    return " and ".join(map(str, lanes))
