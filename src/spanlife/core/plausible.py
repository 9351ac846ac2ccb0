"""The range in which a physical setting lies in real practice. A value outside it is a doubt.

A setting declares its range beside its type, and a mark on a list or mapping holds for each number in it:

>>> class Beam(Settings):
...     spans: Annotated[list[float], Plausible(2, 500, "m", "Give it in metres.")]
>>> [doubt.text for doubt in implausible_values(Beam(spans=[24, 2400]))]
['`spans` is 2,400 m, outside the usual 2 to 500 m. Give it in metres.']
"""

from collections.abc import Container, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any, get_args, get_origin

from pydantic.fields import FieldInfo

from spanlife.core.caveat import Caveat
from spanlife.core.settings import Settings


@dataclass(frozen=True)
class Plausible:
    """The range includes its ends. `hint` is a sentence that names the likely slip and its cure."""

    low: float
    high: float
    unit: str = ""
    hint: str = ""
    #: Whether exactly 0 is sound too, as it is for a share that is switched off.
    or_zero: bool = False

    def holds(self, value: float) -> bool:
        return self.low <= value <= self.high or (self.or_zero and value == 0)

    def __str__(self) -> str:
        return f"{_written(self.low)} to {_written(self.high, self.unit)}"

    def doubt(self, key: str, value: float, place: str = "") -> Caveat:
        """The doubt on `value`. `place` is the way from the config's entry to the key, such as ``deck.``."""
        return Caveat.doubt(
            f"implausible_{key}",
            f"`{place}{key}` is {_written(value, self.unit)}, outside the usual {self}. "
            f"{self.hint or 'Check its unit and its decimal point.'}",
        )


@dataclass(frozen=True)
class NotPhysical:
    """Marks a number that measures nothing, such as a seed, a row's number or a count of draws."""


def implausible_values(
    settings: Settings, place: str = "", leaving_out: Container[str] = ()
) -> Iterator[Caveat]:
    """One doubt for each given setting, here or in a group below, that has a number outside its range.

    The keys `leaving_out` hold entries that are judged by themselves.
    """
    for key, field in type(settings).model_fields.items():
        if key not in settings.model_fields_set or key in leaving_out:
            continue
        values = list(_members(getattr(settings, key)))
        for group in (value for value in values if isinstance(value, Settings)):
            yield from implausible_values(group, f"{place}{key}.")
        if isinstance(mark := mark_of(field), Plausible):
            numbers = [value for value in values if isinstance(value, int | float)]
            if outside := [number for number in numbers if not mark.holds(number)]:
                yield mark.doubt(key, outside[0], place)


@cache
def mark_of(field: FieldInfo) -> Plausible | NotPhysical | None:
    """A setting's mark, wherever in its annotation it stands."""
    notes = [*field.metadata, *_annotated_notes(field.annotation)]
    return next((note for note in notes if isinstance(note, Plausible | NotPhysical)), None)


def _annotated_notes(annotation: Any) -> Iterator[Any]:
    """The notes on a type and on its members. Those on a mapping's keys say nothing of its values."""
    members = get_args(annotation)
    if get_origin(annotation) is Annotated:
        yield from members[1:]
        members = members[:1]
    for member in members[-1:] if get_origin(annotation) is dict else members:
        yield from _annotated_notes(member)


def _members(value: Any) -> Iterator[Any]:
    if isinstance(value, Mapping | list | tuple):
        for member in value.values() if isinstance(value, Mapping) else value:
            yield from _members(member)
    else:
        yield value


def _written(number: float, unit: str = "") -> str:
    return f"{number:,.10g} {unit}".rstrip()
