"""What every script shares: its command line, its log, and outputs that appear whole or not at all."""

import argparse
import atexit
import gc
import json
import logging
import os
import sys
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from spanlife.core.errors import InputError
from spanlife.results.layout import remove
from spanlife.results.step_file import Result, failure_in, read_result, write_result
from spanlife.study.checksums import RAW_STORE, Checksums, stamp
from spanlife.study.receipts import Receipt, files_in

log = logging.getLogger("spanlife")
atexit.register(gc.freeze)  # spares the collection at exit, a tenth of a small job's time
_checksums = Checksums()  # a worker's jobs often share a large input


@dataclass(frozen=True)
class Step:
    """A script's arguments. The paths in `outputs` are temporary, and are renamed when the step succeeds."""

    inputs: dict[str, list[Path]]
    outputs: dict[str, Path]
    settings: dict[str, Any]
    labels: dict[str, str]
    #: A script adds here the bad input that cost only a part of its results. The run then ends as a failure.
    problems: list[str] = field(default_factory=list)

    def path(self, name: str) -> Path:
        """The one file of an input."""
        if len(self.inputs[name]) != 1:
            raise InputError(f"--{name} takes one file, and got {len(self.inputs[name])}. See --help.")
        return self.inputs[name][0]

    def read(self, name: str) -> Result:
        return read_result(self.path(name))

    def read_all(self, name: str) -> list[Result]:
        return [read_result(path) for path in self.inputs[name]]

    def write(self, name: str, result: Result) -> None:
        for caveat in result.caveats:
            log.info("%s (%s): %s", caveat.severity, caveat.code, caveat.text)
        write_result(self.outputs[name], replace(result, labels=self.labels))

    def earlier_failures(self) -> list[str]:
        """One reason for each input that an earlier step has failed to make."""
        return list(filter(None, (failure_in(path) for paths in self.inputs.values() for path in paths)))


def run(
    main: Callable[[Step], None], about: str | None, inputs: Sequence[str], outputs: Sequence[str]
) -> None:
    """Run `main` as a command with one option per input and output. A failure's reason goes to stderr."""
    arguments = _parser(about, inputs, outputs).parse_args()
    _start_log(arguments.log)
    final: dict[str, Path] = {name: getattr(arguments, name) for name in outputs}
    step = Step(
        {name: getattr(arguments, name) for name in inputs},
        {name: path.with_name(f".partial-{os.getpid()}-{path.name}") for name, path in final.items()},
        json.loads(
            arguments.settings_file.read_text() if arguments.settings_file else "".join(arguments.settings)
        ),
        json.loads(arguments.labels),
    )
    started = time.perf_counter()
    log.info("%s %s", Path(sys.argv[0]).stem, _owner(step))
    try:
        _run_to_outputs(main, step, arguments, final)
    except OSError as error:
        log.error("spanlife: %s", error)
        sys.exit(1)
    finally:
        for path in step.outputs.values():
            remove(path)
    log.info("done in %.2f s", time.perf_counter() - started)


def _run_to_outputs(
    main: Callable[[Step], None], step: Step, arguments: argparse.Namespace, final: Mapping[str, Path]
) -> None:
    for path in final.values():
        path.parent.mkdir(parents=True, exist_ok=True)
        for leftover in path.parent.glob(f".partial-*-{path.name}"):
            remove(leftover)
    raw = {Path(file): checksum for file, checksum in arguments.raw}
    handed = [path for paths in step.inputs.values() for path in paths if path not in raw]
    files = {str(file): _checksums(file) for file in files_in(handed)} if arguments.checksum else {}
    failure = _inherited_failure(step, arguments.needs) or _attempt(main, step, raw, arguments.unreadable)
    if failure and not arguments.needs:
        sys.exit(1)
    if failure:
        _hand_on(step, failure)
    written = [file for name, path in final.items() for file in _move(step.outputs[name], path)]
    if arguments.checksum and arguments.log:
        files |= {str(file): _checksums(file) for file in written}
        receipt = Receipt(arguments.checksum, list(map(str, handed)), files, failure, step.problems)
        receipt.file_under(arguments.log)


