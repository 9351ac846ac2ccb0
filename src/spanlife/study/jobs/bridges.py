"""The jobs that assess the details and decks of the config's bridges."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from spanlife.core.settings import Settings
from spanlife.resistance.curve_names import RECOMMENDED, fitted_name
from spanlife.results.layout import slug
from spanlife.study.config import Bridge, Detail
from spanlife.study.jobs.plan import Job, Plan, SettingsOf, Wildcards, fixed_curves, given
from spanlife.study.study import Study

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
            for detail, settings in bridge.details.items()
            if settings.is_crossed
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

    def crossing_extras(self, w: Wildcards) -> dict[str, Any]:
        """The few crossings that use the stress or the seed get them, so that no other reruns for them."""
        detail = self.detail(w)
        stress = given(detail, "stress_per_effect") if detail.permanent_stress is not None else {}
        return stress | (self._plan.seed(w) if detail.lateral_scatter else {})

    def fixed_curves(self, w: Wildcards) -> dict[str, Any]:
        return fixed_curves(self._study, self.detail(w).curves)

    def reliability(self, w: Wildcards) -> dict[str, Any]:
        return {"reliability": self._study.reliability_of(self._plan.name(w.bridge))}

    def deck_geometry(self, w: Wildcards) -> dict[str, Any]:
        """The deck without its steel, which a crossing does not need."""
        deck = self.bridge(w).deck
        return {"deck": deck and deck.crossing_settings()}

    def influence_file(self, w: Wildcards) -> list[Path]:
        return self._plan.raw_files(
            "bridges", self._plan.name(w.bridge), "details", self._plan.name(w.detail)
        )

    def variables_file(self, w: Wildcards) -> list[Path]:
        return self._plan.raw_files("bridges", self._plan.name(w.bridge))

    def datasets(self, w: Wildcards, recommended: bool = False) -> list[str]:
        return datasets_behind(self._study, self.detail(w).curves, recommended)

    def bridge(self, w: Wildcards) -> Bridge:
        return self._bridges[self._plan.name(w.bridge)]

    def detail(self, w: Wildcards) -> Detail:
        return self.bridge(w).details[self._plan.name(w.detail)]


def datasets_behind(study: Study, curves: Iterable[str], recommended: bool = False) -> list[str]:
    """The slugs of the datasets that give these curves; or only of those whose recommendation is named."""
    fitted = filter(None, (fitted_name(name) for name in curves if name not in study.curves))
    named = {name.dataset for name in fitted if name.method == RECOMMENDED or not recommended}
    return sorted({slug(_planned_dataset(study, name)) for name in named})


def _planned_dataset(study: Study, name: str) -> str:
    """An unreadable file has not been split into series, so its dataset stands for each of them."""
    if name in study.datasets:
        return name
    return next(
        one for one in study.datasets if ("datasets", one) in study.unreadable and name.startswith(one)
    )
