"""The jobs that check details by the codes."""

from spanlife.study.jobs.bridges import BridgeJobs
from spanlife.study.jobs.plan import Job, Plan


def checked_details(plan: Plan) -> list[Job]:
    """One job for each crossing of a detail that has `codes`."""
    bridges = plan.config.bridges
    return [
        job
        for job in BridgeJobs(plan).crossings()
        if bridges[plan.name(job["bridge"])].details[plan.name(job["detail"])].codes
    ]
