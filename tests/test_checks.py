"""The project's own checks can fail: a benchmark that misses, and a test that CI would skip."""

import math
import shutil
import subprocess
import sys

import pytest

from benchmarks.timing import Targets, run_python, timed
from tests.conftest import ROOT

BENCHMARKS = [path for path in sorted(ROOT.glob("benchmarks/[a-z]*.py")) if "__main__" in path.read_text()]


def test_every_benchmark_is_judged_against_targets():
    assert BENCHMARKS
    assert [path.name for path in BENCHMARKS if "Targets() as " not in path.read_text()] == []


@pytest.mark.parametrize(
    "check",
    [
        lambda targets: targets.at_least("speed", 1.99, 2),
        lambda targets: targets.at_least("speed", math.nan, 2),
        lambda targets: targets.at_most("memory", 2.01, 2),
        lambda targets: targets.agrees("damage", 1.02, 1, relative=0.01),
        lambda targets: targets.holds("same cycles", False),
    ],
)
def test_one_miss_fails_a_benchmark(check):
    with pytest.raises(SystemExit, match="Missed"), Targets() as targets:
        check(targets)
        targets.at_least("another speed", 3, 2)


def test_a_benchmark_passes_only_if_it_checked_something(capsys):
    with Targets() as targets:
        targets.at_most("memory", 2, 2, "GB")
    assert capsys.readouterr().out == "memory: 2 GB (at most 2): met\n"
    with pytest.raises(SystemExit, match="checked nothing"), Targets():
        pass


def test_a_childs_time_and_memory_are_measured():
    child = "import time\nheld = b'x' * 60_000_000\nwhile time.process_time() < 0.1: pass"
    usage, seconds = timed(lambda: run_python("-S", "-c", child))
    assert seconds >= usage.seconds >= 0.1
    assert 60 < usage.peak_mb < 90


@pytest.mark.parametrize(("ci", "outcome"), [("", "3 skipped"), ("true", "1 failed, 2 errors")])
def test_ci_fails_what_would_skip(tmp_path, monkeypatch, ci, outcome):
    folder = tmp_path / "clone/tests"
    folder.mkdir(parents=True)
    shutil.copy(ROOT / "tests/conftest.py", folder)
    (folder / "test_module.py").write_text("import pytest\npytest.importorskip('absent_peer')")
    (folder / "test_functions.py").write_text(
        "import pytest\ndef test_data(shared): pass\ndef test_peer(): pytest.importorskip('absent_peer')"
    )
    monkeypatch.setenv("CI", ci)
    monkeypatch.setenv("PYTEST_DISABLE_PLUGIN_AUTOLOAD", "1")
    command = [sys.executable, "-m", "pytest", "--continue-on-collection-errors"]
    assert outcome in subprocess.run(command, cwd=folder, capture_output=True, text=True).stdout
