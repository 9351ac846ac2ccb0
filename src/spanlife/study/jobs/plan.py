"""The plan of a study: which files its jobs will make, and the arguments of each job.

A job gets only the settings that it uses, so that a changed setting reruns nothing else.
"""

import hashlib
import json
import shlex
from collections import defaultdict
from collections.abc import Callable, Iterable
from itertools import chain
from pathlib import Path
from typing import Any, Literal

from spanlife.core.caveat import Caveat
from spanlife.core.errors import InputError
from spanlife.core.settings import Settings
from spanlife.core.table_spec import Row
from spanlife.results.layout import FIGURES, RESULTS, STATE, slug
from spanlife.study.checksums import RAW_STORE, Checksums, write_json
from spanlife.study.fingerprint import code_checksum
from spanlife.study.study import Study

#: Snakemake's wildcards of one job, as attributes.
Wildcards = Any
#: A job is named by its wildcards. The first one is its subject, such as a dataset or a bridge.
Job = dict[str, str]
SettingsOf = Callable[[Wildcards], dict[str, Any]]
FilesOf = Callable[[Wildcards], list[Path]]
#: These wildcards say whose result a job makes.
LABELS = ("dataset", "bridge", "detail", "traffic")
#: The system refuses a single argument above 128 kB.
LONGEST_ARGUMENT = 50_000
LONG_SETTINGS = STATE / "settings"


class Plan:
    """Rule files announce their jobs with `expect`, and the later rules ask here what there is to gather.

    The paths here start with results/. In a module, Snakemake moves them to the folder `results`.
    """

    def __init__(self, study: Study, results: Path = RESULTS) -> None:
        self.study, self.config, self.results = study, study.config, results
        self.checksums = _checksums(path for paths in study.files.values() for path in paths)
        #: A stage may add to the subjects and caveats that the config's own entries give the provenance.
        self.subjects: list[Row] = []
        self.caveats: list[Caveat] = []
        #: Bad input that costs only a part of the results. The run goes on, and ends as a failure.
        self.problems: list[str] = []
        self.outputs: list[str] = []
        self.logs: list[str] = []
        self._names: dict[str, str] = {}
        self._jobs: dict[str, list[Job]] = defaultdict(list)
        self._results: dict[tuple[str, str], list[str]] = {}
        for kind, names in (
            ("dataset", study.datasets),
            ("traffic", self.config.traffic),
            ("bridge", self.config.bridges),
        ):  # the tables list these in the order of the config
            self._results |= {(kind, slug(name)): [] for name in names}

    def wildcards(self, **names: str) -> Job:
        """The job for these names of the user's. Only their slugs appear in paths."""
        job = {wildcard: slug(name) for wildcard, name in names.items()}
        self._names |= zip(job.values(), names.values(), strict=True)
        return job

    def name(self, wildcard: str) -> str:
        """The user's name for a wildcard's value."""
        return self._names[wildcard]

    def placed(self, path: Path | str) -> Path:
        """Where a path under results/ really is."""
        return self.results / Path(path).relative_to(RESULTS)

    def _plain(self, pattern: str) -> str:
        """A rule's pattern as it is written, without a module's prefix."""
        was_moved = self.results != RESULTS and getattr(pattern, "flags", None)
        return str(RESULTS / Path(pattern).relative_to(self.results)) if was_moved else str(pattern)

    def expect(self, rule: Any, jobs: Iterable[Job] = ({},)) -> None:
        """Announce the jobs of a Snakemake rule. Its JSON outputs go into the tables."""
        outputs, logs = list(map(self._plain, rule.output)), list(map(self._plain, rule.log))
        for job in jobs:
            self.logs += [log.format_map(job) for log in logs]
            for pattern in outputs:
                self._jobs[pattern].append(job)
                self.outputs.append(pattern.format_map(job))
                if job and pattern.endswith(".json"):
                    self._results.setdefault(next(iter(job.items())), []).append(self.outputs[-1])

    def jobs_making(self, pattern: str) -> list[Job]:
        """The jobs announced so far that make a file of this pattern, by whichever rule."""
        return list(self._jobs[self._plain(pattern)])

    def files(self, pattern: str) -> list[str]:
        """The files of this pattern that have been announced so far."""
        return [self._plain(pattern).format_map(job) for job in self.jobs_making(pattern)]

    def figures(self) -> list[str]:
        """The folders of figures that have been announced so far."""
        return [output for output in self.outputs if output.startswith(f"{FIGURES}/")]

    def results_of(self, w: Wildcards) -> list[str]:
        """The results of the subject that the wildcards name; without any, those of the whole study."""
        subjects = list(w.items())[:1] or self._results
        return [file for subject in subjects for file in self._results[subject]]

    def labels(self, w: Wildcards) -> dict[str, str]:
        return {key: self.name(w[key]) for key in LABELS if key in w.keys()}  # noqa: SIM118 - not a dict

    def seed(self, w: Wildcards) -> dict[str, Any]:
        return {"seed": self.config.seed}

    def add_raw_files(self, owner: tuple[str, ...], paths: list[Path]) -> None:
        """Add files that the config itself does not name."""
        self.study.files[owner] = paths
        self.checksums |= _checksums(paths)

    def raw_files(self, *owner: str) -> list[Path]:
        """The files of one of the study's entries. If they are unreadable, the job that asks will fail."""
        if owner in self.study.unreadable:
            raise InputError(self.study.unreadable[owner])
        return self.study.files.get(owner, [])

    def job(
        self,
        script: str,
        *settings: SettingsOf,
        labels: SettingsOf | None = None,
        needs: Literal["all", "some"] | None = "all",
        **files: FilesOf,
    ) -> Callable[[Wildcards], str]:
        """A rule's `params.job`: the quoted arguments that give a script its settings and raw files.

        Raw files are arguments with a checksum, because Snakemake's inputs go by time and expand braces.
        A job that fails, or lacks what it `needs` of its inputs, hands the reason on to the report.
        With `needs` None, it runs in any case, and its failure stops the run.
        """

        def arguments(w: Wildcards) -> str:
            words = ["--labels", json.dumps((labels or self.labels)(w))] + (
                ["--needs", needs] if needs else []
            )
            try:
                values = {key: value for settings_of in settings for key, value in settings_of(w).items()}
                for option, files_of in files.items():
                    words += self._raw_arguments(option, files_of(w))
                words += _settings_arguments(values)
            except InputError as error:
                words.append(f"--unreadable={error}")
            checksum = hashlib.sha256(json.dumps([code_checksum(script), *words]).encode()).hexdigest()[:16]
            return shlex.join(["--checksum", checksum, *words])

        return arguments

    def _raw_arguments(self, option: str, paths: list[Path]) -> list[str]:
        names = [f"./{path}" if str(path).startswith("-") else str(path) for path in paths]
        verified = [("--raw", name, self.checksums[path]) for name, path in zip(names, paths, strict=True)]
        return [f"--{option}", *names, *chain(*verified)]


