"""The code checksum must cover all that a step runs and reads, or a changed module leaves stale results."""

import json
from pathlib import Path

import pytest

from spanlife.study import fingerprint
from spanlife.study.checksums import Checksums
from spanlife.study.fingerprint import dependencies
from spanlife.study.workers import NO_WORKERS
from tests.conftest import ROOT
from tests.rules.harness import Study
from tests.study.small import small_study

#: Python runs this at its start. It notes the modules that a script has loaded, and the files it has opened.
WITNESS = """
import atexit, json, os, sys

opened = set()
sys.addaudithook(lambda event, arguments: event == "open" and opened.add(str(arguments[0])))

@atexit.register
def testify():
    modules = [getattr(module, "__file__", None) or "" for module in list(sys.modules.values())]
    with open(os.path.join(os.path.dirname(__file__), f"{os.getpid()}.json"), "w") as file:
        json.dump({"script": sys.argv[0], "files": [*modules, *opened]}, file)
"""


def is_shipped(path):
    inside = path.is_relative_to(ROOT / "src/spanlife") or path.is_relative_to(ROOT / "resources")
    return inside and path.is_file() and "__pycache__" not in path.parts


def test_the_checksum_covers_what_every_real_step_loads_and_workers_change_no_number(tmp_path):
    (tmp_path / "sitecustomize.py").write_text(WITNESS)
    config, files = small_study(deck=True)
    del config["bridges"]["road"]["details"]["coded"]
    config["bridges"]["deck"]["adtt"] = [2500]
    alone, by_workers = (Study(tmp_path / name, config, files) for name in ("alone", "workers"))
    alone.run(env={NO_WORKERS: "1", "PYTHONPATH": f"{tmp_path}:{ROOT / 'src'}"})
    seen = set()
    for statement in (json.loads(path.read_text()) for path in tmp_path.glob("*.json")):
        script = Path(statement["script"])
        if script.parent == ROOT / "scripts":
            seen.add(script.stem)
            used = {path for path in map(Path, statement["files"]) if is_shipped(path)}
            assert ROOT / "src/spanlife/study/step.py" in used
            assert used - dependencies(script) - {ROOT / "resources/fleets/br381.yaml"} == set(), script.name
    assert seen >= {"ingest_tests", "fit", "parse_traffic", "cross", "girder_reliability", "plot", "report"}
    by_workers.run()
    assert by_workers.tables() == alone.tables()


@pytest.mark.parametrize(
    ("script", "apart"),
    [("cross", ["resistance/methods", "report", "reliability"]), ("fit", ["traffic", "bridge", "report"])],
)
def test_a_step_does_not_depend_on_other_stages(script, apart):
    covered = dependencies(ROOT / "scripts" / f"{script}.py")
    assert [path for path in covered for name in apart if ROOT / "src/spanlife" / name in path.parents] == []


@pytest.mark.parametrize(
    ("source", "reached"),
    [
        ("from . import near", ["a/near.py"]),
        ("from ..b.far import name", ["b/__init__.py", "b/far.py"]),
        ("import os, spanlife.b.far as far", ["b/__init__.py", "b/far.py"]),
        ("def f():\n  try: pass\n  except OSError: from \\\n .near import (x,\n y)", ["a/near.py"]),
        ("if TYPE_CHECKING:\n  from . import near", []),
        ("importlib.import_module('spanlife.b.far')", ["b/__init__.py", "b/far.py"]),
        ("import_module(f'spanlife.b.{name}')", ["b/__init__.py", "b/far.py", "b/other.py"]),
        (
            "import_module(name)",
            ["a/near.py", "a/sub/__init__.py", "b/__init__.py", "b/far.py", "b/other.py"],
        ),
        (
            "from spanlife import fit",
            ["a/near.py", "a/sub/__init__.py", "b/__init__.py", "b/far.py", "b/other.py"],
        ),
        ("folder = Path(__file__).with_name(NAME)", ["a/pages/page.html", "a/sub/page.css"]),
        ("from importlib.resources import files", ["a/pages/page.html", "a/sub/page.css"]),
    ],
)
def test_every_way_of_importing_is_followed(tmp_path, monkeypatch, source, reached):
    package = tmp_path / "spanlife"
    always = ["__init__.py", "a/__init__.py", "a/used.py"]
    data = ["a/pages/page.html", "a/sub/page.css"]
    for name in [*always, *data, "a/near.py", "a/sub/__init__.py", "b/__init__.py", "b/far.py", "b/other.py"]:
        (package / name).parent.mkdir(parents=True, exist_ok=True)
        (package / name).write_text(source if name == "a/used.py" else "")
    script = tmp_path / "script.py"
    script.write_text("from spanlife.a.used import main")
    monkeypatch.setattr(fingerprint, "PACKAGE", package)
    monkeypatch.setattr(fingerprint, "_module_files", fingerprint._module_files.__wrapped__)
    assert dependencies(script) == {script, *(package / name for name in always + reached)}


def test_checksums_are_sha256_and_survive_a_damaged_store(tmp_path):
    (tmp_path / "store").write_text("{broken")
    (tmp_path / "file").write_text("abc")
    assert Checksums(tmp_path / "store")(tmp_path / "file").startswith("ba7816bf8f01cfea")  # FIPS 180-2
