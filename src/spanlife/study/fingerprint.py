"""The checksum of the code behind a step. Snakemake alone would miss a change in an imported module."""

import ast
import hashlib
from collections.abc import Iterator
from functools import cache
from importlib.util import resolve_name
from pathlib import Path
from typing import Any

from spanlife.core.paths import PACKAGE, SHIPPED

NUMERICAL_PACKAGES = ("numba", "numpy", "scipy")
#: A module that imports one of these can read any shipped resource.
RESOURCE_ACCESS = ("spanlife.core.paths.resource", "spanlife.core.paths.SHIPPED")
#: A module that imports one of these can read the data files beside it.
PACKAGE_DATA_ACCESS = ("importlib.resources", "jinja2", "pkgutil")


@cache
def code_checksum(script: str) -> str:
    """One checksum of a script's `dependencies`, and of the versions of the numerical packages."""
    digest = hashlib.sha256(_versions().encode())
    for checksum in sorted(_content(path) for path in dependencies(SHIPPED / "scripts" / f"{script}.py")):
        digest.update(checksum)
    return digest.hexdigest()[:16]


def dependencies(script: Path) -> set[Path]:
    """A script, every module of spanlife that it can import, and the data that those can read."""
    found: set[Path] = set()
    waiting = [script]
    while waiting:
        path = waiting.pop()
        if path not in found:
            found.add(path)
            waiting += _direct_dependencies(path) if path.suffix == ".py" else []
    return found


@cache
def _direct_dependencies(path: Path) -> list[Path]:
    source = path.read_text(encoding="utf-8")
    tree = ast.parse(source)
    package = ".".join(path.parent.relative_to(PACKAGE.parent).parts) if PACKAGE in path.parents else ""
    names = set(_imported_names(tree.body, package))
    files = [file for name in names for file in _module_files(name)]
    # The top package loads its public names on first use, which _module_files allows for.
    if "import_module" in source and path != PACKAGE / "__init__.py":
        files += _loaded_by_name(tree, package)
    if names.intersection(RESOURCE_ACCESS):
        files += [file for file in _data_files(SHIPPED / "resources") if "example" not in file.parts[-3:]]
    beside = "__file__" in source or any(name.startswith(PACKAGE_DATA_ACCESS) for name in names)
    return files + (_data_files(path.parent) if beside and package else [])


def _imported_names(statements: list[Any], package: str) -> Iterator[str]:
    """The full names that these statements import, at any depth, except for the type checker alone."""
    for node in statements:
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.If) and getattr(node.test, "id", None) == "TYPE_CHECKING":
            yield from _imported_names(node.orelse, package)
        else:
            for block in ("body", "orelse", "handlers", "finalbody", "cases"):
                yield from _imported_names(getattr(node, block, []), package)


def _loaded_by_name(tree: ast.Module, package: str) -> Iterator[Path]:
    """What calls of `import_module` can load: all that the fixed start of the name leaves possible."""
    for call in ast.walk(tree):
        if isinstance(call, ast.Call) and ast.unparse(call.func).endswith("import_module"):
            name = call.args[0] if call.args else None
            start = name.values[0] if isinstance(name, ast.JoinedStr) else name
            fixed = str(start.value) if isinstance(start, ast.Constant) else "spanlife."
            if start is name and isinstance(start, ast.Constant):
                yield from _module_files(resolve_name(fixed, package))
            elif (parent := resolve_name(fixed + "any", package).rpartition(".")[0]).startswith("spanlife"):
                yield from _module_files(parent)
                yield from PACKAGE.parent.joinpath(*parent.split(".")).rglob("*.py")


@cache
def _module_files(name: str) -> list[Path]:
    """The files that importing this name runs: those of its packages, and its own if it is a module."""
    top, *parts = name.split(".")
    if top != "spanlife":
        return []
    stems = [PACKAGE.joinpath(*parts[:depth]) for depth in range(len(parts) + 1)]
    files = [file for stem in stems for file in (stem / "__init__.py", stem.with_suffix(".py"))]
    files = [file for file in files if file.is_file()]
    is_public_interface = len(files) == 1  # through which anything can be reached
    return list(PACKAGE.rglob("*.py")) if is_public_interface else files


@cache
def _data_files(folder: Path) -> list[Path]:
    """The files in a folder and below it that are not code, leaving out hidden ones and caches."""
    files = []
    for path in folder.glob("[!._]*"):
        if path.is_dir():
            files += _data_files(path)
        elif path.is_file() and path.suffix != ".py":
            files.append(path)
    return files


@cache
def _content(path: Path) -> bytes:
    return hashlib.sha256(path.read_bytes()).digest()


@cache
def _versions() -> str:
    from importlib.metadata import version

    return " ".join(version(package) for package in NUMERICAL_PACKAGES)
