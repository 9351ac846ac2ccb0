"""The jobs that lead from weigh-in-motion records, or from a fleet, to vehicles."""

from pathlib import Path

from spanlife.core.settings import Settings
from spanlife.study.jobs.plan import Job, Plan, SettingsOf, Wildcards, given


class TrafficJobs:
    def __init__(self, plan: Plan) -> None:
        self._plan, self._traffic = plan, plan.config.traffic

    def each(self) -> list[Job]:
        return [self._plan.wildcards(traffic=name) for name in self._traffic]

    def recorded(self) -> list[Job]:
        return [self._plan.wildcards(traffic=name) for name, site in self._traffic.items() if not site.fleet]

    def generated(self) -> list[Job]:
        return [self._plan.wildcards(traffic=name) for name, site in self._traffic.items() if site.fleet]

    def record_files(self, traffic: str | None = None) -> list[Job]:
        """One job for each file of records: of this traffic, or of all."""
        sites = [traffic] if traffic else [job["traffic"] for job in self.recorded()]
        return [
            self._plan.wildcards(traffic=name, file=str(path))
            for name in map(self._plan.name, sites)
            for path in self._plan.study.files["traffic", name]
        ]

    def settings(self, *groups: type[Settings] | str) -> SettingsOf:
        return lambda w: given(self._traffic[self._plan.name(w.traffic)], *groups)

    def file(self, w: Wildcards) -> list[Path]:
        return [Path(self._plan.name(w.file))]

    def files(self, w: Wildcards) -> list[Path]:
        return self._plan.raw_files("traffic", self._plan.name(w.traffic))

    def files_found(self, w: Wildcards) -> dict[str, int]:
        """Missing files have no job that parses them, so the job that asks for this fails in its place."""
        return {"files_found": len(self.files(w))}
