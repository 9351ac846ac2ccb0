"""Runs the real workflow on a small study in a temporary folder.

    study = Study(tmp_path, {"datasets": {"a": {"files": "a.csv"}}}, files={"a.csv": "stress,cycles..."})
    study.run("results/work/datasets/a/fits/least_squares.json")  # that rule, and those it needs
    study.result("datasets/a/fits/least_squares.json").tables["parameters"]

The rules' outputs are in workflow/rules. Plain lower-case names appear in paths as they are. Give tests that
share a module-scoped study one `pytestmark = pytest.mark.xdist_group(...)`, so that it is built once.
"""

import os
import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pandas as pd
import yaml

from spanlife.results.step_file import read_result
from spanlife.study.creating import create_study

SNAKEMAKE = [sys.executable, "-m", "snakemake"]


@dataclass
class Run:
    returncode: int
    output: str
    #: Snakemake's full account. A dry run prints it.
    log: str

    @property
    def jobs(self):
        """The jobs that ran (or would), as 'rule' or 'rule:wildcard/wildcard', sorted."""
        blocks = re.findall(r"^(?:local)?rule (\w+):\n((?:    .*\n)+)", self.log, re.MULTILINE)
        named = []
        for rule, body in blocks:
            wildcards = re.search(r"^    wildcards: (.*)", body, re.MULTILINE)
            named.append(rule + (":" + "/".join(re.findall(r"=([^,]+)", wildcards[1])) if wildcards else ""))
        return sorted(name for name in named if name not in ("all", "study"))


class Study:
    def __init__(self, folder, config=None, files=None, python=None):
        """Without a config, the example study. `python` is that of another installation."""
        self.folder = Path(folder)
        self.folder.mkdir(parents=True, exist_ok=True)
        if config is not None:
            self.configure(config)
        for name, content in (files or {}).items():
            self.write(name, content)
        self.python = python or sys.executable
        if python:
            subprocess.run([python.with_name("spanlife"), "init", self.folder], check=True)
        else:
            create_study(self.folder)

    def configure(self, config):
        self.config = config
        self.write("config.yaml", yaml.safe_dump(config, allow_unicode=True, sort_keys=False))

    def write(self, name, content):
        """`content` is text, bytes, or the Path of a file to copy."""
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        content = content.read_bytes() if isinstance(content, Path) else content
        path.write_bytes(content.encode() if isinstance(content, str) else content)

    def run(self, *arguments, cores=1, check=True, env=None):
        earlier = set(self.logs())
        done = subprocess.run(
            [self.python, "-m", "snakemake", "--cores", str(cores), "--nocolor", *arguments],
            cwd=self.folder,
            env=os.environ | (env or {}),
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        assert not check or done.returncode == 0, done.stdout[-6000:]
        written = [log.read_text() for log in self.logs() if log not in earlier]
        return Run(done.returncode, done.stdout, written[0] if written else done.stdout)

    def logs(self):
        """Snakemake's own log files, the oldest first."""
        return sorted(self.folder.glob(".snakemake/log/*.log"))

    def result(self, name):
        return read_result(self.folder / "results" / "work" / name)

    def table(self, name):
        return pd.read_csv(self.folder / "results" / "tables" / f"{name}.csv")

    def tables(self):
        """Every table's text, by file name."""
        return {path.name: path.read_text() for path in (self.folder / "results" / "tables").iterdir()}
