from snakemake.utils import min_version

from spanlife.results import layout
from spanlife.study import hooks
from spanlife.study.jobs.bridges import BridgeJobs

min_version("9.27")

plan = hooks.attach(workflow, config)
bridges = BridgeJobs(plan)

RUN = hooks.RUN

# Every source of cycles makes a detail's LOADING, and may keep its CYCLES uncompressed as well.
LOADING = "results/work/bridges/{bridge}/{traffic}/details/{detail}/crossing.json"
CYCLES = "results/work/bridges/{bridge}/{traffic}/details/{detail}/cycles.bin"


wildcard_constraints:
    dataset=layout.SLUG,
    method=layout.SLUG,
    traffic=layout.SLUG,
    file=layout.SLUG,
    bridge=layout.SLUG,
    detail=layout.SLUG,


def one_of(wildcard, jobs):
    """A constraint that allows only the values that a wildcard has in these jobs."""
    return "|".join(job[wildcard] for job in jobs) or "(?!)"
