"""Clears away what a run makes outdated. The last good report is kept until a new one is whole."""

import re
from collections.abc import Iterable
from pathlib import Path

from spanlife.results.layout import REPORT, remove
from spanlife.study.receipts import receipt_path

BANNER = (
    '<p role="alert" style="position:sticky;top:0;z-index:9;margin:0;padding:1em;background:#a00;color:#fff">'
    "<strong>OUTDATED.</strong> The study has changed since this report was made, and the run that was to "
    "replace it has failed or not finished. Do not rely on it.</p>"
)


def set_aside(files: Iterable[Path], results: Path, folder: Path) -> None:
    """Move files from `results` to `folder`. One that is there already is the last good one, and stays."""
    for file in filter(Path.is_file, files):
        kept = folder / file.relative_to(results)
        if not kept.exists():
            kept.parent.mkdir(parents=True, exist_ok=True)
            if file.name == REPORT.name:
                _copy_marked(file, kept)
            else:
                file.replace(kept)
        remove(file)


def _copy_marked(report: Path, copy: Path) -> None:
    page = report.read_text(encoding="utf-8", errors="replace")
    if page.rstrip().endswith("</html>"):  # else it is damaged, and not worth keeping
        page = re.sub(r"<body[^>]*>", lambda body: body[0] + BANNER, page, count=1)
        partial = copy.with_name(f".partial-{copy.name}")
        partial.write_text(page.replace("<title>", "<title>OUTDATED: ", 1), encoding="utf-8")
        partial.replace(copy)


def prune(folders: Iterable[Path], kept: set[Path]) -> None:
    """Delete from these folders whatever is not `kept`, and the receipts of the jobs that are gone."""
    parents = {parent for path in kept for parent in path.parents}
    waiting = [path for folder in folders if folder.is_dir() for path in folder.iterdir()]
    while waiting:
        path = waiting.pop()
        if path in parents and path.is_dir():
            waiting += path.iterdir()
        elif path not in kept:
            for log in [path, *path.rglob("*.log")]:
                remove(receipt_path(log))
            remove(path)
