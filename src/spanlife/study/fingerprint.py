"""Checksums of input files and of the code behind a step. A job reruns when one of its own changes.

Snakemake alone goes by modification times, so it would miss a file replaced by an older one, and any
change in an imported module.
"""

import ast
import hashlib
import json
import os
import re
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from spanlife.core.paths import PACKAGE, SHIPPED

NUMERICAL_PACKAGES = ("numba", "numpy", "scipy")
_IMPORT = re.compile(
    r"^[ \t]*(from spanlife[\w.]* import (?:\([^)]*\)|.*)|import spanlife\.[\w.]+)", re.MULTILINE
)
_RESOURCE = re.compile(r"\bresource\(\s*f?\"([^\"{]*)")


class Checksums:
    """SHA-256 of files, remembered in `store` for as long as a file's size and times stay the same."""

    def __init__(self, store: Path) -> None:
        self._store = store
        self._known: dict[str, Any] = {}
        self._changed = False
        with suppress(OSError, ValueError):
            self._known = json.loads(store.read_text())

    def __call__(self, path: Path) -> str:
        status = path.stat()
        stamp = [status.st_size, status.st_mtime_ns, status.st_ctime_ns, status.st_ino]
        key = str(path.resolve())
        if self._known.get(key, [None])[0] != stamp:
            with path.open("rb") as content:
                self._known[key] = [stamp, hashlib.file_digest(content, "sha256").hexdigest()]
            self._changed = True
        return self._known[key][1]

    def save(self) -> None:
        if self._changed:
            self._store.parent.mkdir(parents=True, exist_ok=True)
            partial = self._store.with_suffix(f".{os.getpid()}")
            partial.write_text(json.dumps(self._known))
            partial.replace(self._store)


@cache
def code_checksum(script: str, *modules: str) -> str:
    """Covers a script, `modules`, all that they import from spanlife, and the resources that those read."""
    digest = hashlib.sha256(_versions().encode())
    for checksum in sorted(_content(path) for path in dependencies(script, *modules)):
        digest.update(checksum)
    return digest.hexdigest()[:16]


def dependencies(script: str, *modules: str) -> set[Path]:
    found: set[Path] = set()
    waiting = [SHIPPED / "scripts" / f"{script}.py", *_module_files(modules)]
    while waiting:
        path = waiting.pop()
        if path not in found and path.is_file():
            found.add(path)
            waiting += _direct_dependencies(path) if path.suffix == ".py" else []
    return found


@cache
def _direct_dependencies(path: Path) -> list[Path]:
    source = path.read_text(encoding="utf-8")
    modules = []
    for statement in _IMPORT.findall(source):
        node = ast.parse(statement).body[0]
        assert isinstance(node, ast.Import | ast.ImportFrom)
        parent = [node.module or ""] if isinstance(node, ast.ImportFrom) else []
        modules += parent + [".".join([*parent, alias.name]) for alias in node.names]
    data = [SHIPPED / "resources" / name for name in _RESOURCE.findall(source)]
    if 'Path(__file__).parent / "templates"' in source:
        data.append(path.parent / "templates")
    return _module_files(modules) + [file for entry in data for file in (entry, *entry.rglob("*"))]


def _module_files(modules: Iterable[str]) -> list[Path]:
    """The files that these names may stand for. The top package only re-exports, and is left out."""
    stems = [PACKAGE.joinpath(*name.split(".")[1:]) for name in modules if "." in name]
    files = [file for stem in stems for file in (stem.with_suffix(".py"), stem / "__init__.py")]
    return files + [file for stem in stems if stem.name == "*" for file in stem.parent.glob("*.py")]


@cache
def _content(path: Path) -> bytes:
    return hashlib.sha256(path.read_bytes()).digest()


@cache
def _versions() -> str:
    return " ".join(version(package) for package in NUMERICAL_PACKAGES)
