"""The plan of a study: which files its jobs will make, and the arguments of each job.

A job gets only the settings that it uses, so that a changed setting reruns nothing else.
"""

import hashlib
import json
import shlex
from collections import defaultdict
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from spanlife.core.settings import Settings
from spanlife.results.layout import FIGURES, STATE, slug
from spanlife.study.fingerprint import Checksums, code_checksum
from spanlife.study.loading import Study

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


class Plan:
    """Rule files announce their jobs with `expect`, and the later rules ask here what there is to gather."""

    def __init__(self, study: Study) -> None:
        self.study, self.config = study, study.config
        checksums = Checksums(STATE / "checksums.json")
        self.checksums = {path: checksums(path) for paths in study.files.values() for path in paths}
        checksums.save()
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

    def expect(self, rule: Any, jobs: Iterable[Job] = ({},)) -> None:
        """Announce the jobs of a Snakemake rule. Its JSON outputs go into the tables."""
        outputs, logs = list(map(str, rule.output)), list(map(str, rule.log))
        for job in jobs:
            self.logs += [log.format_map(job) for log in logs]
            for pattern in outputs:
                self._jobs[pattern].append(job)
                self.outputs.append(pattern.format_map(job))
                if job and pattern.endswith(".json"):
                    self._results.setdefault(next(iter(job.items())), []).append(self.outputs[-1])

    def jobs_making(self, pattern: str) -> list[Job]:
        """The jobs announced so far that make a file of this pattern, by whichever rule."""
        return list(self._jobs[str(pattern)])

    def files(self, pattern: str) -> list[str]:
        """The files of this pattern that have been announced so far."""
        return [str(pattern).format_map(job) for job in self._jobs[str(pattern)]]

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

    def job(
        self, script: str, *settings: SettingsOf, labels: SettingsOf | None = None, **files: FilesOf
    ) -> Callable[[Wildcards], str]:
        """A rule's `params.job`: the quoted arguments that give a script its settings and raw files.

        Raw files are arguments with a checksum, because Snakemake's inputs go by time and expand braces.
        """

        def arguments(w: Wildcards) -> str:
            raw = {option: files_of(w) for option, files_of in files.items()}
            contents = [
                code_checksum(script),
                *(self.checksums[path] for one in raw.values() for path in one),
            ]
            words = ["--checksum", hashlib.sha256(" ".join(contents).encode()).hexdigest()[:16]]
            for option, paths in raw.items():
                words += [f"--{option}", *map(_not_an_option, paths)]
            values = {key: value for settings_of in settings for key, value in settings_of(w).items()}
            words += ["--labels", json.dumps((labels or self.labels)(w))]
            return shlex.join([*words, "--settings", *pieces(json.dumps(values))])

        return arguments


def given(entry: Settings, *groups: type[Settings] | str, without: Iterable[str] = ()) -> dict[str, Any]:
    """What the user wrote in an entry, of these groups of settings and single keys."""
    keys = {key for group in groups for key in ([group] if isinstance(group, str) else group.model_fields)}
    return entry.model_dump(mode="json", exclude_unset=True, include=keys - set(without))


def fixed_curves(study: Study, names: Iterable[str]) -> dict[str, Any]:
    """The setting that defines those of the named curves that no dataset gives."""
    return {"fixed_curves": {name: study.curves[name].to_dict() for name in names if name in study.curves}}


def pieces(text: str) -> list[str]:
    """Cut `text` so that no piece is too long for a command line, or starts like an option."""
    cut = []
    while text:
        rest = text[LONGEST_ARGUMENT:].lstrip("-")
        cut.append(text[: len(text) - len(rest)])
        text = rest
    return cut


def _not_an_option(path: Path) -> str:
    return f"./{path}" if str(path).startswith("-") else str(path)
