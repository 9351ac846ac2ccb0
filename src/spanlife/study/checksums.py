"""SHA-256 checksums of files. Times of modification would miss a file that is replaced by an older one."""

import hashlib
import json
import os
from contextlib import suppress
from pathlib import Path
from typing import Any

from spanlife.results.layout import STATE

#: Where the checksums of a study's raw files are remembered.
RAW_STORE = STATE / "checksums.json"


def stamp(path: Path) -> list[int]:
    """These numbers change with every write to a file, even one that restores its content and its time."""
    status = path.stat()
    return [status.st_size, status.st_mtime_ns, status.st_ctime_ns, status.st_ino]


def write_json(path: Path, content: Any) -> None:
    """Write a small file of the workflow's own, so that a reader finds it whole or not at all."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f"{path.name}.{os.getpid()}")
    partial.write_text(json.dumps(content))
    partial.replace(path)


def read_json(path: Path) -> dict[str, Any]:
    """What `write_json` has stored; nothing if the file is missing or damaged."""
    with suppress(OSError, ValueError):
        if isinstance(content := json.loads(path.read_text()), dict):
            return content
    return {}


class Checksums:
    """A file is read again only when its `stamp` has changed. `store` keeps the checksums between runs."""

    def __init__(self, store: Path | None = None) -> None:
        self._store = store
        self._known = read_json(store) if store else {}
        self._changed = False

    def __call__(self, path: Path) -> str:
        key, now = str(path.absolute()), stamp(path)
        if self._known.get(key, [None])[0] != now:
            with path.open("rb") as content:
                self._known[key] = [now, hashlib.file_digest(content, "sha256").hexdigest()]
            self._changed = True
        return self._known[key][1]

    def save(self) -> None:
        if self._store and self._changed:
            write_json(self._store, self._known)
