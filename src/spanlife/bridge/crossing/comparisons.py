"""Beside its loading, a crossing finds the spectra of other countings, of classes and of load models."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any, Self

from spanlife.bridge.settings import BridgeOptions
from spanlife.cycles.by_weight import CyclesByWeight
from spanlife.cycles.spectrum import Spectrum

#: The ways of counting are named ``presence/counting``. These are the most exact with and without times.
EXACT, EXACT_WITHOUT_TIMES = "together/rainflow", "one_at_a_time/rainflow"


@dataclass(frozen=True)
class ModelEffect:
    """What a load model does to a detail, with its own code's impact."""

    title: str
    #: The lane in which it loads the detail most, or None if all lanes are alike, and its largest range
    #: there.
    lane: int | None
    largest: float
    #: One average passage, if it takes the places of the traffic's trucks in their lanes and directions.
    spectrum: Spectrum


@dataclass(frozen=True)
class Comparisons:
    """The spectra are compressed, and in the unit of the load effect. No life or verdict rests on them."""

    #: The key among `countings` of the way of counting that gave the loading.
    governing: str
    countings: dict[str, Spectrum]
    #: Each class's cycles, with the vehicles crossing one at a time and counted by rainflow.
    classes: dict[str, Spectrum]
    class_vehicles: dict[str, int]
    models: dict[str, ModelEffect]
    by_weight: CyclesByWeight

    @property
    def most_exact(self) -> Spectrum:
        """The spectrum of the most exact count that the traffic allows."""
        return self.countings[EXACT if EXACT in self.countings else EXACT_WITHOUT_TIMES]

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> Self:
        return cls(
            governing=stored["governing"],
            countings={name: Spectrum(**entry) for name, entry in stored["countings"].items()},
            classes={name: Spectrum(**entry) for name, entry in stored["classes"].items()},
            class_vehicles=stored["class_vehicles"],
            by_weight=CyclesByWeight(**stored["by_weight"]),
            models={
                name: ModelEffect(
                    entry["title"], entry["lane"], entry["largest"], Spectrum(**entry["spectrum"])
                )
                for name, entry in stored["models"].items()
            },
        )


def governing_count(bridge: BridgeOptions, timed: bool) -> str:
    """The name of the way of counting that gives the life."""
    return f"{bridge.presence if timed else 'one_at_a_time'}/{bridge.counting}"
