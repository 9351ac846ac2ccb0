"""The layout of docs/architecture.md. Every import counts: in a function, for types, or by name."""

import ast
from functools import cache
from graphlib import CycleError, TopologicalSorter

import pytest

from tests.conftest import ROOT

#: Each package may import only those before it.
PACKAGES = (
    *("core", "files", "resistance", "traffic", "cycles", "bridge", "damage", "codes"),
    *("reliability", "deck", "results", "report", "study", "cli"),
)


def imported_names(source, package):
    """The dotted names that a module of `package` imports. One that ends in a dot is completed later."""
    for node in ast.walk(ast.parse(source)):
        match node:
            case ast.Import(names=names):
                yield from (alias.name for alias in names)
            case ast.ImportFrom(module=module, names=names, level=level):
                parent = package.rsplit(".", level - 1)[0] if level else None
                yield from (".".join(filter(None, [parent, module, alias.name])) for alias in names)
            case ast.Call(
                func=ast.Name(id="import_module") | ast.Attribute(attr="import_module"), args=[name, *_]
            ):
                literal = name.values[0] if isinstance(name, ast.JoinedStr) else name
                assert isinstance(literal, ast.Constant), f"spell out the package in {ast.unparse(node)}"
                yield literal.value


def import_graph(source_folder):
    """For each module, the modules that it imports. The top package only re-exports, and is left out."""
    paths = {
        ".".join(path.relative_to(source_folder).with_suffix("").parts).removesuffix(".__init__"): path
        for path in source_folder.glob("spanlife/**/*.py")
    }
    paths.pop("spanlife", None)
    graph = {}
    for module, path in paths.items():
        package = ".".join(path.parent.relative_to(source_folder).parts)
        found = set()
        for name in imported_names(path.read_text(encoding="utf-8"), package):
            if name.endswith("."):
                found |= {other for other in paths if other.startswith(name)}
            else:
                found.add(name if name in paths else name.rpartition(".")[0])
        graph[module] = found & paths.keys() - {module}
    return graph


def circle(graph):
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        return error.args[1][::-1]
    return []


@cache
def our_graph():
    return import_graph(ROOT / "src")


def test_each_package_imports_only_those_above_it():
    rank = {module: PACKAGES.index(module.split(".")[1]) for module in our_graph()}
    upward = [
        f"{module} imports {other}"
        for module, imported in our_graph().items()
        for other in imported
        if rank[other] > rank[module]
    ]
    assert not upward, "\n".join(upward)


def test_no_modules_import_each_other_in_a_circle():
    assert not (found := circle(our_graph())), " imports ".join(found)


@pytest.mark.parametrize(
    "statement",
    [
        "import spanlife.core.a",
        "from spanlife.core import a",
        "from .a import thing",
        "def later():\n    from spanlife.core.a import thing",
        "import_module('spanlife.core.a')",
        "importlib.import_module(f'spanlife.core.{name}')",
    ],
)
def test_a_circle_is_found_however_it_is_written(tmp_path, statement):
    folder = tmp_path / "spanlife/core"
    folder.mkdir(parents=True)
    (folder / "a.py").write_text("from spanlife.core.b import thing")
    (folder / "b.py").write_text(statement)
    assert set(circle(import_graph(tmp_path))) == {"spanlife.core.a", "spanlife.core.b"}
