"""The start of a run: check the study, keep other runs out, and clear away what is outdated."""

import os
import shlex
import sys
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import IO, Any, NoReturn

from spanlife.core.errors import InputError
from spanlife.core.paths import SHIPPED
from spanlife.results.layout import FIGURES, LOGS, RESULTS, STATE, TABLES, WORK, remove
from spanlife.study import workers
from spanlife.study.jobs.plan import Plan
from spanlife.study.loading import load_study

#: An input of the first steps. It vanishes with Snakemake's records of past jobs, without which a changed
#: setting would go unnoticed; its new time then reruns everything.
RECORDS_KEPT = STATE / "records_kept"
#: A rule's command starts with this and the script's name. The launcher needs no site packages.
RUN = shlex.join([sys.executable, "-S", str(SHIPPED / "workflow" / "launch.py"), str(SHIPPED / "scripts")])
_held: list[IO[str]] = []


def prepare(workflow: Any, config: Mapping[str, Any]) -> Plan:
    """Plan the study, and have Snakemake's jobs run by workers."""
    # One thread per job gives the same numbers on any number of cores.
    os.environ |= dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
    workflow.execute = workers.serving()(workflow.execute)
    return plan(workflow.overwrite_configfiles, config)


def plan(configfiles: Sequence[str | Path], overrides: Mapping[str, Any]) -> Plan:
    """The jobs of config.yaml, or of the file given by ``--configfile``, with ``--config`` laid over it."""
    try:
        study = load_study(Path(configfiles[0] if configfiles else "config.yaml"), overrides)
    except InputError as error:
        _stop([str(error)])
    if study.problems:
        _stop(study.problems)
    if not RECORDS_KEPT.exists():
        STATE.mkdir(parents=True, exist_ok=True)
        RECORDS_KEPT.touch()
    return Plan(study)


def start(planned: Iterable[Any], due: Iterable[Any]) -> None:
    """Called when there is work to do, with Snakemake's jobs: all of them, and those about to run.

    An outdated report or table goes first, so that it cannot pass for the result of a run that is cut short.
    """
    _lock()
    for path in (Path(output) for job in due for output in job.output):
        if path.is_relative_to(RESULTS) and not path.is_relative_to(WORK):
            remove(TABLES if path.parent == TABLES else path)
    planned = list(planned)
    if any(job.name == "report" for job in planned):  # else only a part of the study is known
        kept = {Path(path) for job in planned for path in (*job.output, *job.log)}
        parents = {parent for path in kept for parent in path.parents}
        for folder in (WORK, LOGS, FIGURES):
            _prune(folder, kept, parents)


def _lock() -> None:
    """Unlike Snakemake's own lock, this one ends with its process, so a killed run needs no unlocking."""
    import fcntl

    _held.append((STATE / "lock").open("w"))
    try:
        fcntl.flock(_held[-1], fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        _stop(["Another snakemake is running this study. Wait for it, or stop it."])
    except OSError:
        print("spanlife: this file system has no locks. Run one snakemake at a time here.", file=sys.stderr)


def _prune(folder: Path, kept: set[Path], parents: set[Path]) -> None:
    for path in folder.iterdir() if folder.is_dir() else ():
        if path in parents:
            _prune(path, kept, parents)
        elif path not in kept:
            remove(path)


def _stop(problems: list[str]) -> NoReturn:
    sys.exit("\n".join(problems))
