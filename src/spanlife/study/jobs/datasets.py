"""The jobs that lead from fatigue tests to design curves."""

from pathlib import Path
from typing import Any

from spanlife.core.settings import Settings
from spanlife.resistance.methods import METHODS
from spanlife.study.config import Dataset
from spanlife.study.jobs.plan import Job, Plan, SettingsOf, Wildcards, fixed_curves, given


class DatasetJobs:
    def __init__(self, plan: Plan) -> None:
        self._plan, self._datasets = plan, plan.study.datasets

    def each(self) -> list[Job]:
        return [self._plan.wildcards(dataset=name) for name in self._datasets]

    def fits(self) -> list[Job]:
        return [job | {"method": method} for job in self.each() for method in self.methods(job["dataset"])]

    def compared(self) -> list[Job]:
        """The datasets that are to be held against other curves."""
        names = [name for name, dataset in self._datasets.items() if dataset.compare or dataset.proposals]
        return [self._plan.wildcards(dataset=name) for name in names]

    def methods(self, dataset: str) -> list[str]:
        return self._plan.study.methods_of(self._plan.name(dataset))

    def settings(self, *groups: type[Settings] | str) -> SettingsOf:
        return lambda w: given(self._dataset(w), *groups)

    def method_settings(self, w: Wildcards) -> dict[str, Any]:
        """The method, and those of the dataset's settings that it uses."""
        return given(self._dataset(w), *METHODS[w.method].options) | {"method": w.method}

    def compared_curves(self, w: Wildcards) -> dict[str, Any]:
        return fixed_curves(self._plan.study, self._dataset(w).compare)

    def files(self, w: Wildcards) -> list[Path]:
        return self._plan.raw_files("datasets", self._plan.name(w.dataset))

    def _dataset(self, w: Wildcards) -> Dataset:
        return self._datasets[self._plan.name(w.dataset)]
