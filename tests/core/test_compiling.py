"""A kernel's cache follows the constants and kernels of other files, and may be absent."""

import os
import subprocess
import sys

KERNEL = """
from constants import STEP
from spanlife.core.compiling import kernel

@kernel()
def stepped(value):
    return value + STEP

print(stepped(1), len(stepped.stats.cache_hits))
"""


def run(folder, step, **env):
    (folder / "constants.py").write_text(f"STEP = {step}\n")
    if not (folder / "steps.py").exists():
        (folder / "steps.py").write_text(KERNEL)
    command = [sys.executable, "-B", "-c", "import steps"]
    return subprocess.check_output(command, cwd=folder, env=os.environ | env, text=True).split()


def test_a_constant_of_another_file_recompiles_the_kernel(tmp_path):
    assert [run(tmp_path, step) for step in (1, 1, 5)] == [["2", "0"], ["2", "1"], ["6", "0"]]


def test_a_kernel_runs_without_a_place_for_its_cache(tmp_path):
    blocked = tmp_path / "__pycache__"
    blocked.write_text("a file, so that no folder can be made here or below")
    places = dict.fromkeys(("HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"), str(blocked))
    assert run(tmp_path, 2, **places) == ["3", "0"]
