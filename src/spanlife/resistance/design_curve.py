"""What the resistance stage hands on: an S-N curve, where it comes from, and how far it can be trusted."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, Self

from spanlife.core.caveat import Caveat
from spanlife.resistance.curve import CurveDraws, SNCurve

Status = Literal["ok", "weak", "unfit"]


@dataclass(frozen=True)
class DesignCurve:
    """`name` is the one that a detail's `curves` use. `curve` is None where the fit is unfit.

    The other fields are for fitted curves: a catalogue's or a user's is `DesignCurve(name, curve)`.
    """

    name: str
    curve: SNCurve | None
    dataset: str | None = None
    #: For "dataset/recommended" this is the method that was chosen, or None if none gave a curve.
    method: str | None = None
    status: Status = "ok"
    #: The fit's own account of its status: why it is unfit, or what is weak.
    message: str = ""
    draws: CurveDraws | None = None
    #: What bears on any life from this curve. The resistance stage has reported these already.
    caveats: tuple[Caveat, ...] = ()
    #: The draws are worth this share of as many independent ones. It is below 1 for those of a Markov chain.
    independent_share: float = 1.0

    def to_dict(self) -> dict[str, Any]:
        return vars(self) | {
            "curve": self.curve and self.curve.to_dict(),
            "draws": self.draws and vars(self.draws),
            "caveats": [caveat.to_dict() for caveat in self.caveats],
        }

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> Self:
        parts: dict[str, Any] = {
            "curve": stored["curve"] and SNCurve.from_dict(stored["curve"]),
            "draws": stored["draws"] and CurveDraws(**stored["draws"]),
            "caveats": tuple(Caveat.from_dict(caveat) for caveat in stored["caveats"]),
        }
        return cls(**{**stored, **parts})
