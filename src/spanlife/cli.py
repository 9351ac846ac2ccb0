"""The `spanlife` command."""

import argparse
import os
import shlex
import sys
from collections.abc import Iterable, Sequence
from contextlib import chdir
from pathlib import Path

import spanlife
from spanlife.core.caveat import Caveat
from spanlife.core.errors import InputError, suggest


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="spanlife",
        description="Fatigue life of bridge details. Run a study with `snakemake` in its folder.",
    )
    parser.add_argument("--version", action="version", version=f"spanlife {spanlife.__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    command = commands.add_parser("init", help="make a study folder that runs as it is")
    command.add_argument("target", type=Path, nargs="?", default=Path(), metavar="FOLDER")
    command.set_defaults(action=init)
    command = commands.add_parser(
        "check", help="read a study's config and inputs, and list problems and doubts"
    )
    command.add_argument("target", type=Path, nargs="?", default=Path(), metavar="FOLDER_OR_CONFIG")
    command.set_defaults(action=check)
    command = commands.add_parser("curves", help="list the catalogue of S-N curves")
    command.add_argument("target", nargs="?", default="", metavar="TEXT", help="only names that contain this")
    command.set_defaults(action=curves)
    arguments = parser.parse_args(argv)
    try:
        return arguments.action(arguments.target)
    except BrokenPipeError:  # as in `spanlife curves | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except (InputError, OSError) as error:
        print(error, file=sys.stderr)
        return 1


def init(folder: Path) -> int:
    from spanlife.study.creating import create_study

    written, kept = create_study(folder)
    for path in written:
        print(f"wrote {path}")
    for path in kept:
        print(f"kept  {path} (already there)")
    print(f"\nRun it:  cd {shlex.quote(str(folder))} && snakemake")
    print("To use your own files, edit config.yaml; `spanlife check` tells how they are read.")
    return 0


def check(target: Path) -> int:
    from spanlife.study.checking import Check
    from spanlife.study.loading import load_study

    config = target / "config.yaml" if target.is_dir() else target
    if not config.parent.is_dir():
        raise InputError(f"{target}: no such file or folder. Name a study's folder, or its config.yaml.")
    with chdir(config.parent):
        study = load_study(Path(config.name))
        checked = Check(study)
        for line in checked.read_inputs():
            print(line, flush=True)
    doubts = checked.doubts()
    for line in _described(doubts.accepted):
        print(f"accepted: {line}")
    if lines := _described(doubts.open):
        print(_counted(len(lines), "doubt"), *lines, sep="\n")
        print("A doubt withholds a pass. Mend its cause; or check it, and list its [code] under `accept:`.")
    if problems := [*study.problems, *study.unreadable.values()]:
        print(_counted(len(problems), "problem"), *problems, sep="\n", file=sys.stderr)
        return 1
    if not doubts.open:
        print("No problems found.")
    return 0


def _described(doubts: Iterable[Caveat]) -> list[str]:
    """One line for each doubt, however many entries it concerns."""
    from spanlife.results.subjects import entry_name, some_of

    entries: dict[str, list[str]] = {}
    for doubt in doubts:
        entries.setdefault(f"{doubt.text} [{doubt.code}]", []).append(entry_name(doubt.subject.labels))
    return [f"{some_of(list(dict.fromkeys(names)))}: {text}" for text, names in entries.items()]


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count > 1)}:"


def curves(text: str) -> int:
    from spanlife.resistance.catalogue import catalogue_names, describe_catalogue

    rows = [row for row in describe_catalogue() if text.lower() in row["name"]]
    if not rows:
        raise InputError(f"No curve's name contains '{text}'. {suggest(text, catalogue_names())}")
    width = max(len(row["name"]) for row in rows)
    print(f"{'name':{width}}  {'MPa':>6}  {'at':7} {'slopes':8} {'knees':12} {'cut-off':8} applies to")
    source = None
    for row in rows:
        if row["source"] != source:
            source = row["source"]
            print(f"\n# {source}\n# Confirmed by {row['confirmed_by']}.")
        slopes = " ".join(f"{slope:g}" for slope in row["slopes"])
        print(
            f"{row['name']:{width}}  {row['reference_stress']:6.4g}  {_cycles(row['reference_cycles']):7} "
            f"{slopes:8} {_cycles(*row['knee_cycles']):12} {_cycles(row['cutoff_cycles']):8} "
            f"{row['applies_to']}"
        )
    return 0


def _cycles(*lives: float | None) -> str:
    parts = [f"{life:.2e}".partition("e") for life in lives if life]
    return " ".join(f"{float(mantissa):g}e{int(exponent)}" for mantissa, _, exponent in parts) or "-"
