"""Attaches a study to Snakemake. No other module knows Snakemake's workflow object.

``onstart`` and ``onsuccess`` would not do: they are skipped in a ``module``, under ``--no-hooks``, when there
is nothing to do, and when a user's Snakefile has its own. So two of the workflow's methods are wrapped.
"""

import os
import shlex
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any, NoReturn

from snakemake.exceptions import WorkflowError
from snakemake.settings.types import Quietness, SharedFSUsage

from spanlife.core.errors import InputError
from spanlife.core.paths import SHIPPED
from spanlife.results import layout
from spanlife.study import config_files, terminal, workers
from spanlife.study.jobs.plan import Plan, checksum_in
from spanlife.study.loading import load_study
from spanlife.study.running import PlannedJob, Run, lock

#: A rule's command starts with this and the script's name. The launcher needs no site packages.
RUN = shlex.join([sys.executable, "-S", str(SHIPPED / "workflow" / "launch.py"), str(SHIPPED / "scripts")])
#: One thread per job gives the same numbers on any number of cores.
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
#: These flags, by the workflow's method behind each, would overlook the raw files.
BLIND_TO_RAW_FILES = {
    "archive": "--archive",
    "export_to_cwl": "--export-cwl",
    "generate_unit_tests": "--generate-unit-tests",
    "list_untracked": "--list-untracked",
}
REPLACING = (
    "spanlife: {0} names data files, so it is run in place of config.yaml. "
    "To lay it over config.yaml, use --configfile config.yaml {0}"
)


def attach(workflow: Any, config: Mapping[str, Any]) -> Plan:
    """Check the config and plan the study. This is called while Snakemake reads the rules."""
    is_module = not workflow.modifier.is_main_snakefile()
    given = [Path(file) for file in workflow.overwrite_configfiles or ()]
    declared = [Path(file) for file in workflow.configfiles if Path(file) not in given]
    report = Path(workflow.modifier.path_modifier.replace_prefix(str(layout.REPORT)))
    with _stopping(f"\nNothing has run: {report} is that of an earlier config." if report.exists() else ""):
        if is_module:
            source = config_files.of_module(config, [*declared, *given])
        else:
            source = config_files.of_workflow(config, declared, given)
        if source.replaces_config and workflow.is_main_process:
            print(REPLACING.format(os.path.relpath(str(source.base))), file=sys.stderr)
        study = load_study(*source)
        if study.problems:
            raise InputError("\n".join(study.problems))
        plan = Plan(study, report.parent)
    os.environ |= ONE_THREAD
    workflow.modifier_stack[0].globals["RUN"] = RUN  # commands see only the outermost Snakefile's names
    hooks = _Hooks(workflow, plan, Run(plan, source.is_plain and not is_module), is_module)
    workflow._build_dag = partial(hooks.build_dag, workflow._build_dag)
    workflow.execute = partial(hooks.execute, workflow.execute)
    for method, flag in {} if is_module else BLIND_TO_RAW_FILES.items():
        setattr(workflow, method, partial(_refuse, flag))
    return plan


class _Hooks:
    def __init__(self, workflow: Any, plan: Plan, run: Run, is_module: bool) -> None:
        self._workflow, self._plan, self._run, self._is_module = workflow, plan, run, is_module

    def build_dag(self, build: Callable[[], None]) -> None:
        """Add the stale jobs to those that Snakemake would run, and start the run."""
        workflow, dag = self._workflow, self._workflow.dag
        with _stopping():
            if self._is_real_run():
                self._check_flags()
                lock(Path.cwd())
            build()
            if not workflow.is_main_process:
                return self._run.check_still_planned(self._own(dag.needrun_jobs()))
        if stale := self._run.stale(self._own(job for job in dag.jobs if not dag.needrun(job))):
            dag.forcefiles.update(str(job.outputs[0]) for job in stale)
            workflow.async_run(dag.update_needrun())
        if self._is_real_run() and (due := self._own(dag.needrun_jobs())):
            self._run.start(due, {Path(path) for job in dag.jobs for path in (*job.output, *job.log)})
            workflow.iocache.deactivate()  # it remembers files that have just been cleared away

    def execute(self, execute: Callable[..., Any], **arguments: Any) -> Any:
        """Run the jobs in workers. Then show the verdicts, and end with the reasons for what is missing."""
        workflow = self._workflow
        failed: list[Path] = []
        output = workflow.output_settings
        is_brief = not (self._is_module or output.verbose or output.printshellcmds or output.dryrun)
        try:
            with workers.serving(), terminal.brief(is_brief and workflow.is_main_process, failed):
                outcome = execute(**arguments)
        except WorkflowError:
            if not failed:
                raise
            sys.exit(terminal.failures([terminal.reason_in(log) for log in failed]))
        if self._is_real_run() and not workflow.remote_execution_settings.immediate_submit:
            jobs = self._own(workflow.dag.jobs)
            reasons = self._run.finish(jobs)
            report = self._plan.placed(layout.REPORT)
            if any(report in job.outputs for job in jobs) and Quietness.ALL not in (output.quiet or ()):
                print(terminal.verdicts(self._plan.placed(layout.TABLES), report), flush=True)
            if reasons:
                sys.exit(terminal.failures(reasons))
        return outcome

    def _is_real_run(self) -> bool:
        workflow = self._workflow
        return workflow.executor_plugin is not None and workflow.is_main_process and not workflow.dryrun

    def _check_flags(self) -> None:
        storage = self._workflow.storage_settings
        if self._workflow.touch:
            raise InputError(
                "spanlife refuses --touch, which would pass old results for new. Run snakemake without it: "
                "a job reruns only if the content of its files, its settings or its code has changed."
            )
        if storage.default_storage_provider or set(storage.shared_fs_usage) < set(SharedFSUsage.all()):
            raise InputError(
                "spanlife refuses --default-storage-provider and --shared-fs-usage, because its jobs read "
                "the raw files in place. Put the study on a file system that the nodes share."
            )

    def _own(self, jobs: Iterable[Any]) -> list[PlannedJob]:
        """Those of Snakemake's jobs that are the study's, and not those of a workflow around it."""
        logs = {str(self._plan.placed(log)) for log in self._plan.logs}
        return [
            PlannedJob(
                Path(job.log[0]),
                checksum_in(job.params.job),
                list(map(Path, job.input)),
                list(map(Path, job.output)),
            )
            for job in jobs
            if job.log and str(Path(job.log[0])) in logs
        ]


@contextmanager
def _stopping(ending: str = "") -> Iterator[None]:
    """Bad input ends Snakemake with the message alone."""
    try:
        yield
    except (InputError, OSError) as error:
        sys.exit(f"{error}{ending}")


def _refuse(flag: str, *arguments: Any, **keywords: Any) -> NoReturn:
    sys.exit(
        f"spanlife refuses {flag}, which would overlook the study's raw files: they are the jobs' arguments, "
        "not their inputs. The report lists them with their checksums."
    )