def _inherited_failure(step: Step, needs: str | None) -> str | None:
    """The reason why the step cannot even start, if earlier steps failed to make what it `needs`."""
    failures = step.earlier_failures() if needs else []
    if failures and (needs == "all" or len(failures) == sum(map(len, step.inputs.values()))):
        log.info("not run: %s", failures[0])
        return failures[0]
    return None


def _attempt(
    main: Callable[[Step], None], step: Step, raw: Mapping[Path, str], unreadable: str | None
) -> str | None:
    """Run the step. If it fails, the reason is logged and returned."""
    owner = _owner(step) and f"{_owner(step)}: "
    try:
        if unreadable:
            raise InputError(unreadable)
        with _as_planned(raw):
            main(step)
    except (InputError, OSError) as error:
        log.error("spanlife: %s%s", owner, error)
        return f"{owner}{error}"
    except Exception as error:
        log.exception("spanlife: %sinternal error. Please report it, with this log.", owner)
        return f"{owner}internal error ({error!r}). Please report it, with the log under results/logs."
    return None


@contextmanager
def _as_planned(raw: Mapping[Path, str]) -> Iterator[None]:
    """Verify that the raw files have their planned checksums, and that nothing writes to them meanwhile."""
    checksums = Checksums(RAW_STORE if raw else None)
    stamps = {path: stamp(path) for path in raw}
    changed = [path for path, planned in raw.items() if checksums(path) != planned]
    if not changed:
        yield
        changed = [path for path in raw if stamp(path) != stamps[path]]
    if changed:
        raise InputError(
            f"{changed[0]}: the file has changed since the run was planned. Run snakemake again."
        )


def _hand_on(step: Step, failure: str) -> None:
    """Put the reason in place of each output. A folder, which has no suffix, is left empty."""
    for path in step.outputs.values():
        remove(path)
        if path.suffix:
            write_result(path, Result.failed(failure, step.labels))
        else:
            path.mkdir()


def _move(partial: Path, final: Path) -> list[Path]:
    """Give an output its name, and return its files. Whatever else lies in an output's folder stays."""
    if not partial.is_dir():
        return [partial.replace(final)]
    final.mkdir(exist_ok=True)
    return [file.replace(final / file.name) for file in sorted(partial.iterdir())]


def _owner(step: Step) -> str:
    return ", ".join(f"{key} '{value}'" for key, value in step.labels.items() if key != "basis")


def _parser(about: str | None, inputs: Sequence[str], outputs: Sequence[str]) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=about, formatter_class=argparse.RawDescriptionHelpFormatter)
    for name in inputs:
        parser.add_argument(f"--{name}", type=Path, nargs="*", default=[], metavar="FILE", help="input")
    for name in outputs:
        parser.add_argument(f"--{name}", type=Path, required=True, metavar="FILE", help="output")
    parser.add_argument("--settings", nargs="+", default=["{}"], metavar="JSON", help="pieces are joined")
    parser.add_argument("--settings-file", type=Path, metavar="FILE", help="in place of --settings")
    parser.add_argument("--labels", default="{}", metavar="JSON", help="leading columns of the result rows")
    parser.add_argument("--log", type=Path, metavar="FILE")
    planned = parser.add_argument_group("for the workflow")
    planned.add_argument("--checksum", help="of the code, settings and raw files; a change reruns the job")
    planned.add_argument(
        "--raw", nargs=2, action="append", default=[], metavar=("FILE", "SHA256"), help="verify this input"
    )
    planned.add_argument("--unreadable", metavar="REASON", help="fail, for a reason found when planning")
    planned.add_argument(
        "--needs",
        choices=["all", "some"],
        help="of its inputs; on a failure, write the reason in place of the outputs, and exit with 0",
    )
    return parser


def _start_log(path: Path | None) -> None:
    for earlier in log.handlers[:]:  # a worker runs one step after another
        log.removeHandler(earlier)
        earlier.close()
    terminal = logging.StreamHandler()
    terminal.setLevel(logging.WARNING)
    log.addHandler(terminal)
    log.setLevel(logging.INFO)
    if path:
        path.parent.mkdir(parents=True, exist_ok=True)
        log.addHandler(logging.FileHandler(path, mode="w", encoding="utf-8", errors="backslashreplace"))
