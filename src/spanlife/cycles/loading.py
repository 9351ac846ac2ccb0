"""What the crossing of one detail leaves for the damage stage, in the unit of its load effect."""

from dataclasses import asdict, dataclass
from typing import Any, Self

from spanlife.cycles.spectrum import Spectrum

#: The exact way of counting, against which the simplifications are measured.
EXACT = "together/rainflow"


@dataclass(frozen=True)
class ModelEffect:
    """One average passage of a load model through `lane` (None if all lanes are alike), impact included."""

    title: str
    lane: int | None
    spectrum: Spectrum


@dataclass(frozen=True)
class Effects:
    """Compressed spectra. The keys of `countings` are ``presence/counting``; `governing` is one of them."""

    governing: str
    countings: dict[str, Spectrum]
    #: With the vehicles crossing one at a time, counted by rainflow.
    classes: dict[str, Spectrum]
    class_vehicles: dict[str, int]
    models: dict[str, ModelEffect]
    #: Sentences that must accompany any life from this crossing.
    caveats: list[str]

    @property
    def spectrum(self) -> Spectrum:
        return self.countings[self.governing]

    def to_dict(self) -> dict[str, Any]:
        return asdict(self) | {"spectrum": vars(self.spectrum)}

    @classmethod
    def from_dict(cls, stored: dict[str, Any]) -> Self:
        return cls(
            governing=stored["governing"],
            countings={name: Spectrum(**entry) for name, entry in stored["countings"].items()},
            classes={name: Spectrum(**entry) for name, entry in stored["classes"].items()},
            class_vehicles=stored["class_vehicles"],
            models={
                name: ModelEffect(entry["title"], entry["lane"], Spectrum(**entry["spectrum"]))
                for name, entry in stored["models"].items()
            },
            caveats=stored["caveats"],
        )
