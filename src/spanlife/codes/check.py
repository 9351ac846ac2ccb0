"""What every code's check is given, and what it gives back."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

from spanlife.bridge.crossing.load_models import model_passages
from spanlife.bridge.influence.lines import Lines
from spanlife.codes.settings import CheckedBridge, CheckedDetail
from spanlife.core.table_spec import Row
from spanlife.cycles.loading import Loading
from spanlife.cycles.spectrum import Spectrum
from spanlife.traffic.load_models import LoadModel
from spanlife.traffic.summary import TrafficSummary


@dataclass(frozen=True)
class DetailUnderTraffic:
    """A detail with its influence `lines`, the site's `traffic`, and the `loading` that this causes."""

    bridge: CheckedBridge
    detail: CheckedDetail
    lines: Lines
    traffic: TrafficSummary
    loading: Loading

    def passages(self, model: LoadModel) -> dict[int, Spectrum]:
        """The cycles in MPa of one passage in the worse direction, for each lane, used or not."""
        (by_route,) = model_passages(self.lines, self.bridge, {model.title: model}).values()
        passages = {}
        for lane in {*self.traffic.lanes, *(own for own, _ in by_route if own)}:
            ways = [cycles for (own, _), cycles in by_route.items() if own in (lane, None)]
            worse = max(ways, key=lambda cycles: cycles.largest)
            passages[lane] = Spectrum(worse.ranges * self.detail.stress_per_effect, worse.counts)
        return passages


class Factor(NamedTuple):
    """One line of a check's calculation."""

    factor: str
    value: float | None
    unit: str
    description: str


@dataclass(frozen=True)
class Check:
    """A check that could not be made has no `stress_margin`. `columns` are further cells of its row."""

    name: str
    unit: str
    value: float | None
    limit: float | None
    stress_margin: float | None
    factors: list[Factor]
    columns: Row = field(default_factory=dict)

    @classmethod
    def of_stress(
        cls, name: str, value: float, limit: float, factors: list[Factor], columns: Row | None = None
    ) -> "Check":
        """The check that a stress range in MPa stays within its limit."""
        return cls(name, "MPa", value, limit, ratio(limit, value), factors, columns or {})

    def row(self) -> Row:
        row = {"check": self.name, "value": self.value, "limit": self.limit, "unit": self.unit} | self.columns
        margin = self.stress_margin
        if margin is None:
            return row | {"passes": None}
        return row | {"utilisation": ratio(1, margin), "passes": margin >= 1, "stress_margin": margin}


def ratio(resistance: float, action: float) -> float:
    """The quotient, which is infinite where nothing acts."""
    return resistance / action if action else math.inf


def given_or(
    setting: float | None, default: float | None, symbol: str, meaning: str, unit: str = ""
) -> Factor:
    """A factor that the user may have set."""
    if setting is None:
        return Factor(symbol, default, unit, meaning)
    return Factor(symbol, setting, unit, "As given in the config.")