def checksum_in(arguments: str) -> str:
    """The checksum in a job's arguments, which covers all the others and the job's code."""
    return arguments.split(maxsplit=2)[1]


def given(entry: Settings, *groups: type[Settings] | str, without: Iterable[str] = ()) -> dict[str, Any]:
    """What the user wrote in an entry, of these groups of settings and single keys."""
    keys = {key for group in groups for key in ([group] if isinstance(group, str) else group.model_fields)}
    return entry.model_dump(mode="json", exclude_unset=True, include=keys - set(without))


def fixed_curves(study: Study, names: Iterable[str]) -> dict[str, Any]:
    """The setting that defines those of the named curves that no dataset gives."""
    return {"fixed_curves": {name: study.curves[name].to_dict() for name in names if name in study.curves}}


def _checksums(paths: Iterable[Path]) -> dict[Path, str]:
    remembered = Checksums(RAW_STORE)
    checksums = {path: remembered(path) for path in paths}
    remembered.save()
    return checksums


def _settings_arguments(settings: dict[str, Any]) -> list[str]:
    """Settings that are too long for a command line go into a file, which is named by their checksum."""
    text = json.dumps(settings)
    if len(text) <= LONGEST_ARGUMENT:
        return ["--settings", text]
    file = LONG_SETTINGS / f"{hashlib.sha256(text.encode()).hexdigest()}.json"
    if not file.is_file() or file.read_text() != text:
        write_json(file, settings)
    return ["--settings-file", str(file)]
