"""Where a study's results go."""

import hashlib
import re
import shutil
import unicodedata
from pathlib import Path

RESULTS = Path("results")
REPORT = RESULTS / "report.html"
WORKBOOK = RESULTS / "tables.xlsx"
TABLES = RESULTS / "tables"
FIGURES = RESULTS / "figures"
WORK = RESULTS / "work"
LOGS = RESULTS / "logs"
HISTORY = RESULTS / "history"
CHANGES = WORK / "changes.json"
#: The last good report and tables wait here until new ones are whole.
OUTDATED = RESULTS / "outdated"
#: What a run may overwrite or delete. The history is not among it.
GENERATED = (REPORT, WORKBOOK, TABLES, FIGURES, WORK, LOGS, OUTDATED)
#: Beside Snakemake's own records, and deleted with them.
STATE = Path(".snakemake") / "spanlife"
SLUG = r"[a-z0-9][a-z0-9_-]*"


def slug(name: str) -> str:
    """A file name for a user's name: the same if it is plain, else its letters and a checksum of it.

    Only slugs appear in paths and wildcards, so no name can leave ``results/`` or reach a shell.
    """
    if re.fullmatch(SLUG, name) and len(name) <= 48:
        return name
    letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode().lower()
    readable = "_".join(re.findall(r"[a-z0-9]+", letters))[-40:].strip("_") or "x"
    return f"{readable}-{hashlib.sha256(name.encode(errors='surrogatepass')).hexdigest()[:8]}"


def remove(path: Path) -> None:
    """Delete a generated file or folder, if it is there."""
    if path.is_dir() and not path.is_symlink():
        shutil.rmtree(path)
    else:
        path.unlink(missing_ok=True)
