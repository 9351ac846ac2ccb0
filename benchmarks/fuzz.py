"""Every parser gets thousands of spoilt files, under a memory and a time cap. None may crash."""

import shutil
import tempfile
from pathlib import Path

from benchmarks.timing import Targets
from tests.fuzzing import campaign

CASES = 1000


def main():
    folder = Path(tempfile.mkdtemp(prefix="spanlife-fuzz-"))
    found, kept = campaign.run(folder, CASES)
    print(kept, end="")
    with Targets() as targets:
        for name, counts in found.items():
            read, refused = counts.pop("read", 0), counts.pop("refused", 0)
            targets.at_most(f"{name}: {read:,} read, {refused:,} refused; crashes", sum(counts.values()), 0)
    shutil.rmtree(folder)


if __name__ == "__main__":
    main()
