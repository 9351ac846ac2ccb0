"""The codes' fatigue load models. The figures are from secondary sources, not the standards' own text."""

from dataclasses import dataclass

from spanlife.traffic.vehicles import Vehicles


@dataclass(frozen=True)
class Lorry:
    """Axle loads in kN, front first; spacings in m; `share` of the model's passages, 0 to 1."""

    name: str
    loads: tuple[float, ...]
    spacings: tuple[float, ...]
    share: float = 1.0


@dataclass(frozen=True)
class LoadModel:
    """Lorries that cross one at a time. `impact` is not included in their loads."""

    title: str
    lorries: tuple[Lorry, ...]
    allowance: float = 0.0
    #: kN/m² around the vehicle's footprint (length, width in m).
    distributed_load: float = 0.0
    footprint: tuple[float, float] = (0.0, 0.0)
    #: The share of the load that the code's fatigue check takes (NBR 6118's ψ1,fad).
    fatigue_factor: float = 1.0

    def impact(self, span: float) -> float:
        """Give the code's dynamic factor on a span in m."""
        return 1 + self.allowance

    def vehicles(self) -> Vehicles:
        """Give each lorry once, alone in lane 1, without impact."""
        return Vehicles.from_lists(
            [lorry.loads for lorry in self.lorries],
            [lorry.spacings for lorry in self.lorries],
            classes=[lorry.name for lorry in self.lorries],
        )


class _Brazilian(LoadModel):
    def impact(self, span: float) -> float:
        """Give NBR 7188's vertical impact coefficient."""
        return 1.35 if span < 10 else 1 + 1.06 * 20 / (span + 50)


_FLM4_LORRIES = (
    ((70, 130), (4.5,)),
    ((70, 120, 120), (4.2, 1.3)),
    ((70, 150, 90, 90, 90), (3.2, 5.2, 1.3, 1.3)),
    ((70, 140, 90, 90), (3.4, 6.0, 1.8)),
    ((70, 130, 90, 80, 80), (4.8, 3.6, 4.4, 1.3)),
)


def _flm4(traffic: str, percent: tuple[int, ...]) -> LoadModel:
    lorries = tuple(
        Lorry(f"lorry {i + 1}", loads, spacings, percent[i] / 100)
        for i, (loads, spacings) in enumerate(_FLM4_LORRIES)
    )
    return LoadModel(f"EN 1991-2 FLM4, {traffic} traffic", lorries)


FLM3 = LoadModel("EN 1991-2 FLM3", (Lorry("FLM3", (120, 120, 120, 120), (1.2, 6.0, 1.2)),))
AASHTO = LoadModel("AASHTO fatigue truck", (Lorry("AASHTO", (35, 145, 145), (4.3, 9.0)),), allowance=0.15)
TB450 = _Brazilian(
    "NBR 7188 TB-450",
    (Lorry("TB-450", (150, 150, 150), (1.5, 1.5)),),
    distributed_load=5.0,
    footprint=(6.0, 3.0),
    fatigue_factor=0.5,
)
LOAD_MODELS = {
    "flm3": FLM3,
    "flm4_long": _flm4("long-distance", (20, 5, 50, 15, 10)),
    "flm4_medium": _flm4("medium-distance", (40, 10, 30, 15, 5)),
    "flm4_local": _flm4("local", (80, 5, 5, 5, 5)),
    "aashto": AASHTO,
    "tb450": TB450,
}
