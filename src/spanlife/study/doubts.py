"""The doubts that a study's settings raise by themselves, before any input file is read."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

from spanlife.bridge.settings import DetailOptions
from spanlife.core.caveat import Caveat
from spanlife.core.plausible import implausible_values
from spanlife.core.settings import Settings
from spanlife.files.yaml_commas import TightList
from spanlife.resistance.catalogue import unconfirmed_values
from spanlife.study.config import Bridge

#: A continuous beam lifts off its bearings if a span is much shorter than its neighbour, so few are built so.
LARGEST_SPAN_RATIO = 3.5
#: A bridge's settings that act only through its traffic.
TRAFFIC_KEYS = ("adtt", "dynamic_factor", "counting", "presence", "reversed_lanes")
#: A detail's settings that act only in a crossing. Whether it is welded matters to its inspections too.
CROSSING_KEYS = tuple(key for key in DetailOptions.model_fields if key not in ("welded", "tension_from"))


def bridge_doubts(name: str, bridge: Bridge, typed: Mapping[str, Any] | None = None) -> Iterator[Caveat]:
    """The doubts on a bridge's settings and on its details'. `typed` is its entry as the YAML gave it."""
    doubts = [*implausible_values(bridge, leaving_out=["details"])]
    doubts += _span_doubts(bridge.spans, (typed or {}).get("spans"))
    if bridge.details and not bridge.is_crossed:
        doubts += _unused(bridge, TRAFFIC_KEYS, "every detail is measured, and the record is taken as it is")
    yield from (doubt.about(bridge=name) for doubt in doubts)
    for detail_name, detail in bridge.details.items():
        doubts = [*implausible_values(detail), *_unconfirmed_curves(detail.curves)]
        if not detail.is_crossed:
            doubts += _unused(detail, CROSSING_KEYS, "the detail is measured")
        yield from (doubt.about(bridge=name, detail=detail_name) for doubt in doubts)


def _unused(entry: Settings, keys: Iterable[str], reason: str) -> Iterator[Caveat]:
    for key in keys:
        if getattr(entry, key) not in (None, type(entry).model_fields[key].default):
            yield Caveat.doubt("unused_setting", f"`{key}` has no effect, since {reason}. Remove it.")


def _unconfirmed_curves(curves: Sequence[str]) -> Iterator[Caveat]:
    for name in curves:
        if values := unconfirmed_values(name):
            text = f"These values of the curve were not confirmed in a source: {values}. Check your edition."
            yield Caveat.warning("unconfirmed_curve", text).about(curve=name)


def _span_doubts(spans: Sequence[float], typed: Any) -> Iterator[Caveat]:
    uneven = any(max(pair) > LARGEST_SPAN_RATIO * min(pair) for pair in pairwise(spans))
    if isinstance(typed, TightList):
        cause = f"`spans: {typed.typed}` is read as {len(spans)} spans."
        cure = "Write a decimal with a point, as in 24.5, and put a space after the comma between two spans."
    elif uneven:
        cause = f"`spans` has a span over {LARGEST_SPAN_RATIO:g} times as long as its neighbour."
        cure = "If one number was meant, write it with a decimal point, as in 24.5."
    else:
        return
    beam = " + ".join(f"{span:g}" for span in spans)
    yield Caveat.doubt("spans_split", f"{cause} The bridge is taken as a continuous beam of {beam} m. {cure}")
