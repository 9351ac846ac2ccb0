import os
import sys

from snakemake.utils import min_version

from spanlife.core.paths import SHIPPED
from spanlife.results import layout
from spanlife.study import running

min_version("9.27")

jobs = running.plan(workflow.overwrite_configfiles, config)

PYTHON = sys.executable
SCRIPTS = str(SHIPPED / "scripts")
RECORDS_KEPT = str(running.RECORDS_KEPT)

# One thread per job: the same numbers on any number of cores.
for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
    os.environ[variable] = "1"


wildcard_constraints:
    dataset=layout.SLUG,
    method=layout.SLUG,
    traffic=layout.SLUG,
    file=layout.SLUG,
    bridge=layout.SLUG,
    detail=layout.SLUG,


def one_of(slugs):
    """A wildcard constraint."""
    return "|".join(slugs) or "(?!)"
