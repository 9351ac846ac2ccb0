"""Run every benchmark, or those named: ``python -m benchmarks crossing rainflow``."""

import os
import subprocess
import sys
from pathlib import Path

from benchmarks.timing import ONE_THREAD

#: The comparisons with peers come first; the others take minutes each.
QUICK = ("fit_speed", "crossing", "rainflow")

programs = [path.stem for path in Path(__file__).parent.glob("[a-z]*.py") if "__main__" in path.read_text()]
chosen = sys.argv[1:] or sorted(programs, key=lambda name: (name not in QUICK, name))
if unknown := set(chosen) - set(programs):
    sys.exit(f"Unknown benchmark '{min(unknown)}'. Choose from: {', '.join(sorted(programs))}.")
failed = []
for name in chosen:
    print(f"\n== {name} ==", flush=True)
    if subprocess.run([sys.executable, "-m", f"benchmarks.{name}"], env=os.environ | ONE_THREAD).returncode:
        failed.append(name)
sys.exit(f"Failed: {', '.join(failed)}" if failed else 0)
