"""What was written against the first release's Python names and config keys keeps working."""

import json
from pathlib import Path

import pytest

import spanlife
from spanlife.cli import main
from tests.released import interface

RELEASED = json.loads(Path(__file__).with_name("interface.json").read_text())
#: These defaults now follow from another key, whose own default gives the released value.
DERIVED_DEFAULTS = {"bridges.*.deck.tendons.code_limit"}


@pytest.fixture(scope="module")
def today():
    return interface.describe()


@pytest.mark.parametrize("part", ["names", "catalogue"])
def test_no_name_is_gone(today, part):
    assert set(RELEASED[part]) - set(today[part]) == set()


@pytest.mark.parametrize("function", RELEASED["signatures"])
def test_a_released_call_still_binds(today, function):
    """The positional parameters keep their order, all keep their defaults, and new ones are optional."""
    before, now = RELEASED["signatures"][function], today["signatures"][function]
    positional = [one for one in before if one[1].startswith("POSITIONAL")]
    assert now[: len(positional)] == positional
    assert [one for one in before if one not in now] == []
    assert [one for one in now if one not in before and one[2] == "required" and "VAR" not in one[1]] == []


@pytest.mark.parametrize("function", RELEASED["attributes"])
def test_a_returned_object_keeps_its_attributes(today, function):
    assert set(RELEASED["attributes"][function]) - set(today["attributes"][function]) == set()


def test_every_config_key_keeps_its_default_and_its_words(today):
    assert RELEASED["config"].keys() - today["config"].keys() == set()
    for key, before in RELEASED["config"].items():
        now = today["config"][key]
        assert before["default"] in ("required", now["default"]) or key in DERIVED_DEFAULTS, key
        assert set(before.get("words", [])) <= set(now.get("words", [])), key


def test_no_new_key_is_required_beside_released_ones(today):
    groups = {key.rpartition(".")[0] for key in RELEASED["config"]}
    new = {
        key for key in today["config"].keys() - RELEASED["config"].keys() if key.rpartition(".")[0] in groups
    }
    assert [key for key in new if today["config"][key]["default"] == "required"] == []


def test_the_commands_take_their_arguments(tmp_path, capsys):
    assert main(["init", str(tmp_path)]) == 0
    assert main(["check", str(tmp_path)]) == main(["check", str(tmp_path / "config.yaml")]) == 0
    assert main(["curves", "en1993_71"]) == 0
    with pytest.raises(SystemExit, match="0"):
        main(["--version"])
    assert f"spanlife {spanlife.__version__}" in capsys.readouterr().out
