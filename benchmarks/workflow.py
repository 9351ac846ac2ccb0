"""Whole studies in processor time, all processes counted, beside the first release in the same run."""

import tempfile
from pathlib import Path

import pandas as pd

from benchmarks.timing import Targets, released_tree, run_python
from tests.rules.harness import Study
from tests.study.small import fatigue_csv

CORES = ("--cores", 2)


def bridges(folder, count):
    """Assumed beams of three details each, under four weeks of synthetic traffic."""

    def bridge(span):
        shared = {"lane_shares": {1: 1.0, 2: 0.5}, "curves": ["en1993_71"]}
        details = {
            "midspan": {"effect": "moment", "at": span / 2, "stress_per_effect": 0.6 / span},
            "quarter": {"effect": "moment", "at": span / 4, "stress_per_effect": 0.7 / span},
            "bearing": {"effect": "reaction", "at": 0, "stress_per_effect": 0.1},
        }
        details = {name: detail | shared for name, detail in details.items()}
        return {"spans": [span], "dynamic_factor": 1.1, "assumed": True, "details": details}

    config = {"traffic": {"road": {"fleet": "br381", "days": 28}}}
    return Study(folder, config | {"bridges": {f"b{n}": bridge(16 + 2 * n) for n in range(count)}})


def datasets(folder, count):
    """Synthetic series of 16 failures and 2 run-outs, each fitted by all six methods."""
    config = {
        f"d{n}": {"files": f"{n}.csv", "tensile_strength": 520, "synthetic": True} for n in range(count)
    }
    files = {f"{n}.csv": fatigue_csv(n, 16) + "100,20000000,1\n90,20000000,1\n" for n in range(count)}
    return Study(folder, {"datasets": config}, files)


def usage(study, tree=None):
    return run_python("-m", "snakemake", *CORES, folder=study.folder, **({"tree": tree} if tree else {}))


def beside_the_release(folder, targets, make, count, gain, table, column):
    """A small study first compiles each version's kernels, if that has not happened yet."""
    what, seconds, values = f"{count} {make.__name__}", {}, {}
    for name, tree in (("released", released_tree()), ("today", None)):
        usage(make(folder / f"warm-{make.__name__}-{name}", 1), tree)
        study = make(folder / f"{make.__name__}-{name}", count)
        seconds[name] = usage(study, tree).seconds
        values[name] = pd.read_csv(study.folder / f"results/tables/{table}.csv")[column].sum()
    print(f"{what}: {seconds['today']:.1f} s, and {seconds['released']:.1f} s as released", flush=True)
    targets.at_least(
        f"{what}, speed over the release's", seconds["released"] / seconds["today"], gain, "times"
    )
    targets.agrees(f"{what}, sum of {column}", values["today"], values["released"], relative=1e-3)


def main(folder, targets):
    beside_the_release(folder, targets, bridges, 12, 3, "damage", "annual_damage")
    beside_the_release(folder, targets, datasets, 8, 2, "strengths", "stress")
    usage(Study(folder / "warm-example"))
    example = usage(Study(folder / "example"))
    print(f"the example: {example.seconds:.0f} s of processor time")
    targets.at_most("the example, wall time on two cores", example.wall_seconds, 60, "s")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary, Targets() as targets:
        main(Path(temporary), targets)
