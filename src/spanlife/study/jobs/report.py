"""The jobs that gather a study's results into tables and figures."""

from typing import Any

from spanlife.results.layout import HISTORY
from spanlife.study.jobs.plan import Plan, Wildcards
from spanlife.study.provenance import basis, provenance


class ReportJobs:
    def __init__(self, plan: Plan) -> None:
        self._plan = plan

    def provenance(self, w: Wildcards) -> dict[str, Any]:
        plan = self._plan
        own = provenance(plan.study, plan.checksums)
        caveats = [caveat.to_dict() for caveat in plan.caveats]
        return own | {"subjects": own["subjects"] + plan.subjects, "caveats": own["caveats"] + caveats}

    def history_folder(self, w: Wildcards) -> dict[str, Any]:
        return {"folder": str(self._plan.placed(HISTORY))}

    def subject(self, w: Wildcards) -> dict[str, Any]:
        """What a plot shows: one dataset, traffic or bridge, or else the datasets against each other."""
        return {"subject": next(iter(w.keys()), "overview")}

    def labels(self, w: Wildcards) -> dict[str, Any]:
        """A figure also says what is synthetic or assumed in it."""
        labels = self._plan.labels(w)
        return labels | {"basis": basis(self._plan.study, labels)}
