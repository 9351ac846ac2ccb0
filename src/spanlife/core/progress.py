"""A progress bar for long steps."""

import sys
from typing import Any


def progress(description: str, total: float | None = None, unit: str = "vehicles") -> Any:
    """A tqdm bar that appears only once the work has lasted five seconds, and is sparing in a log file."""
    from tqdm import tqdm

    interval = 0.5 if sys.stderr.isatty() else 10
    return tqdm(
        desc=description, total=total, unit=f" {unit}", unit_scale=True, delay=5, mininterval=interval
    )
