"""The jobs that assess the details and decks of the config's bridges."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from spanlife.core.settings import Settings
from spanlife.resistance.curve_names import RECOMMENDED, fitted_name
from spanlife.results.layout import slug
from spanlife.study.config import Bridge, Detail
from spanlife.study.jobs.plan import Job, Plan, SettingsOf, Wildcards, fixed_curves, given
from spanlife.study.loading import Study

#: A reliability index is computed without these, so they do not rerun it.
PARTIAL_FACTORS = ("load_factor", "strength_factor")


class BridgeJobs:
    def __init__(self, plan: Plan) -> None:
        self._plan, self._study, self._bridges = plan, plan.study, plan.config.bridges

    def each(self) -> list[Job]:
        return [self._plan.wildcards(bridge=name) for name in self._bridges]

    def crossings(self) -> list[Job]:
        """One job for each detail and each traffic that crosses its bridge."""
        return [
            self._plan.wildcards(bridge=name, traffic=traffic, detail=detail)
            for name, bridge in self._bridges.items()
            for traffic in self._study.traffic_of(name)
            for detail in bridge.details
        ]

    def decks(self) -> list[Job]:
        """One job for each deck and each traffic that crosses it."""
        return [
            self._plan.wildcards(bridge=name, traffic=traffic)
            for name, bridge in self._bridges.items()
            for traffic in self._study.traffic_of(name)
            if bridge.deck is not None
        ]

    def settings(self, *groups: type[Settings] | str, without: Iterable[str] = ()) -> SettingsOf:
        return lambda w: given(self.bridge(w), *groups, without=without)

    def detail_settings(self, *groups: type[Settings] | str) -> SettingsOf:
        return lambda w: given(self.detail(w), *groups)

    def fixed_curves(self, w: Wildcards) -> dict[str, Any]:
        return fixed_curves(self._study, self.detail(w).curves)

    def reliability(self, w: Wildcards) -> dict[str, Any]:
        return {"reliability": self._study.reliability_of(self._plan.name(w.bridge))}

    def deck_geometry(self, w: Wildcards) -> dict[str, Any]:
        """The deck without its steel, which a crossing does not need."""
        deck = self.bridge(w).deck
        return {"deck": deck and deck.crossing_settings()}

    def influence_file(self, w: Wildcards) -> list[Path]:
        owner = ("bridges", self._plan.name(w.bridge), "details", self._plan.name(w.detail))
        return self._study.files.get(owner, [])

    def variables_file(self, w: Wildcards) -> list[Path]:
        return self._study.files.get(("bridges", self._plan.name(w.bridge)), [])

    def datasets(self, w: Wildcards, recommended: bool = False) -> list[str]:
        return datasets_behind(self._study, self.detail(w).curves, recommended)

    def bridge(self, w: Wildcards) -> Bridge:
        return self._bridges[self._plan.name(w.bridge)]

    def detail(self, w: Wildcards) -> Detail:
        return self.bridge(w).details[self._plan.name(w.detail)]


def datasets_behind(study: Study, curves: Iterable[str], recommended: bool = False) -> list[str]:
    """The slugs of the datasets that give these curves; or only of those whose recommendation is named."""
    fitted = filter(None, (fitted_name(name) for name in curves if name not in study.curves))
    return sorted({slug(name.dataset) for name in fitted if name.method == RECOMMENDED or not recommended})
