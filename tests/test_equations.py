"""docs/equations.md lists every numbered equation of the four papers, with a function that exists."""

import re
from pathlib import Path
from pkgutil import resolve_name

import pytest

INDEX = (Path(__file__).parents[1] / "docs" / "equations.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", sorted(set(re.findall(r"`(\w+(?:\.\w+)+)`", INDEX))))
def test_the_function_exists(name):
    """After a renaming, correct the name in docs/equations.md."""
    assert resolve_name(f"spanlife.{name}") is not None


@pytest.mark.parametrize(
    ("author", "count"), [("D'Angelo", 15), ("Allaix", 17), ("Toasa", 3), ("Carneiro", 17)]
)
def test_each_equation_is_listed_once(author, count):
    section = INDEX.split(f"\n## {author}")[1].split("\n## ")[0]
    listed = []
    for cell in re.findall(r"^\| (\d[^|]*) \|", section, re.MULTILINE):
        for first, last in re.findall(r"(\d+)(?: to (\d+))?", cell):
            listed += range(int(first), int(last or first) + 1)
    assert sorted(listed) == list(range(1, count + 1))
