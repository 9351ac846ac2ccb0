"""Lists the values that a detail's calculation was given, and those that it took by default."""

from collections.abc import Iterator, Mapping
from typing import Any

from spanlife.bridge.settings import BridgeOptions, SurfaceOptions, WeldOptions
from spanlife.core.settings import Settings
from spanlife.damage.settings import ServiceOptions
from spanlife.deck.settings import Deck

#: These keys enter no calculation, or have their own place on the sheet.
_NOT_LISTED = frozenset({"details", "deck", "note", "assumed", "accept", "traffic", "curves", "compare"})


def given_values(bridge: Mapping[str, Any], detail: Mapping[str, Any]) -> list[tuple[str, str]]:
    """Keys and values as config.yaml has them. For a deck's steel, `detail` is the deck."""
    unused = _NOT_LISTED | ({"adtt", *BridgeOptions.model_fields} if "measured" in detail else set())
    return [(key, _written(value)) for key, value in {**bridge, **detail}.items() if key not in unused]


def default_values(bridge: Mapping[str, Any], detail: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    """The settings that bear on the detail and were left out."""
    groups: list[type[Settings]] = [ServiceOptions]
    groups += [BridgeOptions] * ("measured" not in detail) + [SurfaceOptions] * (
        "influence_surface" in detail
    )
    groups += [WeldOptions] * ("curves" in detail)
    for group in groups:
        for key, setting in group.model_fields.items():
            if key not in bridge and key not in detail and setting.default not in (None, []):
                yield key, _written(setting.default)
    if "girders" in detail:
        yield from _unset(Deck.parse(detail))


def _unset(group: Settings, place: str = "") -> Iterator[tuple[str, str]]:
    for key, value in group:
        if isinstance(value, Settings):
            yield from _unset(value, f"{place}{key}.")
        elif key not in group.model_fields_set and value not in (None, []):
            yield place + key, _written(value)


def _written(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{key}: {_written(member)}" for key, member in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_written, value)) + "]"
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:.10g}" if isinstance(value, float) else str(value)
