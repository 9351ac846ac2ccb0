"""What every script shares: its command line, its log, and outputs that appear whole or not at all."""

import argparse
import atexit
import gc
import json
import logging
import os
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from spanlife.core.errors import InputError
from spanlife.results.layout import remove
from spanlife.results.step_file import Result, read_result, write_result

log = logging.getLogger("spanlife")
atexit.register(gc.freeze)  # spares the collection at exit, a tenth of a small job's time


@dataclass(frozen=True)
class Step:
    """A script's arguments. The paths in `outputs` are temporary, and are renamed when the step succeeds."""

    inputs: dict[str, list[Path]]
    outputs: dict[str, Path]
    settings: dict[str, Any]
    labels: dict[str, str]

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


def run(
    main: Callable[[Step], None], about: str | None, inputs: Sequence[str], outputs: Sequence[str]
) -> None:
    """Run `main` as a command with one option per input and output. A failure's reason goes to stderr."""
    arguments = _parser(about, inputs, outputs).parse_args()
    _start_log(arguments.log)
    final: dict[str, Path] = {name: getattr(arguments, name) for name in outputs}
    partial = {name: path.with_name(f".partial-{os.getpid()}-{path.name}") for name, path in final.items()}
    for path in final.values():
        path.parent.mkdir(parents=True, exist_ok=True)
        for leftover in path.parent.glob(f".partial-*-{path.name}"):
            remove(leftover)
    files = {name: getattr(arguments, name) for name in inputs}
    step = Step(files, partial, json.loads("".join(arguments.settings)), json.loads(arguments.labels))
    whose = ", ".join(f"{key} '{value}'" for key, value in step.labels.items() if key != "basis")
    started = time.perf_counter()
    log.info("%s %s", Path(sys.argv[0]).stem, whose)
    try:
        main(step)
        for name, path in final.items():
            if path.is_dir():
                remove(path)
            partial[name].replace(path)
    except (InputError, OSError) as error:
        log.error("spanlife: %s%s", f"{whose}: " if whose else "", error)
        sys.exit(1)
    except Exception:
        log.exception("spanlife: internal error (%s). Please report it, with this log.", whose)
        sys.exit(1)
    finally:
        for path in partial.values():
            remove(path)
    log.info("done in %.2f s", time.perf_counter() - started)


def _parser(about: str | None, inputs: Sequence[str], outputs: Sequence[str]) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=about, formatter_class=argparse.RawDescriptionHelpFormatter)
    for name in inputs:
        parser.add_argument(f"--{name}", type=Path, nargs="*", default=[], metavar="FILE", help="input")
    for name in outputs:
        parser.add_argument(f"--{name}", type=Path, required=True, metavar="FILE", help="output")
    parser.add_argument("--settings", nargs="+", default=["{}"], metavar="JSON", help="pieces are joined")
    parser.add_argument("--labels", default="{}", metavar="JSON", help="leading columns of the result rows")
    parser.add_argument(
        "--checksum", help="of the code and raw files; the workflow reruns a job when it changes"
    )
    parser.add_argument("--log", type=Path, metavar="FILE")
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
