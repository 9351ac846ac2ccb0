"""The jobs that lead from a logger's files to the loadings of the measured details."""

from pathlib import Path

from spanlife.core.settings import Settings
from spanlife.study.jobs.plan import Job, Plan, SettingsOf, Wildcards, given


class GaugeJobs:
    """A measurement is a source of cycles, so the wildcard `traffic` names it."""

    def __init__(self, plan: Plan) -> None:
        self._plan, self._measurements = plan, plan.config.measurements

    def each(self) -> list[Job]:
        return [self._plan.wildcards(traffic=name) for name in self._measurements]

    def logger_files(self, measurement: str | None = None) -> list[Job]:
        """One job for each of a logger's files: of this measurement, or of all."""
        names = [self._plan.name(measurement)] if measurement else self._measurements
        return [
            self._plan.wildcards(traffic=name, file=str(path))
            for name in names
            for path in self._plan.study.files.get(("measurements", name), [])
        ]

    def measured_details(self) -> list[Job]:
        return [
            self._plan.wildcards(bridge=bridge_name, traffic=detail.measured, detail=name)
            for bridge_name, bridge in self._plan.config.bridges.items()
            for name, detail in bridge.details.items()
            if detail.measured
        ]

    def settings(self, group: type[Settings]) -> SettingsOf:
        return lambda w: given(self._measurements[self._plan.name(w.traffic)], group)

    def file(self, w: Wildcards) -> list[Path]:
        return [Path(self._plan.name(w.file))]

    def files_found(self, w: Wildcards) -> dict[str, int]:
        """Missing files have no job that counts them, so the job that asks for this fails in its place."""
        return {"files_found": len(self._plan.raw_files("measurements", self._plan.name(w.traffic)))}
