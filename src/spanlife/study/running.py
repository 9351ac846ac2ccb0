"""A run of a study: which jobs are stale, what is cleared away at its start, and how it ends."""

import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import IO

from spanlife.core.errors import InputError
from spanlife.results import layout
from spanlife.study.checksums import Checksums, read_json, write_json
from spanlife.study.jobs.plan import LONG_SETTINGS, Plan
from spanlife.study.outdated import prune, set_aside
from spanlife.study.receipts import Receipt


@dataclass(frozen=True)
class PlannedJob:
    """One of the study's jobs. `checksum` covers its code, its settings and its raw files."""

    log: Path
    checksum: str
    inputs: list[Path]
    outputs: list[Path]


class Run:
    """`is_plain` says that the config is config.yaml as it stands, and that `results/` is all the study's."""

    def __init__(self, plan: Plan, is_plain: bool) -> None:
        self._plan, self._is_plain = plan, is_plain
        self._due = layout.STATE / f"due-{layout.slug(str(plan.results))}.json"

    def stale(self, jobs: Iterable[PlannedJob]) -> list[PlannedJob]:
        """The jobs whose receipts do not hold."""
        checksums = Checksums(layout.STATE / "result_checksums.json")
        found = [
            job
            for job in jobs
            if not ((receipt := Receipt.of(job.log)) and receipt.holds(job.checksum, job.inputs, checksums))
        ]
        checksums.save()
        return found

    def start(self, due: Sequence[PlannedJob], known: set[Path]) -> None:
        """Clear away what the jobs that are `due` make outdated. `known` are the files of all the run's jobs.

        So no old report or table can pass for the result of a run that is cut short.
        """
        placed = self._plan.placed
        write_json(self._due, {str(job.log): job.checksum for job in due})
        remade = {output for job in due for output in job.outputs}
        final = {placed(layout.REPORT), placed(layout.WORKBOOK)}
        planned = {placed(file) for file in self._plan.outputs}
        tables = {file for file in planned if file.parent == placed(layout.TABLES)}
        figures = {file for file in planned if file.is_relative_to(placed(layout.FIGURES))}
        numbers_change = remade - final - figures - {placed(layout.CHANGES)}
        outdated = final | tables if numbers_change else final & remade
        set_aside(outdated, self._plan.results, placed(layout.OUTDATED))
        for folder in figures & remade:
            layout.remove(folder)
        if self._is_plain and placed(layout.REPORT) in known:
            kept = known | planned | set(map(placed, self._plan.logs))
            prune(map(placed, (layout.WORK, layout.LOGS, layout.FIGURES)), kept)

    def check_still_planned(self, jobs: Iterable[PlannedJob]) -> None:
        """On a cluster's node the study is planned again, and must give the jobs that were submitted."""
        submitted = read_json(self._due)
        if any(submitted.get(str(job.log), job.checksum) != job.checksum for job in jobs):
            raise InputError(
                "The config, an input or spanlife has changed since the run was planned. Run snakemake again."
            )

    def finish(self, jobs: Iterable[PlannedJob]) -> list[str]:
        """Return the reasons for which results are missing. A good report ends the outdated one."""
        receipts = [receipt for job in jobs if (receipt := Receipt.of(job.log))]
        failures = [receipt.failure for receipt in receipts if receipt.failure]
        if not failures and all(
            self._plan.placed(file).exists() for file in (layout.REPORT, layout.WORKBOOK)
        ):
            layout.remove(self._plan.placed(layout.OUTDATED))
        layout.remove(LONG_SETTINGS)
        problems = [problem for receipt in receipts for problem in receipt.problems]
        return list(dict.fromkeys([*failures, *self._plan.problems, *problems]))


@cache
def lock(folder: Path) -> IO[str]:
    """Unlike Snakemake's own lock, this one ends with its process, so a killed run needs no unlocking."""
    import fcntl

    (folder / layout.STATE).mkdir(parents=True, exist_ok=True)
    held = (folder / layout.STATE / "lock").open("w")
    try:
        fcntl.flock(held, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        raise InputError("Another snakemake is running this study. Wait for it, or stop it.") from None
    except OSError:
        print("spanlife: this file system has no locks. Run one snakemake at a time here.", file=sys.stderr)
    return held
